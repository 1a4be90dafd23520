//! Names over the scene's areas, and marks over people in trouble or in a hurry.

use crate::behaviour::Runner;
use crate::geometry::Region;
use crate::gui::view::{WALL_HEIGHT_M, marked_areas, threat_colour};
use crate::gui::{Workbench, theme};
use crate::sim::{Status, StruckByCars};
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, vec2};
use glam::Vec2;

const MOST_MARKS: usize = 2000;

pub fn paint(painter: &Painter, bench: &Workbench) {
    let (simulation, lens) = (bench.simulation(), bench.lens);
    let (struck, has_runners) =
        (&simulation.world().resource::<StruckByCars>().0, !simulation.components::<Runner>().is_empty());
    let troubled = simulation.people().into_iter().filter_map(|person| match person.status {
        _ if struck.contains(&person.id) => Some((person.position, "+", theme::ERROR)),
        Status::NoRoute => Some((person.position, "?", theme::ERROR)),
        Status::Stuck => Some((person.position, "!", theme::WARNING)),
        _ if has_runners => {
            simulation.world().get::<Runner>(person.entity).map(|_| (person.position, "⚡", theme::RUNNER))
        }
        _ => None,
    });
    for (position, sign, colour) in troubled.take(MOST_MARKS) {
        if let Some(at) = lens.to_screen(position, 1.9).map(|at| at - vec2(0.0, 7.0)) {
            painter.circle_filled(at, 6.5, colour);
            painter.text(at, Align2::CENTER_CENTER, sign, FontId::proportional(11.0), Color32::BLACK);
        }
    }
    if bench.looks.hide_labels {
        return;
    }
    let (built, mut taken) = (simulation.built(), Vec::new());
    for threat in simulation.stressors().into_iter().filter(|threat| threat.is_active) {
        let stressor = &built.scene.stressors[threat.index];
        // A danger is named above its flames, and a nuisance at its rim, so that the two can share a centre.
        let (rim, colour) = (Region::new(&threat.outline(&built.floor, stressor, 0.0)), threat_colour(stressor));
        let place = if stressor.repulsion > 0.0 {
            (rim.min.midpoint(rim.max), 3.6)
        } else {
            (Vec2::new(rim.min.x.midpoint(rim.max.x), rim.max.y), 0.0)
        };
        if let Some(at) = lens.to_screen(place.0, place.1) {
            tag(painter, at, &format!("⚠ {}", stressor.name), colour, &mut taken);
        }
    }
    // Goals come last in the list, and have first claim on the screen.
    for (name, shape, colour) in marked_areas(&built.scene).collect::<Vec<_>>().into_iter().rev() {
        // A spawn is named at its near edge, where the name hides nobody.
        let (place, height_m) = if colour == theme::SPAWN {
            (shape.centre().with_y(shape.bounds().0.y), 0.0)
        } else {
            (shape.centre(), WALL_HEIGHT_M + 1.0)
        };
        if let Some(at) = lens.to_screen(built.floor.local(place), height_m) {
            tag(painter, at, name, colour, &mut taken);
        }
    }
}

/// How to use the present tool, and the latest notice, at the top of the view.
pub fn headlines(painter: &Painter, bench: &Workbench) {
    const NOTICE_S: u64 = 6;
    let mut lines = vec![(bench.palette.hint().to_owned(), Color32::from_gray(150))];
    if let Some(at_s) = bench.session.schedule_at_s {
        painter.rect_stroke(bench.lens.view, 0.0, (2.0, theme::SCHEDULED), bevy_egui::egui::StrokeKind::Inside);
        lines.push((format!("Edits are being scheduled for {at_s} s"), theme::SCHEDULED));
    }
    let notice = bench.notice.iter().filter(|(_, since)| since.elapsed().as_secs() < NOTICE_S);
    lines.extend(
        notice.map(|(notice, _)| (notice.message.clone(), if notice.is_error() { theme::ERROR } else { theme::TEXT })),
    );
    for ((text, colour), line) in lines.into_iter().zip(0_u8..) {
        tag(
            painter,
            bench.lens.view.center_top() + vec2(0.0, 18.0 + 24.0 * f32::from(line)),
            &text,
            colour,
            &mut Vec::new(),
        );
    }
}

/// Text on a dark pill, unless it would cover an earlier one.
pub fn tag(painter: &Painter, at: Pos2, text: &str, colour: Color32, taken: &mut Vec<Rect>) {
    let text = painter.layout_no_wrap(text.into(), FontId::proportional(12.5), colour);
    let pill = Rect::from_center_size(at, text.size() + vec2(14.0, 6.0));
    if taken.iter().all(|other| !other.intersects(pill)) {
        painter.rect_filled(pill, 10.0, theme::BACKDROP.gamma_multiply(0.85));
        painter.galley(pill.center() - text.size() / 2.0, text, colour);
        taken.push(pill);
    }
}
