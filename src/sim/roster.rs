//! Drawing a spawn's people from its population. Person number `n` is the same whenever, and however often, they are
//! drawn.

use super::built_scene::BuiltScene;
use super::person::Body;
use crate::scene::{Population, RADIUS_LIMITS, Route, SPEED_LIMITS};
use rand::RngExt;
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
    /// Whether they are in the same group as the person numbered before them.
    pub is_group_follower: bool,
}

/// The list of one spawn's people, each of whom is drawn on demand.
pub struct Roster<'a> {
    built: &'a BuiltScene,
    /// The index of the spawn in the scene.
    pub spawn: usize,
    /// The routes that the spawn's people are shared among.
    pub routes: Vec<Arc<Route>>,
    population: Population,
}

impl<'a> Roster<'a> {
    /// Returns the roster of the spawn with this index.
    pub fn new(built: &'a BuiltScene, spawn: usize) -> Self {
        let name = &built.scene.spawns[spawn].population;
        let population =
            built.scene.all_populations().into_iter().find(|population| population.name == *name).unwrap_or_default();
        let routes = built.scene.spawns[spawn].routes_in_use().into_iter().map(Arc::new).collect();
        Self { built, spawn, routes, population }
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
        let leader_number = spawn.first_of_group(number);
        if leader_number == number {
            let route = self.choose_route(number, spawn.count, route_sample);
            Entrant { number, body, premovement_s, route, is_group_follower: false }
        } else {
            Entrant { number, body, is_group_follower: true, ..self.entrant(leader_number) }
        }
    }

    /// Returns the index of someone's route. Those who are there at the start are split by rounded shares, with the
    /// last route taking the rest. For later ones `sample`, from 0 to 1, decides.
    fn choose_route(&self, number: u64, initial_count: u32, sample: f64) -> usize {
        let total_weight: f64 = self.routes.iter().map(|route| route.weight).sum();
        let is_initial = number < u64::from(initial_count);
        let threshold = if is_initial { number as f64 } else { sample };
        let mut cumulative = 0.0;
        for (index, route) in self.routes.iter().enumerate() {
            let share = route.weight / total_weight;
            cumulative += if is_initial { (share * f64::from(initial_count)).round_ties_even() } else { share };
            if cumulative > threshold {
                return index;
            }
        }
        self.routes.len() - 1
    }
}
