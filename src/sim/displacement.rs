//! Putting people on the new floor after an edit. Whoever stands where something solid has gone up steps aside.
//!
//! They step only over ground that they could walk on before the edit, so nobody passes through a wall that stood.

use super::occupancy::OccupancyGrid;
use super::person::{Body, Motion, Person, PersonId};
use crate::geometry::{Floor, NavPoint};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A body that overlaps a wall by no more than this is left to the contact solver.
const MAX_WALL_OVERLAP_M: f32 = 0.02;
/// The spacing of the grid on which a way out from under a solid is searched for.
const SEARCH_CELL_M: f32 = 0.2;
/// That search gives up after this many cells, which cover a hectare.
const MAX_SEARCH_CELLS: usize = 250_000;

/// The error of an edit that buries someone who has nowhere to step aside to.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("that would leave person {0} no floor to step onto")]
pub struct NoRoom(PersonId);

/// Finds everyone again on the `new` floor, and moves those who no longer fit to the nearest free place that they can
/// walk to. If it fails, nothing has changed.
pub fn relocate_people(world: &mut World, old: &Floor, new: &Floor) -> Result<(), NoRoom> {
    let mut query = world.query::<(&Person, &Body, &mut Motion)>();
    let mut people: Vec<_> = query.iter_mut(world).collect();
    people.sort_unstable_by_key(|(person, ..)| person.id);

    let mut occupancy = OccupancyGrid::default();
    let mut places = Vec::new();
    for (_, body, motion) in &people {
        let place = undisturbed_place(old, new, motion.position(), body.radius_m);
        if let Some(place) = place {
            occupancy.add(place.at, body.radius_m);
        }
        places.push(place);
    }
    for ((person, body, motion), place) in people.iter().zip(&mut places).filter(|(_, place)| place.is_none()) {
        let nearest = way_out(old, new, motion.nav_point, body.radius_m).ok_or(NoRoom(person.id))?;
        let free = free_point_near(new, &occupancy, nearest, body.radius_m).unwrap_or(nearest);
        occupancy.add(free.at, body.radius_m);
        *place = Some(free);
    }

    for ((_, _, mut motion), place) in people.into_iter().zip(places.into_iter().flatten()) {
        if place.at != motion.position() {
            motion.previous_position = place.at;
            motion.velocity = Vec2::ZERO;
        }
        motion.nav_point = place;
    }
    Ok(())
}

/// Locates someone on the new floor, unless they are deeper in a wall than the crowd had already pressed them.
fn undisturbed_place(old: &Floor, new: &Floor, position: Vec2, radius_m: f32) -> Option<NavPoint> {
    const ROUNDING_M: f32 = 0.001;
    let old_distances_m = old.walls.touching(position, radius_m).map(|(_, nearest)| nearest.distance(position));
    let clearance_m = old_distances_m.fold(radius_m - MAX_WALL_OVERLAP_M, |least, to_m| least.min(to_m - ROUNDING_M));
    new.clear_point_at(position, clearance_m.max(0.0))
}

/// Follows a straight line across a floor, unless a wall or a gap that is too narrow for the body is in the way.
fn walk(floor: &Floor, from: NavPoint, to: Vec2, radius_m: f32) -> Option<NavPoint> {
    floor.mesh.raycast_portals(from, to, 2.0 * (radius_m - MAX_WALL_OVERLAP_M), |_, _| ())
}

/// Returns the nearest place where a body fits on the new floor, of those that it can walk to on the old one.
fn way_out(old: &Floor, new: &Floor, start: NavPoint, radius_m: f32) -> Option<NavPoint> {
    let is_in_reach = |from: NavPoint, to: &NavPoint| walk(old, from, to.at, radius_m).is_some();
    let nearest = new.nearest_clear_point(start.at, radius_m)?;
    if is_in_reach(start, &nearest) {
        return Some(nearest);
    }

    // The nearest place is behind a wall, so the old floor is searched, from the cells nearest to the start outward.
    let mut seen = HashSet::from([IVec2::ZERO]);
    let mut reached = vec![(IVec2::ZERO, start)];
    let mut open = BinaryHeap::from([(Reverse(0), 0)]);
    while let Some((_, index)) = open.pop()
        && reached.len() < MAX_SEARCH_CELLS
    {
        let (cell, point) = reached[index];
        let place = new.mesh.locate(point.at).and_then(|centre| new.push_out_of_walls(centre, radius_m));
        if let Some(place) = place.filter(|place| is_in_reach(point, place)) {
            return Some(place);
        }
        for next in (0..9).map(|around| cell + IVec2::new(around % 3 - 1, around / 3 - 1)) {
            if !seen.contains(&next)
                && let Some(point) = walk(old, point, start.at + next.as_vec2() * SEARCH_CELL_M, radius_m)
            {
                seen.insert(next);
                open.push((Reverse(next.as_i64vec2().length_squared()), reached.len()));
                reached.push((next, point));
            }
        }
    }
    None
}

/// Searches for room for a body in sight of `start`, outward along a sunflower spiral, for some six metres.
fn free_point_near(floor: &Floor, occupancy: &OccupancyGrid, start: NavPoint, radius_m: f32) -> Option<NavPoint> {
    /// Turning by this many radians from each point to the next covers a disc evenly.
    const GOLDEN_ANGLE: f32 = 2.399_963;
    const SPIRAL_POINTS: u16 = 4000;
    const SPACING_M: f32 = 0.1;
    let spiral = (0..SPIRAL_POINTS)
        .map(f32::from)
        .map(|index| start.at + Vec2::from_angle(index * GOLDEN_ANGLE) * SPACING_M * index.sqrt());
    let is_clear = |&point: &Vec2| {
        occupancy.is_free(point, radius_m)
            && floor.walls.touching(point, radius_m - MAX_WALL_OVERLAP_M).next().is_none()
    };
    spiral.filter(is_clear).find_map(|point| walk(floor, start, point, radius_m))
}
