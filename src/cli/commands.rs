//! The list of commands, and the program's entry point, which dispatches to them.

use super::check::CheckArgs;
use super::console::{print_error, print_result};
use super::convert::ConvertArgs;
use super::error::CommandError;
use super::open::OpenArgs;
use super::run::RunArgs;
use super::validate::ValidateArgs;
use crate::analysis::write_report;
use clap::{CommandFactory, Parser, Subcommand};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  throng                                      watch a built-in scene
  throng open hall.ron                        watch and edit your own
  throng run office --out results             simulate without a window
  throng run bottleneck --out study --runs 10 --vary floor.doors.Door.width_m=1,1.5
                                              compare two designs
  throng report study                         draw the comparison
  throng convert plan.dxf hall.ron --walls A-WALL
                                              make a scene of a drawing
  throng check scenario.zip                   see whether a JuPedSim scenario can work
  throng validate stress --out figures        reproduce the experiments on stress

Exit codes:
  0 done, 1 a fault that is not the input's, 2 bad input, 3 time limit reached, 130 interrupted";

/// A crowd laboratory: draw a place, fill it with people, and watch or measure how they move.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Open a scene or plan in the window
    Open(OpenArgs),
    /// Simulate without a window, and write trajectories and a summary
    Run(RunArgs),
    /// Load and check a scene without simulating it
    Check(CheckArgs),
    /// Write DIR/report.html on a run or a study, and its tables as CSV
    Report {
        /// The --out of a run or a study
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Convert a scene, a plan or trajectories to the format that the output's name asks for
    Convert(ConvertArgs),
    /// Run the built-in experiments, and hold what they measure against what is expected
    Validate(ValidateArgs),
    /// Print a script that completes throng's commands in a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the `throng` program on this process's arguments.
pub fn main() -> ExitCode {
    let command = Cli::parse().command.unwrap_or_else(|| Command::Open(OpenArgs::first_showcase_scene()));
    let result = match command {
        Command::Open(args) => args.execute(),
        Command::Run(args) => args.execute(),
        Command::Check(args) => args.execute(),
        Command::Validate(args) => args.execute(),
        Command::Convert(args) => args.execute(),
        Command::Report { folder } => report(&folder),
        Command::Completions { shell } => Ok(print_completions(shell)),
    };
    result.unwrap_or_else(|error| {
        print_error(&error);
        error.exit_code()
    })
}

fn report(folder: &Path) -> Result<ExitCode, CommandError> {
    let page = write_report(folder)?;
    print_result(format_args!("Wrote {}", page.display()));
    Ok(ExitCode::SUCCESS)
}

fn print_completions(shell: clap_complete::Shell) -> ExitCode {
    // Written straight to a closed pipe, the script would make `generate` panic.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "throng", &mut script);
    print_result(String::from_utf8_lossy(&script));
    ExitCode::SUCCESS
}
