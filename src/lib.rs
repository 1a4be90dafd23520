//! throng is a crowd laboratory: draw a place, fill it with people, and watch or measure how they move.
//!
//! It is a microscopic pedestrian simulator, built on Bevy's ECS. Each person follows a route over a navmesh, is
//! steered by behaviours such as stress, herding and caution at blind corners, and is kept out of walls and other
//! bodies by the Rapier physics engine. The `throng` program has a window and a command line. This library runs the
//! same simulation from Rust.
//!
//! # Running a scene
//!
//! A *scene* says where the floor and its walls are, where people enter, and which goals they leave by. [`Run::open`]
//! takes a RON file, a JuPedSim scenario or the name of a built-in scene, and [`Run::step`] advances it by a fixed
//! step. Between steps, [`Run::people`] gives each [`Person`]. Units are metres, seconds and newtons throughout.
//!
//! ```
//! let mut run = throng::Run::open("bottleneck")?;
//! while run.time_s() < 10.0 {
//!     run.step();
//! }
//! let queueing = run.people().iter().filter(|person| person.velocity.length() < 0.3).count();
//! println!("after 10 s, {} have left and {queueing} are queueing", run.arrived());
//! # Ok::<(), throng::Error>(())
//! ```
//!
//! # Adding a force
//!
//! [`Run::open_with`] takes a Bevy plugin. The systems that it adds to the [`ForceStep`] schedule run once in every
//! step, and push people through [`Forces`]. Walls and other bodies still block them.
//!
//! ```
//! use bevy::math::DVec2;
//! use bevy::prelude::*;
//! use throng::{ForceStep, Forces, Run};
//!
//! fn blow(mut forces: Forces) {
//!     forces.add(|_person| DVec2::new(-40.0, 0.0));
//! }
//!
//! fn headwind(app: &mut App) {
//!     app.add_systems(ForceStep, blow);
//! }
//!
//! let mut run = Run::open_with("bottleneck", headwind)?;
//! run.step();
//! # Ok::<(), throng::Error>(())
//! ```
//!
//! # The planner
//!
//! People in a hurry time their way across roads with the planner in [`path_time`]. It finds the earliest arrival
//! along a fixed path, parts of which are blocked for a while. It needs no scene, and can be used by itself.
//!
//! ```
//! use throng::path_time::{Blocked, Trip};
//!
//! let trip = Trip { length_m: 15.0, start_speed: 0.0, end_speed: 0.0, top_speed: 3.0, acceleration: 1.5, braking: 2.0 };
//! let car = Blocked { along_m: [5.0, 7.7], during_s: [2.5, 3.5] };
//! let plan = trip.plan(&[car]).expect("there is a way behind the car");
//! ```
//!
//! # Features
//!
//! The one feature, `gui`, is on by default and adds the window. A program that only runs scenes should set
//! `default-features = false`, which leaves out Bevy's renderer and builds several times faster.
//!
//! # Inside the crate
//!
//! All but `path_time` are private, and `cargo doc --document-private-items` shows them. Each module uses only those
//! above it. `docs/architecture.md` follows one step and one edit through them.
//!
//! | Module | Job |
//! |---|---|
//! | `scene` | The document: plain serde values, checks, edits and the RON format |
//! | [`path_time`] | The planner; pure maths |
//! | `geometry` | The walkable area, walls, corners, the navmesh and sight; no ECS |
//! | `formats` | Other programs' files, in and out |
//! | `sim` | The phases of a step, bodies, neighbours, spawning, cars, contact and checkpoints |
//! | `routing` | Routes, itineraries, lanes and the choice of exit |
//! | `behaviour` | A plugin for each reason why people move, and the presets that switch them on |
//! | `runner` | One ECS world with all of those, its timed events, and the API on this page |
//! | `analysis` | Gauges, trajectories, summaries, studies and reports |
//! | `experiments` | What `throng validate` runs |
//! | `gui` | The window |
//! | `cli` | The commands |
//!
//! # The phases of a step
//!
//! 1. **Sense.** The crowd is copied into a grid, and everyone's neighbours are found.
//! 2. **Route.** Each person's route gives them a desired direction and speed.
//! 3. **Steer.** The behaviours adjust those, and turn them into a force. [`ForceStep`] runs after this.
//! 4. **Accelerate.** The force changes the velocity.
//! 5. **Contact.** Rapier resolves the bodies that might touch each other, a wall or a car.
//! 6. **Move.** Each move is walked across the navmesh, so that nobody can pass through a wall.
//! 7. **Measure.** The gauges are read.
//! 8. **Arrive.** People pass waypoints, and leave at their goals.
//!
//! Then whoever is due enters, and the scene's timed events happen.
//!
//! # Repeatability
//!
//! The same build, scene and seed give the same trajectories bit for bit, with or without the window and on any number
//! of threads. Results may differ between builds or processors. A force of your own repeats too, as long as it does
//! not depend on the order in which [`Forces::add`] visits people.

#![warn(missing_docs)]

mod analysis;
mod behaviour;
mod cli;
mod experiments;
mod formats;
mod geometry;
#[cfg(feature = "gui")]
mod gui;
pub mod path_time;
mod routing;
mod runner;
mod scene;
mod sim;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main;
#[doc(hidden)]
pub use runner::bench;
pub use runner::{Error, ForceStep, Forces, Person, Run};
