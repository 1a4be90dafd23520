//! Finding a way round people who stand, by an A* search on a lattice that is laid from where the walker is.
//!
//! Ground close to someone costs more than open ground, and the ground that they stand on far more. So the way keeps a
//! distance where it can, squeezes by where it must, and leads through people only to save a long walk.

use crate::geometry::{NavPoint, Segment};
use crate::routing::Navigation;
use crate::sim::{Body, BuiltScene, Crowd, Motion, Neighbour};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The spacing of the lattice.
const CELL_M: f32 = 0.25;
/// People like to leave this gap between their body and that of someone who stands.
const COMFORT_M: f32 = 0.35;
/// What a metre costs with no gap at all, against 1 on open ground.
const SQUEEZE_COST: f32 = 3.0;
/// What a metre costs where their bodies would overlap by [`FULL_OVERLAP_M`] or more.
const OVERLAP_COST: f32 = 60.0;
const FULL_OVERLAP_M: f32 = 0.1;
/// The distance still to go counts this much more than it is, which makes the search far quicker and the way little
/// longer.
const GREED: f32 = 1.2;
/// The search gives up after so many cells, which is 1,000 m² of floor.
const MAX_CELLS: usize = 16_000;
/// Someone in the midst of a standing crowd looks only a few steps ahead.
const MAX_CELLS_IN_A_CROWD: usize = 200;
/// They are in its midst if someone stands within this distance in each quarter of the compass.
const MIDST_M: f32 = 1.5;
/// The search ends this near the point that it is for.
const NEAR_ENOUGH_M: f32 = 0.5;

/// One walker, and what is round them.
pub(super) struct Surroundings<'a> {
    pub built: &'a BuiltScene,
    pub crowd: &'a Crowd,
    pub navigation: &'a Navigation,
    pub body: &'a Body,
    pub motion: &'a Motion,
}

/// A cell of the lattice that the search has reached.
#[derive(Clone, Copy)]
struct Visit {
    /// The cell's centre.
    centre: NavPoint,
    /// The nearest place to it at which the body is clear of the walls.
    place: NavPoint,
    cost_per_m: f32,
    /// The cost of the best way here so far.
    cost_m: f32,
    came_from: Option<IVec2>,
    is_settled: bool,
}

impl Surroundings<'_> {
    /// Returns those who stand with some of their body within `reach_m` of a point. It leaves out whoever is waiting for
    /// the walker's own stop, since one queues behind them.
    pub fn standing_within(&self, point: Vec2, reach_m: f32) -> impl Iterator<Item = &Neighbour> {
        self.crowd.touching(point, reach_m).filter(|other| {
            other.is_standing()
                && other.position != self.motion.position()
                && !self.navigation.is_waiting_ahead(self.built, other.position)
        })
    }

    /// Returns the points of the best way to `end`, or to the walker's stop if that comes first, the last one first. If
    /// the search gives up, it is the way to the nearest point that it reached.
    pub fn find_way_to(&self, end: Vec2) -> Vec<Vec2> {
        let start = self.motion.nav_point;
        let first =
            Visit { centre: start, place: start, cost_per_m: 1.0, cost_m: 0.0, came_from: None, is_settled: false };
        let mut visits: HashMap<IVec2, Visit> = [(IVec2::ZERO, first)].into_iter().collect();
        let mut open = BinaryHeap::from([(Reverse(0), [0, 0])]);
        let mut nearest = (f32::MAX, IVec2::ZERO);
        let max_cells = if self.is_in_the_midst() { MAX_CELLS_IN_A_CROWD } else { MAX_CELLS };
        while let Some((_, cell)) = open.pop().filter(|_| visits.len() < max_cells) {
            let cell = IVec2::from_array(cell);
            let Some(visit) = visits.get_mut(&cell).filter(|visit| !visit.is_settled) else { continue };
            visit.is_settled = true;
            let visit = *visit;
            let distance_m = visit.place.at.distance(end);
            let is_at_end = distance_m < NEAR_ENOUGH_M && self.built.floor.mesh.raycast(visit.place, end).is_some();
            if is_at_end || self.navigation.is_at_target(self.built, visit.place, self.body) {
                nearest = (0.0, cell);
                break;
            }
            if distance_m < nearest.0 {
                nearest = (distance_m, cell);
            }
            for step in (-1..=1).flat_map(|x| (-1..=1).map(move |y| IVec2::new(x, y))) {
                let known = visits.get(&(cell + step));
                let centre = start.at + (cell + step).as_vec2() * CELL_M;
                if let Some(next) = self.improved(cell, &visit, centre, known) {
                    let estimate_m = next.cost_m + GREED * next.place.at.distance(end);
                    open.push((Reverse(estimate_m.to_bits()), (cell + step).to_array()));
                    visits.insert(cell + step, next);
                }
            }
        }
        let cells = std::iter::successors(Some(nearest.1), |cell| visits[cell].came_from);
        cells.map(|cell| visits[&cell].place.at).collect()
    }

    /// Returns the visit to the cell with this centre by a step from `cell`, if that is the best way to it so far.
    fn improved(&self, cell: IVec2, from: &Visit, centre: Vec2, known: Option<&Visit>) -> Option<Visit> {
        let floor = &self.built.floor;
        let step = Segment { from: from.centre.at, to: centre };
        if known.is_some_and(|known| known.is_settled || from.cost_m + step.length() * known.cost_per_m >= known.cost_m)
        {
            return None;
        }
        let centre = floor.mesh.raycast_portals(from.centre, centre, 2.0 * self.body.radius_m, |_, _| ())?;
        let (place, cost_per_m) = match known {
            Some(known) => (known.place, known.cost_per_m),
            None => {
                let place = floor.push_out_of_walls(centre, self.body.radius_m)?;
                (place, self.cost_per_m(place))
            }
        };
        let cost_m = from.cost_m + step.length() * cost_per_m + self.navigation.barrier_cost_m(&floor.mesh, step);
        let visit = Visit { centre, place, cost_per_m, cost_m, came_from: Some(cell), is_settled: false };
        known.is_none_or(|known| cost_m < known.cost_m).then_some(visit)
    }

    /// Returns what a metre costs at a place, by the gap to the nearest person who stands.
    fn cost_per_m(&self, place: NavPoint) -> f32 {
        let near = self.standing_within(place.at, self.body.radius_m + COMFORT_M);
        let visible = near.filter(|other| self.built.floor.mesh.raycast(place, other.position).is_some());
        let gaps_m = visible.map(|other| other.position.distance(place.at) - other.radius_m - self.body.radius_m);
        let gap_m = gaps_m.fold(COMFORT_M, f32::min);
        if gap_m >= 0.0 {
            SQUEEZE_COST.lerp(1.0, gap_m / COMFORT_M)
        } else {
            SQUEEZE_COST.lerp(OVERLAP_COST, (-gap_m / FULL_OVERLAP_M).min(1.0))
        }
    }

    fn is_in_the_midst(&self) -> bool {
        let position = self.motion.position();
        let quarter = |other: &Neighbour| 1_u8 << other.position.cmpgt(position).bitmask();
        self.standing_within(position, MIDST_M).map(quarter).fold(0, |all, quarter| all | quarter) == 0b1111
    }
}
