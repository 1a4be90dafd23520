//! Tests of what counts, what is hidden, and what is said of the rest.

use super::*;
use crate::scene::Distribution;

fn block(name: &str, content: &str) -> String {
    format!("0 BLOCK 2 {name} {content} 0 ENDBLK ")
}

#[test]
fn whatever_cannot_be_read_on_a_layer_in_use_is_reported_with_a_count_and_a_place() {
    let blocks = block("core", "70 4") + &block("Kiosk", &rectangle("Furniture", [1.0, 1.0, 2.0, 2.0]));
    for (entities, expected) in [
        (
            "0 REGION 8 obstacles 0 REGION 8 obstacles",
            "REGION entities cannot be read, and are left out (2, the first at line",
        ),
        ("0 SPLINE 8 obstacles 71 3 10 1 20 1", "malformed SPLINE entities are left out (1, at line"),
        ("0 INSERT 8 obstacles 2 Gone", "the block \"Gone\" is not defined"),
        ("0 INSERT 8 0 2 core", "the external reference \"core\" is not in the file"),
        ("0 INSERT 8 obstacles 2 Kiosk", "that are on layer \"Furniture\" are left out (1, at (1.000, 1.000))"),
        ("0 LINE 8 A-WALL 11 5 21 5", "layers with no role are left out: \"A-WALL\" (1 lines)"),
    ] {
        let (area_m2, warnings) = hall_with(&blocks, entities, &[]);
        assert!(area_m2 == 200.0 && warnings.contains(expected), "{warnings}");
    }
    assert_eq!(hall_with("", "0 DIMENSION 8 obstacles 0 TEXT 8 obstacles 1 Pillar", &[]), (200.0, String::new()));
}

#[test]
fn freezing_a_layer_hides_all_of_its_blocks_and_switching_it_off_does_not() {
    let kiosk = block("Kiosk", &rectangle("jps-obstacles", [1.0, 1.0, 5.0, 3.0]));
    let (area_m2, warnings) = hall_with(&kiosk, "0 INSERT 8 OLD-obstacles 2 Kiosk", &[]);
    assert!(area_m2 == 200.0 && warnings.contains("on the frozen layer \"OLD-obstacles\""), "{warnings}");
    assert_eq!(hall_with(&kiosk, "0 INSERT 8 Off 2 Kiosk", &[]).0, 192.0);
    assert_eq!(hall_with(&kiosk, "0 INSERT 8 old-obstacles 2 Kiosk", &["old-obstacles"]).0, 192.0);
}

#[test]
fn a_clipped_block_shows_only_what_is_inside_its_boundary() {
    let row = block("Row", &(rectangle("0", [0.0, 0.0, 2.0, 1.0]) + &rectangle("0", [4.0, 0.0, 5.0, 1.0])));
    let entities = rectangle("walkablearea", [0.0, 0.0, 20.0, 10.0]) + "0 INSERT 5 A1 8 obstacles 2 Row 10 8 20 4";
    // The boundary is in model space, and the first matrix takes it into the block.
    let matrix = |x, y| [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, 0].map(|value| format!("40 {value} ")).concat();
    let area_m2 = |is_on: u8| {
        let objects = format!(
            "0 ENDSEC 0 SECTION 2 OBJECTS 0 DICTIONARY 5 A2 330 A1 0 DICTIONARY 5 A3 330 A2
             0 SPATIAL_FILTER 330 A3 10 7 20 3 10 9.5 20 6 71 {is_on} {}{}",
            matrix(-8, -4),
            matrix(0, 0)
        );
        read(&drawing(6, &row, &format!("{entities} {objects}")), &[]).unwrap().0.floor.area_m2()
    };
    assert!((area_m2(1) - 198.5).abs() < 1e-3 && (area_m2(0) - 197.0).abs() < 1e-3);
}

#[test]
fn a_layer_gets_its_role_from_whole_words_or_from_the_user() {
    let goals = |layer: &str, choices: &[&str]| {
        let entities = rectangle("WalkableArea", [0.0, 0.0, 20.0, 10.0]) + &rectangle(layer, [1.0, 1.0, 2.0, 2.0]);
        let layer_choices = choices.iter().map(|choice| choice.parse().unwrap()).collect();
        let options = DxfOptions { layer_choices, ..DxfOptions::default() };
        let mut warnings = Vec::new();
        let scene = DxfDrawing::from_bytes(drawing(6, "", &entities).into()).unwrap().to_scene(&options, &mut warnings);
        (scene.unwrap().goals.len(), warnings.len())
    };
    for layer in ["jps-exits", "JPSEXITS", "jps_Exits2", "exits"] {
        assert_eq!(goals(layer, &[]), (1, 0), "{layer}");
    }
    assert_eq!([goals("A-EXIT-SIGN", &[]), goals("jps-exit", &[]), goals("FireExits", &[])], [(0, 1), (0, 1), (1, 1)]);
    assert_eq!([goals("FireExits", &["fireexits=ignore"]), goals("Doors", &["Doors=exits"])], [(0, 0), (1, 0)]);
}

#[test]
fn a_name_is_decoded_as_the_header_says() {
    for (version, page, bytes, name) in [
        ("AC1015", "ANSI_1251", &b"\xd1\xf2\xe5\xed\xfb"[..], "Стены"),
        ("AC1015", "ansi_1250", b"\x8cciany", "Ściany"),
        ("AC1015", "ANSI_1252", br"\U+015Aciany", "Ściany"),
        // These two bytes are valid UTF-8 as well.
        ("AC1018", "ANSI_936", b"\xc7\xbd", "墙"),
        ("AC1015", "ANSI_1252", br"\M+5C7BD", "墙"),
        ("AC1027", "ANSI_936", "Wände".as_bytes(), "Wände"),
    ] {
        let text = drawing(6, "", "0 LINE 8 @ 11 1")
            .replace("HEADER", &format!("HEADER\n9\n$ACADVER\n1\n{version}\n9\n$DWGCODEPAGE\n3\n{page}"));
        let file = text.split('@').map(str::as_bytes).collect::<Vec<_>>().join(bytes);
        assert_eq!(DxfDrawing::from_bytes(file).unwrap().layers.keys().collect::<Vec<_>>(), [name]);
    }
}

#[test]
fn binary_files_of_either_age_say_what_text_files_do() {
    use ::dxf::entities::{Circle, Entity, EntityType};
    for version in [::dxf::enums::AcadVersion::R12, ::dxf::enums::AcadVersion::R2013] {
        let mut document = ::dxf::Drawing::new();
        document.header.version = version;
        document.add_layer(::dxf::tables::Layer {
            name: "old-obstacles".into(),
            is_layer_on: false,
            ..Default::default()
        });
        for (layer, radius) in [("walkablearea", 10.0), ("obstacles", 2.0), ("old-obstacles", 5.0)] {
            let mut entity = Entity::new(EntityType::Circle(Circle { radius, ..Default::default() }));
            entity.common.layer = layer.into();
            document.add_entity(entity);
        }
        let (mut text, mut binary) = (Vec::new(), Vec::new());
        document.save(&mut text).unwrap();
        document.save_binary(&mut binary).unwrap();
        let cut_off = DxfDrawing::from_bytes(binary[..binary.len() - 40].to_vec());
        assert!(matches!(cut_off, Err(DxfError::Truncated { .. })));
        let scene =
            |bytes| DxfDrawing::from_bytes(bytes).unwrap().to_scene(&DxfOptions::default(), &mut Vec::new()).unwrap();
        let [from_text, from_binary] = [text, binary].map(scene);
        assert!(from_text == from_binary && from_binary.floor.obstacles.len() == 1, "{version:?}");
    }
}

#[test]
fn a_note_goes_to_the_innermost_start_area_and_is_never_dropped_in_silence() {
    let with_notes = |outer: &str, inner: &str| {
        let entities = [
            rectangle("walkablearea", [0.0, 0.0, 20.0, 10.0]),
            rectangle("distributions", [1.0, 1.0, 9.0, 9.0]),
            rectangle("distributions", [2.0, 2.0, 4.0, 4.0]),
            format!("0 MTEXT 8 parameters 10 6 20 6 1 {outer} 0 TEXT 8 parameters 10 0 20 0 11 3 21 3 72 1 1 {inner}"),
        ];
        let (built, warnings) = read(&drawing(6, "", &entities.concat()).replace('~', " "), &[]).unwrap();
        (built.scene.spawns.clone(), warnings.into_iter().map(|warning| warning.message).collect::<String>())
    };
    let (spawns, warnings) = with_notes(r"\A1;{\fArial|b1;number}=25\Pradius=0,25~m", "Number~:~3,~v0=1.1");
    assert_eq!((spawns[0].count, spawns[0].radius_m), (25, Some(Distribution::Fixed(0.25))));
    assert_eq!((spawns[1].count, spawns[1].speed, warnings.as_str()), (3, Some(Distribution::Fixed(1.1)), ""));
    let (_, warnings) = with_notes("25~people", "number=3;number=4");
    for expected in ["`25 people` is left out", "number=4 replaces the 3", "have no people (1, such as \"Start 1\")"] {
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn only_the_layers_in_use_count_towards_the_limit_on_points() {
    let seats = |layer| {
        let array = format!("0 INSERT 8 {layer} 2 Seat 70 300 71 300");
        let entities = rectangle("W", [0.0, 0.0, 20.0, 10.0]) + &array;
        read(&drawing(6, &block("Seat", "0 CIRCLE 40 0.2"), &entities), &["W"]).map(|_| ())
    };
    assert!(seats("Furniture").is_ok() && matches!(seats("W"), Err(DxfError::TooManyPoints { .. })));
}
