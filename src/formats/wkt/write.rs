//! Writing a floor as WKT.

use super::error::WktError;
use crate::formats::exported_file::{ExportedFile, cannot_hold, native_only_limitations};
use crate::geometry::{AreaIndex, Floor};
use crate::scene::{Scene, Shape};
use geo::{MultiPolygon, Polygon, Translate};
use glam::DVec2;
use wkt::ToWkt;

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
    if floor.outline.0.len() == 1 {
        return to_wkt(&floor.outline, floor.origin);
    }
    let goal_areas = scene.goals.iter().map(|goal| goal.area.clone());
    let spawn_areas = scene.spawns.iter().map(|spawn| spawn.area.clone());
    let areas = AreaIndex::new(&Shape::union(goal_areas.chain(spawn_areas), floor.origin));
    let is_used = |piece: &&Polygon| !areas.intersection(&(*piece).clone().into()).0.is_empty();
    let used_pieces: MultiPolygon = floor.outline.iter().filter(is_used).cloned().collect();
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
