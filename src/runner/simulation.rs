//! One simulation, for the window and the command line alike.

use super::threads::use_threads;
use crate::behaviour::{Phase, Stress, Stressor};
use crate::routing::Arrivals;
use crate::scene::{Edit, Event, Problem, Scene, SceneObject, ValidScene};
use crate::sim::{
    Admit, AppliedEdits, Body, BuiltScene, Checkpoint, Clock, Entries, Motion, Person, SceneChanged, SimStep, Status,
};
use crate::{behaviour, routing, sim};
use bevy::prelude::{App, Component, Entity, Vec2, World};
use std::sync::{Arc, OnceLock};

/// A scene in motion. It owns an ECS world of its own, apart from any window's.
pub struct Simulation {
    world: World,
    /// What happens when, in order: at first the scene's events.
    script: Vec<Event>,
    /// The scene as it was before any event.
    initial_scene: Arc<ValidScene>,
    /// Everyone as they are now, once somebody has asked: the window does so several times a frame.
    snapshots: OnceLock<Vec<PersonSnapshot>>,
}

/// Someone, as they are drawn and recorded. Positions are from the floor's origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PersonSnapshot {
    pub entity: Entity,
    pub id: u32,
    pub position: Vec2,
    /// Where they were a step ago.
    pub previous: Vec2,
    pub velocity: Vec2,
    pub heading: Vec2,
    pub radius_m: f32,
    pub has_wheelchair: bool,
    pub status: Status,
    /// From 0 to 1.
    pub stress: f32,
    pub phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadCount {
    pub arrived: u64,
    pub present: u64,
    /// Not yet due, or due and without room.
    pub to_come: u64,
}

impl Simulation {
    /// The scene need not be able to work: people without a route just stand.
    #[cfg(test)]
    pub fn new(scene: ValidScene) -> Self {
        Self::on(BuiltScene::new(scene))
    }

    #[cfg(test)]
    pub fn on(built: BuiltScene) -> Self {
        Self::extended(built, |_| ())
    }

    /// With more systems than throng's own.
    pub fn extended(built: BuiltScene, extend: impl FnOnce(&mut App)) -> Self {
        use_threads(None);
        let (mut app, script, initial_scene) = (App::empty(), built.scene.timeline(), built.scene.clone());
        app.insert_resource(Clock { steps: 0, step_s: built.scene.run.step_s }).insert_resource(built);
        app.add_plugins((sim::plugin, routing::plugin, behaviour::plugin));
        extend(&mut app);
        let mut world = std::mem::take(app.world_mut());
        world.run_schedule(SceneChanged);
        world.run_schedule(Admit);
        sim::refreeze(&mut world);
        let mut simulation = Self { world, script, initial_scene, snapshots: OnceLock::new() };
        simulation.play_script();
        simulation
    }

    pub fn step(&mut self) {
        self.snapshots.take();
        self.world.resource_mut::<Clock>().steps += 1;
        self.world.run_schedule(SimStep);
        self.world.run_schedule(Admit);
        self.play_script();
        self.world.clear_trackers();
    }

    fn play_script(&mut self) {
        let Clock { steps, step_s } = self.clock();
        let first = self.script.partition_point(|event| event.step(step_s) < steps);
        let due: Vec<_> =
            self.script[first..].iter().take_while(|event| event.step(step_s) == steps).cloned().collect();
        for event in due {
            // An event that would leave people no floor does not happen.
            self.apply(&event.edits).ok();
        }
    }

    /// Changes the scene between two steps; people carry on. If it fails, nothing has changed.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), Problem> {
        let scene = self.built().scene.edited(edits)?;
        if scene == *self.built().scene {
            return Ok(());
        }
        let built = self.built().changed_to(scene);
        let widest = self.people().into_iter().max_by(|a, b| a.radius_m.total_cmp(&b.radius_m));
        if widest.is_some_and(|person| built.floor.nearest_room(person.position, person.radius_m).is_none()) {
            return Err(Problem::error("that would leave the people no floor to stand on"));
        }
        self.snapshots.take();
        self.world.insert_resource(built);
        self.world.insert_resource(AppliedEdits(edits.to_vec()));
        self.world.run_schedule(SceneChanged);
        self.world.run_schedule(Admit);
        sim::refreeze(&mut self.world);
        Ok(())
    }

    /// Replaces what is to happen. The events must be in order, and those that are past are not played.
    pub fn set_script(&mut self, script: Vec<Event>) {
        self.script = script;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::of(&self.world)
    }

    /// Goes back, or forward, to exactly that moment.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.snapshots.take();
        checkpoint.restore(&mut self.world);
    }

    pub fn initial_scene(&self) -> &Scene {
        &self.initial_scene
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    pub fn built(&self) -> &BuiltScene {
        self.world.resource()
    }

    pub fn clock(&self) -> Clock {
        *self.world.resource()
    }

    pub fn time_s(&self) -> f64 {
        self.clock().time_s()
    }

    pub fn has_reached(&self, time_s: f64) -> bool {
        self.time_s() >= time_s - 1e-9
    }

    pub fn head_count(&self) -> HeadCount {
        let (entries, arrived) = (self.world.resource::<Entries>(), self.world.resource::<Arrivals>().total);
        HeadCount {
            arrived: arrived.into(),
            present: (entries.total - arrived).into(),
            to_come: self.built().scene.spawns.iter().map(|spawn| entries.still_to_come(spawn)).sum(),
        }
    }

    /// Whether everyone has come and gone, and no event will bring more.
    pub fn is_finished(&self) -> bool {
        let count = self.head_count();
        let Clock { steps, step_s } = self.clock();
        let mut to_happen =
            self.script.iter().filter(|event| event.step(step_s) > steps).flat_map(|event| &event.edits);
        count.present + count.to_come == 0 && !to_happen.any(|edit| matches!(edit, Edit::Put(SceneObject::Spawn(_))))
    }

    /// The placed stressors, in the scene's order.
    pub fn stressors(&self) -> Vec<&Stressor> {
        let mut stressors = self.all::<Stressor>();
        stressors.sort_unstable_by_key(|stressor| stressor.index);
        stressors
    }

    /// One of the components that every person has.
    pub fn component<C: Component>(&self, person: &PersonSnapshot) -> &C {
        self.world.get(person.entity).expect("a sighting is of this step, and everyone has this component")
    }

    /// Every entity's component of one kind, in no fixed order.
    pub fn all<C: Component>(&self) -> Vec<&C> {
        self.world.try_query::<&C>().map(|mut query| query.iter(&self.world).collect()).unwrap_or_default()
    }

    /// Everyone present, by id.
    pub fn people(&self) -> Vec<PersonSnapshot> {
        self.snapshots.get_or_init(|| self.look()).clone()
    }

    fn look(&self) -> Vec<PersonSnapshot> {
        let Some(mut query) = self.world.try_query::<(Entity, &Person, &Body, &Motion, &Status, &Stress)>() else {
            return Vec::new();
        };
        let snapshots = query.iter(&self.world).map(|(entity, person, body, motion, &status, stress)| PersonSnapshot {
            entity,
            id: person.id,
            position: motion.position(),
            previous: motion.previous,
            velocity: motion.velocity,
            heading: motion.heading,
            radius_m: body.radius_m,
            has_wheelchair: body.has_wheelchair,
            status,
            stress: stress.level,
            phase: stress.phase,
        });
        let mut people: Vec<_> = snapshots.collect();
        people.sort_unstable_by_key(|person| person.id);
        people
    }
}
