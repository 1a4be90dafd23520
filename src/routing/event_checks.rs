//! Checking what the timed events bring, by the same checks as the scene at its start.
//!
//! A fault of an object that an event puts in is as grave as it would be at the start. What an event does to the
//! others, such as closing their only door, may well be meant, and is only warned of. So is a fault that a later event
//! puts right.

use crate::scene::{Edit, Event, ObjectKind, Problem, SceneObject, Severity, Spawn};
use crate::sim::BuiltScene;

/// Plays a scene's events, and returns each problem that `check` finds after one of them and not before it.
pub(super) fn problems_from_events(built: &BuiltScene, check: fn(&BuiltScene) -> Vec<Problem>) -> Vec<Problem> {
    let mut found: Vec<(f64, Problem)> = Vec::new();
    let mut before = built.clone();
    for event in built.scene.timeline() {
        let Ok(after) = before.edited(&event.edits) else { break };
        let is_brought = |problem: &Problem| {
            let mut objects = event.edits.iter().filter_map(Edit::object);
            objects.any(|object| is_about(problem, object.kind(), object.name()))
        };
        // Most of the cost is in spawns, and one whose people have all come cannot go wrong any more.
        let is_of_interest = |spawn: &Spawn| {
            let is_put = |object: &SceneObject| object.kind() == ObjectKind::Spawn && object.name() == spawn.name;
            spawn.due(event.at_s) < spawn.head_count()
                || event.edits.iter().filter_map(Edit::object).any(is_put)
                || found
                    .iter()
                    .any(|(_, problem)| problem.is_error() && is_about(problem, ObjectKind::Spawn, &spawn.name))
        };
        let check_spawns_of_interest = |built: &BuiltScene| {
            let mut problems = check(&without_people(built, |spawn| !is_of_interest(spawn)));
            problems.extend(built.scene.broken_references().into_iter().map(Problem::from));
            problems
        };
        let now = check_spawns_of_interest(&after);
        let renames_only = event.edits.iter().all(|edit| matches!(edit, Edit::Rename(..)));
        let known = if now.is_empty() || renames_only { now.clone() } else { check_spawns_of_interest(&before) };

        let is_among =
            |problems: &[Problem], problem: &Problem| problems.iter().any(|it| it.message == problem.message);
        for (_, problem) in found.iter_mut().filter(|(_, problem)| problem.is_error() && !is_among(&now, problem)) {
            if !renames_only && !is_removed(&event, problem) {
                problem.severity = Severity::Warning;
                problem.message = format!("until {} s, {problem}", event.at_s);
            }
        }
        for mut problem in now.into_iter().filter(|problem| !is_among(&known, problem)) {
            if !is_brought(&problem) {
                problem.severity = Severity::Warning;
            }
            if found.iter().all(|(_, other)| other.message != problem.message) {
                found.push((event.at_s, problem));
            }
        }
        found.extend(
            spawns_put_again(&before, &after).map(|problem| (event.at_s, problem)).filter(|(_, it)| is_brought(it)),
        );
        before = after;
    }
    let with_time =
        |(at_s, problem): (f64, Problem)| Problem { message: format!("event at {at_s} s: {problem}"), ..problem };
    found.into_iter().map(with_time).collect()
}

/// Whether a problem is that of one object. Every such message starts with the object's kind and name.
fn is_about(problem: &Problem, kind: ObjectKind, name: &str) -> bool {
    problem.message.starts_with(&format!("{kind} \"{name}\""))
}

/// Whether an event ends a problem only by removing its object, which puts nothing right.
fn is_removed(event: &Event, problem: &Problem) -> bool {
    event.edits.iter().any(|edit| matches!(edit, Edit::Remove(kind, name) if is_about(problem, *kind, name)))
}

/// Returns the scene with some of its spawns emptied, so that the checks pass over them.
fn without_people(built: &BuiltScene, is_emptied: impl Fn(&Spawn) -> bool) -> BuiltScene {
    let emptied = built.scene.spawns.iter().filter(|spawn| is_emptied(spawn));
    let edits: Vec<_> = emptied
        .map(|spawn| Edit::Put(SceneObject::Spawn(Spawn { count: 0, flows: Vec::new(), ..spawn.clone() })))
        .collect();
    built.edited(&edits).expect("an empty spawn is valid")
}

/// Warns of each spawn that looks as if it had been put in again to bring a second crowd. That only replaces it.
fn spawns_put_again(before: &BuiltScene, after: &BuiltScene) -> impl Iterator<Item = Problem> {
    after.scene.spawns.iter().enumerate().filter_map(|(index, spawn)| {
        let old = &before.scene.spawns[before.identities.index_of(after.id(ObjectKind::Spawn, index))?];
        let is_same_but_for_crowd = Spawn { area: old.area.clone(), count: old.count, ..spawn.clone() } == *old;
        let counted = old.count.min(spawn.count);
        (is_same_but_for_crowd && counted > 0).then(|| {
            Problem::warning(format!(
                "spawn \"{}\" is there already, so {counted} of its {} people count as having entered; to bring them \
                 anew, `Remove` it first or give it another name",
                spawn.name, spawn.count
            ))
            .at(spawn.area.centre())
        })
    })
}
