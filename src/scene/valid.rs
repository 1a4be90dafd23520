//! The type of a scene whose values have been checked.

use super::check::InvalidScene;
use super::document::Scene;
use super::edit::Edit;
use serde::Serialize;
use std::ops::Deref;

/// A scene whose values are all in range, so that geometry and a simulation can be built on it without panicking.
///
/// It may still be half drawn: a goal may be missing, or out of reach. It reads as a [`Scene`], and changes only
/// through methods that keep it valid.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct ValidScene(Scene);

impl Scene {
    /// Checks every value, both at the start and after each event.
    pub(crate) fn validate(self) -> Result<ValidScene, InvalidScene> {
        self.check_values()?;
        Ok(ValidScene(self))
    }
}

impl ValidScene {
    /// Returns the scene after these edits, skipping those that do not apply. Fails if a value would be out of range.
    ///
    /// The events are not checked again, since each of them comes through here when its time comes.
    pub fn edited(&self, edits: &[Edit]) -> Result<Self, InvalidScene> {
        let mut scene = self.0.clone();
        scene.apply_where_possible(edits);
        scene.check_current_values()?;
        Ok(Self(scene))
    }

    /// Returns the scene with another seed. Every seed is valid.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.0.run.seed = seed;
        self
    }

    /// Returns the scene with another title. Every title is valid.
    #[cfg(feature = "gui")]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.0.title = title.into();
        self
    }

    /// Gives up the guarantee, for changes that no [`Edit`] makes. [`Scene::validate`] restores it.
    pub fn into_inner(self) -> Scene {
        self.0
    }
}

impl Deref for ValidScene {
    type Target = Scene;

    fn deref(&self) -> &Scene {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{ObjectKind, SceneObject, built_in};

    #[test]
    fn the_default_scene_is_valid() {
        assert_eq!(Scene::default().validate().unwrap(), ValidScene::default());
    }

    #[test]
    fn an_edit_out_of_range_is_refused_and_one_that_names_nothing_is_skipped() {
        let scene = built_in("bottleneck").unwrap();
        let mut door = scene.floor.doors[0].clone();
        door.width_m = -1.0;
        let error = scene.edited(&[Edit::Put(SceneObject::Door(door))]).unwrap_err();
        assert_eq!(error.to_string(), r#"door "Door": width_m -1 must be from 0.1 to 100"#);
        assert_eq!(scene.edited(&[Edit::Remove(ObjectKind::Door, "Missing".into())]).unwrap(), scene);
    }
}
