//! Everything the window shows, as plain values.

use super::colouring::ColourBy;
use super::lens::{CameraMove, Lens};
use super::playback::Playback;
use crate::formats::Loaded;
use crate::scene::Problem;
use crate::sim;
use bevy::prelude::Resource;

#[derive(Resource)]
pub struct Workbench {
    pub playback: Playback,
    pub problems: Vec<Problem>,
    pub lens: Lens,
    pub colour_by: ColourBy,
    /// What the panels ask of the camera, which takes them in the next frame.
    pub camera_moves: Vec<CameraMove>,
    /// Whether the mouse is the 3D view's, and not a panel's.
    pub pointer_in_view: bool,
}

impl Workbench {
    pub fn new(Loaded { scene, mut warnings }: Loaded) -> Self {
        let playback = Playback::new(scene);
        warnings.splice(..0, sim::problems(playback.simulation().stage()));
        Self {
            playback,
            problems: warnings,
            lens: Lens::default(),
            colour_by: ColourBy::Stress,
            camera_moves: vec![CameraMove::Frame],
            pointer_in_view: false,
        }
    }

    pub fn open(&mut self, loaded: Loaded) {
        *self = Self { lens: self.lens, colour_by: self.colour_by, ..Self::new(loaded) };
    }
}
