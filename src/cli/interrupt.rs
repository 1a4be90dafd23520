//! Catching Ctrl-C, so that a run can stop between two steps and still write its results.

use std::sync::atomic::{AtomicBool, Ordering};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C set the returned flag instead of ending the process. It can be called only once.
pub fn catch_ctrl_c() -> Result<&'static AtomicBool, ctrlc::Error> {
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
    Ok(&INTERRUPTED)
}
