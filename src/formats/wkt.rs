//! Floors in Well-Known Text.

use super::export::throngs_own;
use super::marks::{Marks, numbered};
use crate::geometry::Floor;
use crate::scene::{Area, Problem, Scene, Shape};
use geo::{Geometry, Intersects, MultiPolygon, Translate};
use glam::DVec2;
use wkt::{ToWkt, TryFromWkt};

const DEEPEST_NESTING: i32 = 32;

/// A floor with no people yet. JuPedSim's converter writes a collection of five collections: floor, exits, start
/// areas, waypoints and journeys.
pub fn plan(text: &str, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
    let mut scene = Scene::default();
    let floor = match parse(text)? {
        Geometry::GeometryCollection(parts)
            if parts.len() == 5 && parts.iter().all(|part| matches!(part, Geometry::GeometryCollection(_))) =>
        {
            let [exits, starts, waypoints] = [1, 2, 3].map(|part| shapes(&parts[part]));
            Marks { exits, starts, waypoints, journeys: lines(&parts[4]) }.add_to(&mut scene, warnings);
            shapes(&parts[0])
        }
        other => shapes(&other),
    };
    if floor.is_empty() {
        return Err(Problem::error("the WKT holds no polygon to walk on"));
    }
    scene.floor.areas = numbered("Area", floor, |name, shape| Area { name, shape });
    Ok(scene)
}

fn parse(text: &str) -> Result<Geometry, Problem> {
    let depths = text.bytes().scan(0, |depth, byte| {
        *depth += i32::from(byte == b'(') - i32::from(byte == b')');
        Some(*depth)
    });
    if depths.max() > Some(DEEPEST_NESTING) {
        return Err(Problem::error(format!("the WKT is nested more than {DEEPEST_NESTING} deep")));
    }
    Geometry::try_from_wkt_str(text.trim()).map_err(|error| Problem::error(format!("the WKT is not valid: {error}")))
}

fn shapes(geometry: &Geometry) -> Vec<Shape> {
    match geometry {
        Geometry::Polygon(polygon) => vec![Shape::from_polygon(polygon)],
        Geometry::MultiPolygon(polygons) => polygons.iter().map(Shape::from_polygon).collect(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(shapes).collect(),
        _ => Vec::new(),
    }
}

fn lines(geometry: &Geometry) -> Vec<Vec<DVec2>> {
    let points = |line: &geo::LineString| line.coords().map(|point| DVec2::new(point.x, point.y)).collect();
    match geometry {
        Geometry::LineString(line) => vec![points(line)],
        Geometry::MultiLineString(all) => all.iter().map(points).collect(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(lines).collect(),
        _ => Vec::new(),
    }
}

fn text_of(pieces: &MultiPolygon, origin: DVec2) -> String {
    let pieces = pieces.translate(origin.x, origin.y);
    if let [only] = &pieces.0[..] { only.wkt_string() } else { pieces.wkt_string() }
}

/// JuPedSim and PedPy take one connected polygon, so sealed pieces of floor with no spawn or goal on them are left out.
pub fn walkable(floor: &Floor, scene: &Scene) -> String {
    let areas = scene.goals.iter().map(|goal| &goal.area).chain(scene.spawns.iter().map(|spawn| &spawn.area));
    let areas = Shape::union(areas.cloned(), floor.origin);
    let used: MultiPolygon = floor.outline.iter().filter(|piece| piece.intersects(&areas)).cloned().collect();
    text_of(if used.0.is_empty() { &floor.outline } else { &used }, floor.origin)
}

/// The whole floor, and what else the scene has.
pub fn write(scene: &Scene) -> Result<(Vec<u8>, Vec<String>), Problem> {
    let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
    if floor.outline.0.is_empty() {
        return Err(Problem::error("the scene has no floor to write"));
    }
    let counts = [
        (scene.spawns.len(), "spawns"),
        (scene.goals.len(), "goals"),
        (scene.waypoints.len(), "waypoints"),
        (scene.zones.len(), "zones"),
    ];
    let others = counts.into_iter().filter(|(count, _)| *count > 0).map(|(_, what)| format!("cannot hold {what}"));
    Ok(((text_of(&floor.outline, floor.origin) + "\n").into(), others.chain(throngs_own(scene)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_converters_five_collections_keep_exits_out_of_the_floor() {
        let part = |x| format!("GEOMETRYCOLLECTION (POLYGON (({x} 0, 9 0, 9 9, {x} 0)))");
        let empty = "GEOMETRYCOLLECTION EMPTY";
        let scene = plan(
            &format!("GEOMETRYCOLLECTION ({}, {}, {}, {empty}, {empty})", part(0), part(8), part(1)),
            &mut Vec::new(),
        )
        .unwrap();
        assert_eq!((scene.floor.areas.len(), scene.goals.len(), scene.spawns.len()), (1, 1, 1));
    }

    #[test]
    fn endless_nesting_is_refused() {
        assert!(plan(&"GEOMETRYCOLLECTION (".repeat(100_000), &mut Vec::new()).unwrap_err().message.contains("nested"));
    }
}
