//! Giving spawns their routes, from either of JuPedSim's two forms of journey.
//!
//! In the newer form, `journeys_v2` lists plain sequences of stages, and each start area shares its people among them
//! by `journey_weights`. In the older form, `journeys` lists graphs, which [`JourneyGraph`] unrolls.

use super::error::{FieldError, ScenarioError};
use super::journey_graph::JourneyGraph;
use super::json::JsonNode;
use super::stages::StageLookup;
use crate::scene::{Route, Scene, Spawn};

/// A scenario's journeys, whose stages are known to exist.
pub struct Journeys<'a> {
    root: &'a JsonNode<'a>,
    stages: StageLookup<'a>,
    form: JourneyForm<'a>,
}

/// How a scenario says where its people go.
enum JourneyForm<'a> {
    /// The newer form, with the id and the route of each journey.
    Weighted(Vec<(&'a str, Route)>),
    /// The older form, with the JSON of each journey.
    Graphs(Vec<JsonNode<'a>>),
    /// There are no journeys, so everybody visits these checkpoints and then the nearest exit.
    Implicit(Vec<String>),
}

impl<'a> Journeys<'a> {
    /// Reads the journeys of a scene that has its goals and waypoints. Everybody visits the `active_checkpoints` if
    /// there are none.
    pub fn read(
        root: &'a JsonNode<'a>,
        scene: &'a Scene,
        active_checkpoints: Vec<String>,
    ) -> Result<Self, ScenarioError> {
        let stages = StageLookup::new(root, scene);
        let mut sequences = Vec::new();
        for journey in root.get("journeys_v2").items()? {
            let id = journey.get("id").id()?;
            let route = stages.route_through(&journey.get("sequence").ids()?).map_err(|error| error.in_journey(id))?;
            sequences.push((id, route));
        }
        let mut has_weights = false;
        for (_, start_area) in root.get("distributions").entries()? {
            has_weights |= !start_area.get("journey_weights").items()?.is_empty();
        }
        let graphs = root.get("journeys").items()?;
        // Editors leave weights behind in files that use the older form, so weights alone do not decide.
        let form = if has_weights && (!sequences.is_empty() || graphs.is_empty()) {
            JourneyForm::Weighted(sequences)
        } else if graphs.is_empty() {
            JourneyForm::Implicit(active_checkpoints)
        } else {
            for journey in &graphs {
                let id = journey.get("id").id()?;
                stages.check_all_exist(&journey.get("stages").ids()?).map_err(|error| error.in_journey(id))?;
            }
            JourneyForm::Graphs(graphs)
        };
        Ok(Self { root, stages, form })
    }

    /// Whether the scenario uses the newer form.
    pub fn are_weighted(&self) -> bool {
        matches!(self.form, JourneyForm::Weighted(_))
    }

    /// Gives a spawn the routes of the start area with its name.
    pub fn assign_routes(&self, spawn: &mut Spawn) -> Result<(), ScenarioError> {
        let routes = match &self.form {
            JourneyForm::Weighted(sequences) => self.weighted_routes(sequences, &spawn.name)?,
            JourneyForm::Graphs(journeys) => self.unrolled_routes(journeys, &spawn.name)?,
            JourneyForm::Implicit(checkpoints) => {
                spawn.via.clone_from(checkpoints);
                return Ok(());
            }
        };
        match routes.as_slice() {
            [route] if route.weight > 0.0 => {
                spawn.via.clone_from(&route.via);
                spawn.to = route.to.clone();
            }
            _ => spawn.routes = routes,
        }
        Ok(())
    }

    /// Returns a route for each of a start area's `journey_weights`.
    fn weighted_routes(&self, sequences: &[(&str, Route)], start_area: &str) -> Result<Vec<Route>, ScenarioError> {
        let mut routes = Vec::new();
        for entry in self.root.get("distributions").get(start_area).get("journey_weights").items()? {
            let id = entry.get("journey_id").id()?;
            let Some((_, route)) = sequences.iter().find(|(known_id, _)| *known_id == id) else {
                return Err(entry.error(FieldError::UnknownJourney { id: id.into() }));
            };
            routes.push(Route { weight: entry.get("weight").number()?.unwrap_or(1.0), ..route.clone() });
        }
        Ok(routes)
    }

    /// Returns every way from a start area through every journey of the older form.
    fn unrolled_routes(&self, journeys: &[JsonNode<'a>], start_area: &str) -> Result<Vec<Route>, ScenarioError> {
        let mut routes = Vec::new();
        for journey in journeys {
            routes.extend(JourneyGraph::read(self.root, journey, &self.stages)?.routes_from(start_area)?);
        }
        Ok(routes)
    }
}
