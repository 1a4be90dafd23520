//! Which variant of each behaviour is in force. `mod.rs` fills this in from the scene's preset, so that no behaviour
//! has to know of presets.

use crate::scene::Walking;
use bevy::prelude::*;

/// The variants of the behaviours that the scene's preset switches on.
#[derive(Resource, Clone, Copy, Debug)]
pub struct Mechanisms {
    pub locomotion: Locomotion,
    /// The collision avoidance, which is `None` when the locomotion includes its own.
    pub avoidance: Option<Avoidance>,
    pub walls: WallRepulsion,
    /// The parameters of the walking law, with whatever the preset replaces.
    pub walking: Walking,
    /// The time that people take to reach their desired velocity.
    pub relaxation_s: f32,
    /// The distance within which people sense each other, centre to centre.
    pub neighbour_range_m: f32,
    /// Whether a shadow obstacle pushes with a force, as published, instead of turning the intended direction.
    pub shadows_push: bool,
    /// Whether people whose spawn states no safety awareness draw one from the model's range.
    pub draws_awareness: bool,
    /// Whether people catch their neighbours' fear.
    pub fear_spreads: bool,
    /// Whether the stress of crowding alone hurries people and shrinks their personal space, as fear does.
    pub crowding_hurries: bool,
    /// How long the exhausted stand still before they go on slowly.
    pub collapse_s: f32,
}

/// How an intent becomes a force. Exactly one acts, since two would halve the response time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locomotion {
    /// throng's calibrated walking law, which includes avoiding others. Behaviours change its direction and speed.
    WalkingLaw,
    /// The papers' relaxation towards the desired velocity. Behaviours add forces to it, or replace it.
    Seeking,
}

/// How people avoid each other when their locomotion does not see to that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Avoidance {
    /// A spring round each person, after Kelchtermans (2018).
    Spring,
    /// Steering sideways from whoever would be hit first, after He et al. (2016).
    Sideways,
    /// Giving way by priority, after Fu et al. (2014).
    Priority,
}

/// How walls repel people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallRepulsion {
    /// They bend the intended direction, and never hold anyone back.
    Steering,
    /// A force that grows linearly within a range, after Kelchtermans (2018).
    Spring,
    /// A force that falls exponentially with distance, after He et al. (2016).
    Exponential,
}
