//! Adds a force of one's own as a Bevy plugin: `cargo run --release --example own_force`.

use bevy::math::DVec2;
use bevy::prelude::*;
use throng::{ForceStep, Forces, Run};

/// A ship's deck that rolls from side to side.
#[derive(Resource, Clone)]
struct Roll {
    /// The greatest sideways force on a person.
    newtons: f64,
    /// The time for one whole roll, there and back.
    period_s: f64,
}

impl Plugin for Roll {
    fn build(&self, app: &mut App) {
        app.insert_resource(self.clone()).add_systems(ForceStep, add_roll_force);
    }
}

/// Pushes everyone along the y axis, one way and then the other.
fn add_roll_force(roll: Res<Roll>, mut forces: Forces) {
    let phase = std::f64::consts::TAU * forces.time_s() / roll.period_s;
    forces.add(|_person| DVec2::Y * roll.newtons * phase.sin());
}

fn main() -> Result<(), throng::Error> {
    for newtons in [0.0, 120.0] {
        let mut run = Run::open_with("bottleneck", Roll { newtons, period_s: 12.0 })?;
        while !run.is_over() {
            run.step();
        }
        println!("with a roll of {newtons} N, {} people leave in {:.1} s", run.arrived(), run.time_s());
    }
    Ok(())
}
