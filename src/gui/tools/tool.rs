//! What every tool has in common.

use super::canvas::Canvas;
use crate::scene::Scene;
use bevy_egui::egui::{Key, Ui};

/// How a tool appears in the palette.
pub struct ToolInfo {
    pub name: &'static str,
    /// The key that makes it the active tool.
    pub key: Key,
    /// A line on how to use it.
    pub hint: &'static str,
}

/// A mode of the mouse in the 3D view.
pub trait Tool: Send + Sync {
    fn info(&self) -> ToolInfo;

    /// Shows its settings, as rows of a two-column grid under the palette.
    fn show_options(&mut self, _ui: &mut Ui, _scene: &Scene) {}

    /// Runs in each frame while it is active: previews what a click or a drag would do, and does it when that comes.
    fn update(&mut self, canvas: &mut Canvas);

    /// Drops whatever it is in the middle of.
    fn cancel(&mut self) {}
}
