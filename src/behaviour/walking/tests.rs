use super::batch::{NeighbourBatch, Pedestrian};
use super::habit::CrowdHabituation;
use super::personal_space::{courtesy, hold_back, repulsion};
use super::sidestep::leftward_from;
use super::speed::{Density, headway_speed, smooth_min};
use crate::scene::Walking;
use crate::sim::{Intent, Neighbour, VisibleState};
use bevy::prelude::*;

/// Someone of the default size at the origin, who walks along +x at 1 m/s with 10 m to go.
const OWN: Pedestrian =
    Pedestrian { position: Vec2::ZERO, velocity: Vec2::X, radius_m: 0.18, onward: Vec2::X, remaining_m: 10.0 };

fn eastward() -> Intent {
    Intent { direction: Vec2::X, speed: 1.0, ..default() }
}

/// A neighbour of the same size who goes along their route at `velocity`, with as far to go.
fn neighbour(x: f32, y: f32, velocity: Vec2) -> Neighbour {
    let direction = velocity.normalize_or_zero();
    let visible =
        VisibleState { route_direction: direction, onward_direction: direction, remaining_m: 10.0, ..default() };
    Neighbour { position: Vec2::new(x, y), velocity, radius_m: 0.18, visible, ..Neighbour::PADDING }
}

fn alone(other: Neighbour) -> [NeighbourBatch; 1] {
    [NeighbourBatch::new(&OWN, [&other, &Neighbour::PADDING, &Neighbour::PADDING, &Neighbour::PADDING])]
}

fn leftward_sidestep(other: Neighbour) -> f32 {
    leftward_from(&Walking::default(), &OWN, &eastward(), 0.0, &other).unwrap_or(0.0)
}

#[test]
fn speed_is_limited_most_by_someone_dead_ahead_and_not_at_all_by_someone_behind() {
    let model = Walking { standstill_m: 0.2, path_width: 1.0, creep_speed: 0.1, ..default() };
    let speed = |x, y| headway_speed(&model, 0.5, Vec2::X, &alone(neighbour(x, y, Vec2::ZERO)));
    // (0.7 m − 0.2 m) ÷ 0.5 s, and a metre more at the edge of the path.
    assert!((speed(0.7, 0.0) - 1.0).abs() < 1e-5);
    assert!((speed(0.7, 0.36) - 3.0).abs() < 1e-5);
    assert!(speed(-0.7, 0.0) > 1e6);
}

#[test]
fn a_wider_body_is_followed_at_the_same_gap() {
    let model = Walking::default();
    let wide = Neighbour { radius_m: 0.38, ..neighbour(1.2, 0.0, Vec2::X) };
    let [ordinary, wide] =
        [neighbour(1.0, 0.0, Vec2::X), wide].map(|other| headway_speed(&model, 1.0, Vec2::X, &alone(other)));
    assert!((ordinary - wide).abs() < 1e-5, "{ordinary} and {wide} m/s");
}

#[test]
fn nobody_near_leaves_the_free_speed_exactly() {
    assert_eq!(smooth_min(1.34, f32::MAX), 1.34);
    assert_eq!(smooth_min(0.0, 0.0), 0.0);
}

#[test]
fn someone_oncoming_is_passed_on_the_right_unless_they_are_well_to_the_right() {
    assert!(leftward_sidestep(neighbour(1.0, 0.0, -Vec2::X)) < -0.3);
    assert!(leftward_sidestep(neighbour(1.0, -0.7, -Vec2::X)) > 0.0);
    assert_eq!(leftward_sidestep(neighbour(1.0, 0.0, Vec2::X * 0.5)), 0.0);
}

#[test]
fn people_step_aside_early_but_only_for_those_whom_they_would_meet() {
    assert!(leftward_sidestep(neighbour(4.0, 0.0, -Vec2::X)) < -0.2);
    assert!(leftward_sidestep(neighbour(2.0, 0.0, Vec2::ZERO)) < -0.1);
    // Both of these cross 2 m ahead. The first gets there at the same moment, and the second 2.5 s too late.
    assert!(leftward_sidestep(neighbour(2.0, -2.0, Vec2::Y)).abs() > 0.1);
    assert!(leftward_sidestep(neighbour(2.0, -4.5, Vec2::Y)).abs() < 0.02);
}

#[test]
fn whoever_is_farther_back_in_the_queue_makes_more_room() {
    let push = |remaining_m| {
        let mut other = neighbour(0.0, 0.5, Vec2::X);
        other.visible.remaining_m = remaining_m;
        repulsion(&Walking::default(), &eastward(), 1.0, &alone(other)).length()
    };
    assert!(push(9.0) > 1.2 * push(11.0));
}

#[test]
fn of_two_who_touch_at_a_door_only_the_second_steps_back() {
    let push = |remaining_m| {
        let mut other = neighbour(0.0, 0.36, Vec2::X);
        other.visible.remaining_m = remaining_m;
        courtesy(&Walking::default(), Vec2::X, &alone(other))
    };
    assert!(push(9.999).y < -0.2 && push(9.999).x < -Walking::default().least_drive);
    assert_eq!(push(10.001), Vec2::ZERO);
}

#[test]
fn no_crowd_ahead_drives_anyone_backwards() {
    assert!(hold_back(&Walking::default(), Vec2::new(-20.0, 1.0), Vec2::X, 1.0).x > -1.0);
}

#[test]
fn the_density_of_a_square_lattice_is_sensed_less_ones_own_share() {
    let model = Walking { density_range_m: 1.5, ..default() };
    let cells = (-3..=3).flat_map(|x| (-3..=3).map(move |y| (x, y))).filter(|&cell| cell != (0, 0));
    let batches: Vec<_> = cells.flat_map(|(x, y)| alone(neighbour(0.5 * x as f32, 0.5 * y as f32, Vec2::X))).collect();
    // There are 4 a square metre, and the kernel's peak is 2 ÷ (π 1.5²) = 0.28.
    let density = Density::new(&model, Vec2::X, 1.0, &batches);
    assert!((density.around - 3.72).abs() < 0.15 && (density.ahead - density.around).abs() < 1e-3);
}

#[test]
fn those_who_cross_or_merge_hinder_more_than_those_who_go_the_same_way() {
    let ahead = |other: Neighbour| Density::new(&Walking::default(), Vec2::X, 1.0, &alone(other)).ahead;
    let (leading, crossing) = (neighbour(0.8, 0.0, Vec2::X), neighbour(0.8, 0.0, Vec2::Y));
    let merging = Neighbour { visible: VisibleState { onward_direction: Vec2::X, ..crossing.visible }, ..crossing };
    assert!(ahead(crossing) > ahead(merging) && ahead(merging) > 1.1 * ahead(leading));
}

#[test]
fn a_habit_forms_in_a_dense_crowd_and_wears_off() {
    let model = Walking::default();
    let mut habituation = CrowdHabituation::default();
    let mut tolerance_after = |density, seconds| {
        (0..seconds * 10).map(|_| habituation.update(&model, density, 0.1)).fold(0.0, |_, last| last)
    };
    assert_eq!(tolerance_after(0.5, 10), 1.0);
    tolerance_after(5.0, 10);
    assert!(tolerance_after(0.5, 1) > 1.5);
    assert_eq!(tolerance_after(0.5, 60), 1.0);
}
