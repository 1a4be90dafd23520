//! What a report draws of one run: the floor, sample paths, a grid for heat maps, and curves over time.
//!
//! It is gathered as the run goes, takes no more memory for a longer run, and is saved as `survey.json`. A report
//! therefore needs no trajectories.

use super::folder::THRONG_VERSION;
use super::gauges::{Readings, Sample};
use crate::behaviour::{Stress, StressRecord};
use crate::runner::Simulation;
use crate::scene::Extent;
use crate::sim::{Body, Intent, Motion, Neighbours, Person, PersonId, Status};
use bevy::ecs::query::QueryData;
use glam::{DVec2, UVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// People are sampled this often, in simulated time.
const SAMPLE_INTERVAL_S: f64 = 0.5;
/// The grid's cells are this large, unless the floor would then be more than [`MAX_CELLS_ACROSS`] of them across.
const MIN_CELL_SIZE_M: f32 = 0.5;
const MAX_CELLS_ACROSS: f32 = 120.0;
/// Anyone beyond this row is counted in it. An event may extend the floor after the grid has been laid out.
const MAX_ROW: u32 = 9999;
/// About this many people's paths are kept, and at most twice as many if events add people.
const TARGET_PATH_COUNT: u64 = 150;
const MAX_POINTS_PER_PATH: usize = 400;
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
    /// The lower left corner of the grid.
    #[serde(rename = "corner")]
    pub grid_corner: Vec2,
    #[serde(rename = "cell_m")]
    pub cell_size_m: f32,
    /// The number of cells in each row of the grid.
    pub columns: u32,
    /// The cells that anyone was seen in, by `row × columns + column`.
    pub cells: BTreeMap<u32, GridCell>,
    /// The state of the whole crowd over time, up to the run's last step.
    #[serde(rename = "series")]
    pub crowd_samples: Vec<CrowdSample>,
}

/// Where a gauge is, and what it read over time.
#[derive(Serialize, Deserialize)]
pub struct GaugePlot {
    pub name: String,
    /// The two ends of a line, or the outline of an area.
    pub points: Vec<Vec2>,
    pub samples: Vec<Sample>,
}

/// What happened in one cell of the grid over the whole run.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct GridCell {
    /// The time that people spent here, added up.
    pub person_s: f32,
    /// The same time, weighted by their stress.
    pub stress_s: f32,
    /// The part of `person_s` that they spent jammed.
    pub jammed_s: f32,
    /// The first and the last time that anyone was jammed here.
    #[serde(rename = "jam_s")]
    pub jam_period_s: Option<[f32; 2]>,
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
}

impl PedestrianItem<'_, '_> {
    fn is_jammed(&self) -> bool {
        let desired_speed = self.intent.speed.min(self.body.free_speed);
        // Someone who has only just entered has not moved yet, and is slow for that reason alone.
        let has_moved = self.motion.previous_position != self.motion.position();
        self.motion.velocity.length() < JAMMED_SPEED_FRACTION * desired_speed
            && matches!(self.status, Status::Walking | Status::Stuck)
            && !self.neighbours.is_empty()
            && has_moved
    }
}

/// One person's part in one sample of the grid.
struct CellVisit {
    cell_index: u32,
    person_id: PersonId,
    stress: f32,
    is_jammed: bool,
}

impl PlotData {
    /// Lays the grid over the floor of a simulation that is about to start.
    pub fn new(simulation: &Simulation) -> Self {
        let floor = &simulation.built().floor;
        let (min, max) = floor.walls.bounds().unwrap_or_default();
        let cell_size_m = ((max - min).max_element() / MAX_CELLS_ACROSS).max(MIN_CELL_SIZE_M);
        Self {
            throng_version: THRONG_VERSION.into(),
            fingerprint: simulation.initial_scene().fingerprint(),
            origin: floor.origin,
            floor_rings: floor.rings().map(|ring| ring.iter().map(|edge| edge.from).collect()).collect(),
            grid_corner: min,
            cell_size_m,
            columns: ((max.x - min.x) / cell_size_m) as u32 + 1,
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
            visits.push(CellVisit {
                cell_index: self.cell_index_at(position),
                person_id,
                stress: pedestrian.stress.level,
                is_jammed: pedestrian.is_jammed(),
            });
            let is_sampled = person_id.0.is_multiple_of(path_id_stride);
            if is_sampled && u64::from(person_id.0 / path_id_stride) <= 2 * TARGET_PATH_COUNT {
                self.extend_path(person_id, position);
            }
        }
        let steps_per_sample = (SAMPLE_INTERVAL_S / clock.step_s).round().max(1.0);
        self.add_visits(visits, clock.time_s() as f32, (steps_per_sample * clock.step_s) as f32);
    }

    /// Copies the goals, the gauges' readings and the crowd's curves out of a simulation that has ended.
    pub fn finish(&mut self, simulation: &Simulation) {
        let built = simulation.built();
        let to_local = |points: Vec<DVec2>| points.into_iter().map(|point| built.floor.local(point)).collect();
        self.goals = built.scene.goals.iter().map(|goal| (goal.name.clone(), to_local(goal.area.outline()))).collect();
        for reading in &simulation.world().resource::<Readings>().all {
            let points = match &reading.gauge.over {
                &Extent::Line(from, to) => vec![from, to],
                Extent::Area(shape) => shape.outline(),
            };
            self.gauges.push(GaugePlot {
                name: reading.gauge.name.clone(),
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

    /// Returns the lower left corner of the cell with this index.
    pub fn cell_corner(&self, index: u32) -> Vec2 {
        let columns = self.columns.max(1);
        self.grid_corner + UVec2::new(index % columns, index / columns).as_vec2() * self.cell_size_m
    }

    pub fn cell_area_m2(&self) -> f32 {
        self.cell_size_m * self.cell_size_m
    }

    /// Returns the time spent jammed, added up over everyone.
    pub fn jammed_person_s(&self) -> f64 {
        // An empty sum is −0, which adding 0 turns into 0.
        self.cells.values().map(|cell| f64::from(cell.jammed_s)).sum::<f64>() + 0.0
    }

    fn cell_index_at(&self, position: Vec2) -> u32 {
        let cell = ((position - self.grid_corner) / self.cell_size_m).as_uvec2();
        cell.y.min(MAX_ROW) * self.columns + cell.x.min(self.columns - 1)
    }

    /// Adds a point to someone's path, to the centimetre, once they have moved half a cell from the last one.
    fn extend_path(&mut self, person_id: PersonId, position: Vec2) {
        let path = self.paths.entry(person_id).or_default();
        let has_moved_on = path.last().is_none_or(|last| last.distance(position) > self.cell_size_m / 2.0);
        if has_moved_on && path.len() < MAX_POINTS_PER_PATH {
            path.push((position * 100.0).round() / 100.0);
        }
    }

    /// Adds one sample to the grid. Each visit stands for `duration_s` spent in its cell.
    fn add_visits(&mut self, mut visits: Vec<CellVisit>, time_s: f32, duration_s: f32) {
        // Entities come in no fixed order, and the sums must be the same in every run.
        visits.sort_unstable_by_key(|visit| (visit.cell_index, visit.person_id));
        for same_cell in visits.chunk_by(|a, b| a.cell_index == b.cell_index) {
            let cell = self.cells.entry(same_cell[0].cell_index).or_default();
            for visit in same_cell {
                cell.person_s += duration_s;
                cell.stress_s += duration_s * visit.stress;
                if visit.is_jammed {
                    cell.jammed_s += duration_s;
                    let first_s = cell.jam_period_s.map_or(time_s, |[first_s, _]| first_s);
                    cell.jam_period_s = Some([first_s, time_s]);
                }
            }
        }
    }
}
