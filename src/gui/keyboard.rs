//! Gives each key press the modifiers that were held at that moment.
//!
//! bevy_egui gives every key of a frame the modifiers held at the frame's end, so in a slow frame a quick Ctrl+S
//! would arrive as a plain S.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, replay.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

fn replay(
    mut keys: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    mut input: Single<&mut EguiInput>,
    mut held: Local<ModifierKeysState>,
) {
    if focus_lost.read().count() > 0 {
        *held = default();
    }
    let mut events = input.events.iter_mut();
    for message in keys.read() {
        match message.logical_key {
            Key::Shift => held.shift = message.state.is_pressed(),
            Key::Control => held.ctrl = message.state.is_pressed(),
            Key::Alt => held.alt = message.state.is_pressed(),
            Key::Super | Key::Meta => held.win = message.state.is_pressed(),
            _ => {}
        }
        let Some(sent) = bevy_to_egui_key(&message.logical_key).or(bevy_to_egui_physical_key(&message.key_code)) else {
            continue;
        };
        for event in events.by_ref() {
            match event {
                egui::Event::Text(text) if !held.text_input_is_allowed() => text.clear(),
                egui::Event::Key { key, modifiers, .. } if *key == sent => {
                    *modifiers = held.to_egui_modifiers();
                    break;
                }
                _ => {}
            }
        }
    }
}
