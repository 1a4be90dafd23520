//! Round obstacles under the `He` preset, where they count as people who stand: He et al. (2016) steer sideways round
//! them, and keep the wall force for straight edges.

use super::encounter::Disc;
use super::mechanisms::{Avoidance, Mechanisms};
use crate::scene::Shape;
use crate::sim::{BuiltScene, ChangePhase, SceneChanged};
use bevy::prelude::*;

/// A wall this near a circle's edge is one of the straight pieces that the floor has in its place.
const RIM_M: f32 = 0.02;

/// The floor's circular obstacles. There are none under the other presets.
#[derive(Resource, Default)]
pub(super) struct RoundObstacles(Vec<Disc>);

impl RoundObstacles {
    /// Returns those whose edge is within range of a point.
    pub(super) fn near(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = Disc> {
        self.0.iter().copied().filter(move |disc| disc.position.distance(point) < disc.radius_m + range_m)
    }

    /// Whether a point on a wall belongs to one of them.
    pub(super) fn contains(&self, wall_point: Vec2) -> bool {
        self.near(wall_point, RIM_M).next().is_some()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RoundObstacles>().add_systems(SceneChanged, find_round_obstacles.in_set(ChangePhase::Rebuild));
}

fn find_round_obstacles(mechanisms: Res<Mechanisms>, built: Res<BuiltScene>, mut round: ResMut<RoundObstacles>) {
    round.0.clear();
    if mechanisms.avoidance != Some(Avoidance::Sideways) {
        return;
    }
    for obstacle in &built.scene.floor.obstacles {
        if let Shape::Circle(centre, radius_m) = obstacle.shape {
            round.0.push(Disc { position: built.floor.local(centre), velocity: Vec2::ZERO, radius_m: radius_m as f32 });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::simulation;
    use glam::Vec2;

    /// Returns the path of a walker who heads straight along y = 10, with some obstacles or people near x = 10.
    fn path(obstacles: &str, spawns: &str) -> Vec<Vec2> {
        let mut simulation = simulation(&format!(
            r#"floor: (tiles: (floor: [((0, 0), (24, 20))]), obstacles: [{obstacles}]), goals: [(area: Rect((23, 0), (24, 20)))],
               spawns: [(name: "Walker", area: Circle((3, 10), 0.001), count: 1, target_flow: true), {spawns}],
               model: (preset: He, identity: (enabled: false), stress: (enabled: false))"#
        ));
        let mut step = || {
            simulation.step();
            simulation.people()[0].position
        };
        (0..220).map(|_| step()).collect()
    }

    #[test]
    fn a_post_in_the_way_is_avoided_as_someone_who_stands_there_is() {
        let post = path("(shape: Circle((10, 10.3), 0.25))", "");
        let person = path(
            "",
            r#"(name: "Stander", area: Circle((10, 10.3), 0.001), count: 1, radius_m: Fixed(0.25), premovement_s: Fixed(99))"#,
        );
        let apart_m = post.iter().zip(&person).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max);
        assert!(apart_m < 0.07 && post[219].y < 9.9, "{apart_m} m apart, ending at {}", post[219]);
    }

    #[test]
    fn a_post_beside_the_way_does_not_push_as_a_box_does() {
        let strayed_m = |obstacle| (path(obstacle, "")[219].y - 10.0).abs();
        assert!(strayed_m("(shape: Circle((10, 11), 0.25))") < 0.01);
        assert!(strayed_m("(shape: Rect((9.75, 10.75), (10.25, 11.25)))") > 0.1);
    }
}
