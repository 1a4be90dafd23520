//! Tests of reading small drawings that are written out in group codes.

mod figures;
mod layers;

use super::*;
use crate::routing::problems;
use crate::scene::Problem;
use crate::sim::BuiltScene;
use glam::DVec2;
use std::f64::consts::PI;

/// Writes a DXF file with this `$INSUNITS`, a frozen layer and one that is off. Blocks and entities are group codes and
/// values, with spaces between.
fn drawing(units: u8, blocks: &str, entities: &str) -> String {
    let all = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {units} 0 ENDSEC 0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 old-obstacles 70 1
         0 LAYER 2 Off 62 -7 0 ENDTAB 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    all.split_whitespace().collect::<Vec<_>>().join("\n")
}

fn rectangle(layer: &str, [x, y, right, top]: [f64; 4]) -> String {
    format!("0 LWPOLYLINE 8 {layer} 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top} ")
}

/// Builds the scene of a drawing with these layers as walls, and returns it with its warnings.
fn read(text: &str, wall_layers: &[&str]) -> Result<(BuiltScene, Vec<Problem>), DxfError> {
    let wall_layers = wall_layers.iter().map(|&name| name.into()).collect();
    let options = DxfOptions { wall_layers, ..DxfOptions::default() };
    let mut warnings = Vec::new();
    let scene = DxfDrawing::from_bytes(text.into())?.to_scene(&options, &mut warnings)?;
    Ok((BuiltScene::new(scene.validate().unwrap()), warnings))
}

/// Returns the area of a hall of 20 × 10 m with these things in it, to the nearest 0.01 m², and all its warnings.
fn hall_with(blocks: &str, entities: &str, wall_layers: &[&str]) -> (f64, String) {
    let text = drawing(6, blocks, &(rectangle("jps-walkablearea", [0.0, 0.0, 20.0, 10.0]) + entities));
    let (built, warnings) = read(&text, wall_layers).unwrap_or_else(|error| panic!("{entities}: {error}"));
    ((built.floor.area_m2() * 100.0).round() / 100.0, warnings.into_iter().map(|warning| warning.message).collect())
}

/// Writes a drawing with every type of entity that is read, and with walls on the layer `W`, for the fuzzer to mangle.
pub fn drawing_of_everything() -> String {
    let curves = "0 ARC 10 1 20 1 40 1 50 10 51 200 0 ELLIPSE 10 3 20 1 11 1 21 0.2 40 0.5 41 0 42 6.28 230 1
        0 SPLINE 70 0 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1 10 0 20 2 10 1 20 3 10 2 20 2
        0 SPLINE 70 1 11 3 21 3 11 4 21 3 11 4 21 4 12 1 22 0 0 CIRCLE 10 2 20 2 40 0.3 210 0.1 230 1
        0 POLYLINE 70 1 40 0.1 41 0.2 0 VERTEX 10 0 20 0 42 0.5 0 VERTEX 10 1 20 0 0 VERTEX 10 1 20 1 0 SEQEND
        0 HATCH 92 1 72 3 10 2 20 0 11 1 21 0 40 0.5 50 0 51 180 73 0 72 1 10 1 20 0 11 3 21 0
        92 2 10 1.9 20 -0.1 42 0.3 10 2.1 20 -0.1 10 2 20 -0.3 75 1";
    let entities = [
        rectangle("W", [0.0, 0.0, 20.0, 10.0]),
        figures::partitions().into_iter().map(|(_, partition)| partition + " ").collect(),
        "0 INSERT 5 A1 8 W 2 Curves 10 11 20 3 41 0.5 42 0.5 50 20 70 2 44 3 ".into(),
        "0 LINE 8 exits 10 19 20 0 11 19 21 2 0 LWPOLYLINE 8 exits 10 19 20 0 10 19.9 20 0 10 19.9 20 2 10 19 20 2 "
            .into(),
        rectangle("distributions", [1.0, 1.0, 5.0, 5.0]),
        r"0 LINE 8 journeys 10 2 20 2 11 19.5 21 1 0 MTEXT 8 parameters 10 2 20 2 1 {\H2;number}=3\Pradius=0.2
        0 ENDSEC 0 SECTION 2 OBJECTS 0 DICTIONARY 5 A2 330 A1 0 DICTIONARY 5 A3 330 A2
        0 SPATIAL_FILTER 330 A3 10 0 20 -1 10 3.5 20 5 71 1"
            .into(),
    ];
    drawing(6, &format!("0 BLOCK 2 Curves 10 0 20 0 {curves} 0 ENDBLK"), &entities.concat())
}

#[test]
fn jupedsims_layers_give_floor_people_and_journeys() {
    let entities = [
        rectangle("jupedsim_walkable_area", [0.0, 0.0, 20.0, 10.0]),
        rectangle("JPS-Obstacles", [8.0, 0.0, 9.0, 6.0]),
        rectangle("old-obstacles", [12.0, 0.0, 13.0, 6.0]),
        rectangle("jps-exits", [19.0, 0.0, 20.0, 2.0]),
        rectangle("jps-distributions", [1.0, 1.0, 5.0, 5.0]),
        "0 CIRCLE 8 jps-waypoints 10 10 20 8 40 1 0 LINE 8 JPS-Obstacles 10 0 20 0 11 3 21 3 ".into(),
        "0 LWPOLYLINE 8 jps-journeys 10 2 20 2 10 6 20 8 10 10 20 8 10 19.5 20 1 ".into(),
        r"0 MTEXT 8 jps-parameters 10 2 20 4 1 number=7\Pradius=0.2".into(),
    ];
    let (built, warnings) = read(&drawing(6, "", &entities.concat()), &[]).unwrap();
    assert!((built.floor.area_m2() - 194.0).abs() < 1e-3 && problems(&built).is_empty());
    let spawn = &built.scene.spawns[0];
    assert_eq!(
        (spawn.count, &spawn.via[..], spawn.to.names()),
        (7, &["Waypoint 1".into()][..], &["Exit 1".into()][..])
    );
    assert_eq!(warnings.len(), 2, "a stray line and a frozen layer: {warnings:?}");
}

#[test]
fn lines_bulges_arcs_circles_and_blocks_all_become_walls() {
    // In millimetres: a room of 10 × 8 m with a door gap, a round bay to the east and another to the west.
    let entities = "0 LINE 8 W 10 0 20 0 11 4000 21 0 0 LINE 8 W 10 5000 20 0 11 10000 21 0
        0 LWPOLYLINE 8 W 10 10000 20 0 42 1 10 10000 20 8000 10 0 20 8000 0 ARC 8 W 10 0 20 4000 40 4000 50 90 51 270
        0 CIRCLE 8 W 10 2000 20 2000 40 300 0 INSERT 8 W 2 Column 10 5000 20 5000 41 2 42 2 50 30 70 2 44 2000
        0 LINE 8 Furniture 10 0 20 0 11 90000 21 0";
    let blocks = format!("0 BLOCK 2 Column 10 0 20 0 {} 0 ENDBLK", rectangle("0", [0.0, 0.0, 250.0, 250.0]));
    let text = drawing(4, &blocks, entities);
    let (built, warnings) = read(&text, &["w"]).unwrap();
    let expected_m2 = 80.0 + PI * 16.0 - PI * 0.09 - 2.0 * 0.25;
    assert!((built.floor.area_m2() / expected_m2 - 1.0).abs() < 0.005, "{} m²", built.floor.area_m2());
    assert_eq!((built.floor.outline.0.len(), built.floor.outline.0[0].interiors().len()), (1, 3));
    assert!(warnings[0].message.contains("18.0 × 8.0 m in millimetres"), "{warnings:?}");
    let refusal = read(&text, &[]).err().unwrap().to_string();
    assert!(refusal.contains("--walls") && refusal.contains(r#""Furniture" (1 lines)"#), "{refusal}");
}

#[test]
fn a_wrong_unit_is_corrected_aloud_and_an_ambiguous_one_is_refused() {
    let room = |units, side: f64| read(&drawing(units, "", &rectangle("walkablearea", [0.0, 0.0, side, side])), &[]);
    let (built, warnings) = room(4, 20.0).unwrap();
    assert!(built.floor.area_m2().round() == 400.0 && warnings[0].message.contains("read as 20.0 × 20.0 m in metres"));
    assert!((room(10, 20.0).unwrap().0.floor.area_m2() - 400.0 * 0.9144 * 0.9144).abs() < 0.01, "yards");
    assert!(room(0, 20_000.0).err().unwrap().to_string().contains("centimetres or 20.0 × 20.0 m in millimetres"));
}

#[test]
fn a_broken_drawing_is_refused_with_the_cause() {
    let looped = "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK";
    let huge = "0 BLOCK 2 A 0 INSERT 2 B 70 30000 71 30000 0 ENDBLK 0 BLOCK 2 B 0 ENDBLK";
    for (text, expected) in [
        (drawing(6, looped, "0 INSERT 2 A"), "holds itself"),
        (drawing(6, huge, "0 INSERT 2 A"), "limit"),
        (drawing(6, "", "0 LINE 8 exits 10 NaN 20 0 11 1 21 1"), "layer \"exits\" has `NaN`"),
        (drawing(6, "", "0 LINE 8 L 10 11 1 21 1.5"), "`1.5` should be a group code"),
        (drawing(6, "", "0 LWPOLYLINE 8 walkablearea 10 0 20 0 10 9 20 0 10 9 20 9"), "not closed"),
        (drawing(6, "", "").replace("EOF", ""), "cut off"),
        ("POLYGON".into(), "not a DXF"),
    ] {
        let message = read(&text, &[]).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_hall_with_a_wide_entrance_is_not_lost_beside_its_one_closed_room() {
    let hall = "0 LWPOLYLINE 8 W 10 14 20 0 10 0 20 0 10 0 20 8 10 30 20 8 10 30 20 0 10 19 20 0 0 LINE 8 W 10 6 20 0 11 6 21 8";
    let (built, warnings) = read(&drawing(6, "", hall), &["W"]).unwrap();
    assert!(built.floor.area_m2() > 238.0 && warnings[0].message.contains("all the ground between them"));
}
