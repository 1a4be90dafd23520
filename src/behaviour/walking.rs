//! The default way of walking: a direction bent by neighbours and walls, and a speed set by the room ahead.
//!
//! ```text
//! u = e + b + Σ repulsion + Σ sidestep               e, b: the intended direction and its bend
//! s = min(v₀, max(creep, (d − l)/T + c v_j·û))       over everyone in the way along u
//! F = m (s min(1, |u|) û − v) / τ
//! ```
//!
//! Direction and headway are as in the collision-free speed model of Tordeux, Chraibi and Seyfried (2016), and the
//! weighting of those ahead as in Helbing's social force model. The sidestep, the anticipation `c`, the creep and
//! the limit on acceleration are throng's own.

use super::walks_by_default;
use crate::scene::Walking;
use crate::sim::{
    Body, Cause, Clock, Crowd, Intent, Motion, Neighbours, Other, SENSE_RANGE_M, SimStep, Stage, Steering, StepSystems,
    each,
};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, walk.in_set(StepSystems::Drive).run_if(walks_by_default));
}

/// One person, as the equations need them.
struct Walker<'a> {
    model: &'a Walking,
    position: Vec2,
    radius_m: f32,
    intent: Intent,
}

impl Walker<'_> {
    fn repulsion(&self, other: &Other) -> Vec2 {
        let (towards, distance_m) = (other.position - self.position).normalize_and_length();
        let gap_m = (distance_m - self.radius_m - other.radius_m).max(0.0);
        let weight = self.model.rear_weight.lerp(1.0, (1.0 + towards.dot(self.intent.direction)) / 2.0);
        -towards * self.model.repulsion * weight * (-gap_m / (self.model.repulsion_range_m * self.intent.space)).exp()
    }

    /// Away from someone oncoming, and to the right when they are all but dead ahead.
    fn sidestep(&self, other: &Other) -> Vec2 {
        const TIE_M: f32 = 0.05;
        let (offset, opposedness) = (other.position - self.position, -other.bearing.wish.dot(self.intent.direction));
        if opposedness <= 0.0 || offset.dot(self.intent.direction) <= 0.0 {
            return Vec2::ZERO;
        }
        let to_left_m = self.intent.direction.perp_dot(offset);
        let in_line = (-(to_left_m / self.model.sidestep_width_m).powi(2)).exp();
        let nearness = (1.0 - offset.length() / SENSE_RANGE_M).max(0.0);
        -self.intent.direction.perp()
            * (to_left_m + TIE_M).signum()
            * self.model.sidestep
            * opposedness
            * in_line
            * nearness
    }

    /// The speed that someone leaves room for, going along the unit vector `way`.
    fn headway_speed(&self, way: Vec2, other: &Other) -> f32 {
        let offset = other.position - self.position;
        if offset.dot(way) <= 0.0
            || way.perp_dot(offset).abs() > self.model.path_width * (self.radius_m + other.radius_m)
        {
            return f32::MAX;
        }
        let room = (offset.length() - self.model.standstill_m) / self.model.time_gap_s;
        (room + self.model.anticipation * other.velocity.dot(way).max(0.0)).max(self.model.creep_speed)
    }

    fn bend_from<'a>(&self, others: impl Iterator<Item = &'a Other>) -> Vec2 {
        others.map(|other| self.repulsion(other) + self.intent.yielding * self.sidestep(other)).sum()
    }

    fn wanted_velocity<'a>(&self, from_others: Vec2, others: impl Iterator<Item = &'a Other>) -> Vec2 {
        let (way, urge) = (self.intent.direction + self.intent.bend + from_others).normalize_and_length();
        way * urge.min(1.0)
            * others.map(|other| self.intent.footing * self.headway_speed(way, other)).fold(self.intent.speed, f32::min)
    }
}

fn walk(
    stage: Res<Stage>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    mut people: Query<(&Body, &Motion, &mut Intent, &Neighbours, &mut Steering)>,
) {
    let (model, mass_kg) = (&stage.scene.model.walking_in_force(), stage.scene.model.contact.mass_kg);
    let relaxation_s = model.relaxation_s.max(clock.dt());
    each(&mut people, |(body, motion, mut intent, neighbours, mut steering)| {
        let walker = Walker { model, position: motion.position(), radius_m: body.radius_m, intent: *intent };
        let mut wanted = Vec2::ZERO;
        if !intent.is_still() {
            let from_others = walker.bend_from(crowd.around(neighbours));
            wanted = walker.wanted_velocity(from_others, crowd.around(neighbours));
            intent.bend_by(Cause::People, from_others);
        }
        let attainable = wanted.clamp_length_max(motion.velocity.length() + model.acceleration * relaxation_s);
        steering.force += mass_kg * (attainable - motion.velocity) / relaxation_s;
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::Bearing;

    fn eastward(model: &Walking) -> Walker<'_> {
        Walker { model, position: Vec2::ZERO, radius_m: 0.2, intent: Intent { direction: Vec2::X, ..default() } }
    }

    fn other(x: f32, y: f32, wish: Vec2) -> Other {
        Other {
            id: 2,
            position: Vec2::new(x, y),
            velocity: Vec2::ZERO,
            radius_m: 0.2,
            bearing: Bearing { wish, ..default() },
        }
    }

    #[test]
    fn only_someone_in_the_way_limits_speed() {
        let model = Walking { standstill_m: 0.2, time_gap_s: 0.5, path_width: 1.0, creep_speed: 0.1, ..default() };
        let speed = |x, y| eastward(&model).headway_speed(Vec2::X, &other(x, y, Vec2::X));
        // (0.7 m − 0.2 m) ÷ 0.5 s.
        assert!((speed(0.7, 0.0) - 1.0).abs() < 1e-5);
        assert_eq!([speed(0.7, 0.5), speed(-0.7, 0.0)], [f32::MAX; 2]);
    }

    #[test]
    fn someone_dead_ahead_is_passed_on_the_right_and_a_fellow_walker_is_not_dodged() {
        let model = Walking::default();
        assert!(eastward(&model).sidestep(&other(1.0, 0.0, -Vec2::X)).y < 0.0);
        assert!(eastward(&model).sidestep(&other(1.0, -0.3, -Vec2::X)).y > 0.0);
        assert_eq!(eastward(&model).sidestep(&other(1.0, 0.0, Vec2::X)), Vec2::ZERO);
    }
}
