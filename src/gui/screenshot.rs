//! Pictures of the window.

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

/// Shaders, meshes and the panels' layout each take a frame or two to arrive.
const SETTLING_FRAMES: u32 = 12;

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
