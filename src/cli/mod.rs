//! The commands. Results go to standard output; progress, warnings and errors go to standard error.

mod check;
mod input;
mod open;
mod run;
mod validate;

use crate::analysis::OutputError;
use crate::formats::BadInput;
use clap::{Parser, Subcommand};
use std::io::Write;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  throng                                 watch a built-in scene
  throng open hall.ron                   watch your own
  throng run office --out results        simulate a built-in scene without a window
  throng validate stress --out figures   reproduce the experiments on stress
  throng check scenario.zip              see whether a JuPedSim scenario can work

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
    /// Run the built-in experiments, and hold what they measure against what is expected
    Validate(validate::Validate),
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
    };
    outcome.unwrap_or_else(|failure| {
        eprintln!("error: {failure}");
        ExitCode::from(match failure {
            Failure::Input(_) | Failure::Output(OutputError::InTheWay(_)) => 2,
            Failure::Output(_) | Failure::Machine(_) => 1,
        })
    })
}

/// Unlike `println!`, this does not panic when the reader of a pipe has gone.
fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}
