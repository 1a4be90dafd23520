//! Single-key shortcuts, and a correction to the modifiers that egui is given with each key.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        correct_modifiers.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
}

/// Returns whether a key was pressed without Ctrl or Alt, and not into a text field. It consumes the press.
pub fn consume_key(ui: &egui::Ui, key: egui::Key) -> bool {
    !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key))
}

/// Shows a button that a key presses too, and returns whether it was pressed in either way.
pub fn button_with_key(ui: &mut egui::Ui, label: &str, hint: &str, key: egui::Key) -> bool {
    let by_key = consume_key(ui, key);
    let by_mouse = ui.button(label).on_hover_text(format!("{hint} ({})", key.symbol_or_name())).clicked();
    by_key || by_mouse
}

/// Gives each key press the modifiers that were held at that moment.
///
/// bevy_egui gives every key of a frame the modifiers held at the frame's end, so in a slow frame a quick Ctrl+S
/// would arrive as a plain S. This goes through Bevy's key messages and egui's events side by side, in order.
fn correct_modifiers(
    mut key_messages: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    mut egui_input: Single<&mut EguiInput>,
    mut held: Local<ModifierKeysState>,
) {
    if focus_lost.read().count() > 0 {
        *held = default();
    }
    let mut events = egui_input.events.iter_mut();
    for message in key_messages.read() {
        match message.logical_key {
            Key::Shift => held.shift = message.state.is_pressed(),
            Key::Control => held.ctrl = message.state.is_pressed(),
            Key::Alt => held.alt = message.state.is_pressed(),
            Key::Super | Key::Meta => held.win = message.state.is_pressed(),
            _ => {}
        }
        let egui_key = bevy_to_egui_key(&message.logical_key).or(bevy_to_egui_physical_key(&message.key_code));
        let Some(egui_key) = egui_key else { continue };
        for event in events.by_ref() {
            match event {
                egui::Event::Text(text) if !held.text_input_is_allowed() => text.clear(),
                egui::Event::Key { key, modifiers, .. } if *key == egui_key => {
                    *modifiers = held.to_egui_modifiers();
                    break;
                }
                _ => {}
            }
        }
    }
}
