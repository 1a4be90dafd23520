//! The step schedule, and what every behaviour stands on: bodies, neighbours, routes, spawning and contact.
//!
//! Nothing here knows of meshes, egui or the wall clock.

mod atlas;
mod chance;
mod checkpoint;
mod contact;
mod crowd;
mod displacement;
mod exit_choice;
mod feasibility;
mod itinerary;
mod motion;
mod navigation;
mod person;
mod placement;
mod roster;
mod series;
mod spawning;
mod spreading;
mod stage;
#[cfg(test)]
mod tests;
mod vehicles;

pub use atlas::Hazards;
pub use checkpoint::{Checkpoint, RunState};
pub use crowd::{Crowd, MOST_NEIGHBOURS, Neighbours, Other, SENSE_RANGE_M, refreeze};
pub use feasibility::problems;
pub use itinerary::{Arrivals, Itinerary};
pub use navigation::{Bend, Navigation};
pub use person::*;
pub use series::Series;
pub use spawning::Entries;
pub use stage::Stage;
pub use vehicles::{Car, Struck};

use bevy::ecs::batching::BatchingStrategy;
use bevy::ecs::query::{IterQueryData, QueryFilter, QueryItem};
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

/// Runs after the scene has been set or changed, so that entities can follow it.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SceneChanged;

/// Lets in whoever is due. Runs at the start and after every step.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Admit;

/// Advances the world by one fixed step.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SimStep;

/// Declares the stages once, as system sets and as a list.
macro_rules! stages {
    ($($(#[$about:meta])* $stage:ident,)+) => {
        /// The stages of a step. People read a frozen view of each other and write only to themselves.
        #[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum StepSystems {
            $($(#[$about])* $stage,)+
        }

        impl StepSystems {
            pub const IN_ORDER: &[Self] = &[$(Self::$stage,)+];
        }
    };
}

stages! {
    /// Freeze the crowd, and find everyone's neighbours.
    Sense,
    /// Bring the stressors and the cars up to date.
    Threaten,
    /// Weigh the goals.
    Choose,
    /// Settle which routes are in use.
    Plan,
    /// Take a lane round a wide corner.
    Spread,
    /// Set each [`Intent`] from the route.
    Navigate,
    /// Head straight for the stop instead, where a spawn asks for that.
    Seek,
    /// Let who someone is set their pace and their personal space.
    Identify,
    /// Let stress change both.
    Feel,
    /// Swing wide of a blind corner.
    Peer,
    /// Sweep through a corner.
    Turn,
    /// Keep with one's group.
    Flock,
    /// Lean towards where the neighbours go.
    Herd,
    /// Back off to break a deadlock.
    Yield,
    /// Bend away from danger.
    Flee,
    /// Bend round people who are still far off.
    LookAhead,
    /// Bend away from walls.
    Skirt,
    /// Run to a plan.
    Hurry,
    /// Steer round others, under a paper's preset.
    Avoid,
    /// Step out of a runner's way.
    MakeWay,
    /// Wait for a gap between cars.
    Cross,
    /// Turn intent into force.
    Drive,
    /// Turn force into velocity.
    Accelerate,
    /// Let bodies block and push.
    Collide,
    Move,
    /// Read the gauges.
    Measure,
    /// Pass waypoints and leave at goals.
    Arrive,
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum AdmitSystems {
    Enter,
    /// Give newcomers what each behaviour needs them to have.
    Equip,
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum ChangeSystems {
    /// Keep people with their spawn.
    Rename,
    /// Put people on the new floor.
    Displace,
    /// Everything else.
    Follow,
}

/// The edits that [`SceneChanged`] is running for.
#[derive(Resource, Default)]
pub struct Edits(pub Vec<crate::scene::Edit>);

/// The simulated time. While a step runs, it is the time at that step's end.
#[derive(Resource, Clone, Copy)]
pub struct Clock {
    pub steps: u64,
    pub step_s: f64,
}

impl Clock {
    pub fn time_s(&self) -> f64 {
        self.steps as f64 * self.step_s
    }

    pub fn dt(&self) -> f32 {
        self.step_s as f32
    }

    /// For slow work, which each person does once every `period_s`, at a different step, to spread it evenly.
    pub fn turns(&self, period_s: f64) -> Turns {
        let period = ((period_s / self.step_s + 0.5) as u32).max(1);
        Turns { period, phase: (self.steps % u64::from(period)) as u32 }
    }

    pub fn is_turn_of(&self, person: u32, period_s: f64) -> bool {
        self.turns(period_s).is_of(person)
    }
}

/// Whose turn it is in this step.
#[derive(Clone, Copy)]
pub struct Turns {
    period: u32,
    phase: u32,
}

impl Turns {
    pub fn is_of(self, person: u32) -> bool {
        (self.phase + person).is_multiple_of(self.period)
    }
}

pub fn plugin(app: &mut App) {
    for label in [SceneChanged.intern(), Admit.intern(), SimStep.intern()] {
        app.edit_schedule(label, |schedule| {
            // Systems run one after another, each on all cores; an order left open would not repeat.
            schedule.set_executor(SingleThreadedExecutor::new());
            schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
        });
    }
    for pair in StepSystems::IN_ORDER.windows(2) {
        app.configure_sets(SimStep, pair[0].before(pair[1]));
    }
    app.configure_sets(SceneChanged, (ChangeSystems::Rename, ChangeSystems::Displace, ChangeSystems::Follow).chain());
    app.configure_sets(Admit, (AdmitSystems::Enter, AdmitSystems::Equip).chain());
    app.init_resource::<Edits>().keep_resource::<atlas::Atlas>().keep_resource::<Hazards>();
    app.keep::<Body>()
        .keep::<Motion>()
        .keep::<Intent>()
        .keep::<Steering>()
        .keep::<Bearing>()
        .keep::<Status>()
        .keep::<Neighbours>();
    app.add_plugins((
        crowd::plugin,
        itinerary::plugin,
        navigation::plugin,
        motion::plugin,
        contact::plugin,
        spawning::plugin,
        displacement::plugin,
        vehicles::plugin,
        exit_choice::plugin,
        spreading::plugin,
    ));
}

/// Runs `work` on every item, on all cores when there are enough to pay for that. It must write only to its item.
pub fn each<D: IterQueryData, F: QueryFilter>(
    query: &mut Query<D, F>,
    work: impl Fn(QueryItem<D>) + Send + Sync + Clone,
) {
    const FEWEST_TO_SHARE: usize = 1000;
    if query.count() < FEWEST_TO_SHARE {
        query.iter_mut().for_each(work);
    } else {
        query.par_iter_mut().batching_strategy(BatchingStrategy::new().batches_per_thread(4)).for_each(work);
    }
}
