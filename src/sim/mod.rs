//! The core of a simulation: the phases of a step, people's bodies, neighbours, spawning, contact and checkpoints.
//!
//! Nothing here knows of routes or behaviours, which join the phases in `schedule.rs`, nor of the window.

mod built_scene;
mod checkpoint;
mod clock;
mod contact;
mod crowd;
mod displacement;
mod motion;
mod parallel;
mod person;
mod placement;
mod rng;
mod roster;
mod schedule;
mod series;
mod spawning;
mod vehicles;

pub use built_scene::BuiltScene;
pub use checkpoint::{Checkpoint, Snapshots};
pub use clock::Clock;
pub use crowd::{Crowd, MOST_NEIGHBOURS, Neighbour, NeighbourRange, Neighbours, refreeze};
pub use parallel::par_for_each;
pub use person::*;
pub use placement::{OccupancyGrid, StartArea};
pub use roster::{Entrant, Roster};
pub use schedule::{Admit, AdmitPhase, AppliedEdits, ChangePhase, SceneChanged, SimStep, StepPhase};
pub use series::Series;
pub use spawning::{Admission, Entries, Newcomer, place_together};
pub use vehicles::{Car, StruckByCars};

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        schedule::plugin,
        crowd::plugin,
        motion::plugin,
        contact::plugin,
        spawning::plugin,
        displacement::plugin,
        vehicles::plugin,
    ));
    app.register_snapshot::<Body>()
        .register_snapshot::<Motion>()
        .register_snapshot::<Intent>()
        .register_snapshot::<Steering>()
        .register_snapshot::<VisibleState>()
        .register_snapshot::<Status>();
}
