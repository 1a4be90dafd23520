//! One storey's walkable area, with the walls and the navmesh that are built from it.

use super::area_index::AreaIndex;
use super::corners::ConvexCorner;
use super::navmesh::{NavPoint, Navmesh};
use super::outline::{self, Doorway};
use super::primitives::{self, Region, Segment};
use super::triangulate::build_navmesh;
use super::walls::{WALL_RANGE_M, Wall, Walls};
use crate::scene::{Shape, Storey};
use geo::{Area, MultiPolygon};
use glam::{DVec2, Vec2};

/// The geometry of a storey, in local coordinates: metres from [`Self::origin`].
pub struct Floor {
    /// The point of the scene that is (0, 0) here. Keeping it near the floor preserves the precision of `f32`.
    pub origin: DVec2,
    /// The boundary of the walkable area, which lies to the left of every ring.
    pub outline: MultiPolygon,
    /// The same area, in a form that pieces are quickly cut from.
    pub index: AreaIndex,
    /// The opening of each of the storey's doors, or `None` for a door that is on no wall.
    pub doorways: Vec<Option<Doorway>>,
    pub walls: Walls,
    pub mesh: Navmesh,
}

impl Floor {
    /// Builds the outline, walls and navmesh of a storey.
    pub fn new(storey: &Storey, origin: DVec2) -> Self {
        let doorways = outline::doorways(storey);
        let outline = outline::walkable_area(storey, &doorways, origin);
        let walls = Walls::new(&outline);
        let mesh = build_navmesh(&walls);
        Self { origin, index: AreaIndex::new(&outline), outline, doorways, walls, mesh }
    }

    /// Returns a round origin near the storey, which is (0, 0) for all but large or distant ones.
    pub fn origin_for(storey: &Storey) -> DVec2 {
        const GRID_M: f64 = 256.0;
        storey.bounds().map_or(DVec2::ZERO, |(min, max)| (min.midpoint(max) / GRID_M).round() * GRID_M)
    }

    /// Returns the edges of each ring of the outline.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Segment>> {
        primitives::rings(&self.outline)
    }

    /// Returns each convex corner once, sorted by x and then by y.
    pub fn convex_corners(&self) -> Vec<ConvexCorner> {
        let mut corners: Vec<_> = self.mesh.corners.iter().filter_map(|corner| corner.convex_corner).collect();
        corners.sort_by(|a, b| a.at.x.total_cmp(&b.at.x).then(a.at.y.total_cmp(&b.at.y)));
        corners.dedup();
        corners
    }

    /// Converts a point from the scene's coordinates to local ones.
    pub fn local(&self, point: DVec2) -> Vec2 {
        (point - self.origin).as_vec2()
    }

    /// Converts a point from local coordinates to the scene's.
    pub fn global(&self, point: Vec2) -> DVec2 {
        point.as_dvec2() + self.origin
    }

    /// Converts one of the scene's shapes to a region in local coordinates.
    pub fn region(&self, shape: &Shape) -> Region {
        Region::new(&Shape::union([shape.clone()], self.origin))
    }

    /// Returns the part of the floor that one of the scene's shapes covers, in local coordinates.
    pub fn part_within(&self, shape: &Shape) -> MultiPolygon {
        let (min, max) = self.index.bounds;
        self.index.intersection(&Shape::union_near(
            [shape.clone()],
            (min + self.origin, max + self.origin),
            self.origin,
        ))
    }

    /// Returns the size of the walkable area.
    pub fn area_m2(&self) -> f64 {
        self.outline.unsigned_area()
    }

    /// Returns a generous estimate of the memory that the floor takes.
    pub fn bytes(&self) -> usize {
        400 * self.mesh.triangles.len() + 300 * self.mesh.corners.len() + self.walls.bytes() + self.index.bytes()
    }

    /// Locates a point on the navmesh, if a body of this radius can stand there clear of the walls.
    pub fn clear_point_at(&self, point: Vec2, radius_m: f32) -> Option<NavPoint> {
        if self.walls.touching(point, radius_m).next().is_some() {
            return None;
        }
        self.mesh.locate(point)
    }

    /// Finds the nearest point where a body is clear of the walls, for someone whose floor has been edited.
    /// Returns `None` only if the body fits nowhere.
    pub fn nearest_clear_point(&self, point: Vec2, radius_m: f32) -> Option<NavPoint> {
        let fit_at = |point| self.push_out_of_walls(self.mesh.locate(point)?, radius_m);
        let candidates_beside = |wall: &Wall| {
            let inward = wall.line.span().normalize().perp() * radius_m;
            [wall.line.nearest(point) + inward, wall.line.midpoint() + inward]
        };
        let nearest_fit = |mut candidates: Vec<Vec2>| {
            candidates.sort_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)));
            candidates.into_iter().find_map(fit_at)
        };
        let beside_a_near_wall = || {
            let candidates = self.walls.near(point).flat_map(|(_, wall)| candidates_beside(wall));
            nearest_fit(candidates.collect()).filter(|found| found.at.distance(point) < WALL_RANGE_M)
        };
        let beside_any_wall = || nearest_fit(self.walls.all.iter().flat_map(candidates_beside).collect());
        fit_at(point).or_else(beside_a_near_wall).or_else(beside_any_wall)
    }

    /// Moves a body out of the walls that it overlaps, without crossing any. Returns `None` where it does not fit.
    pub fn push_out_of_walls(&self, mut centre: NavPoint, radius_m: f32) -> Option<NavPoint> {
        const ALLOWED_OVERLAP_M: f32 = 0.005;
        const MAX_PUSHES: usize = 12;
        for _ in 0..MAX_PUSHES {
            let Some((_, contact)) = self.walls.touching(centre.at, radius_m - ALLOWED_OVERLAP_M).next() else {
                return Some(centre);
            };
            let away = (centre.at - contact).try_normalize()?;
            centre = self.mesh.raycast(centre, contact + away * radius_m)?;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    fn floor(storey: &str) -> Floor {
        Floor::new(&Scene::from_ron(&format!("(floor: ({storey}))")).unwrap().floor, DVec2::ZERO)
    }

    const TWO_ROOMS: &str = "tiles: (floor: [((0, 0), (10, 10))], walls: [((5, 0), (5, 10))])";

    #[test]
    fn a_door_takes_exactly_its_width_out_of_a_wall() {
        // 100 m², less 0.1 m of wall over 10 m, plus 0.1 m over the door's 0.9 m.
        let area_m2 = floor(&format!("{TWO_ROOMS}, doors: [(at: (5.2, 3), width_m: 0.9)]")).area_m2();
        assert!((area_m2 - 99.09).abs() < 1e-4, "got {area_m2}");
        assert_eq!(floor(&format!("{TWO_ROOMS}, doors: [(at: (5, 3), open: false)]")).outline.0.len(), 2);
    }

    #[test]
    fn holes_that_overlap_or_cross_the_edge_stay_solid() {
        let hole = |x, y, right, top| format!("[({x}, {y}), ({right}, {y}), ({right}, {top}), ({x}, {top})]");
        let holes = [hole(8, -3, 10, 6), hole(9, 3, 13, 5), hole(11, 3, 12, 4)].join(", ");
        let area_m2 = floor(&format!("areas: [(shape: Holed({}, [{holes}]))]", hole(0, 0, 20, 10))).area_m2();
        assert!((area_m2 - (200.0 - 12.0 - 6.0)).abs() < 1e-4, "got {area_m2}");
    }

    #[test]
    fn nothing_far_away_erases_a_thin_wall() {
        let (x, y) = (32_500_000.0, 5_600_000.0);
        let wall = format!("(points: [({0}, {y}), ({0}, {1})], thickness_m: 0.01)", x + 8.02, y + 8.0);
        let outline = format!("[({x}, {y}), ({0}, {y}), ({0}, {1}), ({x}, {1})]", x + 20.0, y + 10.0);
        for (holes, strays) in [
            ("", "obstacles: [(shape: Circle((0, 0), 0.3))]".to_string()),
            ("", format!("obstacles: [(shape: Polygon([(0, 0), ({x}, {y}), ({x}, 0)]))]")),
            ("", "doors: [(at: (0, 0), frame: (angle_deg: 0, depth_m: 0.2))]".into()),
            ("[(0, 0), (1, 0), (1, 1)]", String::new()),
        ] {
            let text = format!("(floor: (areas: [(shape: Holed({outline}, [{holes}]))], walls: [{wall}], {strays}))");
            let storey = Scene::from_ron(&text).unwrap().floor;
            let area_m2 = Floor::new(&storey, Floor::origin_for(&storey)).area_m2();
            assert!((area_m2 - 199.92).abs() < 1e-3, "{area_m2} m² with {holes}{strays}");
        }
    }

    #[test]
    fn a_framed_door_joins_two_pieces_of_an_imported_plan() {
        let rooms = "areas: [(shape: Rect((0, 0), (4, 4))), (shape: Rect((4.3, 0), (8, 4)))]";
        let joined = floor(&format!("{rooms}, doors: [(at: (4.15, 2), frame: (angle_deg: 90, depth_m: 0.3))]"));
        assert_eq!(joined.outline.0.len(), 1);
    }
}
