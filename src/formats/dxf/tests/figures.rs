//! Tests of the shape that each type of entity gets.

use super::*;

/// A wall of 0.5 × 8 m, from the hall's south side, in each of the ways that it can be drawn.
pub fn partitions() -> Vec<(&'static str, String)> {
    let corners = "10 8 20 0 10 8.5 20 0 10 8.5 20 8 10 8 20 8";
    let multiline_vertex =
        |y| format!("11 8.25 21 {y} 12 0 22 1 13 -1 23 0 74 2 41 0.25 41 0 75 0 74 2 41 -0.25 41 0 75 0");
    let vertices =
        |flags| [(8.0, 0), (8.5, 0), (8.0, 8), (8.5, 8)].map(|(x, y)| format!("0 VERTEX 10 {x} 20 {y} 70 {flags} "));
    let edges =
        "72 1 10 8 20 0 11 8.5 21 0 72 1 10 8.5 20 8 11 8.5 21 0 72 1 10 8.5 20 8 11 8 21 8 72 1 10 8 20 8 11 8 21 0";
    vec![
        ("hatch", format!("0 HATCH 8 W 10 0 20 0 91 1 92 3 72 0 73 1 93 4 {corners} 97 0 75 0 98 1 10 1 20 1")),
        ("hatch of edges", format!("0 HATCH 8 W 91 1 92 1 93 4 {edges} 97 0 75 1")),
        ("solid", "0 SOLID 8 W 10 8 20 0 11 8.5 21 0 12 8 22 8 13 8.5 23 8".into()),
        ("mirrored solid", "0 TRACE 8 W 10 -8 20 0 11 -8.5 21 0 12 -8 22 8 13 -8.5 23 8 230 -1".into()),
        ("face", "0 3DFACE 8 W 10 8 20 0 11 8.5 21 0 12 8.5 22 8 13 8 23 8".into()),
        ("multiline", format!("0 MLINE 8 W 71 1 {} {}", multiline_vertex(0), multiline_vertex(8))),
        ("wide polyline", "0 LWPOLYLINE 8 W 43 0.5 10 8.25 20 0 10 8.25 20 8".into()),
        ("tapering polyline", "0 LWPOLYLINE 8 W 10 8.25 20 0 40 0.25 41 0.75 10 8.25 20 8".into()),
        ("mesh", format!("0 MESH 8 W 92 4 {corners} 93 5 90 4 90 0 90 1 90 2 90 3 94 0 90 0")),
        ("grid", format!("0 POLYLINE 8 W 70 16 71 2 72 2 {} 0 SEQEND", vertices(64).concat())),
        ("polyface", format!("0 POLYLINE 8 W 70 64 {} 0 VERTEX 70 128 71 1 72 -2 73 4 74 3", vertices(192).concat())),
    ]
}

#[test]
fn a_wall_stands_however_it_is_drawn() {
    for (name, partition) in partitions() {
        let (as_wall_m2, warnings) = hall_with("", &partition, &["W"]);
        let (as_obstacle_m2, _) = hall_with("", &partition.replace("8 W", "8 jps-obstacles"), &[]);
        assert!((as_wall_m2 - 196.0).abs() < 0.01 && warnings.is_empty(), "{name}: {as_wall_m2} m², {warnings}");
        assert!((as_obstacle_m2 - 196.0).abs() < 0.01, "{name}: {as_obstacle_m2} m²");
    }
}

#[test]
fn an_exploded_outline_is_joined_again() {
    // A half disc on a rectangle of 4 × 2 m, with its lines in no order and in either direction.
    let line = |[x, y, to_x, to_y]: [i32; 4]| format!("0 LINE 8 @ 10 {x} 20 {y} 11 {to_x} 21 {to_y} ");
    let lines = [[2, 1, 2, 3], [6, 3, 6, 1], [2, 1, 6, 1]].map(line).concat() + "0 ARC 8 @ 10 4 20 3 40 2 50 0 51 180";
    let (area_m2, warnings) = hall_with("", &lines.replace('@', "obstacles"), &[]);
    assert!((area_m2 - (192.0 - 2.0 * PI)).abs() < 0.03 && warnings.is_empty(), "{area_m2} m², {warnings}");
    let (built, _) = read(&drawing(6, "", &lines.replace('@', "walkablearea")), &[]).unwrap();
    assert!((built.floor.area_m2() - (8.0 + 2.0 * PI)).abs() < 0.03);
}

#[test]
fn a_hatch_alone_makes_a_building_and_its_style_says_what_islands_are() {
    let square =
        |low, high| format!("92 2 10 {low} 20 {low} 10 {high} 20 {low} 10 {high} 20 {high} 10 {low} 20 {high} ");
    let hatch =
        |layer, style| format!("0 HATCH 8 {layer} {} 75 {style}", [square(1, 9), square(2, 8), square(4, 6)].concat());
    let (building, _) = read(&drawing(6, "", &hatch("W", 0)), &["W"]).unwrap();
    assert!((building.floor.area_m2() - 32.0).abs() < 0.01, "{}", building.floor.area_m2());
    for (style, solid_m2) in [(0, 32.0), (1, 28.0), (2, 64.0)] {
        assert_eq!(hall_with("", &hatch("jps-obstacles", style), &[]).0, 200.0 - solid_m2, "style {style}");
    }
}

#[test]
fn a_clockwise_arc_of_a_hatch_counts_its_angles_clockwise() {
    // The half disc above y = 0 is in the hall, and the one below would not be.
    let hatch = "0 HATCH 8 obstacles 92 1 72 2 10 10 20 0 40 4 50 180 51 360 73 0 72 1 10 14 20 0 11 6 21 0 75 0";
    assert!((hall_with("", hatch, &[]).0 - (200.0 - PI * 8.0)).abs() < 0.05);
}

#[test]
fn a_gap_through_both_faces_of_a_multiline_is_a_doorway() {
    let vertex =
        |y, other_face| format!("11 8 21 {y} 13 -1 23 0 74 4 41 0.25 41 0 41 3 41 5 74 2 41 -0.25 41 0 {other_face} ");
    let wall = |other_face| format!("0 MLINE 8 W {}{}", vertex(0, other_face), vertex(10, other_face));
    assert_eq!([hall_with("", &wall("41 3 41 5"), &["W"]).0, hall_with("", &wall(""), &["W"]).0], [196.0, 195.0]);
}

#[test]
fn upright_faces_are_walls_and_a_lintel_is_not() {
    let face = |from, to, low| {
        format!("0 3DFACE 8 W 10 8 20 {from} 30 {low} 11 8 21 {to} 31 {low} 12 8 22 {to} 32 3 13 8 23 {from} 33 3 ")
    };
    let (area_m2, warnings) = hall_with("", &[face(0, 4, 0.0), face(4, 6, 2.1), face(6, 10, 0.0)].concat(), &["W"]);
    assert_eq!(area_m2, 199.92);
    assert!(warnings.contains("overhead are left out (1, at (8.000, 4.000))"), "{warnings}");
}

#[test]
fn curves_keep_their_shape() {
    let fit_point = |i| DVec2::new(10.0, 5.0) + DVec2::from_angle(f64::from(i) * PI / 6.0) * 4.0;
    let fit_points: String = (0..12).map(fit_point).map(|point| format!("11 {} 21 {} ", point.x, point.y)).collect();
    for (name, entity, solid_m2) in [
        ("closed spline", format!("0 SPLINE 8 obstacles 70 1 71 3 {fit_points}"), PI * 16.0),
        ("rounded ellipse", "0 ELLIPSE 8 obstacles 10 10 20 5 11 4 21 0 40 0.5 41 0 42 6.2832".into(), PI * 8.0),
        ("tilted circle", "0 CIRCLE 8 obstacles 10 -10 20 -8.3333 40 2 210 0 220 0.8 230 0.6".into(), PI * 4.0 * 0.6),
        ("upright circle", "0 CIRCLE 8 obstacles 10 -10 20 1 30 5 40 3 210 0 220 1 230 0".into(), 0.0),
    ] {
        let (area_m2, _) = hall_with("", &entity, &[]);
        assert!((200.0 - area_m2 - solid_m2).abs() < 0.08, "{name}: {area_m2} m²");
    }
}

#[test]
fn an_open_spline_is_the_natural_cubic_through_its_fit_points() {
    // The natural cubic through three evenly spaced points covers 5/8 of its box, and straight lines half.
    let front = "0 SPLINE 8 W 71 3 11 0 21 0 11 10 21 8 11 20 21 0 0 LINE 8 W 10 0 20 0 11 20 21 0";
    let (built, _) = read(&drawing(6, "", front), &["W"]).unwrap();
    assert!((built.floor.area_m2() - 100.0).abs() < 0.4, "{}", built.floor.area_m2());
}

#[test]
fn a_curve_gets_as_many_points_as_its_size_in_metres_needs() {
    let circles = "0 CIRCLE 8 W 40 100000 0 CIRCLE 8 W 40 250";
    let (built, _) = read(&drawing(4, "", circles), &["W"]).unwrap();
    let [stadium, column] = &built.scene.floor.walls[..] else { panic!() };
    assert!(stadium.points.array_windows().all(|&[a, b]| a.midpoint(b).length() > 99.996));
    assert_eq!(column.points.len(), 25);
}

#[test]
fn a_stray_line_far_from_a_plan_in_map_coordinates_is_left_out() {
    let (x, y) = (32_500_000.0, 5_600_000.0);
    let walls = rectangle("W", [x, y, x + 20.0, y + 10.0]) + "0 LINE 8 W 10 0 20 0 11 3 21 0";
    let (built, warnings) = read(&drawing(6, "", &walls), &["W"]).unwrap();
    assert!((built.floor.area_m2() - 199.7).abs() < 0.01);
    assert!(warnings[0].message.contains("far from the rest of the plan are left out (1, at (0.000, 0.000))"));
}
