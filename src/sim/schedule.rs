//! The three schedules of a simulation, and the order of the phases within each.

use super::scene_change::SceneChange;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

/// The schedule that advances the world by one fixed step.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SimStep;

/// The phases of [`SimStep`], in order. In each, people read a frozen view of the others and write only to themselves.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepPhase {
    /// Takes a snapshot of the crowd, finds everyone's neighbours, and brings the moving surroundings up to date.
    Sense,
    /// Chooses routes, and sets each person's intent from theirs.
    Route,
    /// Lets the behaviours adjust each intent and turn it into a force.
    Steer,
    /// Turns force into velocity.
    Accelerate,
    /// Lets bodies block and push each other.
    Contact,
    /// Turns velocity into a new position on the navmesh.
    Move,
    /// Records what happened in this step.
    Measure,
    /// Lets people pass waypoints and leave at goals.
    Arrive,
}

impl StepPhase {
    /// Every phase, in the order in which they run.
    pub const IN_ORDER: [Self; 8] = [
        Self::Sense,
        Self::Route,
        Self::Steer,
        Self::Accelerate,
        Self::Contact,
        Self::Move,
        Self::Measure,
        Self::Arrive,
    ];
}

/// The schedule that lets in whoever is due. It runs at the start, after every step and after every edit.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Admit;

/// The phases of [`Admit`], in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum AdmitPhase {
    /// Spawns an entity for each newcomer.
    Enter,
    /// Gives newcomers the components that each behaviour needs.
    Equip,
}

/// The schedule that makes the entities follow the scene. It runs at the start, after an edit and after a rewind.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SceneChanged;

/// The phases of [`SceneChanged`], in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum ChangePhase {
    /// Reads the model's settings, and carries state over to objects that were renamed.
    Prepare,
    /// Finds everything that has a position again on the new navmesh. People have been found already.
    Relocate,
    /// Rebuilds whatever else is derived from the scene.
    Rebuild,
}

pub(super) fn plugin(app: &mut App) {
    for label in [SceneChanged.intern(), Admit.intern(), SimStep.intern()] {
        app.edit_schedule(label, |schedule| {
            // Systems run one after another, each on all cores. An ambiguous order might not repeat, so it is an error.
            schedule.set_executor(SingleThreadedExecutor::new());
            schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
        });
    }
    for pair in StepPhase::IN_ORDER.windows(2) {
        app.configure_sets(SimStep, pair[0].before(pair[1]));
    }
    app.configure_sets(Admit, (AdmitPhase::Enter, AdmitPhase::Equip).chain());
    app.configure_sets(SceneChanged, (ChangePhase::Prepare, ChangePhase::Relocate, ChangePhase::Rebuild).chain());
    app.init_resource::<SceneChange>();
}
