use super::*;
use proptest::prelude::*;
use std::collections::BTreeSet;

const RUN: Trip =
    Trip { length_m: 20.0, start_speed: 0.0, end_speed: 0.0, top_speed: 3.0, acceleration: 1.0, braking: 2.0 };

#[test]
fn impossible_values_give_no_plan_and_no_panic() {
    for trip in [
        Trip { end_speed: 4.0, ..RUN },
        Trip { length_m: f64::NAN, ..RUN },
        Trip { braking: 0.0, ..RUN },
        // 3 m/s takes 2.25 m to lose.
        Trip { length_m: 2.0, start_speed: 3.0, ..RUN },
    ] {
        assert_eq!(trip.plan(&[]), None, "{trip:?}");
    }
    assert_eq!(RUN.plan(&[Blocked { along_m: [5.0, 6.0], during_s: [0.0, f64::INFINITY] }]), None);
    assert_eq!(Trip { length_m: 0.0, ..RUN }.plan(&[]).map(|plan| plan.arrival_s()), Some(0.0));
}

/// The earliest arrival with the acceleration fixed for each half second, at a multiple of 1 m/s². Speeds are then
/// halves, and distances eighths. A step counts as a collision if its bounding box meets a rectangle.
fn coarse_search(trip: &Trip, blocked: &[Blocked]) -> Option<f64> {
    let mut states = BTreeSet::from([(0, (2.0 * trip.start_speed) as i32)]);
    for step in 0..100 {
        let time_s = f64::from(step) / 2.0;
        if states.contains(&((8.0 * trip.length_m) as i32, (2.0 * trip.end_speed) as i32)) {
            return Some(time_s);
        }
        let moves = states.iter().flat_map(|&(s, v)| (-2..=1).map(move |a| (s, s + 2 * v + a, v + a)));
        let allowed = moves.filter(|&(from, to, v)| {
            let meets = |Blocked { along_m, during_s }: &Blocked| {
                during_s[0] < time_s + 0.5
                    && time_s < during_s[1]
                    && 8.0 * along_m[0] < to.into()
                    && f64::from(from) < 8.0 * along_m[1]
            };
            (0..=6).contains(&v) && f64::from(to) <= 8.0 * trip.length_m && !blocked.iter().any(meets)
        });
        states = allowed.map(|(_, s, v)| (s, v)).collect();
    }
    None
}

proptest! {
    #![proptest_config(crate::testing::cases(400))]
    #[test]
    fn every_plan_is_lawful_and_no_coarse_search_beats_it(
        rectangles in prop::collection::vec((-1.0..20.0, 0.2..4.0, -1.0..14.0, 0.2..4.0_f64), 0..9),
        halves in prop::array::uniform2(0..=6_u8),
    ) {
        let trip = Trip { start_speed: f64::from(halves[0]) / 2.0, end_speed: f64::from(halves[1]) / 2.0, ..RUN };
        let rectangle = |&(s, long, t, lasts): &(f64, f64, f64, f64)| Blocked { along_m: [s, s + long], during_s: [t, t + lasts] };
        let blocked: Vec<_> = rectangles.iter().map(rectangle).collect();
        let (plan, coarse_s) = (trip.plan(&blocked), coarse_search(&trip, &blocked));
        prop_assert!(plan.as_ref().map_or(f64::MAX, Plan::arrival_s) <= coarse_s.unwrap_or(f64::MAX) + 1e-6);
        let Some(plan) = plan else { return Ok(()) };
        let (end_s, near) = (plan.arrival_s(), |a: f64, b: f64| (a - b).abs() < 1e-4);
        prop_assert!(near(plan.speed_at(0.0), trip.start_speed) && near(plan.speed_at(end_s), trip.end_speed));
        prop_assert!(near(plan.distance_at(0.0), 0.0) && near(plan.distance_at(end_s), trip.length_m));
        for time_s in (0..(end_s * 100.0) as u32).map(|tick| f64::from(tick) / 100.0) {
            let (along_m, speed, next) = (plan.distance_at(time_s), plan.speed_at(time_s), plan.speed_at(time_s + 0.01));
            prop_assert!((-1e-6..3.000_001).contains(&speed) && (-0.020_01..0.010_01).contains(&(next - speed)));
            prop_assert!(near(plan.distance_at(time_s + 0.01) - along_m, 0.01 * speed.midpoint(next)));
            let within = |value: f64, [low, high]: [f64; 2]| low + 1e-5 < value && value < high - 1e-5;
            prop_assert!(!blocked.iter().any(|one| within(along_m, one.along_m) && within(time_s, one.during_s)));
        }
    }
}
