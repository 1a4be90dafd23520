//! How the selected person takes a corner.

use crate::behaviour::{Character, ShadowObstacleState, ShadowParams, Turn};
use crate::gui::panels::plots::{Series, plot};
use crate::gui::session::Note;
use crate::gui::{Workbench, theme};
use crate::runner::PersonSnapshot;
use bevy_egui::egui::{Align2, FontId, Painter, Shape, Stroke, Ui};
use glam::Vec2;
use std::f32::consts::TAU;

const WEDGE_M: f32 = 3.0;

/// The blind area as a wedge behind the corner, the shadow obstacle's range, and the turning region.
pub fn overlay(painter: &Painter, bench: &Workbench, person: &PersonSnapshot, here: Vec2) {
    let (simulation, on_screen) = (bench.simulation(), |point| bench.lens.to_screen(point, 0.0));
    let (model, shadow_state) = (&simulation.built().scene.model, simulation.component::<ShadowObstacleState>(person));
    if let Some(convex_corner) = shadow_state.convex_corner {
        let range_m =
            ShadowParams::new(&model.corners, simulation.component::<Character>(person).awareness, &convex_corner)
                .range_m;
        let rim = (0..=60_u8).map(|part| convex_corner.at + Vec2::from_angle(TAU * f32::from(part) / 60.0) * range_m);
        let stroke = Stroke::new(1.0, theme::SHADOW.gamma_multiply(0.7));
        painter.extend(Shape::dashed_line(&rim.filter_map(on_screen).collect::<Vec<_>>(), stroke, 3.0, 5.0));

        let (sight, blind) = ((convex_corner.at - here).normalize_or_zero(), convex_corner.blind_area(here));
        let inward = -sight.perp_dot(convex_corner.outward).signum();
        let edge = |share: f32| convex_corner.at + Vec2::from_angle(inward * blind * share).rotate(sight) * WEDGE_M;
        let wedge = [convex_corner.at].into_iter().chain((0..=16_u8).map(|part| edge(f32::from(part) / 16.0)));
        let fill = theme::SHADOW.gamma_multiply(if shadow_state.is_steered { 0.45 } else { 0.2 });
        painter.add(Shape::convex_polygon(wedge.filter_map(on_screen).collect(), fill, Stroke::NONE));
        painter.line([here, edge(0.0)].into_iter().filter_map(on_screen).collect(), stroke);
        if let Some(at) = on_screen(edge(0.5).lerp(convex_corner.at, 0.3)).filter(|_| blind > 0.2) {
            let words = format!("blind {:.0}°", blind.to_degrees());
            painter.text(at, Align2::CENTER_CENTER, words, FontId::proportional(12.0), theme::TEXT);
        }
    }
    let turn = simulation.component::<Turn>(person);
    if let Some(sweep) = turn.sweep {
        let whole: Vec<_> = sweep.whole_path(model).filter_map(on_screen).collect();
        let width = on_screen(here).zip(on_screen(here + Vec2::X * 0.7)).map_or(8.0, |(a, b)| a.distance(b).max(8.0));
        painter.line(whole, Stroke::new(width, theme::TURNING.gamma_multiply(0.3)));
    }
}

pub fn plots(ui: &mut Ui, bench: &Workbench, notes: &[(f64, &Note)]) {
    let awareness =
        bench.selected_person().and_then(|person| bench.simulation().component::<Character>(&person).awareness);
    let name = awareness.map_or("blind area".into(), |awareness| format!("at an awareness of {awareness:.2}"));
    plot(ui, "Blind area (°)", [Series::of(&name, theme::SHADOW, notes, &|note| note.blind_deg)]);
    plot(ui, "Speed (m/s)", [Series::of("speed", theme::TURNING, notes, &|note| note.speed)]);
}
