//! Pictures of the window.

use super::Workbench;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

/// Shaders, meshes and the panels' layout each take a frame or two to arrive.
const SETTLING_FRAMES: u32 = 12;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, take_when_asked);
}

/// Waits a few frames, so that the file chooser is out of the picture.
fn take_when_asked(mut commands: Commands, mut bench: ResMut<Workbench>, mut waited: Local<u32>) {
    *waited = if bench.picture_to.is_some() { *waited + 1 } else { 0 };
    if let Some(path) = bench.picture_to.take_if(|_| *waited > 3) {
        commands.spawn(Screenshot::primary_window()).observe(
            move |shot: On<ScreenshotCaptured>, mut bench: ResMut<Workbench>| match save(&shot.image, &path) {
                Ok(()) => bench.tell(format!("Saved {}", path.file_name().unwrap_or_default().display())),
                Err(message) => bench.fail(message),
            },
        );
    }
}

/// Saves the window once it has settled, and then closes it. The receiver gets the outcome.
pub fn take_and_exit(app: &mut App, path: PathBuf) -> Receiver<Result<(), String>> {
    let (outcome, received) = channel();
    app.add_systems(Update, move |mut commands: Commands, mut frames: Local<u32>| {
        *frames += 1;
        if *frames == SETTLING_FRAMES {
            let (path, outcome) = (path.clone(), outcome.clone());
            commands.spawn(Screenshot::primary_window()).observe(
                move |shot: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
                    outcome.send(save(&shot.image, &path)).expect("the receiver outlives the window");
                    exit.write(AppExit::Success);
                },
            );
        }
    });
    received
}

fn save(image: &Image, path: &Path) -> Result<(), String> {
    let fault = |cause: &dyn std::fmt::Display| format!("cannot write {}: {cause}", path.display());
    let picture = image.clone().try_into_dynamic().map_err(|error| fault(&error))?;
    picture.to_rgb8().save(path).map_err(|error| fault(&error))
}
