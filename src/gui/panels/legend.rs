//! The legend in the corner of the view, where the colouring is chosen too.

use crate::gui::colouring::{ColourBy, EXHAUSTED, Key, Scale};
use crate::gui::view::TRAIL_S;
use crate::gui::workbench::{HeatMap, Looks};
use crate::gui::{Workbench, theme};
use bevy_egui::egui::{Align2, Area, Color32, ComboBox, FontId, Frame, Rect, Sense, Ui, vec2};

const WIDTH: f32 = 190.0;
const MOST_NAMES: usize = 7;

pub fn show(ui: &Ui, bench: &mut Workbench) {
    let corner = Area::new("legend".into())
        .pivot(Align2::LEFT_BOTTOM)
        .fixed_pos(bench.lens.view.left_bottom() + vec2(10.0, -10.0));
    corner.fade_in(false).show(ui.ctx(), |ui| {
        Frame::new().fill(theme::PANEL.gamma_multiply(0.94)).corner_radius(6).inner_margin(9).show(ui, |ui| {
            ui.set_width(WIDTH);
            let chosen = format!("People by {}", bench.looks.colour_by.name());
            ComboBox::from_id_salt("colour").width(WIDTH).height(400.0).selected_text(chosen).show_ui(ui, |ui| {
                for choice in ColourBy::all() {
                    ui.selectable_value(&mut bench.looks.colour_by, choice, choice.name());
                }
            });
            match bench.looks.colour_by.key(bench.simulation()) {
                Key::Scale(scale) if bench.looks.colour_by == ColourBy::Stress => {
                    bar(ui, scale, ["0 calm", "afraid 1"].map(String::from));
                    swatch(ui, EXHAUSTED, "exhausted");
                }
                Key::Scale(scale) => bar(ui, scale, ends(scale)),
                Key::Names(names) => {
                    names
                        .iter()
                        .take(MOST_NAMES)
                        .enumerate()
                        .for_each(|(index, name)| swatch(ui, theme::category(index), name));
                    if names.len() > MOST_NAMES {
                        ui.weak(format!("and {} more, in the same colours", names.len() - MOST_NAMES));
                    }
                }
            }
            layers(ui, bench.looks);
        });
    });
}

fn layers(ui: &mut Ui, looks: Looks) {
    if let Some(map) = looks.heat_map {
        ui.label(if map == HeatMap::Density { "Floor by density" } else { "Floor by mean stress" });
        bar(ui, map.scale(), ends(map.scale()));
    }
    if looks.trails {
        ui.small(format!("Trails: the last {TRAIL_S} s, fading with age"));
    }
    if looks.shadows {
        swatch(ui, theme::SHADOW, "shadow obstacles");
        swatch(ui, theme::SCHEDULED, "those placed by hand");
        ui.small("Arcs: the least and the most range");
    }
    if looks.navmesh {
        swatch(ui, theme::PREVIEW, "navmesh triangles");
        swatch(ui, theme::WARNING, "corners that routes bend at");
    }
}

fn ends(scale: Scale) -> [String; 2] {
    [scale.low.to_string(), format!("{}{}", scale.high, scale.unit)]
}

fn bar(ui: &mut Ui, scale: Scale, [low, high]: [String; 2]) {
    let (rect, _) = ui.allocate_exact_size(vec2(WIDTH, 27.0), Sense::hover());
    for step in 0..WIDTH as u16 / 2 {
        let x = 2.0 * f32::from(step);
        let colour = scale.colour(scale.low + (scale.high - scale.low) * x / (WIDTH - 2.0));
        ui.painter().rect_filled(Rect::from_min_size(rect.min + vec2(x, 0.0), vec2(2.0, 10.0)), 0.0, colour);
    }
    for (at, anchor, text) in
        [(rect.left_bottom(), Align2::LEFT_BOTTOM, low), (rect.right_bottom(), Align2::RIGHT_BOTTOM, high)]
    {
        ui.painter().text(at, anchor, text, FontId::proportional(12.0), theme::TEXT);
    }
}

pub fn swatch(ui: &mut Ui, colour: Color32, name: &str) {
    let text = ui.painter().layout_no_wrap(name.into(), FontId::proportional(12.0), theme::TEXT);
    let (rect, _) = ui.allocate_exact_size(vec2((text.size().x + 18.0).min(WIDTH), 14.0), Sense::hover());
    ui.painter().circle_filled(rect.left_center() + vec2(5.0, 0.0), 4.5, colour);
    ui.painter_at(rect).galley(rect.min + vec2(14.0, 0.0), text, theme::TEXT);
}
