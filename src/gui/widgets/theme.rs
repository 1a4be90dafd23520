//! The window's colours and text styles.

use bevy_egui::egui::{self, Color32, FontId, TextStyle};

/// The sky of the 3D view, and the background of plots and labels.
pub const BACKDROP: Color32 = Color32::from_rgb(21, 24, 31);
pub const PANEL: Color32 = Color32::from_rgb(30, 34, 43);
pub const TEXT: Color32 = Color32::from_rgb(222, 226, 234);
pub const FLOOR: Color32 = Color32::from_rgb(74, 81, 95);
pub const WALL: Color32 = Color32::from_rgb(214, 214, 212);
pub const DOOR: Color32 = Color32::from_rgb(205, 150, 92);
pub const SPAWN: Color32 = Color32::from_rgb(120, 176, 240);
pub const GOAL: Color32 = Color32::from_rgb(64, 214, 148);
pub const WAYPOINT: Color32 = Color32::from_rgb(196, 150, 244);
pub const ZONE: Color32 = Color32::from_rgb(226, 198, 110);
/// A stressor that drives people away, such as a fire.
pub const DANGER: Color32 = Color32::from_rgb(255, 128, 48);
/// A stressor that only adds stress, such as noise.
pub const NUISANCE: Color32 = Color32::from_rgb(226, 170, 200);
/// The shadow obstacle that stands for whoever may be hidden behind a corner.
pub const SHADOW_OBSTACLE: Color32 = Color32::from_rgb(250, 130, 190);
/// The curve on which a person rounds a corner.
pub const TURNING: Color32 = Color32::from_rgb(170, 235, 110);
pub const ROAD: Color32 = Color32::from_rgb(36, 39, 46);
pub const RUNNER: Color32 = Color32::from_rgb(255, 96, 200);
pub const GAUGE: Color32 = Color32::from_rgb(110, 232, 226);
/// What a tool would add if the user clicked.
pub const PREVIEW: Color32 = Color32::from_rgb(120, 220, 255);
/// An edit that is scheduled for a later time.
pub const SCHEDULED: Color32 = Color32::from_rgb(255, 208, 96);
pub const WARNING: Color32 = Color32::from_rgb(244, 190, 84);
pub const ERROR: Color32 = Color32::from_rgb(255, 122, 112);

/// One of Okabe and Ito's seven colours, which colour-blind people can tell apart. After the last they repeat.
pub fn category_colour(index: usize) -> Color32 {
    const COLOURS: [[u8; 3]; 7] =
        [[86, 180, 233], [230, 159, 0], [0, 178, 130], [240, 228, 66], [214, 131, 177], [213, 94, 0], [30, 124, 198]];
    let [r, g, b] = COLOURS[index % COLOURS.len()];
    Color32::from_rgb(r, g, b)
}

/// Gives egui the window's dark style.
pub fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        for (text_style, size) in
            [(TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Small, 11.0), (TextStyle::Heading, 16.0)]
        {
            style.text_styles.insert(text_style, FontId::proportional(size));
        }
        style.spacing.button_padding = egui::vec2(8.0, 3.0);
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        visuals.panel_fill = PANEL;
        visuals.window_fill = PANEL;
        visuals.extreme_bg_color = BACKDROP;
        visuals.selection.bg_fill = Color32::from_rgb(46, 98, 168);
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_rgb(196, 202, 214);
        visuals.widgets.noninteractive.bg_stroke.color = Color32::from_rgb(52, 58, 71);
        visuals.widgets.inactive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(47, 53, 66);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(58, 65, 80);
        visuals.widgets.hovered.weak_bg_fill = Color32::from_rgb(64, 72, 90);
    });
}
