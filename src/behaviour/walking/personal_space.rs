//! Personal space: the repulsion of near neighbours, which turns someone aside and holds them back.

use super::batch::{NeighbourBatch, Vec2x4, falloff};
use crate::scene::Walking;
use crate::sim::Intent;
use bevy::prelude::*;

/// Whoever is this much nearer to their stop has full precedence.
const FULL_LEAD_M: f32 = 0.3;

/// Returns the summed repulsion of the neighbours. A length of 1 is as strong as the route.
pub(super) fn repulsion(model: &Walking, intent: &Intent, tolerance: f32, batches: &[NeighbourBatch]) -> Vec2 {
    let shrinking = 1.0 + model.habit_space * (tolerance - 1.0);
    let inverse_range = shrinking / (model.repulsion_range_m * intent.personal_space_factor);
    let towards = batches.iter().fold(Vec2x4::default(), |sum, batch| {
        let gap_m = (batch.distance_m - batch.contact_distance_m).max(Vec4::ZERO);
        let attention = model.rear_weight + (1.0 - model.rear_weight) * batch.in_front(intent.direction);
        // Of two who are bound the same way, the one who is farther back makes most of the room.
        let lead = (batch.lead_m * (1.0 / FULL_LEAD_M)).clamp(Vec4::NEG_ONE, Vec4::ONE);
        let deference = 1.0 + model.precedence * lead * (1.0 - batch.opposition);
        sum.plus_scaled(batch.offset, attention * deference * falloff(gap_m * inverse_range) / batch.distance_m)
    });
    -model.repulsion * towards.sum()
}

/// Returns the push away from those who are ahead in the queue and about to be touched.
///
/// Unlike the repulsion it acts on only one of a pair, and can make them step back. So two who reach a narrow door
/// together take turns and do not wedge, and a long wait does not pack a calm crowd ever tighter.
pub(super) fn courtesy(model: &Walking, forward: Vec2, batches: &[NeighbourBatch]) -> Vec2 {
    let towards = batches.iter().fold(Vec2x4::default(), |sum, batch| {
        let gap_m = (batch.distance_m - batch.contact_distance_m).max(Vec4::ZERO);
        let nearness = (1.0 - gap_m * model.courtesy_range_m.recip()).max(Vec4::ZERO);
        let has_lead = batch.lead_m.cmpgt(Vec4::ZERO);
        let strength = Vec4::select(has_lead, nearness * nearness * (1.0 - batch.opposition), Vec4::ZERO);
        // Someone alongside is let by, which takes a step back as well as aside.
        let alongside = 1.0 - (batch.offset.along(forward) / batch.distance_m).abs();
        sum.plus_scaled(batch.offset, strength / batch.distance_m)
            .plus_scaled(Vec2x4::splat(forward), strength * alongside)
    });
    -model.courtesy * towards.sum()
}

/// Returns the repulsion with its part along `forward` scaled by `holding`. People ahead can bring someone down to the
/// model's `least_drive`, but never drive them backwards.
pub(super) fn hold_back(model: &Walking, repulsion: Vec2, forward: Vec2, holding: f32) -> Vec2 {
    let along = repulsion.dot(forward);
    repulsion + forward * ((holding * along).max(model.least_drive - 1.0) - along)
}
