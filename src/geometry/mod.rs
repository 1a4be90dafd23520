//! The walkable area and everything derived from it: walls, corners, the navmesh, routes and sight.
//!
//! From here on the scene is polygons only, in `f32` metres from an origin near the floor. There is no ECS here.

mod corners;
mod navmesh;
mod outline;
mod polyline;
mod primitives;
mod sight;
mod traffic_lane;
mod triangulate;
mod walls;

pub use corners::ConvexCorner;
pub use navmesh::{Corner, NONE, NavPoint, Navmesh};
pub use outline::{Doorway, doorways};
pub use polyline::Polyline;
pub use primitives::{Region, Segment};
pub use sight::View;
pub use traffic_lane::{Crossing, TrafficLane, crossings};
#[cfg(feature = "gui")]
pub use triangulate::fill;
pub use walls::{WALL_RANGE_M, Walls};

use crate::scene::{Shape, Storey};
use geo::{Area, MultiPolygon};
use glam::{DVec2, Vec2};

pub struct Floor {
    pub origin: DVec2,
    /// Measured from the origin. The ground lies to the left of every ring.
    pub outline: MultiPolygon,
    /// One for each of the storey's doors; none for a door that is on no wall.
    pub doorways: Vec<Option<Doorway>>,
    pub walls: Walls,
    pub mesh: Navmesh,
}

impl Floor {
    pub fn new(storey: &Storey, origin: DVec2) -> Self {
        let doorways = doorways(storey);
        let outline = outline::walkable(storey, &doorways, origin);
        let walls = Walls::new(&outline);
        let mesh = triangulate::navmesh(&walls);
        Self { origin, outline, doorways, walls, mesh }
    }

    /// A round origin near the storey, which is (0, 0) for all but large or distant ones.
    pub fn origin_for(storey: &Storey) -> DVec2 {
        const GRID_M: f64 = 256.0;
        storey.bounds().map_or(DVec2::ZERO, |(min, max)| (min.midpoint(max) / GRID_M).round() * GRID_M)
    }

    /// The edges of each ring of the outline.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Segment>> {
        primitives::rings(&self.outline)
    }

    /// The true corners, each once.
    pub fn convex_corners(&self) -> Vec<ConvexCorner> {
        let mut convex_corners: Vec<_> = self.mesh.corners.iter().filter_map(|corner| corner.convex_corner).collect();
        convex_corners.sort_by(|a, b| a.at.x.total_cmp(&b.at.x).then(a.at.y.total_cmp(&b.at.y)));
        convex_corners.dedup();
        convex_corners
    }

    pub fn local(&self, point: DVec2) -> Vec2 {
        (point - self.origin).as_vec2()
    }

    /// Back to the scene's own coordinates.
    pub fn global(&self, point: Vec2) -> DVec2 {
        point.as_dvec2() + self.origin
    }

    pub fn region(&self, shape: &Shape) -> Region {
        Region::new(&Shape::union([shape.clone()], self.origin))
    }

    pub fn area_m2(&self) -> f64 {
        self.outline.unsigned_area()
    }

    /// The spot, if a body of this radius can stand there clear of the walls.
    pub fn standing_room(&self, point: Vec2, radius_m: f32) -> Option<NavPoint> {
        self.walls.touching(point, radius_m).next().is_none().then(|| self.mesh.locate(point))?
    }

    /// The nearest spot where a body fits, for someone whose ground has changed. Fails only if it fits nowhere.
    pub fn nearest_room(&self, point: Vec2, radius_m: f32) -> Option<NavPoint> {
        let settle = |point| self.ease_off_walls(self.mesh.locate(point)?, radius_m);
        let beside = |wall: &walls::Wall| {
            let inward = wall.line.span().normalize().perp() * radius_m;
            [wall.line.nearest(point) + inward, wall.line.from.midpoint(wall.line.to) + inward]
        };
        let nearest_of = |mut points: Vec<Vec2>| {
            points.sort_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)));
            points.into_iter().find_map(settle)
        };
        let near = || nearest_of(self.walls.near(point).flat_map(|(_, wall)| beside(wall)).collect());
        let anywhere = || nearest_of(self.walls.all.iter().flat_map(beside).collect());
        settle(point)
            .or_else(|| near().filter(|nav_point| nav_point.at.distance(point) < WALL_RANGE_M))
            .or_else(anywhere)
    }

    /// A generous estimate of the memory it takes.
    pub fn bytes(&self) -> usize {
        400 * self.mesh.triangles.len() + 300 * self.mesh.corners.len() + self.walls.bytes()
    }

    /// Slides a body off the walls it overlaps, without crossing any. Fails where it does not fit.
    pub fn ease_off_walls(&self, mut nav_point: NavPoint, radius_m: f32) -> Option<NavPoint> {
        const SLACK_M: f32 = 0.005;
        for _ in 0..12 {
            let Some((_, nearest)) = self.walls.touching(nav_point.at, radius_m - SLACK_M).next() else {
                return Some(nav_point);
            };
            nav_point = self.mesh.walk(nav_point, nearest + (nav_point.at - nearest).try_normalize()? * radius_m)?;
        }
        None
    }
}
