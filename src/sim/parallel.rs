//! Sharing the work of one system among the cores.

use bevy::ecs::batching::BatchingStrategy;
use bevy::ecs::query::{IterQueryData, QueryFilter, QueryItem};
use bevy::prelude::*;

/// With fewer items than this, waking the other threads costs more than they save.
const MIN_PARALLEL_ITEMS: usize = 1000;

/// Runs `work` on every item, on all cores if there are many. It must write only to its item, or runs will not repeat.
pub fn par_for_each<D: IterQueryData, F: QueryFilter>(
    query: &mut Query<D, F>,
    work: impl Fn(QueryItem<D>) + Send + Sync + Clone,
) {
    if query.count() < MIN_PARALLEL_ITEMS {
        query.iter_mut().for_each(work);
    } else {
        query.par_iter_mut().batching_strategy(BatchingStrategy::new().batches_per_thread(4)).for_each(work);
    }
}
