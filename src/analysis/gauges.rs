//! Reading the scene's gauges at every step. The readings are part of a run's state, so they rewind with it.
//!
//! The definitions are PedPy's: a line counts first crossings, and density is the classic head count over area.

use crate::behaviour::Stress;
use crate::geometry::{Region, Segment};
use crate::runner::Simulation;
use crate::scene::{Extent, Gauge};
use crate::sim::{
    BuiltScene, ChangePhase, Clock, Motion, Person, PersonId, SceneChanged, Series, SimStep, Snapshots, StepPhase,
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// What every gauge has measured so far.
#[derive(Resource, Clone, Default)]
pub struct Readings {
    /// There is one for each of the scene's gauges, in the same order.
    pub all: Vec<Reading>,
    next_id: ReadingId,
}

/// Identifies a reading through edits that rename or reorder the gauges.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ReadingId(u32);

/// What one gauge has measured so far.
#[derive(Clone)]
pub struct Reading {
    pub gauge: Gauge,
    id: ReadingId,
    /// The ground that a measuring area covers. A line has none.
    region: Option<Region>,
    pub series: Series<Sample>,
    /// For a line, everyone who has crossed it. For an area, those inside it, added up over all the steps.
    tally: Tally,
    /// For how many steps it has been read.
    steps: u64,
    /// The most people counted in one step.
    peak_count: u32,
    /// The times of a line's first crossing and of its last.
    crossing_times_s: Option<(f64, f64)>,
}

/// A number of people, with the sums of their speeds and of their levels of stress.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u64,
    speed_sum: f64,
    stress_sum: f64,
}

/// Someone whom a gauge counts in this step.
struct CountedPerson {
    id: PersonId,
    speed: f64,
    stress: f64,
}

/// A gauge's value at one time. A line's is of all who have crossed so far, and an area's of those who are in it now.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub time_s: f64,
    pub count: u32,
    /// Their mean speed, in m/s.
    pub speed: f32,
    /// Their mean level of stress.
    pub stress: f32,
}

/// A gauge's result for a whole run. A line has no densities, and an area no crossings.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Total {
    pub name: String,
    pub crossings: Option<u64>,
    /// The flow from the first crossing to the last, in persons a second.
    pub flow_per_s: Option<f64>,
    pub area_m2: Option<f64>,
    /// The mean over the whole run, in persons a square metre.
    pub mean_density: Option<f64>,
    pub peak_density: Option<f64>,
    pub mean_speed: Option<f64>,
    pub mean_stress: Option<f64>,
}

/// The measuring lines that someone has crossed, so that none counts them twice.
#[derive(Component, Clone, Default)]
struct CrossedLines(Vec<ReadingId>);

impl Tally {
    /// Adds people up in order of id, so that the sums round the same way in every run.
    fn of(mut people: Vec<CountedPerson>) -> Self {
        people.sort_unstable_by_key(|person| person.id);
        Self {
            count: people.len() as u64,
            speed_sum: people.iter().map(|person| person.speed).sum(),
            stress_sum: people.iter().map(|person| person.stress).sum(),
        }
    }

    fn to_sample(self, time_s: f64) -> Sample {
        let mean = |sum: f64| (sum / self.count.max(1) as f64) as f32;
        Sample { time_s, count: self.count as u32, speed: mean(self.speed_sum), stress: mean(self.stress_sum) }
    }
}

impl Reading {
    fn new(gauge: &Gauge, id: ReadingId, built: &BuiltScene) -> Self {
        let region = match &gauge.over {
            Extent::Area(shape) => Some(built.floor.region(shape)),
            Extent::Line(..) => None,
        };
        Self {
            gauge: gauge.clone(),
            id,
            region,
            series: default(),
            tally: default(),
            steps: 0,
            peak_count: 0,
            crossing_times_s: None,
        }
    }

    fn is_line(&self) -> bool {
        self.region.is_none()
    }

    /// Adds the people counted in one step.
    fn add_step(&mut self, clock: &Clock, counted: Tally) {
        let now_s = clock.time_s();
        self.steps += 1;
        self.peak_count = self.peak_count.max(counted.count as u32);
        self.tally.count += counted.count;
        self.tally.speed_sum += counted.speed_sum;
        self.tally.stress_sum += counted.stress_sum;
        if self.is_line() && counted.count > 0 {
            let first_s = self.crossing_times_s.map_or(now_s, |(first_s, _)| first_s);
            self.crossing_times_s = Some((first_s, now_s));
        }
        let sampled = if self.is_line() { self.tally } else { counted };
        self.series.record_if_due(clock, sampled.to_sample(now_s));
    }

    /// Returns the result for the run so far.
    pub fn total(&self) -> Total {
        let count = self.tally.count as f64;
        let area_m2 = self.region.as_ref().map(|region| f64::from(region.area_m2()));
        let mean = |sum: f64| (count > 0.0).then(|| sum / count);
        Total {
            name: self.gauge.name.clone(),
            crossings: self.is_line().then_some(self.tally.count),
            flow_per_s: self
                .crossing_times_s
                .filter(|(first_s, last_s)| last_s > first_s)
                .map(|(first_s, last_s)| (count - 1.0) / (last_s - first_s)),
            area_m2,
            mean_density: area_m2.map(|area_m2| count / (self.steps.max(1) as f64 * area_m2)),
            peak_density: area_m2.map(|area_m2| f64::from(self.peak_count) / area_m2),
            mean_speed: mean(self.tally.speed_sum),
            mean_stress: mean(self.tally.stress_sum),
        }
    }
}

/// Starts a simulation whose gauges are read at every step. Everything in `analysis` that takes one expects that.
pub fn simulate(built: BuiltScene) -> Simulation {
    Simulation::with_extension(built, plugin)
}

fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Readings>().require_on_person::<CrossedLines>();
    app.add_systems(SceneChanged, match_readings_to_gauges.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, read_gauges.in_set(StepPhase::Measure));
}

/// Keeps the reading of each gauge that is still in the same place. One that is new or has moved starts from nothing.
fn match_readings_to_gauges(built: Res<BuiltScene>, mut readings: ResMut<Readings>) {
    let mut old_readings = std::mem::take(&mut readings.all);
    for gauge in &built.scene.gauges {
        let reading = match old_readings.iter().position(|reading| reading.gauge.over == gauge.over) {
            Some(index) => Reading { gauge: gauge.clone(), ..old_readings.remove(index) },
            None => {
                let id = readings.next_id;
                readings.next_id.0 += 1;
                Reading::new(gauge, id, &built)
            }
        };
        readings.all.push(reading);
    }
}

/// Counts those who have just crossed each line for the first time, and those who are in each area.
fn read_gauges(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut readings: ResMut<Readings>,
    mut people: Query<(&Person, &Motion, &Stress, &mut CrossedLines)>,
) {
    for reading in &mut readings.all {
        let line = match reading.gauge.over {
            Extent::Line(from, to) => Some(Segment { from: built.floor.local(from), to: built.floor.local(to) }),
            Extent::Area(_) => None,
        };
        let mut counted = Vec::new();
        for (person, motion, stress, mut crossed) in &mut people {
            let stride = Segment { from: motion.previous_position, to: motion.position() };
            let is_first_crossing = line.is_some_and(|line| line.crosses(stride)) && !crossed.0.contains(&reading.id);
            if is_first_crossing {
                crossed.0.push(reading.id);
            }
            if is_first_crossing || reading.region.as_ref().is_some_and(|region| region.contains(motion.position())) {
                let speed = motion.velocity.length().into();
                counted.push(CountedPerson { id: person.id, speed, stress: stress.level.into() });
            }
        }
        reading.add_step(&clock, Tally::of(counted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{finish, scene};

    #[test]
    fn a_steady_stream_has_its_flow_speed_and_density() {
        let mut simulation = simulate(BuiltScene::new(scene(
            "floor: (tiles: (floor: [((0, 0), (22, 2))])), goals: [(area: Rect((21, 0), (22, 2)))],
             spawns: [(area: Circle((1, 1), 0.01), flows: [(count: 20, to_s: 60)], speed: Fixed(1))],
             gauges: [(over: Line((10, 0), (10, 2))), (over: Area(Rect((8, 0), (14, 2))))]",
        )));
        let time_s = finish(&mut simulation);
        let [line, area] = [0, 1].map(|index| simulation.world().resource::<Readings>().all[index].total());
        let near = |value: Option<f64>, expected: f64| (value.unwrap() / expected - 1.0).abs() < 0.02;
        assert!(
            line.crossings == Some(20) && near(line.flow_per_s, 1.0 / 3.0) && near(line.mean_speed, 1.0),
            "{line:?}"
        );
        // Each of 20 people is 6 s on 12 m².
        assert!(near(area.mean_density, 10.0 / time_s) && near(area.mean_speed, 1.0), "{area:?}");
    }
}
