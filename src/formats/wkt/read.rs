//! Making a scene of WKT, with a warning for whatever is not plainly floor.

use super::error::WktError;
use super::parse::{Geometry, parse};
use crate::formats::annotations::{LINE_THICKNESS_M, PlanAnnotations, numbered};
use crate::scene::{Area, Problem, Scene, Shape, Wall, bounds};
use glam::{DVec2, DVec3};

/// A floor that is smaller than this across is not in metres.
const MIN_WIDTH_M: f64 = 0.3;
/// Heights that differ by more than this may belong to several storeys.
const MAX_HEIGHT_RANGE_M: f64 = 1.0;

/// Everything in some geometries, however deep it lies in collections.
#[derive(Default)]
struct Contents {
    polygons: Vec<Shape>,
    lines: Vec<Vec<DVec2>>,
    points: Vec<DVec2>,
    /// The lowest and the highest point of the polygons.
    heights: Option<(f64, f64)>,
}

/// Reads a scene with no people yet. Polygons are floor and lines are walls, unless the text comes from JuPedSim's DXF
/// converter.
pub fn read(text: &str, warnings: &mut Vec<Problem>) -> Result<Scene, WktError> {
    let geometries = parse(text)?;
    let mut scene = Scene::default();
    let floor = if let Some(parts) = as_converter_output(&geometries) {
        let [floor, exits, start_areas, waypoints, journeys] =
            parts.each_ref().map(std::slice::from_ref).map(Contents::of);
        let annotations = PlanAnnotations {
            exits: exits.into_polygons("the exits", warnings),
            start_areas: start_areas.into_polygons("the start areas", warnings),
            waypoints: waypoints.into_polygons("the waypoints", warnings),
            journeys: journeys.into_lines("the journeys", warnings),
        };
        annotations.add_to(&mut scene, warnings);
        floor
    } else {
        Contents::of(&geometries)
    };

    let (min, max) = bounds(floor.polygons.iter().flat_map(Shape::outline)).ok_or(WktError::NoPolygon)?;
    let width = (max - min).max_element();
    if width < MIN_WIDTH_M {
        return Err(WktError::Tiny { width });
    }
    if let Some((low, high)) = floor.heights.filter(|(low, high)| high - low > MAX_HEIGHT_RANGE_M) {
        warnings
            .push(Problem::warning(format!("the heights from {low} to {high} m are ignored: the floor is laid flat")));
    }
    warn_of(floor.points, "points are left out", warnings);
    let starts = floor.lines.iter().map(|line| line[0]).collect();
    warn_of(starts, &format!("lines are read as walls {LINE_THICKNESS_M} m thick"), warnings);
    scene.floor.areas = numbered("Area", floor.polygons, |name, shape| Area { name, shape });
    scene.floor.walls =
        numbered("Wall", floor.lines, |name, points| Wall { name, points, thickness_m: LINE_THICKNESS_M });
    Ok(scene)
}

/// Recognises what JuPedSim's DXF converter writes: a collection of five collections, which hold the floor, the exits,
/// the start areas, the waypoints and the journeys.
fn as_converter_output(geometries: &[Geometry]) -> Option<&[Geometry; 5]> {
    let [Geometry::Collection(parts)] = geometries else { return None };
    if !parts.iter().all(|part| matches!(part, Geometry::Collection(_))) {
        return None;
    }
    parts.as_slice().try_into().ok()
}

impl Contents {
    fn of(geometries: &[Geometry]) -> Self {
        let mut contents = Self::default();
        geometries.iter().for_each(|geometry| contents.add(geometry));
        contents
    }

    fn add(&mut self, geometry: &Geometry) {
        let in_plan = |points: &Vec<DVec3>| points.iter().map(|point| point.truncate()).collect::<Vec<_>>();
        match geometry {
            Geometry::Polygons(polygons) => {
                for z in polygons.iter().flatten().flatten().map(|point| point.z) {
                    self.heights = Some(self.heights.map_or((z, z), |(low, high)| (low.min(z), high.max(z))));
                }
                for rings in polygons.iter().filter(|rings| rings.first().is_some_and(|outer| !outer.is_empty())) {
                    let outer = in_plan(&rings[0]);
                    let holes: Vec<_> = rings[1..].iter().filter(|hole| !hole.is_empty()).map(in_plan).collect();
                    self.polygons.push(if holes.is_empty() {
                        Shape::Polygon(outer)
                    } else {
                        Shape::Holed(outer, holes)
                    });
                }
            }
            Geometry::Lines(lines) => self.lines.extend(lines.iter().filter(|line| !line.is_empty()).map(in_plan)),
            Geometry::Points(points) => self.points.extend(in_plan(points)),
            Geometry::Collection(parts) => parts.iter().for_each(|part| self.add(part)),
        }
    }

    /// Returns the polygons, and warns of anything else among them.
    fn into_polygons(self, part: &str, warnings: &mut Vec<Problem>) -> Vec<Shape> {
        let others = self.lines.iter().map(|line| line[0]).chain(self.points);
        warn_of(others.collect(), &format!("lines and points among {part} are left out"), warnings);
        self.polygons
    }

    /// Returns the lines, and warns of anything else among them.
    fn into_lines(self, part: &str, warnings: &mut Vec<Problem>) -> Vec<Vec<DVec2>> {
        let others = self.polygons.iter().map(Shape::centre).chain(self.points);
        warn_of(others.collect(), &format!("polygons and points among {part} are left out"), warnings);
        self.lines
    }
}

/// Warns of what becomes of the things at these places, if there are any.
fn warn_of(places: Vec<DVec2>, what: &str, warnings: &mut Vec<Problem>) {
    if let Some(&first) = places.first() {
        let message = format!("{what} ({}, the first at ({:.3}, {:.3}))", places.len(), first.x, first.y);
        warnings.push(Problem::warning(message).at(first));
    }
}
