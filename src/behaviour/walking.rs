//! The default way of walking: a direction bent by neighbours and walls, and a speed set by the room ahead.
//!
//! ```text
//! u = e + b + Σ repulsion + Σ sidestep                     e, b: the intended direction and its bend
//! s = min(v₀ / (1 + k ρ²), headway)                         ρ: the density ahead
//! headway = max(creep, (d − l)/T + c v_j·û)                 the least, over everyone in the way along u
//! F = m (s min(1, |u|) û − v) / τ
//! ```
//!
//! Direction and headway are as in the collision-free speed model of Tordeux, Chraibi and Seyfried (2016), and the
//! weighting of those ahead as in Helbing's social force model. The rest is throng's own; `docs/walking.md` has it.
//!
//! This is the hottest loop of a step, so it takes neighbours four at a time.

use super::mechanisms::Mechanisms;
use crate::scene::Walking;
use crate::sim::{
    Body, BuiltScene, Cause, Clock, Crowd, Intent, MAX_NEIGHBOURS, Motion, Neighbour, Neighbours, Snapshots, Steering,
    VisibleState, par_for_each,
};
use bevy::prelude::*;

/// People sense each other within this distance, centre to centre.
pub(super) const SENSE_RANGE_M: f32 = 2.0;
/// Someone about to be touched repels by this much more, over this gap, so that calm people seldom touch.
const BRUSH: f32 = 1.5;
const BRUSH_M: f32 = 0.15;
/// What the weights of the density ahead add up to in an even crowd of one person a square metre, in m².
const KERNEL_M2: f32 = 2.1;
/// Someone oncoming who is this near the line of travel is passed on the right.
const TIE_M: f32 = 0.05;

/// How far above the model's `habit_density` someone has lately been, in persons a square metre.
#[derive(Component, Clone, Default)]
pub(super) struct Habit(f32);

impl Habit {
    /// Whoever has just come out of a dense crowd puts up with less room for a while. This is by how many times.
    fn tolerance(&mut self, model: &Walking, density: f32, dt: f32) -> f32 {
        let crush = (density - model.habit_density).max(0.0);
        self.0 = crush.max(self.0 * (1.0 - dt / model.habit_s));
        1.0 + model.habit * (self.0 - crush)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Habit>();
}

/// Four vectors.
#[derive(Clone, Copy, Default)]
struct Vec2x4(Vec4, Vec4);

impl Vec2x4 {
    fn of(vectors: [Vec2; 4]) -> Self {
        Self(vectors.map(|vector| vector.x).into(), vectors.map(|vector| vector.y).into())
    }

    fn add(&mut self, other: Self, times: Vec4) {
        *self = Self(self.0 + other.0 * times, self.1 + other.1 * times);
    }

    fn sum(self) -> Vec2 {
        Vec2::new(self.0.element_sum(), self.1.element_sum())
    }

    fn dot(self, other: Vec2) -> Vec4 {
        self.0 * other.x + self.1 * other.y
    }
}

/// Four neighbours, as one person sees them.
#[derive(Clone, Copy, Default)]
struct NeighbourBatch {
    offset: Vec2x4,
    distance_m: Vec4,
    /// The two radii together.
    touching_m: Vec4,
    velocity: Vec2x4,
    onward: Vec2x4,
}

impl NeighbourBatch {
    fn new(others: [&Neighbour; 4], position: Vec2, radius_m: f32) -> Self {
        let offset = Vec2x4::of(others.map(|other| other.position - position));
        Self {
            offset,
            distance_m: (offset.0 * offset.0 + offset.1 * offset.1).sqrt(),
            touching_m: Vec4::from(others.map(|other| other.radius_m)) + radius_m,
            velocity: Vec2x4::of(others.map(|other| other.velocity)),
            onward: Vec2x4::of(others.map(|other| other.visible.onward_direction)),
        }
    }
}

/// `(1 − x/16)¹⁶`, which is within 0.02 of `exp(−x)` and ends at 16.
fn falloff(x: Vec4) -> Vec4 {
    (0..4).fold((Vec4::ONE - x * (1.0 / 16.0)).max(Vec4::ZERO), |power, _| power * power)
}

/// What the neighbours add up to.
struct NeighbourForces {
    repulsion: Vec2,
    /// The firmer repulsion of those about to be touched.
    brush: Vec2,
    sidestep: Vec2,
    /// Ahead, in persons a square metre.
    density: f32,
}

impl NeighbourForces {
    /// `holding` scales the repulsion from ahead.
    fn bend(&self, forward: Vec2, holding: f32) -> Vec2 {
        let (push, against) = (self.repulsion + self.brush, self.repulsion.dot(forward).min(0.0));
        // People ahead can bring someone to a stand, but never drive them backwards.
        let along = (push.dot(forward) - (1.0 - holding) * against).max(-1.0);
        push + forward * (along - push.dot(forward)) + self.sidestep
    }
}

fn press(model: &Walking, intent: &Intent, onward: Vec2, around: &[NeighbourBatch]) -> NeighbourForces {
    let (forward, left) = (intent.direction, intent.direction.perp());
    let (per_range, per_width) =
        (1.0 / (model.repulsion_range_m * intent.personal_space_factor), 1.0 / model.sidestep_width_m);
    let [mut push, mut brush] = [Vec2x4::default(); 2];
    let [mut to_right, mut weights] = [Vec4::ZERO; 2];
    for four in around {
        let (per_m, ahead_m, left_m) = (four.distance_m.recip(), four.offset.dot(forward), four.offset.dot(left));
        let (in_front, nearness) =
            (0.5 + 0.5 * ahead_m * per_m, (1.0 - four.distance_m / SENSE_RANGE_M).max(Vec4::ZERO));
        let gap_m = (four.distance_m - four.touching_m).max(Vec4::ZERO);
        let weight = (model.rear_weight + (1.0 - model.rear_weight) * in_front) * per_m;
        let closeness = (1.0 - gap_m * (1.0 / BRUSH_M)).max(Vec4::ZERO);
        push.add(four.offset, weight * falloff(gap_m * per_range));
        brush.add(four.offset, weight * closeness * closeness);
        weights += in_front * nearness;

        let (opposedness, off_line) = ((-four.onward.dot(onward)).max(Vec4::ZERO), left_m * per_width);
        let sidestep = (opposedness * falloff(off_line * off_line) * nearness).copysign(left_m + TIE_M);
        to_right += Vec4::select(ahead_m.cmpgt(Vec4::ZERO), sidestep, Vec4::ZERO);
    }
    NeighbourForces {
        repulsion: -model.repulsion * push.sum(),
        brush: -BRUSH * brush.sum(),
        sidestep: -left * to_right.element_sum() * model.sidestep * intent.yield_factor,
        density: weights.element_sum() / KERNEL_M2,
    }
}

/// The speed that the neighbours leave room for along the unit vector `way`, at this time gap.
fn headway_speed(model: &Walking, time_gap_s: f32, way: Vec2, around: &[NeighbourBatch]) -> f32 {
    let limits = around.iter().map(|four| {
        let is_in_line = four.offset.dot(way.perp()).abs().cmple(four.touching_m * model.path_width);
        let room = (four.distance_m - model.standstill_m) * time_gap_s.recip();
        let speed = room + model.anticipation * four.velocity.dot(way).max(Vec4::ZERO);
        Vec4::select(is_in_line & four.offset.dot(way).cmpgt(Vec4::ZERO), speed, Vec4::MAX)
    });
    limits.fold(Vec4::MAX, Vec4::min).min_element().max(model.creep_speed)
}

type Walker<'a> = (&'a Body, &'a Motion, &'a VisibleState, &'a Neighbours);

pub(super) fn walk(
    mechanisms: Res<Mechanisms>,
    (built, clock, crowd): (Res<BuiltScene>, Res<Clock>, Res<Crowd>),
    mut people: Query<(Walker, &mut Habit, &mut Intent, &mut Steering)>,
) {
    let (model, mass_kg) = (&mechanisms.walking, built.scene.model.contact.mass_kg);
    let dt = clock.dt();
    let relaxation_s = model.relaxation_s.max(dt);
    par_for_each(&mut people, |((body, motion, visible, neighbours), mut habit, mut intent, mut steering)| {
        let mut wanted = Vec2::ZERO;
        if !intent.is_still() {
            let mut fours = [NeighbourBatch::default(); MAX_NEIGHBOURS / 4];
            let seen = fours.iter_mut().zip(crowd.in_batches_of_four(neighbours));
            let count = seen
                .map(|(four, others)| *four = NeighbourBatch::new(others, motion.position(), body.radius_m))
                .count();
            let press = press(model, &intent, visible.onward_direction, &fours[..count]);
            let tolerance = habit.tolerance(model, press.density, dt);
            // In light traffic there is room to go round, so people ahead hardly hold anyone back.
            let holding = model.holding * (press.density / model.holding_density).min(1.0);
            let from_others = press.bend(intent.direction, holding / tolerance);
            intent.deflect(Cause::People, from_others);
            let pace = intent.speed / (1.0 + model.crowd_slowing * (press.density / tolerance).powi(2));
            let (way, force_from) = (intent.direction + intent.deflection).normalize_and_length();
            let headway =
                intent.slope_factor * headway_speed(model, model.time_gap_s / tolerance, way, &fours[..count]);
            wanted = way * force_from.min(1.0) * pace.min(headway);
        }
        let attainable = wanted.clamp_length_max(motion.velocity.length() + model.acceleration * relaxation_s);
        steering.force += mass_kg * (attainable - motion.velocity) / relaxation_s;
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_at(x: f32, y: f32, onward: Vec2) -> [NeighbourBatch; 1] {
        let other = Neighbour {
            position: Vec2::new(x, y),
            radius_m: 0.2,
            visible: VisibleState { onward_direction: onward, ..default() },
            ..Neighbour::PADDING
        };
        [NeighbourBatch::new([&other, &Neighbour::PADDING, &Neighbour::PADDING, &Neighbour::PADDING], Vec2::ZERO, 0.2)]
    }

    #[test]
    fn only_someone_in_the_way_limits_speed() {
        let model = Walking { standstill_m: 0.2, path_width: 1.0, creep_speed: 0.1, ..default() };
        let speed = |x, y| headway_speed(&model, 0.5, Vec2::X, &one_at(x, y, Vec2::X));
        // (0.7 m − 0.2 m) ÷ 0.5 s.
        assert!((speed(0.7, 0.0) - 1.0).abs() < 1e-5);
        assert_eq!([speed(0.7, 0.5), speed(-0.7, 0.0)], [f32::MAX; 2]);
    }

    #[test]
    fn someone_dead_ahead_is_passed_on_the_right_and_a_fellow_walker_is_not_dodged() {
        let (model, eastward) = (Walking { repulsion: 0.0, ..default() }, Intent { direction: Vec2::X, ..default() });
        let bend = |x, y, onward| press(&model, &eastward, Vec2::X, &one_at(x, y, onward)).bend(Vec2::X, 1.0);
        assert!(bend(1.0, 0.0, -Vec2::X).y < 0.0 && bend(1.0, -0.3, -Vec2::X).y > 0.0);
        assert_eq!(bend(1.0, 0.0, Vec2::X), Vec2::ZERO);
    }

    #[test]
    fn no_crowd_ahead_drives_anyone_backwards() {
        let (model, eastward) = (Walking { repulsion: 10.0, ..default() }, Intent { direction: Vec2::X, ..default() });
        assert!(press(&model, &eastward, Vec2::X, &one_at(0.4, 0.0, Vec2::X)).bend(Vec2::X, 1.0).x > -1.001);
    }
}
