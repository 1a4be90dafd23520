//! The entity for each stressor that has a place: where it is now, how strongly it is felt, and how it repels.

use super::sight::surface_points;
use crate::behaviour::mechanisms::{Locomotion, Mechanisms};
use crate::geometry::{Floor, NavPoint, Region};
use crate::scene::{self, Shape, Source};
use crate::sim::{BuiltScene, Cause, Clock, Intent, Motion, par_for_each};
use bevy::prelude::*;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Buffer, MultiPolygon, Translate};
use glam::DVec2;
use std::sync::Arc;

/// The deflection that each unit of intensity gives, where a length of 1 is as strong as the route.
const PUSH_PER_INTENSITY: f32 = 2.0;
/// An area repels within this distance outside its edge.
pub(super) const RIM_M: f32 = 1.5;

/// One of the scene's point or area stressors, as it is now.
#[derive(Component, Clone)]
pub struct Stressor {
    /// Its index among the scene's stressors.
    pub index: usize,
    /// Whether it has started and not yet ended, and the model has stress switched on.
    pub is_active: bool,
    pub shape: StressorShape,
    /// Its greatest intensity.
    magnitude: f32,
    /// Scales how strongly it drives people off.
    repulsion: f32,
    /// A point stressor is felt by those who can see any of these: itself, or the surface of the solid that holds it.
    pub seen_at: Arc<[NavPoint]>,
}

/// Where a stressor is, after its movement and growth so far.
#[derive(Clone)]
pub enum StressorShape {
    /// Strongest at a point and fading to nothing at a radius, for those who can see the point.
    Point { at: Vec2, radius_m: f32 },
    /// The same throughout an area.
    Area {
        /// The area as it is drawn in the scene.
        region: Region,
        /// How far it has moved from there.
        displacement: Vec2,
        /// How far its edge has moved outward.
        grown_m: f32,
    },
}

/// What a stressor does to someone at one position.
#[derive(Clone, Copy, Default)]
pub struct StressorEffect {
    /// What it adds to their sources of stress.
    pub intensity: f32,
    /// What it adds to their direction.
    pub push: Vec2,
}

/// A copy of the active stressors for this step, in the scene's order so that sums over them repeat exactly.
#[derive(Resource, Default)]
pub struct ActiveStressors(pub Vec<Stressor>);

impl ActiveStressors {
    /// Returns the areas that drive people off.
    pub(super) fn repelling_areas(&self) -> impl Iterator<Item = &Stressor> {
        self.0.iter().filter(|stressor| stressor.is_area() && stressor.max_push() > 0.0)
    }

    /// Returns the area that pushes hardest, of those that a position is in.
    pub(super) fn strongest_area_at(&self, position: Vec2) -> Option<&Stressor> {
        let around = self.repelling_areas().filter(|area| area.is_area_within(position, 0.0));
        around.max_by(|a, b| a.max_push().total_cmp(&b.max_push()))
    }
}

impl Stressor {
    /// Places the scene's stressor of this index. Returns `None` for a deadline, which has no place.
    fn new(built: &BuiltScene, index: usize, time_s: f64) -> Option<Self> {
        let definition = &built.scene.stressors[index];
        let shape = match &definition.source {
            Source::Point { .. } => StressorShape::Point { at: Vec2::ZERO, radius_m: 0.0 },
            Source::Area(shape) => {
                StressorShape::Area { region: built.floor.region(shape), displacement: Vec2::ZERO, grown_m: 0.0 }
            }
            Source::Deadline { .. } => return None,
        };
        let mut stressor = Self {
            index,
            is_active: false,
            shape,
            magnitude: definition.magnitude as f32,
            repulsion: definition.repulsion as f32,
            seen_at: Arc::default(),
        };
        stressor.update(built, time_s);
        Some(stressor)
    }

    /// Moves it, grows it and switches it on or off, as the scene says for this time.
    fn update(&mut self, built: &BuiltScene, time_s: f64) {
        let definition = &built.scene.stressors[self.index];
        self.is_active = built.scene.model.stress.enabled && definition.is_active(time_s);
        let movement = definition.displacement(time_s);
        let growth_m = definition.grown_m(time_s);
        if let StressorShape::Area { displacement, grown_m, .. } = &mut self.shape {
            *displacement = movement.as_vec2();
            *grown_m = growth_m as f32;
        } else if let Source::Point { at, radius_m } = definition.source {
            let at = built.floor.local(at + movement);
            let radius_m = (radius_m + growth_m) as f32;
            if !matches!(self.shape, StressorShape::Point { at: old, radius_m: old_m, .. } if (old, old_m) == (at, radius_m))
            {
                self.seen_at = built
                    .floor
                    .mesh
                    .locate(at)
                    .map_or_else(|| surface_points(built, at, radius_m), |point| vec![point])
                    .into();
            }
            self.shape = StressorShape::Point { at, radius_m };
        }
    }

    /// Finds it again on a floor that an edit has replaced. Returns false for a point that is in a solid, or was.
    pub(super) fn relocate(&mut self, floor: &Floor) -> bool {
        let StressorShape::Point { at, .. } = self.shape else { return true };
        let was_on_floor = matches!(self.seen_at[..], [point] if point.at == at);
        self.seen_at = floor.mesh.locate(at).into_iter().collect();
        was_on_floor && !self.seen_at.is_empty()
    }

    /// Returns its effect on someone who stands at `here`.
    pub fn effect_at(&self, floor: &Floor, here: NavPoint) -> StressorEffect {
        match self.shape {
            StressorShape::Point { at, radius_m, .. } => {
                let (away, distance_m) = (here.at - at).normalize_and_length();
                let is_hidden = || self.seen_at.iter().all(|point| floor.mesh.raycast(here, point.at).is_none());
                if distance_m >= radius_m || is_hidden() {
                    return StressorEffect::default();
                }
                let intensity = self.magnitude * (radius_m - distance_m) / radius_m;
                StressorEffect { intensity, push: away * PUSH_PER_INTENSITY * self.repulsion * intensity }
            }
            StressorShape::Area { ref region, displacement, grown_m } => {
                // The region stays as it was drawn, so the person is moved the opposite way instead.
                let relative = here.at - displacement;
                if !region.may_be_within(relative, grown_m + RIM_M) {
                    return StressorEffect::default();
                }
                let (away, distance_m) = (relative - region.nearest(relative)).normalize_and_length();
                let outside_m = distance_m - grown_m;
                // Those inside are not pushed, which could pin them to a wall; a route takes them out.
                if outside_m <= 0.0 {
                    return StressorEffect { intensity: self.magnitude, push: Vec2::ZERO };
                }
                let is_at_rim = outside_m < RIM_M && floor.mesh.raycast(here, here.at - away * outside_m).is_some();
                let strength = if is_at_rim { self.max_push() * (1.0 - outside_m / RIM_M) } else { 0.0 };
                StressorEffect { intensity: 0.0, push: away * strength }
            }
        }
    }

    fn is_area(&self) -> bool {
        matches!(self.shape, StressorShape::Area { .. })
    }

    /// Whether it is an area that comes within a distance of a position, ignoring walls.
    pub(super) fn is_area_within(&self, position: Vec2, distance_m: f32) -> bool {
        let StressorShape::Area { ref region, displacement, grown_m } = self.shape else { return false };
        let (relative, reach_m) = (position - displacement, grown_m + distance_m);
        region.may_be_within(relative, reach_m) && region.nearest(relative).distance(relative) <= reach_m
    }

    /// Returns how strongly it keeps people from a place: by its push there, or by the push of its intensity.
    pub(super) fn danger_at(&self, floor: &Floor, here: NavPoint) -> f32 {
        let effect = self.effect_at(floor, here);
        effect.push.length().max(PUSH_PER_INTENSITY * self.repulsion * effect.intensity)
    }

    /// Returns the lower and upper corners of the box outside which it has no effect.
    pub(super) fn bounds(&self) -> (Vec2, Vec2) {
        match self.shape {
            StressorShape::Point { at, radius_m, .. } => (at - radius_m, at + radius_m),
            StressorShape::Area { ref region, displacement, grown_m } => {
                (region.min + displacement - (grown_m + RIM_M), region.max + displacement + (grown_m + RIM_M))
            }
        }
    }

    /// Returns the length of the strongest push that it gives.
    pub(super) fn max_push(&self) -> f32 {
        PUSH_PER_INTENSITY * self.repulsion * self.magnitude
    }

    /// Returns the ground where it is felt, ignoring walls, widened by `margin_m`.
    pub fn outline(&self, floor: &Floor, definition: &scene::Stressor, margin_m: f32) -> MultiPolygon {
        match (&self.shape, &definition.source) {
            (&StressorShape::Area { displacement, grown_m, .. }, Source::Area(shape)) => {
                let drawn = Shape::union([shape.clone()], floor.origin);
                let moved = drawn.translate(displacement.x.into(), displacement.y.into());
                let widening_m = grown_m + margin_m;
                let style = BufferStyle::new(f64::from(widening_m)).line_join(LineJoin::Round(0.4));
                if widening_m > 0.0 { moved.buffer_with_style(style) } else { moved }
            }
            (&StressorShape::Point { at, radius_m, .. }, _) => {
                let circle = Shape::Circle(at.as_dvec2(), f64::from(radius_m + margin_m).max(0.01));
                Shape::union([circle], DVec2::ZERO)
            }
            _ => MultiPolygon::empty(),
        }
    }
}

/// Replaces all stressor entities with those of the scene as it now is.
pub(super) fn respawn_stressors(
    mut commands: Commands,
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    old: Query<Entity, With<Stressor>>,
) {
    for entity in &old {
        commands.entity(entity).despawn();
    }
    let stressors = (0..built.scene.stressors.len()).filter_map(|index| Stressor::new(&built, index, clock.time_s()));
    commands.spawn_batch(stressors.collect::<Vec<_>>());
}

/// Brings every stressor up to the present time, and lists the active ones.
pub(super) fn update_stressors(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut stressors: Query<&mut Stressor>,
    mut active: ResMut<ActiveStressors>,
) {
    for mut stressor in &mut stressors {
        stressor.update(&built, clock.time_s());
    }
    active.0 = stressors.iter().filter(|stressor| stressor.is_active).cloned().collect();
    active.0.sort_unstable_by_key(|stressor| stressor.index);
}

/// Deflects each person's direction away from the stressors that they feel.
pub fn flee(
    mechanisms: Res<Mechanisms>,
    built: Res<BuiltScene>,
    stressors: Res<ActiveStressors>,
    mut people: Query<(&Motion, &mut Intent)>,
) {
    if stressors.0.is_empty() {
        return;
    }
    par_for_each(&mut people, |(motion, mut intent)| {
        // Under the walking law, the rim of one area keeps nobody inside another that is as bad.
        let around = stressors.strongest_area_at(motion.position());
        let endured =
            around.filter(|_| mechanisms.locomotion == Locomotion::WalkingLaw).map_or(0.0, Stressor::max_push);
        let felt = stressors.0.iter().filter(|stressor| !stressor.is_area() || stressor.max_push() > endured);
        let pushes = felt.map(|stressor| stressor.effect_at(&built.floor, motion.nav_point).push);
        intent.deflect(Cause::Danger, pushes.sum());
    });
}
