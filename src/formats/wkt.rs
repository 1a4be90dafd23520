//! Floors in Well-Known Text.

use crate::scene::{Area, Goal, Problem, Scene, Shape, Spawn};
use geo::Geometry;
use wkt::TryFromWkt;

const DEEPEST_NESTING: i32 = 32;

/// A floor with no people yet. JuPedSim's converter writes a collection of five collections: floor, exits, start
/// areas, waypoints and journeys.
pub fn plan(text: &str) -> Result<Scene, Problem> {
    let mut scene = Scene::default();
    let floor = match parse(text)? {
        Geometry::GeometryCollection(parts)
            if parts.len() == 5 && parts.iter().all(|part| matches!(part, Geometry::GeometryCollection(_))) =>
        {
            let goal = |(area, n)| Goal { name: format!("Exit {n}"), area, max_per_s: None };
            scene.goals = shapes(&parts[1]).into_iter().zip(1..).map(goal).collect();
            let spawn = |(area, n)| Spawn::new(format!("Start {n}"), area, 0);
            scene.spawns = shapes(&parts[2]).into_iter().zip(1..).map(spawn).collect();
            shapes(&parts[0])
        }
        other => shapes(&other),
    };
    if floor.is_empty() {
        return Err(Problem::error("the WKT holds no polygon to walk on"));
    }
    scene.floor.areas =
        floor.into_iter().zip(1..).map(|(shape, n)| Area { name: format!("Area {n}"), shape }).collect();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_converters_five_collections_keep_exits_out_of_the_floor() {
        let part = |x| format!("GEOMETRYCOLLECTION (POLYGON (({x} 0, 9 0, 9 9, {x} 0)))");
        let empty = "GEOMETRYCOLLECTION EMPTY";
        let scene =
            plan(&format!("GEOMETRYCOLLECTION ({}, {}, {}, {empty}, {empty})", part(0), part(8), part(1))).unwrap();
        assert_eq!((scene.floor.areas.len(), scene.goals.len(), scene.spawns.len()), (1, 1, 1));
    }

    #[test]
    fn endless_nesting_is_refused() {
        assert!(plan(&"GEOMETRYCOLLECTION (".repeat(100_000)).unwrap_err().message.contains("nested"));
    }
}
