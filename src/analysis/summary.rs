//! The outcome of a run, as `summary.json` and as the text that `throng run` prints.

use super::folder::THRONG_VERSION;
use super::gauges::{Readings, Total};
use super::jams::Jam;
use super::level_of_service::{Level, TimeAtLevels};
use super::plot_data::PlotData;
use super::statistics::round_to_thousandths;
use super::waits::{LateEntry, QueueTotal};
use crate::behaviour::StressRecord;
use crate::routing::{Arrivals, Navigation};
use crate::runner::Simulation;
use crate::sim::{Entries, Person, PersonId, Status, StruckByCars};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

/// The printed summary cuts each of its lists off after this many lines.
const MAX_LINES_PER_LIST: usize = 8;

/// Why a run stopped. The order is from the best ending to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    EveryoneArrived,
    TimeLimit,
    Interrupted,
}

/// The content of `summary.json`.
#[derive(Serialize, Deserialize)]
pub struct Summary {
    #[serde(rename = "throng")]
    pub throng_version: String,
    #[serde(rename = "scene")]
    pub scene_title: String,
    /// The scene's fingerprint, which is the same for runs that differ only in their seed.
    pub fingerprint: String,
    pub seed: u64,
    pub ending: Ending,
    pub simulated_s: f64,
    /// The time of the last arrival, if everyone has arrived.
    pub evacuation_s: Option<f64>,
    /// How many people have entered.
    pub spawned: u64,
    pub arrived: u64,
    /// How many people are on the floor, or yet to enter.
    pub remaining: u64,
    pub arrived_by_goal: BTreeMap<String, u32>,
    /// The highest stress that anyone reached.
    pub peak_stress: f64,
    /// The time spent above a stress of 0.5, added up over everyone.
    pub high_stress_person_s: f64,
    /// How many people were ever exhausted.
    pub exhausted: u32,
    /// How many people a car touched.
    pub hit_by_cars: usize,
    #[serde(rename = "times")]
    pub travel_times: Vec<TravelTimes>,
    pub gauges: Vec<Total>,
    /// The time spent jammed, added up over everyone.
    pub jammed_person_s: f64,
    /// The worst jams, the worst first.
    pub jams: Vec<Jam>,
    /// The time spent at each of Fruin's levels of service, added up over everyone.
    #[serde(default)]
    pub level_of_service_person_s: BTreeMap<Level, f64>,
    #[serde(default)]
    pub queues: Vec<QueueTotal>,
    #[serde(default)]
    pub late_entries: Vec<LateEntry>,
    not_entered: Vec<NotEntered>,
    on_the_floor: Vec<RemainingPerson>,
    /// The warnings from loading and checking the scene, and then those from running it.
    pub warnings: Vec<String>,
}

/// The times of the people who went from one spawn to one goal.
#[derive(Serialize, Deserialize)]
pub struct TravelTimes {
    pub spawn: String,
    pub goal: String,
    pub count: u32,
    /// With `last_s`, the times of the first and the last arrival.
    pub first_s: f64,
    pub last_s: f64,
    /// The mean time from entering to leaving.
    pub mean_travel_s: f64,
}

/// The people of one spawn who had not entered when the run ended.
#[derive(Serialize, Deserialize)]
struct NotEntered {
    spawn: String,
    /// How many were due, but found no room.
    without_room: u64,
    not_yet_due: u64,
}

/// Someone who was still on the floor when the run ended, with their position in the scene's own coordinates.
#[derive(Serialize, Deserialize)]
struct RemainingPerson {
    id: PersonId,
    spawn: String,
    x: f64,
    y: f64,
    status: Status,
    /// The waypoint or goal that they were heading for.
    bound_for: Option<String>,
}

impl Summary {
    /// Sums up a simulation that has ended.
    pub fn new(simulation: &Simulation, plot_data: &PlotData, ending: Ending, mut warnings: Vec<String>) -> Self {
        let world = simulation.world();
        let scene = &simulation.built().scene;
        let head_count = simulation.head_count();
        let arrivals = world.resource::<Arrivals>();
        let stress = world.resource::<StressRecord>();
        // A goal that nobody used is listed too.
        let mut arrived_by_goal: BTreeMap<_, _> = scene.goals.iter().map(|goal| (goal.name.clone(), 0)).collect();
        arrived_by_goal.extend(arrivals.by_goal.clone());
        let jams = plot_data.jams.iter().map(|&jam| Jam {
            x: round_to_thousandths(jam.x),
            y: round_to_thousandths(jam.y),
            area_m2: round_to_thousandths(jam.area_m2),
            ..jam
        });
        let late_entries = LateEntry::all(simulation);
        warnings.extend_from_slice(simulation.refused_events());
        warnings.extend(late_entries.iter().flat_map(LateEntry::warnings));
        let time_at_levels_s = world.resource::<TimeAtLevels>().0.map(round_to_thousandths);
        Self {
            throng_version: THRONG_VERSION.into(),
            scene_title: scene.title.clone(),
            fingerprint: plot_data.fingerprint.clone(),
            seed: scene.run.seed,
            ending,
            simulated_s: round_to_thousandths(simulation.time_s()),
            evacuation_s: simulation.is_finished().then_some(round_to_thousandths(arrivals.last_s)),
            spawned: head_count.arrived + head_count.present,
            arrived: head_count.arrived,
            remaining: head_count.present + head_count.to_come,
            arrived_by_goal,
            peak_stress: round_to_thousandths(stress.peak.into()),
            high_stress_person_s: round_to_thousandths(stress.high_person_steps as f64 * simulation.clock().step_s),
            exhausted: stress.exhausted,
            hit_by_cars: world.resource::<StruckByCars>().0.len(),
            travel_times: travel_times(arrivals),
            gauges: world.resource::<Readings>().totals(),
            jammed_person_s: round_to_thousandths(plot_data.jammed_person_s),
            jams: jams.collect(),
            level_of_service_person_s: Level::ALL.into_iter().zip(time_at_levels_s).collect(),
            queues: QueueTotal::all(simulation),
            late_entries,
            not_entered: not_entered(simulation),
            on_the_floor: remaining_people(simulation),
            warnings,
        }
    }

    /// Says in one sentence, without its full stop, how the run ended.
    pub fn headline(&self) -> String {
        let Self { arrived, remaining, simulated_s, .. } = self;
        match self.ending {
            Ending::EveryoneArrived => format!("All {arrived} arrived in {:.1} s", self.evacuation_s.unwrap_or(0.0)),
            Ending::TimeLimit => {
                format!("{arrived} arrived and {remaining} remain at the time limit of {simulated_s:.1} s")
            }
            Ending::Interrupted => {
                format!("{arrived} arrived and {remaining} remain, interrupted at {simulated_s:.1} s")
            }
        }
    }

    /// Returns the share of everyone's time that was spent at a level of service, in per cent, unless there was none.
    pub fn percent_at(&self, level: Level) -> Option<f64> {
        let total_s: f64 = self.level_of_service_person_s.values().sum();
        self.level_of_service_person_s.get(&level).filter(|_| total_s > 0.0).map(|time_s| 100.0 * time_s / total_s)
    }

    /// Describes who has not arrived, in a line for each spawn and status, with the worst status first.
    pub fn describe_remaining(&self) -> Vec<String> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for person in &self.on_the_floor {
            groups.entry((Reverse(person.status), &person.spawn)).or_default().push(person);
        }
        let mut lines = Vec::new();
        for ((Reverse(status), spawn), people) in groups {
            let RemainingPerson { id, x, y, .. } = people[0];
            let count = people.len();
            lines.push(format!(
                "{count} from {spawn} {}, such as person {id} at ({x:.1}, {y:.1})",
                status.description()
            ));
        }
        for NotEntered { spawn, without_room, not_yet_due } in &self.not_entered {
            if *without_room > 0 {
                lines.push(format!("{without_room} from {spawn} without room to enter"));
            }
            if *not_yet_due > 0 {
                lines.push(format!("{not_yet_due} from {spawn} not yet due"));
            }
        }
        lines
    }
}

fn travel_times(arrivals: &Arrivals) -> Vec<TravelTimes> {
    let rows = arrivals.times.iter().map(|((spawn, goal), times)| TravelTimes {
        spawn: spawn.to_string(),
        goal: goal.clone(),
        count: times.count,
        first_s: round_to_thousandths(times.first_s),
        last_s: round_to_thousandths(times.last_s),
        mean_travel_s: round_to_thousandths(times.total_travel_s / f64::from(times.count)),
    });
    rows.collect()
}

/// Lists the spawns that still have people to bring in.
fn not_entered(simulation: &Simulation) -> Vec<NotEntered> {
    let entries = simulation.world().resource::<Entries>();
    let mut spawns = Vec::new();
    let built = simulation.built();
    for (index, spawn) in built.scene.spawns.iter().enumerate() {
        let still_to_come = entries.still_to_come(built, index);
        if still_to_come > 0 {
            let without_room = entries.waiting_for_room(built, index, simulation.time_s());
            spawns.push(NotEntered {
                spawn: spawn.name.clone(),
                without_room,
                not_yet_due: still_to_come - without_room,
            });
        }
    }
    spawns
}

/// Lists everyone on the floor, by id.
fn remaining_people(simulation: &Simulation) -> Vec<RemainingPerson> {
    let world = simulation.world();
    let built = simulation.built();
    let people = simulation.people().into_iter().filter_map(|person| {
        let position = built.floor.global(person.position);
        Some(RemainingPerson {
            id: person.id,
            spawn: world.get::<Person>(person.entity)?.spawn.to_string(),
            x: round_to_thousandths(position.x),
            y: round_to_thousandths(position.y),
            status: person.status,
            bound_for: world.get::<Navigation>(person.entity)?.target().map(|place| place.name(built).into()),
        })
    });
    people.collect()
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}, seed {}: {}", self.scene_title, self.seed, self.headline().to_lowercase())?;
        let Self { peak_stress, high_stress_person_s, exhausted, .. } = self;
        writeln!(
            f,
            "  peak stress {peak_stress:.2}; {high_stress_person_s:.0} person-seconds of high stress; {exhausted} exhausted"
        )?;
        if self.hit_by_cars > 0 {
            writeln!(f, "  {} hit by cars", self.hit_by_cars)?;
        }
        write_list(f, self.arrived_by_goal.iter().map(|(goal, count)| format!("{count} left by {goal}")).collect())?;
        write_list(f, self.gauges.iter().map(describe_gauge).collect())?;
        write_list(f, self.queues.iter().map(QueueTotal::to_string).collect())?;
        let shares =
            Level::ALL.into_iter().filter_map(|level| Some(format!("{level:?} {:.0} %", self.percent_at(level)?)));
        let shares: Vec<_> = shares.collect();
        if !shares.is_empty() {
            writeln!(f, "  time at each level of service: {}", shares.join(", "))?;
        }
        if let Some(Jam { x, y, from_s, until_s, .. }) = self.jams.first() {
            writeln!(f, "  the worst jam was at ({x:.1}, {y:.1}), from {from_s:.0} to {until_s:.0} s")?;
        }
        write_list(f, self.describe_remaining())
    }
}

/// Gives a line's count and flow, or an area's peak density.
fn describe_gauge(total: &Total) -> String {
    let name = &total.name;
    match total.crossings {
        Some(count) => format!("{count} crossed {name}, at {:.2} a second", total.flow_per_s.unwrap_or(0.0)),
        None => format!("{name} had at most {:.1} people a square metre", total.peak_density.unwrap_or(0.0)),
    }
}

/// Writes the first [`MAX_LINES_PER_LIST`] lines indented, and counts the rest.
fn write_list(f: &mut fmt::Formatter<'_>, lines: Vec<String>) -> fmt::Result {
    for line in lines.iter().take(MAX_LINES_PER_LIST) {
        writeln!(f, "  {line}")?;
    }
    if lines.len() > MAX_LINES_PER_LIST {
        writeln!(f, "  and {} more such lines in summary.json", lines.len() - MAX_LINES_PER_LIST)?;
    }
    Ok(())
}
