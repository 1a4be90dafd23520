//! The asphalt and the painted markings of roads, which are part of the floor's mesh.

use super::mesh_builder::{MeshBuilder, to_linear};
use crate::geometry::TrafficLane;
use crate::gui::widgets::theme;
use bevy::math::Vec2;
use geo::algorithm::buffer::{BufferStyle, LineCap};
use geo::{Buffer, LineString, MultiPolygon, unary_union};

/// Asphalt reaches this far beyond a car's side.
const SIDE_MARGIN_M: f32 = 0.86;
const ASPHALT_HEIGHT_M: f32 = 0.006;
const PAINT_HEIGHT_M: f32 = 0.012;
const EDGE_LINE_WIDTH_M: f32 = 0.14;
/// A lane is marked in stretches of this length. Each may have a dash, and one in five has an arrow.
const STRETCH_M: f32 = 3.0;

/// The shapes of the markings, in metres along the lane and to its left.
const ARROW_HEAD: [Vec2; 3] = [Vec2::new(0.9, 0.0), Vec2::new(0.0, 0.3), Vec2::new(0.0, -0.3)];
const ARROW_TAIL: [Vec2; 3] = [Vec2::new(0.3, 0.0), Vec2::new(-1.0, 0.1), Vec2::new(-1.0, -0.1)];
const DASH: [Vec2; 4] = [Vec2::new(-0.8, -0.06), Vec2::new(0.8, -0.06), Vec2::new(0.8, 0.06), Vec2::new(-0.8, 0.06)];

/// The ground that the lanes cover together.
pub fn asphalt_outline(lanes: &[TrafficLane]) -> MultiPolygon {
    let strips: Vec<_> = lanes.iter().flat_map(lane_outline).collect();
    unary_union(&strips)
}

/// A strip along a lane, which goes on for half a car's length beyond each end.
fn lane_outline(lane: &TrafficLane) -> MultiPolygon {
    let (start, _) = lane.line.at(-lane.half_size.x);
    let (end, _) = lane.line.at(lane.line.length_m() + lane.half_size.x);
    let bends = lane.line.pieces().map(|(_, piece)| piece.to);
    let points = [start].into_iter().chain(bends).chain([end]);
    let centre_line: LineString = points.map(|point| point.as_dvec2().to_array()).collect();
    centre_line.buffer_with_style(BufferStyle::new(f64::from(lane.half_size.y + SIDE_MARGIN_M)).line_cap(LineCap::Butt))
}

/// Adds the asphalt, with a solid line at its edge, dashes between lanes, and arrows the way the cars go.
pub fn add_roads(ground: &mut MeshBuilder, lanes: &[TrafficLane], asphalt: &MultiPolygon) {
    ground.add_polygons(asphalt, ASPHALT_HEIGHT_M, to_linear(theme::ROAD));
    ground.add_border(asphalt, EDGE_LINE_WIDTH_M, PAINT_HEIGHT_M, to_linear(theme::WALL) * 0.7);
    for (index, lane) in lanes.iter().enumerate() {
        add_lane_markings(ground, lane, &lanes[index + 1..]);
    }
}

/// Adds a lane's arrows, and dashes where it borders one of `later_lanes`, so that a shared edge is drawn once.
fn add_lane_markings(ground: &mut MeshBuilder, lane: &TrafficLane, later_lanes: &[TrafficLane]) {
    let paint = to_linear(theme::WALL);
    for stretch in 0..(lane.line.length_m() / STRETCH_M) as u32 {
        let (middle, direction) = lane.line.at(STRETCH_M * (stretch as f32 + 0.5));
        let on_lane = |offset: Vec2| middle + direction.rotate(offset);
        if stretch % 5 == 2 {
            ground.add_level_face(ARROW_HEAD.map(on_lane), PAINT_HEIGHT_M, paint * 0.6);
            ground.add_level_face(ARROW_TAIL.map(on_lane), PAINT_HEIGHT_M, paint * 0.6);
        }
        for side in [Vec2::NEG_Y, Vec2::Y] {
            let edge = side * (lane.half_size.y + SIDE_MARGIN_M);
            let just_outside = on_lane(edge + side * 0.5);
            let has_neighbour = later_lanes.iter().any(|other| {
                let (distance_m, _) = other.distance_to(just_outside);
                (0.0..SIDE_MARGIN_M).contains(&distance_m)
            });
            if has_neighbour {
                ground.add_level_face(DASH.map(|corner| on_lane(edge + corner)), PAINT_HEIGHT_M, paint);
            }
        }
    }
}
