//! What `jupedsim-scenarios` 0.7.4 demands of a scenario's areas, beyond what the format does.

use crate::formats::exported_file::cannot_hold;
use crate::geometry::{BoxIndex, Floor};
use crate::scene::{DEFAULT_RADIUS_M, Shape, Spawn};
use geo::{
    Area, BooleanOps, BoundingRect, Buffer, Centroid, Contains, Euclidean, Length, MultiPolygon, Polygon, Rect,
    Translate,
};
use std::f64::consts::PI;

/// By JuPedSim's measure, an area is full when bodies cover this share of it.
const PACKING_FRACTION: f64 = 0.5;
/// A smaller radius counts as this one when an area's capacity is worked out.
const MIN_PACKING_RADIUS_M: f64 = 0.1;
/// A flow lasts at least this long.
const MIN_FLOW_S: f64 = 0.1;
/// Less of an area than this is only rounding.
const MIN_AREA_M2: f64 = 1e-3;
/// throng lets people reach an area that is this far off the floor.
const REACH_M: f64 = 0.4;
/// A checkpoint is cut in two at most this often, in search of a part that the runner can use.
const MAX_CUTS: usize = 64;

/// Returns how many of a spawn's people fit on so much floor, by JuPedSim's measure.
pub fn capacity(spawn: &Spawn, area_m2: f64) -> f64 {
    (PACKING_FRACTION * area_m2 / (PI * radius_m(spawn).powi(2))).floor().max(1.0)
}

fn radius_m(spawn: &Spawn) -> f64 {
    spawn.radius_m.map_or(DEFAULT_RADIUS_M, |radius_m| radius_m.typical()).max(MIN_PACKING_RADIUS_M)
}

/// Returns a limitation for each way in which the runner would fail to let the spawns' people in.
pub fn placement_limitations(spawns: &[Spawn], floor: &Floor) -> Vec<String> {
    let mut limitations = Vec::new();
    let mut warn = |spawn: &Spawn, fault: String| {
        limitations.push(format!("holds \"{}\", but jupedsim-scenarios 0.7.4 {fault}", spawn.name));
    };
    let areas: Vec<_> = spawns.iter().map(|spawn| floor.part_within(&spawn.area)).collect();
    let index = BoxIndex::new(spawns.iter().map(|spawn| spawn.area.bounds()));
    for (number, (spawn, area)) in
        spawns.iter().zip(&areas).enumerate().filter(|(_, (spawn, _))| spawn.head_count() > 0)
    {
        if area.buffer(-radius_m(spawn)).0.is_empty() {
            warn(spawn, "places nobody in an area that is narrower than a body".into());
            continue;
        }
        // It places people at random and clear of the edge, which jams before the area is full by its own measure.
        let rim_m2 = area.rings().map(|ring| Euclidean.length(ring)).sum::<f64>() * radius_m(spawn) / 2.0;
        let most_placed = capacity(spawn, area.unsigned_area() - rim_m2);
        if f64::from(spawn.count) > most_placed {
            warn(spawn, format!("may refuse {} people there, as it has room for about {most_placed}", spawn.count));
        }
        let most_per_s = capacity(spawn, area.unsigned_area());
        let rates = spawn.flows.iter().map(|flow| f64::from(flow.count) / (flow.to_s - flow.from_s).max(MIN_FLOW_S));
        if rates.fold(0.0, f64::max) > most_per_s {
            warn(spawn, format!("leaves out its flow, which is over the {most_per_s} people a second that it allows"));
        }
        if spawn.count > 0 {
            let mut earlier = index.overlapping(spawn.area.bounds()).into_iter().take_while(|&other| other < number);
            let shares_ground = |&other: &usize| {
                spawns[other].count > 0 && areas[other].intersection(area).unsigned_area() > MIN_AREA_M2
            };
            if let Some(other) = earlier.find(shares_ground) {
                let other = &spawns[other].name;
                warn(spawn, format!("fails if it puts two people on one spot, and this area overlaps \"{other}\""));
            }
        }
    }
    limitations
}

/// Returns an exit's area as the runner needs it, which is partly on the floor.
pub fn usable_exit(name: &str, area: &Shape, floor: &Floor, limitations: &mut Vec<String>) -> Shape {
    if floor.part_within(area).unsigned_area() > MIN_AREA_M2 {
        return area.clone();
    }
    let reach = Shape::union([area.clone()], floor.origin).buffer(REACH_M);
    let Some(part) = largest(floor.index.intersection(&reach)) else {
        limitations.push(format!("holds \"{name}\", but jupedsim-scenarios 0.7.4 fails on an area off the floor"));
        return area.clone();
    };
    limitations.push(cannot_hold(&format!("\"{name}\" beside the floor, so it is moved onto the floor's edge")));
    in_scene(&part, floor)
}

/// Returns a checkpoint's area as the runner needs it. It sends people to the centroid or to any other point of the
/// polygon, and fails if that is not floor.
pub fn usable_checkpoint(name: &str, area: &Shape, floor: &Floor, limitations: &mut Vec<String>) -> Shape {
    let area = usable_exit(name, area, floor, limitations);
    let on_floor = floor.part_within(&area);
    let floor_m2 = on_floor.unsigned_area();
    let Some(mut part) = largest(on_floor) else { return area };
    for _ in 0..MAX_CUTS {
        let in_hole = part.interiors().first().and_then(Centroid::centroid);
        let Some(bad_point) = in_hole.or(part.centroid().filter(|centroid| !part.contains(centroid))) else { break };
        let Some(whole) = part.bounding_rect() else { break };
        let halves = if whole.width() > whole.height() {
            [
                Rect::new(whole.min(), (bad_point.x(), whole.max().y).into()),
                Rect::new((bad_point.x(), whole.min().y).into(), whole.max()),
            ]
        } else {
            [
                Rect::new(whole.min(), (whole.max().x, bad_point.y()).into()),
                Rect::new((whole.min().x, bad_point.y()).into(), whole.max()),
            ]
        };
        let pieces = halves.iter().flat_map(|half| part.intersection(&half.to_polygon())).collect();
        let Some(smaller) = largest(pieces) else { break };
        part = smaller;
    }
    if part.unsigned_area() < floor_m2 - MIN_AREA_M2 {
        limitations
            .push(cannot_hold(&format!("the walls or obstacles within \"{name}\", which shrinks to avoid them")));
    }
    let is_whole = part.unsigned_area() > Shape::union([area.clone()], floor.origin).unsigned_area() - MIN_AREA_M2;
    if is_whole { area } else { in_scene(&part, floor) }
}

fn largest(pieces: MultiPolygon) -> Option<Polygon> {
    pieces.into_iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))
}

fn in_scene(local: &Polygon, floor: &Floor) -> Shape {
    Shape::from_polygon(&local.translate(floor.origin.x, floor.origin.y))
}
