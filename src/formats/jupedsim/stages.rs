//! The stages that a journey can name, which are start areas, checkpoints and exits, and the route through a list of
//! them.

use super::error::JourneyError;
use super::json::JsonNode;
use crate::scene::{Destination, Route, Scene};
use serde_json::Value;

/// Tells what kind of stage an id stands for.
pub struct StageLookup<'a> {
    /// The scenario's `distributions`, which have not been made into spawns yet.
    start_areas: &'a Value,
    /// The scene so far, which has the exits as goals and the checkpoints as waypoints.
    scene: &'a Scene,
}

impl<'a> StageLookup<'a> {
    pub fn new(root: &JsonNode<'a>, scene: &'a Scene) -> Self {
        Self { start_areas: root.get("distributions").value, scene }
    }

    pub fn is_start_area(&self, id: &str) -> bool {
        !self.start_areas[id].is_null()
    }

    pub fn is_exit(&self, id: &str) -> bool {
        self.scene.goals.iter().any(|goal| goal.name == id)
    }

    fn is_checkpoint(&self, id: &str) -> bool {
        self.scene.waypoints.iter().any(|waypoint| waypoint.name == id)
    }

    /// Fails on the first id that is no stage of the scenario.
    pub fn check_all_exist(&self, ids: &[&str]) -> Result<(), JourneyError> {
        match ids.iter().find(|id| !self.is_exit(id) && !self.is_start_area(id) && !self.is_checkpoint(id)) {
            Some(&unknown) => Err(JourneyError::UnknownStage { stage: unknown.into() }),
            None => Ok(()),
        }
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
