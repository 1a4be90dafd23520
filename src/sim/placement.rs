//! Finding people room to stand: at random where that works, and packed where it must be.

use crate::geometry::{Floor, NavPoint, Region, TrafficLane};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use std::f32::consts::PI;

/// Bodies are placed at least this far apart.
const AIR_M: f32 = 0.001;

/// And this far from where cars drive.
const KERB_M: f32 = 0.4;

/// The ground that bodies already stand on.
#[derive(Clone, Default)]
pub struct OccupancyGrid {
    /// By square metre.
    cells: HashMap<IVec2, Vec<(Vec2, f32)>>,
}

impl OccupancyGrid {
    fn cells(point: Vec2, radius_m: f32) -> impl Iterator<Item = IVec2> {
        let [min, max] = [-1.0, 1.0].map(|sign| (point + sign * (radius_m + AIR_M)).floor().as_ivec2());
        (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| IVec2::new(x, y)))
    }

    pub fn add(&mut self, point: Vec2, radius_m: f32) {
        Self::cells(point, radius_m).for_each(|cell| self.cells.entry(cell).or_default().push((point, radius_m)));
    }

    pub fn is_free(&self, point: Vec2, radius_m: f32) -> bool {
        let mut near = Self::cells(point, radius_m).filter_map(|cell| self.cells.get(&cell)).flatten();
        near.all(|&(other, other_m)| other.distance(point) >= radius_m + other_m + AIR_M / 2.0)
    }
}

/// Tells whether someone may start at a point. Routing supplies it, so that nobody starts where they have no route.
pub type StartArea = Box<dyn Fn(NavPoint) -> bool>;

/// One person who needs a spot.
pub struct Need {
    pub radius_m: f32,
    pub start_area: StartArea,
    /// Whether they would rather stand by the person before.
    pub follows: bool,
}

/// How much of a body must be within the area.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Whole,
    Centre,
}

/// The part of a spawn's area that is on the floor.
pub struct Ground<'a> {
    pub floor: &'a Floor,
    pub region: &'a Region,
    /// Nobody is placed on these.
    pub lanes: &'a [TrafficLane],
}

impl Ground<'_> {
    /// A spot for one person, if a few tries find one.
    pub fn place_one(
        &self,
        need: &Need,
        before: Option<NavPoint>,
        taken: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Option<NavPoint> {
        self.beside(need, before, taken, rng)
            .or_else(|| self.throw(need, Fit::Whole, 20, taken, rng))
            .or_else(|| self.throw(need, Fit::Centre, 10, taken, rng))
    }

    /// Spots for as many as fit, in the order of `needs`.
    pub fn place_all(&self, needs: &[Need], taken: &OccupancyGrid, rng: &mut impl Rng) -> Vec<NavPoint> {
        let mut best = Vec::new();
        let mut is_enough = |spots: Vec<NavPoint>| {
            if spots.len() > best.len() {
                best = spots;
            }
            best.len() == needs.len()
        };
        let widest_m = needs.iter().map(|need| need.radius_m).fold(0.1, f32::max);
        let pitch_m = 2.0 * widest_m + AIR_M;
        let found = [Fit::Whole, Fit::Centre].into_iter().any(|fit| {
            is_enough(self.scatter(needs, fit, taken, rng))
                || [false, true].into_iter().any(|turned| {
                    let mut points = self.lattice(pitch_m, if fit == Fit::Whole { widest_m } else { 0.0 }, turned);
                    points.shuffle(rng);
                    is_enough(self.first_fit(needs, fit, points, taken))
                })
        });
        if !found && self.could_hold(needs) {
            // Row by row on a fine lattice, which suits odd shapes and mixed sizes.
            is_enough(self.first_fit(needs, Fit::Centre, self.lattice(widest_m / 4.0, 0.0, false), taken));
        }
        best
    }

    fn could_hold(&self, needs: &[Need]) -> bool {
        let bodies_m2: f32 = needs.iter().map(|need| PI * need.radius_m.powi(2)).sum();
        let rim_m2 = self.region.edges.iter().map(|edge| edge.span().length()).sum::<f32>() * needs[0].radius_m;
        bodies_m2 < self.region.area_m2() + rim_m2 + PI
    }

    fn accept(&self, point: Vec2, need: &Need, fit: Fit, taken: &OccupancyGrid) -> Option<NavPoint> {
        let fits = || fit == Fit::Centre || self.region.nearest_on_edge(point).distance(point) >= need.radius_m;
        let nav_point =
            taken.is_free(point, need.radius_m).then(|| self.floor.standing_room(point, need.radius_m))??;
        ((need.start_area)(nav_point)
            && fits()
            && self.lanes.iter().all(|lane| lane.distance_to(point).0 > need.radius_m + KERB_M))
        .then_some(nav_point)
    }

    fn throw(&self, need: &Need, fit: Fit, tries: u32, taken: &OccupancyGrid, rng: &mut impl Rng) -> Option<NavPoint> {
        (0..tries).find_map(|_| self.accept(self.region.random_point(rng)?, need, fit, taken))
    }

    /// For a follower, a spot in sight of the person before, as near as a few tries find one.
    fn beside(
        &self,
        need: &Need,
        before: Option<NavPoint>,
        taken: &OccupancyGrid,
        rng: &mut impl Rng,
    ) -> Option<NavPoint> {
        let before = before.filter(|_| need.follows)?;
        (0..40_u8).find_map(|tries| {
            let offset = Vec2::from_angle(rng.random_range(-PI..PI)) * (0.7 + 0.07 * f32::from(tries));
            let point = self.floor.mesh.walk(before, before.at + offset)?.at;
            self.accept(point, need, Fit::Whole, taken).filter(|_| self.region.contains(point))
        })
    }

    fn scatter(&self, needs: &[Need], fit: Fit, taken: &OccupancyGrid, rng: &mut impl Rng) -> Vec<NavPoint> {
        let mut before = None;
        fill(needs, taken, |need, taken| {
            before = self.beside(need, before, taken, rng).or_else(|| self.throw(need, fit, 300, taken, rng));
            before
        })
    }

    fn first_fit(&self, needs: &[Need], fit: Fit, points: Vec<Vec2>, taken: &OccupancyGrid) -> Vec<NavPoint> {
        let mut points = points.into_iter();
        fill(needs, taken, |need, taken| points.find_map(|point| self.accept(point, need, fit, taken)))
    }

    /// The points inside the region of a hexagonal lattice, with rows along its longest edge or `turned` across it.
    fn lattice(&self, pitch_m: f32, margin_m: f32, turned: bool) -> Vec<Vec2> {
        const MOST_POINTS: f32 = 2e7;
        let spans = self.region.edges.iter().map(|edge| edge.span());
        let Some(longest) = spans.max_by(|a, b| a.length().total_cmp(&b.length())) else { return Vec::new() };
        let axis = if turned { longest.perp() } else { longest }.normalize();
        let corners = || self.region.edges.iter().map(|edge| Vec2::new(axis.dot(edge.from), axis.perp_dot(edge.from)));
        let min = corners().fold(Vec2::MAX, Vec2::min) + margin_m + AIR_M;
        let size = corners().fold(Vec2::MIN, Vec2::max) - min;
        let pitch_m = pitch_m.max((size.element_product() / MOST_POINTS).sqrt());
        let step = Vec2::new(1.0, 0.75_f32.sqrt()) * pitch_m;
        let count = (size / step).as_uvec2();
        let grid = (0..=count.y)
            .flat_map(|row| (0..=count.x).map(move |x| Vec2::new(x as f32 + (row % 2) as f32 / 2.0, row as f32)));
        grid.map(|cell| axis.rotate(min + cell * step)).filter(|&point| self.region.contains(point)).collect()
    }
}

/// Places people in turn, until one finds no spot.
fn fill(
    needs: &[Need],
    taken: &OccupancyGrid,
    mut find: impl FnMut(&Need, &OccupancyGrid) -> Option<NavPoint>,
) -> Vec<NavPoint> {
    let mut taken = taken.clone();
    needs
        .iter()
        .map_while(|need| find(need, &taken).inspect(|nav_point| taken.add(nav_point.at, need.radius_m)))
        .collect()
}
