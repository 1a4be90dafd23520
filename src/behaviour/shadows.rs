//! Shadow obstacles as entities: one on every true corner, and those placed by hand. They are made again after
//! every edit. After He et al. (2016).

use crate::floor::Jut;
use crate::scene::SHADOW_REACH_M;
use crate::sim::{ChangeSystems, SceneChanged, Stage};
use bevy::prelude::*;

/// An intangible disc on a corner. Its radius belongs to whoever comes near.
#[derive(Component, Clone, Copy)]
pub struct Shadow {
    pub jut: Jut,
    pub is_by_hand: bool,
}

/// For each of the navmesh's corners, the shadow obstacle that acts on routes round it.
#[derive(Resource, Default)]
pub(super) struct Shadows(pub Vec<Option<Entity>>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Shadows>().add_systems(SceneChanged, place.in_set(ChangeSystems::Follow));
}

/// The nearest of some things, if it is near enough to a point.
fn nearest<T>(point: Vec2, things: impl Iterator<Item = T>, place: impl Fn(&T) -> Vec2) -> Option<T> {
    let apart = things.map(|thing| (place(&thing).distance(point), thing));
    apart.filter(|found| found.0 <= SHADOW_REACH_M).min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
}

fn place(mut commands: Commands, stage: Res<Stage>, mut shadows: ResMut<Shadows>, old: Query<Entity, With<Shadow>>) {
    old.iter().for_each(|shadow| commands.entity(shadow).despawn());
    shadows.0.clear();
    if !stage.scene.model.corners.enabled {
        return;
    }
    let juts = stage.floor.juts();
    let (mut by_hand, mut on_juts) = (Vec::new(), vec![None; juts.len()]);
    for shadow in &stage.scene.floor.shadows {
        let jut = Jut {
            at: stage.floor.local(shadow.at),
            outward: Vec2::from_angle(shadow.facing_deg.to_radians() as f32),
            inner: shadow.inner_deg.to_radians() as f32,
        };
        let entity = shadow.enabled.then(|| commands.spawn(Shadow { jut, is_by_hand: true }).id());
        by_hand.extend(entity.map(|entity| (jut.at, entity)));
        if let Some(replaced) = nearest(jut.at, 0..juts.len(), |&index| juts[index].at) {
            on_juts[replaced] = Some(entity);
        }
    }
    for (&jut, shadow) in juts.iter().zip(&mut on_juts) {
        shadow.get_or_insert_with(|| Some(commands.spawn(Shadow { jut, is_by_hand: false }).id()));
    }
    shadows.0.extend(stage.floor.mesh.corners.iter().map(|corner| match corner.jut {
        Some(jut) => on_juts[juts.partition_point(|other| (other.at.x, other.at.y) < (jut.at.x, jut.at.y))].flatten(),
        None => nearest(corner.at, by_hand.iter(), |placed| placed.0).map(|placed| placed.1),
    }));
}
