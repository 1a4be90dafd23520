//! Who a spawn's people are. Person number `n` is the same whenever, and however often, they are drawn.

use super::{Body, BuiltScene};
use crate::scene::{Population, RADIUS_LIMITS, Route, SPEED_LIMITS};
use rand::RngExt;
use std::sync::Arc;

pub struct Entrant {
    pub number: u64,
    pub body: Body,
    pub premovement_s: f64,
    /// Among the spawn's routes in use.
    pub route: usize,
    /// Whether they are in the group of the person before.
    pub follows: bool,
}

pub struct Roster<'a> {
    built: &'a BuiltScene,
    pub spawn: usize,
    pub routes: Vec<Arc<Route>>,
    population: Population,
}

impl<'a> Roster<'a> {
    pub fn new(built: &'a BuiltScene, spawn: usize) -> Self {
        let name = &built.scene.spawns[spawn].population;
        let population =
            built.scene.all_populations().into_iter().find(|known| known.name == *name).unwrap_or_default();
        Self {
            built,
            spawn,
            population,
            routes: built.scene.spawns[spawn].routes_in_use().into_iter().map(Arc::new).collect(),
        }
    }

    pub fn entrant(&self, number: u64) -> Entrant {
        let spawn = &self.built.scene.spawns[self.spawn];
        let mut rng = self.built.rng("entrant", &spawn.name, number);
        let sample = rng.random();
        let sort = self.population.body_type(rng.random()).copied().unwrap_or_default();
        let speed = spawn.speed.unwrap_or(sort.speed).draw(SPEED_LIMITS, &mut rng);
        let own = Entrant {
            number,
            route: self.route(number, spawn.count, sample),
            body: Body {
                free_speed: spawn.urgent.map_or(speed, |urgent| urgent.top_speed) as f32,
                radius_m: spawn.radius_m.unwrap_or(sort.radius_m).draw(RADIUS_LIMITS, &mut rng) as f32,
                slope_speed: sort.slope_speed.map_or(f32::MAX, |speed| speed as f32),
                has_wheelchair: sort.wheelchair,
            },
            premovement_s: spawn.premovement_s.draw(0.0..=f64::MAX, &mut rng),
            follows: spawn.first_of_group(number) != number,
        };
        if !own.follows {
            return own;
        }
        let Entrant { route, premovement_s, .. } = self.entrant(spawn.first_of_group(number));
        Entrant { route, premovement_s, ..own }
    }

    /// Those there at the start are split by rounded shares, the last route taking the rest. Later ones draw lots.
    fn route(&self, number: u64, at_start: u32, sample: f64) -> usize {
        let total: f64 = self.routes.iter().map(|route| route.weight).sum();
        let (at_start, number) = (f64::from(at_start), number as f64);
        let mut taken = 0.0;
        let chosen = self.routes.iter().position(|route| {
            let share = route.weight / total;
            taken += if number < at_start { (share * at_start).round_ties_even() } else { share };
            taken > if number < at_start { number } else { sample }
        });
        chosen.unwrap_or(self.routes.len() - 1)
    }
}
