//! What is drawn over the 3D view round the selected person: their route, their personal space and the forces on them.

use super::cornering;
use super::forces::{ForceArrow, force_arrows};
use crate::behaviour::PERSONAL_ZONE_M;
use crate::gui::state::{EditorState, ScreenProjection, circle_points};
use crate::gui::widgets::labels::annotation;
use crate::gui::widgets::theme;
use crate::routing::Navigation;
use crate::sim::Intent;
use bevy_egui::egui::{Align2, Color32, Painter, Shape, Stroke};
use glam::Vec2;

/// The length on the ground of an arrow as strong as the pull of the route.
const UNIT_ARROW_M: f32 = 1.5;
/// From afar, such an arrow is still this many points long on the screen.
const MIN_UNIT_ARROW_POINTS: f32 = 70.0;
/// No arrow is drawn longer than this many of those.
const MAX_ARROW_UNITS: f32 = 3.0;
/// An arrow shorter than this on the screen goes without its name.
const MIN_LABELLED_ARROW_POINTS: f32 = 40.0;

pub fn draw_selected_person(painter: &Painter, editor: &EditorState) {
    let Some(person) = editor.selected_person() else { return };
    let simulation = editor.simulation();
    let position = editor.session.playback.drawn_position(&person);
    let to_screen = |point| editor.projection.to_screen(point, 0.0);
    cornering::draw_blind_area(painter, editor, &person, position);
    cornering::draw_turn(painter, editor, &person, position);

    let route_ahead = simulation.component::<Navigation>(&person).points();
    let route: Vec<_> = [position].into_iter().chain(route_ahead).map_while(to_screen).collect();
    painter.extend(Shape::dashed_line(&route, Stroke::new(1.6, theme::GOAL), 7.0, 5.0));

    let ring = |radius_m| circle_points(position, radius_m, 40).filter_map(to_screen).collect();
    let personal_space_m = PERSONAL_ZONE_M * simulation.component::<Intent>(&person).personal_space_factor;
    painter.line(ring(person.radius_m + 0.1), Stroke::new(2.0, Color32::WHITE));
    painter.line(ring(personal_space_m), Stroke::new(1.0, Color32::from_white_alpha(110)));

    draw_arrows(painter, editor.projection, position, &force_arrows(simulation, &person));
}

fn draw_arrows(painter: &Painter, projection: ScreenProjection, position: Vec2, arrows: &[ForceArrow]) {
    let to_screen = |offset: Vec2| projection.to_screen(position + offset, 0.0);
    let [Some(tail), Some(east), Some(north)] = [Vec2::ZERO, Vec2::X, Vec2::Y].map(to_screen) else { return };
    let points_per_m = tail.distance(east).max(tail.distance(north));
    let unit_m = UNIT_ARROW_M.max(MIN_UNIT_ARROW_POINTS / points_per_m);
    for arrow in arrows.iter().filter(|arrow| arrow.is_visible()) {
        let Some(tip) = to_screen(arrow.vector.clamp_length_max(MAX_ARROW_UNITS) * unit_m) else { continue };
        let shaft = tip - tail;
        // A wider, dark arrow underneath makes it stand out from the crowd.
        painter.arrow(tail, shaft, Stroke::new(4.5, theme::BACKDROP));
        painter.arrow(tail, shaft, Stroke::new(2.2, arrow.colour));
        if shaft.length() > MIN_LABELLED_ARROW_POINTS {
            annotation(painter, tip + shaft.normalized() * 18.0, Align2::CENTER_CENTER, arrow.name, arrow.colour);
        }
    }
}
