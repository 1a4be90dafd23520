//! Look-ahead with clustering, after Kelchtermans (2018), who follows Golas, Narain and Lin.
//!
//! Others are taken to keep their velocity. Those in the social zone are dodged singly. Those in the public zone are
//! merged into discs, by cell and by direction of travel, and a disc shrinks the later it will be met.

use super::encounter::{Disc, Encounter, HORIZON_S, aside};
use super::identity::{PUBLIC_ZONE_M, SOCIAL_ZONE_M};
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbour, par_for_each};
use bevy::prelude::*;

const CELL_M: f32 = 2.0;

/// The time over which an acceleration is taken to act, to make it a bend.
const STEERING_S: f32 = 1.0;

/// The disc round some people.
fn cluster(people: &[(IVec3, &Neighbour)]) -> Disc {
    let mean =
        |of: fn(&Neighbour) -> Vec2| people.iter().map(|(_, other)| of(other)).sum::<Vec2>() / people.len() as f32;
    let position = mean(|other| other.position);
    let radius_m =
        people.iter().map(|(_, other)| other.position.distance(position) + other.radius_m).fold(0.0, f32::max);
    Disc { position, velocity: mean(|other| other.velocity), radius_m }
}

/// When the two will be closest, if they will then touch, and the unit direction in which to steer.
fn dodge(me: Disc, other: Disc, horizon_s: f32, shrinks: bool) -> Option<(f32, Vec2)> {
    let Encounter { time_s, miss } = me.meets(other, horizon_s)?;
    let radius_m = other.radius_m * if shrinks { 1.0 - time_s / horizon_s } else { 1.0 };
    (miss.length() < me.radius_m + radius_m).then_some((time_s, aside(me.velocity.try_normalize()?, miss)))
}

pub(super) fn look_ahead(built: Res<BuiltScene>, crowd: Res<Crowd>, mut people: Query<(&Body, &Motion, &mut Intent)>) {
    let model = &built.scene.model.look_ahead;
    par_for_each(&mut people, |(body, motion, mut intent)| {
        let me = Disc { position: motion.position(), velocity: motion.velocity, radius_m: body.radius_m };
        let in_sight = crowd.within(me.position, PUBLIC_ZONE_M).filter(|other| {
            (other.position - me.position).dot(intent.direction) > 0.0
                && built.floor.mesh.walk(motion.nav_point, other.position).is_some()
        });
        // Opposing streams in one cell must not average to a standstill.
        let cell = |other: &Neighbour| {
            (other.position / CELL_M).floor().as_ivec2().extend((other.velocity.dot(intent.direction) > 0.0).into())
        };
        let (near, mut far): (Vec<_>, Vec<_>) = in_sight
            .map(|other| (cell(other), other))
            .partition(|(_, other)| other.position.distance(me.position) < SOCIAL_ZONE_M);
        far.sort_by_key(|(cell, _)| cell.to_array());
        let singles = near.chunks(1).filter_map(|one| dodge(me, cluster(one), HORIZON_S, false));
        let clusters =
            far.chunk_by(|a, b| a.0 == b.0).filter_map(|people| dodge(me, cluster(people), model.horizon_s, true));
        if let Some((_, sideways)) =
            singles.chain(clusters).min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| intent.speed > 0.0)
        {
            let bend = sideways * model.acceleration * STEERING_S / intent.speed;
            intent.deflect(Cause::LookAhead, bend);
        }
    });
}
