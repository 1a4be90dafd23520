//! What other Rust programs can use: running a scene, and adding a force to it.

use super::simulation::Simulation;
use crate::behaviour::Stress;
use crate::formats::{self, BadInput};
use crate::routing;
use crate::scene::Problem;
use crate::sim::{self, BuiltScene, Clock, Motion, SimStep, Steering, StepPhase};
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use std::path::Path;

/// Why a scene cannot be run. Its text names the file, the thing in it and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(#[from] BadInput);

/// Someone on the floor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Person {
    /// Their id, which counts from 1 in order of entry.
    pub id: u32,
    /// Their position in metres, in the scene's own coordinates.
    pub position: DVec2,
    /// Their velocity, in m/s.
    pub velocity: DVec2,
    /// Their level of stress, from 0 to 1.
    pub stress: f64,
}

/// A scene in motion. It takes the same steps as `throng run` does.
///
/// ```
/// let mut run = throng::Run::open("bottleneck")?;
/// while !run.is_over() {
///     run.step();
/// }
/// assert_eq!(run.arrived(), 120);
/// # Ok::<(), throng::Error>(())
/// ```
pub struct Run(Simulation);

impl Run {
    /// Opens whatever `throng run` does: a file, a folder or the name of a built-in scene.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, |_: &mut App| ())
    }

    /// Opens a scene as [`Run::open`] does, with a plugin that adds systems to [`ForceStep`], and any resources that
    /// they need.
    pub fn open_with(path: impl AsRef<Path>, plugin: impl Plugin) -> Result<Self, Error> {
        let path = path.as_ref();
        let built = BuiltScene::new(formats::load(path, &default())?.scene);
        let errors = routing::problems(&built).into_iter().filter(Problem::is_error).collect();
        BadInput::fail_if_any(path, errors)?;
        Ok(Self(Simulation::with_extension(built, |app| {
            add_force_step(app);
            app.add_plugins(plugin);
        })))
    }

    /// Advances by the scene's fixed step, which is 0.05 s unless it says otherwise.
    pub fn step(&mut self) {
        self.0.step();
    }

    /// Returns the simulated time.
    pub fn time_s(&self) -> f64 {
        self.0.time_s()
    }

    /// Returns whether everyone has arrived, or the scene's time limit has come.
    pub fn is_over(&self) -> bool {
        self.0.is_finished() || self.0.has_reached(self.0.built().scene.run.max_time_s)
    }

    /// Returns how many people have left by a goal.
    pub fn arrived(&self) -> u64 {
        self.0.head_count().arrived
    }

    /// Returns everyone on the floor, in order of id.
    pub fn people(&self) -> Vec<Person> {
        let people = self.0.people().into_iter().map(|person| Person {
            id: person.id.0,
            position: self.0.built().floor.global(person.position),
            velocity: person.velocity.as_dvec2(),
            stress: person.stress.into(),
        });
        people.collect()
    }
}

/// The Bevy schedule that runs once in every step, after throng's own forces and before anyone moves.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ForceStep;

/// Makes [`ForceStep`] a part of every step.
fn add_force_step(app: &mut App) {
    app.edit_schedule(ForceStep, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    let run_force_step = |world: &mut World| world.run_schedule(ForceStep);
    app.add_systems(SimStep, run_force_step.after(StepPhase::Steer).before(StepPhase::Accelerate));
}

/// The system parameter through which a system in [`ForceStep`] pushes people.
#[derive(SystemParam)]
pub struct Forces<'w, 's> {
    built: Res<'w, BuiltScene>,
    clock: Res<'w, Clock>,
    people: Query<'w, 's, (&'static sim::Person, &'static Motion, &'static Stress, &'static mut Steering)>,
}

impl Forces<'_, '_> {
    /// Returns the simulated time at the end of this step.
    pub fn time_s(&self) -> f64 {
        self.clock.time_s()
    }

    /// Adds a force in newtons to each person, in no fixed order. Walls and bodies still block them.
    ///
    /// One that is not finite is ignored. So is any on a runner who follows a plan, or on someone who dodges a runner
    /// or a car.
    pub fn add(&mut self, mut force: impl FnMut(Person) -> DVec2) {
        for (person, motion, stress, mut steering) in &mut self.people {
            let person = Person {
                id: person.id.0,
                position: self.built.floor.global(motion.position()),
                velocity: motion.velocity.as_dvec2(),
                stress: stress.level.into(),
            };
            let newtons = force(person).as_vec2();
            if newtons.is_finite() {
                steering.force += newtons;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plugins_force_moves_people_and_none_changes_nothing() {
        let mean_x = |newtons: Option<f64>| {
            let wind = move |mut forces: Forces| forces.add(|_| DVec2::X * newtons.unwrap_or(0.0));
            let plugin = move |app: &mut App| {
                app.add_systems(ForceStep, wind);
            };
            let mut run =
                if newtons.is_some() { Run::open_with("bottleneck", plugin) } else { Run::open("bottleneck") }.unwrap();
            for _ in 0..40 {
                run.step();
            }
            run.people().iter().map(|person| person.position.x).sum::<f64>() / 120.0
        };
        assert_eq!(mean_x(Some(0.0)), mean_x(None));
        assert!(mean_x(Some(-100.0)) < mean_x(None) - 0.3);
        assert!(
            Run::open("nowhere.ron").is_err_and(|error| error.to_string().starts_with("nowhere.ron: cannot be read"))
        );
    }

    #[test]
    fn a_plugins_own_resources_and_systems_leave_contact_as_it_is() {
        #[derive(Resource, Default)]
        struct StepCount(u32);

        fn plugin(app: &mut App) {
            // Rapier's plugin reads `Time` too.
            app.insert_resource(Time::<()>::default()).init_resource::<StepCount>();
            app.add_systems(
                ForceStep,
                |mut count: ResMut<StepCount>, mut time: ResMut<Time>, mut commands: Commands| {
                    count.0 += 1;
                    time.advance_by(std::time::Duration::from_secs(1));
                    commands.spawn(Transform::default());
                },
            );
        }
        let mut plain = Run::open("bottleneck").unwrap();
        let mut extended = Run::open_with("bottleneck", plugin).unwrap();
        for _ in 0..300 {
            plain.step();
            extended.step();
        }
        assert_eq!(extended.0.world().resource::<StepCount>().0, 300);
        assert_eq!(extended.people(), plain.people());
    }
}
