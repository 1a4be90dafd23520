//! Making a scene of a drawing.

use super::drawing::{DxfDrawing, Polyline};
use super::enclosure::find_enclosure;
use super::error::DxfError;
use super::layers::{LayerRole, SelectedLayers, role_of};
use super::options::DxfOptions;
use super::parameters::apply_note;
use crate::formats::annotations::{PlanAnnotations, numbered};
use crate::scene::{Area, Problem, Scene, Wall};

/// A drawing's lines are the faces of its walls, so by default they are given next to no thickness.
const DEFAULT_WALL_THICKNESS_M: f64 = 0.01;

impl DxfDrawing {
    /// Builds a scene in metres from the layers that have a role. Its values have yet to be checked.
    pub fn to_scene(&self, options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<Scene, DxfError> {
        let layers = SelectedLayers::new(self, options, warnings)?;
        let mut scene = self.floor_only_scene(&layers, options, warnings)?;
        let annotations = PlanAnnotations {
            exits: layers.shapes_m(LayerRole::Exits, warnings)?,
            start_areas: layers.shapes_m(LayerRole::StartAreas, warnings)?,
            waypoints: layers.shapes_m(LayerRole::Waypoints, warnings)?,
            journeys: layers.polylines_m(LayerRole::Journeys),
        };
        annotations.add_to(&mut scene, warnings);
        for note in layers.notes(LayerRole::Parameters) {
            apply_note(note, layers.metres_per_unit, &mut scene.spawns, warnings)?;
        }
        self.warn_of_hidden_layers(options, warnings);
        Ok(scene)
    }

    /// Builds the walls, the walkable areas and the obstacles. If no walkable area is drawn, it is what the walls
    /// enclose.
    fn floor_only_scene(
        &self,
        layers: &SelectedLayers,
        options: &DxfOptions,
        warnings: &mut Vec<Problem>,
    ) -> Result<Scene, DxfError> {
        let mut scene = Scene::default();
        let mut areas = layers.shapes_m(LayerRole::WalkableArea, warnings)?;
        let mut obstacles = layers.shapes_m(LayerRole::Obstacles, warnings)?;
        let thickness_m = options.thickness_m.unwrap_or(DEFAULT_WALL_THICKNESS_M);
        let wall_lines = layers.polylines_m(LayerRole::Walls);
        scene.floor.walls = numbered("Wall", wall_lines, |name, points| Wall { name, points, thickness_m });
        if !scene.floor.walls.is_empty() {
            // The polygon operations below are not safe on values that are out of range.
            scene.check_values().map_err(|cause| DxfError::InvalidWall { cause })?;
            let enclosure = find_enclosure(&scene.floor.walls, thickness_m);
            if areas.is_empty() {
                areas = enclosure.areas;
            }
            obstacles.extend(enclosure.solids);
        }
        if areas.is_empty() {
            return Err(DxfError::NoFloorEnclosed { layers: self.layer_list() });
        }
        scene.floor.areas = numbered("Area", areas, |name, shape| Area { name, shape });
        scene.floor.obstacles = numbered("Obstacle", obstacles, |name, shape| Area { name, shape });
        Ok(scene)
    }

    /// Warns of each hidden layer that is left out although it has closed outlines, which may be obstacles.
    fn warn_of_hidden_layers(&self, options: &DxfOptions, warnings: &mut Vec<Problem>) {
        for (name, layer) in &self.layers {
            let is_left_out = layer.is_hidden && role_of(name, layer, options).is_none();
            if is_left_out && layer.polylines.iter().any(Polyline::is_closed) {
                let message = format!("the hidden layer \"{name}\" is left out; --walls takes it in");
                warnings.push(Problem::warning(message));
            }
        }
    }
}
