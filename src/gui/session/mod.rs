//! An open scene and its run, with undo. There is no drawing here.
//!
//! An edit changes both: the document, so that a restart has it from the start, and the run, from now on.

mod diary;
mod history;
mod merge;
mod playback;
#[cfg(test)]
mod tests;

pub use diary::Note;
pub use history::HISTORY_MIB;
pub use playback::Playback;

use crate::scene::{Edit, Event, Problem, Scene, ValidScene};
use std::sync::Arc;

const MOST_UNDO_STEPS: usize = 1000;

pub struct Session {
    document: Arc<ValidScene>,
    pub playback: Playback,
    /// While this is set, edits become events at this time instead of happening now.
    pub schedule_at_s: Option<f64>,
    done: Vec<Gesture>,
    undone: Vec<Gesture>,
    /// Whether the next change still belongs to the last gesture.
    is_mid_gesture: bool,
    gestures: u64,
}

/// One step of undo.
struct Gesture {
    number: u64,
    before: Arc<ValidScene>,
    after: Arc<ValidScene>,
    /// What it did to the run, and what takes that back.
    forward: Vec<Edit>,
    backward: Vec<Edit>,
}

impl Session {
    pub fn new(scene: ValidScene) -> Self {
        let (playback, document) = (Playback::new(scene.clone()), Arc::new(scene));
        Self {
            document,
            playback,
            schedule_at_s: None,
            done: Vec::new(),
            undone: Vec::new(),
            is_mid_gesture: false,
            gestures: 0,
        }
    }

    /// What is saved, and what a restart starts from.
    pub fn document(&self) -> &Arc<ValidScene> {
        &self.document
    }

    /// What edits apply to: the scene as it is in the run, or as it will be at the time they are scheduled for.
    pub fn scene(&self) -> Arc<ValidScene> {
        let Some(at_s) = self.schedule_at_s else { return self.playback.simulation().built().scene.clone() };
        let earlier = self.document.timeline().into_iter().take_while(|event| event.at_s <= at_s);
        let edits: Vec<_> = earlier.flat_map(|event| event.edits).collect();
        Arc::new(self.document.edited(&edits).expect("the document was validated after each of its events"))
    }

    pub fn restart(&mut self) {
        self.playback.restart(ValidScene::clone(&self.document));
    }

    /// If it fails, nothing has changed.
    pub fn edit(&mut self, edits: Vec<Edit>) -> Result<(), Problem> {
        let (live, mut document) = (self.scene(), Scene::clone(&self.document));
        let mut edited = Scene::clone(&live);
        let mut backward = edits.iter().map(|edit| edit.apply(&mut edited)).collect::<Result<Vec<_>, _>>()?;
        backward.reverse();
        if edited == **live {
            return Ok(());
        }
        if let Some(at_s) = self.schedule_at_s {
            // A drag makes one event, not one a frame.
            document.events.pop_if(|last| self.is_mid_gesture && last.at_s == at_s);
            document.events.push(Event { at_s, edits });
            return self.revise(document);
        }
        edits.iter().for_each(|edit| drop(merge::for_document(edit, &live, &document).apply(&mut document)));
        self.record(document, edits, backward)
    }

    /// Changes what is not part of the place: the title, the events or the run's settings.
    pub fn revise(&mut self, document: Scene) -> Result<(), Problem> {
        if document == **self.document { Ok(()) } else { self.record(document, Vec::new(), Vec::new()) }
    }

    fn record(&mut self, document: Scene, forward: Vec<Edit>, backward: Vec<Edit>) -> Result<(), Problem> {
        let (before, after) = (self.document.clone(), Arc::new(document.validate()?));
        let number = self.gestures + u64::from(!self.is_mid_gesture);
        self.move_to(after.clone(), forward.clone(), number)?;
        let mut gesture = Gesture { number, before, after, forward, backward };
        if let Some(earlier) = self.done.pop_if(|_| self.is_mid_gesture) {
            gesture.before = earlier.before;
            gesture.forward.splice(..0, earlier.forward);
            gesture.backward.extend(earlier.backward);
        }
        self.done.push(gesture);
        self.done.drain(..self.done.len().saturating_sub(MOST_UNDO_STEPS));
        self.undone.clear();
        (self.gestures, self.is_mid_gesture) = (number, true);
        Ok(())
    }

    /// Takes up a document, and brings the run into line with it.
    fn move_to(&mut self, document: Arc<ValidScene>, edits: Vec<Edit>, gesture: u64) -> Result<(), Problem> {
        let (old, new) = (&self.document.run, &document.run);
        if self.playback.now() == 0 || (old.seed, old.step_s) != (new.seed, new.step_s) {
            self.playback.restart(ValidScene::clone(&document));
        } else {
            if !edits.is_empty() {
                self.playback.edit(edits, gesture)?;
            }
            if document.events != self.document.events {
                self.playback.reschedule(&document.events);
            }
        }
        self.document = document;
        Ok(())
    }

    /// The next change will be a step of undo of its own.
    pub fn end_gesture(&mut self) {
        self.is_mid_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(gesture) = self.done.pop() {
            let backward = if self.playback.call_off(gesture.number) { Vec::new() } else { gesture.backward.clone() };
            self.insist(gesture.before.clone(), backward);
            self.undone.push(gesture);
        }
    }

    pub fn redo(&mut self) {
        if let Some(gesture) = self.undone.pop() {
            self.insist(gesture.after.clone(), gesture.forward.clone());
            self.done.push(gesture);
        }
    }

    /// Undo and redo never fail: if the run cannot follow, it starts again.
    fn insist(&mut self, document: Arc<ValidScene>, edits: Vec<Edit>) {
        (self.gestures, self.is_mid_gesture) = (self.gestures + 1, false);
        if self.move_to(document.clone(), edits, self.gestures).is_err() {
            self.document = document;
            self.restart();
        }
    }

    /// The scene as the run began, with each live edit as a timed event.
    pub fn run_as_scene(&self) -> Scene {
        let Scene { title, description, run, .. } = Scene::clone(&self.document);
        let played = self.playback.as_scene();
        let run = crate::scene::Run { max_time_s: run.max_time_s.max(played.run.max_time_s), ..run };
        Scene { title, description, run, ..played }
    }
}
