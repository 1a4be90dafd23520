//! Deciding what each layer of a drawing means, and reading its geometry in metres.

use super::drawing::{DxfDrawing, Layer, Note, Polyline};
use super::error::DxfError;
use super::options::DxfOptions;
use super::units::infer_unit;
use crate::scene::{Problem, Shape, bounds};
use glam::DVec2;

/// A circle stays a circle if its bounding box is this close to the square round it. A block's scale may stretch it.
const CIRCLE_TOLERANCE_M: f64 = 0.02;

/// What the things on a layer become in the scene.
#[derive(Clone, Copy, PartialEq)]
pub enum LayerRole {
    WalkableArea,
    Obstacles,
    Exits,
    StartAreas,
    Waypoints,
    Journeys,
    /// Notes that set the number, radius and speed of the people in a start area.
    Parameters,
    /// Lines that the user has called walls. No layer has this role by its name alone.
    Walls,
}

/// JuPedSim's layer names. A layer takes the role of the first that its name contains, ignoring case and punctuation.
const ROLE_KEYWORDS: [(&str, LayerRole); 8] = [
    ("walkablearea", LayerRole::WalkableArea),
    ("obstacles", LayerRole::Obstacles),
    ("jupedsimholes", LayerRole::Obstacles),
    ("exits", LayerRole::Exits),
    ("distributions", LayerRole::StartAreas),
    ("waypoints", LayerRole::Waypoints),
    ("journeys", LayerRole::Journeys),
    ("parameters", LayerRole::Parameters),
];

/// Returns a layer's role, or `None` if it is left out. A hidden layer is used only if the user calls it walls.
pub fn role_of(name: &str, layer: &Layer, options: &DxfOptions) -> Option<LayerRole> {
    if options.wall_layers.iter().any(|wall_layer| is_same_name(wall_layer, name)) {
        return Some(LayerRole::Walls);
    }
    if layer.is_hidden {
        return None;
    }
    let letters: String = name.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    ROLE_KEYWORDS.iter().find(|(keyword, _)| letters.contains(keyword)).map(|&(_, role)| role)
}

fn is_same_name(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

/// The layers of a drawing that have a role, with the scale that turns their coordinates into metres.
pub struct SelectedLayers<'a> {
    layers: Vec<SelectedLayer<'a>>,
    pub metres_per_unit: f64,
}

struct SelectedLayer<'a> {
    name: &'a str,
    content: &'a Layer,
    role: LayerRole,
}

impl<'a> SelectedLayers<'a> {
    /// Gives the layers their roles, and chooses the unit from the size of the walkable area and the walls.
    pub fn new(drawing: &'a DxfDrawing, options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<Self, DxfError> {
        for wall_layer in &options.wall_layers {
            if !drawing.layers.keys().any(|name| is_same_name(name, wall_layer)) {
                let known = drawing.layers.keys().cloned().collect();
                return Err(DxfError::UnknownLayer { name: wall_layer.clone(), known });
            }
        }
        if drawing.layers.is_empty() {
            return Err(DxfError::EmptyDrawing);
        }
        let layers = drawing.layers.iter().filter_map(|(name, content)| {
            role_of(name, content, options).map(|role| SelectedLayer { name, content, role })
        });
        let mut selected = Self { layers: layers.collect(), metres_per_unit: 1.0 };
        let size = selected.floor_size().ok_or_else(|| DxfError::NoOutline { layers: drawing.layer_list() })?;
        let unit = match options.unit {
            Some(unit) => unit,
            None => infer_unit(drawing.header_unit, size, warnings)?,
        };
        selected.metres_per_unit = unit.in_metres();
        Ok(selected)
    }

    /// Returns the points of every polyline with a role, in metres.
    pub fn polylines_m(&self, role: LayerRole) -> Vec<Vec<DVec2>> {
        self.polylines(role).map(|polyline| self.points_m(polyline)).collect()
    }

    /// Returns the closed outlines with a role, as shapes in metres.
    ///
    /// Straight lines and outlines of no area are left out with a warning. Any other open line is an error.
    pub fn shapes_m(&self, role: LayerRole, warnings: &mut Vec<Problem>) -> Result<Vec<Shape>, DxfError> {
        let mut shapes = Vec::new();
        for SelectedLayer { name, content, .. } in self.with_role(role) {
            let mut skipped = 0;
            for polyline in &content.polylines {
                let points = self.points_m(polyline);
                if !has_area(&points) {
                    skipped += 1;
                } else if polyline.is_closed() {
                    shapes.push(shape_of_ring(&points, polyline.is_from_circle));
                } else {
                    return Err(DxfError::OpenOutline { layer: name.to_string(), start: polyline.points[0] });
                }
            }
            if skipped > 0 {
                let message = format!("layer \"{name}\": lines that enclose nothing are left out ({skipped})");
                warnings.push(Problem::warning(message));
            }
        }
        Ok(shapes)
    }

    /// Returns the notes with a role. Their positions are in the drawing's units, as messages quote them.
    pub fn notes(&self, role: LayerRole) -> impl Iterator<Item = &Note> {
        self.with_role(role).flat_map(|layer| &layer.content.notes)
    }

    fn with_role(&self, role: LayerRole) -> impl Iterator<Item = &SelectedLayer<'a>> {
        self.layers.iter().filter(move |layer| layer.role == role)
    }

    fn polylines(&self, role: LayerRole) -> impl Iterator<Item = &Polyline> {
        self.with_role(role).flat_map(|layer| &layer.content.polylines)
    }

    fn points_m(&self, polyline: &Polyline) -> Vec<DVec2> {
        polyline.points.iter().map(|&point| point * self.metres_per_unit).collect()
    }

    /// Measures the walkable area's outlines and the walls together, in the drawing's units, if there are any.
    fn floor_size(&self) -> Option<DVec2> {
        let outlines = self.polylines(LayerRole::WalkableArea).filter(|polyline| polyline.points.len() > 2);
        let polylines = outlines.chain(self.polylines(LayerRole::Walls));
        let (min, max) = bounds(polylines.flat_map(|polyline| polyline.points.iter().copied()))?;
        Some(max - min)
    }
}

/// Whether the points do not all lie on one straight line.
fn has_area(points: &[DVec2]) -> bool {
    points.windows(2).any(|ends| (ends[0] - points[0]).perp_dot(ends[1] - points[0]).abs() > 1e-6)
}

/// Makes a shape of a ring that ends with its first point again. One that was drawn as a circle becomes a circle again
/// if it is still round.
fn shape_of_ring(ring: &[DVec2], is_from_circle: bool) -> Shape {
    let polygon = Shape::Polygon(ring[1..].to_vec());
    if is_from_circle {
        let centre = polygon.centre();
        let radius = centre.distance(ring[0]);
        let (min, max) = polygon.bounds();
        if (max - min).abs_diff_eq(DVec2::splat(2.0 * radius), CIRCLE_TOLERANCE_M) {
            return Shape::Circle(centre, radius);
        }
    }
    polygon
}
