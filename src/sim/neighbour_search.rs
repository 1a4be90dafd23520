//! Finding everyone's nearest visible neighbours, once a step, for all the behaviours to share.

use super::built_scene::BuiltScene;
use super::crowd::{Crowd, MAX_NEIGHBOURS, Neighbours, snapshot_crowd};
use super::parallel::par_for_each;
use super::person::{Body, Motion};
use super::schedule::{SimStep, StepPhase};
use super::snapshots::Snapshots;
use crate::geometry::{Segment, WALL_RANGE_M};
use bevy::prelude::*;

/// Each person's search radius shrinks or grows in each step towards one that holds this many people.
const TARGET_NEIGHBOURS: f32 = 20.0;
/// The search radius grows by at most this factor in a step.
const MAX_RANGE_GROWTH: f32 = 1.2;
/// However dense the crowd, the search reaches this far beyond touching, so that no contact is missed.
const MIN_GAP_M: f32 = 0.3;

/// The distance within which people sense each other, centre to centre, in metres. The behaviours set it.
#[derive(Resource, Default)]
pub struct NeighbourRange(pub f32);

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Neighbours>().init_resource::<NeighbourRange>();
    app.add_systems(SimStep, find_neighbours.in_set(StepPhase::Sense).after(snapshot_crowd));
}

fn find_neighbours(
    built: Res<BuiltScene>,
    range: Res<NeighbourRange>,
    crowd: Res<Crowd>,
    mut people: Query<(&Body, &Motion, &mut Neighbours)>,
) {
    let full_range_m = range.0;
    par_for_each(&mut people, |(body, motion, mut neighbours)| {
        let here = motion.position();
        let min_range_m = body.radius_m + crowd.max_radius_m + MIN_GAP_M;
        let range_m = (full_range_m - neighbours.range_reduction_m).max(min_range_m);

        let mut candidates = Candidates::default();
        for row in crowd.rows_near(here, range_m) {
            for (index, position) in row.clone().zip(&crowd.positions[row]) {
                let distance_squared = position.distance_squared(here);
                // Whoever is at no distance is the person themselves.
                let is_in_range = distance_squared < range_m * range_m && distance_squared > 0.0;
                candidates.push_if(is_in_range, index, distance_squared);
            }
        }

        // Nobody is a neighbour through a wall. Only near walls are listed, so a longer range needs the navmesh too.
        for (_, wall) in built.floor.walls.near(here) {
            if wall.line.side(here) > 0.0 && wall.line.nearest(here).distance_squared(here) < range_m * range_m {
                candidates.retain(|index| !wall.line.crosses(Segment { from: here, to: crowd.positions[index] }));
            }
        }
        if range_m > WALL_RANGE_M {
            candidates.retain(|index| built.floor.mesh.raycast(motion.nav_point, crowd.positions[index]).is_some());
        }

        // The number of people in range goes as the square of the range.
        let growth = (TARGET_NEIGHBOURS / (candidates.count as f32 + 0.01)).sqrt().min(MAX_RANGE_GROWTH);
        neighbours.range_reduction_m = (full_range_m - (range_m * growth).max(min_range_m)).max(0.0);

        candidates.keep_nearest();
        neighbours.count = candidates.count as u8;
        neighbours.indices = [u32::MAX; _];
        for (index, &key) in neighbours.indices.iter_mut().zip(&candidates.keys[..candidates.count]) {
            *index = Candidates::index_of(key);
        }
    });
}

/// The people who may turn out to be someone's neighbours, in a buffer on the stack.
///
/// Its methods write whether or not an entry is wanted, and then count it or not, which is faster than a branch that
/// cannot be predicted.
struct Candidates {
    /// Each has a squared distance in its high half and an index in the crowd in its low half, so they sort by distance.
    keys: [u64; 40],
    count: usize,
}

impl Default for Candidates {
    fn default() -> Self {
        Self { keys: [0; _], count: 0 }
    }
}

impl Candidates {
    fn index_of(key: u64) -> u32 {
        key as u32
    }

    fn push_if(&mut self, is_wanted: bool, index: usize, distance_squared: f32) {
        if self.count == self.keys.len() {
            self.keep_nearest();
        }
        self.keys[self.count] = u64::from(distance_squared.to_bits()) << 32 | index as u64;
        self.count += usize::from(is_wanted);
    }

    /// Keeps those whose index in the crowd passes the test.
    fn retain(&mut self, is_wanted: impl Fn(usize) -> bool) {
        let old_count = std::mem::take(&mut self.count);
        for slot in 0..old_count {
            let key = self.keys[slot];
            self.keys[self.count] = key;
            self.count += usize::from(is_wanted(Self::index_of(key) as usize));
        }
    }

    /// Drops all but the nearest [`MAX_NEIGHBOURS`].
    fn keep_nearest(&mut self) {
        if self.count > MAX_NEIGHBOURS {
            self.keys[..self.count].select_nth_unstable(MAX_NEIGHBOURS);
            self.count = MAX_NEIGHBOURS;
        }
    }
}
