//! Text over the 3D view: the names of areas and stressors, badges over people, the tool's hint and notices.

use crate::behaviour::Runner;
use crate::geometry::Region;
use crate::gui::state::EditorState;
use crate::gui::view::{WALL_HEIGHT_M, marked_areas, stressor_colour};
use crate::gui::widgets::labels::LabelPainter;
use crate::gui::widgets::theme;
use crate::runner::PersonSnapshot;
use crate::scene::ObjectKind;
use crate::sim::{Status, StruckByCars};
use bevy_egui::egui::{Align2, Color32, FontId, Painter, StrokeKind, vec2};
use std::time::Duration;

const MAX_BADGES: usize = 2000;
const BADGE_HEIGHT_M: f32 = 1.9;
const ABOVE_FLAMES_M: f32 = 3.6;
const NOTICE_DURATION: Duration = Duration::from_secs(6);

/// Draws the badges over people and, unless they are hidden, the names of stressors and areas.
pub fn draw_scene_labels(painter: &Painter, editor: &EditorState) {
    draw_badges(painter, editor);
    if !editor.view_options.hide_labels {
        let mut labels = LabelPainter::new(painter);
        label_stressors(&mut labels, editor);
        label_areas(&mut labels, editor);
    }
}

/// Marks each person who has been struck by a car, has no route, is stuck or is in a hurry.
fn draw_badges(painter: &Painter, editor: &EditorState) {
    let simulation = editor.simulation();
    let struck_ids = &simulation.world().resource::<StruckByCars>().0;
    // Most scenes have no runners, and are spared a look-up for each person.
    let has_runners = !simulation.components::<Runner>().is_empty();
    let badge_of = |person: &PersonSnapshot| match person.status {
        _ if struck_ids.contains(&person.id) => Some(("+", theme::ERROR)),
        Status::NoRoute => Some(("?", theme::ERROR)),
        Status::Stuck => Some(("!", theme::WARNING)),
        _ if has_runners && simulation.world().get::<Runner>(person.entity).is_some() => Some(("⚡", theme::RUNNER)),
        _ => None,
    };
    let badges = simulation.people().into_iter().filter_map(|person| Some((person.position, badge_of(&person)?)));
    for (position, (symbol, colour)) in badges.take(MAX_BADGES) {
        if let Some(above_head) = editor.projection.to_screen(position, BADGE_HEIGHT_M) {
            let centre = above_head - vec2(0.0, 7.0);
            painter.circle_filled(centre, 6.5, colour);
            painter.text(centre, Align2::CENTER_CENTER, symbol, FontId::proportional(11.0), Color32::BLACK);
        }
    }
}

fn label_stressors(labels: &mut LabelPainter, editor: &EditorState) {
    let built = editor.simulation().built();
    for stressor in editor.simulation().stressors().into_iter().filter(|stressor| stressor.is_active) {
        let settings = &built.scene.stressors[stressor.index];
        let reach = Region::new(&stressor.outline(&built.floor, settings, 0.0));
        let centre = reach.min.midpoint(reach.max);
        // One with flames is named above them, and any other at its rim, so that the two can share a centre.
        let at = if settings.repulsion > 0.0 {
            editor.projection.to_screen(centre, ABOVE_FLAMES_M)
        } else {
            editor.projection.to_screen(centre.with_y(reach.max.y), 0.0)
        };
        if let Some(at) = at {
            labels.label(at, &format!("⚠ {}", settings.name), stressor_colour(settings));
        }
    }
}

fn label_areas(labels: &mut LabelPainter, editor: &EditorState) {
    let built = editor.simulation().built();
    // The areas that are drawn on top, such as goals, have first claim on the screen.
    for area in marked_areas(&built.scene).into_iter().rev() {
        let centre = area.shape.centre();
        let at = if area.kind == ObjectKind::Spawn {
            // A spawn is named at its near edge, where the name hides nobody.
            let (min, _) = area.shape.bounds();
            editor.projection.to_screen(built.floor.local(centre.with_y(min.y)), 0.0)
        } else {
            editor.projection.to_screen(built.floor.local(centre), WALL_HEIGHT_M + 1.0)
        };
        if let Some(at) = at {
            labels.label(at, area.name, area.colour);
        }
    }
}

/// Writes lines at the top of the view: the tool's hint, a reminder while edits are scheduled, and any fresh notice.
pub fn draw_status_lines(painter: &Painter, editor: &EditorState, tool_hint: &str) {
    let viewport = editor.projection.viewport;
    let mut next_line = viewport.center_top() + vec2(0.0, 18.0);
    let mut write_line = |text: &str, colour: Color32| {
        LabelPainter::new(painter).label(next_line, text, colour);
        next_line.y += 24.0;
    };
    write_line(tool_hint, Color32::from_gray(150));
    if let Some(at_s) = editor.session.schedule_at_s {
        painter.rect_stroke(viewport, 0.0, (2.0, theme::SCHEDULED), StrokeKind::Inside);
        write_line(&format!("Edits are being scheduled for {at_s} s"), theme::SCHEDULED);
    }
    if let Some(notice) = &editor.notice
        && notice.posted_at.elapsed() < NOTICE_DURATION
    {
        write_line(&notice.text, if notice.is_error { theme::ERROR } else { theme::TEXT });
    }
}
