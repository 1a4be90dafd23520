//! Turning JuPedSim's `distributions`, which are start areas with the parameters of their people, into spawns.

use super::error::{FieldError, ScenarioError};
use super::journeys::Journeys;
use super::json::JsonNode;
use super::keys::NAME_KEY;
use super::runner_rules::capacity;
use super::syntax;
use crate::geometry::Floor;
use crate::scene::{Distribution, Flow, Problem, Scene, Shape, Spawn};
use geo::Area;
use serde_json::Value;
use std::cell::LazyCell;

/// How many people a start area has if it gives no number.
const DEFAULT_COUNT: u32 = 100;
/// The same, in a scenario with weighted journeys.
const DEFAULT_COUNT_WITH_WEIGHTS: u32 = 10;
/// When a flow ends if it gives no end time.
const DEFAULT_FLOW_END_S: f64 = 10.0;

/// Reads a spawn, with its routes, for each start area that has any people.
pub fn read_spawns(
    root: &JsonNode,
    scene: &Scene,
    journeys: &Journeys,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<Spawn>, ScenarioError> {
    let start_areas = root.get("distributions").entries()?;
    let Some((_, first_area)) = start_areas.first() else {
        let message = format!("there are no distributions, so {DEFAULT_COUNT} people fill the whole floor");
        warnings.push(Problem::warning(message));
        let (min, max) = scene.floor.bounds().unwrap_or_default();
        let mut spawn = Spawn::new("Whole floor", Shape::Rect(min, max), DEFAULT_COUNT);
        journeys.assign_routes(&mut spawn)?;
        return Ok(vec![spawn]);
    };
    // Without weighted journeys, the first area's number, radius and speed are the defaults of all the others.
    let defaults_json = if journeys.are_weighted() { Value::Null } else { parse_parameters(first_area)? };
    let defaults = first_area.get("parameters").with_value(&defaults_json);
    let default_count = if journeys.are_weighted() { DEFAULT_COUNT_WITH_WEIGHTS } else { DEFAULT_COUNT };

    // The polygon operations are not safe on values that are out of range. The scene is about to be refused for those.
    let floor = LazyCell::new(|| {
        scene.check_values().is_ok().then(|| Floor::new(&scene.floor, Floor::origin_for(&scene.floor)))
    });
    let mut spawns = Vec::new();
    for (name, start_area) in &start_areas {
        let parameters_json = parse_parameters(start_area)?;
        let parameters = start_area.get("parameters").with_value(&parameters_json);
        let count = parameters.get("number").or(defaults.get("number")).whole_number()?.unwrap_or(default_count);
        let mut spawn = Spawn::new(*name, start_area.polygon()?, count);
        spawn.radius_m = read_attribute(&parameters, &defaults, &["radius"])?;
        spawn.speed = read_attribute(&parameters, &defaults, &["desired_speed", "v0"])?;
        if let Some(share) = read_share_of_capacity(&parameters, warnings)? {
            let alone = Scene { spawns: vec![Spawn::new("", spawn.area.clone(), 0)], ..Scene::default() };
            let floor = floor.as_ref().filter(|_| alone.check_values().is_ok());
            let area_m2 = floor.map_or(0.0, |floor| floor.part_within(&spawn.area).unsigned_area());
            spawn.count = (capacity(&spawn, area_m2) * share).floor().max(1.0) as u32;
        }
        read_flows(&parameters, &mut spawn)?;
        read_premovement(&parameters, &mut spawn, warnings)?;
        if spawn.head_count() > 0 {
            journeys.assign_routes(&mut spawn)?;
            spawn.name = start_area.get(NAME_KEY).text()?.unwrap_or(name).into();
            spawns.push(spawn);
        }
    }
    Ok(spawns)
}

/// Returns a start area's `parameters`, which come as an object or as a string that holds one in JSON.
pub fn parse_parameters(start_area: &JsonNode) -> Result<Value, ScenarioError> {
    let node = start_area.get("parameters");
    let value = match node.value {
        Value::String(json) => {
            syntax::parse(json).map_err(|error| node.error(FieldError::InvalidEmbeddedJson(error)))?
        }
        other => other.clone(),
    };
    // This refuses anything but an object.
    node.with_value(&value).entries()?;
    Ok(value)
}

/// Reads the distribution of a radius or a speed from the keys `NAME`, `NAME_std` and `NAME_distribution`.
///
/// `NAME` is any of `aliases`, of which the first wins. Only the mean falls back on the defaults.
fn read_attribute(
    parameters: &JsonNode,
    defaults: &JsonNode,
    aliases: &[&str],
) -> Result<Option<Distribution>, ScenarioError> {
    let mean = first_present(parameters, aliases, "").or(first_present(defaults, aliases, ""));
    let Some(mean) = mean.number()? else { return Ok(None) };
    let sd = first_present(parameters, aliases, "_std").number()?.unwrap_or(0.0);
    first_present(parameters, aliases, "_distribution").distribution(mean, sd).map(Some)
}

/// Returns the first field that is present among the aliases with a suffix, or else an absent one.
fn first_present<'a>(object: &JsonNode<'a>, aliases: &[&str], suffix: &str) -> JsonNode<'a> {
    let fields = aliases.iter().map(|alias| object.get(&format!("{alias}{suffix}")));
    fields.reduce(JsonNode::or).expect("an attribute has at least one name")
}

/// Reads how full a start area is, from 0.01 to 1, unless its people are given by number.
fn read_share_of_capacity(parameters: &JsonNode, warnings: &mut Vec<Problem>) -> Result<Option<f64>, ScenarioError> {
    let mode =
        parameters.get("distribution_mode").choice(&["by_number", "by_percentage", "fill_area", "until_full"])?;
    let default_percentage = match mode {
        "by_number" => return Ok(None),
        "by_percentage" => 50.0,
        _ => 100.0,
    };
    let percentage = parameters.get("percentage").number()?.unwrap_or(default_percentage);
    let allowed = percentage.clamp(1.0, 100.0);
    if allowed != percentage {
        let path = parameters.get("percentage").path;
        warnings.push(Problem::warning(format!("{path}: {percentage} counts as {allowed}, as in JuPedSim")));
    }
    Ok(Some(allowed / 100.0))
}

/// Reads the people who enter over time. If there are any, only `initial_number` people are there at the start.
fn read_flows(parameters: &JsonNode, spawn: &mut Spawn) -> Result<(), ScenarioError> {
    for entry in parameters.get("flow_schedule").items()? {
        let field = |aliases: [&str; 2]| first_present(&entry, &aliases, "");
        let missing = |key| entry.error(FieldError::Missing(key));
        spawn.flows.push(Flow {
            count: field(["number", "sim_count"]).whole_number()?.ok_or_else(|| missing("number"))?,
            from_s: field(["flow_start_time", "start_time_s"]).number()?.ok_or_else(|| missing("flow_start_time"))?,
            to_s: field(["flow_end_time", "end_time_s"]).number()?.ok_or_else(|| missing("flow_end_time"))?,
        });
    }
    if spawn.flows.is_empty() && parameters.get("use_flow_spawning").is_true()? {
        let from_s = parameters.get("flow_start_time").number()?.unwrap_or(0.0);
        let to_s = parameters.get("flow_end_time").number()?.unwrap_or(DEFAULT_FLOW_END_S);
        spawn.flows.push(Flow { count: spawn.count, from_s, to_s });
    }
    if !spawn.flows.is_empty() {
        spawn.count = parameters.get("initial_number").whole_number()?.unwrap_or(0);
    }
    Ok(())
}

/// Reads the distribution of the time that people wait before they start to move.
fn read_premovement(
    parameters: &JsonNode,
    spawn: &mut Spawn,
    warnings: &mut Vec<Problem>,
) -> Result<(), ScenarioError> {
    if !parameters.get("use_premovement").is_true()? {
        return Ok(());
    }
    let mut warn = |message| warnings.push(Problem::warning(format!("{}: {message}", spawn.name)));
    if !spawn.flows.is_empty() {
        warn("pre-movement is ignored with flow spawning, as in JuPedSim");
        return Ok(());
    }
    if !parameters.get("premovement_seed").is_absent() {
        warn("premovement_seed is ignored: the run's seed decides every draw");
    }
    let [a, b] = [parameters.get("premovement_param_a").number()?, parameters.get("premovement_param_b").number()?];
    if a.is_some() != b.is_some() {
        warn("premovement_param_a and premovement_param_b count only together, so the preset applies");
    }
    let given = a.zip(b);
    let kind = parameters.get("premovement_distribution").choice(&["gamma", "lognormal", "weibull", "uniform"])?;
    // Unless both parameters are given, the presets of JuPedSim's web editor apply.
    spawn.premovement_s = match kind {
        "gamma" => {
            let (shape, scale) = given.unwrap_or((1.291, 103.901));
            Distribution::Gamma { shape, scale }
        }
        "lognormal" => {
            let (mu, sigma) = given.unwrap_or((4.586, 0.967));
            Distribution::LogNormal { mu, sigma }
        }
        "weibull" => {
            let (scale, shape) = given.unwrap_or((139.285, 1.195));
            Distribution::Weibull { shape, scale }
        }
        _ => {
            let (min, max) = given.unwrap_or((0.0, 60.0));
            Distribution::Uniform { min, max }
        }
    };
    Ok(())
}
