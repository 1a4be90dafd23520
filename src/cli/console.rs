//! Printing to the terminal. Unlike `println!`, nothing here panics when the reader of a pipe has gone.

use indicatif::ProgressStyle;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

/// Prints a line to standard output. If that fails for any reason but a closed pipe, the program exits with code 1.
pub fn print_result(text: impl Display) {
    if let Err(error) = writeln!(io::stdout(), "{text}")
        && error.kind() != ErrorKind::BrokenPipe
    {
        print_error(format_args!("cannot write to standard output: {error}"));
        std::process::exit(1);
    }
}

/// Prints a warning to standard error.
pub fn print_warning(text: impl Display) {
    writeln!(io::stderr(), "warning: {text}").ok();
}

/// Prints an error to standard error.
pub fn print_error(text: impl Display) {
    writeln!(io::stderr(), "error: {text}").ok();
}

/// Returns the style of a progress bar that is followed by `caption`, which is an `indicatif` template.
pub fn progress_style(caption: &str) -> ProgressStyle {
    ProgressStyle::with_template(&format!("{{bar:30.cyan/blue}} {caption}")).expect("the template is valid")
}
