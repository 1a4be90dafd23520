//! The outcome of a run, as `summary.json` and in words.

use super::gauges::{Readings, Total};
use super::survey::{Jam, Survey};
use crate::behaviour::StressRecord;
use crate::routing::{Arrivals, Navigation};
use crate::runner::Simulation;
use crate::sim::{Entries, Person, PersonId, Status, StruckByCars};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    EveryoneArrived,
    TimeLimit,
    Interrupted,
}

#[derive(Serialize, Deserialize)]
pub struct Summary {
    /// The version that made it.
    pub throng: String,
    pub scene: String,
    /// The same for runs that differ only in their seed.
    pub fingerprint: String,
    pub seed: u64,
    pub ending: Ending,
    pub simulated_s: f64,
    /// The last arrival, once everyone has arrived.
    pub evacuation_s: Option<f64>,
    pub spawned: u64,
    pub arrived: u64,
    /// On the floor, or yet to enter.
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
    pub times: Vec<Times>,
    pub gauges: Vec<Total>,
    /// The time spent jammed, added up over everyone.
    pub jammed_person_s: f64,
    pub jams: Vec<Jam>,
    not_entered: Vec<NotEntered>,
    on_the_floor: Vec<Straggler>,
    pub warnings: Vec<String>,
}

/// Of those who went from one spawn to one goal.
#[derive(Serialize, Deserialize)]
pub struct Times {
    pub spawn: String,
    pub goal: String,
    pub count: u32,
    pub first_s: f64,
    pub last_s: f64,
    /// From entering to leaving.
    pub mean_travel_s: f64,
}

#[derive(Serialize, Deserialize)]
struct NotEntered {
    spawn: String,
    without_room: u64,
    not_yet_due: u64,
}

#[derive(Serialize, Deserialize)]
struct Straggler {
    id: PersonId,
    spawn: String,
    x: f64,
    y: f64,
    status: Status,
    bound_for: Option<String>,
}

/// To the millisecond or millimetre, which hides the noise of binary fractions.
fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

impl Summary {
    pub fn new(simulation: &Simulation, survey: &Survey, ending: Ending, warnings: Vec<String>) -> Self {
        let (world, built, count) = (simulation.world(), simulation.built(), simulation.head_count());
        let (arrivals, entries) = (world.resource::<Arrivals>(), world.resource::<Entries>());
        let not_entered = built.scene.spawns.iter().filter(|spawn| entries.still_to_come(spawn) > 0).map(|spawn| {
            let without_room = entries.waiting_for_room(spawn, simulation.time_s());
            NotEntered {
                spawn: spawn.name.clone(),
                without_room,
                not_yet_due: entries.still_to_come(spawn) - without_room,
            }
        });
        let on_the_floor = simulation.people().into_iter().filter_map(|person| {
            let at = built.floor.global(person.position);
            Some(Straggler {
                id: person.id,
                spawn: world.get::<Person>(person.entity)?.spawn.to_string(),
                x: rounded(at.x),
                y: rounded(at.y),
                status: person.status,
                bound_for: world.get::<Navigation>(person.entity)?.place().map(|place| place.name(built).into()),
            })
        });
        let times = arrivals.times.iter().map(|((spawn, goal), times)| Times {
            spawn: spawn.to_string(),
            goal: goal.clone(),
            count: times.count,
            first_s: rounded(times.first_s),
            last_s: rounded(times.last_s),
            mean_travel_s: rounded(times.on_the_floor_s / f64::from(times.count)),
        });
        let stress = world.resource::<StressRecord>();
        let mut arrived_by_goal: BTreeMap<_, _> = built.scene.goals.iter().map(|goal| (goal.name.clone(), 0)).collect();
        arrived_by_goal.extend(arrivals.by_goal.clone());
        Self {
            throng: env!("CARGO_PKG_VERSION").into(),
            scene: built.scene.title.clone(),
            fingerprint: survey.fingerprint.clone(),
            seed: built.scene.run.seed,
            ending,
            simulated_s: rounded(simulation.time_s()),
            evacuation_s: simulation.is_finished().then_some(rounded(arrivals.last_s)),
            spawned: count.arrived + count.present,
            arrived: count.arrived,
            remaining: count.present + count.to_come,
            arrived_by_goal,
            peak_stress: rounded(stress.peak.into()),
            high_stress_person_s: rounded(stress.high_person_steps as f64 * simulation.clock().step_s),
            exhausted: stress.exhausted,
            hit_by_cars: world.resource::<StruckByCars>().0.len(),
            times: times.collect(),
            gauges: world.resource::<Readings>().all.iter().map(|reading| reading.total()).collect(),
            jammed_person_s: rounded(survey.jammed_person_s()),
            jams: survey
                .jams()
                .into_iter()
                .map(|jam| Jam { x: rounded(jam.x), y: rounded(jam.y), area_m2: rounded(jam.area_m2), ..jam })
                .collect(),
            not_entered: not_entered.collect(),
            on_the_floor: on_the_floor.collect(),
            warnings,
        }
    }

    pub fn outcome(&self) -> String {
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

    /// A line for each spawn and kind of trouble, the worst first.
    pub fn who_remains(&self) -> Vec<String> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for person in &self.on_the_floor {
            groups.entry((std::cmp::Reverse(person.status), &person.spawn)).or_default().push(person);
        }
        let inside = groups.into_iter().map(|((status, spawn), people)| {
            let Straggler { id, x, y, .. } = people[0];
            format!("{} from {spawn} {}, such as person {id} at ({x:.1}, {y:.1})", people.len(), status.0.description())
        });
        let outside = self.not_entered.iter().flat_map(|NotEntered { spawn, without_room, not_yet_due }| {
            [(without_room, "without room to enter"), (not_yet_due, "not yet due")]
                .into_iter()
                .filter(|(count, _)| **count > 0)
                .map(move |(count, why)| format!("{count} from {spawn} {why}"))
        });
        inside.chain(outside).collect()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}, seed {}: {}", self.scene, self.seed, self.outcome().to_lowercase())?;
        let Self { peak_stress, high_stress_person_s, exhausted, .. } = self;
        writeln!(
            f,
            "  peak stress {peak_stress:.2}; {high_stress_person_s:.0} person-seconds of high stress; {exhausted} exhausted"
        )?;
        if self.hit_by_cars > 0 {
            writeln!(f, "  {} hit by cars", self.hit_by_cars)?;
        }
        let by_goal = self.arrived_by_goal.iter().map(|(goal, count)| format!("{count} left by {goal}"));
        list(f, by_goal.collect())?;
        let gauges = self.gauges.iter().map(|total| match total.crossings {
            Some(count) => {
                format!("{count} crossed {}, at {:.2} a second", total.name, total.flow_per_s.unwrap_or(0.0))
            }
            None => {
                format!("{} had at most {:.1} people a square metre", total.name, total.peak_density.unwrap_or(0.0))
            }
        });
        list(f, gauges.collect())?;
        if let Some(Jam { x, y, from_s, until_s, .. }) = self.jams.first() {
            writeln!(f, "  the worst jam was at ({x:.1}, {y:.1}), from {from_s:.0} to {until_s:.0} s")?;
        }
        list(f, self.who_remains())
    }
}

fn list(f: &mut fmt::Formatter<'_>, lines: Vec<String>) -> fmt::Result {
    const MOST_LINES: usize = 8;
    lines.iter().take(MOST_LINES).try_for_each(|line| writeln!(f, "  {line}"))?;
    match lines.len().saturating_sub(MOST_LINES) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more such lines in summary.json"),
    }
}
