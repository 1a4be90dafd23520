//! The default way of walking: a direction bent by neighbours and walls, and a speed set by the room ahead.
//!
//! ```text
//! u = e + b + Σ repulsion + Σ sidestep                     e, b: the intended direction and its deflection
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
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// People sense each other within this distance, centre to centre.
pub(super) const NEIGHBOUR_RANGE_M: f32 = 2.0;
/// The strength of an extra repulsion from someone about to be touched, so that calm people seldom touch.
const NEAR_CONTACT_REPULSION: f32 = 1.5;
/// That repulsion acts within this gap between bodies.
const NEAR_CONTACT_GAP_M: f32 = 0.15;
/// The area of the kernel that measures the density ahead: the sum of its weights at one person a square metre.
const DENSITY_KERNEL_M2: f32 = 2.1;
/// Someone oncoming who is this near the line of travel is passed on the right.
const KEEP_RIGHT_BIAS_M: f32 = 0.05;

/// A person's fading memory of a dense crowd. Whoever has just come out of one puts up with less room for a while.
#[derive(Component, Clone, Default)]
pub(super) struct CrowdHabituation {
    /// How far above the model's `habit_density` they have lately been, in persons a square metre.
    recent_excess_density: f32,
}

impl CrowdHabituation {
    /// Advances the memory by one step, and returns their tolerance: the factor by which they need less room.
    fn update(&mut self, model: &Walking, density: f32, dt: f32) -> f32 {
        let excess_density = (density - model.habit_density).max(0.0);
        self.recent_excess_density = excess_density.max(self.recent_excess_density * (1.0 - dt / model.habit_s));
        1.0 + model.habit * (self.recent_excess_density - excess_density)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<CrowdHabituation>();
}

/// Four 2D vectors, stored by coordinate so that one SIMD instruction works on all four.
#[derive(Clone, Copy, Default)]
struct Vec2x4 {
    x: Vec4,
    y: Vec4,
}

impl Vec2x4 {
    fn new(vectors: [Vec2; 4]) -> Self {
        Self { x: vectors.map(|vector| vector.x).into(), y: vectors.map(|vector| vector.y).into() }
    }

    fn add_scaled(&mut self, other: Self, scale: Vec4) {
        self.x += other.x * scale;
        self.y += other.y * scale;
    }

    fn sum(self) -> Vec2 {
        Vec2::new(self.x.element_sum(), self.y.element_sum())
    }

    fn dot(self, other: Vec2) -> Vec4 {
        self.x * other.x + self.y * other.y
    }

    fn length(self) -> Vec4 {
        (self.x * self.x + self.y * self.y).sqrt()
    }
}

/// Four neighbours, as one person sees them.
#[derive(Clone, Copy, Default)]
struct NeighbourBatch {
    /// The vector from the person to each neighbour.
    offset: Vec2x4,
    distance_m: Vec4,
    /// The distance at which the two bodies touch, which is the sum of their radii.
    contact_distance_m: Vec4,
    velocity: Vec2x4,
    /// The direction to where each neighbour's route will be in a few metres.
    onward: Vec2x4,
}

impl NeighbourBatch {
    fn new(others: [&Neighbour; 4], position: Vec2, radius_m: f32) -> Self {
        let offset = Vec2x4::new(others.map(|other| other.position - position));
        Self {
            offset,
            distance_m: offset.length(),
            contact_distance_m: Vec4::from(others.map(|other| other.radius_m)) + radius_m,
            velocity: Vec2x4::new(others.map(|other| other.velocity)),
            onward: Vec2x4::new(others.map(|other| other.visible.onward_direction)),
        }
    }
}

/// A fast stand-in for `exp(−x)`: `(1 − x/16)¹⁶`, which is within 0.02 of it and ends at 16.
fn falloff(x: Vec4) -> Vec4 {
    let base = (Vec4::ONE - x * (1.0 / 16.0)).max(Vec4::ZERO);
    (0..4).fold(base, |power, _| power * power)
}

/// The summed effects of all neighbours on one person. A vector of length 1 is as strong as their route.
struct NeighbourForces {
    repulsion: Vec2,
    /// The firmer repulsion from those about to be touched.
    near_contact_repulsion: Vec2,
    /// The sideways dodge of oncoming people.
    sidestep: Vec2,
    /// The density ahead, in persons a square metre.
    density: f32,
}

impl NeighbourForces {
    /// Sums the effects of the neighbours. `onward` points to where the person's own route will be in a few metres.
    fn new(model: &Walking, intent: &Intent, onward: Vec2, batches: &[NeighbourBatch]) -> Self {
        let forward = intent.direction;
        let left = forward.perp();
        let inverse_range = 1.0 / (model.repulsion_range_m * intent.personal_space_factor);
        let inverse_width = 1.0 / model.sidestep_width_m;
        let mut repulsion = Vec2x4::default();
        let mut near_contact = Vec2x4::default();
        let mut rightward_sidestep = Vec4::ZERO;
        let mut density_weights = Vec4::ZERO;
        for batch in batches {
            let inverse_distance = batch.distance_m.recip();
            let ahead_m = batch.offset.dot(forward);
            let left_m = batch.offset.dot(left);
            let gap_m = (batch.distance_m - batch.contact_distance_m).max(Vec4::ZERO);
            // These three run from 0 to 1.
            let in_front = 0.5 + 0.5 * ahead_m * inverse_distance;
            let nearness = (1.0 - batch.distance_m / NEIGHBOUR_RANGE_M).max(Vec4::ZERO);
            let nearness_to_contact = (1.0 - gap_m * (1.0 / NEAR_CONTACT_GAP_M)).max(Vec4::ZERO);

            // Dividing the weight by the distance makes a unit vector of the offset.
            let weight = (model.rear_weight + (1.0 - model.rear_weight) * in_front) * inverse_distance;
            repulsion.add_scaled(batch.offset, weight * falloff(gap_m * inverse_range));
            near_contact.add_scaled(batch.offset, weight * nearness_to_contact * nearness_to_contact);
            density_weights += in_front * nearness;

            let oncoming = (-batch.onward.dot(onward)).max(Vec4::ZERO);
            let off_line = left_m * inverse_width;
            let sidestep = (oncoming * falloff(off_line * off_line) * nearness).copysign(left_m + KEEP_RIGHT_BIAS_M);
            rightward_sidestep += Vec4::select(ahead_m.cmpgt(Vec4::ZERO), sidestep, Vec4::ZERO);
        }
        Self {
            repulsion: -model.repulsion * repulsion.sum(),
            near_contact_repulsion: -NEAR_CONTACT_REPULSION * near_contact.sum(),
            sidestep: -left * rightward_sidestep.element_sum() * model.sidestep * intent.yield_factor,
            density: density_weights.element_sum() / DENSITY_KERNEL_M2,
        }
    }

    /// Returns what the neighbours add to the direction `forward`. `holding` scales the repulsion from ahead.
    fn deflection(&self, forward: Vec2, holding: f32) -> Vec2 {
        let push = self.repulsion + self.near_contact_repulsion;
        let from_ahead = self.repulsion.dot(forward).min(0.0);
        // People ahead can bring someone to a stand, but never drive them backwards.
        let along = (push.dot(forward) - (1.0 - holding) * from_ahead).max(-1.0);
        push + forward * (along - push.dot(forward)) + self.sidestep
    }
}

/// Returns the speed that the neighbours leave room for along the unit vector `direction`, at this time gap.
fn headway_speed(model: &Walking, time_gap_s: f32, direction: Vec2, batches: &[NeighbourBatch]) -> f32 {
    let limits = batches.iter().map(|batch| {
        let is_in_line = batch.offset.dot(direction.perp()).abs().cmple(batch.contact_distance_m * model.path_width);
        let is_ahead = batch.offset.dot(direction).cmpgt(Vec4::ZERO);
        let gap_speed = (batch.distance_m - model.standstill_m) * time_gap_s.recip();
        let speed = gap_speed + model.anticipation * batch.velocity.dot(direction).max(Vec4::ZERO);
        Vec4::select(is_in_line & is_ahead, speed, Vec4::MAX)
    });
    limits.fold(Vec4::MAX, Vec4::min).min_element().max(model.creep_speed)
}

/// Deflects the intent away from the neighbours, and returns the velocity that they leave room for.
fn desired_velocity(
    model: &Walking,
    intent: &mut Intent,
    habituation: &mut CrowdHabituation,
    onward: Vec2,
    batches: &[NeighbourBatch],
    dt: f32,
) -> Vec2 {
    let forces = NeighbourForces::new(model, intent, onward, batches);
    let tolerance = habituation.update(model, forces.density, dt);
    // In light traffic there is room to go round, so people ahead hardly hold anyone back.
    let holding = model.holding * (forces.density / model.holding_density).min(1.0);
    intent.deflect(Cause::People, forces.deflection(intent.direction, holding / tolerance));

    let (direction, strength) = (intent.direction + intent.deflection).normalize_and_length();
    let density_speed = intent.speed / (1.0 + model.crowd_slowing * (forces.density / tolerance).powi(2));
    let headway = intent.slope_factor * headway_speed(model, model.time_gap_s / tolerance, direction, batches);
    direction * strength.min(1.0) * density_speed.min(headway)
}

/// The components of a person that the walking law uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct WalkingQuery {
    body: &'static Body,
    motion: &'static Motion,
    visible: &'static VisibleState,
    neighbours: &'static Neighbours,
    habituation: &'static mut CrowdHabituation,
    intent: &'static mut Intent,
    steering: &'static mut Steering,
}

/// Adds the force that brings each person to the velocity given by the walking law.
pub(super) fn walk(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<WalkingQuery>,
) {
    let model = &mechanisms.walking;
    let mass_kg = built.scene.model.contact.mass_kg;
    let dt = clock.dt();
    let relaxation_s = model.relaxation_s.max(dt);
    par_for_each(&mut people, |item| {
        let WalkingQueryItem { body, motion, visible, neighbours, mut habituation, mut intent, mut steering } = item;
        let mut desired = Vec2::ZERO;
        if !intent.is_still() {
            let mut batches = [NeighbourBatch::default(); MAX_NEIGHBOURS / 4];
            let mut count = 0;
            for (batch, others) in batches.iter_mut().zip(crowd.in_batches_of_four(neighbours)) {
                *batch = NeighbourBatch::new(others, motion.position(), body.radius_m);
                count += 1;
            }
            desired =
                desired_velocity(model, &mut intent, &mut habituation, visible.onward_direction, &batches[..count], dt);
        }
        let attainable = desired.clamp_length_max(motion.velocity.length() + model.acceleration * relaxation_s);
        steering.force += mass_kg * (attainable - motion.velocity) / relaxation_s;
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One neighbour of a person who is at the origin.
    fn neighbour_at(x: f32, y: f32, onward: Vec2) -> [NeighbourBatch; 1] {
        let other = Neighbour {
            position: Vec2::new(x, y),
            radius_m: 0.2,
            visible: VisibleState { onward_direction: onward, ..default() },
            ..Neighbour::PADDING
        };
        [NeighbourBatch::new([&other, &Neighbour::PADDING, &Neighbour::PADDING, &Neighbour::PADDING], Vec2::ZERO, 0.2)]
    }

    /// What the neighbours add to the direction of a person who walks along +x.
    fn eastward_deflection(model: &Walking, batches: &[NeighbourBatch]) -> Vec2 {
        let eastward = Intent { direction: Vec2::X, ..default() };
        NeighbourForces::new(model, &eastward, Vec2::X, batches).deflection(Vec2::X, 1.0)
    }

    #[test]
    fn only_someone_in_the_way_limits_speed() {
        let model = Walking { standstill_m: 0.2, path_width: 1.0, creep_speed: 0.1, ..default() };
        let speed = |x, y| headway_speed(&model, 0.5, Vec2::X, &neighbour_at(x, y, Vec2::X));
        // (0.7 m − 0.2 m) ÷ 0.5 s.
        assert!((speed(0.7, 0.0) - 1.0).abs() < 1e-5);
        assert_eq!([speed(0.7, 0.5), speed(-0.7, 0.0)], [f32::MAX; 2]);
    }

    #[test]
    fn someone_dead_ahead_is_passed_on_the_right_and_someone_going_the_same_way_is_not_dodged() {
        let model = Walking { repulsion: 0.0, ..default() };
        let deflection = |x, y, onward| eastward_deflection(&model, &neighbour_at(x, y, onward));
        assert!(deflection(1.0, 0.0, -Vec2::X).y < 0.0 && deflection(1.0, -0.3, -Vec2::X).y > 0.0);
        assert_eq!(deflection(1.0, 0.0, Vec2::X), Vec2::ZERO);
    }

    #[test]
    fn no_crowd_ahead_drives_anyone_backwards() {
        let model = Walking { repulsion: 10.0, ..default() };
        assert!(eastward_deflection(&model, &neighbour_at(0.4, 0.0, Vec2::X)).x > -1.001);
    }
}
