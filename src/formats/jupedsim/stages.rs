//! The stages that a journey can name, which are start areas, checkpoints and exits, and the route through a list of
//! them.

use super::error::JourneyError;
use super::json::JsonNode;
use crate::scene::{Destination, Route, Scene};
use serde_json::Value;
use std::collections::HashSet;

/// Tells what kind of stage an id stands for.
pub struct StageLookup<'a> {
    /// The scenario's `distributions`, which have not been made into spawns yet.
    start_areas: &'a Value,
    exits: HashSet<&'a str>,
    checkpoints: HashSet<&'a str>,
}

impl<'a> StageLookup<'a> {
    /// Takes the scene so far, which has the exits as goals and the checkpoints as waypoints.
    pub fn new(root: &JsonNode<'a>, scene: &'a Scene) -> Self {
        Self {
            start_areas: root.get("distributions").value,
            exits: scene.goals.iter().map(|goal| goal.name.as_str()).collect(),
            checkpoints: scene.waypoints.iter().map(|waypoint| waypoint.name.as_str()).collect(),
        }
    }

    pub fn is_start_area(&self, id: &str) -> bool {
        !self.start_areas[id].is_null()
    }

    pub fn is_exit(&self, id: &str) -> bool {
        self.exits.contains(id)
    }

    fn is_checkpoint(&self, id: &str) -> bool {
        self.checkpoints.contains(id)
    }

    /// Fails on the first id that is no stage of the scenario, or is more than one.
    pub fn check_all_exist(&self, ids: &[&str]) -> Result<(), JourneyError> {
        for &id in ids {
            match [self.is_exit(id), self.is_start_area(id), self.is_checkpoint(id)]
                .into_iter()
                .filter(|&is| is)
                .count()
            {
                0 => return Err(JourneyError::UnknownStage { stage: id.into() }),
                1 => {}
                _ => return Err(JourneyError::AmbiguousStage { stage: id.into() }),
            }
        }
        Ok(())
    }

    /// Makes a route of checkpoints followed by an exit. Several exits at the end mean the nearest of them, and start
    /// areas are skipped.
    pub fn route_through(&self, ids: &[&str]) -> Result<Route, JourneyError> {
        self.check_all_exist(ids)?;
        let mut via: Vec<String> = ids.iter().filter(|id| !self.is_start_area(id)).map(|&id| id.into()).collect();
        let first_exit = via.iter().position(|id| self.is_exit(id)).ok_or(JourneyError::NoExit)?;
        let exits = via.split_off(first_exit);
        if let Some(stage) = exits.iter().find(|id| !self.is_exit(id)) {
            return Err(JourneyError::StageAfterExit { stage: stage.clone(), exit: exits[0].clone() });
        }
        let to = match exits.as_slice() {
            [exit] => Destination::Goal(exit.clone()),
            _ => Destination::NearestOf(exits),
        };
        Ok(Route { via, to, ..Route::default() })
    }
}
