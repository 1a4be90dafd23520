//! Turning JuPedSim's `distributions`, which are start areas with the parameters of their people, into spawns.

use super::error::{FieldError, ScenarioError};
use super::journeys::Journeys;
use super::json::JsonNode;
use crate::scene::{DEFAULT_RADIUS_M, Distribution, Flow, Problem, Scene, Shape, Spawn};
use geo::{Area, BooleanOps};
use serde_json::Value;
use std::f64::consts::PI;

/// How many people a start area has if it gives no number.
const DEFAULT_COUNT: u32 = 100;
/// The same, in a scenario with weighted journeys.
const DEFAULT_COUNT_WITH_WEIGHTS: u32 = 10;
/// When a flow ends if it gives no end time.
const DEFAULT_FLOW_END_S: f64 = 10.0;
/// By JuPedSim's measure, an area is full when bodies cover this share of it.
const PACKING_FRACTION: f64 = 0.5;
/// A smaller radius counts as this one when an area's capacity is worked out.
const MIN_PACKING_RADIUS_M: f64 = 0.1;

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

    let mut spawns = Vec::new();
    for (name, start_area) in &start_areas {
        let parameters_json = parse_parameters(start_area)?;
        let parameters = start_area.get("parameters").with_value(&parameters_json);
        let count = parameters.get("number").or(defaults.get("number")).whole_number()?.unwrap_or(default_count);
        let mut spawn = Spawn::new(*name, start_area.polygon()?, count);
        spawn.radius_m = read_attribute(&parameters, &defaults, &["radius"])?;
        spawn.speed = read_attribute(&parameters, &defaults, &["desired_speed", "v0"])?;
        if let Some(share) = read_share_of_capacity(&parameters)? {
            spawn.count = (capacity(&spawn, scene) * share).floor().max(1.0) as u32;
        }
        read_flows(&parameters, &mut spawn)?;
        read_premovement(&parameters, &mut spawn, warnings)?;
        if spawn.head_count() > 0 {
            journeys.assign_routes(&mut spawn)?;
            spawns.push(spawn);
        }
    }
    Ok(spawns)
}

/// Returns a start area's `parameters`, which come as an object or as a string that holds one in JSON.
fn parse_parameters(start_area: &JsonNode) -> Result<Value, ScenarioError> {
    let node = start_area.get("parameters");
    let value = match node.value {
        Value::String(json) => {
            serde_json::from_str(json).map_err(|error| node.error(FieldError::InvalidEmbeddedJson(error)))?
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
fn read_share_of_capacity(parameters: &JsonNode) -> Result<Option<f64>, ScenarioError> {
    let mode =
        parameters.get("distribution_mode").choice(&["by_number", "by_percentage", "fill_area", "until_full"])?;
    let default_percentage = match mode {
        "by_number" => return Ok(None),
        "by_percentage" => 50.0,
        _ => 100.0,
    };
    let percentage = parameters.get("percentage").number()?.unwrap_or(default_percentage);
    Ok(Some(percentage.clamp(1.0, 100.0) / 100.0))
}

/// Returns how many people fit on the part of a spawn's area that is floor, by JuPedSim's measure.
fn capacity(spawn: &Spawn, scene: &Scene) -> f64 {
    let geometry_only =
        Scene { floor: scene.floor.clone(), spawns: vec![Spawn::new("", spawn.area.clone(), 0)], ..Scene::default() };
    if geometry_only.check_values().is_err() {
        // The polygon operations are not safe on these values, and the whole scene is about to be refused for them.
        return 0.0;
    }
    let origin = spawn.area.centre();
    let on_floor = Shape::union(scene.floor.ground(), origin).intersection(&Shape::union([spawn.area.clone()], origin));
    let radius_m = spawn.radius_m.map_or(DEFAULT_RADIUS_M, |radius_m| radius_m.typical()).max(MIN_PACKING_RADIUS_M);
    (PACKING_FRACTION * on_floor.unsigned_area() / (PI * radius_m.powi(2))).floor()
}

/// Reads the people who enter over time. If there are any, only `initial_number` people are there at the start.
fn read_flows(parameters: &JsonNode, spawn: &mut Spawn) -> Result<(), ScenarioError> {
    for entry in parameters.get("flow_schedule").items()? {
        let count = entry.get("number").whole_number()?.ok_or_else(|| entry.error(FieldError::MissingNumber))?;
        spawn.flows.push(read_flow(&entry, count)?);
    }
    if spawn.flows.is_empty() && parameters.get("use_flow_spawning").is_true()? {
        spawn.flows.push(read_flow(parameters, spawn.count)?);
    }
    if !spawn.flows.is_empty() {
        spawn.count = parameters.get("initial_number").whole_number()?.unwrap_or(0);
    }
    Ok(())
}

fn read_flow(times: &JsonNode, count: u32) -> Result<Flow, ScenarioError> {
    let from_s = times.get("flow_start_time").number()?.unwrap_or(0.0);
    let to_s = times.get("flow_end_time").number()?.unwrap_or(DEFAULT_FLOW_END_S);
    Ok(Flow { count, from_s, to_s })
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
    let given = parameters.get("premovement_param_a").number()?.zip(parameters.get("premovement_param_b").number()?);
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
