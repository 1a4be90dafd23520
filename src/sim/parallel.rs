//! Sharing the work of one system among the cores.

use bevy::ecs::batching::BatchingStrategy;
use bevy::ecs::query::{IterQueryData, QueryFilter, QueryItem};
use bevy::prelude::*;

/// Runs `work` on every item, on all cores when there are enough to pay for that. It must write only to its item.
pub fn par_for_each<D: IterQueryData, F: QueryFilter>(
    query: &mut Query<D, F>,
    work: impl Fn(QueryItem<D>) + Send + Sync + Clone,
) {
    const FEWEST_TO_SHARE: usize = 1000;
    if query.count() < FEWEST_TO_SHARE {
        query.iter_mut().for_each(work);
    } else {
        query.par_iter_mut().batching_strategy(BatchingStrategy::new().batches_per_thread(4)).for_each(work);
    }
}
