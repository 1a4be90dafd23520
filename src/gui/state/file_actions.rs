//! Opening, saving, exporting and quitting, with the questions that keep work from being lost on the way.

use super::dialogs::{FilePurpose, FileRequest, LeaveAction, Question};
use super::dxf_import::DxfImport;
use super::editor::EditorState;
use super::scene_file::{SaveError, SceneFile, write_scene};
use super::underlay::PICTURE_EXTENSIONS;
use super::user_folder::RecoveredScene;
use crate::analysis;
use crate::formats::{self, LoadedScene};
use crate::scene::Scene;
use glam::ivec2;
use std::path::{Path, PathBuf};

/// The scene that File, New starts from: an empty floor of 24 by 16 tiles.
pub fn blank_scene() -> LoadedScene {
    let mut scene = Scene { title: "Untitled".into(), ..Scene::default() };
    scene.floor.tiles.floor.push((ivec2(0, 0), ivec2(24, 16)));
    LoadedScene { scene: scene.validate().expect("a plain floor is valid"), warnings: Vec::new() }
}

impl EditorState {
    /// Leaves the open scene, but first asks whether to save it if it has unsaved changes.
    pub fn request_leave(&mut self, action: LeaveAction) {
        self.dialogs.questions.retain(|question| !matches!(question, Question::SaveChanges(_)));
        if self.has_unsaved_changes() {
            self.dialogs.questions.push(Question::SaveChanges(action));
        } else {
            self.leave_without_asking(action);
        }
    }

    pub fn leave_without_asking(&mut self, action: LeaveAction) {
        match action {
            LeaveAction::New => {
                self.open(blank_scene(), None);
                self.session.playback.playing = false;
            }
            LeaveAction::Open(path) if formats::extension(&path) == "dxf" => match DxfImport::read(path) {
                Ok(import) => self.dialogs.dxf_import = Some(import),
                Err(error) => self.dialogs.show_error(error),
            },
            LeaveAction::Open(path) => match formats::load(&path, &Default::default()) {
                Ok(loaded) => self.open(loaded, formats::path_on_disk(&path)),
                Err(error) => self.dialogs.show_error(error),
            },
            LeaveAction::Quit => {
                self.user_folder.delete_autosave();
                self.is_closing = true;
            }
        }
    }

    /// Opens the scene that the import dialog previews, paused.
    pub fn finish_import(&mut self, import: DxfImport) {
        let path = import.path.clone();
        if let Some(loaded) = import.into_scene() {
            self.open(loaded, Some(path));
            self.session.playback.playing = false;
        }
    }

    /// Saves the scene to its file, or asks for one if it has none.
    pub fn save(&mut self, after_saving: Option<LeaveAction>) {
        let request = FileRequest { purpose: FilePurpose::SaveAs, after_saving };
        match self.file.save_path() {
            Some(path) => self.use_chosen_file(request, path.into()),
            None => self.dialogs.file_request = Some(request),
        }
    }

    /// Opens a file chooser. Its answer comes to [`Self::use_chosen_file`].
    pub fn choose_file(&mut self, purpose: FilePurpose) {
        self.dialogs.file_request = Some(purpose.into());
    }

    /// Acts on the file that the user has chosen, or has dropped on the window.
    pub fn use_chosen_file(&mut self, request: FileRequest, path: PathBuf) {
        let is_picture = PICTURE_EXTENSIONS.contains(&formats::extension(&path).as_str());
        let mut saved = Ok(());
        match request.purpose {
            FilePurpose::Open if is_picture => self.add_underlay(&path),
            FilePurpose::Open => self.request_leave(LeaveAction::Open(formats::resolve_scenario_folder(path))),
            FilePurpose::TracePicture => self.add_underlay(&path),
            FilePurpose::Export => self.export(&path),
            FilePurpose::SaveAs => saved = self.save_document(path),
            FilePurpose::SaveRun => saved = self.save_run(path),
            FilePurpose::SaveScreenshot => saved = self.request_screenshot(path),
        }
        match (saved, request.after_saving) {
            (Err(error), _) => self.dialogs.show_error(error),
            (Ok(()), Some(action)) => self.leave_without_asking(action),
            (Ok(()), None) => {}
        }
    }

    fn save_document(&mut self, path: PathBuf) -> Result<(), SaveError> {
        let path = with_extension(path, "ron")?;
        let document = self.session.document().clone();
        self.save_scene(&path, &document)?;
        self.file = SceneFile::new(Some(path), Some(document));
        self.user_folder.delete_autosave();
        Ok(())
    }

    fn save_run(&mut self, path: PathBuf) -> Result<(), SaveError> {
        self.save_scene(&with_extension(path, "ron")?, &self.session.run_as_scene())
    }

    fn save_scene(&mut self, path: &Path, scene: &Scene) -> Result<(), SaveError> {
        write_scene(path, scene)?;
        self.notify(format!("Saved {}", path.file_name().unwrap_or_default().display()));
        self.user_folder.add_recent_file(path);
        Ok(())
    }

    fn request_screenshot(&mut self, path: PathBuf) -> Result<(), SaveError> {
        self.screenshot_request = Some(with_extension(path, "png")?);
        Ok(())
    }

    /// Writes the scene in the format that the path's extension names, and says what that format could not hold.
    fn export(&mut self, path: &Path) {
        let exported = match formats::export(self.session.document(), path) {
            Ok(exported) => exported,
            Err(error) => return self.dialogs.show_error(error),
        };
        if let Err(error) = analysis::write_file(path, exported.content) {
            self.dialogs.show_error(error);
        } else if exported.limitations.is_empty() {
            self.notify(format!("Exported {}", path.file_name().unwrap_or_default().display()));
        } else {
            self.dialogs.questions.push(Question::ExportLosses(exported.limitations));
        }
    }

    /// Reads the file again, and leaves the camera and the pause as they are.
    pub fn reload(&mut self) {
        let Some(path) = self.file.path.clone() else { return };
        let was_playing = self.session.playback.playing;
        self.dialogs.dismiss_error();
        self.leave_without_asking(LeaveAction::Open(path));
        self.session.playback.playing = was_playing;
        self.camera_moves.clear();
    }

    /// Notes that no file holds the open scene any more, so that it counts as unsaved.
    pub fn mark_unsaved(&mut self) {
        self.file = SceneFile::new(self.file.path.take(), None);
    }

    /// Opens the work of a crashed window as an unsaved scene, and autosaves it afresh.
    pub fn recover(&mut self, recovered: RecoveredScene) {
        self.open(recovered.delete_autosave(), None);
        self.mark_unsaved();
        self.sync_with_disk();
    }

    /// Follows changes that other programs make to the scene's file, and brings the autosave up to date.
    pub fn sync_with_disk(&mut self) {
        let is_asking = matches!(self.dialogs.questions.last(), Some(Question::ReloadChangedFile));
        if self.file.poll_for_change() && !is_asking {
            if self.has_unsaved_changes() {
                self.dialogs.questions.push(Question::ReloadChangedFile);
            } else {
                self.reload();
            }
        }
        if !self.has_unsaved_changes() {
            self.user_folder.delete_autosave();
        } else if !self.is_closing
            && let Err(error) = self.user_folder.autosave(self.session.document())
        {
            self.notify_error(error);
        }
    }
}

/// Adds an extension to a path that lacks it.
///
/// It fails if the longer name is taken, since the file chooser has asked about overwriting only the name as typed.
fn with_extension(path: PathBuf, extension: &str) -> Result<PathBuf, SaveError> {
    if formats::extension(&path) == extension {
        return Ok(path);
    }
    let path = path.with_added_extension(extension);
    if path.exists() { Err(SaveError::WouldOverwrite { path }) } else { Ok(path) }
}
