//! The problems list, found on another thread so that drawing never waits for it.

use crate::scene::{Problem, ValidScene};
use crate::sim::BuiltScene;
use std::sync::Arc;
use std::thread::JoinHandle;

#[derive(Default)]
pub struct Problems {
    /// What could not be honoured when the file was read.
    from_loading: Vec<Problem>,
    found: Vec<Problem>,
    asked_about: Option<Arc<ValidScene>>,
    job: Option<JoinHandle<Vec<Problem>>>,
}

impl Problems {
    pub fn new(from_loading: Vec<Problem>) -> Self {
        Self { from_loading, ..Self::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &Problem> {
        self.found.iter().chain(&self.from_loading)
    }

    /// Takes in a finished check, and starts another if the scene has changed. True once the list is up to date.
    pub fn follow(&mut self, document: &Arc<ValidScene>) -> bool {
        if let Some(job) = self.job.take_if(|job| job.is_finished()) {
            self.found = job.join().unwrap_or_else(|_| vec![Problem::error("the scene could not be checked")]);
        }
        if self.job.is_none()
            && self.asked_about.replace(document.clone()).is_none_or(|last| !Arc::ptr_eq(&last, document))
        {
            let scene = ValidScene::clone(document);
            self.job = Some(std::thread::spawn(move || crate::routing::problems(&BuiltScene::new(scene))));
        }
        self.job.is_none()
    }
}
