//! Stressors, drawn with their reach: a glow on the floor that they can be felt on, and flames where they drive
//! people off.

use super::sculpt::{Sculpture, colour, paint};
use crate::behaviour::{Stressor as Threat, StressorShape};
use crate::geometry::{Floor, NavPoint, Region};
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench, theme};
use crate::scene::Stressor;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use std::f32::consts::TAU;

const RAYS: u16 = 180;
const GLOW_HEIGHT_M: f32 = 0.02;

#[derive(Component)]
struct Glow;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn).add_systems(Update, draw.in_set(FrameSystems::Draw));
}

pub fn threat_colour(stressor: &Stressor) -> Color32 {
    if stressor.repulsion > 0.0 { theme::DANGER } else { theme::NUISANCE }
}

fn spawn(mut commands: Commands, mut materials: ResMut<Assets<StandardMaterial>>) {
    // Drawn after the floor's other markings.
    let material = materials.add(StandardMaterial { depth_bias: 1000.0, ..paint() });
    commands.spawn((Glow, NotShadowCaster, Mesh3d::default(), MeshMaterial3d(material)));
}

fn draw(
    bench: Res<Workbench>,
    mut meshes: ResMut<Assets<Mesh>>,
    glow: Single<(&mut Mesh3d, &mut Visibility), With<Glow>>,
) {
    let simulation = bench.simulation();
    let (built, mut sculpture) = (simulation.built(), Sculpture::default());
    let threats: Vec<_> =
        simulation.stressors().into_iter().map(|threat| (threat, &built.scene.stressors[threat.index])).collect();
    for &(threat, stressor) in &threats {
        reach(&mut sculpture, &built.floor, threat, stressor);
    }
    for (threat, stressor) in
        threats.into_iter().filter(|(threat, stressor)| threat.is_active && stressor.repulsion > 0.0)
    {
        flames(&mut sculpture, &built.floor, threat, stressor, simulation.time_s() as f32);
    }
    let (mut shape, mut visibility) = glow.into_inner();
    let mesh = sculpture.finish();
    visibility.set_if_neq(if mesh.is_some() { Visibility::Visible } else { Visibility::Hidden });
    if let Some(mesh) = mesh {
        shape.0 = meshes.add(mesh);
    }
}

/// One that is not active yet, or any more, is a faint outline.
fn reach(sculpture: &mut Sculpture, floor: &Floor, threat: &Threat, stressor: &Stressor) {
    let tint = colour(threat_colour(stressor));
    let strength =
        (stressor.magnitude as f32 / 2.0).clamp(0.3, 1.0) * if stressor.repulsion > 0.0 { 0.75 } else { 0.16 };
    let (fill, edge) = if threat.is_active { (strength, 0.75) } else { (0.0, 0.14) };
    let StressorShape::Point { at, nav_point, radius_m } = threat.shape else {
        let outline = threat.outline(floor, stressor, 0.0);
        sculpture.flat(&outline, GLOW_HEIGHT_M, tint.with_alpha(fill / 2.0));
        return sculpture.border(&Region::new(&outline), 0.07, GLOW_HEIGHT_M, tint.with_alpha(edge));
    };
    let ray = |index: u16| {
        let way = Vec2::from_angle(TAU * f32::from(index) / f32::from(RAYS));
        (way, nav_point.map_or(radius_m, |nav_point| seen_m(floor, nav_point, way, radius_m)))
    };
    let lit = |(way, distance_m): (Vec2, f32)| {
        (lift(at + way * distance_m, GLOW_HEIGHT_M), tint.with_alpha(fill * (1.0 - distance_m / radius_m)))
    };
    for pair in (0..=RAYS).map(ray).collect::<Vec<_>>().windows(2) {
        sculpture.shaded([lit((Vec2::ZERO, 0.0)), lit(pair[0]), lit(pair[1])]);
        if pair.iter().all(|&(_, distance_m)| distance_m == radius_m) {
            let rim = [(0, 0.0), (1, 0.0), (1, 0.07), (0, 0.07)]
                .map(|(end, inset_m)| lit((pair[end].0, radius_m - inset_m)).0);
            sculpture.face(&rim, Vec3::Y, tint.with_alpha(edge));
        }
    }
}

/// How far one can see along a ray, by halving.
fn seen_m(floor: &Floor, eye: NavPoint, way: Vec2, most_m: f32) -> f32 {
    let sees = |distance_m: f32| floor.mesh.walk(eye, eye.at + way * distance_m).is_some();
    let nearer = |seen_m: f32, halvings| {
        Some(seen_m + most_m / 2.0_f32.powi(halvings)).filter(|&farther_m| sees(farther_m)).unwrap_or(seen_m)
    };
    if sees(most_m) { most_m } else { (1..10).fold(0.0, nearer) }
}

/// A spiral of flickering cones over the heart of a stressor.
fn flames(sculpture: &mut Sculpture, floor: &Floor, threat: &Threat, stressor: &Stressor, time_s: f32) {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    let StressorShape::Point { at, nav_point, radius_m } = threat.shape else { return };
    // Only what spreads is drawn spread out; any other threat is one beacon.
    let spread_m = if stressor.growth.is_some() { 0.4 * radius_m } else { 0.0 };
    let count = (1.0 + 7.0 * spread_m * spread_m).min(120.0);
    for index in (0..count as u16).map(f32::from).rev() {
        let out = (index / count).sqrt();
        let foot = at + Vec2::from_angle(index * GOLDEN_ANGLE) * out * spread_m;
        if nav_point.is_some_and(|nav_point| floor.mesh.walk(nav_point, foot).is_none()) {
            continue;
        }
        let flicker = (time_s * 7.0 + index * 1.7).sin();
        let height_m = (2.5 - 1.6 * out) * (1.0 + 0.18 * flicker);
        let tip = (
            lift(foot + Vec2::from_angle(index + time_s * 3.0) * 0.1, height_m),
            LinearRgba::new(1.0, 0.07, 0.01, 0.75),
        );
        let base = |side: u8| {
            (
                lift(foot + Vec2::from_angle(TAU * f32::from(side) / 7.0) * 0.36, 0.03),
                LinearRgba::new(1.0, 0.62 - 0.3 * out, 0.04, 0.9),
            )
        };
        (0..7).for_each(|side| sculpture.shaded([base(side), base(side + 1), tip]));
    }
}
