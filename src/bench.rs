//! What `benches/` needs of the inside. This is no part of the API.

use crate::scene::{Edit, Scene};
use crate::simulation::Simulation;
use glam::ivec2;

pub struct Running(Simulation);

impl Running {
    pub fn new(ron: &str) -> Self {
        Self(Simulation::new(Scene::from_ron(ron).expect("a benchmark's scene is valid")))
    }

    pub fn step(&mut self) {
        self.0.step();
    }

    /// Builds the wall on one tile edge, or removes it if it is there.
    pub fn toggle_wall(&mut self, x: i32, y: i32) {
        let (from, to) = (ivec2(x, y), ivec2(x + 1, y));
        let edit = if self.0.stage().scene.floor.tiles.has_wall(from, to) {
            Edit::RemoveWall(from, to)
        } else {
            Edit::AddWall(from, to)
        };
        self.0.apply(&[edit]).expect("one wall leaves room");
    }
}
