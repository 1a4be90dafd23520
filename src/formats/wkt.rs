//! Floors in Well-Known Text (WKT), the geometry format of GIS programs, JuPedSim and PedPy.

use super::annotations::{PlanAnnotations, numbered};
use super::exported_file::{ExportedFile, cannot_hold, native_only_limitations};
use crate::geometry::Floor;
use crate::scene::{Area, Problem, Scene, Shape};
use geo::{Geometry, Intersects, LineString, MultiPolygon, Translate};
use glam::DVec2;
use wkt::{ToWkt, TryFromWkt};

/// The parser recurses for each bracket, so deeper nesting is refused before it can overflow the stack.
const MAX_NESTING: i32 = 32;

/// Why a floor cannot be read from WKT, or written as WKT.
#[derive(Debug, thiserror::Error)]
pub enum WktError {
    /// This holds the parser's message, because its error cannot be sent between threads.
    #[error("the WKT is not valid: {0}")]
    Syntax(String),
    #[error("the WKT is nested more than {MAX_NESTING} deep")]
    NestedTooDeep,
    #[error("the WKT holds no polygon to walk on")]
    NoPolygon,
    #[error("the scene has no floor to write")]
    NoFloorToWrite,
}

/// Reads a scene with no people yet. Every polygon is floor, unless the text comes from JuPedSim's DXF converter.
pub fn read(text: &str, warnings: &mut Vec<Problem>) -> Result<Scene, WktError> {
    let geometry = parse(text)?;
    let mut scene = Scene::default();
    let floor = if let Some([floor, exits, start_areas, waypoints, journeys]) = as_converter_output(&geometry) {
        let annotations = PlanAnnotations {
            exits: polygons_in(exits),
            start_areas: polygons_in(start_areas),
            waypoints: polygons_in(waypoints),
            journeys: polylines_in(journeys),
        };
        annotations.add_to(&mut scene, warnings);
        polygons_in(floor)
    } else {
        polygons_in(&geometry)
    };
    if floor.is_empty() {
        return Err(WktError::NoPolygon);
    }
    scene.floor.areas = numbered("Area", floor, |name, shape| Area { name, shape });
    Ok(scene)
}

/// Recognises what JuPedSim's DXF converter writes: a collection of five collections, which hold the floor, the exits,
/// the start areas, the waypoints and the journeys.
fn as_converter_output(geometry: &Geometry) -> Option<&[Geometry; 5]> {
    let Geometry::GeometryCollection(parts) = geometry else { return None };
    if !parts.iter().all(|part| matches!(part, Geometry::GeometryCollection(_))) {
        return None;
    }
    parts.0.as_slice().try_into().ok()
}

fn parse(text: &str) -> Result<Geometry, WktError> {
    let mut depth = 0;
    for byte in text.bytes() {
        match byte {
            b'(' => depth += 1,
            b')' => depth -= 1,
            _ => {}
        }
        if depth > MAX_NESTING {
            return Err(WktError::NestedTooDeep);
        }
    }
    Geometry::try_from_wkt_str(text.trim()).map_err(|error| WktError::Syntax(error.to_string()))
}

/// Collects the polygons of a geometry, however deep they lie in collections.
fn polygons_in(geometry: &Geometry) -> Vec<Shape> {
    match geometry {
        Geometry::Polygon(polygon) => vec![Shape::from_polygon(polygon)],
        Geometry::MultiPolygon(polygons) => polygons.iter().map(Shape::from_polygon).collect(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(polygons_in).collect(),
        _ => Vec::new(),
    }
}

/// Collects the line strings of a geometry, however deep they lie in collections.
fn polylines_in(geometry: &Geometry) -> Vec<Vec<DVec2>> {
    let points = |line: &LineString| line.coords().map(|point| DVec2::new(point.x, point.y)).collect();
    match geometry {
        Geometry::LineString(line) => vec![points(line)],
        Geometry::MultiLineString(lines) => lines.iter().map(points).collect(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(polylines_in).collect(),
        _ => Vec::new(),
    }
}

/// Writes the scene's whole floor, which is all of it that WKT can hold.
pub fn write(scene: &Scene) -> Result<ExportedFile, WktError> {
    let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
    if floor.outline.0.is_empty() {
        return Err(WktError::NoFloorToWrite);
    }
    let counts = [
        (scene.spawns.len(), "spawns"),
        (scene.goals.len(), "goals"),
        (scene.waypoints.len(), "waypoints"),
        (scene.zones.len(), "zones"),
    ];
    let mut limitations: Vec<_> =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(_, feature)| cannot_hold(feature)).collect();
    limitations.extend(native_only_limitations(scene));
    let text = to_wkt(&floor.outline, floor.origin) + "\n";
    Ok(ExportedFile { content: text.into(), limitations })
}

/// Returns the walkable area as WKT for JuPedSim and PedPy.
///
/// They take one connected polygon, so separate pieces of floor with no spawn or goal on them are left out.
pub fn walkable_area_wkt(floor: &Floor, scene: &Scene) -> String {
    let goal_areas = scene.goals.iter().map(|goal| goal.area.clone());
    let spawn_areas = scene.spawns.iter().map(|spawn| spawn.area.clone());
    let areas = Shape::union(goal_areas.chain(spawn_areas), floor.origin);
    let used_pieces: MultiPolygon = floor.outline.iter().filter(|piece| piece.intersects(&areas)).cloned().collect();
    let pieces = if used_pieces.0.is_empty() { &floor.outline } else { &used_pieces };
    to_wkt(pieces, floor.origin)
}

/// Writes polygons that are measured from `origin` in the scene's own coordinates, as a `POLYGON` if there is only one.
fn to_wkt(polygons: &MultiPolygon, origin: DVec2) -> String {
    let polygons = polygons.translate(origin.x, origin.y);
    match polygons.0.as_slice() {
        [polygon] => polygon.wkt_string(),
        _ => polygons.wkt_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_converters_five_collections_keep_exits_out_of_the_floor() {
        let part = |x| format!("GEOMETRYCOLLECTION (POLYGON (({x} 0, 9 0, 9 9, {x} 0)))");
        let empty = "GEOMETRYCOLLECTION EMPTY";
        let text = format!("GEOMETRYCOLLECTION ({}, {}, {}, {empty}, {empty})", part(0), part(8), part(1));
        let scene = read(&text, &mut Vec::new()).unwrap();
        assert_eq!((scene.floor.areas.len(), scene.goals.len(), scene.spawns.len()), (1, 1, 1));
    }

    #[test]
    fn endless_nesting_is_refused() {
        let error = read(&"GEOMETRYCOLLECTION (".repeat(100_000), &mut Vec::new()).unwrap_err();
        assert!(error.to_string().contains("nested"));
    }
}
