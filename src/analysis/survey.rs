//! What a report draws of one run, gathered as it goes: `survey.json`. It takes no more memory for a longer run.

use super::gauges::{Readings, Sample};
use crate::behaviour::{Stress, StressRecord};
use crate::runner::Simulation;
use crate::scene::{Extent, Shape};
use crate::sim::{Body, Intent, Motion, Neighbours, Person, PersonId, Status};
use glam::{DVec2, UVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const EVERY_S: f64 = 0.5;
const FINEST_CELL_M: f32 = 0.5;
const MOST_CELLS_ACROSS: f32 = 120.0;
/// About so many people's paths are kept, each of at most so many points.
const PATHS: u64 = 150;
const MOST_POINTS: usize = 400;
/// Someone among others who wants to walk, and goes at less than this share of their speed, is jammed.
const JAMMED_PACE: f32 = 0.4;

/// Places are measured from the origin.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Survey {
    pub throng: String,

    /// Of the scene as it began.
    pub fingerprint: String,
    pub origin: DVec2,
    /// The rings of the floor at the start.
    pub rings: Vec<Vec<Vec2>>,
    pub goals: Vec<(String, Vec<Vec2>)>,
    pub gauges: Vec<Gauged>,
    pub paths: BTreeMap<PersonId, Vec<Vec2>>,
    pub corner: Vec2,
    pub cell_m: f32,
    pub columns: u32,
    /// By their index, row after row.
    pub cells: BTreeMap<u32, Cell>,
    /// The time, the number who have arrived, and the mean and the peak of stress.
    pub series: Vec<[f32; 4]>,
}

#[derive(Serialize, Deserialize)]
pub struct Gauged {
    pub name: String,
    /// Two for a line.
    pub points: Vec<Vec2>,
    pub samples: Vec<Sample>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cell {
    /// The time that people spent here, added up; the same weighted by their stress; and the jammed part of it.
    pub person_s: f32,
    pub stress_s: f32,
    pub jammed_s: f32,
    /// The first and the last time that anyone was jammed here.
    pub jam_s: Option<[f32; 2]>,
}

/// Adjoining cells in which people were jammed.
#[derive(Serialize, Deserialize)]
pub struct Jam {
    /// Where it was worst.
    pub x: f64,
    pub y: f64,
    pub area_m2: f64,
    pub from_s: f64,
    pub until_s: f64,
    pub person_s: f64,
}

fn to_centimetres(point: Vec2) -> Vec2 {
    (point * 100.0).round() / 100.0
}

impl Survey {
    pub fn new(simulation: &Simulation) -> Self {
        let floor = &simulation.built().floor;
        let (min, max) = floor.walls.bounds().unwrap_or_default();
        let cell_m = ((max - min).max_element() / MOST_CELLS_ACROSS).max(FINEST_CELL_M);
        Self {
            throng: env!("CARGO_PKG_VERSION").into(),

            fingerprint: simulation.initial_scene().fingerprint(),
            origin: floor.origin,
            rings: floor.rings().map(|ring| ring.iter().map(|edge| edge.from).collect()).collect(),
            corner: min,
            cell_m,
            columns: ((max.x - min.x) / cell_m) as u32 + 1,
            ..Self::default()
        }
    }

    pub fn corner_of(&self, cell: u32) -> Vec2 {
        self.corner + UVec2::new(cell % self.columns.max(1), cell / self.columns.max(1)).as_vec2() * self.cell_m
    }

    pub fn observe(&mut self, simulation: &Simulation) {
        let (clock, world) = (simulation.clock(), simulation.world());
        let query = || world.try_query::<(&Person, &Body, &Motion, &Intent, &Status, &Stress, &Neighbours)>();
        let Some(mut people) = clock.is_multiple_of(EVERY_S).then(query).flatten() else { return };
        let (now_s, span_s) =
            (clock.time_s() as f32, ((EVERY_S / clock.step_s).round().max(1.0) * clock.step_s) as f32);
        let every = (simulation.initial_scene().head_count() / PATHS + 1) as u32;
        let mut seen = Vec::new();
        for (person, body, motion, intent, status, stress, neighbours) in people.iter(world) {
            let cell =
                ((motion.position() - self.corner) / self.cell_m).as_uvec2().min(UVec2::new(self.columns - 1, 9999));
            let is_slow = motion.velocity.length() < JAMMED_PACE * intent.speed.min(body.free_speed);
            let is_jammed = is_slow
                && matches!(status, Status::Walking | Status::Stuck)
                && !neighbours.is_empty()
                && motion.previous_position != motion.position();
            seen.push((cell.y * self.columns + cell.x, person.id, stress.level, is_jammed));
            if person.id.0.is_multiple_of(every) && u64::from(person.id.0 / every) <= 2 * PATHS {
                let path = self.paths.entry(person.id).or_default();
                if path.len() < MOST_POINTS
                    && path.last().is_none_or(|last| last.distance(motion.position()) > self.cell_m / 2.0)
                {
                    path.push(to_centimetres(motion.position()));
                }
            }
        }
        seen.sort_unstable_by_key(|&(cell, id, ..)| (cell, id));
        for here in seen.chunk_by(|a, b| a.0 == b.0) {
            let cell = self.cells.entry(here[0].0).or_default();
            for &(.., stress, is_jammed) in here {
                (cell.person_s, cell.stress_s) = (cell.person_s + span_s, cell.stress_s + span_s * stress);
                if is_jammed {
                    cell.jammed_s += span_s;
                    cell.jam_s.get_or_insert([now_s; 2])[1] = now_s;
                }
            }
        }
    }

    pub fn finish(&mut self, simulation: &Simulation) {
        let (built, world) = (simulation.built(), simulation.world());
        let local = |points: Vec<DVec2>| points.into_iter().map(|point| built.floor.local(point)).collect();
        self.goals = built.scene.goals.iter().map(|goal| (goal.name.clone(), local(goal.area.outline()))).collect();
        let gauges = world.resource::<Readings>().all.iter().map(|reading| Gauged {
            name: reading.gauge.name.clone(),
            points: local(match &reading.gauge.over {
                &Extent::Line(from, to) => vec![from, to],
                Extent::Area(shape) => Shape::outline(shape),
            }),
            samples: reading.series.samples.clone(),
        });
        self.gauges = gauges.collect();
        let samples = world.resource::<StressRecord>().series.samples.iter();
        self.series =
            samples.map(|sample| [sample.time_s as f32, sample.arrived as f32, sample.mean, sample.peak]).collect();
        let [.., mean, peak] = self.series.last().copied().unwrap_or_default();
        self.series.push([simulation.time_s() as f32, simulation.head_count().arrived as f32, mean, peak]);
    }

    pub fn jammed_person_s(&self) -> f64 {
        self.cells.values().map(|cell| f64::from(cell.jammed_s)).sum::<f64>() + 0.0
    }

    /// The worst first. A cell counts once people have been jammed in it for 5 s a square metre.
    pub fn jams(&self) -> Vec<Jam> {
        const LEAST_S_A_M2: f32 = 5.0;
        const MOST_JAMS: usize = 10;
        let cell_m2 = self.cell_m * self.cell_m;
        let mut left = self.cells.clone();
        left.retain(|_, cell| cell.jammed_s >= LEAST_S_A_M2 * cell_m2.min(1.0));
        let mut jams = Vec::new();
        while let Some((&worst, _)) =
            left.iter().max_by(|a, b| a.1.jammed_s.total_cmp(&b.1.jammed_s)).filter(|_| jams.len() < 10 * MOST_JAMS)
        {
            let DVec2 { x, y } = self.origin + (self.corner_of(worst) + self.cell_m / 2.0).as_dvec2();
            let mut jam = Jam { x, y, area_m2: 0.0, from_s: f64::MAX, until_s: 0.0, person_s: 0.0 };
            let mut open = vec![worst];
            while let Some(index) = open.pop() {
                let Some(Cell { jammed_s, jam_s: Some([from_s, until_s]), .. }) = left.remove(&index) else { continue };
                (jam.area_m2, jam.person_s) = (jam.area_m2 + f64::from(cell_m2), jam.person_s + f64::from(jammed_s));
                (jam.from_s, jam.until_s) = (jam.from_s.min(from_s.into()), jam.until_s.max(until_s.into()));
                let rows = [index.wrapping_sub(self.columns), index, index + self.columns];
                let near = rows.into_iter().flat_map(|row| [row.wrapping_sub(1), row, row.wrapping_add(1)]);
                open.extend(near.filter(|other| (other % self.columns).abs_diff(index % self.columns) <= 1));
            }
            jams.push(jam);
        }
        jams.sort_by(|a, b| b.person_s.total_cmp(&a.person_s));
        jams.truncate(MOST_JAMS);
        jams
    }
}
