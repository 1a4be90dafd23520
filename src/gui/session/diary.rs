//! Everyone's recent past, for trails and for the plots of one person.

use crate::behaviour::{Phase, ShadowObstacleState, Sources, Stress};
use crate::runner::Simulation;
use crate::sim::PersonId;
use glam::Vec2;
use std::collections::VecDeque;

const PAGE_S: f64 = 0.25;
const LONGEST_S: f64 = 60.0;
/// A large crowd gets a shorter diary. This is about 56 MB.
const MOST_NOTES: usize = 1_000_000;

#[derive(Clone, Copy)]
pub struct Note {
    pub id: PersonId,
    pub position: Vec2,
    /// In m/s.
    pub speed: f32,
    /// At the corner that their route goes to next.
    pub blind_deg: f32,
    pub stress: f32,
    /// From 0 to 1.
    pub energy: f32,
    pub phase: Phase,
    pub sources: Sources,
}

/// Pages are a time and a note on each person, by id.
#[derive(Default)]
pub struct Diary {
    pages: VecDeque<(f64, Vec<Note>)>,
}

impl Diary {
    pub(super) fn write(&mut self, simulation: &Simulation) {
        if !simulation.clock().is_multiple_of(PAGE_S) {
            return;
        }
        let notes = simulation.people().into_iter().filter_map(|person| {
            let Stress { level, spent, phase, sources, .. } = *simulation.world().get::<Stress>(person.entity)?;
            let blind = simulation
                .component::<ShadowObstacleState>(&person)
                .convex_corner
                .map_or(0.0, |convex_corner| convex_corner.blind_area(person.position));
            let (speed, blind_deg) = (person.velocity.length(), blind.to_degrees());
            Some(Note {
                id: person.id,
                position: person.position,
                speed,
                blind_deg,
                stress: level,
                energy: 1.0 - spent,
                phase,
                sources,
            })
        });
        self.pages.push_back((simulation.time_s(), notes.collect()));
        while self.pages.front().is_some_and(|(time_s, _)| *time_s < simulation.time_s() - LONGEST_S)
            || self.pages.iter().map(|(_, notes)| notes.len()).sum::<usize>() > MOST_NOTES
        {
            self.pages.pop_front();
        }
    }

    pub(super) fn tear_out_after(&mut self, time_s: f64) {
        self.pages.retain(|&(written_s, _)| written_s <= time_s);
    }

    /// From the oldest to the newest.
    pub fn of(&self, id: PersonId, since_s: f64) -> impl Iterator<Item = (f64, &Note)> {
        let first = self.pages.partition_point(|&(time_s, _)| time_s < since_s);
        self.pages.range(first..).filter_map(move |(time_s, notes)| {
            Some((*time_s, &notes[notes.binary_search_by_key(&id, |note| note.id).ok()?]))
        })
    }
}
