//! The window, in five layers. Each layer uses only those before it:
//!
//! 1. [`state`] holds everything that the window shows as plain values, gathered in [`EditorState`].
//! 2. [`widgets`] has the colours, form fields and plots that the later layers share.
//! 3. [`view`] opens the window and draws the state in 3D with Bevy.
//! 4. [`tools`] turns clicks and drags on the floor into edits.
//! 5. [`panels`] lays out the menus, forms and dialogs round the 3D view with egui.
//!
//! This file only wires them into one Bevy app.

mod panels;
mod state;
mod tools;
mod view;
mod widgets;

pub use view::WindowError;

use crate::formats::LoadedScene;
use state::{EditorState, LeaveAction, UserFolder, blank_scene};
use std::path::PathBuf;

/// What the window starts with, as the command line gave it.
pub struct Launch {
    /// The scene to show, or `None` for a DXF drawing whose layers or unit the user has yet to choose.
    pub loaded: Option<LoadedScene>,
    /// The file that the scene came from, unless it is built in.
    pub path: Option<PathBuf>,
    /// How long to simulate before showing anything.
    pub at_s: f64,
    /// If set, the window saves a picture of itself here and exits.
    pub screenshot: Option<PathBuf>,
}

/// Opens the window, and runs until it is closed.
pub fn open(launch: Launch) -> Result<(), WindowError> {
    let screenshot_path = launch.screenshot.clone();
    let editor = initial_state(launch);
    let mut app = view::create_app(screenshot_path.is_some())?;
    app.insert_resource(editor);
    app.add_plugins((widgets::plugin, view::plugin, panels::plugin));
    view::run_app(app, screenshot_path)
}

fn initial_state(launch: Launch) -> EditorState {
    let is_interactive = launch.screenshot.is_none();
    // A screenshot must neither offer to recover an autosave nor join the list of recent files.
    let user_folder = match dirs::data_local_dir() {
        Some(data_folder) if is_interactive => UserFolder::at(data_folder.join("throng")),
        _ => UserFolder::default(),
    };
    let mut editor = match launch.loaded {
        Some(loaded) => EditorState::new(loaded, launch.path, user_folder),
        None => {
            let mut editor = EditorState::new(blank_scene(), None, user_folder);
            if let Some(drawing_path) = launch.path {
                editor.request_leave(LeaveAction::Open(drawing_path));
            }
            editor
        }
    };
    editor.session.playback.skip_to(launch.at_s);
    editor.session.playback.playing = is_interactive;
    editor
}
