//! The pool of threads that every simulation in a process shares.

use bevy::tasks::{ComputeTaskPool, TaskPoolBuilder, available_parallelism};

/// Sets the number of threads for every simulation in this process; `None` is one a core. Only the first call counts.
pub fn use_threads(threads: Option<usize>) {
    ComputeTaskPool::get_or_init(|| {
        TaskPoolBuilder::new().num_threads(threads.unwrap_or_else(available_parallelism)).build()
    });
}
