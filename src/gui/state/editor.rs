//! The root of the window's state, and the edits and selection that the tools and panels share.

use super::dialogs::{Dialogs, Question};
use super::problems::ProblemList;
use super::projection::{CameraMove, ScreenProjection};
use super::scene_file::SceneFile;
use super::session::Session;
use super::study::StudyForm;
use super::user_folder::UserFolder;
use super::view_options::ViewOptions;
use crate::formats::LoadedScene;
use crate::geometry::doorways;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Edit, ObjectKind, Scene, SceneObject, ValidScene};
use crate::sim::PersonId;
use bevy::prelude::Resource;
use glam::DVec2;
use std::path::PathBuf;
use std::time::Instant;

/// Everything that the window shows. The tools and panels change it, and the 3D view draws it.
#[derive(Resource)]
pub struct EditorState {
    pub session: Session,
    pub file: SceneFile,
    pub user_folder: UserFolder,
    pub problems: ProblemList,
    pub dialogs: Dialogs,
    /// The Study window, while it is open.
    pub study: Option<StudyForm>,
    pub selection: Option<Selection>,
    pub side_tab: SideTab,
    pub view_options: ViewOptions,
    pub notice: Option<Notice>,
    pub projection: ScreenProjection,
    /// Requests to the camera, which carries them out in the next frame.
    pub camera_moves: Vec<CameraMove>,
    /// Whether the mouse belongs to the 3D view, and not to a panel.
    pub pointer_in_viewport: bool,
    /// Where to save a picture of the window, once the user has asked for one.
    pub screenshot_request: Option<PathBuf>,
    /// Whether the user has quit, so that the window closes in the next frame.
    pub is_closing: bool,
}

/// What the user has clicked on.
#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    /// An object of the scene, by its kind and name.
    Object(ObjectKind, String),
    Person(PersonId),
}

impl Selection {
    pub fn of(object: &SceneObject) -> Self {
        Self::Object(object.kind(), object.name().into())
    }
}

/// The tabs of the panel on the right.
#[derive(Clone, Copy, PartialEq)]
pub enum SideTab {
    Inspect,
    Scene,
    Model,
}

/// A line of text that is shown over the 3D view for a few seconds.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
    pub posted_at: Instant,
}

impl EditorState {
    /// Opens a first scene, and offers to recover any work that a crashed window left in `user_folder`.
    pub fn new(loaded: LoadedScene, path: Option<PathBuf>, user_folder: UserFolder) -> Self {
        let mut dialogs = Dialogs::default();
        if let Some(recovered) = user_folder.find_recovered_scene() {
            dialogs.questions.push(Question::Recover(Box::new(recovered)));
        }
        let mut editor = Self {
            session: Session::new(ValidScene::default()),
            file: SceneFile::new(None, None),
            user_folder,
            problems: ProblemList::default(),
            dialogs,
            study: None,
            selection: None,
            side_tab: SideTab::Inspect,
            view_options: ViewOptions::default(),
            notice: None,
            projection: ScreenProjection::default(),
            camera_moves: Vec::new(),
            pointer_in_viewport: false,
            screenshot_request: None,
            is_closing: false,
        };
        editor.open(loaded, path);
        editor
    }

    /// Replaces the open scene, without asking about unsaved changes.
    pub fn open(&mut self, loaded: LoadedScene, path: Option<PathBuf>) {
        let path = path.and_then(|path| path.canonicalize().ok());
        if let Some(path) = &path {
            self.user_folder.add_recent_file(path);
        }
        self.user_folder.delete_autosave();
        self.session = Session::new(loaded.scene);
        self.file = SceneFile::new(path, Some(self.session.document().clone()));
        self.problems = ProblemList::new(loaded.warnings);
        self.selection = None;
        self.notice = None;
        self.camera_moves.push(CameraMove::SlantedView);
    }

    pub fn simulation(&self) -> &Simulation {
        self.session.playback.simulation()
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.file.differs_from(self.session.document())
    }

    /// Makes edits as one change, or shows a notice that says why not. Returns whether they were made.
    pub fn edit(&mut self, edits: Vec<Edit>) -> bool {
        let description = edits.first().map(Edit::to_string).unwrap_or_default();
        if let Err(error) = self.session.edit(edits) {
            self.notify_error(error);
            return false;
        }
        if let Some(at_s) = self.session.schedule_at_s {
            let is_past = at_s <= self.simulation().time_s() && self.session.playback.current_step() > 0;
            let advice = if is_past { " That time is past, so restart to see it." } else { "" };
            self.notify(format!("At {at_s} s: {description}.{advice}"));
        }
        true
    }

    /// Shows a line of news over the 3D view.
    pub fn notify(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false, posted_at: Instant::now() });
    }

    /// Shows an error over the 3D view, without interrupting the user as a dialog would.
    pub fn notify_error(&mut self, error: impl std::error::Error) {
        self.notice = Some(Notice { text: error.to_string(), is_error: true, posted_at: Instant::now() });
    }

    /// Selects something, and brings up its form.
    pub fn select(&mut self, selection: Selection) {
        self.selection = Some(selection);
        self.side_tab = SideTab::Inspect;
    }

    /// The selected person, if they are on the floor at this time.
    pub fn selected_person(&self) -> Option<PersonSnapshot> {
        let Some(Selection::Person(id)) = self.selection else { return None };
        self.simulation().people().into_iter().find(|person| person.id == id)
    }

    /// Adds an object under an unused name such as "`name_stem` 2", and selects it. Returns whether it was added.
    pub fn add_object(&mut self, name_stem: &str, mut object: SceneObject) -> bool {
        *object.name_mut() = self.unused_name(object.kind(), name_stem);
        let selection = Selection::of(&object);
        let was_added = self.edit(vec![Edit::Put(object)]);
        if was_added {
            self.select(selection);
        }
        was_added
    }

    pub fn delete_selected_object(&mut self) {
        let Some(Selection::Object(kind, name)) = self.selection.clone() else { return };
        self.selection = None;
        self.edit(vec![Edit::Remove(kind, name)]);
    }

    /// Adds a copy of the selected object beside it, and selects the copy.
    pub fn duplicate_selected_object(&mut self) {
        let Some(Selection::Object(kind, name)) = self.selection.clone() else { return };
        let scene = self.session.scene();
        let Some(object) = scene.object(kind, &name) else { return };
        let offset = duplicate_offset(&scene, &object);
        self.add_object(&name, object.moved(offset));
    }

    /// A name such as "Goal 2" that is not used in the scene, in its events or earlier in this run.
    pub fn unused_name(&self, kind: ObjectKind, stem: &str) -> String {
        let live = self.session.scene();
        let document = self.session.document();
        let mut used_names = [live.names(kind), document.names(kind)].concat();
        for edit in document.events.iter().flat_map(|event| &event.edits) {
            if let Edit::Put(object) = edit {
                used_names.push(object.name());
            }
        }
        let identities = &self.simulation().built().identities;
        let stem = stem.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end();
        (1..)
            .map(|number| format!("{stem} {number}"))
            .find(|name| !used_names.contains(&name.as_str()) && !identities.has_had(name))
            .unwrap_or_default()
    }
}

/// How far from an object its copy is put. A door's copy stays in its wall, and any other goes to the south-east.
fn duplicate_offset(scene: &Scene, object: &SceneObject) -> DVec2 {
    if let SceneObject::Door(door) = object
        && let Some(index) = scene.floor.doors.iter().position(|other| other.name == door.name)
        && let Some(doorway) = doorways(&scene.floor)[index]
    {
        return doorway.along * (doorway.width_m + 0.5);
    }
    DVec2::new(1.0, -1.0)
}
