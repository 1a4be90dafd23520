//! Reading the scene's gauges at every step. The readings are part of a run's state, so they rewind with it.
//!
//! The definitions are PedPy's: a line counts first crossings, and density is the classic head count over area.

use crate::behaviour::Stress;
use crate::geometry::{Region, Segment};
use crate::runner::Simulation;
use crate::scene::{Extent, Gauge};
use crate::sim::{BuiltScene, ChangePhase, Clock, Motion, Person, SceneChanged, Series, SimStep, Snapshots, StepPhase};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// In the order of the scene's gauges.
#[derive(Resource, Clone, Default)]
pub struct Readings {
    pub all: Vec<Reading>,
    /// How many have been started, so that each has a number of its own.
    started: u32,
}

#[derive(Clone)]
pub struct Reading {
    pub gauge: Gauge,
    number: u32,
    /// An area's.
    region: Option<Region>,
    pub series: Series<Sample>,
    /// Crossings, or people inside added up over the steps; and their speeds and stresses, added up likewise.
    count: u64,
    sums: [f64; 2],
    steps: u64,
    most_inside: u32,
    /// The first crossing and the last.
    span_s: Option<[f64; 2]>,
}

/// For a line, all who have crossed so far. For an area, those who are in it now.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub time_s: f64,
    pub count: u32,
    pub speed: f32,
    pub stress: f32,
}

/// What a gauge comes to over a whole run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Total {
    pub name: String,
    pub crossings: Option<u64>,
    /// From the first crossing to the last, in persons a second.
    pub flow_per_s: Option<f64>,
    pub area_m2: Option<f64>,
    /// Over the whole run, in persons a square metre.
    pub mean_density: Option<f64>,
    pub peak_density: Option<f64>,
    pub mean_speed: Option<f64>,
    pub mean_stress: Option<f64>,
}

/// The numbers of the lines that someone has crossed.
#[derive(Component, Clone, Default)]
struct Crossed(Vec<u32>);

impl Reading {
    pub fn total(&self) -> Total {
        let (count, area_m2) = (self.count as f64, self.region.as_ref().map(|region| f64::from(region.area_m2())));
        let [mean_speed, mean_stress] = self.sums.map(|sum| (count > 0.0).then(|| sum / count));
        Total {
            name: self.gauge.name.clone(),
            crossings: self.region.is_none().then_some(self.count),
            flow_per_s: self
                .span_s
                .filter(|[first_s, last_s]| last_s > first_s)
                .map(|[first_s, last_s]| (count - 1.0) / (last_s - first_s)),
            area_m2,
            mean_density: area_m2.map(|area_m2| count / (self.steps.max(1) as f64 * area_m2)),
            peak_density: area_m2.map(|area_m2| f64::from(self.most_inside) / area_m2),
            mean_speed,
            mean_stress,
        }
    }
}

/// Starts a simulation whose gauges are read at every step. Everything in `analysis` that takes one expects that.
pub fn simulate(built: BuiltScene) -> Simulation {
    Simulation::extended(built, plugin)
}

fn plugin(app: &mut App) {
    app.register_resource_snapshot::<Readings>().require_on_person::<Crossed>();
    app.add_systems(SceneChanged, follow_scene.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, read.in_set(StepPhase::Measure));
}

/// A gauge that is new, or has been moved, starts from nothing.
fn follow_scene(built: Res<BuiltScene>, mut readings: ResMut<Readings>) {
    let mut old = std::mem::take(&mut readings.all);
    for gauge in &built.scene.gauges {
        let kept = old.iter().position(|reading| reading.gauge.over == gauge.over).map(|index| old.remove(index));
        readings.started += 1;
        let fresh = || Reading {
            gauge: gauge.clone(),
            number: readings.started,
            region: if let Extent::Area(shape) = &gauge.over { Some(built.floor.region(shape)) } else { None },
            series: default(),
            count: 0,
            sums: [0.0; 2],
            steps: 0,
            most_inside: 0,
            span_s: None,
        };
        let reading = Reading { gauge: gauge.clone(), ..kept.unwrap_or_else(fresh) };
        readings.all.push(reading);
    }
}

fn read(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut readings: ResMut<Readings>,
    mut people: Query<(&Person, &Motion, &Stress, &mut Crossed)>,
) {
    for reading in &mut readings.all {
        let line = match reading.gauge.over {
            Extent::Line(from, to) => Some(Segment { from: built.floor.local(from), to: built.floor.local(to) }),
            Extent::Area(_) => None,
        };
        let mut found = Vec::new();
        for (person, motion, stress, mut crossed) in &mut people {
            let crosses =
                line.is_some_and(|line| line.crosses(Segment { from: motion.previous, to: motion.position() }));
            let is_new = crosses && !crossed.0.contains(&reading.number);
            if is_new {
                crossed.0.push(reading.number);
            }
            if is_new || reading.region.as_ref().is_some_and(|region| region.contains(motion.position())) {
                found.push((person.id, [motion.velocity.length(), stress.level].map(f64::from)));
            }
        }
        found.sort_unstable_by_key(|one| one.0);
        let (count, sums) = (found.len() as u64, [0, 1].map(|part| found.iter().map(|one| one.1[part]).sum::<f64>()));
        (reading.steps, reading.count, reading.most_inside) =
            (reading.steps + 1, reading.count + count, reading.most_inside.max(count as u32));
        reading.sums = [0, 1].map(|part| reading.sums[part] + sums[part]);
        if line.is_some() && count > 0 {
            reading.span_s.get_or_insert([clock.time_s(); 2])[1] = clock.time_s();
        }
        let (count, sums) = if line.is_some() { (reading.count, reading.sums) } else { (count, sums) };
        let [speed, stress] = sums.map(|sum| (sum / count.max(1) as f64) as f32);
        reading.series.offer(&clock, Sample { time_s: clock.time_s(), count: count as u32, speed, stress });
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
