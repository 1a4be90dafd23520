//! The range check of the scene as each of its events leaves it.

use super::checker::TIME_LIMITS_S;
use super::error::{Fault, InvalidValue, Subject};
use crate::scene::document::Scene;
use crate::scene::edit::Edit;
use crate::scene::object::ObjectKind;

impl Scene {
    /// Plays the events on a copy of the scene, until one of them leaves a value out of range.
    ///
    /// Checking the whole scene after each of many events would cost their number squared. So the objects that they
    /// put in are first checked all at once, and if they pass, the events that only handle objects need no more.
    pub(super) fn first_invalid_event_value(&self) -> Option<InvalidValue> {
        let timeline = self.timeline();
        if let Some(event) = timeline.iter().find(|event| !TIME_LIMITS_S.contains(&event.at_s)) {
            let fault = Fault::BadEventTime(event.at_s);
            return Some(InvalidValue { subject: Subject::Section("event"), fault, place: None, event_at_s: None });
        }
        let edits = || timeline.iter().flat_map(|event| &event.edits);
        let are_objects_valid =
            edits().next().is_none() || self.with_objects_of(edits()).check_current_values().is_ok();
        let handles_objects_only = edits().all(handles_object);
        if are_objects_valid && handles_objects_only {
            return None;
        }
        // The size of the floor is that of its objects and its tiles together, and the tiles may be changing.
        let adds_to_floor = |edit: &Edit| {
            let kinds = [ObjectKind::Area, ObjectKind::Obstacle, ObjectKind::Wall];
            edit.object().is_some_and(|object| kinds.contains(&object.kind()))
        };
        let mut scene = self.clone();
        for event in &timeline {
            scene.apply_where_possible(&event.edits);
            let is_covered =
                are_objects_valid && event.edits.iter().all(|edit| handles_object(edit) && !adds_to_floor(edit));
            if !is_covered && let Err(error) = scene.check_current_values() {
                return Some(InvalidValue { event_at_s: Some(event.at_s), ..error.into_first() });
            }
        }
        None
    }

    /// Returns the scene with every object that these edits put in, each under a name of its own.
    fn with_objects_of<'a>(&self, edits: impl Iterator<Item = &'a Edit>) -> Self {
        let mut scene = self.clone();
        for (edit, number) in edits.zip(0_u64..) {
            if let Some(object) = edit.object() {
                let mut object = object.clone();
                *object.name_mut() = format!("\0{number}");
                scene.push(object);
            }
        }
        scene
    }
}

/// Whether an edit only adds, replaces, removes, renames, opens or closes an object.
fn handles_object(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::Put(_) | Edit::Restore(_) | Edit::Remove(..) | Edit::Rename(..) | Edit::Open(_) | Edit::Close(_)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_those_who_are_there_together_count_towards_the_limit_on_people() {
        let put = |at_s, name| {
            format!(r#"(at_s: {at_s}, edits: [Put(Spawn((name: "{name}", area: Circle((0, 0), 1), count: 3000000)))])"#)
        };
        let fault_at_s = |second| {
            let scene = Scene::from_ron(&format!("(events: [{}, {}])", put(1, "A"), put(2, second))).unwrap();
            scene.first_invalid_event_value().map(|value| value.event_at_s)
        };
        assert_eq!([fault_at_s("A"), fault_at_s("B")], [None, Some(Some(2.0))]);
    }
}
