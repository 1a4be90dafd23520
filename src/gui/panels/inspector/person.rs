//! The inspector's page for one person: who they are, why they act, and how they have fared.

use super::forces::force_arrows;
use super::{cornering, path_time};
use crate::behaviour::{Personality, Runner, StressSources};
use crate::gui::state::{EditorState, PersonPlots, PersonSample};
use crate::gui::widgets::colouring::{high_stress_colour, stress_phase_style};
use crate::gui::widgets::fields::{self, sentence_case};
use crate::gui::widgets::labels::legend_entry;
use crate::gui::widgets::plots::{PlotLine, time_plot};
use crate::gui::widgets::theme;
use crate::routing::Navigation;
use crate::runner::{PersonSnapshot, Simulation};
use crate::scene::{Edit, Individual, SceneObject, TRAIT_LIMITS, TRAIT_NAMES};
use crate::sim::{Person, PersonId};
use bevy_egui::egui::{CollapsingHeader, Label, Rect, Sense, Slider, Ui, vec2};

/// Shows the page. The plots stay even when the person has left the floor.
pub fn show(ui: &mut Ui, editor: &mut EditorState, id: PersonId) {
    ui.horizontal(|ui| {
        ui.heading(format!("Person {id}"));
        ui.checkbox(&mut editor.view_options.follow_person, "Follow").on_hover_text("Keep the camera on this person");
    });
    if let Some(person) = editor.selected_person() {
        show_status(ui, editor.simulation(), &person);
        show_forces(ui, editor.simulation(), &person);
        CollapsingHeader::new("Traits").show(ui, |ui| show_traits(ui, editor, &person));
    } else {
        ui.label("Not on the floor at this time.");
    }

    let samples: Vec<_> = editor.session.playback.person_history.samples_of(id, 0.0).copied().collect();
    if let Some(person) = editor.selected_person()
        && let Some(runner) = editor.simulation().world().get::<Runner>(person.entity)
    {
        path_time::show_diagram(ui, runner.trajectory.as_deref(), editor.simulation().time_s(), &samples);
    }
    ui.horizontal(|ui| {
        ui.selectable_value(&mut editor.view_options.person_plots, PersonPlots::Stress, "Stress");
        ui.selectable_value(&mut editor.view_options.person_plots, PersonPlots::Corners, "Corners and speed");
    });
    match editor.view_options.person_plots {
        PersonPlots::Stress => show_stress_plots(ui, &samples),
        PersonPlots::Corners => cornering::show_plots(ui, editor, &samples),
    }
}

/// Shows a line on where a person comes from and is going, and a line on what they are doing.
fn show_status(ui: &mut Ui, simulation: &Simulation, person: &PersonSnapshot) {
    let navigation = simulation.component::<Navigation>(person);
    let mut journey = format!("From {}", simulation.component::<Person>(person).spawn);
    if let Some((place, distance_m)) = navigation.target().zip(navigation.total_remaining_m()) {
        journey += &format!("; {distance_m:.0} m to {}", place.name(simulation.built()));
    }
    ui.add(Label::new(journey).truncate());

    let status = sentence_case(person.status.description());
    let (phase, _) = stress_phase_style(person.phase);
    ui.add(Label::new(format!("{status} at {:.2} m/s; {phase}", person.velocity.length())).truncate());
}

/// Lists the forces on a person, as the legend of the arrows in the 3D view.
fn show_forces(ui: &mut Ui, simulation: &Simulation, person: &PersonSnapshot) {
    const COLUMNS: usize = 3;
    ui.columns(COLUMNS, |columns| {
        // There is always room for three rows, so that what is below stays still as forces come and go.
        columns[0].set_min_height(52.0);
        for (index, arrow) in force_arrows(simulation, person).into_iter().enumerate() {
            legend_entry(&mut columns[index % COLUMNS], arrow.colour, &format!("{} {}", arrow.name, arrow.magnitude));
        }
    });
}

/// Shows a slider for each of a person's traits. A change is kept in the scene, as one of their spawn's individuals.
fn show_traits(ui: &mut Ui, editor: &mut EditorState, person: &PersonSnapshot) {
    let identity = editor.simulation().component::<Person>(person);
    let character = editor.simulation().component::<Personality>(person);
    let scene = editor.session.scene();
    let Some(spawn) = scene.spawns.iter().find(|spawn| *spawn.name == *identity.spawn) else { return };
    let original = Individual {
        number: identity.number,
        // These are rounded as the sliders round them, so that merely showing them is no edit.
        traits: character.drawn_traits.map(|value| (f64::from(value) * 100.0).round() / 100.0),
    };
    let mut edited = original;
    fields::form(ui, "traits", |ui| {
        ui.spacing_mut().slider_width = 90.0;
        for (name, value) in TRAIT_NAMES.into_iter().zip(&mut edited.traits) {
            ui.label(sentence_case(name));
            let has_effect = scene.model.identity.enabled && (name != "mobility" || spawn.speed.is_none());
            let slider = Slider::new(value, TRAIT_LIMITS).fixed_decimals(2).update_while_editing(false);
            ui.add_enabled(has_effect, slider).on_disabled_hover_text("Identity is off, or the spawn states a speed");
            ui.end_row();
        }
    });
    if edited != original {
        let mut spawn = spawn.clone();
        spawn.individuals.retain(|other| other.number != edited.number);
        spawn.individuals.push(edited);
        editor.edit(vec![Edit::Put(SceneObject::Spawn(spawn))]);
    }
}

fn show_stress_plots(ui: &mut Ui, samples: &[PersonSample]) {
    let stress = PlotLine::of_person("stress", high_stress_colour(), samples, |sample| sample.stress);
    let energy = PlotLine::of_person("energy", theme::GOAL, samples, |sample| sample.energy);
    time_plot(ui, "Stress and energy", &[stress, energy]);
    show_phase_strip(ui, samples);

    let source = |name, colour, value: fn(&StressSources) -> f32| {
        PlotLine::of_person(name, colour, samples, |sample| value(&sample.stress_sources))
    };
    let sources = [
        source("point", theme::DANGER, |sources| sources.positional),
        source("area", theme::NUISANCE, |sources| sources.area),
        source("crowding", theme::SPAWN, |sources| sources.interpersonal),
        source("deadline", theme::ZONE, |sources| sources.time),
        source("others' fear", theme::WAYPOINT, |sources| sources.contagion),
    ];
    time_plot(ui, "Sources of stress", &sources);
}

/// Shows a strip that is coloured by the person's phase of stress over time.
fn show_phase_strip(ui: &mut Ui, samples: &[PersonSample]) {
    ui.horizontal(|ui| {
        ui.small("phase");
        let (strip, _) = ui.allocate_exact_size(vec2(ui.available_width(), 8.0), Sense::hover());
        let cell_width = strip.width() / samples.len().max(1) as f32;
        // The cells overlap a little, so that no seams show between them.
        let cell_size = vec2(cell_width + 0.5, strip.height());
        for (index, sample) in samples.iter().enumerate() {
            let (_, colour) = stress_phase_style(sample.stress_phase);
            let cell = Rect::from_min_size(strip.min + vec2(index as f32 * cell_width, 0.0), cell_size);
            ui.painter().rect_filled(cell, 0.0, colour);
        }
    });
}
