//! Heat maps on the floor: each person spread over the ground round them by a Gaussian.

use super::matte::Matte;
use super::place::Ground;
use crate::gui::colouring::Scale;
use crate::gui::workbench::HeatMap;
use crate::gui::{FrameSystems, Workbench};
use crate::runner::PersonSnapshot;
use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use std::f32::consts::TAU;

const SPREAD_M: f32 = 0.7;
const FINEST_CELL_M: f32 = 0.25;
const MOST_CELLS_ACROSS: f32 = 400.0;
/// Ground with fewer people than this a square metre fades to the plain floor.
const FAINT_DENSITY: f32 = 0.5;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, paint.in_set(FrameSystems::Draw));
}

impl HeatMap {
    pub fn scale(self) -> Scale {
        if self == Self::Density { Scale::DENSITY } else { Scale::STRESS }
    }
}

/// For each cell, row by row: the density, and the density weighted by stress.
fn spread(people: &[PersonSnapshot], corner: Vec2, cell_m: f32, cells: UVec2) -> Vec<Vec2> {
    let (mut sums, spread_m) = (vec![Vec2::ZERO; cells.element_product() as usize], SPREAD_M.max(cell_m));
    for person in people {
        let [min, max] = [-3.0, 3.0]
            .map(|sigmas| ((person.position + sigmas * spread_m - corner) / cell_m).as_uvec2().min(cells - 1));
        for (x, y) in (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| (x, y))) {
            let apart = (corner + (UVec2::new(x, y).as_vec2() + 0.5) * cell_m - person.position) / spread_m;
            let weight = (-apart.length_squared() / 2.0).exp() / (TAU * spread_m * spread_m);
            sums[(y * cells.x + x) as usize] += Vec2::new(weight, weight * person.stress);
        }
    }
    sums
}

fn paint(
    bench: Res<Workbench>,
    ground: Single<&MeshMaterial3d<Matte>, With<Ground>>,
    (mut materials, mut images): (ResMut<Assets<Matte>>, ResMut<Assets<Image>>),
) {
    let wanted = bench.looks.heat_map.zip(bench.simulation().built().floor.walls.bounds());
    if wanted.is_none() && materials.get(&ground.0).is_none_or(|material| material.heat.is_none()) {
        return;
    }
    let Some(mut material) = materials.get_mut(&ground.0) else { return };
    let Some((map, (min, max))) = wanted else {
        (material.heat, material.heat_area) = (None, Vec4::ZERO);
        return;
    };
    let cell_m = ((max - min).max_element() / MOST_CELLS_ACROSS).max(FINEST_CELL_M);
    let cells = ((max - min) / cell_m).as_uvec2() + 1;
    let pixels = spread(&bench.simulation().people(), min, cell_m, cells).into_iter().flat_map(
        |Vec2 { x: density, y: stress }| {
            let colour = map.scale().colour(if map == HeatMap::Density { density } else { stress / density.max(1e-6) });
            [colour.r(), colour.g(), colour.b(), (235.0 * (density / FAINT_DENSITY).min(1.0)) as u8]
        },
    );
    let size = Extent3d { width: cells.x, height: cells.y, depth_or_array_layers: 1 };
    let image = Image::new(
        size,
        TextureDimension::D2,
        pixels.collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    let per_m = 1.0 / (cells.as_vec2() * cell_m);
    (material.heat, material.heat_area) = (Some(images.add(image)), Vec4::new(min.x, min.y, per_m.x, per_m.y));
}
