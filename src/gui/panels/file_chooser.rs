//! The dialog in which the user chooses a file to open or a name to save under.

use crate::formats;
use crate::gui::state::{EditorState, FilePurpose, FileRequest, PICTURE_EXTENSIONS};
use bevy_egui::egui::{Align2, Context};
use egui_file_dialog::{DialogState, FileDialog, Filter};
use std::path::Path;

const SCENE_EXTENSIONS: &[&str] = &["ron", "json", "zip", "wkt", "dxf"];

/// An open file dialog, with the request that it answers.
pub struct FileChooser {
    dialog: FileDialog,
    request: FileRequest,
}

impl FileChooser {
    /// Opens a dialog in the folder of the open scene, and suggests a name after that scene's.
    pub fn open(request: FileRequest, editor: &EditorState) -> Self {
        let file_stem = editor.file.path.as_deref().and_then(Path::file_stem);
        let stem = file_stem.map_or("scene".into(), |stem| stem.to_string_lossy());
        let base =
            FileDialog::new().initial_directory(editor.file.default_folder()).anchor(Align2::CENTER_CENTER, [0.0; 2]);
        let dialog = match request.purpose {
            FilePurpose::Open => for_opening(base.title("Open a scene, scenario or plan"), "Scenes", SCENE_EXTENSIONS),
            FilePurpose::TracePicture => {
                for_opening(base.title("Choose a picture to trace"), "Pictures", PICTURE_EXTENSIONS)
            }
            FilePurpose::SaveAs => for_saving(base.title("Save the scene"), &format!("{stem}.ron")),
            FilePurpose::SaveRun => for_saving(base.title("Save this run"), &format!("{stem}-run.ron")),
            FilePurpose::SaveScreenshot => for_saving(base.title("Save a picture"), &format!("{stem}.png")),
            FilePurpose::Export => {
                for_saving(base.title("Export as a JuPedSim .zip or .json, or a .wkt floor"), &format!("{stem}.zip"))
            }
        };
        Self { dialog, request }
    }

    /// Shows the dialog, and acts on the file once one is chosen. Returns the chooser for as long as it stays open.
    pub fn show(mut self, context: &Context, editor: &mut EditorState) -> Option<Self> {
        self.dialog.update(context);
        if let Some(path) = self.dialog.take_picked() {
            editor.use_chosen_file(self.request, path);
            return None;
        }
        matches!(self.dialog.state(), DialogState::Open).then_some(self)
    }
}

fn for_opening(dialog: FileDialog, filter_name: &str, extensions: &'static [&str]) -> FileDialog {
    let filter = Filter::new(|path: &Path| extensions.contains(&formats::extension(path).as_str()));
    let mut dialog = dialog.add_file_filter(filter_name, filter).default_file_filter(filter_name);
    dialog.pick_file();
    dialog
}

fn for_saving(dialog: FileDialog, file_name: &str) -> FileDialog {
    let mut dialog = dialog.default_file_name(file_name);
    dialog.save_file();
    dialog
}
