//! The outcome of a run, as `summary.json` and in words.

use crate::behaviour::StressRecord;
use crate::sim::{Arrivals, Entries, Navigation, Person, Status, Struck};
use crate::simulation::Simulation;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    EveryoneArrived,
    TimeLimit,
    Interrupted,
}

#[derive(Serialize)]
pub struct Summary {
    /// The version that made it.
    throng: &'static str,
    scene: String,
    seed: u64,
    pub ending: Ending,
    simulated_s: f64,
    /// The last arrival, once everyone has arrived.
    evacuation_s: Option<f64>,
    spawned: u64,
    arrived: u64,
    /// On the floor, or yet to enter.
    remaining: u64,
    arrived_by_goal: BTreeMap<String, u32>,
    /// The highest stress that anyone reached.
    peak_stress: f64,
    /// The time spent above a stress of 0.5, added up over everyone.
    high_stress_person_s: f64,
    /// How many people were ever exhausted.
    exhausted: u32,
    /// How many people a car touched.
    hit_by_cars: usize,
    not_entered: Vec<NotEntered>,
    on_the_floor: Vec<Straggler>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct NotEntered {
    spawn: String,
    without_room: u64,
    not_yet_due: u64,
}

#[derive(Serialize)]
struct Straggler {
    id: u32,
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
    pub fn new(simulation: &Simulation, ending: Ending, warnings: Vec<String>) -> Self {
        let (world, stage, count) = (simulation.world(), simulation.stage(), simulation.head_count());
        let (arrivals, entries) = (world.resource::<Arrivals>(), world.resource::<Entries>());
        let not_entered = stage.scene.spawns.iter().filter(|spawn| entries.still_to_come(spawn) > 0).map(|spawn| {
            let without_room = entries.held_up(spawn, simulation.time_s());
            NotEntered {
                spawn: spawn.name.clone(),
                without_room,
                not_yet_due: entries.still_to_come(spawn) - without_room,
            }
        });
        let on_the_floor = simulation.people().into_iter().filter_map(|person| {
            let at = stage.floor.global(person.position);
            Some(Straggler {
                id: person.id,
                spawn: world.get::<Person>(person.entity)?.spawn.to_string(),
                x: rounded(at.x),
                y: rounded(at.y),
                status: person.status,
                bound_for: world.get::<Navigation>(person.entity)?.place().map(|place| place.name(stage).into()),
            })
        });
        let stress = world.resource::<StressRecord>();
        let mut arrived_by_goal: BTreeMap<_, _> = stage.scene.goals.iter().map(|goal| (goal.name.clone(), 0)).collect();
        arrived_by_goal.extend(arrivals.by_goal.clone());
        Self {
            throng: env!("CARGO_PKG_VERSION"),
            scene: stage.scene.title.clone(),
            seed: stage.scene.run.seed,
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
            hit_by_cars: world.resource::<Struck>().0.len(),
            not_entered: not_entered.collect(),
            on_the_floor: on_the_floor.collect(),
            warnings,
        }
    }

    /// A line for each spawn and kind of trouble, the worst first.
    fn who_remains(&self) -> Vec<String> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for person in &self.on_the_floor {
            groups.entry((std::cmp::Reverse(person.status), &person.spawn)).or_default().push(person);
        }
        let inside = groups.into_iter().map(|((status, spawn), people)| {
            let Straggler { id, x, y, .. } = people[0];
            format!("{} from {spawn} {}, such as person {id} at ({x:.1}, {y:.1})", people.len(), status.0.words())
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
        let Self { scene, seed, arrived, remaining, simulated_s, .. } = self;
        write!(f, "{scene}, seed {seed}: ")?;
        match self.ending {
            Ending::EveryoneArrived => {
                writeln!(f, "all {arrived} arrived in {:.1} s", self.evacuation_s.unwrap_or(0.0))?
            }
            Ending::TimeLimit => {
                writeln!(f, "{arrived} arrived and {remaining} remain at the time limit of {simulated_s:.1} s")?
            }
            Ending::Interrupted => {
                writeln!(f, "{arrived} arrived and {remaining} remain, interrupted at {simulated_s:.1} s")?
            }
        }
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
