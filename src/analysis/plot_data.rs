//! What a report draws of one run: the floor, sample paths, a grid for heat maps, and curves over time.
//!
//! It is gathered as the run goes, takes no more memory for a longer run, and is saved as `survey.json`. A report
//! therefore needs no trajectories.

use super::folder::THRONG_VERSION;
use super::gauges::{Readings, Sample};
use super::grid::{Grid, Visit};
use super::jams::{Jam, find_jams};
use super::level_of_service::{LevelOfService, SAMPLE_INTERVAL_S, sample_duration_s};
use crate::behaviour::{Stress, StressRecord};
use crate::geometry::Floor;
use crate::routing::Queues;
use crate::runner::Simulation;
use crate::scene::Extent;
use crate::sim::{Body, Intent, Motion, Neighbours, Person, PersonId, Status};
use bevy::ecs::query::QueryData;
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// About this many people's paths are kept, and at most twice as many if events add people.
const TARGET_PATH_COUNT: u64 = 150;
/// A path that grows to this many points loses every other one.
const MAX_POINTS_PER_PATH: usize = 400;
/// The points of a path are at least this far apart.
const MIN_PATH_PIECE_M: f32 = 0.25;
/// Someone among others who wants to walk, and goes at less than this share of their speed, is jammed.
const JAMMED_SPEED_FRACTION: f32 = 0.4;

/// The content of `survey.json`. Positions are in metres from `origin`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlotData {
    #[serde(rename = "throng")]
    pub throng_version: String,
    /// The fingerprint of the scene before any event changed it.
    pub fingerprint: String,
    /// The floor's origin, in the scene's own coordinates.
    pub origin: DVec2,
    /// The outer boundaries and the holes of the floor at the start.
    #[serde(rename = "rings")]
    pub floor_rings: Vec<Vec<Vec2>>,
    /// The name and the outline of each goal.
    pub goals: Vec<(String, Vec<Vec2>)>,
    pub gauges: Vec<GaugePlot>,
    /// The paths of an evenly spread sample of people, by their ids.
    pub paths: BTreeMap<PersonId, Vec<Vec2>>,
    #[serde(flatten)]
    pub grid: Grid,
    /// The name of each waypoint with servers, and the length of its line against time.
    pub queues: Vec<(String, Vec<Vec2>)>,
    /// The state of the whole crowd over time, up to the run's last step.
    #[serde(rename = "series")]
    pub crowd_samples: Vec<CrowdSample>,
    /// With `jammed_person_s`, what the whole grid showed before it was thinned. The summary saves them.
    #[serde(skip)]
    pub jams: Vec<Jam>,
    #[serde(skip)]
    pub jammed_person_s: f64,
    #[serde(skip)]
    first_floor: Option<Arc<Floor>>,
}

/// Where a gauge is, and what it read over time.
#[derive(Serialize, Deserialize)]
pub struct GaugePlot {
    pub name: String,
    /// The two ends of a line, or the outline of an area.
    pub points: Vec<Vec2>,
    pub samples: Vec<Sample>,
}

/// The whole crowd at one time. It is saved as a list of four numbers, which keeps the file small.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(from = "[f32; 4]", into = "[f32; 4]")]
pub struct CrowdSample {
    pub time_s: f32,
    /// How many people have arrived so far.
    pub arrived: f32,
    pub mean_stress: f32,
    pub peak_stress: f32,
}

impl From<[f32; 4]> for CrowdSample {
    fn from([time_s, arrived, mean_stress, peak_stress]: [f32; 4]) -> Self {
        Self { time_s, arrived, mean_stress, peak_stress }
    }
}

impl From<CrowdSample> for [f32; 4] {
    fn from(sample: CrowdSample) -> Self {
        [sample.time_s, sample.arrived, sample.mean_stress, sample.peak_stress]
    }
}

/// What is read of each person at each sample.
#[derive(QueryData)]
struct Pedestrian {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    intent: &'static Intent,
    status: &'static Status,
    stress: &'static Stress,
    neighbours: &'static Neighbours,
    level: &'static LevelOfService,
}

impl PedestrianItem<'_, '_> {
    fn is_jammed(&self) -> bool {
        let desired_speed = self.intent.speed.min(self.body.free_speed);
        // Someone who has only just entered has not moved yet, and is slow for that reason alone.
        let has_moved = self.motion.previous_position != self.motion.position() || self.motion.velocity != Vec2::ZERO;
        self.motion.velocity.length() < JAMMED_SPEED_FRACTION * desired_speed
            && matches!(self.status, Status::Walking | Status::Stuck)
            && !self.neighbours.is_empty()
            && has_moved
    }
}

impl PlotData {
    /// Lays the grid over the floor of a simulation that is about to start.
    pub fn new(simulation: &Simulation) -> Self {
        let floor = &simulation.built().floor;
        let (min, _) = floor.walls.bounds().unwrap_or_default();
        Self {
            throng_version: THRONG_VERSION.into(),
            fingerprint: simulation.initial_scene().fingerprint(),
            origin: floor.origin,
            floor_rings: floor.rings().map(|ring| ring.iter().map(|edge| edge.from).collect()).collect(),
            grid: Grid::new(min),
            first_floor: Some(floor.clone()),
            ..Self::default()
        }
    }

    /// Adds everyone to the grid and the paths, if a sample is due. It is to be called at every step.
    pub fn observe(&mut self, simulation: &Simulation) {
        let clock = simulation.clock();
        if !clock.is_multiple_of(SAMPLE_INTERVAL_S) {
            return;
        }
        let Some(mut pedestrians) = simulation.world().try_query::<Pedestrian>() else { return };
        let path_id_stride = (simulation.initial_scene().head_count() / TARGET_PATH_COUNT + 1) as u32;
        let mut visits = Vec::new();
        for pedestrian in pedestrians.iter(simulation.world()) {
            let person_id = pedestrian.person.id;
            let position = pedestrian.motion.position();
            let stress = pedestrian.stress.level;
            visits.push((
                person_id,
                Visit { position, stress, is_jammed: pedestrian.is_jammed(), level: pedestrian.level.0 },
            ));
            let is_sampled = person_id.0.is_multiple_of(path_id_stride);
            if is_sampled && u64::from(person_id.0 / path_id_stride) <= 2 * TARGET_PATH_COUNT {
                self.extend_path(person_id, position);
            }
        }
        // Entities come in no fixed order, and the sums must be the same in every run.
        visits.sort_unstable_by_key(|&(person_id, _)| person_id);
        for (_, visit) in &visits {
            self.grid.add(visit, clock.time_s() as f32, sample_duration_s(&clock) as f32);
        }
    }

    /// Finds the jams, and copies the goals, the readings and the curves out of a simulation that has ended.
    pub fn finish(&mut self, simulation: &Simulation) {
        let built = simulation.built();
        self.jams = find_jams(&self.grid, [self.first_floor.as_ref().unwrap_or(&built.floor), &built.floor]);
        self.jammed_person_s = self.grid.jammed_person_s();
        self.grid.finish();
        for (&id, queue) in &simulation.world().resource::<Queues>().0 {
            let lengths = queue.record.series.samples.iter().map(|&(time_s, length)| Vec2::new(time_s, length as f32));
            self.queues.push((built.identities.name(id).into(), lengths.collect()));
        }
        let to_local = |points: Vec<DVec2>| points.into_iter().map(|point| built.floor.local(point)).collect();
        self.goals = built.scene.goals.iter().map(|goal| (goal.name.clone(), to_local(goal.area.outline()))).collect();
        let readings = simulation.world().resource::<Readings>();
        for (reading, total) in readings.all.iter().zip(readings.totals()) {
            let points = match &reading.gauge.over {
                &Extent::Line(from, to) => vec![from, to],
                Extent::Area(shape) => shape.outline(),
            };
            self.gauges.push(GaugePlot {
                name: total.name,
                points: to_local(points),
                samples: reading.series.samples.clone(),
            });
        }
        for sample in &simulation.world().resource::<StressRecord>().series.samples {
            self.crowd_samples.push(CrowdSample {
                time_s: sample.time_s as f32,
                arrived: sample.arrived as f32,
                mean_stress: sample.mean,
                peak_stress: sample.peak,
            });
        }
        // The run may have ended between two samples, and its curves must still reach the last arrival.
        self.crowd_samples.push(CrowdSample {
            time_s: simulation.time_s() as f32,
            arrived: simulation.head_count().arrived as f32,
            ..self.crowd_samples.last().copied().unwrap_or_default()
        });
    }

    /// Adds a point to someone's path, to the centimetre, once they have moved on from the last one.
    fn extend_path(&mut self, person_id: PersonId, position: Vec2) {
        let path = self.paths.entry(person_id).or_default();
        if path.len() == MAX_POINTS_PER_PATH {
            *path = path.iter().copied().step_by(2).collect();
        }
        if path.last().is_none_or(|last| last.distance(position) > MIN_PATH_PIECE_M) {
            path.push((position * 100.0).round() / 100.0);
        }
    }
}
