//! Placed stressors as entities: what they do to whoever is near, and to routes. After Kelchtermans (2018).
//!
//! ```text
//! positional  I = magnitude (radius − d) / radius      area  I = magnitude, inside
//! bend = 2 I, away from it                             so I = 0.5 cancels the route
//! ```
//!
//! Sight, growth, movement, the push at an area's rim and routing round a strong stressor are throng's own.

use crate::geometry::{Floor, NavPoint, Region};
use crate::routing::Hazard;
use crate::routing::Hazards;
use crate::scene::{self, Shape, Source};
use crate::sim::{
    BuiltScene, Cause, ChangePhase, Clock, Intent, Motion, SceneChanged, SimStep, Snapshots, StepPhase, par_for_each,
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
pub struct Stressor {
    /// Among the scene's stressors.
    pub index: usize,
    pub is_active: bool,
    pub shape: StressorShape,
    magnitude: f32,
    repulsion: f32,
}

#[derive(Clone)]
pub enum StressorShape {
    /// A point that is off the floor has no `spot`, and is felt through walls.
    Point {
        at: Vec2,
        nav_point: Option<NavPoint>,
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
pub(super) struct ActiveStressors(pub Vec<Stressor>);

/// What the hazards were last made from: each strong threat's index, and its place and size in steps of [`REROUTE_M`].
#[derive(Resource, Clone, Default)]
struct Charted(Option<Vec<(usize, IVec3)>>);

impl Stressor {
    fn new(built: &BuiltScene, index: usize, time_s: f64) -> Option<Self> {
        let stressor = &built.scene.stressors[index];
        let shape = match &stressor.source {
            Source::Point { .. } => StressorShape::Point { at: Vec2::ZERO, nav_point: None, radius_m: 0.0 },
            Source::Area(shape) => {
                StressorShape::Area { region: built.floor.region(shape), shift: Vec2::ZERO, grown_m: 0.0 }
            }
            Source::Deadline { .. } => return None,
        };
        let (magnitude, repulsion) = (stressor.magnitude as f32, stressor.repulsion as f32);
        let mut placed = Self { index, is_active: false, shape, magnitude, repulsion };
        placed.update(built, time_s);
        Some(placed)
    }

    fn update(&mut self, built: &BuiltScene, time_s: f64) {
        let stressor = &built.scene.stressors[self.index];
        self.is_active = built.scene.model.stress.enabled && stressor.is_active(time_s);
        let (moved, grown) = (stressor.displacement(time_s), stressor.grown_m(time_s));
        match (&mut self.shape, &stressor.source) {
            (StressorShape::Area { shift, grown_m, .. }, _) => (*shift, *grown_m) = (moved.as_vec2(), grown as f32),
            (shape, &Source::Point { at, radius_m }) => {
                let at = built.floor.local(at + moved);
                *shape = StressorShape::Point {
                    at,
                    nav_point: built.floor.mesh.locate(at),
                    radius_m: (radius_m + grown) as f32,
                };
            }
            _ => {}
        }
    }

    /// The intensity at a spot, and the bend that it gives.
    pub fn felt_at(&self, floor: &Floor, here: NavPoint) -> (f32, Vec2) {
        match &self.shape {
            &StressorShape::Point { at, nav_point, radius_m } => {
                let (away, distance_m) = (here.at - at).normalize_and_length();
                if distance_m >= radius_m || nav_point.is_some() && floor.mesh.walk(here, at).is_none() {
                    return (0.0, Vec2::ZERO);
                }
                let intensity = self.magnitude * (radius_m - distance_m) / radius_m;
                (intensity, away * PUSH * self.repulsion * intensity)
            }
            &StressorShape::Area { ref region, shift, grown_m }
                if region.may_be_within(here.at - shift, grown_m + RIM_M) =>
            {
                let (away, distance_m) = (here.at - shift - region.nearest(here.at - shift)).normalize_and_length();
                let outside_m = distance_m - grown_m;
                // Those inside are not pushed, which could pin them to a wall; their route takes them out.
                if outside_m <= 0.0 {
                    return (self.magnitude, Vec2::ZERO);
                }
                let is_at_rim = outside_m < RIM_M && floor.mesh.walk(here, here.at - away * outside_m).is_some();
                (0.0, away * if is_at_rim { self.push() * (1.0 - outside_m / RIM_M) } else { 0.0 })
            }
            StressorShape::Area { .. } => (0.0, Vec2::ZERO),
        }
    }

    /// The strongest bend that it gives.
    fn push(&self) -> f32 {
        PUSH * self.repulsion * self.magnitude
    }

    /// The ground where it is felt, walls aside, widened by `margin_m`.
    pub fn outline(&self, floor: &Floor, stressor: &scene::Stressor, margin_m: f32) -> MultiPolygon {
        match (&self.shape, &stressor.source) {
            (&StressorShape::Area { shift, grown_m, .. }, Source::Area(shape)) => {
                let drawn = Shape::union([shape.clone()], floor.origin).translate(shift.x.into(), shift.y.into());
                let style = BufferStyle::new(f64::from(grown_m + margin_m)).line_join(LineJoin::Round(0.4));
                if grown_m + margin_m > 0.0 { drawn.buffer_with_style(style) } else { drawn }
            }
            (&StressorShape::Point { at, radius_m, .. }, _) => Shape::union(
                [Shape::Circle(at.as_dvec2(), f64::from(radius_m + margin_m).max(0.01))],
                glam::DVec2::ZERO,
            ),
            _ => MultiPolygon::empty(),
        }
    }

    fn hazard(&self, built: &BuiltScene) -> Hazard {
        let bearable = BEARABLE_PUSH / self.push();
        let (margin_m, source) = match self.shape {
            StressorShape::Point { nav_point, radius_m, .. } => (-radius_m * bearable, nav_point),
            StressorShape::Area { .. } => (RIM_M / 2.0 * (1.0 - bearable), None),
        };
        let outline = self.outline(&built.floor, &built.scene.stressors[self.index], margin_m);
        Hazard { region: Region::new(&outline.simplify(0.15)), source }
    }

    fn roughly(&self) -> (usize, IVec3) {
        let (StressorShape::Point { at: place, radius_m: size_m, .. }
        | StressorShape::Area { shift: place, grown_m: size_m, .. }) = self.shape;
        (self.index, (place.extend(size_m) / REROUTE_M).round().as_ivec3())
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ActiveStressors>()
        .register_resource_snapshot::<Charted>()
        .add_systems(SceneChanged, place_threats.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, (update_threats, chart).chain().in_set(StepPhase::Sense));
}

fn place_threats(
    mut commands: Commands,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    old: Query<Entity, With<Stressor>>,
) {
    old.iter().for_each(|stressor| commands.entity(stressor).despawn());
    let stressors = (0..built.scene.stressors.len()).filter_map(|index| Stressor::new(&built, index, clock.time_s()));
    commands.spawn_batch(stressors.collect::<Vec<_>>());
    commands.insert_resource(Charted::default());
}

fn update_threats(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut stressors: Query<&mut Stressor>,
    mut active: ResMut<ActiveStressors>,
) {
    stressors.iter_mut().for_each(|mut stressor| stressor.update(&built, clock.time_s()));
    active.0 = stressors.iter().filter(|stressor| stressor.is_active).cloned().collect();
    active.0.sort_unstable_by_key(|stressor| stressor.index);
}

fn chart(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    stressors: Res<ActiveStressors>,
    mut charted: ResMut<Charted>,
    mut hazards: ResMut<Hazards>,
) {
    let strong = || stressors.0.iter().filter(|stressor| stressor.push() >= STRONG_PUSH);
    let now: Vec<_> = strong().map(Stressor::roughly).collect();
    if charted.0.as_ref().is_none_or(|then| *then != now && clock.is_multiple_of(REROUTE_S)) {
        if !now.is_empty() || !hazards.0.is_empty() {
            hazards.0 = strong().map(|stressor| stressor.hazard(&built)).collect();
        }
        charted.0 = Some(now);
    }
}

pub(super) fn flee(built: Res<BuiltScene>, stressors: Res<ActiveStressors>, mut people: Query<(&Motion, &mut Intent)>) {
    if !stressors.0.is_empty() {
        par_for_each(&mut people, |(motion, mut intent)| {
            intent.deflect(
                Cause::Danger,
                stressors.0.iter().map(|stressor| stressor.felt_at(&built.floor, motion.nav_point).1).sum(),
            );
        });
    }
}
