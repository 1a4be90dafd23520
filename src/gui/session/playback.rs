//! Playing a run against the wall clock, editing it as it goes, and going back in it.
//!
//! The clock decides only how many steps are taken, never what is in them. Live edits join the run's script, so the
//! scene as it began and that script are the whole run: going back is a checkpoint and a replay.

use super::diary::Diary;
use super::history::History;
use crate::runner::Simulation;
use crate::scene::{Edit, Event, Problem, Scene, ValidScene};
use std::time::{Duration, Instant};

/// A frame simulates for at most about this long, so the window stays responsive when it cannot keep up.
const BUDGET: Duration = Duration::from_millis(25);

#[derive(Clone, PartialEq)]
pub struct Cue {
    pub event: Event,
    /// The gesture that made it, if it was a live edit.
    pub gesture: Option<u64>,
}

pub struct Playback {
    simulation: Simulation,
    began: ValidScene,
    script: Vec<Cue>,
    history: History,
    pub diary: Diary,
    pub playing: bool,
    /// Simulated seconds for each real one.
    pub speed: f64,
    /// How far the picture is from the step before towards the present one, from 0 to 1.
    blend: f64,
    /// The latest step that this run has reached.
    horizon: u64,
    /// The step that is being replayed to.
    sought: Option<u64>,
}

impl Playback {
    pub fn new(scene: ValidScene) -> Self {
        let simulation = crate::analysis::simulate(crate::sim::BuiltScene::new(scene.clone()));
        Self {
            script: scene.timeline().into_iter().map(|event| Cue { event, gesture: None }).collect(),
            began: scene,
            history: History::new(&simulation),
            diary: Diary::default(),
            simulation,
            playing: true,
            speed: 1.0,
            blend: 1.0,
            horizon: 0,
            sought: None,
        }
    }

    pub fn restart(&mut self, scene: ValidScene) {
        *self = Self { playing: self.playing, speed: self.speed, ..Self::new(scene) };
    }

    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub fn script(&self) -> &[Cue] {
        &self.script
    }

    pub fn now(&self) -> u64 {
        self.simulation.clock().steps
    }

    pub fn horizon(&self) -> u64 {
        self.horizon
    }

    pub fn blend(&self) -> f32 {
        if self.playing && self.sought.is_none() { self.blend as f32 } else { 1.0 }
    }

    pub fn advance(&mut self, real_s: f64) {
        const LONGEST_FRAME_S: f64 = 0.5;
        let begun = Instant::now();
        if let Some(sought) = self.sought {
            while self.now() < sought && begun.elapsed() < 4 * BUDGET {
                self.take_step();
            }
            self.sought = self.sought.filter(|_| self.now() < sought);
        } else if self.playing {
            self.blend += real_s.min(LONGEST_FRAME_S) * self.speed / self.simulation.clock().step_s;
            while self.blend > 1.0 && begun.elapsed() < BUDGET {
                self.step();
                self.blend -= 1.0;
            }
            self.blend = self.blend.min(1.0);
        }
    }

    /// The clock stands still while there is nobody to simulate.
    pub fn step(&mut self) {
        if !self.simulation.is_finished() {
            self.take_step();
        }
    }

    fn take_step(&mut self) {
        self.simulation.step();
        self.horizon = self.horizon.max(self.now());
        self.history.offer(&self.simulation);
        self.diary.write(&self.simulation);
    }

    pub fn skip_to(&mut self, time_s: f64) {
        while !self.simulation.has_reached(time_s) && !self.simulation.is_finished() {
            self.step();
        }
    }

    /// Sets out for any step up to the horizon. [`Self::advance`] gets there.
    pub fn seek(&mut self, step: u64) {
        let step = step.min(self.horizon);
        let checkpoint = self.history.latest_by(step);
        if step < self.now() || checkpoint.clock.steps > self.now() {
            self.simulation.restore(checkpoint);
            self.diary.tear_out_after(self.simulation.time_s());
        }
        self.sought = Some(step);
    }

    /// Edits the run now. The run must have begun: at the start, edit the scene and restart.
    pub(super) fn edit(&mut self, edits: Vec<Edit>, gesture: u64) -> Result<(), Problem> {
        self.simulation.apply(&edits)?;
        let event = Event { at_s: (self.simulation.time_s() * 1e9).round() / 1e9, edits };
        self.script.push(Cue { event, gesture: Some(gesture) });
        self.script_changed(self.now());
        Ok(())
    }

    /// Drops what a gesture has yet to do, after going back to before it. True if it has done nothing so far.
    pub(super) fn call_off(&mut self, gesture: u64) -> bool {
        let (now, step_s, count) = (self.now(), self.began.run.step_s, self.script.len());
        self.script.retain(|cue| cue.gesture != Some(gesture) || cue.event.step(step_s) <= now);
        let was_to_come = self.script.len() < count;
        if was_to_come {
            self.script_changed(now + 1);
        }
        was_to_come && self.script.iter().all(|cue| cue.gesture != Some(gesture))
    }

    /// Replaces the scene's own events that are still to come.
    pub(super) fn reschedule(&mut self, events: &[Event]) {
        let (now, step_s) = (self.now(), self.began.run.step_s);
        self.script.retain(|cue| cue.gesture.is_some() || cue.event.step(step_s) <= now);
        self.script.extend(
            events
                .iter()
                .filter(|event| event.step(step_s) > now)
                .map(|event| Cue { event: event.clone(), gesture: None }),
        );
        self.script_changed(now + 1);
    }

    fn script_changed(&mut self, from_step: u64) {
        self.script.sort_by_key(|cue| cue.event.step(self.began.run.step_s));
        self.simulation.set_events(self.script.iter().map(|cue| cue.event.clone()).collect());
        self.history.forget_from(from_step);
        (self.horizon, self.sought) = (self.now(), None);
    }

    /// The scene as it began, with each live edit as a timed event. Running it gives exactly this run.
    pub fn as_scene(&self) -> Scene {
        let (mut saved, mut then) =
            (Scene { events: Vec::new(), ..Scene::clone(&self.began) }, Scene::clone(&self.began));
        for mut event in self.script.iter().map(|cue| cue.event.clone()) {
            // Edits that came to name nothing were passed over, and a file may not hold them.
            event.edits.retain(|edit| edit.apply(&mut then).is_ok());
            saved.events.extend(Some(event).filter(|event| !event.edits.is_empty()));
        }
        saved.run.max_time_s = saved.run.max_time_s.max((self.horizon as f64 * saved.run.step_s).ceil());
        saved
    }
}
