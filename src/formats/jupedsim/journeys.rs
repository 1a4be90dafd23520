//! Both of JuPedSim's journey forms, as weighted routes.

use super::node::Node;
use crate::scene::{Destination, Problem, Route, Scene, Spawn};
use std::collections::VecDeque;

/// A journey that loops is unrolled until this share of its people is still going round.
const NEGLIGIBLE_SHARE: f64 = 1e-4;
const MOST_BRANCHES: usize = 20_000;

pub struct Journeys<'a> {
    root: &'a Node<'a>,
    scene: &'a Scene,
    /// `journeys_v2`, by id.
    sequences: Vec<(&'a str, Route)>,
    weighted: bool,
    /// What everybody visits when there are no journeys.
    fallback: Vec<String>,
}

impl<'a> Journeys<'a> {
    pub fn read(root: &'a Node<'a>, scene: &'a Scene, fallback: Vec<String>) -> Result<Self, Problem> {
        let mut journeys = Self { root, scene, sequences: Vec::new(), weighted: false, fallback };
        for journey in root.get("journeys_v2").items()? {
            let id = journey.get("id").id()?;
            let route = journeys.in_order(id, &ids(&journey.get("sequence"))?)?;
            journeys.sequences.push((id, route));
        }
        for (_, start) in root.get("distributions").entries()? {
            journeys.weighted |= !start.get("journey_weights").items()?.is_empty();
        }
        // Editors leave weights behind in files that use the older form.
        journeys.weighted &= !journeys.sequences.is_empty() || root.get("journeys").items()?.is_empty();
        for journey in root.get("journeys").items()?.iter().filter(|_| !journeys.weighted) {
            let id = journey.get("id").id()?;
            ids(&journey.get("stages"))?.iter().try_for_each(|stage| journeys.known(id, stage))?;
        }
        Ok(journeys)
    }

    /// Whether the newer form is in use.
    pub fn are_weighted(&self) -> bool {
        self.weighted
    }

    /// Gives a spawn its routes.
    pub fn send(&self, spawn: &mut Spawn) -> Result<(), Problem> {
        let older = self.root.get("journeys").items()?;
        let mut routes = Vec::new();
        if self.weighted {
            for share in self.root.get("distributions").get(&spawn.name).get("journey_weights").items()? {
                let id = share.get("journey_id").id()?;
                let found = self.sequences.iter().find(|(known, _)| *known == id);
                let (_, route) = found.ok_or_else(|| share.refuse(format!("there is no journey \"{id}\"")))?;
                routes.push(Route { weight: share.get("weight").number()?.unwrap_or(1.0), ..route.clone() });
            }
        } else if older.is_empty() {
            spawn.via.clone_from(&self.fallback);
        } else {
            for journey in &older {
                routes.extend(self.older(journey, &spawn.name)?);
            }
        }
        match &routes[..] {
            [only] if only.weight > 0.0 => (spawn.via, spawn.to) = (only.via.clone(), only.to.clone()),
            _ => spawn.routes = routes,
        }
        Ok(())
    }

    fn is_exit(&self, id: &str) -> bool {
        self.scene.goals.iter().any(|goal| goal.name == id)
    }

    fn is_start(&self, id: &str) -> bool {
        !self.root.value["distributions"][id].is_null()
    }

    fn known(&self, journey: &str, id: &str) -> Result<(), Problem> {
        if self.is_exit(id) || self.is_start(id) || self.scene.waypoints.iter().any(|waypoint| waypoint.name == id) {
            return Ok(());
        }
        Err(refuse(journey, &format!("there is no checkpoint, exit or distribution \"{id}\"")))
    }

    /// Checkpoints, then an exit. Several exits at the end mean the nearest of them.
    fn in_order(&self, journey: &str, stages: &[&str]) -> Result<Route, Problem> {
        stages.iter().try_for_each(|stage| self.known(journey, stage))?;
        let mut via: Vec<_> =
            stages.iter().filter(|stage| !self.is_start(stage)).map(|&stage| stage.to_owned()).collect();
        let exits = via.split_off(via.iter().position(|stage| self.is_exit(stage)).unwrap_or(via.len()));
        if let Some(late) = exits.iter().find(|stage| !self.is_exit(stage)) {
            return Err(refuse(journey, &format!("\"{late}\" comes after the exit \"{}\"", exits[0])));
        }
        let to = match &exits[..] {
            [] => return Err(refuse(journey, "it does not end at an exit")),
            [exit] => Destination::Goal(exit.clone()),
            _ => Destination::NearestOf(exits),
        };
        Ok(Route { via, to, ..Route::default() })
    }

    /// Every way through a journey of the older form from this start area, with weights that add up to 1.
    fn older(&self, journey: &Node<'a>, start: &str) -> Result<Vec<Route>, Problem> {
        let (id, stages) = (journey.get("id").id()?, ids(&journey.get("stages"))?);
        let shared = self.root.get("transitions").items()?.into_iter().filter(|link| link.value["journey_id"] == id);
        let mut links = Vec::new();
        for link in journey.get("transitions").items()?.into_iter().chain(shared) {
            let link = (link.get("from").id()?, link.get("to").id()?);
            if !links.contains(&link) {
                links.push(link);
            }
        }
        if !stages.contains(&start) && !links.iter().any(|(from, _)| *from == start) {
            return Ok(Vec::new());
        }
        let (mut routes, mut open) = (Vec::new(), VecDeque::from([(1.0, vec![start])]));
        for _ in 0..MOST_BRANCHES {
            let Some((weight, path)) = open.pop_front() else { return Ok(routes) };
            let here = path[path.len() - 1];
            if self.is_exit(here) {
                routes.push(Route { weight, ..self.in_order(id, &path)? });
                continue;
            }
            let mut forks = self.forks(id, here)?;
            if forks.is_empty() {
                forks = links.iter().filter(|(from, _)| *from == here).map(|&(_, to)| (to, 1.0)).collect();
            }
            if forks.is_empty() {
                // With nothing else to go by, the stages give the order.
                let after = stages.iter().skip_while(|&&stage| stage != here).skip(1);
                let rest: Vec<_> = after.copied().filter(|stage| !self.is_start(stage)).collect();
                let forks_later = |stage: &&str| self.forks(id, stage).is_ok_and(|forks| !forks.is_empty());
                if !rest.iter().any(|stage| forks_later(stage) || links.iter().any(|(from, _)| from == stage)) {
                    routes.push(Route { weight, ..self.in_order(id, &[path, rest].concat())? });
                    continue;
                }
                forks.push((rest[0], 1.0));
            }
            if path.len() > 100 + stages.len() {
                return Err(refuse(id, &format!("it goes round through \"{here}\" for too long without an exit")));
            }
            let total: f64 = forks.iter().map(|(_, share)| share).sum();
            for (next, share) in forks {
                if weight * share / total > NEGLIGIBLE_SHARE || !path.contains(&next) {
                    open.push_back((weight * share / total, [&path[..], &[next]].concat()));
                }
            }
        }
        Err(refuse(id, "its forks give too many different routes"))
    }

    fn forks(&self, journey: &str, checkpoint: &str) -> Result<Vec<(&'a str, f64)>, Problem> {
        let mut forks = Vec::new();
        for fork in self.root.get("waypoint_routing").get(checkpoint).get(journey).get("destinations").items()? {
            forks.push((fork.get("target").id()?, fork.get("percentage").number()?.unwrap_or(1.0)));
        }
        forks.retain(|(_, share)| *share > 0.0);
        Ok(forks)
    }
}

fn ids<'a>(list: &Node<'a>) -> Result<Vec<&'a str>, Problem> {
    list.items()?.iter().map(Node::id).collect()
}

fn refuse(journey: &str, cause: &str) -> Problem {
    Problem::error(format!("journey \"{journey}\": {cause}"))
}
