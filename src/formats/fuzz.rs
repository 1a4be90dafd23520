//! Mangled copies of sound files, through every reader and every converter. Each must be refused or work.
//!
//! `THRONG_FUZZ=20000 cargo test --release mangled` tries that many of each.

use super::{Import, export, load};
use crate::routing::problems;
use crate::runner::Simulation;
use crate::scene::{Problem, built_in};
use crate::sim::BuiltScene;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use std::path::Path;

const ODD_WORDS: [&str; 18] = [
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

/// Changes a few of the text's words, most often its numbers.
fn mangle(text: &str, rng: &mut impl Rng) -> String {
    let is_word = |letter: char| letter.is_alphanumeric() || ".-_".contains(letter);
    let letters: Vec<_> = text.chars().collect();
    let mut words: Vec<String> = letters.chunk_by(|&a, &b| is_word(a) && is_word(b)).map(String::from_iter).collect();
    let numbers: Vec<_> = (0..words.len()).filter(|&index| words[index].parse::<f64>().is_ok()).collect();
    for _ in 0..rng.random_range(1..4) {
        let (any, number) = (rng.random_range(0..words.len()), *numbers.choose(rng).unwrap());
        match rng.random_range(0..10) {
            0 => words[any].clear(),
            1 => words[any] = words.choose(rng).unwrap().clone(),
            2..6 => words[number] = words[*numbers.choose(rng).unwrap()].clone(),
            _ => words[number] = (*ODD_WORDS.choose(rng).unwrap()).into(),
        }
    }
    words.concat()
}

/// Whether the file could be run.
fn try_out(path: &Path, import: &Import) -> bool {
    let Ok(loaded) = load(path, import) else { return false };
    for name in ["out.ron", "out.wkt", "out.json"] {
        export(&loaded.scene, Path::new(name)).ok();
    }
    let built = BuiltScene::new(loaded.scene);
    let can_work = !problems(&built).iter().any(Problem::is_error);
    if can_work {
        let mut simulation = Simulation::from_built(built);
        (0..10).for_each(|_| simulation.step());
        assert!(simulation.people().iter().all(|person| person.position.is_finite() && person.velocity.is_finite()));
    }
    can_work
}

#[test]
fn mangled_files_are_refused_or_work() {
    let rounds = std::env::var("THRONG_FUZZ").map_or(60, |rounds| rounds.parse().unwrap());
    let exported =
        |name: &str| String::from_utf8(export(&built_in("office").unwrap(), Path::new(name)).unwrap().0).unwrap();
    let walls = Import { wall_layers: vec!["A-WALL".into(), "A-COLS".into()], ..Import::default() };
    let folder = tempfile::tempdir().unwrap();
    for (name, text, import) in [
        ("scene.ron", include_str!("../../tests/formats/version-1.ron").into(), Import::default()),
        ("scenario.json", exported("scenario.json"), Import::default()),
        ("floor.wkt", exported("floor.wkt"), Import::default()),
        ("plan.dxf", include_str!("../../examples/hall.dxf").into(), walls),
    ] {
        let path = folder.path().join(name);
        let worked = (0..rounds).filter(|&seed| {
            let mangled = mangle(&text, &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed));
            std::fs::write(&path, &mangled).unwrap();
            let outcome = std::panic::catch_unwind(|| try_out(&path, &import));
            outcome.unwrap_or_else(|_| panic!("{name} with seed {seed}:\n{mangled}"))
        });
        let worked = worked.count() as u64;
        assert!(worked > rounds / 20 && worked < rounds, "{name}: {worked} of {rounds} worked");
    }
}
