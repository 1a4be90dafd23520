//! Who belongs to which group.

use crate::sim::{BuiltScene, Person, PersonId};
use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;

/// Marks a person as one of a group. A spawn's people form groups in the order of their numbers.
#[derive(Component, Clone, Copy)]
pub struct GroupMember {
    group_size: u32,
    /// The id of the group's leader.
    pub leader: PersonId,
}

impl GroupMember {
    /// Returns a number that counts up from one of a spawn's groups to the next, for colouring them.
    #[cfg(feature = "gui")]
    pub fn group_index(&self, person: &Person) -> u64 {
        person.first_of_group / u64::from(self.group_size)
    }
}

/// Adds, replaces or removes [`GroupMember`] on the people that `F` selects, to match their spawn's group size.
/// Someone whose spawn has been removed stays as they are.
pub(super) fn assign_groups<F: QueryFilter>(
    mut commands: Commands,
    built: Res<BuiltScene>,
    people: Query<(Entity, &Person, Option<&GroupMember>), F>,
) {
    for (entity, person, member) in &people {
        let Some(spawn) = built.spawn_of(person) else { continue };
        let group_size = built.scene.spawns[spawn].group_size;
        if group_size == member.map(|member| member.group_size) {
            continue;
        }
        if let Some(group_size) = group_size {
            commands.entity(entity).insert(GroupMember { group_size, leader: person.id });
        } else {
            commands.entity(entity).remove::<GroupMember>();
        }
    }
}
