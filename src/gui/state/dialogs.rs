//! The dialogs that are waiting for the user, as plain values. The panels draw them.

use super::dxf_import::DxfImport;
use super::user_folder::RecoveredScene;
use std::path::PathBuf;

/// An action that leaves the open scene, and would lose its unsaved changes.
pub enum LeaveAction {
    New,
    /// Open a file, or the built-in scene of this name.
    Open(PathBuf),
    Quit,
}

/// What a file is being chosen for.
#[derive(Clone, Copy, PartialEq)]
pub enum FilePurpose {
    Open,
    SaveAs,
    /// Save the scene with this run's live edits as timed events.
    SaveRun,
    SaveScreenshot,
    /// Lay a picture on the floor, to draw over.
    TracePicture,
    Export,
}

/// A request to let the user choose a file.
pub struct FileRequest {
    pub purpose: FilePurpose,
    /// The action that is waiting for the scene to be saved, if any.
    pub after_saving: Option<LeaveAction>,
}

impl From<FilePurpose> for FileRequest {
    fn from(purpose: FilePurpose) -> Self {
        Self { purpose, after_saving: None }
    }
}

/// A message box that the user must answer.
pub enum Question {
    /// Whether to save before an action that would lose changes.
    SaveChanges(LeaveAction),
    /// Whether to reload a file that another program has changed, and lose the changes made here.
    ReloadChangedFile,
    /// Whether to open the work that a crashed window left behind.
    Recover(Box<RecoveredScene>),
    /// The message of an error, to be acknowledged.
    Error(String),
    /// What an export left out because its format cannot hold it, to be acknowledged.
    ExportLosses(Vec<String>),
}

/// Every dialog that is open, or is about to be.
#[derive(Default)]
pub struct Dialogs {
    /// This is a stack: the last question is the one on screen.
    pub questions: Vec<Question>,
    /// The panels take this in the next frame, and open a file chooser for it.
    pub file_request: Option<FileRequest>,
    pub dxf_import: Option<DxfImport>,
}

impl Dialogs {
    pub fn any_open(&self) -> bool {
        !self.questions.is_empty() || self.file_request.is_some() || self.dxf_import.is_some()
    }

    /// Shows an error in a message box, in place of any earlier one.
    pub fn show_error(&mut self, error: impl std::error::Error) {
        self.dismiss_error();
        self.questions.push(Question::Error(error.to_string()));
    }

    pub fn dismiss_error(&mut self) {
        self.questions.retain(|question| !matches!(question, Question::Error(_)));
    }
}
