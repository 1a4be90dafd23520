//! `throng check`.

use super::input::Input;
use super::{Failure, say};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Print area_m2, people, goals and warnings as JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let (built, warnings) = self.input.built(self.input.load()?)?;
        let area_m2 = (built.floor.area_m2() * 1000.0).round() / 1000.0;
        let (people, goals) = (built.scene.head_count(), built.scene.goals.len());
        let size = built.floor.walls.bounds().map(|(min, max)| max - min).unwrap_or_default();
        if self.json {
            let report =
                serde_json::json!({ "area_m2": area_m2, "people": people, "goals": goals, "warnings": warnings });
            say(format_args!("{report:#}"));
        } else {
            say(format_args!(
                "{} is valid\n  floor   {area_m2:.1} m², within {:.1} × {:.1} m\n  people  {people}\n  goals   {goals}",
                built.scene.title, size.x, size.y
            ));
        }
        Ok(ExitCode::SUCCESS)
    }
}
