//! Turning a scenario's JSON into a scene: its floor, settings, exits, checkpoints and zones.

use super::distributions::read_spawns;
use super::error::{FieldError, ScenarioError};
use super::journeys::Journeys;
use super::json::JsonNode;
use super::keys::warn_of_unknown_keys;
use super::syntax;
use crate::formats::wkt;
use crate::scene::{Goal, Problem, Scene, Storey, Waypoint, Zone};

/// The seed of a scenario that states none.
const DEFAULT_SEED: u64 = 42;
/// The time limit of a scenario that states none.
const DEFAULT_MAX_TIME_S: f64 = 300.0;
/// A larger speed factor is reduced to this.
const MAX_SPEED_FACTOR: f64 = 3.0;

/// Reads a scenario. A floor from a `.wkt` file of its own, given as `floor_wkt`, wins over one in the JSON.
pub fn read_json(json: &str, floor_wkt: Option<&str>, warnings: &mut Vec<Problem>) -> Result<Scene, ScenarioError> {
    let document = syntax::parse(json)?;
    let root = JsonNode::root(&document)?;
    let mut scene = Scene { floor: read_floor(&root, floor_wkt, warnings)?, ..Scene::default() };
    warn_of_unknown_keys(&root, warnings)?;
    read_settings(&root, &mut scene, warnings)?;
    read_exits(&root, &mut scene)?;
    let active_checkpoints = read_checkpoints(&root, &mut scene, warnings)?;
    read_zones(&root, &mut scene, warnings)?;
    let journeys = Journeys::read(&root, &scene, active_checkpoints, warnings)?;
    scene.spawns = read_spawns(&root, &scene, &journeys, warnings)?;
    Ok(scene)
}

fn read_floor(root: &JsonNode, file_wkt: Option<&str>, warnings: &mut Vec<Problem>) -> Result<Storey, ScenarioError> {
    let embedded_wkt = root.get("walkable_area_wkt").text()?;
    let plan = wkt::read(file_wkt.or(embedded_wkt).ok_or(ScenarioError::NoFloor)?, warnings)?;
    let is_other_floor = |text| !wkt::read(text, &mut Vec::new()).is_ok_and(|other| other.floor == plan.floor);
    if file_wkt.is_some() && embedded_wkt.is_some_and(is_other_floor) {
        warnings.push(Problem::warning("walkable_area_wkt is ignored: it differs from the .wkt file, which wins"));
    }
    if !plan.goals.is_empty() || !plan.spawns.is_empty() || !plan.waypoints.is_empty() {
        warnings.push(Problem::warning("the WKT's exits, start areas and waypoints are ignored for those of the JSON"));
    }
    Ok(plan.floor)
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
fn read_checkpoints(
    root: &JsonNode,
    scene: &mut Scene,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<String>, ScenarioError> {
    let mut checkpoints = root.get("checkpoints").entries()?;
    let under_older_name = root.get("waiting_polygons").entries()?;
    if checkpoints.is_empty() {
        checkpoints = under_older_name;
    } else if !under_older_name.is_empty() {
        warnings.push(Problem::warning("waiting_polygons is ignored, as checkpoints takes its place"));
    }
    let mut active = Vec::new();
    for (name, checkpoint) in checkpoints {
        let area = checkpoint.polygon()?;
        let mean_wait_s = checkpoint.get("waiting_time").number()?.unwrap_or(0.0);
        let max_per_s = read_flow_limit(&checkpoint, 1.0)?;
        let speed_factor = read_speed_factor(&checkpoint, warnings)?;
        let mut waypoint = Waypoint::new(name, area.clone());
        if mean_wait_s != 0.0 {
            let sd = checkpoint.get("waiting_time_std").number()?.unwrap_or(1.0);
            waypoint.wait_s = checkpoint.get("waiting_time_distribution").distribution(mean_wait_s, sd)?;
        } else if max_per_s.is_some() {
            waypoint.max_per_s = max_per_s;
        } else if speed_factor != 1.0 {
            scene.zones.push(Zone { name: name.into(), area, speed_factor, slope: None });
        }
        let effects =
            [mean_wait_s != 0.0, max_per_s.is_some(), speed_factor != 1.0].into_iter().filter(|&is| is).count();
        if effects > 0 {
            active.push(name.into());
        }
        if effects > 1 {
            let rule = "only the first of its wait, its throughput and its speed factor applies, as in JuPedSim";
            warnings.push(Problem::warning(format!("{}: {rule}", checkpoint.path)));
        }
        scene.waypoints.push(waypoint);
    }
    Ok(active)
}

fn read_zones(root: &JsonNode, scene: &mut Scene, warnings: &mut Vec<Problem>) -> Result<(), ScenarioError> {
    for (name, zone) in root.get("zones").entries()? {
        let area = zone.polygon()?;
        let speed_factor = read_speed_factor(&zone, warnings)?;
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
fn read_speed_factor(area: &JsonNode, warnings: &mut Vec<Problem>) -> Result<f64, ScenarioError> {
    let field = area.get("speed_factor");
    let stated = field.number()?.unwrap_or(1.0);
    let factor = if stated >= 0.0 { stated.min(MAX_SPEED_FACTOR) } else { 1.0 };
    if factor != stated {
        warnings.push(Problem::warning(format!("{}: {stated} counts as {factor}, as in JuPedSim", field.path)));
    }
    Ok(factor)
}
