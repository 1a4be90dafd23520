//! Drawing a spawn's people from its population. Person number `n` is the same whenever, and however often, they are
//! drawn.

use super::built_scene::BuiltScene;
use super::person::Body;
use crate::scene::{Population, RADIUS_LIMITS, Route, SPEED_LIMITS};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use std::cmp::Reverse;
use std::sync::Arc;

/// One of a spawn's people, before they have a place to stand or an id.
pub struct Entrant {
    /// Their number among the spawn's people, from 0.
    pub number: u64,
    pub body: Body,
    /// How long they stand before they set off.
    pub premovement_s: f64,
    /// The index of their route in [`Roster::routes`].
    pub route: usize,
    /// The number of the first person of their group, which is their own if they come alone.
    pub first_of_group: u64,
}

/// The list of one spawn's people, each of whom is drawn on demand.
pub struct Roster<'a> {
    built: &'a BuiltScene,
    /// The index of the spawn in the scene.
    pub spawn: usize,
    /// The routes that the spawn's people are shared among.
    pub routes: Vec<Arc<Route>>,
    population: Population,
    /// For each route, how many of the groups that are there from the start take it. Someone alone is a group of one.
    initial_shares: Vec<u64>,
    /// The number of the first person of the spawn's timetable.
    first_number: u64,
}

impl<'a> Roster<'a> {
    /// Returns the roster of the spawn with this index.
    pub fn new(built: &'a BuiltScene, spawn: usize) -> Self {
        let name = &built.scene.spawns[spawn].population;
        let population =
            built.scene.all_populations().into_iter().find(|population| population.name == *name).unwrap_or_default();
        let definition = &built.scene.spawns[spawn];
        let routes: Vec<_> = definition.routes_in_use().into_iter().map(Arc::new).collect();
        let weights: Vec<_> = routes.iter().map(|route| route.weight).collect();
        let groups = definition.count.div_ceil(definition.group_size.unwrap_or(1));
        let initial_shares = apportion(groups.into(), &weights, &mut built.rng("shares", &definition.name, 0));
        Self { built, spawn, routes, population, initial_shares, first_number: 0 }
    }

    /// Returns the roster for a spawn that has already let in so many people by an earlier timetable.
    pub(super) fn after(self, carried: u64) -> Self {
        Self { first_number: carried, ..self }
    }

    /// Draws the person with this number. The members of a group share its leader's route and pre-movement time.
    pub fn entrant(&self, number: u64) -> Entrant {
        let spawn = &self.built.scene.spawns[self.spawn];
        // Every result depends on the order of these draws.
        let mut rng = self.built.rng("entrant", &spawn.name, number);
        let route_sample = rng.random();
        let body_type = self.population.body_type(rng.random()).copied().unwrap_or_default();
        let speed = spawn.speed.unwrap_or(body_type.speed).draw(SPEED_LIMITS, &mut rng);
        let radius_m = spawn.radius_m.unwrap_or(body_type.radius_m).draw(RADIUS_LIMITS, &mut rng);
        let premovement_s = spawn.premovement_s.draw(0.0..=f64::MAX, &mut rng);

        let body = Body {
            free_speed: spawn.urgent.map_or(speed, |urgent| urgent.top_speed) as f32,
            radius_m: radius_m as f32,
            slope_speed: body_type.slope_speed.map_or(f32::MAX, |speed| speed as f32),
            has_wheelchair: body_type.wheelchair,
        };
        let place = number - self.first_number;
        let first_of_group = self.first_number + spawn.first_of_group(place);
        if first_of_group != number {
            return Entrant { number, body, ..self.entrant(first_of_group) };
        }
        let route = if place < u64::from(spawn.count) {
            self.initial_route(place / spawn.group_size.map_or(1, u64::from))
        } else {
            self.route_by_lot(route_sample)
        };
        Entrant { number, body, premovement_s, route, first_of_group }
    }

    /// Returns the index of the route of one of the groups that are there from the start.
    fn initial_route(&self, group: u64) -> usize {
        let mut cumulative = 0;
        let reaches_group = |share: &u64| {
            cumulative += share;
            cumulative > group
        };
        self.initial_shares.iter().position(reaches_group).expect("the shares add up to the number of groups")
    }

    /// Returns the index of the route that a sample from 0 to 1 falls on.
    fn route_by_lot(&self, sample: f64) -> usize {
        let total_weight: f64 = self.routes.iter().map(|route| route.weight).sum();
        let mut cumulative = 0.0;
        let reaches_sample = |route: &Arc<Route>| {
            cumulative += route.weight / total_weight;
            cumulative > sample
        };
        self.routes.iter().position(reaches_sample).unwrap_or(self.routes.len() - 1)
    }
}

/// Splits a whole number by weights, by the method of largest remainders: each share is rounded down, and what is left
/// goes to those that lost most by it. Ties go by lot, so that no route is favoured in spawn after spawn.
fn apportion(total: u64, weights: &[f64], rng: &mut impl Rng) -> Vec<u64> {
    /// Remainders are compared to this many parts of a person, so that rounding errors break no tie.
    const PARTS: f64 = 1e6;
    let total_weight: f64 = weights.iter().sum();
    let quotas: Vec<_> = weights.iter().map(|weight| weight / total_weight * total as f64).collect();
    let mut shares: Vec<_> = quotas.iter().map(|&quota| quota as u64).collect();
    let mut order: Vec<_> = (0..weights.len()).collect();
    order.shuffle(rng);
    order.sort_by_key(|&index| Reverse((quotas[index].fract() * PARTS).round() as u64));
    let left = total.saturating_sub(shares.iter().sum());
    for &index in order.iter().take(left as usize) {
        shares[index] += 1;
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::rng::stream;

    #[test]
    fn no_share_is_a_whole_person_off_and_ties_favour_no_route() {
        assert_eq!(apportion(10, &[14.0, 14.0, 16.0, 56.0], &mut stream(1, "", "", 0)), [1, 1, 2, 6]);
        let mut totals = [0; 10];
        for seed in 0..200 {
            let shares = apportion(25, &[1.0; 10], &mut stream(seed, "", "", 0));
            assert!(shares.iter().sum::<u64>() == 25 && shares.iter().all(|share| (2..=3).contains(share)));
            totals.iter_mut().zip(shares).for_each(|(total, share)| *total += share);
        }
        // Each expects 500, with a standard deviation of 7.
        assert!(totals.iter().all(|total| (470..530).contains(total)), "{totals:?}");
    }
}
