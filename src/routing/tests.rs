use super::funnel::Clearance;
use super::route_map::RouteMap;
use super::target::Target;
use crate::geometry::Floor;
use crate::scene::Scene;
use crate::scene::Shape;
use glam::{DVec2, Vec2};
use proptest::prelude::*;

fn floor(storey: &str) -> Floor {
    Floor::new(&Scene::from_ron(&format!("(floor: ({storey}))")).unwrap().floor, DVec2::ZERO)
}

fn map_to(floor: &Floor, centres: &[(f64, f64)], radius_m: f32) -> RouteMap {
    let regions: Vec<_> = centres.iter().map(|&centre| floor.region(&Shape::Circle(centre.into(), 0.02))).collect();
    let targets: Vec<_> = regions.iter().map(|region| Target { region, reach_m: 0.2 }).collect();
    RouteMap::new(floor, &targets, radius_m, [].into())
}

fn distance_m(floor: &Floor, map: &RouteMap, from: Vec2) -> Option<f32> {
    Some(map.remaining_m(from, map.plan(&floor.mesh, floor.mesh.locate(from)?)?))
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
fn a_framed_door_joins_two_pieces_of_an_imported_plan() {
    let rooms = "areas: [(shape: Rect((0, 0), (4, 4))), (shape: Rect((4.3, 0), (8, 4)))]";
    let joined = floor(&format!("{rooms}, doors: [(at: (4.15, 2), frame: (angle_deg: 90, depth_m: 0.3))]"));
    assert_eq!(joined.outline.0.len(), 1);
}

#[test]
fn a_route_takes_the_nearest_door_that_the_body_fits() {
    let floor = floor(&format!("{TWO_ROOMS}, doors: [(at: (5, 1), width_m: 0.5), (at: (5, 8), width_m: 2)]"));
    let length_m = |radius_m| distance_m(&floor, &map_to(&floor, &[(9.0, 1.0)], radius_m), Vec2::ONE);
    assert!((length_m(0.2).unwrap() - 8.0).abs() < 0.05);
    // By the jambs of the wide door, at y = 7.
    assert!((length_m(0.3).unwrap() - (2.0 * 3.95_f32.hypot(6.0) + 0.1)).abs() < 0.05);
}

#[test]
fn a_gap_between_a_corner_and_a_long_wall_stops_a_wider_body() {
    let floor =
        floor("areas: [(shape: Rect((0, 0), (40, 4)))], obstacles: [(shape: Polygon([(20, 0.5), (25, 5), (15, 5)]))]");
    let passes = |radius_m| distance_m(&floor, &map_to(&floor, &[(38.0, 2.0)], radius_m), Vec2::splat(2.0)).is_some();
    assert!(passes(0.24) && !passes(0.26));
}

#[test]
fn nearest_is_by_walking_distance() {
    let floor = floor(&format!("{TWO_ROOMS}, doors: [(at: (5, 9))]"));
    let map = map_to(&floor, &[(6.0, 1.0), (1.0, 7.0)], 0.2);
    let aim = map.plan(&floor.mesh, floor.mesh.locate(Vec2::new(4.0, 1.0)).unwrap()).unwrap();
    assert_eq!(map.target(aim), 1);
}

#[test]
fn a_target_behind_a_thin_wall_is_not_reached() {
    let floor = floor(TWO_ROOMS);
    let region = floor.region(&Shape::Rect(DVec2::new(5.05, 0.0), DVec2::new(6.0, 2.0)));
    let reached = |x| {
        Target { region: &region, reach_m: 0.2 }.is_reached(
            &floor.mesh,
            floor.mesh.locate(Vec2::new(x, 1.0)).unwrap(),
            0.2,
        )
    };
    assert!(!reached(4.75) && reached(6.3));
}

#[test]
fn a_bearing_clears_the_corner_by_the_berth() {
    let floor = floor("areas: [(shape: Rect((-3, -9), (0, 3))), (shape: Rect((0, 0), (9, 3)))]");
    let (map, from) = (map_to(&floor, &[(8.0, 1.0)], 0.2), floor.mesh.locate(Vec2::new(-0.3, -4.0)).unwrap());
    let aim = map.plan(&floor.mesh, from).unwrap();
    let clearance = Clearance { radius_m: 0.2, room_m: 0.4, opening_share: 0.5, lane_m: 0.0, wide: None };
    let visible = map.direction_to(&floor.mesh, from, map.position(aim), map.corner(aim), clearance).unwrap();
    assert!((visible.perp_dot(-from.at) + 0.6).abs() < 1e-3, "got {visible}");
}

proptest! {
    #![proptest_config(crate::testing::cases(60))]

    #[test]
    fn wherever_a_route_exists_it_is_found_and_crosses_no_wall(
        solids in prop::collection::vec(prop::array::uniform6(0.0..3.0_f64), 1..40),
        radius_m in 0.1..0.5_f32,
    ) {
        let mut storey = Scene::from_ron("(floor: (areas: [(shape: Rect((-2, -2), (22, 22)))]))").unwrap().floor;
        for [x, y, a, b, c, d] in solids {
            let at = DVec2::new(x, y) * 6.0;
            let shape = Shape::Polygon(vec![at, at + DVec2::new(a, b), at + DVec2::new(c, -d)]);
            storey.obstacles.push(crate::scene::Area { name: String::new(), shape });
        }
        let floor = Floor::new(&storey, DVec2::ZERO);
        let meshed_m2: f32 = floor.mesh.triangles.iter().map(|t| (t.points[1] - t.points[0]).perp_dot(t.points[2] - t.points[0]) / 2.0).sum();
        prop_assert!((f64::from(meshed_m2) - floor.area_m2()).abs() < 0.01);
        let map = map_to(&floor, &[(-1.2, 21.2)], radius_m);
        let starts = (0..100).filter_map(|i| floor.standing_room(Vec2::new((i % 10) as f32, (i / 10) as f32) * 2.1, radius_m));
        for mut nav_point in starts.filter(|&nav_point| map.reaches(nav_point)) {
            let first = map.plan(&floor.mesh, nav_point);
            prop_assert!(first.is_some(), "no plan from {}", nav_point.at);
            for aim in std::iter::successors(first, |&aim| map.next(aim)) {
                nav_point = floor.mesh.trace(nav_point, map.position(aim), map.gap_m, |_, _| ()).expect("each leg is clear");
            }
            prop_assert!(nav_point.at.distance(Vec2::new(-1.2, 21.2)) < 0.1);
        }
    }
}
