//! The list of the open scene's problems. The scene is checked on another thread, so that drawing never waits for it.

use crate::routing;
use crate::scene::{Problem, ValidScene};
use crate::sim::BuiltScene;
use std::sync::Arc;
use std::thread::JoinHandle;

/// The errors and warnings that are listed under the tool palette.
#[derive(Default)]
pub struct ProblemList {
    /// What could not be honoured when the file was read.
    from_loading: Vec<Problem>,
    /// What the last finished check found.
    from_checking: Vec<Problem>,
    /// The scene that the latest check was started on.
    checked_scene: Option<Arc<ValidScene>>,
    running_check: Option<JoinHandle<Vec<Problem>>>,
}

impl ProblemList {
    pub fn new(from_loading: Vec<Problem>) -> Self {
        Self { from_loading, ..Self::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &Problem> {
        self.from_checking.iter().chain(&self.from_loading)
    }

    /// Takes in a finished check, and starts another if the scene has changed. Returns whether the list is up to date.
    pub fn update(&mut self, document: &Arc<ValidScene>) -> bool {
        if let Some(check) = self.running_check.take_if(|check| check.is_finished()) {
            self.from_checking =
                check.join().unwrap_or_else(|_| vec![Problem::error("the scene could not be checked")]);
        }
        let is_checked = self.checked_scene.as_ref().is_some_and(|checked| Arc::ptr_eq(checked, document));
        if self.running_check.is_none() && !is_checked {
            self.checked_scene = Some(document.clone());
            let scene = ValidScene::clone(document);
            self.running_check = Some(std::thread::spawn(move || routing::problems(&BuiltScene::new(scene))));
        }
        self.running_check.is_none()
    }
}
