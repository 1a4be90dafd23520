//! The extra clearance that very aware people keep from a blind corner, under the walking law. This is throng's own.
//!
//! A shadow obstacle lets go as soon as someone can see round it, and their route would then take them as close to the
//! corner as anyone. Instead they keep `4 (δ − 0.6)` m more clearance until they have passed it.

use super::corners::{ShadowObstacleState, steering_weight};
use super::identity::Personality;
use super::mechanisms::Locomotion;
use crate::routing::{Clearance, Navigation};
use crate::sim::{
    Body, BuiltScene, Cause, ChangePhase, Intent, Motion, SceneChanged, Snapshots, VisibleState, par_for_each,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;

/// People up to this awareness keep the usual clearance, which is fitted to laboratory crowds.
const ORDINARY_AWARENESS: f32 = 0.6;
/// The clearance that is added for each unit of awareness above that.
const CLEARANCE_PER_AWARENESS_M: f32 = 4.0;
/// The sine of the widest angle from the corner that someone is turned to, so that they always get nearer to passing it.
const MAX_SINE: f32 = 0.95;

/// The corner that someone has swung wide of and not yet passed.
#[derive(Component, Clone, Default)]
pub(super) struct CornerClearance(Option<Disc>);

/// A disc round a corner, to keep out of.
#[derive(Clone, Copy)]
struct Disc {
    centre: Vec2,
    radius_m: f32,
    /// Whether the route passes with the corner on its left.
    is_on_left: bool,
}

impl Disc {
    /// Returns the direction that just clears the disc, if `direction` would cut into it. The disc shrinks so as to
    /// leave out a stop that is `remaining_m` away on foot.
    fn tangent(self, position: Vec2, direction: Vec2, remaining_m: f32) -> Option<Vec2> {
        let (towards, distance_m) = (self.centre - position).normalize_and_length();
        let side = if self.is_on_left { -1.0 } else { 1.0 };
        let sine = (self.radius_m.min(remaining_m - distance_m) / distance_m).clamp(0.0, MAX_SINE);
        let tangent = towards.rotate(Vec2::new((1.0 - sine * sine).sqrt(), side * sine));
        (side * tangent.perp_dot(direction) < 0.0).then_some(tangent)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<CornerClearance>();
    app.add_systems(SceneChanged, forget_removed_corners.in_set(ChangePhase::Rebuild));
}

/// Drops the discs round corners that an edit has taken away.
fn forget_removed_corners(built: Res<BuiltScene>, mut people: Query<&mut CornerClearance>) {
    for mut clearance in &mut people {
        clearance.0.take_if(|disc| built.floor.convex_corners().iter().all(|corner| corner.at != disc.centre));
    }
}

/// A run condition that holds if anyone may be more aware than is ordinary.
pub(super) fn is_used(built: Res<BuiltScene>) -> bool {
    let corners = &built.scene.model.corners;
    let may_be_drawn = corners.least_awareness.max(corners.most_awareness) > ORDINARY_AWARENESS;
    let may_be_stated = built.scene.spawns.iter().any(|spawn| spawn.awareness.is_some());
    corners.enabled && !corners.explicit && (may_be_drawn || may_be_stated)
}

/// The components of a person that keeping wide of a corner uses.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct ClearanceQuery {
    body: &'static Body,
    motion: &'static Motion,
    personality: &'static Personality,
    navigation: &'static Navigation,
    visible: &'static VisibleState,
    shadow_state: &'static ShadowObstacleState,
    clearance: &'static mut CornerClearance,
    intent: &'static mut Intent,
}

/// Returns the disc that someone keeps out of, at the corner whose shadow obstacle steers them, if they are aware enough.
fn disc_for(built: &BuiltScene, item: &ClearanceQueryItem) -> Option<Disc> {
    let excess =
        item.personality.awareness.map(|awareness| awareness - ORDINARY_AWARENESS).filter(|&excess| excess > 0.0)?;
    let centre = item.shadow_state.convex_corner.filter(|_| item.shadow_state.is_steered)?.at;
    let corner = &built.floor.mesh.corners[item.navigation.next_corner()?];
    let usual_m = Clearance::new(&built.scene.model.routing, item.body).at_corner(corner);
    Some(Disc {
        centre,
        radius_m: (usual_m + CLEARANCE_PER_AWARENESS_M * excess).min(corner.opening_m / 2.0),
        is_on_left: item.visible.route_direction.perp_dot(centre - item.motion.position()) > 0.0,
    })
}

/// Keeps each very aware person wide of the corner that they have swung out from, until it is behind them.
pub(super) fn keep_wide(built: Res<BuiltScene>, mut people: Query<ClearanceQuery>) {
    par_for_each(&mut people, |mut item| {
        let position = item.motion.position();
        let route = item.visible.route_direction;
        let is_ahead = |disc: &Disc| {
            let offset = disc.centre - position;
            route.dot(offset) > 0.0 && (route.perp_dot(offset) > 0.0) == disc.is_on_left
        };
        let is_walking = item.intent.is_on_route && item.intent.speed > 0.0;
        item.clearance.0 = item.clearance.0.filter(is_ahead).or_else(|| disc_for(&built, &item)).filter(|_| is_walking);

        let direction = item.intent.direction;
        if let Some(disc) = item.clearance.0
            && let Some(tangent) = disc.tangent(position, direction, item.visible.remaining_m)
        {
            let weight = steering_weight(Locomotion::WalkingLaw, item.motion.velocity, item.intent.speed);
            item.intent.turn_to(Cause::Corner, direction.lerp(tangent, weight).normalize_or(tangent));
        }
    });
}
