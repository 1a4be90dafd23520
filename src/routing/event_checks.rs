//! Checking what the timed events bring, by the same checks as the scene at its start.
//!
//! A fault of an object that an event puts in is as grave as it would be at the start. What an event does to the
//! others, such as closing their only door, may well be meant, and is only warned of. So is a fault that a later event
//! puts right.

use crate::scene::{Edit, Event, ObjectKind, Problem, Scene, SceneObject, Severity, Source, Spawn};
use crate::sim::BuiltScene;
use std::collections::BTreeSet;

/// Plays a scene's events, and returns each problem that `check` finds after one of them and not before it.
pub(super) fn problems_from_events(built: &BuiltScene, check: fn(&BuiltScene) -> Vec<Problem>) -> Vec<Problem> {
    let mut found: Vec<(f64, Problem)> = Vec::new();
    let mut before = built.clone();
    let timeline = built.scene.timeline();
    for batch in batches(&built.scene, &timeline) {
        let event = Event::new(batch[0].at_s, batch.iter().flat_map(|event| event.edits.clone()).collect());
        let Ok(after) = before.edited(&event.edits) else { break };
        let brought_at_s = |problem: &Problem| {
            let is_subject = |object: &SceneObject| is_about(problem, object.kind(), object.name());
            batch
                .iter()
                .find(|event| event.edits.iter().filter_map(Edit::object).any(is_subject))
                .map(|event| event.at_s)
        };
        let is_brought = |problem: &Problem| brought_at_s(problem).is_some();
        let put: BTreeSet<_> = event.edits.iter().filter_map(Edit::object).map(|it| (it.kind(), it.name())).collect();
        // Most of the cost is in spawns, and one whose people have all come cannot go wrong any more.
        let is_of_interest = |spawn: &Spawn| {
            spawn.due(event.at_s) < spawn.head_count()
                || put.contains(&(ObjectKind::Spawn, spawn.name.as_str()))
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
                found.push((brought_at_s(&problem).unwrap_or(event.at_s), problem));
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

/// Splits a timeline into the runs of events that are checked as one, since each check costs as much as the scene.
///
/// Those are events that only add spawns, stressors, zones and gauges under new names, none of which can mend or spoil
/// another. The exception is a deadline, which may name a spawn that is yet to come.
fn batches<'a>(scene: &'a Scene, timeline: &'a [Event]) -> Vec<&'a [Event]> {
    const KINDS: [ObjectKind; 4] = [ObjectKind::Spawn, ObjectKind::Stressor, ObjectKind::Zone, ObjectKind::Gauge];
    let objects = timeline.iter().flat_map(|event| &event.edits).filter_map(Edit::object);
    let brought = objects.filter_map(|object| if let SceneObject::Stressor(it) = object { Some(it) } else { None });
    let sources = scene.stressors.iter().chain(brought).map(|stressor| &stressor.source);
    let awaited: BTreeSet<_> = sources
        .flat_map(|source| if let Source::Deadline { spawns, .. } = source { &spawns[..] } else { &[] })
        .map(String::as_str)
        .collect();
    let mut used: BTreeSet<_> = KINDS.into_iter().flat_map(|kind| scene.names(kind)).chain(awaited).collect();
    let mut only_adds = |edit: &'a Edit| match edit {
        Edit::Put(object) | Edit::Restore(object) => used.insert(object.name()) && KINDS.contains(&object.kind()),
        Edit::Rename(_, _, name) => {
            used.insert(name);
            false
        }
        _ => false,
    };
    let can_join: Vec<_> =
        timeline.iter().map(|event| event.edits.iter().filter(|edit| !only_adds(edit)).count() == 0).collect();
    let mut rest = timeline;
    can_join.chunk_by(|&a, &b| a && b).filter_map(|run| rest.split_off(..run.len())).collect()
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
    let mut scene = Scene::clone(&built.scene);
    for spawn in scene.spawns.iter_mut().filter(|spawn| is_emptied(spawn)) {
        spawn.count = 0;
        spawn.flows.clear();
    }
    built.changed_to(scene.validate().expect("an empty spawn is valid"))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routing::problems;
    use crate::testing::scene;

    #[test]
    fn events_that_only_add_things_are_checked_at_once_and_keep_their_times() {
        let bus = |at_s, name, x| {
            format!(r#"(at_s: {at_s}, edits: [Put(Spawn((name: "{name}", area: Circle(({x}, 2), 1), count: 1)))])"#)
        };
        let events = [bus(1, "A", 2), bus(2, "B", 90), bus(3, "C", 2), bus(4, "A", 5), bus(5, "D", 2)].join(", ");
        let room = "floor: (tiles: (floor: [((0, 0), (9, 5))])), goals: [(area: Circle((8, 2), 1))]";
        let built = BuiltScene::new(scene(&format!("{room}, events: [{events}]")));
        let timeline = built.scene.timeline();
        assert_eq!(batches(&built.scene, &timeline).iter().map(|batch| batch.len()).collect::<Vec<_>>(), [3, 1, 1]);
        let first = &problems(&built)[0];
        assert!(first.is_error() && first.message.starts_with("event at 2 s: spawn \"B\""), "{first}");
    }
}
