//! The window. The panels are plain egui on a [`Workbench`], and Bevy's systems draw that same workbench in 3D.

mod colouring;
mod dialogs;
mod editor;
mod files;
mod import;
mod inspector;
mod keyboard;
mod lens;
mod panels;
mod probe;
mod problems;
mod screenshot;
mod session;
mod study;
mod theme;
mod view;
mod workbench;

use crate::formats::LoadedScene;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::window::{WindowCloseRequested, WindowResizeConstraints};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use files::UserFolder;
use std::path::PathBuf;
use workbench::Workbench;

pub struct Launch {
    /// None for a drawing whose layers or unit the user has yet to choose.
    pub loaded: Option<LoadedScene>,
    /// Where it came from, unless it is built in.
    pub path: Option<PathBuf>,
    /// Simulate this long before showing anything.
    pub at_s: f64,
    /// Save the window here, and exit.
    pub screenshot: Option<PathBuf>,
}

/// The order of a frame: time moves on, and then the view follows.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum FrameSystems {
    Simulate,
    Draw,
}

/// Runs until the window is closed.
pub fn open(launch: Launch) -> Result<(), String> {
    let folder = dirs::data_local_dir()
        .filter(|_| launch.screenshot.is_none())
        .map(|folder| UserFolder::at(folder.join("throng")));
    let (opened, to_import) = if launch.loaded.is_some() { (launch.path, None) } else { (None, launch.path) };
    let mut bench = Workbench::new(launch.loaded.unwrap_or_else(dialogs::blank), opened, folder.unwrap_or_default());
    to_import.into_iter().for_each(|path| bench.leave(dialogs::Leave::Open(path)));
    bench.session.playback.skip_to(launch.at_s);
    bench.session.playback.playing = launch.screenshot.is_none();
    let mut app = start(launch.screenshot.is_some())?;
    app.insert_resource(bench).configure_sets(Update, (FrameSystems::Simulate, FrameSystems::Draw).chain());
    app.add_plugins((view::plugin, keyboard::plugin, probe::plugin, screenshot::plugin));
    app.add_systems(Update, (simulate, close_when_sure).in_set(FrameSystems::Simulate))
        .add_systems(EguiPrimaryContextPass, show_panels);
    run_systems_in_turn(&mut app);
    let outcome = launch.screenshot.map(|path| screenshot::take_and_exit(&mut app, path));
    match (app.run(), outcome) {
        (AppExit::Error(_), _) => Err("the window closed on a graphics error".into()),
        (_, Some(outcome)) => {
            outcome.try_recv().unwrap_or_else(|_| Err("the window closed before the screenshot".into()))
        }
        _ => Ok(()),
    }
}

/// Bevy panics when it finds no display or no graphics driver, and neither is a bug.
fn start(for_screenshot: bool) -> Result<App, String> {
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
    let app = crate::formats::catch_panic_silently(|| {
        let mut app = App::new();
        app.add_plugins((plugins, EguiPlugin::default()));
        app
    });
    app.map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map_or("", String::as_str);
        let missing = if cause.contains("GPU") { "no graphics driver was found" } else { "no display could be opened" };
        format!("the window cannot start: {missing}. `throng run FILE --out DIR` simulates without one")
    })
}

/// The window has hundreds of tiny systems, and handing them to other threads costs more than running them.
fn run_systems_in_turn(app: &mut App) {
    let in_turn = |app: &mut SubApp| {
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
    };
    in_turn(app.main_mut());
    // macOS wants some of the renderer's work on the main thread, which only the threaded executor can hand back.
    app.get_sub_app_mut(RenderApp).filter(|_| !cfg!(target_os = "macos")).into_iter().for_each(in_turn);
}

fn simulate(time: Res<Time<Real>>, mut bench: ResMut<Workbench>) {
    bench.session.playback.advance(time.delta_secs_f64());
}

fn close_when_sure(
    mut requests: MessageReader<WindowCloseRequested>,
    mut bench: ResMut<Workbench>,
    mut exit: MessageWriter<AppExit>,
) {
    if requests.read().count() > 0 {
        bench.leave(dialogs::Leave::Quit);
    }
    if bench.is_closing {
        exit.write(AppExit::Success);
    }
}

fn show_panels(mut contexts: EguiContexts, mut bench: ResMut<Workbench>, mut themed: Local<bool>) -> Result {
    let context = contexts.ctx_mut()?;
    if !std::mem::replace(&mut *themed, true) {
        theme::apply(context);
    }
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    panels::show(&mut egui::Ui::new(context.clone(), "window".into(), whole), &mut bench);
    Ok(())
}
