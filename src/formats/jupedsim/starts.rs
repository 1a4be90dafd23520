//! JuPedSim's `distributions`, as spawns.

use super::journeys::Journeys;
use super::node::Node;
use crate::scene::{DEFAULT_RADIUS_M, Distribution, Flow, Problem, Scene, Shape, Spawn};
use geo::{Area, BooleanOps};
use serde_json::Value;
use std::f64::consts::PI;

pub fn read(
    root: &Node,
    scene: &Scene,
    journeys: &Journeys,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<Spawn>, Problem> {
    let starts = root.get("distributions").entries()?;
    let Some((_, first)) = starts.first() else {
        warnings.push(Problem::warning("there are no distributions, so 100 people fill the whole floor"));
        let (min, max) = scene.floor.bounds().unwrap_or_default();
        let mut spawn = Spawn::new("Whole floor", Shape::Rect(min, max), 100);
        journeys.send(&mut spawn)?;
        return Ok(vec![spawn]);
    };
    let (inherited, default_count) =
        if journeys.are_weighted() { (Value::Null, 10) } else { (parameters(first)?, 100) };
    let inherited = first.get("parameters").holding(&inherited);
    let mut spawns = Vec::new();
    for (name, start) in &starts {
        let own = parameters(start)?;
        let own = start.get("parameters").holding(&own);
        let count = own.get("number").or(inherited.get("number")).whole()?.unwrap_or(default_count);
        let mut spawn = Spawn::new(*name, start.area()?, count);
        spawn.radius_m = trait_of(&own, &inherited, &["radius"])?;
        spawn.speed = trait_of(&own, &inherited, &["desired_speed", "v0"])?;
        if let Some(share) = share_of_capacity(&own)? {
            spawn.count = (capacity(&spawn, scene) * share).floor().max(1.0) as u32;
        }
        read_flows(&own, &mut spawn)?;
        read_premovement(&own, &mut spawn, warnings)?;
        if spawn.head_count() > 0 {
            journeys.send(&mut spawn)?;
            spawns.push(spawn);
        }
    }
    Ok(spawns)
}

/// They come as an object, or as a string of JSON.
fn parameters(start: &Node) -> Result<Value, Problem> {
    let node = start.get("parameters");
    let value = match node.value {
        Value::String(json) => serde_json::from_str(json).map_err(|error| node.refuse(error))?,
        other => other.clone(),
    };
    node.holding(&value).entries()?;
    Ok(value)
}

/// A radius or speed that goes by any of `names`, of which the first wins.
fn trait_of(own: &Node, inherited: &Node, names: &[&str]) -> Result<Option<Distribution>, Problem> {
    let find = |node: &'_ Node<'_>, suffix: &str| {
        let mut keys = names.iter().map(|name| format!("{name}{suffix}"));
        keys.clone().find(|key| !node.value[key].is_null()).or(keys.next_back()).unwrap_or_default()
    };
    let Some(mean) = own.get(&find(own, "")).or(inherited.get(&find(inherited, ""))).number()? else {
        return Ok(None);
    };
    let sd = own.get(&find(own, "_std")).number()?.unwrap_or(0.0);
    own.get(&find(own, "_distribution")).spread(mean, sd).map(Some)
}

fn share_of_capacity(own: &Node) -> Result<Option<f64>, Problem> {
    let default =
        match own.get("distribution_mode").choice(&["by_number", "by_percentage", "fill_area", "until_full"])? {
            "by_number" => return Ok(None),
            "by_percentage" => 50.0,
            _ => 100.0,
        };
    Ok(Some(own.get("percentage").number()?.unwrap_or(default).clamp(1.0, 100.0) / 100.0))
}

/// JuPedSim's measure: bodies cover half the part of the area that is on the floor.
fn capacity(spawn: &Spawn, scene: &Scene) -> f64 {
    let alone =
        Scene { floor: scene.floor.clone(), spawns: vec![Spawn::new("", spawn.area.clone(), 0)], ..Scene::default() };
    if alone.check_values().is_err() {
        return 0.0; // The scene as a whole is about to be refused for the same values.
    }
    let origin = spawn.area.centre();
    let on_floor = Shape::union(scene.floor.ground(), origin).intersection(&Shape::union([spawn.area.clone()], origin));
    (0.5 * on_floor.unsigned_area()
        / (PI * spawn.radius_m.map_or(DEFAULT_RADIUS_M, |radius_m| radius_m.typical()).max(0.1).powi(2)))
    .floor()
}

fn read_flows(own: &Node, spawn: &mut Spawn) -> Result<(), Problem> {
    let flow = |node: &Node, count| -> Result<Flow, Problem> {
        let from_s = node.get("flow_start_time").number()?.unwrap_or(0.0);
        Ok(Flow { count, from_s, to_s: node.get("flow_end_time").number()?.unwrap_or(10.0) })
    };
    for window in own.get("flow_schedule").items()? {
        let count = window.get("number").whole()?.ok_or_else(|| window.refuse("`number` is missing"))?;
        spawn.flows.push(flow(&window, count)?);
    }
    if spawn.flows.is_empty() && own.get("use_flow_spawning").flag()? == Some(true) {
        spawn.flows.push(flow(own, spawn.count)?);
    }
    if !spawn.flows.is_empty() {
        spawn.count = own.get("initial_number").whole()?.unwrap_or(0);
    }
    Ok(())
}

fn read_premovement(own: &Node, spawn: &mut Spawn, warnings: &mut Vec<Problem>) -> Result<(), Problem> {
    if own.get("use_premovement").flag()? != Some(true) {
        return Ok(());
    }
    let mut warn = |cause| warnings.push(Problem::warning(format!("{}: {cause}", spawn.name)));
    if !spawn.flows.is_empty() {
        warn("pre-movement is ignored with flow spawning, as in JuPedSim");
        return Ok(());
    }
    if !own.get("premovement_seed").value.is_null() {
        warn("premovement_seed is ignored: the run's seed decides every draw");
    }
    let given = own.get("premovement_param_a").number()?.zip(own.get("premovement_param_b").number()?);
    let kind = own.get("premovement_distribution").choice(&["gamma", "lognormal", "weibull", "uniform"])?;
    // The presets are those of JuPedSim's web editor.
    let (make, preset): (fn(f64, f64) -> Distribution, _) = match kind {
        "gamma" => (|shape, scale| Distribution::Gamma { shape, scale }, (1.291, 103.901)),
        "lognormal" => (|mu, sigma| Distribution::LogNormal { mu, sigma }, (4.586, 0.967)),
        "weibull" => (|scale, shape| Distribution::Weibull { shape, scale }, (139.285, 1.195)),
        _ => (|min, max| Distribution::Uniform { min, max }, (0.0, 60.0)),
    };
    let (a, b) = given.unwrap_or(preset);
    spawn.premovement_s = make(a, b);
    Ok(())
}
