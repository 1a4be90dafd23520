//! Look-ahead with clustering, after Kelchtermans (2018), who follows Golas, Narain and Lin.
//!
//! Others are taken to keep their velocity. Those in the social zone are dodged singly. Those in the public zone are
//! merged into discs, by cell and by direction of travel, and a disc shrinks the later it will be met.

use super::encounter::{ClosestApproach, Disc, HORIZON_S, sideways_away_from};
use super::identity::{PUBLIC_ZONE_M, SOCIAL_ZONE_M};
use crate::sim::{Body, BuiltScene, Cause, Crowd, Intent, Motion, Neighbour, par_for_each};
use bevy::prelude::*;

/// The side of the grid cells by which distant people are clustered.
const CELL_M: f32 = 2.0;
/// The time over which the steering acceleration is taken to act, to turn it into a change of direction.
const STEERING_S: f32 = 1.0;

/// People with the same key form one cluster.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ClusterKey {
    cell: [i32; 2],
    /// This keeps opposing streams in one cell from averaging to a standstill.
    goes_same_way: bool,
}

impl ClusterKey {
    fn new(other: &Neighbour, own_direction: Vec2) -> Self {
        Self {
            cell: (other.position / CELL_M).floor().as_ivec2().to_array(),
            goes_same_way: other.velocity.dot(own_direction) > 0.0,
        }
    }
}

/// A predicted collision, and how to steer clear of it.
struct Dodge {
    /// The time until the collision.
    time_s: f32,
    /// The unit direction in which to steer.
    direction: Vec2,
}

/// Returns a disc that covers some people and moves at their mean velocity.
fn bounding_disc(people: &[(ClusterKey, &Neighbour)]) -> Disc {
    let members = || people.iter().map(|(_, other)| other);
    let count = people.len() as f32;
    let position = members().map(|other| other.position).sum::<Vec2>() / count;
    let velocity = members().map(|other| other.velocity).sum::<Vec2>() / count;
    let radius_m = members().map(|other| other.position.distance(position) + other.radius_m).fold(0.0, f32::max);
    Disc { position, velocity, radius_m }
}

/// Returns how to dodge a disc, if the two overlap at their closest approach. Someone who stands does not dodge.
fn dodge(me: Disc, approach: ClosestApproach, other_radius_m: f32) -> Option<Dodge> {
    let forward = me.velocity.try_normalize()?;
    let collides = approach.separation.length() < me.radius_m + other_radius_m;
    collides.then(|| Dodge { time_s: approach.time_s, direction: sideways_away_from(forward, approach.separation) })
}

fn dodge_person(me: Disc, other: Disc) -> Option<Dodge> {
    dodge(me, me.closest_approach(other, HORIZON_S)?, other.radius_m)
}

/// A cluster counts as smaller the later it will be met, down to nothing at the horizon.
fn dodge_cluster(me: Disc, cluster: Disc, horizon_s: f32) -> Option<Dodge> {
    let approach = me.closest_approach(cluster, horizon_s)?;
    dodge(me, approach, cluster.radius_m * (1.0 - approach.time_s / horizon_s))
}

/// Returns the dodge for the earliest predicted collision with any of the people in sight.
fn earliest_dodge<'a>(
    me: Disc,
    direction: Vec2,
    in_sight: impl Iterator<Item = &'a Neighbour>,
    horizon_s: f32,
) -> Option<Dodge> {
    let (near, mut far): (Vec<_>, Vec<_>) = in_sight
        .map(|other| (ClusterKey::new(other, direction), other))
        .partition(|(_, other)| other.position.distance(me.position) < SOCIAL_ZONE_M);
    far.sort_by_key(|&(key, _)| key);
    let singles = near.chunks(1).filter_map(|person| dodge_person(me, bounding_disc(person)));
    let clusters =
        far.chunk_by(|(a, _), (b, _)| a == b).filter_map(|people| dodge_cluster(me, bounding_disc(people), horizon_s));
    singles.chain(clusters).min_by(|a, b| a.time_s.total_cmp(&b.time_s))
}

/// Deflects each person's direction away from the first person or cluster that they would run into.
pub(super) fn look_ahead(built: Res<BuiltScene>, crowd: Res<Crowd>, mut people: Query<(&Body, &Motion, &mut Intent)>) {
    let model = &built.scene.model.look_ahead;
    par_for_each(&mut people, |(body, motion, mut intent)| {
        // By their actual velocity, the first hint of a sidestep would seem to clear the way, and so end the dodge.
        let velocity = intent.direction * motion.velocity.length();
        let me = Disc { position: motion.position(), velocity, radius_m: body.radius_m };
        let in_sight = crowd.within(me.position, PUBLIC_ZONE_M).filter(|other| {
            (other.position - me.position).dot(intent.direction) > 0.0
                && built.floor.mesh.raycast(motion.nav_point, other.position).is_some()
        });
        let Some(dodge) = earliest_dodge(me, intent.direction, in_sight, model.horizon_s) else { return };
        if intent.speed > 0.0 {
            let deflection = dodge.direction * model.acceleration * STEERING_S / intent.speed;
            intent.deflect(Cause::LookAhead, deflection);
        }
    });
}
