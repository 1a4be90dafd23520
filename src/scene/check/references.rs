//! Finding the names in a scene that refer to nothing.

use super::error::Subject;
use crate::scene::apply::EditError;
use crate::scene::document::Scene;
use crate::scene::lookup::UnknownName;
use crate::scene::object::ObjectKind;
use crate::scene::people::{Destination, Spawn};
use crate::scene::problem::Problem;
use crate::scene::stressor::Source;
use glam::DVec2;

/// An object's reference to another that the scene does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{subject}: {missing}")]
pub struct BrokenReference {
    /// The object that holds the reference.
    pub subject: Subject,
    pub missing: Missing,
    /// Where on the plan the subject is, if it has a position.
    pub place: Option<DVec2>,
}

/// What a [`BrokenReference`] fails to find.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Missing {
    #[error(transparent)]
    Named(UnknownName),
    /// A route ends at whichever goal is best, and there is none to choose from.
    #[error("there is no goal to walk to")]
    AnyGoal,
}

impl From<BrokenReference> for Problem {
    fn from(error: BrokenReference) -> Self {
        Self { place: error.place, ..Self::error(error.to_string()) }
    }
}

/// An edit in an event that will not apply when the event's time comes.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("event at {at_s} s: {cause}")]
pub struct EventEditError {
    pub at_s: f64,
    pub cause: EditError,
}

impl From<EventEditError> for Problem {
    fn from(error: EventEditError) -> Self {
        Self::error(error.to_string())
    }
}

impl Scene {
    /// Lists what the spawns and deadlines refer to and the scene lacks. A spawn without people is passed over.
    pub(crate) fn broken_references(&self) -> Vec<BrokenReference> {
        let populations = self.all_populations();
        let known = KnownNames {
            populations: populations.iter().map(|population| population.name.as_str()).collect(),
            waypoints: self.names(ObjectKind::Waypoint),
            goals: self.names(ObjectKind::Goal),
            spawns: self.names(ObjectKind::Spawn),
        };
        let mut errors = Vec::new();
        for spawn in self.spawns.iter().filter(|spawn| spawn.head_count() > 0) {
            for missing in missing_for_spawn(spawn, &known) {
                let subject = Subject::Object(ObjectKind::Spawn, spawn.name.clone());
                errors.push(BrokenReference { subject, missing, place: Some(spawn.area.centre()) });
            }
        }
        for stressor in &self.stressors {
            let Source::Deadline { spawns, .. } = &stressor.source else { continue };
            for missing in spawns.iter().filter_map(|name| missing_name(ObjectKind::Spawn, name, &known.spawns)) {
                let subject = Subject::Object(ObjectKind::Stressor, stressor.name.clone());
                errors.push(BrokenReference { subject, missing, place: None });
            }
        }
        errors.dedup();
        errors
    }

    /// Plays the events on a copy of the scene, and lists the edits that do not apply.
    pub(crate) fn event_edit_errors(&self) -> Vec<EventEditError> {
        let mut scene = self.clone();
        let mut errors = Vec::new();
        for event in self.timeline() {
            for edit in &event.edits {
                if let Err(cause) = edit.apply(&mut scene) {
                    errors.push(EventEditError { at_s: event.at_s, cause });
                }
            }
        }
        errors
    }
}

/// The names of the objects that others can refer to.
struct KnownNames<'a> {
    populations: Vec<&'a str>,
    waypoints: Vec<&'a str>,
    goals: Vec<&'a str>,
    spawns: Vec<&'a str>,
}

fn missing_for_spawn(spawn: &Spawn, known: &KnownNames) -> Vec<Missing> {
    let mut missing = Vec::from_iter(missing_name(ObjectKind::Population, &spawn.population, &known.populations));
    for route in spawn.routes_in_use() {
        let named_goals = route.to.names();
        missing.extend(route.via.iter().filter_map(|name| missing_name(ObjectKind::Waypoint, name, &known.waypoints)));
        missing.extend(named_goals.iter().filter_map(|name| missing_name(ObjectKind::Goal, name, &known.goals)));
        let needs_any_goal = named_goals.is_empty() && route.to != Destination::Nowhere;
        if needs_any_goal && !known.goals.iter().any(|goal| route.to.accepts(goal)) {
            missing.push(Missing::AnyGoal);
        }
    }
    missing
}

fn missing_name(kind: ObjectKind, name: &str, known: &[&str]) -> Option<Missing> {
    (!known.contains(&name)).then(|| Missing::Named(UnknownName::new(kind, name, known)))
}
