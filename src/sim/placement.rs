//! Finding people room to stand: at random where that works, and packed on a lattice where the area is tight.

use super::occupancy::{BODY_GAP_M, OccupancyGrid};
use crate::geometry::{Floor, NavPoint, Region, TrafficLane};
use bevy::prelude::*;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use std::f32::consts::PI;

/// Bodies are placed at least this far from where cars drive.
const ROAD_CLEARANCE_M: f32 = 0.4;

/// Tells whether someone may start at a point. Routing supplies it, so that nobody starts where they have no route.
pub type StartArea = Box<dyn Fn(NavPoint) -> bool>;

/// What placement must know of one person.
pub struct PlacementRequest {
    pub radius_m: f32,
    pub start_area: StartArea,
    /// Whether they should stand near the person placed before them, who is in their group.
    pub is_group_follower: bool,
}

/// How much of a body must be within the area.
#[derive(Clone, Copy)]
enum Containment {
    WholeBody,
    CentreOnly,
}

/// The way that a lattice's rows run, compared with the area's longest edge.
#[derive(Clone, Copy)]
enum RowDirection {
    Along,
    Across,
}

/// An area in which people are placed.
pub struct PlacementArea<'a> {
    pub floor: &'a Floor,
    /// The part of a spawn's area that is on the floor.
    pub region: &'a Region,
    /// Nobody is placed on these.
    pub lanes: &'a [TrafficLane],
}

impl PlacementArea<'_> {
    /// Returns a position for one person, if a few random tries find one. `previous` is where the last was placed.
    pub fn place_one(
        &self,
        request: &PlacementRequest,
        previous: Option<NavPoint>,
        occupancy: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Option<NavPoint> {
        self.sample_near_group(request, previous, occupancy, rng)
            .or_else(|| self.sample_anywhere(request, Containment::WholeBody, 20, occupancy, rng))
            .or_else(|| self.sample_anywhere(request, Containment::CentreOnly, 10, occupancy, rng))
    }

    /// Returns positions for as many people as fit, in the order of the requests.
    ///
    /// It tries ever tighter arrangements until one holds everyone, and otherwise returns the one that held most.
    pub fn place_all(
        &self,
        requests: &[PlacementRequest],
        occupancy: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Vec<NavPoint> {
        let max_radius_m = requests.iter().map(|request| request.radius_m).fold(0.1, f32::max);
        // Each attempt works on a copy, which must not cost as much as the whole crowd.
        let occupancy = &occupancy.part_round(self.region.min, self.region.max, max_radius_m);
        let pitch_m = 2.0 * max_radius_m + BODY_GAP_M;
        let mut best = Vec::new();
        for (containment, margin_m) in [(Containment::WholeBody, max_radius_m), (Containment::CentreOnly, 0.0)] {
            best = longer_of(best, self.place_at_random(requests, containment, occupancy, rng));
            if best.len() == requests.len() {
                return best;
            }
            for rows in [RowDirection::Along, RowDirection::Across] {
                let mut points = self.lattice(pitch_m, margin_m, rows);
                points.shuffle(rng);
                best = longer_of(best, self.place_on_points(requests, containment, points, occupancy));
                if best.len() == requests.len() {
                    return best;
                }
            }
        }
        if self.could_hold(requests) {
            // Filling a fine lattice row by row suits odd shapes and mixed sizes.
            let points = self.lattice(max_radius_m / 4.0, 0.0, RowDirection::Along);
            best = longer_of(best, self.place_on_points(requests, Containment::CentreOnly, points, occupancy));
        }
        best
    }

    /// Returns whether the bodies cover less than the area and a rim round it, without which no search can succeed.
    fn could_hold(&self, requests: &[PlacementRequest]) -> bool {
        let bodies_m2: f32 = requests.iter().map(|request| PI * request.radius_m.powi(2)).sum();
        let perimeter_m: f32 = self.region.edges.iter().map(|edge| edge.span().length()).sum();
        bodies_m2 < self.region.area_m2() + perimeter_m * requests[0].radius_m + PI
    }

    /// Returns the point on the navmesh, if this person may stand there.
    fn try_point(
        &self,
        point: Vec2,
        request: &PlacementRequest,
        containment: Containment,
        occupancy: &OccupancyGrid,
    ) -> Option<NavPoint> {
        let radius_m = request.radius_m;
        if !occupancy.is_free(point, radius_m) {
            return None;
        }
        let nav_point = self.floor.clear_point_at(point, radius_m)?;
        let is_contained = || match containment {
            Containment::WholeBody => self.region.nearest_on_edge(point).distance(point) >= radius_m,
            Containment::CentreOnly => true,
        };
        let is_off_road = || self.lanes.iter().all(|lane| lane.distance_to(point).0 > radius_m + ROAD_CLEARANCE_M);
        let is_allowed = (request.start_area)(nav_point) && is_contained() && is_off_road();
        is_allowed.then_some(nav_point)
    }

    /// Tries random points of the whole area.
    fn sample_anywhere(
        &self,
        request: &PlacementRequest,
        containment: Containment,
        attempts: u32,
        occupancy: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Option<NavPoint> {
        (0..attempts).find_map(|_| self.try_point(self.region.random_point(rng)?, request, containment, occupancy))
    }

    /// For a follower in a group, tries random points in sight of the previous person, ever farther from them.
    fn sample_near_group(
        &self,
        request: &PlacementRequest,
        previous: Option<NavPoint>,
        occupancy: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Option<NavPoint> {
        const ATTEMPTS: u8 = 40;
        const FIRST_DISTANCE_M: f32 = 0.7;
        const DISTANCE_STEP_M: f32 = 0.07;
        if !request.is_group_follower {
            return None;
        }
        let previous = previous?;
        (0..ATTEMPTS).find_map(|attempt| {
            let distance_m = FIRST_DISTANCE_M + DISTANCE_STEP_M * f32::from(attempt);
            let offset = Vec2::from_angle(rng.random_range(-PI..PI)) * distance_m;
            let point = self.floor.mesh.raycast(previous, previous.at + offset)?.at;
            self.try_point(point, request, Containment::WholeBody, occupancy).filter(|_| self.region.contains(point))
        })
    }

    /// Places people at random points, until one finds no room.
    fn place_at_random(
        &self,
        requests: &[PlacementRequest],
        containment: Containment,
        occupancy: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Vec<NavPoint> {
        const ATTEMPTS: u32 = 300;
        let mut previous = None;
        place_in_turn(requests, occupancy, |request, occupancy| {
            previous = self
                .sample_near_group(request, previous, occupancy, rng)
                .or_else(|| self.sample_anywhere(request, containment, ATTEMPTS, occupancy, rng));
            previous
        })
    }

    /// Places each person on the next of these points that has room for them, until the points run out.
    fn place_on_points(
        &self,
        requests: &[PlacementRequest],
        containment: Containment,
        points: Vec<Vec2>,
        occupancy: &OccupancyGrid,
    ) -> Vec<NavPoint> {
        let mut points = points.into_iter();
        place_in_turn(requests, occupancy, |request, occupancy| {
            points.find_map(|point| self.try_point(point, request, containment, occupancy))
        })
    }

    /// Returns the points of a hexagonal lattice that lie in the region. It begins `margin_m` inside the region's box.
    fn lattice(&self, pitch_m: f32, margin_m: f32, rows: RowDirection) -> Vec<Vec2> {
        /// A vast area gets a coarser lattice, to bound the time and memory.
        const MAX_POINTS: f32 = 2e7;
        let spans = self.region.edges.iter().map(|edge| edge.span());
        let Some(longest) = spans.max_by(|a, b| a.length().total_cmp(&b.length())) else { return Vec::new() };
        let axis = match rows {
            RowDirection::Along => longest.normalize(),
            RowDirection::Across => longest.perp().normalize(),
        };

        // The lattice is laid out in a frame whose x axis runs along its rows.
        let corners = || self.region.edges.iter().map(|edge| Vec2::new(axis.dot(edge.from), axis.perp_dot(edge.from)));
        let min = corners().fold(Vec2::MAX, Vec2::min) + margin_m + BODY_GAP_M;
        let size = corners().fold(Vec2::MIN, Vec2::max) - min;
        let pitch_m = pitch_m.max((size.element_product() / MAX_POINTS).sqrt());
        let spacing = Vec2::new(1.0, 0.75_f32.sqrt()) * pitch_m;
        let last = (size / spacing).as_uvec2();

        let mut points = Vec::new();
        for row in 0..=last.y {
            let row_shift = (row % 2) as f32 / 2.0;
            for column in 0..=last.x {
                let point = axis.rotate(min + Vec2::new(column as f32 + row_shift, row as f32) * spacing);
                if self.region.contains(point) {
                    points.push(point);
                }
            }
        }
        points
    }
}

/// Returns the arrangement that holds more people, or the first if they are equal.
fn longer_of(first: Vec<NavPoint>, second: Vec<NavPoint>) -> Vec<NavPoint> {
    if second.len() > first.len() { second } else { first }
}

/// Places each person where `find_room` says, clear of those before them, until it finds no room for one.
fn place_in_turn(
    requests: &[PlacementRequest],
    occupancy: &OccupancyGrid,
    mut find_room: impl FnMut(&PlacementRequest, &OccupancyGrid) -> Option<NavPoint>,
) -> Vec<NavPoint> {
    let mut occupancy = occupancy.clone();
    let mut placed = Vec::new();
    for request in requests {
        let Some(nav_point) = find_room(request, &occupancy) else { break };
        occupancy.add(nav_point.at, request.radius_m);
        placed.push(nav_point);
    }
    placed
}
