//! Turning a scenario's JSON into a scene: its floor, settings, exits, checkpoints and zones.

use super::distributions::read_spawns;
use super::error::{FieldError, ScenarioError};
use super::journeys::Journeys;
use super::json::JsonNode;
use crate::formats::wkt;
use crate::scene::{Distribution, Goal, Problem, Scene, Waypoint, Zone};

/// The seed of a scenario that states none.
const DEFAULT_SEED: u64 = 42;
/// The time limit of a scenario that states none.
const DEFAULT_MAX_TIME_S: f64 = 300.0;
/// A larger speed factor is reduced to this.
const MAX_SPEED_FACTOR: f64 = 3.0;

/// Reads a scenario. A floor from a `.wkt` file of its own, given as `floor_wkt`, wins over one in the JSON.
pub fn read_json(json: &str, floor_wkt: Option<&str>, warnings: &mut Vec<Problem>) -> Result<Scene, ScenarioError> {
    let document = serde_json::from_str(json).map_err(ScenarioError::InvalidJson)?;
    let root = JsonNode::root(&document)?;
    let floor_wkt = floor_wkt.or(root.get("walkable_area_wkt").text()?).ok_or(ScenarioError::NoFloor)?;
    // Only the floor is taken from the WKT, so warnings about its journeys do not apply.
    let floor = wkt::read(floor_wkt, &mut Vec::new())?.floor;
    let mut scene = Scene { floor, ..Scene::default() };
    read_settings(&root, &mut scene, warnings)?;
    read_exits(&root, &mut scene)?;
    let active_checkpoints = read_checkpoints(&root, &mut scene)?;
    read_zones(&root, &mut scene)?;
    let journeys = Journeys::read(&root, &scene, active_checkpoints)?;
    scene.spawns = read_spawns(&root, &scene, &journeys, warnings)?;
    Ok(scene)
}

/// Reads the seed and the time limit, and warns that JuPedSim's model and time step are ignored.
fn read_settings(root: &JsonNode, scene: &mut Scene, warnings: &mut Vec<Problem>) -> Result<(), ScenarioError> {
    let settings = root.get("config").get("simulation_settings");
    let parameters = settings.get("simulationParams");
    let seed = root.get("seed").whole_number()?;
    let base_seed = settings.get("baseSeed").whole_number()?;
    scene.run.seed = seed.or(base_seed).unwrap_or(DEFAULT_SEED);
    scene.run.max_time_s = parameters.get("max_simulation_time").number()?.unwrap_or(DEFAULT_MAX_TIME_S);
    if let Some(model) = parameters.get("model_type").text()?.or(root.get("model_type").text()?) {
        warnings.push(Problem::warning(format!("{model} and its parameters are ignored: throng uses its own model")));
    }
    let step_s = scene.run.step_s;
    if let Some(dt) = parameters.get("dt").number()?
        && dt != step_s
    {
        let message = format!("dt {dt} is ignored: throng steps {step_s} s, unless run.step_s is set");
        warnings.push(Problem::warning(message));
    }
    Ok(())
}

fn read_exits(root: &JsonNode, scene: &mut Scene) -> Result<(), ScenarioError> {
    let exits = root.get("exits");
    for (name, exit) in exits.entries()? {
        scene.goals.push(Goal { name: name.into(), area: exit.polygon()?, max_per_s: read_flow_limit(&exit, 0.0)? });
    }
    if scene.goals.is_empty() {
        return Err(exits.error(FieldError::NoExits));
    }
    Ok(())
}

/// Adds a waypoint for each checkpoint, and returns the names of the active ones.
///
/// An active checkpoint makes people wait, limits their flow or scales their speed. It does only the first of these
/// that it asks for.
fn read_checkpoints(root: &JsonNode, scene: &mut Scene) -> Result<Vec<String>, ScenarioError> {
    let mut checkpoints = root.get("checkpoints").entries()?;
    if checkpoints.is_empty() {
        checkpoints = root.get("waiting_polygons").entries()?;
    }
    let mut active = Vec::new();
    for (name, checkpoint) in checkpoints {
        let area = checkpoint.polygon()?;
        let mean_wait_s = checkpoint.get("waiting_time").number()?.unwrap_or(0.0);
        let max_per_s = read_flow_limit(&checkpoint, 1.0)?;
        let speed_factor = read_speed_factor(&checkpoint)?;
        let mut waypoint =
            Waypoint { name: name.into(), area: area.clone(), wait_s: Distribution::default(), max_per_s: None };
        if mean_wait_s != 0.0 {
            let sd = checkpoint.get("waiting_time_std").number()?.unwrap_or(1.0);
            waypoint.wait_s = checkpoint.get("waiting_time_distribution").distribution(mean_wait_s, sd)?;
        } else if max_per_s.is_some() {
            waypoint.max_per_s = max_per_s;
        } else if speed_factor != 1.0 {
            scene.zones.push(Zone { name: name.into(), area, speed_factor, slope: None });
        }
        if mean_wait_s != 0.0 || max_per_s.is_some() || speed_factor != 1.0 {
            active.push(name.into());
        }
        scene.waypoints.push(waypoint);
    }
    Ok(active)
}

fn read_zones(root: &JsonNode, scene: &mut Scene) -> Result<(), ScenarioError> {
    for (name, zone) in root.get("zones").entries()? {
        let area = zone.polygon()?;
        let speed_factor = read_speed_factor(&zone)?;
        scene.zones.push(Zone { name: name.into(), area, speed_factor, slope: None });
    }
    Ok(())
}

/// Reads how many people a second an exit or a checkpoint lets through, if it is throttled.
fn read_flow_limit(stage: &JsonNode, default_per_s: f64) -> Result<Option<f64>, ScenarioError> {
    let max_per_s = stage.get("max_throughput").number()?.unwrap_or(default_per_s);
    let is_throttled = stage.get("enable_throughput_throttling").is_true()?;
    Ok((is_throttled && max_per_s > 0.0).then_some(max_per_s))
}

/// Reads the speed factor of a zone or a checkpoint. An absent or negative one leaves speeds as they are.
fn read_speed_factor(area: &JsonNode) -> Result<f64, ScenarioError> {
    match area.get("speed_factor").number()? {
        Some(factor) if factor >= 0.0 => Ok(factor.min(MAX_SPEED_FACTOR)),
        _ => Ok(1.0),
    }
}
