//! Making a scene of a drawing.

use super::drawing::DxfDrawing;
use super::enclosure::find_enclosure;
use super::error::DxfError;
use super::extent::plan_extent;
use super::layers::LayerRoles;
use super::options::{DxfOptions, LayerRole};
use super::parameters::apply_notes;
use super::plan::{Plan, WallLine};
use super::selection::Selection;
use super::units::infer_unit;
use crate::formats::annotations::{LINE_THICKNESS_M, PlanAnnotations, numbered};
use crate::scene::{Area, Problem, Scene, Wall};

/// A flattened curve strays no farther than this from the curve that is drawn.
const CURVE_TOLERANCE_M: f64 = 0.003;

impl DxfDrawing {
    /// Builds a scene in metres from the layers that have a role. Its values have yet to be checked.
    pub fn to_scene(&self, options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<Scene, DxfError> {
        let (mut plan, metres_per_unit) = self.plan(options, warnings)?;
        let mut scene = self.floor_only_scene(&mut plan, options, warnings)?;
        let annotations = PlanAnnotations {
            exits: plan.take_areas(LayerRole::Exits),
            start_areas: plan.take_areas(LayerRole::StartAreas),
            waypoints: plan.take_areas(LayerRole::Waypoints),
            journeys: plan.journeys,
        };
        annotations.add_to(&mut scene, warnings);
        apply_notes(&plan.notes, metres_per_unit, &mut scene.spawns, warnings)?;
        Ok(scene)
    }

    /// Reads the layers that have a role, and returns them with the length of the drawing's unit in metres.
    fn plan(&self, options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<(Plan, f64), DxfError> {
        if self.layers.is_empty() {
            return Err(DxfError::EmptyDrawing);
        }
        let mut layer_warnings = Vec::new();
        let roles = LayerRoles::new(self, options, &mut layer_warnings)?;
        let document = self.document()?;
        // How finely curves are flattened depends on the unit, which depends on the plan's size. So it is read twice.
        let rough = Selection::gather(&document, &roles, f64::INFINITY)?;
        let Some(extent) = plan_extent(&rough.items) else {
            let omissions = rough.omissions.warnings(1.0).collect();
            return Err(DxfError::NoOutline { layers: self.list_layers(|_, _| true), omissions });
        };
        drop(rough);
        let unit = match options.unit {
            Some(unit) => unit,
            None => infer_unit(document.unit_code, extent.1 - extent.0, warnings)?,
        };
        let metres_per_unit = unit.in_metres();
        let Selection { items, mut omissions } =
            Selection::gather(&document, &roles, CURVE_TOLERANCE_M / metres_per_unit)?;
        let plan = Plan::new(&items, extent, metres_per_unit, &mut omissions)?;
        warnings.extend(omissions.warnings(metres_per_unit).chain(layer_warnings));
        Ok((plan, metres_per_unit))
    }

    /// Builds the walls, the walkable areas and the obstacles. If no walkable area is drawn, it is what the walls
    /// enclose.
    fn floor_only_scene(
        &self,
        plan: &mut Plan,
        options: &DxfOptions,
        warnings: &mut Vec<Problem>,
    ) -> Result<Scene, DxfError> {
        let named = |name, shape| Area { name, shape };
        let thickness_m = options.thickness_m.unwrap_or(LINE_THICKNESS_M);
        let wall =
            |name, line: WallLine| Wall { name, points: line.points, thickness_m: line.width_m.max(thickness_m) };
        let mut areas = plan.take_areas(LayerRole::WalkableArea);
        let mut obstacles = plan.take_areas(LayerRole::Obstacles);
        let filled_walls = plan.take_areas(LayerRole::Walls);

        let mut scene = Scene::default();
        scene.floor.walls = numbered("Wall", plan.walls.drain(..), wall);
        if !scene.floor.walls.is_empty() || !filled_walls.is_empty() {
            // The polygon operations below are not safe on values that are out of range.
            scene.floor.areas = numbered("Area", areas.clone(), named);
            scene.floor.obstacles = numbered("Obstacle", filled_walls.clone(), named);
            scene.check_values().map_err(|cause| DxfError::InvalidWall { cause })?;
            let enclosure = find_enclosure(&scene.floor.walls, &filled_walls, &areas, thickness_m);
            if areas.is_empty() {
                areas = enclosure.areas;
                if enclosure.is_hull {
                    let message = "the walls do not close round a building, so the floor is all the ground between \
                                   them; an outline on the layer jps-walkablearea states it exactly";
                    warnings.push(Problem::warning(message));
                }
            }
            obstacles.extend(filled_walls.into_iter().chain(enclosure.solids));
        }
        if areas.is_empty() {
            return Err(DxfError::NoFloorEnclosed { layers: self.list_layers(|_, _| true) });
        }
        scene.floor.areas = numbered("Area", areas, named);
        scene.floor.obstacles = numbered("Obstacle", obstacles, named);
        Ok(scene)
    }
}
