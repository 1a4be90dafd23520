//! A scene as a scenario that `jupedsim-scenarios` runs.

use crate::formats::export::throngs_own;
use crate::formats::wkt::walkable;
use crate::geometry::Floor;
use crate::scene::{DEFAULT_RADIUS_M, DEFAULT_SPEED, Destination, Distribution, Problem, Route, Scene, Shape, Spawn};
use serde_json::{Map, Value, json};
use std::io::Write;

struct Writer<'a> {
    scene: &'a Scene,
    journeys: Vec<Value>,
    lost: Vec<String>,
}

/// As one JSON file, or as a ZIP of `config.json` and `geometry.wkt`.
pub fn write(scene: &Scene, zipped: bool) -> Result<(Vec<u8>, Vec<String>), Problem> {
    scene.broken_references().into_iter().next().map_or(Ok(()), Err)?;
    let wkt = walkable(&Floor::new(&scene.floor, Floor::origin_for(&scene.floor)), scene);
    if scene.goals.is_empty() || scene.head_count() == 0 {
        return Err(Problem::error("a JuPedSim scenario needs people and a goal; a bare floor goes into .wkt"));
    } else if !wkt.starts_with("POLYGON") {
        return Err(Problem::error(
            "JuPedSim needs a floor in one piece, and this one's spawns and goals are on several",
        ));
    }
    let mut writer = Writer { scene, journeys: Vec::new(), lost: throngs_own(scene) };
    let mut scenario = writer.scenario();
    let json = |scenario: &Value| format!("{scenario:#}\n").into_bytes();
    let content = if zipped {
        let files = [("config.json", json(&scenario)), ("geometry.wkt", wkt.into_bytes())];
        zip_of(files).map_err(|error| Problem::error(format!("the ZIP cannot be made: {error}")))?
    } else {
        scenario["walkable_area_wkt"] = wkt.into();
        json(&scenario)
    };
    Ok((content, writer.lost))
}

fn zip_of(files: [(&str, Vec<u8>); 2]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}

impl Writer<'_> {
    fn remark(&mut self, remark: String) {
        if !self.lost.contains(&remark) {
            self.lost.push(remark);
        }
    }

    fn lose(&mut self, what: String) {
        self.remark(format!("cannot hold {what}"));
    }

    fn area(&mut self, name: &str, shape: &Shape, mut fields: Value) -> Value {
        if !shape.holes().is_empty() {
            self.lose(format!("the holes in \"{name}\""));
        }
        let ring = shape.outline();
        fields["type"] = "polygon".into();
        fields["coordinates"] = json!([&ring[..], &ring[..1]].concat());
        fields
    }

    /// The mean, the kind and the spread of the nearest thing that JuPedSim has.
    fn gaussian(&mut self, what: &str, value: Distribution) -> (f64, &'static str, f64) {
        let sd = match value {
            Distribution::Fixed(value) => return (value, "constant", 0.0),
            Distribution::Normal { mean, sd } => return (mean, "gaussian", sd),
            Distribution::Uniform { min, max } => (max - min) / 12.0_f64.sqrt(),
            _ => 0.0,
        };
        self.lose(format!("the shape of the distribution of {what}, which becomes normal or constant"));
        (value.typical(), "gaussian", sd)
    }

    fn scenario(&mut self) -> Value {
        let scene = self.scene;
        let throttle = |rate: Option<f64>| json!({ "enable_throughput_throttling": rate.is_some(), "max_throughput": rate.unwrap_or(0.0) });
        let [mut exits, mut starts, mut checkpoints, mut zones] = [(); 4].map(|()| Map::new());
        for goal in &scene.goals {
            exits.insert(goal.name.clone(), self.area(&goal.name, &goal.area, throttle(goal.max_per_s)));
        }
        let routes: Vec<_> = scene.spawns.iter().flat_map(Spawn::routes_in_use).collect();
        for waypoint in
            scene.waypoints.iter().filter(|waypoint| routes.iter().any(|route| route.via.contains(&waypoint.name)))
        {
            let (mut fields, (mean, kind, sd)) =
                (throttle(waypoint.max_per_s), self.gaussian("a wait", waypoint.wait_s));
            (fields["waiting_time"], fields["waiting_time_distribution"], fields["waiting_time_std"]) =
                (mean.into(), kind.into(), sd.into());
            if mean > 0.0 && waypoint.max_per_s.is_some() {
                self.lose(format!("the flow limit of \"{}\", which also has a wait", waypoint.name));
            }
            checkpoints.insert(self.checkpoint_id(&waypoint.name), self.area(&waypoint.name, &waypoint.area, fields));
        }
        for zone in &scene.zones {
            let on_slope = zone.slope.map_or(1.0, |slope| slope.up.midpoint(slope.down));
            if zone.slope.is_some() {
                self.lose("the direction of stairs, which get the mean of their speeds up and down".into());
            }
            zones.insert(
                zone.name.clone(),
                self.area(&zone.name, &zone.area, json!({ "speed_factor": zone.speed_factor * on_slope })),
            );
        }
        scene.spawns.iter().for_each(|spawn| starts.extend(self.starts(spawn)));
        let parameters = json!({ "max_simulation_time": scene.run.max_time_s });
        json!({
            "project_version": "2.0",
            "config": { "simulation_settings": { "baseSeed": scene.run.seed, "simulationParams": parameters } },
            "exits": exits, "distributions": starts, "checkpoints": checkpoints, "zones": zones, "journeys_v2": self.journeys,
        })
    }

    /// Exits and checkpoints share one set of ids.
    fn checkpoint_id(&self, name: &str) -> String {
        if self.scene.goals.iter().any(|goal| goal.name == name) { format!("{name} (waypoint)") } else { name.into() }
    }

    /// One for those there at the start, and one for each flow.
    fn starts(&mut self, spawn: &Spawn) -> Vec<(String, Value)> {
        let usual = Distribution::Normal { mean: DEFAULT_SPEED, sd: 0.155 };
        let (v0, v0_kind, v0_sd) = self.gaussian("speeds", spawn.speed.unwrap_or(usual));
        let (radius, radius_kind, radius_sd) =
            self.gaussian("radii", spawn.radius_m.unwrap_or(Distribution::Fixed(DEFAULT_RADIUS_M)));
        let at_start = (spawn.count > 0).then(|| (spawn.name.clone(), spawn.count, None));
        let flows = spawn
            .flows
            .iter()
            .zip(1..)
            .map(|(flow, number)| (format!("{} (flow {number})", spawn.name), flow.count, Some(flow)));
        let mut starts = Vec::new();
        for (name, count, flow) in at_start.into_iter().chain(flows) {
            let mut parameters = json!({
                "number": count, "v0": v0, "v0_distribution": v0_kind, "v0_std": v0_sd,
                "radius": radius, "radius_distribution": radius_kind, "radius_std": radius_sd,
            });
            if let Some(flow) = flow {
                (parameters["use_flow_spawning"], parameters["flow_start_time"], parameters["flow_end_time"]) =
                    (true.into(), flow.from_s.into(), flow.to_s.into());
            }
            self.premovement(spawn, flow.is_some(), &mut parameters);
            let weights = self.weights(spawn, flow.is_some());
            starts.push((
                name,
                self.area(&spawn.name, &spawn.area, json!({ "parameters": parameters, "journey_weights": weights })),
            ));
        }
        starts
    }

    fn premovement(&mut self, spawn: &Spawn, is_flow: bool, parameters: &mut Value) {
        let (kind, a, b) = match spawn.premovement_s {
            Distribution::Fixed(0.0) => return,
            _ if is_flow => return self.lose("pre-movement for those who enter over time".into()),
            Distribution::Fixed(value) => ("uniform", value, value),
            Distribution::Uniform { min, max } => ("uniform", min, max),
            Distribution::LogNormal { mu, sigma } => ("lognormal", mu, sigma),
            Distribution::Gamma { shape, scale } => ("gamma", shape, scale),
            Distribution::Weibull { shape, scale } => ("weibull", scale, shape),
            Distribution::Normal { mean, sd } => {
                self.lose("normal pre-movement times, which become uniform".into());
                ("uniform", (mean - 3.0_f64.sqrt() * sd).max(0.0), mean + 3.0_f64.sqrt() * sd)
            }
        };
        self.remark("holds the pre-movement, but jupedsim-scenarios 0.7.4 fails on any".into());
        (parameters["use_premovement"], parameters["premovement_distribution"]) = (true.into(), kind.into());
        (parameters["premovement_param_a"], parameters["premovement_param_b"]) = (a.into(), b.into());
    }

    /// Without weights JuPedSim takes each person to their nearest exit, but 0.7.4 then lets no flow in.
    fn weights(&mut self, spawn: &Spawn, is_flow: bool) -> Vec<Value> {
        let routes = spawn.routes_in_use();
        if matches!(&routes[..], [Route { via, to: Destination::Nearest, .. }] if via.is_empty())
            && !is_flow
            && self.scene.goals.len() > 1
        {
            self.lose("\"nearest\" by walking distance, which becomes by a straight line".into());
            return Vec::new();
        }
        let mut weights = Vec::new();
        for route in routes {
            let last = self.scene.waypoints.iter().find(|waypoint| route.via.last() == Some(&waypoint.name));
            let from = last.map_or(&spawn.area, |waypoint| &waypoint.area).centre();
            let goals: Vec<_> = self.scene.goals.iter().filter(|goal| route.to.accepts(&goal.name)).collect();
            let Some(goal) = goals.iter().min_by(|a, b| a.area.distance_to(from).total_cmp(&b.area.distance_to(from)))
            else {
                continue;
            };
            if goals.len() > 1 || route.to == Destination::Nowhere {
                self.lose(format!("the choice of goal of \"{}\", who all go to \"{}\"", spawn.name, goal.name));
            }
            let stops = route.via.iter().cycle().take(route.stops()).map(|name| self.checkpoint_id(name));
            let (id, sequence) =
                (format!("journey_{}", self.journeys.len()), stops.chain([goal.name.clone()]).collect::<Vec<_>>());
            weights.push(json!({ "journey_id": id, "weight": route.weight }));
            self.journeys.push(json!({ "id": id, "name": id, "color": "#888888", "sequence": sequence }));
        }
        weights
    }
}
