//! Saving pictures of the window, from the File menu or for `--screenshot`.

use crate::gui::state::EditorState;
use bevy::image::IntoDynamicImageError;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

/// Shaders, meshes and the panels' layout each take a frame or two to arrive after the window opens.
const STARTUP_FRAMES: u32 = 12;
/// The file chooser takes a few frames to leave the picture.
const FILE_CHOOSER_FRAMES: u32 = 3;

/// Why a picture of the window could not be saved.
#[derive(Debug, thiserror::Error)]
pub enum ScreenshotError {
    #[error("cannot write {}: {source}", path.display())]
    PixelFormat { path: PathBuf, source: IntoDynamicImageError },
    #[error("cannot write {}: {source}", path.display())]
    Write { path: PathBuf, source: image::ImageError },
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, capture_on_request);
}

/// Saves the picture that the user has asked for, once the file chooser is gone.
fn capture_on_request(mut commands: Commands, mut editor: ResMut<EditorState>, mut frames_waited: Local<u32>) {
    *frames_waited = if editor.screenshot_request.is_some() { *frames_waited + 1 } else { 0 };
    if *frames_waited <= FILE_CHOOSER_FRAMES {
        return;
    }
    let Some(path) = editor.screenshot_request.take() else { return };
    commands.spawn(Screenshot::primary_window()).observe(
        move |captured: On<ScreenshotCaptured>, mut editor: ResMut<EditorState>| match save(&captured.image, &path) {
            Ok(()) => editor.notify(format!("Saved {}", path.file_name().unwrap_or_default().display())),
            Err(error) => editor.dialogs.show_error(error),
        },
    );
}

/// Makes the app save its window once that has settled, and then exit. The receiver gets the result.
pub fn capture_and_exit(app: &mut App, path: PathBuf) -> Receiver<Result<(), ScreenshotError>> {
    let (sender, receiver) = channel();
    app.add_systems(Update, move |mut commands: Commands, mut frames: Local<u32>| {
        *frames += 1;
        if *frames != STARTUP_FRAMES {
            return;
        }
        let path = path.clone();
        let sender = sender.clone();
        commands.spawn(Screenshot::primary_window()).observe(
            move |captured: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
                sender.send(save(&captured.image, &path)).expect("the receiver outlives the window");
                exit.write(AppExit::Success);
            },
        );
    });
    receiver
}

fn save(image: &Image, path: &Path) -> Result<(), ScreenshotError> {
    let picture = image
        .clone()
        .try_into_dynamic()
        .map_err(|source| ScreenshotError::PixelFormat { path: path.into(), source })?;
    picture.to_rgb8().save(path).map_err(|source| ScreenshotError::Write { path: path.into(), source })
}
