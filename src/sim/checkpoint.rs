//! Going back in time exactly: a copy of everything that the next step depends on, Rapier's contacts included.
//!
//! Random streams need no saving, since each is named by its purpose. Whatever else outlasts a step must be
//! registered here, unless [`SceneChanged`] makes it again from the scene.

use super::{AppliedEdits, BuiltScene, Clock, Person, SceneChanged, refreeze};
use bevy::prelude::*;

/// Puts saved values back, given the people's new entities.
type Restore = Box<dyn Fn(&mut World, &[Entity]) + Send + Sync>;
type Save = fn(&World, &[Entity]) -> Restore;

#[derive(Resource, Default)]
struct Kept {
    saves: Vec<Save>,
    bytes_a_person: usize,
    /// Each estimates the memory of one large resource, in bytes.
    large_resources: Vec<fn(&World) -> usize>,
}

/// How a plugin declares the state that it keeps between steps.
pub trait Snapshots {
    /// A component of people.
    fn register_snapshot<C: Component + Clone>(&mut self) -> &mut Self;
    /// A component that every person starts with the default of.
    fn require_on_person<C: Component + Clone + Default>(&mut self) -> &mut Self;
    /// A resource, which starts as its default.
    fn register_resource_snapshot<R: Resource + Clone + Default>(&mut self) -> &mut Self;
    /// Counts a large resource in the size of a checkpoint, by a function that estimates its bytes.
    fn register_snapshot_size(&mut self, bytes: fn(&World) -> usize) -> &mut Self;
}

impl Snapshots for App {
    fn register_snapshot_size(&mut self, bytes: fn(&World) -> usize) -> &mut Self {
        self.world_mut().get_resource_or_init::<Kept>().large_resources.push(bytes);
        self
    }

    fn register_snapshot<C: Component + Clone>(&mut self) -> &mut Self {
        let mut kept = self.world_mut().get_resource_or_init::<Kept>();
        kept.bytes_a_person += size_of::<Option<C>>();
        kept.saves.push(|world, people| {
            let values: Vec<_> = people.iter().map(|&person| world.get::<C>(person).cloned()).collect();
            Box::new(move |world, people| {
                world.insert_batch(
                    people.iter().zip(&values).filter_map(|(&person, value)| Some((person, value.clone()?))),
                );
            })
        });
        self
    }

    fn require_on_person<C: Component + Clone + Default>(&mut self) -> &mut Self {
        self.register_required_components::<Person, C>().register_snapshot::<C>()
    }

    fn register_resource_snapshot<R: Resource + Clone + Default>(&mut self) -> &mut Self {
        self.world_mut().get_resource_or_init::<Kept>().saves.push(|world, _| {
            let value = world.resource::<R>().clone();
            Box::new(move |world, _| world.insert_resource(value.clone()))
        });
        self.init_resource::<R>()
    }
}

pub struct Checkpoint {
    pub clock: Clock,
    /// A generous estimate of the memory it holds, counting what it may share with others.
    pub bytes: usize,
    built: BuiltScene,
    people: Vec<Person>,
    restores: Vec<Restore>,
}

impl Checkpoint {
    pub fn of(world: &World) -> Self {
        /// For the scene, the records and the other small resources.
        const SUNDRY_BYTES: usize = 100_000;
        let (entities, people): (Vec<_>, Vec<_>) = match world.try_query::<(Entity, &Person)>() {
            Some(mut query) => query.iter(world).map(|(entity, person)| (entity, person.clone())).unzip(),
            None => default(),
        };
        let (kept, built) = (world.resource::<Kept>(), world.resource::<BuiltScene>().clone());
        let shared = built.floor.bytes() + kept.large_resources.iter().map(|bytes| bytes(world)).sum::<usize>();
        Self {
            clock: *world.resource(),
            bytes: people.len() * (kept.bytes_a_person + size_of::<Person>()) + shared + SUNDRY_BYTES,
            restores: kept.saves.iter().map(|save| save(world, &entities)).collect(),
            built,
            people,
        }
    }

    pub fn restore(&self, world: &mut World) {
        for person in world.query_filtered::<Entity, With<Person>>().iter(world).collect::<Vec<_>>() {
            world.despawn(person);
        }
        world.insert_resource(self.clock);
        world.insert_resource(self.built.clone());
        world.insert_resource(AppliedEdits::default());
        world.run_schedule(SceneChanged);
        let people: Vec<_> = world.spawn_batch(self.people.iter().cloned()).collect();
        self.restores.iter().for_each(|restore| restore(world, &people));
        refreeze(world);
    }
}
