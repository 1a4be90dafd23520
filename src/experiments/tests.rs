//! The experiments as a whole: they pass, and they fail for the right reason when their mechanism is taken away.

use super::ExperimentError;
use super::catalogue::{Selected, Strength, select};
use crate::scene::Override;

/// The tests of the standards that only `throng validate` runs.
const LONG: [&str; 5] = ["fundamental-diagram", "large-room", "exit-choice", "crowd-at-corner", "counterflow"];

/// For each experiment that has a mechanism, a criterion that fails with it off, and one that fails at a tenth of it.
const REASONS: &[(&str, &str, Option<&str>)] = &[
    ("swing", "swings wide", Some("swings wide")),
    ("variety", "paths vary", Some("paths vary")),
    ("blind-area", "the shadow shrinks the blind area", Some("the shadow shrinks the blind area")),
    ("range", "veers earlier", Some("veers earlier")),
    ("endurance", "held back for longer", Some("held back for longer")),
    ("steering", "steers harder", Some("steers harder")),
    ("meeting", "first sight is farther", Some("first sight is farther")),
    ("placement", "true corners only", Some("swings wide")),
    ("right-angle", "the extent", Some("the least speed")),
    ("angles", "the least speeds", Some("the least speeds")),
    ("combined", "an even turn", Some("the least speed")),
    ("identity", "speeds spread", Some("speeds spread")),
    ("target-flow", "they skirt a weak stressor", Some("they skirt a weak stressor")),
    ("stressors", "a deadline hurries", Some("a noise hurries")),
    ("adaptation", "the gain in speed", Some("the gain in speed")),
    ("culture", "reactive stand farther", None),
    ("herding", "the goalless follow", Some("those with a goal are turned")),
    ("obstacle-modes", "the wall ahead pushes", Some("all walls push")),
    ("look-ahead", "steps aside earlier", Some("steps aside earlier")),
    ("city", "no car touches anyone", None),
    ("path-time", "clear of the cars", None),
    ("pushing", "they do not touch", Some("they do not touch")),
    ("priority", "no pair touches", None),
    ("flock", "they gather", Some("they gather again")),
    ("cost", "no car touches the runner", Some("flat in walkers")),
    ("stair-up", "RiMEA's time", None),
    ("stair-down", "RiMEA's time", None),
    ("door-flow", "at most 1.33", None),
    ("pre-movement", "the times fit their distribution", None),
    ("demographics", "speeds fit their distribution", None),
    ("stair-diagram", "down is faster", None),
    ("stair-queue", "a jam at the stair", None),
    ("closing-exit", "the closed exit is not used", None),
    ("groups", "they arrive together", None),
    ("wheelchair", "the speed on the ramp", None),
];

fn short_experiments(group: &str) -> Vec<Selected> {
    let mut experiments = select(&[group.into()]).unwrap();
    experiments.retain(|selected| !LONG.contains(&selected.experiment.name));
    experiments
}

fn named(name: &str) -> Selected {
    select(&[name.into()]).unwrap()[0]
}

fn overrides(texts: &[&str]) -> Vec<Override> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

/// Asserts that a group's experiments pass, starting from a seed that is not the default.
fn assert_all_pass(group: &str) {
    let mut failures = Vec::new();
    for selected in short_experiments(group) {
        let outcome = selected.run(&overrides(&["run.seed=4"]), Strength::Full).unwrap();
        assert!(outcome.figure.svg().contains("<polyline"), "{}", selected.full_name());
        if !outcome.passed() {
            failures.push(format!("{}: {}, so not {:?}", selected.full_name(), outcome.measured, outcome.unmet()));
        }
    }
    assert_eq!(failures, [""; 0]);
}

/// Asserts that a group's experiments fail by their [`REASONS`], and not because something could not be measured.
fn assert_all_can_fail(group: &str) {
    let mut failures = Vec::new();
    for selected in short_experiments(group) {
        let name = selected.experiment.name;
        let Some(mechanism) = selected.experiment.mechanism else {
            assert_eq!(group, "standards", "{name} tests no mechanism");
            continue;
        };
        let &(_, off, tenth) = REASONS.iter().find(|(listed, ..)| *listed == name).expect(name);
        assert_eq!(tenth.is_some(), mechanism.to_a_tenth.is_some(), "{name}");
        for (strength, reason) in [(Strength::Off, Some(off)), (Strength::Tenth, tenth)] {
            let Some(reason) = reason else { continue };
            let outcome = selected.run(&[], strength).unwrap();
            if !outcome.unmet().contains(&reason) || outcome.measured.contains("NaN") {
                failures.push(format!("{name}, {strength:?}: {}, so not {:?}", outcome.measured, outcome.unmet()));
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn the_papers_experiments_pass() {
    ["corners", "turning", "stress", "urgent"].into_iter().for_each(assert_all_pass);
}

#[test]
fn the_papers_experiments_fail_for_the_right_reason_with_their_mechanism_off_or_at_a_tenth() {
    ["corners", "turning", "stress", "urgent"].into_iter().for_each(assert_all_can_fail);
}

#[test]
fn the_short_tests_of_the_standards_pass() {
    assert_all_pass("standards");
}

#[test]
fn the_short_tests_of_the_standards_fail_for_the_right_reason_with_their_mechanism_off() {
    assert_all_can_fail("standards");
}

#[test]
fn an_experiment_also_fails_without_the_other_mechanisms_that_it_rests_on() {
    for (name, change, reason) in [
        ("angles", "model.turning.deceleration=0", "the least speeds"),
        ("right-angle", "model.turning.centrifugal=1", "the extent"),
        ("combined", "model.corners.enabled=false", "awareness swings wider"),
        ("target-flow", "spawns.0.target_flow=false", "they head straight"),
        ("stressors", "model.stress.preferred_neighbours=8", "a crowd hurries"),
        ("adaptation", "model.stress.endurance_s=300", "exhaustion"),
        ("obstacle-modes", "model.walls.mode=ShortestDistance", "the wall ahead pushes"),
        ("obstacle-modes", "model.walls.mode=BiggestImpact", "the nearest wall pushes"),
        ("cost", "model.urgent.pushing=false", "flat in walkers"),
    ] {
        let outcome = named(name).run(&overrides(&[change]), Strength::Full).unwrap();
        assert!(outcome.unmet().contains(&reason), "{name} with {change}: {}", outcome.measured);
    }
}

#[test]
fn taking_away_the_people_whom_an_experiment_measures_is_an_error() {
    for name in ["adaptation", "obstacle-modes", "pushing", "priority", "flock"] {
        let result = named(name).run(&overrides(&["spawns.0.count=0"]), Strength::Full);
        assert!(matches!(result, Err(ExperimentError::TooFewPeople { .. })), "{name}");
    }
}
