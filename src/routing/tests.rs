//! Tests of route maps and the funnel on small floors, without a simulation.

use super::clearance::Clearance;
use super::route_map::RouteMap;
use super::target::TargetArea;
use crate::geometry::Floor;
use crate::scene::{Scene, Shape};
use glam::{DVec2, Vec2};
use proptest::prelude::*;

fn floor(storey: &str) -> Floor {
    Floor::new(&Scene::from_ron(&format!("(floor: ({storey}))")).unwrap().floor, DVec2::ZERO)
}

fn map_to(floor: &Floor, centres: &[(f64, f64)], radius_m: f32) -> RouteMap {
    let regions: Vec<_> = centres.iter().map(|&centre| floor.region(&Shape::Circle(centre.into(), 0.02))).collect();
    let targets: Vec<_> = regions.iter().map(|region| TargetArea { region, reach_m: 0.2 }).collect();
    RouteMap::new(floor, &targets, radius_m, Default::default())
}

fn distance_m(floor: &Floor, map: &RouteMap, from: Vec2) -> Option<f32> {
    Some(map.remaining_m(from, map.plan(&floor.mesh, floor.mesh.locate(from)?)?))
}

const TWO_ROOMS: &str = "tiles: (floor: [((0, 0), (10, 10))], walls: [((5, 0), (5, 10))])";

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
    let node = map.plan(&floor.mesh, floor.mesh.locate(Vec2::new(4.0, 1.0)).unwrap()).unwrap();
    assert_eq!(map.target_index(node), 1);
}

#[test]
fn a_target_behind_a_thin_wall_is_not_reached() {
    let floor = floor(TWO_ROOMS);
    let region = floor.region(&Shape::Rect(DVec2::new(5.05, 0.0), DVec2::new(6.0, 2.0)));
    let reached = |x| {
        TargetArea { region: &region, reach_m: 0.2 }.is_reached(
            &floor.mesh,
            floor.mesh.locate(Vec2::new(x, 1.0)).unwrap(),
            0.2,
        )
    };
    assert!(!reached(4.75) && reached(6.3));
}

#[test]
fn the_direction_passes_a_corner_at_the_clearance() {
    let floor = floor("areas: [(shape: Rect((-3, -9), (0, 3))), (shape: Rect((0, 0), (9, 3)))]");
    let (map, from) = (map_to(&floor, &[(8.0, 1.0)], 0.2), floor.mesh.locate(Vec2::new(-0.3, -4.0)).unwrap());
    let node = map.plan(&floor.mesh, from).unwrap();
    let clearance =
        Clearance { radius_m: 0.2, preferred_gap_m: 0.4, max_gap_fraction: 0.5, min_at_next_corner_m: 0.0, lane: None };
    let direction = map.direction_to(&floor.mesh, from, map.position(node), map.corner(node), clearance).unwrap();
    assert!((direction.perp_dot(-from.at) + 0.6).abs() < 1e-3, "got {direction}");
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
        let meshed_m2: f32 = floor.mesh.triangles.iter().map(|triangle| triangle.side(0).side(triangle.points[2]) / 2.0).sum();
        prop_assert!((f64::from(meshed_m2) - floor.area_m2()).abs() < 0.01);
        let map = map_to(&floor, &[(-1.2, 21.2)], radius_m);
        let starts = (0..100).filter_map(|i| floor.clear_point_at(Vec2::new((i % 10) as f32, (i / 10) as f32) * 2.1, radius_m));
        for mut here in starts.filter(|&here| map.has_route_from(here)) {
            let first = map.plan(&floor.mesh, here);
            prop_assert!(first.is_some(), "no plan from {}", here.at);
            for node in std::iter::successors(first, |&node| map.next(node)) {
                here = floor.mesh.raycast_portals(here, map.position(node), map.min_width_m, |_, _| ()).expect("each leg is clear");
            }
            prop_assert!(here.at.distance(Vec2::new(-1.2, 21.2)) < 0.1);
        }
    }
}
