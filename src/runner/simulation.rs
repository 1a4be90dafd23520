//! One simulation, for the window and the command line alike.

use super::person_snapshot::{PersonSnapshot, snapshot_people};
use super::threads::use_threads;
use crate::behaviour;
use crate::routing::{self, Arrivals};
use crate::scene::{Edit, Event, InvalidScene, Problem, Scene, ValidScene};
use crate::sim::{
    self, Admit, BuiltScene, Checkpoint, Clock, Entries, NoRoom, SceneChange, SceneChanged, SimStep, Snapshots,
};
use bevy::prelude::{App, Component, Resource, World};
use std::sync::{Arc, OnceLock};

/// Times that differ by less than this are the same, which allows for rounding.
const TIME_TOLERANCE_S: f64 = 1e-9;

/// A scene in motion. It owns an ECS world of its own, apart from any window's.
pub struct Simulation {
    world: World,
    /// The timed edits, past and to come, in order of time. At first they are the scene's own events.
    events: Vec<Event>,
    /// The scene as it was before any event.
    initial_scene: Arc<ValidScene>,
    /// The answer to [`Self::people`], kept until the world changes, since the window asks several times a frame.
    people_cache: OnceLock<Vec<PersonSnapshot>>,
}

/// How many people have left, are on the floor, and have yet to enter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadCount {
    pub arrived: u64,
    pub present: u64,
    /// Those who are not yet due, and those who are due but have found no room.
    pub to_come: u64,
}

/// Why an edit to a running simulation was refused.
#[derive(Debug, thiserror::Error)]
pub enum ApplyError {
    /// The edit would put a value of the scene out of range.
    #[error(transparent)]
    InvalidScene(#[from] InvalidScene),
    /// Someone would have nowhere to stand that they can walk to.
    #[error(transparent)]
    NoFloorLeft(#[from] NoRoom),
}

/// A warning for each timed event that was refused when its time came.
#[derive(Resource, Clone, Default)]
struct RefusedEvents(Vec<String>);

impl From<ApplyError> for Problem {
    fn from(error: ApplyError) -> Self {
        match error {
            ApplyError::InvalidScene(invalid) => invalid.into(),
            ApplyError::NoFloorLeft(_) => Self::error(error.to_string()),
        }
    }
}

impl Simulation {
    /// Starts a scene. It need not be able to work: people without a route just stand.
    #[cfg(test)]
    pub fn new(scene: ValidScene) -> Self {
        Self::from_built(BuiltScene::new(scene))
    }

    /// Starts a scene that is already built.
    #[cfg(test)]
    pub fn from_built(built: BuiltScene) -> Self {
        Self::with_extension(built, |_| ())
    }

    /// Starts a scene, after `extend` has added its own systems and resources to throng's. Those who are due at the
    /// start have entered, and the events at 0 s have happened.
    pub fn with_extension(built: BuiltScene, extend: impl FnOnce(&mut App)) -> Self {
        use_threads(None);
        let events = built.scene.timeline();
        let initial_scene = built.scene.clone();

        // The app serves only to add plugins. Its world is then taken out, and its schedules are run by hand.
        let mut app = App::empty();
        app.insert_resource(Clock { steps: 0, step_s: built.scene.run.step_s }).insert_resource(built);
        app.add_plugins((sim::plugin, routing::plugin, behaviour::plugin));
        app.register_resource_snapshot::<RefusedEvents>();
        extend(&mut app);
        let world = std::mem::take(app.world_mut());

        let mut simulation = Self { world, events, initial_scene, people_cache: OnceLock::new() };
        simulation.follow_scene();
        simulation.apply_due_events();
        simulation
    }

    /// Advances by one fixed step, lets in whoever is then due, and applies the events of that moment.
    pub fn step(&mut self) {
        self.people_cache.take();
        self.world.resource_mut::<Clock>().steps += 1;
        self.world.run_schedule(SimStep);
        self.world.run_schedule(Admit);
        self.apply_due_events();
        self.world.clear_trackers();
    }

    fn apply_due_events(&mut self) {
        let Clock { steps, step_s } = self.clock();
        let first = self.events.partition_point(|event| event.step(step_s) < steps);
        let due: Vec<_> =
            self.events[first..].iter().take_while(|event| event.step(step_s) == steps).cloned().collect();
        for event in due {
            if let Err(error) = self.apply(&event.edits) {
                let warning = format!("the event at {} s ({}) did not happen: {error}", event.at_s, event.summary());
                self.world.resource_mut::<RefusedEvents>().0.push(warning);
            }
        }
    }

    /// Returns a warning for each timed event so far that could not happen.
    pub fn refused_events(&self) -> &[String] {
        &self.world.resource::<RefusedEvents>().0
    }

    /// Changes the scene between two steps, and people carry on in the new one. If it fails, nothing has changed.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), ApplyError> {
        let before = self.built().clone();
        let built = before.edited(edits)?;
        if built.scene == before.scene && built.identities == before.identities {
            return Ok(());
        }
        let change = SceneChange::between(&before, &built);
        if !change.keeps_floor {
            sim::relocate_people(&mut self.world, &before.floor, &built.floor)?;
        }
        self.world.insert_resource(built);
        self.world.insert_resource(change);
        self.follow_scene();
        Ok(())
    }

    /// Makes the entities match the world's [`BuiltScene`], and lets in whoever that makes due.
    fn follow_scene(&mut self) {
        self.people_cache.take();
        self.world.run_schedule(SceneChanged);
        // The old floor may be large, and is not needed again.
        self.world.insert_resource(SceneChange::default());
        self.world.run_schedule(Admit);
        sim::refresh_crowd(&mut self.world);
    }

    /// Replaces the timed events. They must be in order of time, and those that are past are not applied.
    #[cfg(feature = "gui")]
    pub fn set_events(&mut self, events: Vec<Event>) {
        self.events = events;
    }

    /// Saves the present moment.
    #[cfg_attr(not(feature = "gui"), allow(dead_code, reason = "only the window rewinds"))]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::of(&self.world)
    }

    /// Goes back, or forward, to exactly the moment of a checkpoint.
    #[cfg_attr(not(feature = "gui"), allow(dead_code, reason = "only the window rewinds"))]
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.people_cache.take();
        checkpoint.restore(&mut self.world);
    }

    /// Returns the scene as it was before any event or edit.
    pub fn initial_scene(&self) -> &Scene {
        &self.initial_scene
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// Returns the scene as it is now, with its geometry.
    pub fn built(&self) -> &BuiltScene {
        self.world.resource()
    }

    pub fn clock(&self) -> Clock {
        *self.world.resource()
    }

    /// Returns the simulated time.
    pub fn time_s(&self) -> f64 {
        self.clock().time_s()
    }

    /// Returns whether the simulated time is at or past this one.
    pub fn has_reached(&self, time_s: f64) -> bool {
        self.time_s() >= time_s - TIME_TOLERANCE_S
    }

    pub fn head_count(&self) -> HeadCount {
        let built = self.built();
        let entries = self.world.resource::<Entries>();
        let arrived = self.world.resource::<Arrivals>().total;
        HeadCount {
            arrived: arrived.into(),
            present: (entries.total - arrived).into(),
            to_come: (0..built.scene.spawns.len()).map(|spawn| entries.still_to_come(built, spawn)).sum(),
        }
    }

    /// Returns whether everyone has come and gone, and no event will bring more.
    pub fn is_finished(&self) -> bool {
        let count = self.head_count();
        let Clock { steps, step_s } = self.clock();
        let mut future_edits =
            self.events.iter().filter(|event| event.step(step_s) > steps).flat_map(|event| &event.edits);
        count.present + count.to_come == 0 && !future_edits.any(Edit::puts_spawn)
    }

    /// Returns everyone present, in order of id.
    pub fn people(&self) -> Vec<PersonSnapshot> {
        self.people_cache.get_or_init(|| snapshot_people(&self.world)).clone()
    }

    /// Returns the placed stressors, in the scene's order.
    #[cfg(feature = "gui")]
    pub fn stressors(&self) -> Vec<&behaviour::Stressor> {
        let mut stressors = self.components::<behaviour::Stressor>();
        stressors.sort_unstable_by_key(|stressor| stressor.index);
        stressors
    }

    /// Returns one of the components that every person has. The snapshot must be of this step.
    pub fn component<C: Component>(&self, person: &PersonSnapshot) -> &C {
        self.world.get(person.entity).expect("the snapshot is of this step, and everyone has this component")
    }

    /// Returns every component of one type in the world, in no fixed order.
    pub fn components<C: Component>(&self) -> Vec<&C> {
        match self.world.try_query::<&C>() {
            Some(mut query) => query.iter(&self.world).collect(),
            None => Vec::new(),
        }
    }
}
