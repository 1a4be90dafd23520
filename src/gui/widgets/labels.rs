//! Small pieces of text: labels over the 3D view, and the entries of a legend.

use super::theme;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Ui, vec2};

/// The width of the legend, to which a longer entry is cut off.
pub const LEGEND_WIDTH: f32 = 190.0;

/// Paints labels on dark, rounded backgrounds, and leaves out any that would cover an earlier one.
pub struct LabelPainter<'a> {
    painter: &'a Painter,
    occupied: Vec<Rect>,
}

impl<'a> LabelPainter<'a> {
    pub fn new(painter: &'a Painter) -> Self {
        Self { painter, occupied: Vec::new() }
    }

    pub fn label(&mut self, centre: Pos2, text: &str, colour: Color32) {
        let galley = self.painter.layout_no_wrap(text.into(), FontId::proportional(12.5), colour);
        let background = Rect::from_center_size(centre, galley.size() + vec2(14.0, 6.0));
        if self.occupied.iter().any(|other| other.intersects(background)) {
            return;
        }
        self.painter.rect_filled(background, 10.0, theme::BACKDROP.gamma_multiply(0.85));
        self.painter.galley(background.center() - galley.size() / 2.0, galley, colour);
        self.occupied.push(background);
    }
}

/// Paints small text with no background.
pub fn annotation(painter: &Painter, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
    painter.text(at, anchor, text, FontId::proportional(12.0), colour);
}

/// Shows a coloured dot with its meaning.
pub fn legend_entry(ui: &mut Ui, colour: Color32, name: &str) {
    let galley = ui.painter().layout_no_wrap(name.into(), FontId::proportional(12.0), theme::TEXT);
    let (rect, _) = ui.allocate_exact_size(vec2((galley.size().x + 18.0).min(LEGEND_WIDTH), 14.0), Sense::hover());
    ui.painter().circle_filled(rect.left_center() + vec2(5.0, 0.0), 4.5, colour);
    ui.painter_at(rect).galley(rect.min + vec2(14.0, 0.0), galley, theme::TEXT);
}
