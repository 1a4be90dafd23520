//! Going back in time exactly: a copy of everything that the next step depends on, Rapier's contacts included.

use super::built_scene::BuiltScene;
use super::clock::Clock;
use super::crowd::refresh_crowd;
use super::person::Person;
use super::scene_change::SceneChange;
use super::schedule::SceneChanged;
use super::snapshots::{Restore, SnapshotRegistry};
use bevy::prelude::*;

/// An allowance for the scene, the records and the other small resources.
const SMALL_RESOURCE_BYTES: usize = 100_000;

/// The state of a simulation between two steps. It can be restored any number of times.
pub struct Checkpoint {
    /// The time at which it was taken.
    pub clock: Clock,
    /// A generous estimate of the memory it holds, counting what it may share with others.
    #[cfg_attr(not(feature = "gui"), allow(dead_code, reason = "only the window limits its checkpoints' memory"))]
    pub bytes: usize,
    built: BuiltScene,
    people: Vec<Person>,
    /// One for each component and resource that a plugin has registered.
    restores: Vec<Restore>,
}

impl Checkpoint {
    /// Copies the world's state.
    pub fn of(world: &World) -> Self {
        let (entities, people): (Vec<_>, Vec<_>) = match world.try_query::<(Entity, &Person)>() {
            Some(mut query) => query.iter(world).map(|(entity, person)| (entity, person.clone())).unzip(),
            None => default(),
        };
        let registry = world.resource::<SnapshotRegistry>();
        let built = world.resource::<BuiltScene>().clone();
        let bytes = people.len() * size_of::<Person>()
            + registry.estimate_bytes(world, people.len())
            + built.floor.bytes()
            + SMALL_RESOURCE_BYTES;
        Self { clock: *world.resource(), bytes, built, people, restores: registry.save(world, &entities) }
    }

    /// Puts the world back as it was. People get new entities.
    pub fn restore(&self, world: &mut World) {
        let present: Vec<_> = world.query_filtered::<Entity, With<Person>>().iter(world).collect();
        for person in present {
            world.despawn(person);
        }
        // What follows from the scene is rebuilt first, with nobody there, so that it cannot disturb the saved state.
        world.insert_resource(self.clock);
        world.insert_resource(self.built.clone());
        world.insert_resource(SceneChange::default());
        world.run_schedule(SceneChanged);

        let people: Vec<_> = world.spawn_batch(self.people.iter().cloned()).collect();
        for restore in &self.restores {
            restore(world, &people);
        }
        refresh_crowd(world);
    }
}
