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

/// The source's spacing and range, in its own units, and its ε and h.
const SPACING: f32 = 7.0;
const RANGE: f32 = 8.4;
const EPSILON: f32 = 0.1;
const PLATEAU: f32 = 0.2;

fn sigma(length: f32) -> f32 {
    ((1.0 + EPSILON * length * length).sqrt() - 1.0) / EPSILON
}

fn bump(share: f32) -> f32 {
    (1.0 + (PI * ((share - PLATEAU) / (1.0 - PLATEAU)).clamp(0.0, 1.0)).cos()) / 2.0
}

fn saturated(value: f32) -> f32 {
    5.0 * value / (1.0 + value * value).sqrt()
}

/// The acceleration from a fellow member at `offset`, whose velocity is `faster_by` more than one's own.
pub fn from_fellow(model: &Groups, offset: Vec2, faster_by: Vec2) -> Vec2 {
    let z = offset * SPACING / model.spacing_m;
    let spring = saturated(sigma(z.length()) - sigma(SPACING)) * z / (1.0 + EPSILON * z.length_squared()).sqrt();
    bump(sigma(z.length()) / sigma(RANGE)) * (model.stiffness * spring + faster_by)
}

/// The acceleration towards a leader at `offset`.
pub fn towards_leader(model: &Groups, offset: Vec2) -> Vec2 {
    model.pull * offset / (1.0 + offset.length_squared()).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fellows_repel_within_their_spacing_attract_just_beyond_it_and_then_do_nothing() {
        let along = |distance_m| from_fellow(&Groups::default(), Vec2::X * distance_m, Vec2::ZERO).x;
        assert!(along(0.6) < 0.0 && along(0.9).abs() < 1e-5 && along(0.97) > 0.0 && along(1.09).abs() < 1e-6);
    }
}
