//! Calling other crates' code that panics where it should return an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`catch_panic_silently`].
    static IS_SILENCED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and returns its panic as an error without printing it. Panics on other threads print as usual.
pub fn catch_panic_silently<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    static INSTALL_HOOK: Once = Once::new();
    INSTALL_HOOK.call_once(|| {
        let previous_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_SILENCED.get() {
                previous_hook(info);
            }
        }));
    });
    IS_SILENCED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_SILENCED.set(false);
    result
}
