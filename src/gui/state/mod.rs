//! Everything that the window shows, as plain values. Nothing here draws, so all of it can be tested without a display.
//!
//! [`EditorState`] is the root. Its [`Session`](session::Session) holds the open scene with its undo history, and the
//! session's [`Playback`] holds the running simulation.

mod checkpoints;
mod dialogs;
mod dxf_import;
mod editor;
mod file_actions;
mod merge;
mod person_history;
mod playback;
mod problems;
mod projection;
mod scene_file;
mod session;
mod study;
#[cfg(test)]
mod tests;
mod underlay;
mod user_folder;
mod view_options;

pub use checkpoints::MAX_CHECKPOINT_MIB;
pub use dialogs::{FilePurpose, FileRequest, LeaveAction, Question};
pub use dxf_import::{DxfImport, ImportPreview, without_flag_advice};
pub use editor::{EditorState, Selection, SideTab};
pub use file_actions::blank_scene;
pub use person_history::PersonSample;
pub use playback::Playback;
pub use projection::{CameraMove, ScreenProjection, circle_points, ground_to_world};
pub use study::StudyForm;
pub use underlay::{PICTURE_EXTENSIONS, PictureError, read_picture};
pub use user_folder::UserFolder;
pub use view_options::{ColourBy, HeatMap, PersonPlots, ViewOptions};
