//! The faces of walls and pillars, as entities.

use crate::geometry::Segment;
use crate::sim::built_scene::BuiltScene;
use bevy::prelude::*;

/// One straight face of a wall or pillar.
#[derive(Component)]
pub(super) struct Obstacle {
    /// The floor is on its left.
    pub face: Segment,
}

/// The [`Obstacle`] entity of each of the floor's walls, by the wall's index.
#[derive(Resource, Default)]
pub(super) struct WallObstacles(pub Vec<Entity>);

/// Replaces the obstacles with those of the current floor.
pub(super) fn respawn_obstacles(mut commands: Commands, built: Res<BuiltScene>, mut obstacles: ResMut<WallObstacles>) {
    for obstacle in obstacles.0.drain(..) {
        commands.entity(obstacle).despawn();
    }
    for wall in &built.floor.walls.all {
        obstacles.0.push(commands.spawn(Obstacle { face: wall.line }).id());
    }
}
