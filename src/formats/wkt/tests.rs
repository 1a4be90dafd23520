//! Tests of reading WKT.

use super::*;
use crate::geometry::Floor;

const ROOM: &str = "(0 0, 20 0, 20 10, 0 10, 0 0)";

/// Returns the area of a text's floor, and its warnings as one string.
fn area_and_warnings(text: &str) -> (f64, String) {
    let mut warnings = Vec::new();
    let storey = read(text, &mut warnings).unwrap_or_else(|error| panic!("{text}: {error}")).floor;
    let area_m2 = Floor::new(&storey, Floor::origin_for(&storey)).area_m2();
    ((area_m2 * 100.0).round() / 100.0, warnings.into_iter().map(|warning| warning.message).collect())
}

#[test]
fn the_converters_five_collections_keep_exits_out_of_the_floor() {
    let part = |x| format!("GEOMETRYCOLLECTION (POLYGON (({x} 0, 9 0, 9 9, {x} 0)))");
    let empty = "GEOMETRYCOLLECTION EMPTY";
    let text = format!("GEOMETRYCOLLECTION ({}, {}, {}, {empty}, {empty})", part(0), part(8), part(1));
    let scene = read(&text, &mut Vec::new()).unwrap();
    assert_eq!((scene.floor.areas.len(), scene.goals.len(), scene.spawns.len()), (1, 1, 1));
}

#[test]
fn every_dialect_gives_the_whole_floor() {
    for text in [
        format!("SRID=25832;POLYGON({ROOM})"),
        format!("WKT\n\"polygon ({ROOM})\"\n"),
        format!("GEOMETRYCOLLECTION (POLYGON EMPTY, MULTIPOLYGON (EMPTY, ({ROOM})), POINT EMPTY)"),
        "POLYGON ((0 0 3, 20 0 3, 20 10 3, 0 10 3))".into(),
        "PolygonZM((0 0 3 1,2e1 0 3 9,20 10 3 1,0 10 3 1))".into(),
        "POLYGON M ((0 0 1, 20 0 9, 20 10 1, 0 10 1))".into(),
        "POLYGON ((0 0, 5 0, 5 10, 0 10))\nPOLYGON ((5 0, 20 0, 20 10, 5 10));".into(),
    ] {
        assert_eq!(area_and_warnings(&text), (200.0, String::new()), "{text}");
    }
}

#[test]
fn whatever_is_not_floor_is_accounted_for() {
    for (other, area_m2, expected) in [
        ("LINESTRING (8 0, 8 8)", 199.92, "lines are read as walls 0.01 m thick (1, the first at (8.000, 0.000))"),
        ("MULTIPOINT ((1 2), 3 4)", 200.0, "points are left out (2, the first at (1.000, 2.000))"),
        ("POLYGON Z ((0 0 3, 1 0 3, 1 1 3))", 200.0, "the heights from 0 to 3 m are ignored: the floor is laid flat"),
    ] {
        let text = format!("GEOMETRYCOLLECTION (POLYGON ({ROOM}), {other})");
        assert_eq!(area_and_warnings(&text), (area_m2, expected.into()));
    }
}

#[test]
fn a_refusal_gives_the_place_and_the_cause() {
    for (text, expected) in [
        (format!("POLYGON ({ROOM}),\n (8 2, 10 2, 10 6))"), "line 2, column 2: this follows a geometry"),
        ("POLYGON ((0 0, 20,5 0, 20,5 10))".into(), "column 16: a point has one number"),
        ("POLYGON ((0 0, 20 0 20 10, 0 10))".into(), "column 16: a point has 4 numbers where 2 belong"),
        ("POLYGON (0 0, 20 0, 20 10)".into(), "column 10: expected an opening bracket, and found `0`"),
        ("POLYGON ((0 0, 20 0, 20 10".into(), "cut off"),
        (format!("POLIGON ({ROOM})"), "did you mean `POLYGON`?"),
        ("CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))".into(), "straight segments"),
        ("POLYGON ((6.4101 50.9051, 6.4104 50.9051, 6.4104 50.9052))".into(), "degrees"),
        ("GEOMETRYCOLLECTION (".repeat(100_000), "nested"),
    ] {
        let message = read(&text, &mut Vec::new()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
