//! The flocking of Olfati-Saber (2006), which Fu et al. (2014) use for groups, scaled to people.
//!
//! ```text
//! z = (p_j − p_i) 7 / d        w = ρ(σ(|z|) / σ(8.4))        e = p_i − p_leader
//! a = Σ w (g φ(σ(|z|) − σ(7)) z / √(1 + ε |z|²) + v_j − v_i) − c₁ e / √(1 + |e|²) − c₂ (v_i − v_leader)
//! ```
//!
//! The scaling by `7 / d`, the gain `g` and the bound on the leader's pull are throng's.

use crate::scene::Groups;
use glam::Vec2;
use std::f32::consts::PI;

/// The paper's spacing between members, in its own units.
const SPACING: f32 = 7.0;
/// The paper's range of interaction, in the same units.
const RANGE: f32 = 8.4;
/// The paper's ε, which shapes the σ-norm.
const EPSILON: f32 = 0.1;
/// The paper's h: the share of the range over which the bump function stays at 1.
const PLATEAU: f32 = 0.2;

/// The σ-norm, a measure of length that is smooth at zero.
fn sigma_norm(length: f32) -> f32 {
    ((1.0 + EPSILON * length * length).sqrt() - 1.0) / EPSILON
}

/// The bump function ρ, which falls smoothly from 1 to 0 as a distance goes from the plateau to the whole range.
fn bump(share_of_range: f32) -> f32 {
    (1.0 + (PI * ((share_of_range - PLATEAU) / (1.0 - PLATEAU)).clamp(0.0, 1.0)).cos()) / 2.0
}

/// The sigmoid φ, which bounds the spring between two members.
fn sigmoid(stretch: f32) -> f32 {
    5.0 * stretch / (1.0 + stretch * stretch).sqrt()
}

/// Returns the acceleration from another member, given their position and velocity relative to one's own.
pub fn from_member(model: &Groups, offset: Vec2, relative_velocity: Vec2) -> Vec2 {
    let z = offset * SPACING / model.spacing_m;
    let distance = sigma_norm(z.length());
    let spring = sigmoid(distance - sigma_norm(SPACING)) * z / (1.0 + EPSILON * z.length_squared()).sqrt();
    bump(distance / sigma_norm(RANGE)) * (model.stiffness * spring + relative_velocity)
}

/// Returns the acceleration towards a leader at `offset`.
pub fn towards_leader(model: &Groups, offset: Vec2) -> Vec2 {
    model.pull * offset / (1.0 + offset.length_squared()).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_repel_within_their_spacing_attract_just_beyond_it_and_then_do_nothing() {
        let along = |distance_m| from_member(&Groups::default(), Vec2::X * distance_m, Vec2::ZERO).x;
        assert!(along(0.6) < 0.0 && along(0.9).abs() < 1e-5 && along(0.97) > 0.0 && along(1.09).abs() < 1e-6);
    }
}
