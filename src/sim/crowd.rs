//! A copy of the whole crowd as it was at the start of the step, sorted into a uniform grid.
//!
//! People look at each other only through this copy, so the order in which they are updated does not matter.

use super::person::{Body, Motion, Person, PersonId, VisibleState};
use super::schedule::{SimStep, StepPhase};
use bevy::prelude::*;
use std::ops::Range;

/// Someone reacts to no more neighbours than this, since in a dense crowd the nearest hide the rest.
pub const MAX_NEIGHBOURS: usize = 24;
/// Someone with this many neighbours feels fully crowded.
const FULL_CROWDING_NEIGHBOURS: f32 = 14.0;
/// Someone with no route to follow stands if they are slower than this, in m/s.
const STANDING_SPEED: f32 = 0.7;
/// The side of the grid's cells, unless the crowd is very sparse.
const MIN_CELL_M: f32 = 0.8;

/// Someone as others see them.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub id: PersonId,
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
    pub visible: VisibleState,
}

impl Neighbour {
    /// Whether they are going nowhere for now, as against being held up on their way.
    pub fn is_standing(&self) -> bool {
        self.visible.route_direction == Vec2::ZERO && self.velocity.length_squared() < STANDING_SPEED * STANDING_SPEED
    }

    /// A stand-in that fills up a batch, and is so far off as to have no effect.
    pub const PADDING: Self = Self {
        id: PersonId(0),
        position: Vec2::new(1e6, 1e6),
        velocity: Vec2::ZERO,
        radius_m: 0.0,
        visible: VisibleState {
            route_direction: Vec2::ZERO,
            onward_direction: Vec2::ZERO,
            remaining_m: 0.0,
            giving_way_s: 0.0,
            leaving_s: 0.0,
            authority: 0.0,
            fear: 0.0,
            priority: 0.0,
        },
    };
}

/// The nearest people within range of someone whom no wall hides. [`Crowd::around`] gives the people themselves.
#[derive(Component, Clone, Default)]
pub struct Neighbours {
    pub(super) count: u8,
    /// Their indices in the [`Crowd`]. The unused entries are out of its range.
    pub(super) indices: [u32; MAX_NEIGHBOURS],
    /// By how much the next search falls short of the full range, which saves time in a dense crowd.
    pub(super) range_reduction_m: f32,
}

impl Neighbours {
    /// Returns how crowded it is here, from 0 for someone alone to 1.
    pub fn crowding(&self) -> f32 {
        (f32::from(self.count) / FULL_CROWDING_NEIGHBOURS).min(1.0)
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}

/// Everyone present at the start of the step, in a grid that finds those near a point.
#[derive(Resource, Default)]
pub struct Crowd {
    /// These are sorted by cell, row after row, and by id within a cell.
    people: Vec<Neighbour>,
    /// The same people's positions, packed so that they are quick to scan.
    pub(super) positions: Vec<Vec2>,
    /// Cell `c` holds `people[cell_starts[c]..cell_starts[c + 1]]`.
    cell_starts: Vec<u32>,
    /// The corner of the grid with the lowest coordinates.
    grid_origin: Vec2,
    /// The number of columns and rows.
    grid_size: UVec2,
    cells_per_m: f32,
    /// The radius of the widest body.
    pub(super) max_radius_m: f32,
}

/// Someone's place in the order of the grid. The fields are in the order in which they sort.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct GridEntry {
    cell: u32,
    id: PersonId,
    unsorted_index: u32,
}

impl Crowd {
    /// Returns someone's neighbours.
    pub fn around<'a>(&'a self, neighbours: &'a Neighbours) -> impl Iterator<Item = &'a Neighbour> + Clone {
        neighbours.indices[..usize::from(neighbours.count)].iter().map(|&index| &self.people[index as usize])
    }

    /// Returns someone's neighbours four at a time, for SIMD. The last batch is filled up with [`Neighbour::PADDING`].
    pub fn in_batches_of_four<'a>(&'a self, neighbours: &'a Neighbours) -> impl Iterator<Item = [&'a Neighbour; 4]> {
        let (batches, _) = neighbours.indices.as_chunks();
        batches[..usize::from(neighbours.count).div_ceil(4)]
            .iter()
            .map(|batch| batch.map(|index| self.people.get(index as usize).unwrap_or(&Neighbour::PADDING)))
    }

    /// Returns everyone within range of a point, even those behind a wall or at the point itself.
    pub fn within(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = &Neighbour> {
        let near = self.rows_near(point, range_m).flat_map(|row| &self.people[row]);
        near.filter(move |other| other.position.distance_squared(point) < range_m * range_m)
    }

    /// Returns everyone with some of their body within range of a point.
    pub fn touching(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = &Neighbour> {
        let near = self.within(point, range_m + self.max_radius_m);
        near.filter(move |other| other.position.distance_squared(point) < (range_m + other.radius_m).powi(2))
    }

    pub fn has_anyone_standing(&self) -> bool {
        self.people.iter().any(Neighbour::is_standing)
    }

    /// Returns a range of indices for each row of the grid. Together they take in everyone within `range_m`.
    pub(super) fn rows_near(&self, point: Vec2, range_m: f32) -> impl Iterator<Item = Range<usize>> {
        let min = self.cell_at(point - range_m);
        let max = self.cell_at(point + range_m);
        let start = |x: u32, y: u32| self.cell_starts[(y * self.grid_size.x + x) as usize] as usize;
        (min.y..=max.y).filter(|_| !self.people.is_empty()).map(move |y| start(min.x, y)..start(max.x + 1, y))
    }

    /// Returns the column and row of the cell that is nearest to a point.
    fn cell_at(&self, point: Vec2) -> UVec2 {
        ((point - self.grid_origin) * self.cells_per_m).as_uvec2().min(self.grid_size.saturating_sub(UVec2::ONE))
    }

    /// Replaces the crowd with these people.
    fn rebuild(&mut self, unsorted: &[Neighbour]) {
        self.fit_grid_to(unsorted);
        let entries = self.sort_into_cells(unsorted);
        self.people.clear();
        self.people.extend(entries.iter().map(|entry| unsorted[entry.unsorted_index as usize]));
        self.positions.clear();
        self.positions.extend(self.people.iter().map(|person| person.position));
        self.max_radius_m = unsorted.iter().map(|person| person.radius_m).fold(0.0, f32::max);
    }

    /// Lays the grid over the bounding box of these people.
    fn fit_grid_to(&mut self, people: &[Neighbour]) {
        let (min, max) = people
            .iter()
            .fold((Vec2::MAX, Vec2::MIN), |(min, max), person| (min.min(person.position), max.max(person.position)));
        let size = (max - min).max(Vec2::ONE);
        // A few people far apart get larger cells, not millions of empty ones.
        let max_cells = 32.0 * people.len() as f32 + 1000.0;
        self.cells_per_m = 1.0 / (size.element_product() / max_cells).sqrt().max(MIN_CELL_M);
        self.grid_origin = min;
        self.grid_size = (size * self.cells_per_m).as_uvec2() + 1;
    }

    /// Orders people by cell with a counting sort, which also fills in `cell_starts`, and then each cell by id.
    fn sort_into_cells(&mut self, unsorted: &[Neighbour]) -> Vec<GridEntry> {
        let cells: Vec<u32> = unsorted
            .iter()
            .map(|person| self.cell_at(person.position))
            .map(|cell| cell.y * self.grid_size.x + cell.x)
            .collect();
        self.cell_starts.clear();
        self.cell_starts.resize(self.grid_size.element_product() as usize + 1, 0);
        for &cell in &cells {
            self.cell_starts[cell as usize] += 1;
        }
        // The running total is where each cell ends. Filling a cell from the back then leaves it at the cell's start.
        let mut total = 0;
        for count in &mut self.cell_starts {
            total += *count;
            *count = total;
        }
        let mut entries = vec![GridEntry::default(); unsorted.len()];
        for (index, &cell) in cells.iter().enumerate() {
            let slot = &mut self.cell_starts[cell as usize];
            *slot -= 1;
            entries[*slot as usize] = GridEntry { cell, id: unsorted[index].id, unsorted_index: index as u32 };
        }
        for same_cell in entries.chunk_by_mut(|a, b| a.cell == b.cell) {
            same_cell.sort_unstable();
        }
        entries
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Crowd>().add_systems(SimStep, snapshot_crowd.in_set(StepPhase::Sense));
}

/// Brings the [`Crowd`] up to date between steps, for whoever looks at it from outside the simulation.
pub fn refresh_crowd(world: &mut World) {
    world.run_system_cached(snapshot_crowd).expect("the crowd's plugin has been added");
}

/// Copies everyone into the [`Crowd`].
pub(super) fn snapshot_crowd(
    mut crowd: ResMut<Crowd>,
    people: Query<(&Person, &Body, &Motion, &VisibleState)>,
    mut unsorted: Local<Vec<Neighbour>>,
) {
    unsorted.clear();
    people.iter().for_each(|(person, body, motion, &visible)| {
        unsorted.push(Neighbour {
            id: person.id,
            position: motion.position(),
            velocity: motion.velocity,
            radius_m: body.radius_m,
            visible,
        });
    });
    crowd.rebuild(&unsorted);
}
