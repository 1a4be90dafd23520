//! The turning region that a person is in, and the bends of their route before and after it.

use super::sweep::Sweep;
use crate::routing::RouteTurn;
use bevy::prelude::*;

/// A turning region is given up after this long.
const MAX_DURATION_S: f32 = 6.0;
/// It is also given up if the cosine between the sweep and the route falls below this, as when the route reverses.
const MIN_ROUTE_COSINE: f32 = -0.7;
/// A corner this near the last one turned is part of the same turn.
const SAME_TURN_M: f32 = 0.5;

/// A person's progress through the turns of their route.
#[derive(Component, Clone, Default)]
pub struct TurnState {
    /// The sweep that they follow, while they are in a turning region.
    pub sweep: Option<Sweep>,
    /// The time since the region opened.
    elapsed_s: f32,
    /// The bend that they were coming to in the last step.
    approaching: Option<RouteTurn>,
    /// The bend that the last region was for.
    last_turned: Option<RouteTurn>,
}

/// The bends for which a turning region may open in this step. Neither has had a region yet.
pub(super) struct CandidateBends {
    /// The bend that the route goes to next.
    pub ahead: Option<RouteTurn>,
    /// The bend that was ahead until this step, if the route now goes on along the leg after it.
    pub just_left: Option<RouteTurn>,
}

impl TurnState {
    /// Notes which bend the route goes to next, and returns those for which a region may open.
    pub(super) fn track_bends(&mut self, next: Option<RouteTurn>, route_direction: Vec2) -> CandidateBends {
        let ahead = next.filter(|bend| !self.has_turned(bend));
        let just_left = self.approaching.filter(|bend| {
            ahead.is_none_or(|ahead| ahead.first != bend.first)
                && route_direction.dot(bend.exit_direction) > 0.0
                && !self.has_turned(bend)
        });
        self.approaching = ahead;
        CandidateBends { ahead, just_left }
    }

    /// Whether the last region was for this bend.
    fn has_turned(&self, bend: &RouteTurn) -> bool {
        let is_same_corner = |corner: Vec2| corner.distance(bend.first) < SAME_TURN_M;
        self.last_turned.is_some_and(|turned| is_same_corner(turned.first) || is_same_corner(turned.last))
    }

    pub(super) fn open_region(&mut self, bend: RouteTurn, sweep: Sweep) {
        self.sweep = Some(sweep);
        self.elapsed_s = 0.0;
        self.last_turned = Some(bend);
    }

    /// Counts one step, and closes the region if its sweep is complete, has taken too long or goes against the route.
    pub(super) fn close_region_if_over(&mut self, route_direction: Vec2, dt: f32) {
        self.elapsed_s += dt;
        if let Some(sweep) = &self.sweep
            && (sweep.progress == 1.0
                || self.elapsed_s > MAX_DURATION_S
                || sweep.direction().dot(route_direction) < MIN_ROUTE_COSINE)
        {
            self.sweep = None;
        }
    }

    /// Leaves the region and forgets the bend ahead, for someone who has stopped following their route.
    pub(super) fn cancel(&mut self) {
        self.sweep = None;
        self.approaching = None;
    }
}
