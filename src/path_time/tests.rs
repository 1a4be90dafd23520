//! The planner against impossible input, and against a brute-force search.

use super::*;
use proptest::prelude::*;
use std::collections::BTreeSet;

const TRIP: Trip =
    Trip { length_m: 20.0, start_speed: 0.0, end_speed: 0.0, top_speed: 3.0, acceleration: 1.0, braking: 2.0 };

#[test]
fn impossible_values_give_no_plan_and_no_panic() {
    for trip in [
        Trip { end_speed: 4.0, ..TRIP },
        Trip { length_m: f64::NAN, ..TRIP },
        Trip { braking: 0.0, ..TRIP },
        // 3 m/s takes 2.25 m to lose.
        Trip { length_m: 2.0, start_speed: 3.0, ..TRIP },
    ] {
        assert_eq!(trip.plan(&[]), None, "{trip:?}");
    }
    assert_eq!(TRIP.plan(&[Blocked { along_m: [5.0, 6.0], during_s: [0.0, f64::INFINITY] }]), None);
    assert_eq!(Trip { length_m: 0.0, ..TRIP }.plan(&[]).map(|plan| plan.arrival_s()), Some(0.0));
}

/// Finds the earliest arrival by brute force, with the acceleration fixed for each half second at a multiple of 1 m/s².
///
/// Speeds are then whole halves of 1 m/s, and distances whole eighths of a metre. A step counts as a collision if its
/// bounding box meets a rectangle.
fn coarse_search(trip: &Trip, blocked: &[Blocked]) -> Option<f64> {
    let goal = ((8.0 * trip.length_m) as i32, (2.0 * trip.end_speed) as i32);
    let mut states = BTreeSet::from([(0, (2.0 * trip.start_speed) as i32)]);
    for step in 0..100 {
        let time_s = f64::from(step) / 2.0;
        if states.contains(&goal) {
            return Some(time_s);
        }
        let mut next_states = BTreeSet::new();
        for (eighths, halves) in states {
            for acceleration in -2..=1 {
                let next_eighths = eighths + 2 * halves + acceleration;
                let next_halves = halves + acceleration;
                let collides = |Blocked { along_m, during_s }: &Blocked| {
                    during_s[0] < time_s + 0.5
                        && time_s < during_s[1]
                        && 8.0 * along_m[0] < f64::from(next_eighths)
                        && f64::from(eighths) < 8.0 * along_m[1]
                };
                let is_within_limits = (0..=6).contains(&next_halves) && f64::from(next_eighths) <= 8.0 * trip.length_m;
                if is_within_limits && !blocked.iter().any(collides) {
                    next_states.insert((next_eighths, next_halves));
                }
            }
        }
        states = next_states;
    }
    None
}

prop_compose! {
    fn any_rectangle()(
        from_m in -1.0..20.0_f64,
        length_m in 0.2..4.0_f64,
        from_s in -1.0..14.0_f64,
        duration_s in 0.2..4.0_f64,
    ) -> Blocked {
        Blocked { along_m: [from_m, from_m + length_m], during_s: [from_s, from_s + duration_s] }
    }
}

proptest! {
    #![proptest_config(crate::testing::cases(400))]
    #[test]
    fn every_plan_keeps_the_limits_and_no_coarse_search_beats_it(
        blocked in prop::collection::vec(any_rectangle(), 0..9),
        halves in prop::array::uniform2(0..=6_u8),
    ) {
        let trip = Trip { start_speed: f64::from(halves[0]) / 2.0, end_speed: f64::from(halves[1]) / 2.0, ..TRIP };
        let plan = trip.plan(&blocked);
        let coarse_s = coarse_search(&trip, &blocked);
        prop_assert!(plan.as_ref().map_or(f64::MAX, Plan::arrival_s) <= coarse_s.unwrap_or(f64::MAX) + 1e-6);
        let Some(plan) = plan else { return Ok(()) };
        let end_s = plan.arrival_s();
        let near = |a: f64, b: f64| (a - b).abs() < 1e-4;
        prop_assert!(near(plan.speed_at(0.0), trip.start_speed) && near(plan.speed_at(end_s), trip.end_speed));
        prop_assert!(near(plan.distance_at(0.0), 0.0) && near(plan.distance_at(end_s), trip.length_m));
        for time_s in (0..(end_s * 100.0) as u32).map(|tick| f64::from(tick) / 100.0) {
            let along_m = plan.distance_at(time_s);
            let speed = plan.speed_at(time_s);
            let next = plan.speed_at(time_s + 0.01);
            prop_assert!((-1e-6..3.000_001).contains(&speed) && (-0.020_01..0.010_01).contains(&(next - speed)));
            prop_assert!(near(plan.distance_at(time_s + 0.01) - along_m, 0.01 * speed.midpoint(next)));
            let within = |value: f64, [low, high]: [f64; 2]| low + 1e-5 < value && value < high - 1e-5;
            prop_assert!(!blocked.iter().any(|one| within(along_m, one.along_m) && within(time_s, one.during_s)));
        }
    }
}
