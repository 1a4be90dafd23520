//! Tests of reading small drawings that are written out in group codes.

use super::*;
use crate::routing::problems;
use crate::scene::Problem;
use crate::sim::BuiltScene;
use std::f64::consts::PI;

/// Writes a DXF file with this `$INSUNITS` and one frozen layer. Blocks and entities are group codes and values, with
/// spaces between.
fn drawing(units: u8, blocks: &str, entities: &str) -> String {
    let all = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {units} 0 ENDSEC 0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 old-obstacles 70 1
         0 ENDTAB 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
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
    let scene = DxfDrawing::from_text(text)?.to_scene(&options, &mut warnings)?;
    Ok((BuiltScene::new(scene.validate().unwrap()), warnings))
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
    assert!(room(0, 20_000.0).err().unwrap().to_string().contains("centimetres or 20.0 × 20.0 m in millimetres"));
}

#[test]
fn a_broken_drawing_is_refused_with_the_cause() {
    let looped = "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK";
    let huge = "0 BLOCK 2 A 0 INSERT 2 B 70 30000 71 30000 0 ENDBLK 0 BLOCK 2 B 0 ENDBLK";
    for (text, expected) in [
        (drawing(6, looped, "0 INSERT 2 A"), "holds itself"),
        (drawing(6, huge, "0 INSERT 2 A"), "points"),
        (drawing(6, "", "0 LINE 8 L 10 NaN 20 0 11 1 21 1"), "no sound number"),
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
    assert!(read(&drawing(6, "", hall), &["W"]).unwrap().0.floor.area_m2() > 238.0);
}
