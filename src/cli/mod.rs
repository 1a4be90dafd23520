//! The commands. Results go to standard output; progress, warnings and errors go to standard error.

mod check;
mod convert;
mod input;
mod open;
mod run;
mod study;
mod validate;

use crate::analysis::OutputError;
use crate::formats::BadInput;
use clap::{CommandFactory, Parser, Subcommand};
use std::io::Write;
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
    Open(open::Open),
    /// Simulate without a window, and write trajectories and a summary
    Run(run::Run),
    /// Load and check a scene without simulating it
    Check(check::Check),
    /// Write DIR/report.html on a run or a study, and its tables as CSV
    Report {
        /// The --out of a run or a study
        #[arg(value_name = "DIR")]
        folder: std::path::PathBuf,
    },
    /// Convert a scene, a plan or trajectories to the format that the output's name asks for
    Convert(convert::Convert),
    /// Run the built-in experiments, and hold what they measure against what is expected
    Validate(validate::Validate),
    /// Print a script that completes throng's commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] BadInput),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error("{0}")]
    Machine(String),
}

/// Runs the `throng` program on this process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command.unwrap_or_else(|| Command::Open(open::Open::welcome())) {
        Command::Open(open) => open.execute(),
        Command::Run(run) => run.execute(),
        Command::Check(check) => check.execute(),
        Command::Validate(validate) => validate.execute(),
        Command::Convert(convert) => convert.execute(),
        Command::Report { folder } => report(&folder),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "throng", &mut script);
            say(String::from_utf8_lossy(&script));
            Ok(ExitCode::SUCCESS)
        }
    };
    outcome.unwrap_or_else(|failure| {
        writeln!(std::io::stderr(), "error: {failure}").ok();
        ExitCode::from(match failure {
            Failure::Input(_) => 2,
            Failure::Output(error) if error.is_bad_input() => 2,
            Failure::Output(_) | Failure::Machine(_) => 1,
        })
    })
}

fn report(folder: &std::path::Path) -> Result<ExitCode, Failure> {
    say(format_args!("Wrote {}", crate::analysis::write_report(folder)?.display()));
    Ok(ExitCode::SUCCESS)
}

/// Unlike `println!`, this does not panic when the reader of a pipe has gone.
fn say(text: impl std::fmt::Display) {
    if let Err(error) = writeln!(std::io::stdout(), "{text}")
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        writeln!(std::io::stderr(), "error: cannot write to standard output: {error}").ok();
        std::process::exit(1);
    }
}

fn warn(text: impl std::fmt::Display) {
    writeln!(std::io::stderr(), "warning: {text}").ok();
}
