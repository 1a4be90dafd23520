//! How far from corners someone keeps.

use crate::geometry::{Corner, CornerId};
use crate::scene::Routing;
use crate::sim::Body;

/// The distances that one person keeps from the corners on their route.
#[derive(Clone, Copy)]
pub struct Clearance {
    pub(super) radius_m: f32,
    /// The gap between the body and a corner, where there is space for it.
    pub(super) preferred_gap_m: f32,
    /// The gap is at most this fraction of the width by which an opening exceeds the body.
    pub(super) max_gap_fraction: f32,
    /// The corner being walked to is passed at least this far off, though never beyond the middle of its opening.
    pub(super) min_at_next_corner_m: f32,
    pub(super) lane: Option<CornerLane>,
}

/// A distance from one corner that someone keeps all the way round it, so that a wide stream stays wide.
#[derive(Clone, Copy)]
pub(super) struct CornerLane {
    pub corner: CornerId,
    /// The distance from the corner to the centre of the body.
    pub clearance_m: f32,
    /// Whether the corner is on the person's left.
    pub is_on_left: bool,
}

impl Clearance {
    /// Returns the clearance of someone who keeps no lane.
    pub fn new(routing: &Routing, body: &Body) -> Self {
        Self {
            radius_m: body.radius_m,
            preferred_gap_m: routing.corner_room_m,
            max_gap_fraction: routing.opening_share,
            min_at_next_corner_m: 0.0,
            lane: None,
        }
    }

    /// Returns the distance to keep between a corner and the centre of the body.
    pub fn at_corner(&self, corner: &Corner) -> f32 {
        let spare_width_m = corner.opening_m - 2.0 * self.radius_m;
        self.radius_m + (self.max_gap_fraction * spare_width_m).clamp(0.0, self.preferred_gap_m)
    }
}
