//! The core of a simulation: the phases of a step, people's bodies, neighbours, spawning, contact and checkpoints.
//!
//! Nothing here knows of routes or behaviours, which join the phases in `schedule.rs`, nor of the window.

mod built_scene;
mod checkpoint;
mod clock;
mod contact;
mod crowd;
mod displacement;
mod entries;
mod identities;
mod intent;
mod motion;
mod neighbour_search;
mod occupancy;
mod parallel;
mod person;
mod placement;
mod rng;
mod roster;
mod scene_change;
mod schedule;
mod series;
mod snapshots;
mod spawning;
mod vehicles;

pub use built_scene::BuiltScene;
pub use checkpoint::Checkpoint;
pub use clock::Clock;
pub use crowd::{Crowd, MAX_NEIGHBOURS, Neighbour, Neighbours, refresh_crowd};
pub use displacement::{NoRoom, relocate_people};
pub use entries::{Delays, Entries};
pub use identities::ObjectId;
pub use intent::{Cause, Intent};
pub use neighbour_search::NeighbourRange;
pub use occupancy::OccupancyGrid;
pub use parallel::par_for_each;
pub use person::{Body, Motion, Person, PersonId, Status, Steering, VisibleState};
pub use placement::StartArea;
pub use roster::{Entrant, Roster};
pub use scene_change::SceneChange;
pub use schedule::{Admit, AdmitPhase, ChangePhase, SceneChanged, SimStep, StepPhase};
pub use series::Series;
pub use snapshots::Snapshots;
pub use spawning::{Admission, Newcomer, place_together};
pub use vehicles::{Car, StruckByCars};

use bevy::prelude::*;

/// Adds the schedules and the core's systems. The world must already have a [`BuiltScene`] and a [`Clock`].
pub fn plugin(app: &mut App) {
    app.add_plugins((
        schedule::plugin,
        crowd::plugin,
        neighbour_search::plugin,
        motion::plugin,
        contact::plugin,
        entries::plugin,
        vehicles::plugin,
    ));
    app.register_snapshot::<Body>()
        .register_snapshot::<Motion>()
        .register_snapshot::<Intent>()
        .register_snapshot::<Steering>()
        .register_snapshot::<VisibleState>()
        .register_snapshot::<Status>();
}
