//! Stress, after Kelchtermans (2018): four sources add up to a demand ψ, which stress follows at a bounded rate.
//!
//! ```text
//! I_time = max(time to goal − time left, 0)        I_crowd = max(n − n_pref, 0) / (n × agreeableness)
//! ψ = min(1, anxiety (Σ I_point + Σ I_area + I_crowd + min(1, I_time / 10 s)) / 2)
//! ```
//!
//! The thesis's own tool adds only the first and third terms. Contagion is throng's: where a share of the most
//! frightened neighbour's fear is more than someone's own dangers give, it takes their place.

mod adaptation;
mod perception;
mod record;
mod sources;

pub use adaptation::{Stress, StressPhase};
pub(super) use perception::{PERCEPTION_PERIOD_S, update_stress};
pub use record::StressRecord;
pub(super) use record::record_stress;
#[cfg(feature = "gui")]
pub use {record::StressSample, sources::StressSources};

use crate::sim::Snapshots;
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Stress>().register_resource_snapshot::<StressRecord>();
}
