//! Playing a run against the wall clock, editing it as it goes, and going back in it.
//!
//! The wall clock decides only how many steps are taken, never what is in them. Live edits join the run's script, so
//! the initial scene and that script are the whole run: going back is restoring a checkpoint and replaying from there.

use super::checkpoints::CheckpointStore;
use super::person_history::PersonHistory;
use crate::analysis;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Edit, Event, Problem, Scene, ValidScene};
use crate::sim::BuiltScene;
use glam::Vec2;
use std::time::{Duration, Instant};

/// A frame simulates for at most about this long, so the window stays responsive when it cannot keep up.
const PLAY_BUDGET: Duration = Duration::from_millis(25);
/// A frame may take longer while it replays to a point on the timeline, which the user is waiting for.
const SEEK_BUDGET: Duration = Duration::from_millis(100);
/// A frame that took longer than this counts as this long, so that a stall does not make the run leap ahead.
const MAX_FRAME_S: f64 = 0.5;

/// Identifies a gesture: one click or one whole drag, which is undone in one step.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct GestureId(u64);

impl GestureId {
    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// An entry in the run's script: one of the scene's own events, or an edit that the user made during the run.
#[derive(Clone, PartialEq)]
pub struct ScriptedEdit {
    pub event: Event,
    /// The gesture that made it, if it was a live edit.
    pub gesture: Option<GestureId>,
}

/// A running simulation with the controls of a media player: play, pause, speed and seek.
pub struct Playback {
    simulation: Simulation,
    initial_scene: ValidScene,
    /// This is in order of time.
    script: Vec<ScriptedEdit>,
    checkpoints: CheckpointStore,
    pub person_history: PersonHistory,
    pub playing: bool,
    /// How many simulated seconds pass in each real one.
    pub speed: f64,
    /// How far the picture is from the previous step towards the current one, from 0 to 1.
    step_fraction: f64,
    /// The latest step that this run has reached, and so the end of the timeline.
    furthest_step: u64,
    /// The step that is being replayed to, during a seek.
    seek_target: Option<u64>,
}

impl Playback {
    pub fn new(scene: ValidScene) -> Self {
        let simulation = analysis::simulate(BuiltScene::new(scene.clone()));
        Self {
            script: scene.timeline().into_iter().map(|event| ScriptedEdit { event, gesture: None }).collect(),
            initial_scene: scene,
            checkpoints: CheckpointStore::new(&simulation),
            person_history: PersonHistory::default(),
            simulation,
            playing: true,
            speed: 1.0,
            step_fraction: 1.0,
            furthest_step: 0,
            seek_target: None,
        }
    }

    /// Starts a new run of `scene`, keeping the speed and whether it is paused.
    pub fn restart(&mut self, scene: ValidScene) {
        *self = Self { playing: self.playing, speed: self.speed, ..Self::new(scene) };
    }

    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub fn script(&self) -> &[ScriptedEdit] {
        &self.script
    }

    pub fn current_step(&self) -> u64 {
        self.simulation.clock().steps
    }

    pub fn furthest_step(&self) -> u64 {
        self.furthest_step
    }

    /// How far to interpolate from the previous step to the current one when drawing, from 0 to 1.
    pub fn interpolation(&self) -> f32 {
        if self.playing && self.seek_target.is_none() { self.step_fraction as f32 } else { 1.0 }
    }

    /// Where to draw a person in this frame, between their last two positions.
    pub fn drawn_position(&self, person: &PersonSnapshot) -> Vec2 {
        person.previous_position.lerp(person.position, self.interpolation())
    }

    /// Takes the steps that belong to a frame which lasted `frame_s` of real time.
    pub fn advance(&mut self, frame_s: f64) {
        let started = Instant::now();
        if let Some(target) = self.seek_target {
            while self.current_step() < target && started.elapsed() < SEEK_BUDGET {
                self.step_and_record();
            }
            if self.current_step() >= target {
                self.seek_target = None;
            }
        } else if self.playing {
            self.step_fraction += frame_s.min(MAX_FRAME_S) * self.speed / self.simulation.clock().step_s;
            while self.step_fraction > 1.0 && started.elapsed() < PLAY_BUDGET {
                self.step();
                self.step_fraction -= 1.0;
            }
            self.step_fraction = self.step_fraction.min(1.0);
        }
    }

    /// Takes one step, unless there is nobody to simulate: then the clock stands still.
    pub fn step(&mut self) {
        if !self.simulation.is_finished() {
            self.step_and_record();
        }
    }

    fn step_and_record(&mut self) {
        self.simulation.step();
        self.furthest_step = self.furthest_step.max(self.current_step());
        self.checkpoints.record_if_due(&self.simulation);
        self.person_history.record_if_due(&self.simulation);
    }

    /// Simulates up to `time_s` at once, however long that takes.
    pub fn skip_to(&mut self, time_s: f64) {
        while !self.simulation.has_reached(time_s) && !self.simulation.is_finished() {
            self.step();
        }
    }

    /// Starts a seek to any step that the run has reached. [`Self::advance`] completes it over the next frames.
    pub fn seek(&mut self, step: u64) {
        let step = step.min(self.furthest_step);
        let checkpoint = self.checkpoints.at_or_before(step);
        if step < self.current_step() || checkpoint.clock.steps > self.current_step() {
            self.simulation.restore(checkpoint);
            self.person_history.discard_after(self.simulation.time_s());
        }
        self.seek_target = Some(step);
    }

    /// Edits the run now, and adds the edits to its script. The run must have begun: at step 0, restart it instead.
    pub(super) fn apply_live_edits(&mut self, edits: Vec<Edit>, gesture: GestureId) -> Result<(), Problem> {
        self.simulation.apply(&edits)?;
        // The time is rounded to the nanosecond, so that it reads well in a saved run.
        let event = Event::new((self.simulation.time_s() * 1e9).round() / 1e9, edits);
        self.script.push(ScriptedEdit { event, gesture: Some(gesture) });
        self.script_changed_from(self.current_step());
        Ok(())
    }

    /// Drops those edits of a gesture that lie ahead, as they do after going back to before it.
    ///
    /// Returns true if that was all of them, so that the gesture has left no trace in the run.
    pub(super) fn cancel_pending_edits(&mut self, gesture: GestureId) -> bool {
        let current_step = self.current_step();
        let step_s = self.initial_scene.run.step_s;
        let length_before = self.script.len();
        self.script.retain(|entry| entry.gesture != Some(gesture) || entry.event.step(step_s) <= current_step);
        if self.script.len() == length_before {
            return false;
        }
        self.script_changed_from(current_step + 1);
        self.script.iter().all(|entry| entry.gesture != Some(gesture))
    }

    /// Replaces those of the scene's own events that are still to come.
    pub(super) fn replace_future_events(&mut self, events: &[Event]) {
        let current_step = self.current_step();
        let step_s = self.initial_scene.run.step_s;
        let is_future = |event: &Event| event.step(step_s) > current_step;
        self.script.retain(|entry| entry.gesture.is_some() || !is_future(&entry.event));
        for event in events.iter().filter(|event| is_future(event)) {
            self.script.push(ScriptedEdit { event: event.clone(), gesture: None });
        }
        self.script_changed_from(current_step + 1);
    }

    /// Hands the changed script to the simulation, and forgets the future that the old one led to.
    fn script_changed_from(&mut self, step: u64) {
        self.script.sort_by_key(|entry| entry.event.step(self.initial_scene.run.step_s));
        self.simulation.set_events(self.script.iter().map(|entry| entry.event.clone()).collect());
        self.checkpoints.discard_from(step);
        self.furthest_step = self.current_step();
        self.seek_target = None;
    }

    /// The initial scene, with each live edit as a timed event. Running it gives exactly this run.
    pub fn as_scene(&self) -> Scene {
        let mut saved = Scene { events: Vec::new(), ..Scene::clone(&self.initial_scene) };
        let mut replayed = Scene::clone(&self.initial_scene);
        for entry in &self.script {
            let mut event = entry.event.clone();
            // The people in this run knew only of the events that it began with.
            event.unforeseen |= !self.initial_scene.events.contains(&event);
            // The run passed over edits of objects that were gone by then, and a file may not hold such edits.
            event.edits.retain(|edit| edit.apply(&mut replayed).is_ok());
            if !event.edits.is_empty() {
                saved.events.push(event);
            }
        }
        let reached_s = self.furthest_step as f64 * saved.run.step_s;
        saved.run.max_time_s = saved.run.max_time_s.max(reached_s.ceil());
        saved
    }
}
