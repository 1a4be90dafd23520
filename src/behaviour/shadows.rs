//! Shadow obstacles as entities, after He et al. (2016): one on every convex corner, and those that the user has
//! placed. They are made again after every edit. `corners.rs` has what they do to people.

use crate::geometry::{ConvexCorner, CornerId, Floor};
use crate::scene::{self, SHADOW_REACH_M};
use crate::sim::{BuiltScene, ChangePhase, SceneChanged};
use bevy::prelude::*;
use std::collections::BTreeMap;

/// An intangible disc on a corner. It has no radius of its own, since that depends on who comes near.
#[derive(Component, Clone, Copy)]
pub struct ShadowObstacle {
    pub convex_corner: ConvexCorner,
    /// Whether it is one of the scene's objects, and not found from the walls.
    #[cfg_attr(not(feature = "gui"), allow(dead_code, reason = "only the window and tests read it"))]
    pub is_user_placed: bool,
}

/// For each of the navmesh's corners, the shadow obstacle that acts on routes round it.
#[derive(Resource, Default)]
pub(super) struct ShadowsByCorner(Vec<Option<Entity>>);

impl ShadowsByCorner {
    /// Returns the shadow obstacle on this corner of the navmesh, if there is one.
    pub(super) fn get(&self, corner: CornerId) -> Option<Entity> {
        self.0.get(corner.index()).copied().flatten()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ShadowsByCorner>();
    app.add_systems(SceneChanged, respawn_shadow_obstacles.in_set(ChangePhase::Rebuild));
}

/// Returns the value of the candidate nearest to a point, if that is within [`SHADOW_REACH_M`].
fn nearest_in_reach<T>(point: Vec2, candidates: impl Iterator<Item = (Vec2, T)>) -> Option<T> {
    candidates
        .map(|(position, value)| (position.distance(point), value))
        .filter(|&(distance_m, _)| distance_m <= SHADOW_REACH_M)
        .min_by(|(a_m, _), (b_m, _)| a_m.total_cmp(b_m))
        .map(|(_, value)| value)
}

/// Returns the corner that a shadow obstacle placed by the user stands for.
fn corner_of(shadow: &scene::Shadow, floor: &Floor) -> ConvexCorner {
    ConvexCorner {
        at: floor.local(shadow.at),
        outward: Vec2::from_angle(shadow.facing_deg.to_radians() as f32),
        inner_angle: shadow.inner_deg.to_radians() as f32,
    }
}

/// Finds a corner in the floor's list of convex corners, which is sorted by x and then by y.
fn index_of(corner: &ConvexCorner, sorted: &[ConvexCorner]) -> usize {
    sorted.partition_point(|other| (other.at.x, other.at.y) < (corner.at.x, corner.at.y))
}

/// Replaces all shadow obstacles. One that the user has placed near a convex corner takes the place of that corner's
/// own, or leaves the corner without any if it is disabled.
fn respawn_shadow_obstacles(
    mut commands: Commands,
    built: Res<BuiltScene>,
    mut by_corner: ResMut<ShadowsByCorner>,
    old: Query<Entity, With<ShadowObstacle>>,
) {
    for entity in &old {
        commands.entity(entity).despawn();
    }
    by_corner.0.clear();
    if !built.scene.model.corners.enabled {
        return;
    }
    let convex_corners = built.floor.convex_corners();

    let mut user_placed = Vec::new();
    let mut overrides = BTreeMap::new();
    for shadow in &built.scene.floor.shadows {
        let convex_corner = corner_of(shadow, &built.floor);
        let obstacle = ShadowObstacle { convex_corner, is_user_placed: true };
        let entity = shadow.enabled.then(|| commands.spawn(obstacle).id());
        if let Some(entity) = entity {
            user_placed.push((convex_corner.at, entity));
        }
        let candidates = convex_corners.iter().enumerate().map(|(index, corner)| (corner.at, index));
        if let Some(index) = nearest_in_reach(convex_corner.at, candidates) {
            overrides.insert(index, entity);
        }
    }

    let mut on_convex_corners = Vec::new();
    for (index, &convex_corner) in convex_corners.iter().enumerate() {
        let obstacle = ShadowObstacle { convex_corner, is_user_placed: false };
        on_convex_corners.push(match overrides.get(&index) {
            Some(&replacement) => replacement,
            None => Some(commands.spawn(obstacle).id()),
        });
    }

    // A route also bends at points that are no convex corner, as on a curve. Only the user puts an obstacle there.
    by_corner.0.extend(built.floor.mesh.corners.iter().map(|corner| match &corner.convex_corner {
        Some(convex_corner) => on_convex_corners[index_of(convex_corner, &convex_corners)],
        None => nearest_in_reach(corner.at, user_placed.iter().copied()),
    }));
}
