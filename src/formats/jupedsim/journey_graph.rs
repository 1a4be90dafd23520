//! Journeys of JuPedSim's older form, which are graphs that may fork and loop, unrolled into weighted routes.
//!
//! What follows a stage is decided by the first of these that says anything about it: the percentages in
//! `waypoint_routing`, the `transitions`, and the order of the journey's `stages`.

use super::error::{JourneyError, ScenarioError};
use super::json::JsonNode;
use super::stages::StageLookup;
use crate::scene::Route;
use std::collections::VecDeque;

/// A loop is unrolled until no more than this share of the journey's people is still going round.
const NEGLIGIBLE_SHARE: f64 = 1e-4;
/// The search gives up after following this many partial routes.
const MAX_PARTIAL_ROUTES: usize = 20_000;
/// A route may have this many more stops than its journey has stages, before its loop counts as endless.
const MAX_REPEATED_STOPS: usize = 100;

/// One journey of the older form.
pub struct JourneyGraph<'a> {
    id: &'a str,
    /// The ids of the journey's stages, in the order of the file.
    listed_stages: Vec<&'a str>,
    transitions: Vec<Transition<'a>>,
    /// The scenario's `waypoint_routing`, which gives percentages by checkpoint and journey.
    waypoint_routing: JsonNode<'a>,
}

/// An edge of the graph, between two stage ids.
#[derive(PartialEq)]
struct Transition<'a> {
    from: &'a str,
    to: &'a str,
}

/// A stage that people may go on to, with a weight relative to the other choices at the same fork.
struct Branch<'a> {
    to: &'a str,
    weight: f64,
}

/// The stages visited so far on one way through the graph, and the share of people who go that way.
struct PartialRoute<'a> {
    visited: Vec<&'a str>,
    share: f64,
}

impl<'a> JourneyGraph<'a> {
    /// Reads a journey. Its transitions may be inside it, or be those of the scenario's own list that have its id.
    pub fn read(
        root: &JsonNode<'a>,
        journey: &JsonNode<'a>,
        top_level: &[JsonNode<'a>],
    ) -> Result<Self, ScenarioError> {
        let id = journey.get("id").id()?;
        let listed_stages = journey.get("stages").ids()?;
        let mut transitions = Vec::new();
        for node in journey.get("transitions").items()?.iter().chain(top_level) {
            let transition = Transition { from: node.get("from").id()?, to: node.get("to").id()? };
            if !transitions.contains(&transition) {
                transitions.push(transition);
            }
        }
        Ok(Self { id, listed_stages, transitions, waypoint_routing: root.get("waypoint_routing") })
    }

    /// Returns the stages that the journey can be entered at, some of them more than once.
    pub fn entry_stages(&self) -> impl Iterator<Item = &'a str> {
        self.listed_stages.iter().copied().chain(self.transitions.iter().map(|transition| transition.from))
    }

    /// Finds every way from a start area to an exit, breadth first, with weights that add up to 1.
    pub fn routes_from(&self, start_area: &'a str, stages: &StageLookup) -> Result<Vec<Route>, ScenarioError> {
        let mut routes = Vec::new();
        let mut queue = VecDeque::from([PartialRoute { visited: vec![start_area], share: 1.0 }]);
        for _ in 0..MAX_PARTIAL_ROUTES {
            let Some(PartialRoute { visited, share }) = queue.pop_front() else { return Ok(routes) };
            let current = visited[visited.len() - 1];
            if stages.is_exit(current) {
                routes.push(self.route(&visited, share, stages)?);
                continue;
            }
            let mut branches = self.branches_from(current)?;
            if branches.is_empty() {
                let remaining = self.stages_listed_after(current, stages);
                if !remaining.iter().any(|stage| self.has_branches_from(stage)) {
                    // The rest is taken in one piece, so that several exits at the end mean the nearest of them.
                    routes.push(self.route(&[visited, remaining].concat(), share, stages)?);
                    continue;
                }
                branches.push(Branch { to: remaining[0], weight: 1.0 });
            }
            if visited.len() > MAX_REPEATED_STOPS + self.listed_stages.len() {
                return Err(JourneyError::EndlessLoop { stage: current.into() }.in_journey(self.id));
            }
            let total_weight: f64 = branches.iter().map(|branch| branch.weight).sum();
            for branch in branches {
                let share = share * branch.weight / total_weight;
                if share > NEGLIGIBLE_SHARE || !visited.contains(&branch.to) {
                    queue.push_back(PartialRoute { visited: [visited.as_slice(), &[branch.to]].concat(), share });
                }
            }
        }
        Err(JourneyError::TooManyRoutes.in_journey(self.id))
    }

    fn route(&self, stage_ids: &[&str], weight: f64, stages: &StageLookup) -> Result<Route, ScenarioError> {
        let route = stages.route_through(stage_ids).map_err(|error| error.in_journey(self.id))?;
        Ok(Route { weight, ..route })
    }

    /// Returns where people go from a stage by its percentages, or else evenly along its transitions.
    fn branches_from(&self, stage: &str) -> Result<Vec<Branch<'a>>, ScenarioError> {
        let mut branches = Vec::new();
        for destination in self.waypoint_routing.get(stage).get(self.id).get("destinations").items()? {
            let to = destination.get("target").id()?;
            let weight = destination.get("percentage").number()?.unwrap_or(1.0);
            if weight > 0.0 {
                branches.push(Branch { to, weight });
            }
        }
        if branches.is_empty() {
            let transitions = self.transitions.iter().filter(|transition| transition.from == stage);
            branches.extend(transitions.map(|transition| Branch { to: transition.to, weight: 1.0 }));
        }
        Ok(branches)
    }

    fn has_transition_from(&self, stage: &str) -> bool {
        self.transitions.iter().any(|transition| transition.from == stage)
    }

    /// Whether a transition or a readable percentage says what follows a stage.
    fn has_branches_from(&self, stage: &str) -> bool {
        self.has_transition_from(stage) || self.branches_from(stage).is_ok_and(|branches| !branches.is_empty())
    }

    /// Returns the checkpoints and exits that the journey lists after a stage.
    fn stages_listed_after(&self, stage: &str, stages: &StageLookup) -> Vec<&'a str> {
        let after = self.listed_stages.iter().copied().skip_while(|&listed| listed != stage).skip(1);
        after.filter(|listed| !stages.is_start_area(listed)).collect()
    }
}
