//! What the ground adds to the cost of a route, beyond its length.
//!
//! Costs are in metres of level walking, so the cheapest route is the one that takes the least time.

use super::gap::Gap;
use super::hazard::Hazard;
use super::zones::SpeedZones;
use crate::geometry::{Navmesh, Region, Segment};
use crate::sim::BuiltScene;
use glam::Vec2;
use std::sync::Arc;

/// Going through an avoided gap is as bad as a detour of this length, so a route does so only if there is no other way.
const AVOIDED_GAP_M: f32 = 1000.0;
/// Detours pass this far outside an area.
const DETOUR_CLEARANCE_M: f32 = 0.4;
/// A line is no slower than another unless its pace is worse by this fraction of the pace on the level.
const PACE_TOLERANCE: f32 = 0.1;

/// Everything besides walls that a route map takes account of.
#[derive(Clone, Default)]
pub struct Terrain {
    pub hazards: Arc<[Hazard]>,
    pub zones: SpeedZones,
    /// The gaps that routes keep out of, because of the queues there.
    pub avoided: Vec<Gap>,
}

impl Terrain {
    /// Returns a scene's zones with these hazards, and no gap avoided.
    pub fn of(built: &BuiltScene, hazards: &Arc<[Hazard]>) -> Self {
        Self { hazards: hazards.clone(), zones: SpeedZones::of(built), avoided: Vec::new() }
    }

    /// Returns the cost of a straight leg.
    pub fn cost_m(&self, mesh: &Navmesh, leg: Segment) -> f32 {
        self.zones.level_equivalent_m(leg) + self.barrier_cost_m(mesh, leg)
    }

    /// Returns the part of a leg's cost that is due to hazards and avoided gaps.
    pub fn barrier_cost_m(&self, mesh: &Navmesh, leg: Segment) -> f32 {
        let gaps_crossed = self.avoided.iter().filter(|gap| gap.segment().crosses(leg)).count();
        gaps_crossed as f32 * AVOIDED_GAP_M + self.hazards.iter().map(|hazard| hazard.cost_m(mesh, leg)).sum::<f32>()
    }

    /// Whether a leg is as safe as the `planned` one, and over ground that is as quick.
    pub fn is_as_good(&self, mesh: &Navmesh, leg: Segment, planned: Segment) -> bool {
        let pace =
            |leg: Segment| if leg.from == leg.to { 1.0 } else { self.zones.level_equivalent_m(leg) / leg.length() };
        self.barrier_cost_m(mesh, leg) <= self.barrier_cost_m(mesh, planned)
            && (self.zones.is_empty() || pace(leg) <= pace(planned) + PACE_TOLERANCE)
    }

    /// Returns the factor by which a stair or a slow zone lowers the flow through a portal.
    pub fn flow_factor_through(&self, portal: Segment) -> f32 {
        // Weidmann's greatest flows fall about as the root of free speed.
        self.zones.factor_at(portal.midpoint(), -portal.span().perp().normalize_or_zero()).sqrt()
    }

    /// Returns the points by which routes go round hazards and slow zones, and into fast ones.
    pub fn detour_points(&self) -> impl Iterator<Item = Vec2> {
        let round_hazards = self.hazards.iter().flat_map(|hazard| offset_vertices(&hazard.region, DETOUR_CLEARANCE_M));
        let by_zones = self.zones.worth_a_detour().flat_map(|(region, is_fast)| {
            offset_vertices(region, if is_fast { -DETOUR_CLEARANCE_M } else { DETOUR_CLEARANCE_M })
        });
        round_hazards.chain(by_zones)
    }
}

/// Returns a point this far outside each vertex of a region.
fn offset_vertices(region: &Region, offset_m: f32) -> impl Iterator<Item = Vec2> {
    let edges = &region.edges;
    edges.iter().zip(edges.iter().cycle().skip(1)).map(move |(edge, next)| {
        // The last edge of a ring may be followed by another ring's first.
        let next = if next.from == edge.to { next } else { edge };
        edge.to - (edge.span().normalize() + next.span().normalize()).normalize_or_zero().perp() * offset_m
    })
}
