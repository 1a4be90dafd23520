//! Giving spawns their routes, from either of JuPedSim's two forms of journey.
//!
//! In the newer form, `journeys_v2` lists plain sequences of stages, and each start area shares its people among them
//! by `journey_weights`. In the older form, `journeys` lists graphs, which [`JourneyGraph`] unrolls.

use super::error::{FieldError, JourneyError, ScenarioError};
use super::journey_graph::JourneyGraph;
use super::json::JsonNode;
use super::stages::StageLookup;
use crate::scene::{Problem, Route, Scene, Spawn};
use std::collections::{BTreeSet, HashMap};

/// A scenario's journeys, whose stages are known to exist.
pub struct Journeys<'a> {
    root: &'a JsonNode<'a>,
    stages: StageLookup<'a>,
    form: JourneyForm<'a>,
}

/// How a scenario says where its people go.
enum JourneyForm<'a> {
    /// The newer form, with the route of each journey by its id.
    Weighted(HashMap<&'a str, Route>),
    /// The older form, with the indices of the journeys that can be entered at each stage.
    Graphs { journeys: Vec<JourneyGraph<'a>>, by_stage: HashMap<&'a str, BTreeSet<usize>> },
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
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, ScenarioError> {
        let stages = StageLookup::new(root, scene);
        let mut sequences = HashMap::new();
        for journey in root.get("journeys_v2").items()? {
            let id = journey.get("id").id()?;
            let route = stages.route_through(&journey.get("sequence").ids()?).map_err(|error| error.in_journey(id))?;
            if sequences.insert(id, route).is_some() {
                return Err(JourneyError::RepeatedId.in_journey(id));
            }
        }
        let mut has_weights = false;
        for (_, start_area) in root.get("distributions").entries()? {
            has_weights |= !start_area.get("journey_weights").items()?.is_empty();
        }
        let graphs = root.get("journeys").items()?;
        // Editors leave weights behind in files that use the older form, so weights alone do not decide.
        let is_weighted = has_weights && (!sequences.is_empty() || graphs.is_empty());
        let mut warn = |message| warnings.push(Problem::warning(message));
        if is_weighted && !graphs.is_empty() {
            warn(format!("journeys: these {} are ignored, as journeys_v2 takes their place", graphs.len()));
        } else if !is_weighted && !sequences.is_empty() {
            warn(format!("journeys_v2: these {} are ignored, as no distribution has journey_weights", sequences.len()));
        }
        let form = if is_weighted {
            JourneyForm::Weighted(sequences)
        } else if graphs.is_empty() {
            JourneyForm::Implicit(active_checkpoints)
        } else {
            read_graphs(root, &graphs, &stages)?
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
            JourneyForm::Graphs { journeys, by_stage } => {
                let entered = by_stage.get(spawn.name.as_str()).into_iter().flatten();
                let routes = entered.map(|&index| journeys[index].routes_from(&spawn.name, &self.stages));
                routes.collect::<Result<Vec<_>, _>>()?.concat()
            }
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
    fn weighted_routes(&self, sequences: &HashMap<&str, Route>, start_area: &str) -> Result<Vec<Route>, ScenarioError> {
        let mut routes = Vec::new();
        for entry in self.root.get("distributions").get(start_area).get("journey_weights").items()? {
            let id = entry.get("journey_id").id()?;
            let Some(route) = sequences.get(id) else {
                return Err(entry.error(FieldError::UnknownJourney { id: id.into() }));
            };
            routes.push(Route { weight: entry.get("weight").number()?.unwrap_or(1.0), ..route.clone() });
        }
        Ok(routes)
    }
}

/// Reads the journeys of the older form.
fn read_graphs<'a>(
    root: &JsonNode<'a>,
    nodes: &[JsonNode<'a>],
    stages: &StageLookup,
) -> Result<JourneyForm<'a>, ScenarioError> {
    let mut top_level: HashMap<_, Vec<_>> = HashMap::new();
    for transition in root.get("transitions").items()? {
        top_level.entry(transition.value["journey_id"].as_str()).or_default().push(transition);
    }
    let mut journeys = Vec::new();
    let mut by_stage: HashMap<_, BTreeSet<_>> = HashMap::new();
    for node in nodes {
        let id = node.get("id").id()?;
        stages.check_all_exist(&node.get("stages").ids()?).map_err(|error| error.in_journey(id))?;
        let journey = JourneyGraph::read(root, node, top_level.get(&Some(id)).map_or(&[], Vec::as_slice))?;
        for stage in journey.entry_stages() {
            by_stage.entry(stage).or_default().insert(journeys.len());
        }
        journeys.push(journey);
    }
    Ok(JourneyForm::Graphs { journeys, by_stage })
}
