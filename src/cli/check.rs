//! `throng check`: loading a scene and reporting whether it can work, without simulating it.

use super::console::print_result;
use super::error::CommandError;
use super::input::SceneArgs;
use serde_json::json;
use std::process::ExitCode;

/// The arguments of `throng check`.
#[derive(clap::Args)]
pub struct CheckArgs {
    #[command(flatten)]
    input: SceneArgs,
    /// Print area_m2, people, goals and warnings as JSON
    #[arg(long)]
    json: bool,
}

impl CheckArgs {
    pub fn execute(self) -> Result<ExitCode, CommandError> {
        let (built, warnings) = self.input.build(self.input.load()?)?;
        let area_m2 = (built.floor.area_m2() * 1000.0).round() / 1000.0;
        let people = built.scene.head_count();
        let goals = built.scene.goals.len();
        if self.json {
            let report = json!({ "area_m2": area_m2, "people": people, "goals": goals, "warnings": warnings });
            print_result(format_args!("{report:#}"));
        } else {
            let size_m = built.floor.walls.bounds().map(|(min, max)| max - min).unwrap_or_default();
            print_result(format_args!("{} is valid", built.scene.title));
            print_result(format_args!("  floor   {area_m2:.1} m², within {:.1} × {:.1} m", size_m.x, size_m.y));
            print_result(format_args!("  people  {people}"));
            print_result(format_args!("  goals   {goals}"));
        }
        Ok(ExitCode::SUCCESS)
    }
}
