//! The legend in the corner of the 3D view, where the user also chooses what people are coloured by.

use crate::analysis::{Level, TimeAtLevels};
use crate::gui::state::{ColourBy, EditorState, HeatMap, ViewOptions};
use crate::gui::view::TRAIL_DURATION_S;
use crate::gui::widgets::colouring::{ColourKey, ColourScale, EXHAUSTED, level_colour};
use crate::gui::widgets::labels::{LEGEND_WIDTH, annotation, legend_entry};
use crate::gui::widgets::theme;
use bevy_egui::egui::{Align2, Area, ComboBox, Frame, Rect, Sense, Ui, vec2};

/// There are this many category colours, so any further names would repeat them.
const MAX_CATEGORIES_LISTED: usize = 7;

pub fn show(ui: &Ui, editor: &mut EditorState) {
    let corner = editor.projection.viewport.left_bottom() + vec2(10.0, -10.0);
    let area = Area::new("legend".into()).pivot(Align2::LEFT_BOTTOM).fixed_pos(corner).fade_in(false);
    area.show(ui.ctx(), |ui| {
        Frame::new().fill(theme::PANEL.gamma_multiply(0.94)).corner_radius(6).inner_margin(9).show(ui, |ui| {
            ui.set_width(LEGEND_WIDTH);
            show_colour_choice(ui, &mut editor.view_options.colour_by);
            show_people_key(ui, editor);
            show_floor_key(ui, editor);
            show_overlay_keys(ui, editor.view_options);
        });
    });
}

fn show_colour_choice(ui: &mut Ui, colour_by: &mut ColourBy) {
    let selected = format!("People by {}", colour_by.name());
    ComboBox::from_id_salt("colour").width(LEGEND_WIDTH).height(400.0).selected_text(selected).show_ui(ui, |ui| {
        for choice in ColourBy::all() {
            ui.selectable_value(colour_by, choice, choice.name());
        }
    });
}

/// Explains the colours of the people.
fn show_people_key(ui: &mut Ui, editor: &EditorState) {
    let colour_by = editor.view_options.colour_by;
    match ColourKey::new(colour_by, &editor.simulation().built().scene) {
        ColourKey::Scale(scale) if colour_by == ColourBy::Stress => {
            colour_bar(ui, scale, "0 calm", "afraid 1");
            legend_entry(ui, EXHAUSTED, "exhausted");
        }
        ColourKey::Scale(scale) => numbered_colour_bar(ui, scale),
        ColourKey::Categories(names) => {
            for (index, name) in names.iter().take(MAX_CATEGORIES_LISTED).enumerate() {
                legend_entry(ui, theme::category_colour(index), name);
            }
            if names.len() > MAX_CATEGORIES_LISTED {
                ui.weak(format!("and {} more, in the same colours", names.len() - MAX_CATEGORIES_LISTED));
            }
        }
    }
}

/// Explains the colours of the floor.
fn show_floor_key(ui: &mut Ui, editor: &EditorState) {
    match editor.view_options.heat_map {
        None => {}
        Some(HeatMap::Density) => {
            ui.label("Floor by density");
            numbered_colour_bar(ui, ColourScale::DENSITY);
        }
        Some(HeatMap::Stress) => {
            ui.label("Floor by mean stress");
            numbered_colour_bar(ui, ColourScale::STRESS);
        }
        Some(HeatMap::LevelOfService) => {
            ui.label("Floor by Fruin's level of service");
            let times_s = editor.simulation().world().resource::<TimeAtLevels>().0;
            let total_s = times_s.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for (level, time_s) in Level::ALL.into_iter().zip(times_s) {
                let text = format!("{level:?}: {:.0} %, {time_s:.0} person-seconds", 100.0 * time_s / total_s);
                legend_entry(ui, level_colour(level), &text);
            }
        }
    }
}

/// Explains whatever else the View menu has switched on.
fn show_overlay_keys(ui: &mut Ui, options: ViewOptions) {
    if options.show_trails {
        ui.small(format!("Trails: the last {TRAIL_DURATION_S} s, fading with age"));
    }
    if options.show_shadow_obstacles {
        legend_entry(ui, theme::SHADOW_OBSTACLE, "shadow obstacles");
        legend_entry(ui, theme::SCHEDULED, "those placed by hand");
        ui.small("Arcs: the least and the most range");
    }
    if options.show_navmesh {
        legend_entry(ui, theme::PREVIEW, "navmesh triangles");
        legend_entry(ui, theme::WARNING, "corners that routes bend at");
    }
}

fn numbered_colour_bar(ui: &mut Ui, scale: ColourScale) {
    colour_bar(ui, scale, &scale.min.to_string(), &format!("{}{}", scale.max, scale.unit));
}

/// Shows a scale's colours from left to right, with a label under each end.
fn colour_bar(ui: &mut Ui, scale: ColourScale, min_label: &str, max_label: &str) {
    const STRIPE_WIDTH: f32 = 2.0;
    let (rect, _) = ui.allocate_exact_size(vec2(LEGEND_WIDTH, 27.0), Sense::hover());
    for stripe in 0..(LEGEND_WIDTH / STRIPE_WIDTH) as u16 {
        let x = STRIPE_WIDTH * f32::from(stripe);
        let colour = scale.colour(scale.min + (scale.max - scale.min) * x / (LEGEND_WIDTH - STRIPE_WIDTH));
        ui.painter().rect_filled(Rect::from_min_size(rect.min + vec2(x, 0.0), vec2(STRIPE_WIDTH, 10.0)), 0.0, colour);
    }
    annotation(ui.painter(), rect.left_bottom(), Align2::LEFT_BOTTOM, min_label, theme::TEXT);
    annotation(ui.painter(), rect.right_bottom(), Align2::RIGHT_BOTTOM, max_label, theme::TEXT);
}
