//! The order of a frame: the simulation moves on, and then the view follows it.

use crate::gui::state::{EditorState, LeaveAction};
use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

/// The phases of the window's `Update` schedule, in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum FrameSystems {
    Simulate,
    Draw,
}

pub fn plugin(app: &mut App) {
    app.configure_sets(Update, (FrameSystems::Simulate, FrameSystems::Draw).chain());
    app.add_systems(Update, (advance_playback, handle_closing).in_set(FrameSystems::Simulate));
}

fn advance_playback(time: Res<Time<Real>>, mut editor: ResMut<EditorState>) {
    editor.session.playback.advance(time.delta_secs_f64());
}

/// Treats the window's close button as File, Quit, and exits once any question about unsaved changes is answered.
fn handle_closing(
    mut close_requests: MessageReader<WindowCloseRequested>,
    mut editor: ResMut<EditorState>,
    mut exit: MessageWriter<AppExit>,
) {
    if close_requests.read().count() > 0 {
        editor.request_leave(LeaveAction::Quit);
    }
    if editor.is_closing {
        exit.write(AppExit::Success);
    }
}
