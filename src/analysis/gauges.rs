//! Reading the scene's gauges at every step. The readings are part of a run's state, so they rewind with it.
//!
//! The definitions are PedPy's: a line counts first crossings, and density is the classic head count over area.

use super::level_of_service;
use super::statistics::round_to_thousandths;
use crate::behaviour::Stress;
use crate::geometry::{Region, Segment};
use crate::runner::Simulation;
use crate::scene::{Extent, Gauge, ObjectKind};
use crate::sim::{
    BuiltScene, ChangePhase, Clock, Motion, ObjectId, Person, PersonId, SceneChanged, Series, SimStep, Snapshots,
    StepPhase,
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// What every gauge has measured so far.
#[derive(Resource, Clone, Default)]
pub struct Readings {
    /// There is one for each place that each gauge has had, in the order in which they began.
    pub all: Vec<Reading>,
    next_id: ReadingId,
}

/// Identifies a reading, so that a line counts each person once.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ReadingId(u32);

/// What one gauge has measured in one place.
#[derive(Clone)]
pub struct Reading {
    pub gauge: Gauge,
    gauge_id: ObjectId,
    id: ReadingId,
    from_s: f64,
    /// The time at which the gauge was removed or moved, if it has been.
    pub until_s: Option<f64>,
    /// The floor that a measuring area covers. A line has none.
    region: Option<Region>,
    pub series: Series<Sample>,
    /// For a line, everyone who has crossed it. For an area, those inside it, added up over all the steps.
    tally: Tally,
    /// For how many steps it has been read.
    steps: u64,
    /// An area's density, added up over those steps.
    density_sum: f64,
    peak_density: f64,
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
    /// With `until_s`, the time for which it measured. That is `None` for a gauge that was there to the end.
    pub from_s: f64,
    pub until_s: Option<f64>,
    pub crossings: Option<u64>,
    /// The flow from the first crossing to the last, in persons a second.
    pub flow_per_s: Option<f64>,
    /// The part of the area that is floor.
    pub area_m2: Option<f64>,
    /// The mean over the time for which it measured, in persons a square metre.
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
    fn new(gauge: &Gauge, gauge_id: ObjectId, id: ReadingId, from_s: f64) -> Self {
        Self {
            gauge: gauge.clone(),
            gauge_id,
            id,
            from_s,
            until_s: None,
            region: None,
            series: default(),
            tally: default(),
            steps: 0,
            density_sum: 0.0,
            peak_density: 0.0,
            crossing_times_s: None,
        }
    }

    fn area_m2(&self) -> Option<f64> {
        // Adding 0 turns the −0 of an empty region into 0.
        self.region.as_ref().map(|region| f64::from(region.area_m2()) + 0.0)
    }

    fn is_line(&self) -> bool {
        self.region.is_none()
    }

    /// Adds the people counted in one step.
    fn add_step(&mut self, clock: &Clock, counted: Tally) {
        let now_s = clock.time_s();
        self.steps += 1;
        if let Some(area_m2) = self.area_m2().filter(|_| counted.count > 0) {
            self.density_sum += counted.count as f64 / area_m2;
            self.peak_density = self.peak_density.max(counted.count as f64 / area_m2);
        }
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
        let area_m2 = self.area_m2();
        let mean = |sum: f64| (count > 0.0).then(|| sum / count);
        Total {
            name: self.gauge.name.clone(),
            from_s: round_to_thousandths(self.from_s),
            until_s: self.until_s.map(round_to_thousandths),
            crossings: self.is_line().then_some(self.tally.count),
            flow_per_s: self
                .crossing_times_s
                .filter(|(first_s, last_s)| last_s > first_s)
                .map(|(first_s, last_s)| (count - 1.0) / (last_s - first_s)),
            area_m2,
            mean_density: area_m2.map(|_| self.density_sum / self.steps.max(1) as f64),
            peak_density: area_m2.map(|_| self.peak_density),
            mean_speed: mean(self.tally.speed_sum),
            mean_stress: mean(self.tally.stress_sum),
        }
    }
}

impl Readings {
    /// Returns the result of every reading. One that has ended is named with its times if a later one has its name.
    pub fn totals(&self) -> Vec<Total> {
        let total = |(index, reading): (usize, &Reading)| {
            let mut total = reading.total();
            let shares_name = |other: &Reading| other.gauge.name == reading.gauge.name;
            let is_superseded = self.all[index + 1..].iter().any(shares_name)
                || self.all.iter().any(|other| other.until_s.is_none() && shares_name(other));
            if let Some(until_s) = total.until_s.filter(|_| is_superseded) {
                total.name = format!("{} ({} to {until_s} s)", total.name, total.from_s);
            }
            total
        };
        self.all.iter().enumerate().map(total).collect()
    }
}

/// Starts a simulation that is measured at every step. Everything in `analysis` that takes one expects that.
pub fn simulate(built: BuiltScene) -> Simulation {
    Simulation::with_extension(built, plugin)
}

fn plugin(app: &mut App) {
    app.add_plugins(level_of_service::plugin);
    app.register_resource_snapshot::<Readings>().require_on_person::<CrossedLines>();
    app.add_systems(SceneChanged, match_readings_to_gauges.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, read_gauges.in_set(StepPhase::Measure));
}

/// Ends the reading of each gauge that has been removed or moved, and starts one for each that is new or has moved.
fn match_readings_to_gauges(built: Res<BuiltScene>, clock: Res<Clock>, mut readings: ResMut<Readings>) {
    let Readings { all, next_id } = &mut *readings;
    for reading in all.iter_mut() {
        reading.until_s.get_or_insert(clock.time_s());
    }
    for (index, gauge) in built.scene.gauges.iter().enumerate() {
        let gauge_id = built.id(ObjectKind::Gauge, index);
        let latest = all.iter().rposition(|reading| reading.gauge_id == gauge_id);
        let position = latest.filter(|&position| all[position].gauge.over == gauge.over).unwrap_or_else(|| {
            all.push(Reading::new(gauge, gauge_id, *next_id, clock.time_s()));
            next_id.0 += 1;
            all.len() - 1
        });
        let reading = &mut all[position];
        reading.gauge = gauge.clone();
        reading.until_s = None;
        if let Extent::Area(shape) = &gauge.over {
            reading.region = Some(Region::new(&built.floor.part_within(shape)));
        }
    }
    all.retain(|reading| reading.until_s.is_none() || reading.steps > 0);
}

/// Counts those who have just crossed each line for the first time, and those who are in each area.
fn read_gauges(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut readings: ResMut<Readings>,
    mut people: Query<(&Person, &Motion, &Stress, &mut CrossedLines)>,
) {
    for reading in readings.all.iter_mut().filter(|reading| reading.until_s.is_none()) {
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

    #[test]
    fn a_gauge_keeps_what_it_read_when_it_is_removed_or_moved_and_an_area_counts_only_floor() {
        let mut simulation = simulate(BuiltScene::new(scene(
            r#"floor: (tiles: (floor: [((0, 0), (22, 2))])), goals: [(area: Rect((21, 0), (22, 2)))],
               spawns: [(area: Circle((1, 1), 0.01), flows: [(count: 10, to_s: 30)], speed: Fixed(1))],
               gauges: [(name: "Gone", over: Line((2, 0), (2, 2))), (name: "Moved", over: Line((2, 0), (2, 2))),
                        (name: "Wide", over: Area(Rect((8, -2), (14, 4))))],
               events: [(at_s: 9, edits: [Remove(Gauge, "Gone")]),
                        (at_s: 15, edits: [Put(Gauge((name: "Moved", over: Line((20, 0), (20, 2)))))])]"#,
        )));
        finish(&mut simulation);
        let totals = simulation.world().resource::<Readings>().totals();
        let rows: Vec<_> = totals.iter().map(|total| (&*total.name, total.until_s, total.crossings)).collect();
        // One passes x = 2 every 3 s from about 1.3 s, and the first passes x = 20 at about 19 s.
        let moved = [("Moved (0 to 15 s)", Some(15.0), Some(5)), ("Moved", None, Some(10))];
        assert_eq!(rows, [("Gone", Some(9.0), Some(3)), moved[0], ("Wide", None, None), moved[1]]);
        assert_eq!(totals[2].area_m2, Some(12.0));
    }
}
