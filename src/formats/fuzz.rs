//! A fuzz test that sends mangled copies of valid files through every reader and writer. Each must be refused or work.
//!
//! `THRONG_FUZZ=20000 cargo test --release mangled` tries that many copies of each file.

use super::dxf::DxfOptions;
use super::dxf::tests::drawing_of_everything;
use super::export::export;
use super::load::load;
use crate::routing::problems;
use crate::runner::Simulation;
use crate::scene::{Problem, built_in};
use crate::sim::BuiltScene;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use std::path::Path;

/// Tokens that are put in the place of numbers, because readers tend to mishandle them.
const EDGE_CASE_TOKENS: [&str; 18] = [
    "0",
    "-1",
    "1",
    "2",
    "0.001",
    "1e-320",
    "1e30",
    "-1e308",
    "NaN",
    "inf",
    "4294967296",
    "19000",
    "\"\"",
    "null",
    "[]",
    "{}",
    "(",
    "é",
];

/// Changes a few of the text's tokens, most often its numbers.
fn mangle(text: &str, rng: &mut impl Rng) -> String {
    let is_in_word = |character: char| character.is_alphanumeric() || ".-_".contains(character);
    let characters: Vec<_> = text.chars().collect();
    let mut tokens: Vec<String> =
        characters.chunk_by(|&a, &b| is_in_word(a) && is_in_word(b)).map(String::from_iter).collect();
    let number_indices: Vec<_> = (0..tokens.len()).filter(|&index| tokens[index].parse::<f64>().is_ok()).collect();
    for _ in 0..rng.random_range(1..4) {
        let any_token = rng.random_range(0..tokens.len());
        let any_number = *number_indices.choose(rng).unwrap();
        match rng.random_range(0..10) {
            0 => tokens[any_token].clear(),
            1 => tokens[any_token] = tokens.choose(rng).unwrap().clone(),
            2..6 => tokens[any_number] = tokens[*number_indices.choose(rng).unwrap()].clone(),
            _ => tokens[any_number] = (*EDGE_CASE_TOKENS.choose(rng).unwrap()).into(),
        }
    }
    tokens.concat()
}

/// Loads a file, exports it to each format and simulates a few steps. Returns false if it is refused on the way.
fn load_export_and_run(path: &Path, dxf_options: &DxfOptions) -> bool {
    let Ok(loaded) = load(path, dxf_options) else { return false };
    for name in ["out.ron", "out.wkt", "out.json"] {
        // An export may be refused, but must not panic.
        export(&loaded.scene, Path::new(name)).ok();
    }
    let built = BuiltScene::new(loaded.scene);
    if problems(&built).iter().any(Problem::is_error) {
        return false;
    }
    let mut simulation = Simulation::from_built(built);
    for _ in 0..10 {
        simulation.step();
    }
    assert!(simulation.people().iter().all(|person| person.position.is_finite() && person.velocity.is_finite()));
    true
}

/// Changes or removes a few of a binary file's bytes.
fn mangle_bytes(mut bytes: Vec<u8>, rng: &mut impl Rng) -> Vec<u8> {
    for _ in 0..rng.random_range(1..4) {
        let index = rng.random_range(0..bytes.len());
        match rng.random_range(0..8) {
            0 => _ = bytes.remove(index),
            _ => bytes[index] = rng.random(),
        }
    }
    bytes
}

/// Tries mangled copies of a file, and checks that some of them run and some are refused.
fn fuzz(file_name: &str, content: &[u8], dxf_options: &DxfOptions) {
    let rounds: u64 = std::env::var("THRONG_FUZZ").map_or(60, |rounds| rounds.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(file_name);
    let mut worked = 0;
    for seed in 0..rounds {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mangled = match str::from_utf8(content) {
            Ok(text) => mangle(text, &mut rng).into(),
            Err(_) => mangle_bytes(content.into(), &mut rng),
        };
        std::fs::write(&path, &mangled).unwrap();
        match std::panic::catch_unwind(|| load_export_and_run(&path, dxf_options)) {
            Ok(true) => worked += 1,
            Ok(false) => {}
            Err(_) => panic!("{file_name} with seed {seed}:\n{}", String::from_utf8_lossy(&mangled)),
        }
    }
    assert!(worked > rounds / 20 && worked < rounds, "{file_name}: {worked} of {rounds} worked");
}

#[test]
fn mangled_scenes_are_refused_or_work() {
    let scene = include_str!("../../tests/formats/version-1.ron");
    fuzz("scene.ron", scene.as_bytes(), &DxfOptions::default());
    let typed = "(title:\u{a0}“Hall”, floor: (tiles: (floor: [((−2, 0), (9, 5))])), /* é */ description: r#\"a\"#,
        spawns: [(area: Rect((0, 0), (5, 5)), count: 3, speed: 1.3, premovement_s: 2, to: \"Out\")], // é
        goals: [(name: \"Out\", area: Circle((8, 2), 1))])";
    fuzz("typed.ron", typed.as_bytes(), &DxfOptions::default());
}

#[test]
fn mangled_scenarios_and_floors_are_refused_or_work() {
    for file_name in ["scenario.json", "floor.wkt"] {
        let exported = export(&built_in("office").unwrap(), Path::new(file_name)).unwrap();
        fuzz(file_name, &exported.content, &DxfOptions::default());
    }
    let dialects = "SRID=25832;GEOMETRYCOLLECTION Z (MULTIPOLYGON (EMPTY, ((0 0 1, 20 0 1, 20 9 1, 0 9 1),
        (8 -3 1, 10 -3 1, 9 6 1), (9 3 1, 13 3 1, 13 5 1))), LINESTRING (4 0, 4 8), MULTIPOINT (1 2, (3 4)))";
    fuzz("dialects.wkt", dialects.as_bytes(), &DxfOptions::default());
}

#[test]
fn mangled_drawings_are_refused_or_work() {
    let walls = |layers: &[&str]| DxfOptions {
        wall_layers: layers.iter().map(|&name| name.into()).collect(),
        ..DxfOptions::default()
    };
    let hall = include_bytes!("../../examples/hall.dxf");
    fuzz("plan.dxf", hall, &walls(&["A-WALL", "A-COLS"]));
    fuzz("everything.dxf", drawing_of_everything().as_bytes(), &walls(&["W"]));
    let mut binary = Vec::new();
    let mut document = dxf::Drawing::load(&mut &hall[..]).unwrap();
    document.header.version = dxf::enums::AcadVersion::R2013;
    document.save_binary(&mut binary).unwrap();
    fuzz("binary.dxf", &binary, &walls(&["A-WALL", "A-COLS"]));
}
