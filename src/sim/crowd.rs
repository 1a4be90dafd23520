//! The crowd frozen at the start of a step, sorted by cell, and each person's neighbours in it.

use super::{Body, BuiltScene, Motion, Person, SimStep, Snapshots, StepPhase, VisibleState, par_for_each};
use crate::geometry::{Segment, WALL_RANGE_M};
use bevy::prelude::*;

/// In a dense crowd the nearest hide the rest.
pub const MOST_NEIGHBOURS: usize = 24;
/// So as not to search farther than that, the range shrinks or grows each step towards one that holds so many.
const USUAL_NEIGHBOURS: f32 = 20.0;

/// Someone as others see them.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub id: u32,
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
    pub visible: VisibleState,
}

impl Neighbour {
    /// So far off as to have no effect.
    pub const NOBODY: Self = Self {
        id: 0,
        position: Vec2::new(1e6, 1e6),
        velocity: Vec2::ZERO,
        radius_m: 0.0,
        visible: VisibleState {
            route_direction: Vec2::ZERO,
            onward: Vec2::ZERO,
            remaining_m: 0.0,
            giving_way_s: 0.0,
            authority: 0.0,
            fear: 0.0,
            priority: 0.0,
        },
    };
}

/// The distance within which people sense each other, centre to centre, in metres. The behaviours set it.
#[derive(Resource, Default)]
pub struct NeighbourRange(pub f32);

#[derive(Resource, Default)]
pub struct Crowd {
    /// By cell, row after row, and by id within a cell.
    people: Vec<Neighbour>,
    /// The same people's positions, packed for scanning.
    positions: Vec<Vec2>,
    /// Cell `c` holds `people[starts[c]..starts[c + 1]]`.
    starts: Vec<u32>,
    corner: Vec2,
    cells_per_m: f32,
    cells: UVec2,
    widest_m: f32,
}

/// The nearest people within range whom no wall hides.
#[derive(Component, Clone, Default)]
pub struct Neighbours {
    count: u8,
    list: [u32; MOST_NEIGHBOURS],
    /// How much of the whole range the next search leaves out.
    shortened_m: f32,
}

impl Neighbours {
    /// From 0 for someone alone to 1 in a crowd.
    pub fn crowding(&self) -> f32 {
        (f32::from(self.count) / 14.0).min(1.0)
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}

impl Crowd {
    pub fn around<'a>(&'a self, neighbours: &'a Neighbours) -> impl Iterator<Item = &'a Neighbour> + Clone {
        neighbours.list[..usize::from(neighbours.count)].iter().map(|&index| &self.people[index as usize])
    }

    /// The same, with the last four made up with [`Neighbour::NOBODY`].
    pub fn in_fours<'a>(&'a self, neighbours: &'a Neighbours) -> impl Iterator<Item = [&'a Neighbour; 4]> {
        neighbours.list.as_chunks().0[..usize::from(neighbours.count).div_ceil(4)]
            .iter()
            .map(|four| four.map(|index| self.people.get(index as usize).unwrap_or(&Neighbour::NOBODY)))
    }

    /// Everyone within range, hidden or not, the person at `point` included.
    pub fn within(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = &Neighbour> {
        let near = self.rows(point, range_m).flat_map(|row| &self.people[row]);
        near.filter(move |other| other.position.distance_squared(point) < range_m * range_m)
    }

    fn cell(&self, point: Vec2) -> UVec2 {
        ((point - self.corner) * self.cells_per_m).as_uvec2().min(self.cells.saturating_sub(UVec2::ONE))
    }

    /// Runs of indices that take in everyone within `range_m`.
    fn rows(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = std::ops::Range<usize>> {
        let (min, max) = (self.cell(point - range_m), self.cell(point + range_m));
        let start = |x: u32, y: u32| self.starts[(y * self.cells.x + x) as usize] as usize;
        (min.y..=max.y).filter(|_| !self.people.is_empty()).map(move |y| start(min.x, y)..start(max.x + 1, y))
    }

    fn sort(&mut self, unsorted: &[Neighbour]) {
        const CELL_M: f32 = 0.8;
        let (min, max) = unsorted
            .iter()
            .fold((Vec2::MAX, Vec2::MIN), |(min, max), other| (min.min(other.position), max.max(other.position)));
        let size = (max - min).max(Vec2::ONE);
        // A few people far apart get larger cells, not millions of empty ones.
        let most_cells = 32.0 * unsorted.len() as f32 + 1000.0;
        self.cells_per_m = 1.0 / (size.element_product() / most_cells).sqrt().max(CELL_M);
        (self.corner, self.cells) = (min, (size * self.cells_per_m).as_uvec2() + 1);
        self.widest_m = unsorted.iter().map(|other| other.radius_m).fold(0.0, f32::max);

        let cells: Vec<_> =
            unsorted.iter().map(|other| self.cell(other.position)).map(|cell| cell.y * self.cells.x + cell.x).collect();
        self.starts.clear();
        self.starts.resize(self.cells.element_product() as usize + 1, 0);
        cells.iter().for_each(|&cell| self.starts[cell as usize] += 1);
        self.starts.iter_mut().fold(0, |sum, start| {
            *start += sum;
            *start
        });
        let mut order = vec![(0, 0, 0); unsorted.len()];
        for (index, &cell) in cells.iter().enumerate() {
            self.starts[cell as usize] -= 1;
            order[self.starts[cell as usize] as usize] = (cell, unsorted[index].id, index as u32);
        }
        order.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
        self.people.clear();
        self.people.extend(order.iter().map(|&(.., index)| unsorted[index as usize]));
        self.positions.clear();
        self.positions.extend(self.people.iter().map(|other| other.position));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Neighbours>().init_resource::<NeighbourRange>();
    app.init_resource::<Crowd>().add_systems(SimStep, (freeze, find_neighbours).chain().in_set(StepPhase::Sense));
}

/// Brings the crowd up to date between steps, for whoever looks at it from outside.
pub fn refreeze(world: &mut World) {
    world.run_system_cached(freeze).expect("the crowd's plugin is in");
}

pub(super) fn freeze(
    mut crowd: ResMut<Crowd>,
    people: Query<(&Person, &Body, &Motion, &VisibleState)>,
    mut unsorted: Local<Vec<Neighbour>>,
) {
    unsorted.clear();
    people.iter().for_each(|(person, body, motion, &visible)| {
        let (position, velocity) = (motion.position(), motion.velocity);
        unsorted.push(Neighbour { id: person.id, position, velocity, radius_m: body.radius_m, visible });
    });
    crowd.sort(&unsorted);
}

fn find_neighbours(
    built: Res<BuiltScene>,
    range: Res<NeighbourRange>,
    crowd: Res<Crowd>,
    mut people: Query<(&Body, &Motion, &mut Neighbours)>,
) {
    let sense_m = range.0;
    par_for_each(&mut people, |(body, motion, mut neighbours)| {
        let here = motion.position();
        let least_m = body.radius_m + crowd.widest_m + 0.3;
        let range_m = (sense_m - neighbours.shortened_m).max(least_m);
        let mut found = Candidates::default();
        for row in crowd.rows(here, range_m) {
            for (index, position) in row.clone().zip(&crowd.positions[row]) {
                let distance_squared = position.distance_squared(here);
                found.offer(index, distance_squared, distance_squared < range_m * range_m && distance_squared > 0.0);
            }
        }
        for (_, wall) in built.floor.walls.near(here) {
            if wall.line.side(here) > 0.0 && wall.line.nearest(here).distance_squared(here) < range_m * range_m {
                found.retain(|index| !wall.line.crosses(Segment { from: here, to: crowd.positions[index] }));
            }
        }
        if range_m > WALL_RANGE_M {
            found.retain(|index| built.floor.mesh.walk(motion.nav_point, crowd.positions[index]).is_some());
        }
        let better_m = range_m * (USUAL_NEIGHBOURS / (found.count as f32 + 0.01)).sqrt().min(1.2);
        neighbours.shortened_m = (sense_m - better_m.max(least_m)).max(0.0);
        found.keep_nearest();
        (neighbours.count, neighbours.list) = (found.count as u8, [u32::MAX; _]);
        neighbours.list.iter_mut().zip(&found.keys[..found.count]).for_each(|(slot, &key)| *slot = key as u32);
    });
}

/// Each key is a squared distance above an index, so keys sort by distance.
struct Candidates {
    keys: [u64; 40],
    count: usize,
}

impl Default for Candidates {
    fn default() -> Self {
        Self { keys: [0; _], count: 0 }
    }
}

impl Candidates {
    /// Writes in any case, which is faster than an unpredictable branch.
    fn offer(&mut self, index: usize, distance_squared: f32, wanted: bool) {
        if self.count == self.keys.len() {
            self.keep_nearest();
        }
        self.keys[self.count] = u64::from(distance_squared.to_bits()) << 32 | index as u64;
        self.count += usize::from(wanted);
    }

    fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        for read in 0..std::mem::take(&mut self.count) {
            self.keys[self.count] = self.keys[read];
            self.count += usize::from(keep(self.keys[read] as u32 as usize));
        }
    }

    fn keep_nearest(&mut self) {
        if self.count > MOST_NEIGHBOURS {
            self.keys[..self.count].select_nth_unstable(MOST_NEIGHBOURS);
            self.count = MOST_NEIGHBOURS;
        }
    }
}
