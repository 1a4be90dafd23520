//! The list of what a checkpoint must save, to which each plugin adds its own state.
//!
//! Whatever outlasts a step must be registered here, unless the `SceneChanged` schedule makes it again from the scene.
//! Random streams need no saving, since each is named by its purpose.

use super::person::Person;
use bevy::prelude::*;

/// Copies one kind of state out of the world, given the people's entities.
pub(super) type Save = fn(&World, &[Entity]) -> Restore;
/// Puts that copy back, given the same people's new entities in the same order.
pub(super) type Restore = Box<dyn Fn(&mut World, &[Entity]) + Send + Sync>;

/// Everything that has been registered through [`Snapshots`].
#[derive(Resource, Default)]
pub(super) struct SnapshotRegistry {
    saves: Vec<Save>,
    bytes_per_person: usize,
    /// Each estimates the memory of one large resource, in bytes.
    size_estimates: Vec<fn(&World) -> usize>,
}

impl SnapshotRegistry {
    /// Copies all the registered state.
    pub fn save(&self, world: &World, people: &[Entity]) -> Vec<Restore> {
        self.saves.iter().map(|save| save(world, people)).collect()
    }

    /// Estimates the memory that such a copy takes, leaving out the small resources.
    pub fn estimate_bytes(&self, world: &World, head_count: usize) -> usize {
        let resource_bytes: usize = self.size_estimates.iter().map(|estimate| estimate(world)).sum();
        head_count * self.bytes_per_person + resource_bytes
    }
}

/// The methods by which a plugin declares the state that it keeps between steps.
pub trait Snapshots {
    /// Saves this component of people in every checkpoint.
    fn register_snapshot<C: Component + Clone>(&mut self) -> &mut Self;
    /// Gives every person the default of this component when they enter, and saves it in every checkpoint.
    fn require_on_person<C: Component + Clone + Default>(&mut self) -> &mut Self;
    /// Inserts the default of this resource, and saves it in every checkpoint.
    fn register_resource_snapshot<R: Resource + Clone + Default>(&mut self) -> &mut Self;
    /// Counts a large resource in the size of a checkpoint, by a function that estimates its bytes.
    fn register_snapshot_size(&mut self, estimate_bytes: fn(&World) -> usize) -> &mut Self;
}

impl Snapshots for App {
    fn register_snapshot<C: Component + Clone>(&mut self) -> &mut Self {
        let mut registry = self.world_mut().get_resource_or_init::<SnapshotRegistry>();
        registry.bytes_per_person += size_of::<Option<C>>();
        registry.saves.push(save_component::<C>);
        self
    }

    fn require_on_person<C: Component + Clone + Default>(&mut self) -> &mut Self {
        self.register_required_components::<Person, C>().register_snapshot::<C>()
    }

    fn register_resource_snapshot<R: Resource + Clone + Default>(&mut self) -> &mut Self {
        register_custom_snapshot(self, save_resource::<R>);
        self.init_resource::<R>()
    }

    fn register_snapshot_size(&mut self, estimate_bytes: fn(&World) -> usize) -> &mut Self {
        self.world_mut().get_resource_or_init::<SnapshotRegistry>().size_estimates.push(estimate_bytes);
        self
    }
}

/// Saves state in every checkpoint by a function of its own, for what is neither a resource nor a part of people.
pub(super) fn register_custom_snapshot(app: &mut App, save: Save) {
    app.world_mut().get_resource_or_init::<SnapshotRegistry>().saves.push(save);
}

fn save_component<C: Component + Clone>(world: &World, people: &[Entity]) -> Restore {
    let values: Vec<Option<C>> = people.iter().map(|&person| world.get::<C>(person).cloned()).collect();
    Box::new(move |world, people| {
        world.insert_batch(people.iter().zip(&values).filter_map(|(&person, value)| Some((person, value.clone()?))));
    })
}

fn save_resource<R: Resource + Clone>(world: &World, _people: &[Entity]) -> Restore {
    let value = world.resource::<R>().clone();
    Box::new(move |world, _people| world.insert_resource(value.clone()))
}
