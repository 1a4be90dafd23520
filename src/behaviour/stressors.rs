//! Placed stressors as entities: what they do to whoever is near, and to routes. After Kelchtermans (2018).
//!
//! ```text
//! positional  I = magnitude (radius − d) / radius      area  I = magnitude, inside
//! bend = 2 I, away from it                             so I = 0.5 cancels the route
//! ```
//!
//! Sight, growth, movement, the push at an area's rim and routing round a strong stressor are throng's own.

use crate::floor::{Floor, Hazard, Region, Spot};
use crate::scene::{Shape, Source, Stressor};
use crate::sim::{
    Cause, ChangeSystems, Clock, Hazards, Intent, Motion, RunState, SceneChanged, SimStep, Stage, StepSystems, each,
};
use bevy::prelude::*;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Buffer, MultiPolygon, Simplify, Translate};

/// The bend for each unit of intensity.
const PUSH: f32 = 2.0;
/// An area repels within this distance outside its edge.
const RIM_M: f32 = 1.5;
/// Routes go round a stressor that could stop someone: one whose push reaches this.
const STRONG_PUSH: f32 = 1.0;
/// They keep to ground where its push is below this.
const BEARABLE_PUSH: f32 = 0.5;
/// A stressor must move or grow by about this much for routes to be planned again, at most once in [`REROUTE_S`].
const REROUTE_M: f32 = 0.5;
const REROUTE_S: f64 = 1.0;

/// One of the scene's placed stressors, as it is now.
#[derive(Component, Clone)]
pub struct Threat {
    /// Among the scene's stressors.
    pub index: usize,
    pub is_active: bool,
    pub form: Form,
    magnitude: f32,
    repulsion: f32,
}

#[derive(Clone)]
pub enum Form {
    /// A point that is off the floor has no `spot`, and is felt through walls.
    Point {
        at: Vec2,
        spot: Option<Spot>,
        radius_m: f32,
    },
    Area {
        region: Region,
        shift: Vec2,
        grown_m: f32,
    },
}

/// The active threats in the scene's order, frozen for a step.
#[derive(Resource, Default)]
pub(super) struct Threats(pub Vec<Threat>);

/// What the hazards were last made from: each strong threat's index, and its place and size in steps of [`REROUTE_M`].
#[derive(Resource, Clone, Default)]
struct Charted(Option<Vec<(usize, IVec3)>>);

impl Threat {
    fn new(stage: &Stage, index: usize, time_s: f64) -> Option<Self> {
        let stressor = &stage.scene.stressors[index];
        let form = match &stressor.source {
            Source::Point { .. } => Form::Point { at: Vec2::ZERO, spot: None, radius_m: 0.0 },
            Source::Area(shape) => Form::Area { region: stage.floor.region(shape), shift: Vec2::ZERO, grown_m: 0.0 },
            Source::Deadline { .. } => return None,
        };
        let (magnitude, repulsion) = (stressor.magnitude as f32, stressor.repulsion as f32);
        let mut threat = Self { index, is_active: false, form, magnitude, repulsion };
        threat.update(stage, time_s);
        Some(threat)
    }

    fn update(&mut self, stage: &Stage, time_s: f64) {
        let stressor = &stage.scene.stressors[self.index];
        self.is_active = stage.scene.model.stress.enabled && stressor.is_active(time_s);
        let (moved, grown) = (stressor.shift(time_s), stressor.grown_m(time_s));
        match (&mut self.form, &stressor.source) {
            (Form::Area { shift, grown_m, .. }, _) => (*shift, *grown_m) = (moved.as_vec2(), grown as f32),
            (form, &Source::Point { at, radius_m }) => {
                let at = stage.floor.local(at + moved);
                *form = Form::Point { at, spot: stage.floor.mesh.locate(at), radius_m: (radius_m + grown) as f32 };
            }
            _ => {}
        }
    }

    /// The intensity at a spot, and the bend that it gives.
    pub fn felt_at(&self, floor: &Floor, here: Spot) -> (f32, Vec2) {
        match &self.form {
            &Form::Point { at, spot, radius_m } => {
                let (away, distance_m) = (here.at - at).normalize_and_length();
                if distance_m >= radius_m || spot.is_some() && floor.mesh.walk(here, at).is_none() {
                    return (0.0, Vec2::ZERO);
                }
                let intensity = self.magnitude * (radius_m - distance_m) / radius_m;
                (intensity, away * PUSH * self.repulsion * intensity)
            }
            &Form::Area { ref region, shift, grown_m } if region.may_be_within(here.at - shift, grown_m + RIM_M) => {
                let (away, distance_m) = (here.at - shift - region.nearest(here.at - shift)).normalize_and_length();
                let outside_m = distance_m - grown_m;
                // Those inside are not pushed, which could pin them to a wall; their route takes them out.
                if outside_m <= 0.0 {
                    return (self.magnitude, Vec2::ZERO);
                }
                let is_at_rim = outside_m < RIM_M && floor.mesh.walk(here, here.at - away * outside_m).is_some();
                (0.0, away * if is_at_rim { self.push() * (1.0 - outside_m / RIM_M) } else { 0.0 })
            }
            Form::Area { .. } => (0.0, Vec2::ZERO),
        }
    }

    /// The strongest bend that it gives.
    fn push(&self) -> f32 {
        PUSH * self.repulsion * self.magnitude
    }

    /// The ground where it is felt, walls aside, widened by `margin_m`.
    pub fn outline(&self, floor: &Floor, stressor: &Stressor, margin_m: f32) -> MultiPolygon {
        match (&self.form, &stressor.source) {
            (&Form::Area { shift, grown_m, .. }, Source::Area(shape)) => {
                let drawn = Shape::union([shape.clone()], floor.origin).translate(shift.x.into(), shift.y.into());
                let style = BufferStyle::new(f64::from(grown_m + margin_m)).line_join(LineJoin::Round(0.4));
                if grown_m + margin_m > 0.0 { drawn.buffer_with_style(style) } else { drawn }
            }
            (&Form::Point { at, radius_m, .. }, _) => Shape::union(
                [Shape::Circle(at.as_dvec2(), f64::from(radius_m + margin_m).max(0.01))],
                glam::DVec2::ZERO,
            ),
            _ => MultiPolygon::empty(),
        }
    }

    fn hazard(&self, stage: &Stage) -> Hazard {
        let bearable = BEARABLE_PUSH / self.push();
        let (margin_m, source) = match self.form {
            Form::Point { spot, radius_m, .. } => (-radius_m * bearable, spot),
            Form::Area { .. } => (RIM_M / 2.0 * (1.0 - bearable), None),
        };
        let outline = self.outline(&stage.floor, &stage.scene.stressors[self.index], margin_m);
        Hazard { region: Region::new(&outline.simplify(0.15)), source }
    }

    fn roughly(&self) -> (usize, IVec3) {
        let (Form::Point { at: place, radius_m: size_m, .. } | Form::Area { shift: place, grown_m: size_m, .. }) =
            self.form;
        (self.index, (place.extend(size_m) / REROUTE_M).round().as_ivec3())
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Threats>()
        .keep_resource::<Charted>()
        .add_systems(SceneChanged, place_threats.in_set(ChangeSystems::Follow));
    app.add_systems(
        SimStep,
        ((update_threats, chart).chain().in_set(StepSystems::Threaten), flee.in_set(StepSystems::Flee)),
    );
}

fn place_threats(mut commands: Commands, stage: Res<Stage>, clock: Res<Clock>, old: Query<Entity, With<Threat>>) {
    old.iter().for_each(|threat| commands.entity(threat).despawn());
    let threats = (0..stage.scene.stressors.len()).filter_map(|index| Threat::new(&stage, index, clock.time_s()));
    commands.spawn_batch(threats.collect::<Vec<_>>());
    commands.insert_resource(Charted::default());
}

fn update_threats(stage: Res<Stage>, clock: Res<Clock>, mut threats: Query<&mut Threat>, mut active: ResMut<Threats>) {
    threats.iter_mut().for_each(|mut threat| threat.update(&stage, clock.time_s()));
    active.0 = threats.iter().filter(|threat| threat.is_active).cloned().collect();
    active.0.sort_unstable_by_key(|threat| threat.index);
}

fn chart(
    stage: Res<Stage>,
    clock: Res<Clock>,
    threats: Res<Threats>,
    mut charted: ResMut<Charted>,
    mut hazards: ResMut<Hazards>,
) {
    let strong = || threats.0.iter().filter(|threat| threat.push() >= STRONG_PUSH);
    let now: Vec<_> = strong().map(Threat::roughly).collect();
    if charted.0.as_ref().is_none_or(|then| *then != now && clock.is_turn_of(0, REROUTE_S)) {
        if !now.is_empty() || !hazards.0.is_empty() {
            hazards.0 = strong().map(|threat| threat.hazard(&stage)).collect();
        }
        charted.0 = Some(now);
    }
}

fn flee(stage: Res<Stage>, threats: Res<Threats>, mut people: Query<(&Motion, &mut Intent)>) {
    if !threats.0.is_empty() {
        each(&mut people, |(motion, mut intent)| {
            intent.bend_by(
                Cause::Danger,
                threats.0.iter().map(|threat| threat.felt_at(&stage.floor, motion.spot).1).sum(),
            );
        });
    }
}
