//! The summary's account of waiting: for a server, and for room to enter.

use super::statistics::{Estimate, round_to_thousandths};
use crate::routing::{Queue, Queues};
use crate::runner::Simulation;
use crate::sim::{Delays, Entries};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A spawn is listed as late once someone has waited this long for room. A moment's wait is usual in a small area.
const MIN_LISTED_DELAY_S: f64 = 1.0;
/// It is warned of once someone has waited this long.
const MIN_WARNED_DELAY_S: f64 = 5.0;

/// How one waypoint's queue went. A wait runs from joining the line to being called to a server.
#[derive(Serialize, Deserialize)]
pub struct QueueTotal {
    pub waypoint: String,
    pub servers: u32,
    /// How many people's service began. The mean and the centile are of their waits.
    pub served: usize,
    pub still_waiting: usize,
    pub mean_wait_s: Option<f64>,
    /// This is `None` while anyone is in line, since their waits may yet be the longest.
    pub wait_95th_centile_s: Option<f64>,
    /// The longest wait, of those still in line too.
    pub longest_wait_s: f64,
    /// The number of people in line, averaged over time.
    pub mean_length: f64,
    pub longest_length: u32,
    /// The share of the time for which a server was taken.
    pub utilisation: f64,
}

impl QueueTotal {
    /// Sums up a queue as it is at this time.
    pub fn new(waypoint: &str, queue: &Queue, now_s: f64) -> Self {
        let record = &queue.record;
        let waits_s = || record.waits_s.iter().map(|&wait_s| f64::from(wait_s));
        let wait = Estimate::from_values(waits_s());
        let still_waiting = queue.waits_so_far_s(now_s).len();
        Self {
            waypoint: waypoint.into(),
            servers: record.servers,
            served: record.waits_s.len(),
            still_waiting,
            mean_wait_s: wait.map(|wait| round_to_thousandths(wait.mean)),
            wait_95th_centile_s: wait.filter(|_| still_waiting == 0).map(|it| round_to_thousandths(it.percentile_95)),
            longest_wait_s: round_to_thousandths(waits_s().chain(queue.waits_so_far_s(now_s)).fold(0.0, f64::max)),
            mean_length: round_to_thousandths(record.mean_line()),
            longest_length: record.longest_line,
            utilisation: round_to_thousandths(record.utilisation()),
        }
    }

    /// Sums up every waypoint that has had servers.
    pub(super) fn all(simulation: &Simulation) -> Vec<Self> {
        let queues = simulation.world().resource::<Queues>().0.iter();
        queues
            .map(|(&id, queue)| Self::new(simulation.built().identities.name(id), queue, simulation.time_s()))
            .collect()
    }
}

impl fmt::Display for QueueTotal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { waypoint, served, longest_wait_s, longest_length, .. } = self;
        write!(f, "{waypoint} served {served}")?;
        if let Some(mean_wait_s) = self.mean_wait_s {
            write!(f, ", who waited {mean_wait_s:.0} s on average")?;
        }
        write!(f, "; the longest wait was {longest_wait_s:.0} s, and the longest line {longest_length}")
    }
}

/// The people of one spawn who entered behind its timetable, for want of room.
#[derive(Serialize, Deserialize)]
pub struct LateEntry {
    pub spawn: String,
    /// How many entered late. The waits are theirs.
    pub count: u64,
    pub mean_wait_s: f64,
    pub longest_wait_s: f64,
    /// How many were still waiting when an event removed the spawn, and so never entered.
    pub turned_away: u64,
}

impl LateEntry {
    /// Lists the spawns whose people were late.
    pub(super) fn all(simulation: &Simulation) -> Vec<Self> {
        let is_late = |(_, delays): &(_, Delays)| delays.longest_s >= MIN_LISTED_DELAY_S || delays.turned_away > 0;
        let late = simulation.world().resource::<Entries>().delays().filter(is_late).map(|(id, delays)| Self {
            spawn: simulation.built().identities.name(id).into(),
            count: delays.count,
            mean_wait_s: round_to_thousandths(delays.total_s / delays.count.max(1) as f64),
            longest_wait_s: round_to_thousandths(delays.longest_s),
            turned_away: delays.turned_away,
        });
        late.collect()
    }

    /// Returns a warning for a long delay, and one for people who never entered.
    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let Self { spawn, count, longest_wait_s, turned_away, .. } = self;
        let late = (*longest_wait_s >= MIN_WARNED_DELAY_S).then(|| {
            format!(
                "spawn \"{spawn}\" fell behind its timetable: {count} people waited up to {longest_wait_s:.0} s for room \
                 to enter, which their time on the floor leaves out"
            )
        });
        let lost = (*turned_away > 0).then(|| {
            format!("spawn \"{spawn}\" was removed while {turned_away} people waited for room, and they never entered")
        });
        late.into_iter().chain(lost)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{simulation, take_steps};

    #[test]
    fn a_wait_for_room_runs_from_when_each_was_due_and_those_turned_away_are_counted() {
        // There is room for one, who stands for 10 s. One is due each second.
        let mut simulation = simulation(
            r#"floor: (tiles: (floor: [((0, 0), (9, 2))])), goals: [(area: Rect((8, 0), (9, 2)))],
               spawns: [(name: "Lift", area: Circle((1, 1), 0.01), flows: [(count: 5, to_s: 5)], premovement_s: Fixed(10))],
               events: [(at_s: 15, edits: [Remove(Spawn, "Lift")])]"#,
        );
        take_steps(&mut simulation, 320);
        let [late] = &LateEntry::all(&simulation)[..] else { panic!("one spawn is late") };
        assert!(late.count == 1 && (9.0..10.2).contains(&late.longest_wait_s) && late.turned_away == 3);
        assert_eq!(late.warnings().filter(|warning| warning.contains("Lift")).count(), 2);
    }
}
