//! An open scene and its run, with undo.
//!
//! There are two copies of the scene. The *document* is what is saved and what a restart starts from. The *live* scene
//! is the one inside the running simulation, which timed events may have changed. An edit changes both: the document,
//! so that a restart has it from the start, and the run, from now on.

use super::merge::edit_for_document;
use super::playback::{GestureId, Playback};
use crate::scene::{Edit, Event, Problem, Scene, ValidScene};
use std::sync::Arc;

const MAX_UNDO_STEPS: usize = 1000;

/// The document, its run, and the undo and redo stacks.
pub struct Session {
    document: Arc<ValidScene>,
    pub playback: Playback,
    /// While this is set, edits become events at this time instead of happening now.
    pub schedule_at_s: Option<f64>,
    undo_stack: Vec<UndoStep>,
    redo_stack: Vec<UndoStep>,
    last_gesture: GestureId,
    /// Whether the next change still belongs to the last gesture, as it does during a drag.
    is_mid_gesture: bool,
}

/// Everything that one gesture changed.
struct UndoStep {
    gesture: GestureId,
    document_before: Arc<ValidScene>,
    document_after: Arc<ValidScene>,
    /// The edits that the gesture made to the run.
    edits: Vec<Edit>,
    /// The edits that take those back, in the order in which to apply them.
    inverse_edits: Vec<Edit>,
}

impl Session {
    pub fn new(scene: ValidScene) -> Self {
        Self {
            playback: Playback::new(scene.clone()),
            document: Arc::new(scene),
            schedule_at_s: None,
            undo_stack: Vec::new(),
            redo_stack: Vec::new(),
            last_gesture: GestureId::default(),
            is_mid_gesture: false,
        }
    }

    /// The scene that is saved, and that a restart starts from.
    pub fn document(&self) -> &Arc<ValidScene> {
        &self.document
    }

    /// The scene that edits apply to: as it is in the run, or as it will be at the time that they are scheduled for.
    pub fn scene(&self) -> Arc<ValidScene> {
        let Some(at_s) = self.schedule_at_s else { return self.playback.simulation().built().scene.clone() };
        let earlier_events = self.document.timeline().into_iter().take_while(|event| event.at_s <= at_s);
        let edits: Vec<_> = earlier_events.flat_map(|event| event.edits).collect();
        Arc::new(self.document.edited(&edits).expect("the document was validated after each of its events"))
    }

    pub fn restart(&mut self) {
        self.playback.restart(ValidScene::clone(&self.document));
    }

    /// Applies edits to the document and the run, or schedules them as an event. If it fails, nothing has changed.
    pub fn edit(&mut self, edits: Vec<Edit>) -> Result<(), Problem> {
        let live = self.scene();
        let mut edited = Scene::clone(&live);
        let mut inverse_edits = edits.iter().map(|edit| edit.apply(&mut edited)).collect::<Result<Vec<_>, _>>()?;
        inverse_edits.reverse();
        if edited == **live {
            return Ok(());
        }
        let mut document = Scene::clone(&self.document);
        if let Some(at_s) = self.schedule_at_s {
            // A drag makes one event, not one a frame.
            document.events.pop_if(|last| self.is_mid_gesture && last.at_s == at_s);
            document.events.push(Event::new(at_s, edits));
            return self.replace_document(document);
        }
        for edit in &edits {
            // An object that an event added is not in the document, so an edit of it may find nothing there.
            edit_for_document(edit, &live, &document).apply(&mut document).ok();
        }
        self.commit(document, edits, inverse_edits)
    }

    /// Changes what no [`Edit`] can: the title, the events or the run's settings.
    pub fn replace_document(&mut self, document: Scene) -> Result<(), Problem> {
        if document == **self.document {
            return Ok(());
        }
        self.commit(document, Vec::new(), Vec::new())
    }

    /// Checks a changed document, switches to it, and records the change for undo.
    fn commit(&mut self, document: Scene, edits: Vec<Edit>, inverse_edits: Vec<Edit>) -> Result<(), Problem> {
        let document = document.validate()?;
        let gesture = if self.is_mid_gesture { self.last_gesture } else { self.last_gesture.next() };
        let mut step = UndoStep {
            gesture,
            document_before: self.document.clone(),
            document_after: Arc::new(document),
            edits,
            inverse_edits,
        };
        self.switch_to(step.document_after.clone(), step.edits.clone(), gesture)?;
        if self.is_mid_gesture
            && let Some(earlier) = self.undo_stack.pop()
        {
            step.document_before = earlier.document_before;
            step.edits.splice(..0, earlier.edits);
            step.inverse_edits.extend(earlier.inverse_edits);
        }
        self.undo_stack.push(step);
        if self.undo_stack.len() > MAX_UNDO_STEPS {
            self.undo_stack.remove(0);
        }
        self.redo_stack.clear();
        self.last_gesture = gesture;
        self.is_mid_gesture = true;
        Ok(())
    }

    /// Makes `document` the open one, and brings the run into line with it: by `edits`, or else by a restart.
    fn switch_to(&mut self, document: Arc<ValidScene>, edits: Vec<Edit>, gesture: GestureId) -> Result<(), Problem> {
        let needs_restart = self.playback.current_step() == 0
            || document.run.seed != self.document.run.seed
            || document.run.step_s != self.document.run.step_s;
        if needs_restart {
            self.playback.restart(ValidScene::clone(&document));
        } else {
            if !edits.is_empty() {
                self.playback.apply_live_edits(edits, gesture)?;
            }
            if document.events != self.document.events {
                self.playback.replace_future_events(&document.events);
            }
        }
        self.document = document;
        Ok(())
    }

    /// Ends the gesture, so that the next change is a step of undo of its own.
    pub fn end_gesture(&mut self) {
        self.is_mid_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.undo_stack.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    pub fn undo(&mut self) {
        let Some(mut step) = self.undo_stack.pop() else { return };
        let never_happened = self.playback.cancel_pending_edits(step.gesture);
        let edits = if never_happened { Vec::new() } else { step.inverse_edits.clone() };
        self.switch_or_restart(step.document_before.clone(), edits);
        // What a redo puts back carries on where it left off, so a spawn does not bring its people twice.
        for edit in step.edits.iter_mut().filter(|_| !never_happened) {
            if let Edit::Put(object) = edit {
                *edit = Edit::Restore(object.clone());
            }
        }
        self.redo_stack.push(step);
    }

    pub fn redo(&mut self) {
        let Some(step) = self.redo_stack.pop() else { return };
        self.switch_or_restart(step.document_after.clone(), step.edits.clone());
        self.undo_stack.push(step);
    }

    /// Switches documents for undo and redo, which never fail: if the run cannot follow, it starts again.
    fn switch_or_restart(&mut self, document: Arc<ValidScene>, edits: Vec<Edit>) {
        self.last_gesture = self.last_gesture.next();
        self.is_mid_gesture = false;
        if self.switch_to(document.clone(), edits, self.last_gesture).is_err() {
            self.document = document;
            self.restart();
        }
    }

    /// The scene as the run began, with each live edit as a timed event, under the document's title and settings.
    pub fn run_as_scene(&self) -> Scene {
        let Scene { title, description, mut run, .. } = Scene::clone(&self.document);
        let played = self.playback.as_scene();
        run.max_time_s = run.max_time_s.max(played.run.max_time_s);
        Scene { title, description, run, ..played }
    }
}
