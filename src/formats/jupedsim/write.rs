//! Writing a scene as a scenario for `jupedsim-scenarios`, with a note of everything that JuPedSim cannot express.

use super::error::ScenarioWriteError;
use super::keys::NAME_KEY;
use super::runner_rules::{placement_limitations, usable_checkpoint, usable_exit};
use crate::formats::exported_file::{ExportedFile, cannot_hold, native_only_limitations};
use crate::formats::wkt::walkable_area_wkt;
use crate::geometry::Floor;
use crate::scene::{
    DEFAULT_RADIUS_M, DEFAULT_SPEED, Destination, Distribution, Flow, Goal, Route, Scene, Shape, Spawn, Waypoint,
};
use serde_json::{Map, Value, json};
use std::collections::{HashMap, HashSet};
use std::io::{Cursor, Write};
use zip::result::ZipResult;

/// The standard deviation of free speeds, in m/s, that is written for a spawn that states no speed.
const DEFAULT_SPEED_SD: f64 = 0.155;
/// The runner sets out only from a start area whose id begins with this. From any other it skips the first stage.
const START_AREA_PREFIX: &str = "jps-distributions_";
/// The runner adds to the seed, and fails if that passes 32 bits.
const SEED_MODULUS: u64 = 1 << 30;
/// Each lap needs checkpoints of its own, so a route is cut short after about this many stops.
const MAX_STOPS: usize = 1000;

/// How a scenario is laid out in files.
#[derive(Clone, Copy)]
pub enum Packaging {
    /// One JSON file with the floor inside it.
    Json,
    /// A ZIP of `config.json` and `geometry.wkt`.
    Zip,
}

/// Converts a scene that has people, a goal and a connected floor.
pub fn write(scene: &Scene, packaging: Packaging) -> Result<ExportedFile, ScenarioWriteError> {
    if let Some(error) = scene.broken_references().into_iter().next() {
        return Err(ScenarioWriteError::BrokenReference(error));
    }
    if scene.goals.is_empty() || scene.head_count() == 0 {
        return Err(ScenarioWriteError::NoPeopleOrGoal);
    }
    let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
    let wkt = walkable_area_wkt(&floor, scene);
    if !wkt.starts_with("POLYGON") {
        return Err(ScenarioWriteError::DisconnectedFloor);
    }
    let mut writer = ScenarioWriter {
        scene,
        floor: &floor,
        waypoints: scene.waypoints.iter().map(|waypoint| (waypoint.name.as_str(), waypoint)).collect(),
        ids: scene.goals.iter().map(|goal| goal.name.clone()).collect(),
        checkpoint_ids: HashMap::new(),
        checkpoints: Map::new(),
        journeys: Vec::new(),
        limitations: native_only_limitations(scene),
    };
    let mut scenario = writer.scenario();
    let content = match packaging {
        Packaging::Json => {
            scenario["walkable_area_wkt"] = wkt.into();
            pretty_json(&scenario).into_bytes()
        }
        Packaging::Zip => zip_files(&[("config.json", pretty_json(&scenario)), ("geometry.wkt", wkt)])?,
    };
    let mut limitations = [writer.limitations, placement_limitations(&scene.spawns, &floor)].concat();
    let mut seen = HashSet::new();
    limitations.retain(|limitation| seen.insert(limitation.clone()));
    Ok(ExportedFile { content, limitations })
}

fn pretty_json(value: &Value) -> String {
    format!("{value:#}\n")
}

/// Packs files, each given as its name and its text, into a ZIP in memory.
fn zip_files(files: &[(&str, String)]) -> ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}

/// Builds a scenario's JSON, and collects its journeys and limitations on the way.
struct ScenarioWriter<'a> {
    scene: &'a Scene,
    floor: &'a Floor,
    waypoints: HashMap<&'a str, &'a Waypoint>,
    /// The ids that are taken. JuPedSim has one set for all kinds of area, and the exits have first choice.
    ids: HashSet<String>,
    /// The id of the checkpoint for a waypoint's first visit, its second, and so on.
    checkpoint_ids: HashMap<(&'a str, usize), String>,
    checkpoints: Map<String, Value>,
    /// The entries of `journeys_v2`. Each route of each start area adds one.
    journeys: Vec<Value>,
    limitations: Vec<String>,
}

/// A distribution as JuPedSim states a speed, a radius or a wait.
struct Gaussian {
    mean: f64,
    sd: f64,
    /// Either `constant` or `gaussian`.
    kind: &'static str,
}

impl ScenarioWriter<'_> {
    /// Builds the whole scenario except for its floor.
    fn scenario(&mut self) -> Value {
        let exits = self.exits();
        let start_areas = self.start_areas();
        let zones = self.zones();
        let seed = self.scene.run.seed % SEED_MODULUS;
        if seed != self.scene.run.seed {
            self.note_loss(&format!("so large a seed, which becomes {seed}"));
        }
        let settings = json!({
            "baseSeed": seed,
            "simulationParams": { "max_simulation_time": self.scene.run.max_time_s },
        });
        json!({
            "project_version": "2.0",
            "config": { "simulation_settings": settings },
            "exits": exits,
            "distributions": start_areas,
            "checkpoints": self.checkpoints,
            "zones": zones,
            "journeys_v2": self.journeys,
        })
    }

    fn exits(&mut self) -> Map<String, Value> {
        let mut exits = Map::new();
        for goal in &self.scene.goals {
            let area = usable_exit(&goal.name, &goal.area, self.floor, &mut self.limitations);
            let exit = self.with_polygon(throttling(goal.max_per_s), &goal.name, &area);
            exits.insert(goal.name.clone(), exit);
        }
        exits
    }

    /// Returns the id of the checkpoint for one visit to a waypoint, counting from 1, and writes it if it is new.
    ///
    /// The runner makes a graph of a journey. A checkpoint that came twice would be a fork, where people draw lots.
    fn checkpoint(&mut self, name: &str, visit: usize) -> String {
        let waypoint = self.waypoints[name];
        if let Some(id) = self.checkpoint_ids.get(&(waypoint.name.as_str(), visit)) {
            return id.clone();
        }
        let wait = self.nearest_gaussian("a wait", waypoint.wait_s);
        if wait.mean > 0.0 && waypoint.max_per_s.is_some() {
            self.note_loss(&format!("the flow limit of \"{name}\", which also has a wait"));
        } else if visit > 1 && waypoint.max_per_s.is_some() {
            self.note_loss(&format!("one flow limit for all visits to \"{name}\", so each visit has its own"));
        }
        let mut fields = throttling(waypoint.max_per_s);
        fields["waiting_time"] = wait.mean.into();
        fields["waiting_time_distribution"] = wait.kind.into();
        fields["waiting_time_std"] = wait.sd.into();
        let area = usable_checkpoint(name, &waypoint.area, self.floor, &mut self.limitations);
        let checkpoint = self.with_polygon(fields, name, &area);
        let id = self.new_id(if visit > 1 { format!("{name} (visit {visit})") } else { name.into() }, "waypoint");
        self.checkpoints.insert(id.clone(), checkpoint);
        self.checkpoint_ids.insert((&waypoint.name, visit), id.clone());
        id
    }

    /// Takes an id, with the kind of its object added if another has it already.
    fn new_id(&mut self, mut id: String, kind: &str) -> String {
        while !self.ids.insert(id.clone()) {
            id += &format!(" ({kind})");
        }
        id
    }

    fn zones(&mut self) -> Map<String, Value> {
        let mut zones = Map::new();
        for zone in &self.scene.zones {
            let mut speed_factor = zone.speed_factor;
            if let Some(slope) = zone.slope {
                speed_factor *= slope.up.midpoint(slope.down);
                self.note_loss("the direction of stairs, which get the mean of their speeds up and down");
            }
            let fields = self.with_polygon(json!({ "speed_factor": speed_factor }), &zone.name, &zone.area);
            zones.insert(self.new_id(zone.name.clone(), "zone"), fields);
        }
        zones
    }

    /// Writes the `distributions`. A spawn gives one for the people who are there at the start, and one for each flow.
    fn start_areas(&mut self) -> Map<String, Value> {
        let default_speed = Distribution::Normal { mean: DEFAULT_SPEED, sd: DEFAULT_SPEED_SD };
        let mut start_areas = Map::new();
        let mut names: HashSet<_> = self.scene.spawns.iter().map(|spawn| spawn.name.clone()).collect();
        for spawn in self.scene.spawns.iter().filter(|spawn| spawn.head_count() > 0) {
            let speed = self.nearest_gaussian("speeds", spawn.speed.unwrap_or(default_speed));
            let radius =
                self.nearest_gaussian("radii", spawn.radius_m.unwrap_or(Distribution::Fixed(DEFAULT_RADIUS_M)));
            let mut parts = Vec::from_iter((spawn.count > 0).then(|| (spawn.name.clone(), None)));
            for (flow, number) in spawn.flows.iter().zip(1..).filter(|(flow, _)| flow.count > 0) {
                let mut name = format!("{} (flow {number})", spawn.name);
                while !names.insert(name.clone()) {
                    name.push('\'');
                }
                parts.push((name, Some(flow)));
            }
            for (name, flow) in parts {
                let mut start_area = self.start_area(spawn, flow, &speed, &radius);
                start_area[NAME_KEY] = name.into();
                start_areas
                    .insert(self.new_id(format!("{START_AREA_PREFIX}{}", start_areas.len()), "spawn"), start_area);
            }
        }
        start_areas
    }

    /// Writes the start area of one flow of a spawn, or with no flow that of the people who are there at the start.
    fn start_area(&mut self, spawn: &Spawn, flow: Option<&Flow>, speed: &Gaussian, radius: &Gaussian) -> Value {
        let mut parameters = json!({
            "number": flow.map_or(spawn.count, |flow| flow.count),
            "v0": speed.mean,
            "v0_distribution": speed.kind,
            "v0_std": speed.sd,
            "radius": radius.mean,
            "radius_distribution": radius.kind,
            "radius_std": radius.sd,
        });
        if let Some(flow) = flow {
            self.note_loss("waiting for room to enter: whoever is not in when a flow ends never appears");
            parameters["use_flow_spawning"] = true.into();
            parameters["flow_start_time"] = flow.from_s.into();
            parameters["flow_end_time"] = flow.to_s.into();
        }
        if spawn.premovement_s != Distribution::Fixed(0.0) {
            if flow.is_some() {
                self.note_loss("pre-movement for those who enter over time");
            } else {
                self.add_premovement(spawn.premovement_s, &mut parameters);
            }
        }
        let weights = self.journey_weights(spawn, flow.is_some());
        self.with_polygon(json!({ "parameters": parameters, "journey_weights": weights }), &spawn.name, &spawn.area)
    }

    /// Adds a distribution of pre-movement times to a start area's parameters.
    fn add_premovement(&mut self, premovement_s: Distribution, parameters: &mut Value) {
        let (kind, [param_a, param_b]) = match premovement_s {
            Distribution::Fixed(value) => ("uniform", [value, value]),
            Distribution::Uniform { min, max } => ("uniform", [min, max]),
            Distribution::LogNormal { mu, sigma } => ("lognormal", [mu, sigma]),
            Distribution::Gamma { shape, scale } => ("gamma", [shape, scale]),
            Distribution::Weibull { shape, scale } => ("weibull", [scale, shape]),
            Distribution::Normal { mean, sd } => {
                self.note_loss("normal pre-movement times, which become uniform");
                // A uniform distribution of this half width has the same standard deviation.
                let half_width = 3.0_f64.sqrt() * sd;
                ("uniform", [(mean - half_width).max(0.0), mean + half_width])
            }
        };
        self.limitations.push("holds the pre-movement, but jupedsim-scenarios 0.7.4 fails on any".into());
        parameters["use_premovement"] = true.into();
        parameters["premovement_distribution"] = kind.into();
        parameters["premovement_param_a"] = param_a.into();
        parameters["premovement_param_b"] = param_b.into();
    }

    /// Adds a journey for each of a spawn's routes, and returns the weights that refer to them.
    fn journey_weights(&mut self, spawn: &Spawn, is_flow: bool) -> Vec<Value> {
        let routes = spawn.routes_in_use();
        // Without weights JuPedSim takes each person to their nearest exit, but version 0.7.4 then lets no flow in.
        let goes_straight_to_nearest =
            matches!(routes.as_slice(), [Route { via, to: Destination::Nearest, .. }] if via.is_empty());
        if goes_straight_to_nearest && !is_flow && self.scene.goals.len() > 1 {
            self.note_loss("\"nearest\" by walking distance, which becomes by a straight line");
            return Vec::new();
        }
        let mut weights = Vec::new();
        for route in &routes {
            let Some(exit) = self.choose_exit(spawn, route) else { continue };
            let laps = (route.laps as usize).min(MAX_STOPS / route.via.len().max(1)).max(1);
            if laps < route.laps as usize && !route.via.is_empty() {
                self.note_loss(&format!("the {} laps of \"{}\", which become {laps}", route.laps, spawn.name));
            }
            let mut visits = HashMap::new();
            let mut sequence = Vec::new();
            for name in route.via.iter().cycle().take(laps * route.via.len()) {
                let visit = *visits.entry(name).and_modify(|count| *count += 1).or_insert(1);
                sequence.push(self.checkpoint(name, visit));
            }
            sequence.push(exit);
            let id = format!("journey_{}", self.journeys.len());
            weights.push(json!({ "journey_id": id, "weight": route.weight }));
            self.journeys.push(json!({ "id": id, "name": id, "color": "#888888", "sequence": sequence }));
        }
        weights
    }

    /// Names the one exit that a route's journey ends at: of the goals that it accepts, the nearest in a straight line
    /// to its last stop.
    fn choose_exit(&mut self, spawn: &Spawn, route: &Route) -> Option<String> {
        let scene = self.scene;
        let last_waypoint = route.via.last().map(|name| self.waypoints[name.as_str()]);
        let last_stop = last_waypoint.map_or(&spawn.area, |waypoint| &waypoint.area).centre();
        let distance_m = |goal: &Goal| goal.area.distance_to(last_stop);
        let accepted: Vec<_> = scene.goals.iter().filter(|goal| route.to.accepts(&goal.name)).collect();
        let nearest = accepted.iter().min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))?;
        if accepted.len() > 1 || route.to == Destination::Nowhere {
            self.note_loss(&format!("the choice of goal of \"{}\", who all go to \"{}\"", spawn.name, nearest.name));
        }
        Some(nearest.name.clone())
    }

    /// Adds the outline of the shape with this name to an object's fields.
    fn with_polygon(&mut self, mut fields: Value, name: &str, shape: &Shape) -> Value {
        if !shape.holes().is_empty() {
            self.note_loss(&format!("the holes in \"{name}\""));
        }
        let mut ring = shape.outline();
        ring.push(ring[0]);
        fields["type"] = "polygon".into();
        fields["coordinates"] = json!(ring);
        fields
    }

    /// Approximates a distribution by a constant or a normal one. `quantity` names it if its shape is lost.
    fn nearest_gaussian(&mut self, quantity: &str, distribution: Distribution) -> Gaussian {
        let sd = match distribution {
            Distribution::Fixed(mean) => return Gaussian { mean, sd: 0.0, kind: "constant" },
            Distribution::Normal { mean, sd } => return Gaussian { mean, sd, kind: "gaussian" },
            Distribution::Uniform { min, max } => (max - min) / 12.0_f64.sqrt(),
            _ => 0.0,
        };
        self.note_loss(&format!("the shape of the distribution of {quantity}, which becomes normal or constant"));
        Gaussian { mean: distribution.typical(), sd, kind: "gaussian" }
    }

    /// Records that the format cannot hold a feature of the scene.
    fn note_loss(&mut self, feature: &str) {
        self.limitations.push(cannot_hold(feature));
    }
}

/// Returns the fields that limit the flow through an exit or a checkpoint.
fn throttling(max_per_s: Option<f64>) -> Value {
    json!({ "enable_throughput_throttling": max_per_s.is_some(), "max_throughput": max_per_s.unwrap_or(0.0) })
}
