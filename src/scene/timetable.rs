//! When a spawn's people are due, and which of them come together as a group.
//!
//! People are numbered from 0 in the order in which they are due. They come in waves: those who are there from the
//! start, and then each flow, where flows that overlap in time make one wave. No group spans two waves, and a group is
//! due when its last member is, so nobody enters before their time.

use super::people::{Flow, Spawn};

/// The people of a spawn who come without a break.
struct Wave {
    size: u64,
    /// The time by which all of them are due.
    end_s: f64,
}

impl Spawn {
    /// Counts the people who should have entered by this time.
    pub fn due(&self, time_s: f64) -> u64 {
        let due = u64::from(self.count) + self.flows.iter().map(|flow| flow.due(time_s)).sum::<u64>();
        // The group of the next person has to wait for them.
        if due < self.head_count() { self.first_of_group(due) } else { due }
    }

    /// Returns the number of the first person in the group that person `number` belongs to.
    pub fn first_of_group(&self, number: u64) -> u64 {
        let Some(group_size) = self.group_size else { return number };
        let mut first_of_wave = 0;
        for wave in self.waves() {
            if number < first_of_wave + wave.size {
                break;
            }
            first_of_wave += wave.size;
        }
        number - (number - first_of_wave) % u64::from(group_size.max(1))
    }

    fn waves(&self) -> Vec<Wave> {
        let mut flows: Vec<_> = self.flows.iter().filter(|flow| flow.count > 0).collect();
        flows.sort_by(|a, b| a.from_s.total_cmp(&b.from_s).then(a.to_s.total_cmp(&b.to_s)));
        let mut waves = vec![Wave { size: self.count.into(), end_s: 0.0 }];
        for flow in flows {
            match waves.last_mut() {
                Some(wave) if flow.from_s < wave.end_s => {
                    wave.size += u64::from(flow.count);
                    wave.end_s = wave.end_s.max(flow.to_s);
                }
                _ => waves.push(Wave { size: flow.count.into(), end_s: flow.to_s }),
            }
        }
        waves
    }
}

impl Flow {
    /// Counts the people of this flow who should have entered by this time.
    pub fn due(&self, time_s: f64) -> u64 {
        let time_s = time_s + 1e-9;
        if time_s < self.from_s {
            return 0;
        }
        let share = (time_s - self.from_s) / (self.to_s - self.from_s).max(1e-12);
        ((share * f64::from(self.count)).floor() + 1.0).min(f64::from(self.count)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Shape;
    use glam::DVec2;

    #[test]
    fn a_flow_is_due_evenly_from_its_start() {
        let flow = Flow { count: 4, from_s: 2.0, to_s: 10.0 };
        let due = [1.9, 2.0, 3.9, 4.0, 8.0, 100.0].map(|time_s| flow.due(time_s));
        assert_eq!(due, [0, 1, 1, 2, 4, 4]);
    }

    #[test]
    fn a_flow_of_no_duration_is_due_at_once() {
        assert_eq!(Flow { count: 5, from_s: 3.0, to_s: 3.0 }.due(3.0), 5);
    }

    #[test]
    fn a_group_takes_nobody_from_a_later_flow_and_waits_for_its_last_member() {
        let flows = vec![Flow { count: 6, from_s: 120.0, to_s: 126.0 }, Flow { count: 6, from_s: 10.0, to_s: 16.0 }];
        let spawn = Spawn { flows, group_size: Some(4), ..Spawn::new("Buses", Shape::Circle(DVec2::ZERO, 1.0), 3) };
        let due = [0.0, 12.9, 13.0, 14.9, 15.0, 122.9, 123.0, 125.0].map(|time_s| spawn.due(time_s));
        assert_eq!(due, [3, 3, 7, 7, 9, 9, 13, 15]);
        let leaders: Vec<_> = (0..15).map(|number| spawn.first_of_group(number)).collect();
        assert_eq!(leaders, [0, 0, 0, 3, 3, 3, 3, 7, 7, 9, 9, 9, 9, 13, 13]);
    }
}
