//! Everything the window shows, as plain values.

use super::colouring::ColourBy;
use super::dialogs::Dialogs;
use super::editor::Palette;
use super::files::{Origin, UserFolder};
use super::lens::{CameraMove, Lens};
use super::panels::Tab;
use super::problems::Problems;
use super::session::Session;
use crate::formats::LoadedScene;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Edit, ObjectKind, Problem, ValidScene};
use crate::sim::{Entries, PersonId};
use bevy::prelude::Resource;
use std::path::PathBuf;
use std::time::Instant;

#[derive(Resource)]
pub struct Workbench {
    pub session: Session,
    pub origin: Origin,
    pub user_folder: UserFolder,
    pub problems: Problems,
    pub palette: Palette,
    pub dialogs: Dialogs,
    pub study: Option<super::study::StudyForm>,
    pub selection: Option<Selection>,
    pub tab: Tab,
    pub looks: Looks,
    /// A line shown over the view for a moment.
    pub notice: Option<(Problem, Instant)>,
    pub lens: Lens,
    /// What the panels ask of the camera, which takes them in the next frame.
    pub camera_moves: Vec<CameraMove>,
    /// Whether the mouse is the 3D view's, and not a panel's.
    pub pointer_in_view: bool,
    /// Where to save a picture of the window.
    pub picture_to: Option<PathBuf>,
    pub is_closing: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    SceneObject(ObjectKind, String),
    /// By id.
    Person(PersonId),
}

/// What the view shows.
#[derive(Clone, Copy, Default)]
pub struct Looks {
    pub colour_by: ColourBy,
    pub heat_map: Option<HeatMap>,
    pub trails: bool,
    pub navmesh: bool,
    pub shadows: bool,
    pub hide_labels: bool,
    pub plots: Plots,
    /// The camera follows the selected person.
    pub follow: bool,
}

/// Which plots of the selected person are shown.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Plots {
    #[default]
    Stress,
    Corners,
}

#[derive(Clone, Copy, PartialEq)]
pub enum HeatMap {
    Density,
    Stress,
}

impl Workbench {
    pub fn new(loaded: LoadedScene, path: Option<PathBuf>, user_folder: UserFolder) -> Self {
        let mut bench = Self {
            session: Session::new(ValidScene::default()),
            origin: Origin::new(None, None),
            dialogs: Dialogs::new(user_folder.orphan()),
            user_folder,
            study: None,
            problems: Problems::default(),
            palette: Palette::default(),
            selection: None,
            tab: Tab::Inspect,
            looks: Looks::default(),
            notice: None,
            lens: Lens::default(),
            camera_moves: Vec::new(),
            pointer_in_view: false,
            picture_to: None,
            is_closing: false,
        };
        bench.open(loaded, path);
        bench
    }

    /// Replaces the open scene, without asking.
    pub fn open(&mut self, LoadedScene { scene, warnings }: LoadedScene, path: Option<PathBuf>) {
        let path = path.and_then(|path| path.canonicalize().ok());
        path.iter().for_each(|path| self.user_folder.remember(path));
        self.user_folder.drop_autosave();
        self.session = Session::new(scene);
        self.origin = Origin::new(path, Some(self.session.document().clone()));
        (self.problems, self.selection, self.notice) = (Problems::new(warnings), None, None);
        self.camera_moves.push(CameraMove::Frame);
    }

    pub fn simulation(&self) -> &Simulation {
        self.session.playback.simulation()
    }

    pub fn is_unsaved(&self) -> bool {
        self.origin.differs_from(self.session.document())
    }

    /// Makes an edit, or says why not.
    pub fn edit(&mut self, edits: Vec<Edit>) -> bool {
        let words = edits.first().map(Edit::to_string).unwrap_or_default();
        let outcome = self.session.edit(edits);
        if let Some(at_s) = self.session.schedule_at_s {
            let is_past = at_s <= self.simulation().time_s() && self.session.playback.now() > 0;
            self.tell(format!(
                "At {at_s} s: {words}.{}",
                if is_past { " That time is past, so restart to see it." } else { "" }
            ));
        }
        self.report(outcome)
    }

    pub fn report(&mut self, outcome: Result<(), Problem>) -> bool {
        outcome.map_err(|problem| self.notice = Some((problem, Instant::now()))).is_ok()
    }

    pub fn tell(&mut self, news: impl Into<String>) {
        self.notice = Some((Problem::warning(news), Instant::now()));
    }

    pub fn select(&mut self, selection: Selection) {
        (self.selection, self.tab) = (Some(selection), Tab::Inspect);
    }

    pub fn selected_person(&self) -> Option<PersonSnapshot> {
        let Some(Selection::Person(id)) = self.selection else { return None };
        self.simulation().people().into_iter().find(|person| person.id == id)
    }

    /// Such as "Goal 2": not used in the scene, in its events or earlier in this run.
    pub fn fresh_name(&self, kind: ObjectKind, stem: &str) -> String {
        let (live, document) = (self.session.scene(), self.session.document());
        let mut taken = [live.names(kind), document.names(kind)].concat();
        taken.extend(document.events.iter().flat_map(|event| &event.edits).filter_map(|edit| match edit {
            Edit::Put(thing) => Some(thing.name()),
            _ => None,
        }));
        let entries = self.simulation().world().resource::<Entries>();
        let stem = stem.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end();
        (1..)
            .map(|n| format!("{stem} {n}"))
            .find(|name| !taken.contains(&name.as_str()) && !entries.has_started(name))
            .unwrap_or_default()
    }
}
