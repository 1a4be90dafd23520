//! One person: who they are, and why they act.

use super::fields::{self, title};
use crate::behaviour::{Character, PERSONAL_ZONE_M, Runner, Sources};
use crate::gui::colouring::Scale;
use crate::gui::panels::plots::{Series, phase_style, plot};
use crate::gui::panels::swatch;
use crate::gui::session::Note;
use crate::gui::workbench::Plots;
use crate::gui::{Workbench, theme};
use crate::routing::Navigation;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Edit, Individual, SceneObject, TRAIT_LIMITS, TRAIT_NAMES};
use crate::sim::{Cause, Intent, Person, PersonId, Steering, VisibleState};
use bevy_egui::egui::{
    Align2, CollapsingHeader, Color32, FontId, Painter, Rect, Sense, Shape, Slider, Stroke, Ui, vec2,
};
use glam::Vec2;
use std::f32::consts::TAU;

/// The length of an arrow as strong as the route's pull, or as a force of [`NEWTONS_AN_ARROW`].
const ARROW_M: f32 = 1.5;
/// From afar, such an arrow is still this long on the screen.
const ARROW_POINTS: f32 = 70.0;
const NEWTONS_AN_ARROW: f32 = 200.0;
const SHORTEST_ARROW: f32 = 0.03;

struct Arrow {
    name: &'static str,
    colour: Color32,
    /// In arrow lengths.
    pull: Vec2,
    size: String,
}

fn arrows(simulation: &Simulation, person: &PersonSnapshot) -> Option<Vec<Arrow>> {
    let (intent, visible, steering) =
        simulation.world().entity(person.entity).get_components::<(&Intent, &VisibleState, &Steering)>().ok()?;
    let urge = |name, colour, pull: Vec2| Arrow { name, colour, pull, size: format!("{:.1}", pull.length()) };
    let force = |name, colour, force: Vec2| Arrow {
        name,
        colour,
        pull: force / NEWTONS_AN_ARROW,
        size: format!("{:.0} N", force.length()),
    };
    // Those that few scenes have are listed only while they act.
    let is_listed = |&cause: &Cause| {
        matches!(cause, Cause::Walls | Cause::People) || intent.force_from(cause).length() > SHORTEST_ARROW
    };
    let urges = Cause::ALL.into_iter().filter(is_listed).map(|cause| {
        let (name, colour) = match cause {
            Cause::Corner => ("corner", theme::SHADOW),
            Cause::Turning => ("turning", theme::TURNING),
            Cause::Herding => ("herding", theme::WAYPOINT),
            Cause::GivingWay => ("yielding", theme::DOOR),
            Cause::Danger => ("danger", theme::DANGER),
            Cause::LookAhead => ("foresight", theme::NUISANCE),
            Cause::Walls => ("walls", theme::ZONE),
            Cause::People => ("people", theme::SPAWN),
            Cause::Group => ("group", theme::PREVIEW),
            Cause::Runner => ("runner", theme::RUNNER),
            Cause::Traffic => ("traffic", theme::WARNING),
        };
        urge(name, colour, intent.force_from(cause))
    });
    let forces =
        [force("net", Color32::WHITE, steering.applied_force), force("contact", theme::ERROR, steering.contact_force)];
    Some([urge("route", theme::GOAL, visible.route_direction)].into_iter().chain(forces).chain(urges).collect())
}

/// Their personal space, their route, and an arrow for each force.
pub fn person_overlay(painter: &Painter, bench: &Workbench) -> Option<()> {
    let (person, simulation) = (bench.selected_person()?, bench.simulation());
    let (here, world) =
        (person.previous_position.lerp(person.position, bench.session.playback.blend()), simulation.world());
    let on_screen = |point| bench.lens.to_screen(point, 0.0);
    super::cornering::overlay(painter, bench, &person, here);
    let route: Vec<_> =
        [here].into_iter().chain(world.get::<Navigation>(person.entity)?.points()).map_while(on_screen).collect();
    painter.extend(Shape::dashed_line(&route, Stroke::new(1.6, theme::GOAL), 7.0, 5.0));
    let space_m = PERSONAL_ZONE_M * world.get::<Intent>(person.entity)?.personal_space_factor;
    for (radius_m, stroke) in [
        (person.radius_m + 0.1, Stroke::new(2.0, Color32::WHITE)),
        (space_m, Stroke::new(1.0, Color32::from_white_alpha(110))),
    ] {
        let ring =
            (0..=40_u8).filter_map(|part| on_screen(here + Vec2::from_angle(TAU * f32::from(part) / 40.0) * radius_m));
        painter.line(ring.collect(), stroke);
    }
    let points_a_metre = [Vec2::X, Vec2::Y].map(|way| Some(on_screen(here + way)?.distance(on_screen(here)?)));
    let arrow_m = ARROW_M.max(ARROW_POINTS / points_a_metre[0]?.max(points_a_metre[1]?));
    for Arrow { name, colour, pull, .. } in
        arrows(simulation, &person)?.into_iter().filter(|arrow| arrow.pull.length() > SHORTEST_ARROW)
    {
        let (from, to) = (on_screen(here)?, on_screen(here + pull.clamp_length_max(3.0) * arrow_m)?);
        painter.arrow(from, to - from, Stroke::new(4.5, theme::BACKDROP));
        painter.arrow(from, to - from, Stroke::new(2.2, colour));
        if from.distance(to) > 40.0 {
            painter.text(
                to + (to - from).normalized() * 18.0,
                Align2::CENTER_CENTER,
                name,
                FontId::proportional(12.0),
                colour,
            );
        }
    }
    Some(())
}

pub fn show(ui: &mut Ui, bench: &mut Workbench, id: PersonId) {
    ui.horizontal(|ui| {
        ui.heading(format!("Person {id}"));
        ui.checkbox(&mut bench.looks.follow, "Follow").on_hover_text("Keep the camera on this person");
    });
    match bench.selected_person() {
        Some(person) => {
            describe(ui, bench.simulation(), &person);
            CollapsingHeader::new("Traits").show(ui, |ui| traits(ui, bench, &person));
        }
        None => drop(ui.label("Not on the floor at this time.")),
    }
    let notes: Vec<_> = bench.session.playback.diary.of(id, 0.0).collect();
    if let Some(runner) =
        bench.selected_person().and_then(|person| bench.simulation().world().get::<Runner>(person.entity))
    {
        super::path_time::diagram(ui, runner.trajectory.as_deref(), bench.simulation().time_s(), &notes);
    }
    ui.horizontal(|ui| {
        for (plots, name) in [(Plots::Stress, "Stress"), (Plots::Corners, "Corners and speed")] {
            ui.selectable_value(&mut bench.looks.plots, plots, name);
        }
    });
    match bench.looks.plots {
        Plots::Stress => history(ui, &notes),
        Plots::Corners => super::cornering::plots(ui, bench, &notes),
    }
}

fn describe(ui: &mut Ui, simulation: &Simulation, person: &PersonSnapshot) -> Option<()> {
    let (who, navigation) = simulation.world().entity(person.entity).get_components::<(&Person, &Navigation)>().ok()?;
    let bound = navigation.place().zip(navigation.to_the_end_m());
    let bound = bound.map_or(String::new(), |(place, distance_m)| {
        format!("{distance_m:.0} m to {}", place.name(simulation.built()))
    });
    for line in [
        format!("From {}; {bound}", who.spawn),
        format!(
            "{} at {:.2} m/s; {}",
            title(person.status.description()),
            person.velocity.length(),
            phase_style(person.phase).0
        ),
    ] {
        ui.add(bevy_egui::egui::Label::new(line.trim_end_matches("; ")).truncate());
    }
    // Room for three rows, so that what is below stays still.
    ui.columns(3, |columns| {
        columns[0].set_min_height(52.0);
        for (index, arrow) in arrows(simulation, person).into_iter().flatten().enumerate() {
            swatch(&mut columns[index % 3], arrow.colour, &format!("{} {}", arrow.name, arrow.size));
        }
    });
    Some(())
}

/// A change is kept in the scene, as one of the spawn's individuals.
fn traits(ui: &mut Ui, bench: &mut Workbench, person: &PersonSnapshot) -> Option<()> {
    let (who, character) =
        bench.simulation().world().entity(person.entity).get_components::<(&Person, &Character)>().ok()?;
    let scene = bench.session.scene();
    let mut spawn = scene.spawns.iter().find(|spawn| *spawn.name == *who.spawn)?.clone();
    let was = Individual {
        number: who.number,
        traits: character.drawn.map(|value| (f64::from(value) * 100.0).round() / 100.0),
    };
    let mut individual = was;
    fields::form(ui, "traits", |ui| {
        ui.spacing_mut().slider_width = 90.0;
        for (name, value) in TRAIT_NAMES.into_iter().zip(&mut individual.traits) {
            ui.label(title(name));
            let acts = scene.model.identity.enabled && (name != "mobility" || spawn.speed.is_none());
            let slider = Slider::new(value, TRAIT_LIMITS).fixed_decimals(2).update_while_editing(false);
            ui.add_enabled(acts, slider).on_disabled_hover_text("Identity is off, or the spawn states a speed");
            ui.end_row();
        }
    });
    if individual != was {
        spawn.individuals.retain(|other| other.number != was.number);
        spawn.individuals.push(individual);
        bench.edit(vec![Edit::Put(SceneObject::Spawn(spawn))]);
    }
    Some(())
}

fn history(ui: &mut Ui, notes: &[(f64, &Note)]) {
    let series = |name: &str, colour, of: &dyn Fn(&Note) -> f32| Series::of(name, colour, notes, of);
    plot(
        ui,
        "Stress and energy",
        [
            series("stress", Scale::STRESS.colour(0.85), &|note| note.stress),
            series("energy", theme::GOAL, &|note| note.energy),
        ],
    );
    ui.horizontal(|ui| {
        ui.small("phase");
        let (strip, _) = ui.allocate_exact_size(vec2(ui.available_width(), 8.0), Sense::hover());
        let width = strip.width() / notes.len().max(1) as f32;
        for (index, (_, note)) in notes.iter().enumerate() {
            let cell =
                Rect::from_min_size(strip.min + vec2(index as f32 * width, 0.0), vec2(width + 0.5, strip.height()));
            ui.painter().rect_filled(cell, 0.0, phase_style(note.phase).1);
        }
    });
    let source = |name, colour, of: fn(&Sources) -> f32| series(name, colour, &|note| of(&note.sources));
    let sources = [
        source("point", theme::DANGER, |sources| sources.positional),
        source("area", theme::NUISANCE, |sources| sources.area),
        source("crowding", theme::SPAWN, |sources| sources.interpersonal),
        source("deadline", theme::ZONE, |sources| sources.time),
        source("others' fear", theme::WAYPOINT, |sources| sources.contagion),
    ];
    plot(ui, "Sources of stress", sources);
}
