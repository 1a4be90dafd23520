//! Scenarios of JuPedSim's web editor and of `jupedsim-scenarios`. `docs/jupedsim.md` lists what is read.

mod container;
mod journeys;
mod node;
mod starts;
#[cfg(test)]
mod tests;
mod write;

pub use container::{from_folder, from_zip, is_scenario_folder};
pub use write::write;

use crate::scene::{Distribution, Goal, Problem, Scene, Waypoint, Zone};
use node::Node;

/// A floor in a file of its own, given as `wkt`, wins over one in the JSON.
pub fn from_json(json: &str, wkt: Option<&str>, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
    let document: serde_json::Value =
        serde_json::from_str(json).map_err(|error| Problem::error(format!("the JSON is not valid: {error}")))?;
    let root = Node::root(&document)?;
    let wkt = wkt.or(root.get("walkable_area_wkt").text()?).ok_or_else(|| {
        Problem::error("there is no floor: give `walkable_area_wkt`, or open the folder or ZIP that has the .wkt file")
    })?;
    let mut scene = Scene { floor: super::wkt::plan(wkt, &mut Vec::new())?.floor, ..Scene::default() };
    read_settings(&root, &mut scene, warnings)?;
    for (name, exit) in root.get("exits").entries()? {
        scene.goals.push(Goal { name: name.into(), area: exit.area()?, max_per_s: throughput(&exit, 0.0)? });
    }
    if scene.goals.is_empty() {
        return Err(root.get("exits").refuse("a scenario needs at least one exit"));
    }
    let acting = read_checkpoints(&root, &mut scene)?;
    for (name, zone) in root.get("zones").entries()? {
        scene.zones.push(Zone {
            name: name.into(),
            area: zone.area()?,
            speed_factor: speed_factor(&zone)?,
            slope: None,
        });
    }
    let journeys = journeys::Journeys::read(&root, &scene, acting)?;
    scene.spawns = starts::read(&root, &scene, &journeys, warnings)?;
    Ok(scene)
}

fn read_settings(root: &Node, scene: &mut Scene, warnings: &mut Vec<Problem>) -> Result<(), Problem> {
    let settings = root.get("config").get("simulation_settings");
    let parameters = settings.get("simulationParams");
    scene.run.seed = root.get("seed").whole()?.or(settings.get("baseSeed").whole()?).unwrap_or(42);
    scene.run.max_time_s = parameters.get("max_simulation_time").number()?.unwrap_or(300.0);
    if let Some(model) = parameters.get("model_type").text()?.or(root.get("model_type").text()?) {
        warnings.push(Problem::warning(format!("{model} and its parameters are ignored: throng uses its own model")));
    }
    if let Some(dt) = parameters.get("dt").number()?.filter(|&dt| dt != scene.run.step_s) {
        let step_s = scene.run.step_s;
        warnings
            .push(Problem::warning(format!("dt {dt} is ignored: throng steps {step_s} s, unless run.step_s is set")));
    }
    Ok(())
}

/// Returns the names of the checkpoints that wait, throttle or scale speed. Each does the first of these only.
fn read_checkpoints(root: &Node, scene: &mut Scene) -> Result<Vec<String>, Problem> {
    let mut acting = Vec::new();
    let mut checkpoints = root.get("checkpoints").entries()?;
    if checkpoints.is_empty() {
        checkpoints = root.get("waiting_polygons").entries()?;
    }
    for (name, checkpoint) in checkpoints {
        let area = checkpoint.area()?;
        let mut waypoint =
            Waypoint { name: name.into(), area: area.clone(), wait_s: Distribution::default(), max_per_s: None };
        let wait_s = checkpoint.get("waiting_time").number()?.unwrap_or(0.0);
        let (max_per_s, speed_factor) = (throughput(&checkpoint, 1.0)?, speed_factor(&checkpoint)?);
        if wait_s != 0.0 {
            let sd = checkpoint.get("waiting_time_std").number()?.unwrap_or(1.0);
            waypoint.wait_s = checkpoint.get("waiting_time_distribution").spread(wait_s, sd)?;
        } else if max_per_s.is_some() {
            waypoint.max_per_s = max_per_s;
        } else if speed_factor != 1.0 {
            scene.zones.push(Zone { name: name.into(), area, speed_factor, slope: None });
        }
        if wait_s != 0.0 || max_per_s.is_some() || speed_factor != 1.0 {
            acting.push(name.into());
        }
        scene.waypoints.push(waypoint);
    }
    Ok(acting)
}

fn throughput(place: &Node, default: f64) -> Result<Option<f64>, Problem> {
    let rate = place.get("max_throughput").number()?.unwrap_or(default);
    Ok((place.get("enable_throughput_throttling").flag()? == Some(true) && rate > 0.0).then_some(rate))
}

fn speed_factor(place: &Node) -> Result<f64, Problem> {
    Ok(place.get("speed_factor").number()?.filter(|&factor| factor >= 0.0).unwrap_or(1.0).min(3.0))
}
