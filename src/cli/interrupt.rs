//! Catching requests to stop, so that a run can end between two steps and still write its results.

use super::error::CommandError;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Makes Ctrl-C and SIGTERM set the returned flag instead of ending the process.
///
/// SIGHUP is left as it is, because a handler for it would undo `nohup`.
pub fn catch_interrupts() -> Result<Arc<AtomicBool>, CommandError> {
    let is_interrupted = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&is_interrupted)).map_err(CommandError::InterruptHandler)?;
    }
    Ok(is_interrupted)
}
