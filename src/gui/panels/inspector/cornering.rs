//! How the selected person takes a corner: an overlay on the 3D view, and plots in the inspector.

use crate::behaviour::{Personality, ShadowObstacleState, ShadowParams, TurnState};
use crate::gui::state::{EditorState, PersonSample, circle_points};
use crate::gui::widgets::labels::annotation;
use crate::gui::widgets::plots::{PlotLine, time_plot};
use crate::gui::widgets::theme;
use crate::runner::PersonSnapshot;
use bevy_egui::egui::{Align2, Painter, Shape, Stroke, Ui};
use glam::Vec2;

/// The radius of the wedge that shows the blind area.
const WEDGE_RADIUS_M: f32 = 3.0;
/// A wedge narrower than this many radians has no room for its label.
const MIN_LABELLED_ANGLE: f32 = 0.2;
/// The width of the band that shows the curve of a turn, on the ground and at the least on the screen.
const TURN_WIDTH_M: f32 = 0.7;
const MIN_TURN_WIDTH: f32 = 8.0;

/// Draws the range of the shadow obstacle ahead of a person at `position`, and their blind area as a wedge behind it.
pub fn draw_blind_area(painter: &Painter, editor: &EditorState, person: &PersonSnapshot, position: Vec2) {
    let simulation = editor.simulation();
    let shadow_state = simulation.component::<ShadowObstacleState>(person);
    let Some(corner) = shadow_state.convex_corner else { return };
    let to_screen = |point| editor.projection.to_screen(point, 0.0);
    let stroke = Stroke::new(1.0, theme::SHADOW_OBSTACLE.gamma_multiply(0.7));

    let awareness = simulation.component::<Personality>(person).awareness;
    let range_m = ShadowParams::new(&simulation.built().scene.model.corners, awareness, &corner).range_m;
    let range_circle: Vec<_> = circle_points(corner.at, range_m, 60).filter_map(to_screen).collect();
    painter.extend(Shape::dashed_line(&range_circle, stroke, 3.0, 5.0));

    // The wedge opens from the line of sight past the corner, towards the hidden wall.
    let line_of_sight = (corner.at - position).normalize_or_zero();
    let blind_angle = corner.blind_area(position);
    let towards_wall = -line_of_sight.perp_dot(corner.outward).signum();
    let arc_point = |fraction: f32| {
        corner.at + Vec2::from_angle(towards_wall * blind_angle * fraction).rotate(line_of_sight) * WEDGE_RADIUS_M
    };
    let wedge = [corner.at].into_iter().chain((0..=16_u8).map(|index| arc_point(f32::from(index) / 16.0)));
    let fill = theme::SHADOW_OBSTACLE.gamma_multiply(if shadow_state.is_steered { 0.45 } else { 0.2 });
    painter.add(Shape::convex_polygon(wedge.filter_map(to_screen).collect(), fill, Stroke::NONE));
    painter.line([position, arc_point(0.0)].into_iter().filter_map(to_screen).collect(), stroke);
    if blind_angle > MIN_LABELLED_ANGLE
        && let Some(at) = to_screen(arc_point(0.5).lerp(corner.at, 0.3))
    {
        annotation(painter, at, Align2::CENTER_CENTER, &format!("blind {:.0}°", blind_angle.to_degrees()), theme::TEXT);
    }
}

/// Draws the curve on which a person at `position` is rounding a corner, if they are.
pub fn draw_turn(painter: &Painter, editor: &EditorState, person: &PersonSnapshot, position: Vec2) {
    let simulation = editor.simulation();
    let Some(sweep) = simulation.component::<TurnState>(person).sweep else { return };
    let to_screen = |point| editor.projection.to_screen(point, 0.0);
    let curve = sweep.whole_path(&simulation.built().scene.model).filter_map(to_screen).collect();
    let width = match (to_screen(position), to_screen(position + Vec2::X * TURN_WIDTH_M)) {
        (Some(a), Some(b)) => a.distance(b).max(MIN_TURN_WIDTH),
        _ => MIN_TURN_WIDTH,
    };
    painter.line(curve, Stroke::new(width, theme::TURNING.gamma_multiply(0.3)));
}

/// Plots the selected person's blind angle and speed.
pub fn show_plots(ui: &mut Ui, editor: &EditorState, samples: &[PersonSample]) {
    let awareness =
        editor.selected_person().and_then(|person| editor.simulation().component::<Personality>(&person).awareness);
    let name = awareness.map_or("blind area".into(), |awareness| format!("at an awareness of {awareness:.2}"));
    let blind_angle = PlotLine::of_person(&name, theme::SHADOW_OBSTACLE, samples, |sample| sample.blind_angle_deg);
    time_plot(ui, "Blind area (°)", &[blind_angle]);
    time_plot(ui, "Speed (m/s)", &[PlotLine::of_person("speed", theme::TURNING, samples, |sample| sample.speed)]);
}
