//! Shadow obstacles as entities: one on every true corner, and those placed by hand. They are made again after
//! every edit. After He et al. (2016).

use crate::geometry::ConvexCorner;
use crate::scene::SHADOW_REACH_M;
use crate::sim::{BuiltScene, ChangePhase, SceneChanged};
use bevy::prelude::*;

/// An intangible disc on a corner. Its radius belongs to whoever comes near.
#[derive(Component, Clone, Copy)]
pub struct Shadow {
    pub convex_corner: ConvexCorner,
    pub is_by_hand: bool,
}

/// For each of the navmesh's corners, the shadow obstacle that acts on routes round it.
#[derive(Resource, Default)]
pub(super) struct Shadows(pub Vec<Option<Entity>>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Shadows>().add_systems(SceneChanged, place.in_set(ChangePhase::Rebuild));
}

/// The nearest of some things, if it is near enough to a point.
fn nearest<T>(point: Vec2, things: impl Iterator<Item = T>, place: impl Fn(&T) -> Vec2) -> Option<T> {
    let apart = things.map(|thing| (place(&thing).distance(point), thing));
    apart.filter(|found| found.0 <= SHADOW_REACH_M).min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
}

fn place(
    mut commands: Commands,
    built: Res<BuiltScene>,
    mut shadows: ResMut<Shadows>,
    old: Query<Entity, With<Shadow>>,
) {
    old.iter().for_each(|shadow| commands.entity(shadow).despawn());
    shadows.0.clear();
    if !built.scene.model.corners.enabled {
        return;
    }
    let convex_corners = built.floor.convex_corners();
    let (mut by_hand, mut on_juts) = (Vec::new(), vec![None; convex_corners.len()]);
    for shadow in &built.scene.floor.shadows {
        let convex_corner = ConvexCorner {
            at: built.floor.local(shadow.at),
            outward: Vec2::from_angle(shadow.facing_deg.to_radians() as f32),
            inner: shadow.inner_deg.to_radians() as f32,
        };
        let entity = shadow.enabled.then(|| commands.spawn(Shadow { convex_corner, is_by_hand: true }).id());
        by_hand.extend(entity.map(|entity| (convex_corner.at, entity)));
        if let Some(replaced) = nearest(convex_corner.at, 0..convex_corners.len(), |&index| convex_corners[index].at) {
            on_juts[replaced] = Some(entity);
        }
    }
    for (&convex_corner, shadow) in convex_corners.iter().zip(&mut on_juts) {
        shadow.get_or_insert_with(|| Some(commands.spawn(Shadow { convex_corner, is_by_hand: false }).id()));
    }
    shadows.0.extend(built.floor.mesh.corners.iter().map(|corner| {
        match corner.convex_corner {
            Some(convex_corner) => on_juts[convex_corners
                .partition_point(|other| (other.at.x, other.at.y) < (convex_corner.at.x, convex_corner.at.y))]
            .flatten(),
            None => nearest(corner.at, by_hand.iter(), |placed| placed.0).map(|placed| placed.1),
        }
    }));
}
