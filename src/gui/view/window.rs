//! Creating the Bevy app with its window, and running it.

use super::screenshot::{ScreenshotError, capture_and_exit};
use crate::formats;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::window::WindowResizeConstraints;
use bevy_egui::EguiPlugin;
use std::path::PathBuf;

const HEADLESS_ADVICE: &str = "`throng run FILE --out DIR` simulates without one";

/// Why the window could not open, or did not do what it was opened for.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error("the window cannot start: no graphics driver was found. {HEADLESS_ADVICE}")]
    NoGraphicsDriver,
    #[error("the window cannot start: no display could be opened. {HEADLESS_ADVICE}")]
    NoDisplay,
    #[error("the window closed on a graphics error")]
    Graphics,
    #[error("the window closed before the screenshot")]
    ClosedBeforeScreenshot,
    #[error(transparent)]
    Screenshot(#[from] ScreenshotError),
}

/// Creates an app with a window, a renderer and egui.
///
/// For a screenshot, shaders are compiled before they are first used, so that nothing is missing from the picture.
pub fn create_app(for_screenshot: bool) -> Result<App, WindowError> {
    let window = Window {
        title: "throng".into(),
        resolution: (1440, 900).into(),
        resize_constraints: WindowResizeConstraints { min_width: 1000.0, min_height: 600.0, ..default() },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: for_screenshot, ..default() });
    // Bevy panics when it finds no display or no graphics driver, and neither is a bug.
    let app = formats::catch_panic_silently(|| {
        let mut app = App::new();
        app.add_plugins((plugins, EguiPlugin::default()));
        app
    });
    app.map_err(|panic| match panic.downcast_ref::<String>() {
        Some(message) if message.contains("GPU") => WindowError::NoGraphicsDriver,
        _ => WindowError::NoDisplay,
    })
}

/// Runs the app until its window is closed or, if `screenshot_path` is given, until a picture of it is saved there.
pub fn run_app(mut app: App, screenshot_path: Option<PathBuf>) -> Result<(), WindowError> {
    use_single_threaded_executors(app.main_mut());
    // macOS wants some of the renderer's work on the main thread, which only the threaded executor can hand back.
    if !cfg!(target_os = "macos")
        && let Some(render_app) = app.get_sub_app_mut(RenderApp)
    {
        use_single_threaded_executors(render_app);
    }
    let screenshot_result = screenshot_path.map(|path| capture_and_exit(&mut app, path));
    if app.run().is_error() {
        return Err(WindowError::Graphics);
    }
    if let Some(receiver) = screenshot_result {
        let saved = receiver.try_recv().map_err(|_| WindowError::ClosedBeforeScreenshot)?;
        saved?;
    }
    Ok(())
}

/// The window has hundreds of tiny systems, and handing them to other threads costs more than running them.
fn use_single_threaded_executors(app: &mut SubApp) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}
