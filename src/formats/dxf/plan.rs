//! Turning the selected figures into walls, areas, journeys and notes in metres, each by its layer's role.

use super::error::DxfError;
use super::extent::{bounds_of, gap_between};
use super::figure::{Figure, Islands};
use super::joining::join_into_rings;
use super::omissions::{Omission, Omissions, Place};
use super::options::LayerRole;
use super::parameters::Note;
use super::plane::{below, clipped_lines, clipped_shapes, filled_shapes, has_area, longest_chord};
use super::selection::Item;
use crate::geometry::BoxIndex;
use crate::scene::{Bounds, Shape};
use glam::{DVec2, DVec3};
use std::collections::BTreeMap;

/// An outline whose ends are at most this far apart is closed.
const CLOSING_TOLERANCE_M: f64 = 0.001;
/// A circle stays a circle if its radius varies by no more than this. A block's scale may stretch it.
const CIRCLE_TOLERANCE_M: f64 = 0.005;
/// A hatch is the filling of an outline if their boxes agree within this.
const SAME_OUTLINE_M: f64 = 0.03;
/// The parts of a mesh that are this high above the lowest are overhead, as the lintel of a door is.
const HEADROOM_M: f64 = 1.8;
/// An outline of walkable area is kept up to this far from the rest of the plan, as it may be another storey.
const MAX_OUTLINE_GAP_M: f64 = 5000.0;

/// What a drawing holds, in metres.
#[derive(Default)]
pub struct Plan {
    pub walls: Vec<WallLine>,
    /// The closed outlines of each role.
    outlines: BTreeMap<LayerRole, Vec<Shape>>,
    /// The hatches and other filled areas of each role.
    fills: BTreeMap<LayerRole, Vec<Shape>>,
    pub journeys: Vec<Vec<DVec2>>,
    pub notes: Vec<Note>,
}

/// A wall by its centre line.
pub struct WallLine {
    pub points: Vec<DVec2>,
    /// The width that it is drawn with, which is 0 for most.
    pub width_m: f64,
}

impl Plan {
    /// Interprets the items. `extent` is where the plan is, in the drawing's units.
    pub fn new(
        items: &[Item],
        extent: Bounds,
        metres_per_unit: f64,
        omissions: &mut Omissions,
    ) -> Result<Self, DxfError> {
        let is_stray = |item: &Item| {
            let gap = bounds_of(&item.figure).map_or(0.0, |bounds| gap_between(bounds, extent));
            match item.role {
                LayerRole::Walls => gap > 0.01 * extent.0.distance(extent.1),
                LayerRole::WalkableArea => gap * metres_per_unit > MAX_OUTLINE_GAP_M,
                _ => false,
            }
        };
        let faces = items.iter().filter(|item| matches!(item.figure, Figure::Face(_)) && !is_stray(item));
        let ground = faces.flat_map(|item| &item.figure.paths()[0]).map(|corner| corner.z).fold(f64::MAX, f64::min);
        let ceiling = ground + HEADROOM_M / metres_per_unit;
        let mut builder = Builder { plan: Self::default(), metres_per_unit, ceiling, open_lines: BTreeMap::new() };
        for item in items {
            let omission = if is_stray(item) { Some(Omission::Stray) } else { builder.add(item) };
            if let Some(omission) = omission {
                omissions.add(&item.layer, omission, Place::Plan(item.place()));
            }
        }
        for lines in std::mem::take(&mut builder.open_lines).into_values() {
            builder.join_open_lines(&lines, omissions)?;
        }
        Ok(builder.plan)
    }

    /// Takes out the areas of a role. A hatch that only fills one of the outlines does not count a second time.
    pub fn take_areas(&mut self, role: LayerRole) -> Vec<Shape> {
        let mut areas = self.outlines.remove(&role).unwrap_or_default();
        let mut fills = self.fills.remove(&role).unwrap_or_default();
        if matches!(role, LayerRole::Exits | LayerRole::StartAreas | LayerRole::Waypoints) {
            let index = BoxIndex::new(areas.iter().map(Shape::bounds));
            fills.retain(|fill| {
                let (min, max) = fill.bounds();
                let mut near = index.overlapping((min, max)).into_iter().map(|outline| areas[outline].bounds());
                !near.any(|other| other.0.abs_diff_eq(min, SAME_OUTLINE_M) && other.1.abs_diff_eq(max, SAME_OUTLINE_M))
            });
        }
        areas.extend(fills);
        areas
    }
}

struct Builder<'a> {
    plan: Plan,
    metres_per_unit: f64,
    /// The height above which faces are overhead, in the drawing's units.
    ceiling: f64,
    /// The lines on each layer of areas that are not closed by themselves.
    open_lines: BTreeMap<&'a str, Vec<(&'a Item, Vec<DVec2>)>>,
}

impl<'a> Builder<'a> {
    /// Adds an item to the plan, or returns why it is left out.
    fn add(&mut self, item: &'a Item) -> Option<Omission> {
        match (&item.figure, item.role) {
            (Figure::Note { text, .. }, LayerRole::Parameters) => {
                let position = item.place();
                if item.clip_boundaries.iter().all(|boundary| Shape::Polygon(boundary.to_vec()).contains(position)) {
                    self.plan.notes.push(Note { position, text: text.clone() });
                }
                None
            }
            (Figure::Note { text, .. }, LayerRole::StartAreas) if text.contains('=') => Some(Omission::MisplacedNote),
            (Figure::Note { .. }, _) => None,
            (Figure::Stroke { points, .. }, LayerRole::Journeys) => {
                self.plan.journeys.extend(clipped_lines(self.in_metres(points), &self.clip_boundaries(item)));
                None
            }
            (_, LayerRole::Journeys | LayerRole::Parameters) => Some(Omission::WrongKind),
            (&Figure::Stroke { ref points, width }, LayerRole::Walls) => {
                self.add_wall(item, self.in_metres(points), width)
            }
            (Figure::Circle { points, .. }, LayerRole::Walls) => self.add_wall(item, self.in_metres(points), 0.0),
            (&Figure::Stroke { ref points, width }, _) => self.add_outline(item, self.in_metres(points), width),
            (Figure::Circle { centre, points }, _) => self.add_circle(item, *centre, self.in_metres(points)),
            (&Figure::Fill { ref loops, islands }, _) => {
                let loops: Vec<_> = loops.iter().map(|points| self.in_metres(points)).collect();
                self.add_fill(item, &loops, islands)
            }
            (Figure::Face(corners), _) => self.add_face(item, corners),
        }
    }

    fn add_wall(&mut self, item: &Item, points: Vec<DVec2>, width: f64) -> Option<Omission> {
        if points.len() < 2 {
            return Some(Omission::EnclosesNothing);
        }
        let width_m = width * self.metres_per_unit;
        let pieces = clipped_lines(points, &self.clip_boundaries(item));
        self.plan.walls.extend(pieces.into_iter().map(|points| WallLine { points, width_m }));
        None
    }

    /// Adds a line on a layer of areas. A wide one among obstacles is a wall, unless it is closed.
    fn add_outline(&mut self, item: &'a Item, points: Vec<DVec2>, width: f64) -> Option<Omission> {
        let is_closed = points.first() == points.last();
        if is_closed && !has_area(&points) {
            return Some(Omission::EnclosesNothing);
        } else if is_closed {
            self.add_area(item, Shape::Polygon(points[1..].to_vec()));
        } else if width > 0.0 && item.role == LayerRole::Obstacles {
            return self.add_wall(item, points, width);
        } else {
            self.open_lines.entry(&item.layer).or_default().push((item, points));
        }
        None
    }

    /// Adds the outlines that one layer's open lines form together. Of the rest, only straight ones are let pass.
    fn join_open_lines(&mut self, lines: &[(&Item, Vec<DVec2>)], omissions: &mut Omissions) -> Result<(), DxfError> {
        let paths: Vec<_> = lines.iter().map(|(_, points)| points.as_slice()).collect();
        let mut is_used = vec![false; lines.len()];
        for ring in join_into_rings(&paths, CLOSING_TOLERANCE_M).into_iter().filter(|ring| has_area(&ring.points)) {
            self.add_area(lines[ring.lines[0]].0, Shape::Polygon(ring.points));
            for line in ring.lines {
                is_used[line] = true;
            }
        }
        for ((item, points), _) in lines.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
            if has_area(points) {
                return Err(DxfError::OpenOutline { layer: item.layer.to_string(), start: item.place() });
            }
            omissions.add(&item.layer, Omission::EnclosesNothing, Place::Plan(item.place()));
        }
        Ok(())
    }

    fn add_circle(&mut self, item: &Item, centre: DVec3, ring: Vec<DVec2>) -> Option<Omission> {
        if !has_area(&ring) {
            return Some(Omission::EnclosesNothing);
        }
        let centre = centre.truncate() * self.metres_per_unit;
        let radius_m = centre.distance(ring[0]);
        let is_round = ring.iter().all(|point| (point.distance(centre) - radius_m).abs() < CIRCLE_TOLERANCE_M);
        self.add_area(
            item,
            if is_round { Shape::Circle(centre, radius_m) } else { Shape::Polygon(ring[1..].to_vec()) },
        );
        None
    }

    fn add_area(&mut self, item: &Item, shape: Shape) {
        let shown = clipped_shapes(vec![shape], &self.clip_boundaries(item));
        self.plan.outlines.entry(item.role).or_default().extend(shown);
    }

    fn add_fill(&mut self, item: &Item, loops: &[Vec<DVec2>], islands: Islands) -> Option<Omission> {
        let shapes = filled_shapes(loops, islands);
        if shapes.is_empty() {
            // Seen from above, an upright area is a line.
            let is_solid = matches!(item.role, LayerRole::Walls | LayerRole::Obstacles);
            return if is_solid {
                self.add_wall(item, longest_chord(&loops.concat()), 0.0)
            } else {
                Some(Omission::EnclosesNothing)
            };
        }
        let shown = clipped_shapes(shapes, &self.clip_boundaries(item));
        self.plan.fills.entry(item.role).or_default().extend(shown);
        None
    }

    /// Adds the part of a face that is low enough to be in anyone's way.
    fn add_face(&mut self, item: &Item, corners: &[DVec3]) -> Option<Omission> {
        let low_part = below(corners, self.ceiling);
        if low_part.is_empty() {
            return Some(Omission::Overhead);
        }
        self.add_fill(item, &[self.in_metres(&low_part)], Islands::Alternate)
    }

    /// Returns a line as seen from above, without repeated points. If it is all but closed, it is made so exactly.
    fn in_metres(&self, points: &[DVec3]) -> Vec<DVec2> {
        let mut points: Vec<_> = points.iter().map(|point| point.truncate() * self.metres_per_unit).collect();
        if let [first, _, _, .., last] = &mut points[..]
            && first.distance(*last) <= CLOSING_TOLERANCE_M
        {
            *last = *first;
        }
        points.dedup();
        points
    }

    fn clip_boundaries(&self, item: &Item) -> Vec<Shape> {
        let in_metres = |corners: &[DVec2]| corners.iter().map(|&corner| corner * self.metres_per_unit).collect();
        item.clip_boundaries.iter().map(|corners| Shape::Polygon(in_metres(corners))).collect()
    }
}
