//! Heat maps on the floor, by kernel density estimation: each person is spread over the ground by a Gaussian.

use super::building::FloorMesh;
use super::frame::FrameSystems;
use super::matte::MatteMaterial;
use crate::gui::state::{EditorState, HeatMap};
use crate::gui::widgets::colouring::ColourScale;
use crate::runner::PersonSnapshot;
use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use std::f32::consts::TAU;

/// The Gaussian's standard deviation, unless a cell is larger.
const KERNEL_SIGMA_M: f32 = 0.7;
const MIN_CELL_M: f32 = 0.25;
const MAX_CELLS_ACROSS: f32 = 400.0;
/// Ground with fewer people than this a square metre fades to the plain floor.
const FADE_DENSITY: f32 = 0.5;
/// The alpha of the heat map where it has not faded, out of 255.
const FULL_ALPHA: f32 = 235.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, update_heat_map.in_set(FrameSystems::Draw));
}

/// The square cells of a heat map, each of which becomes a pixel of its texture.
struct Grid {
    min_corner: Vec2,
    cell_m: f32,
    /// The number of cells along x and y.
    size: UVec2,
}

/// The sums of the Gaussians at a cell's centre.
#[derive(Clone, Copy, Default)]
struct Cell {
    /// The density, in people a square metre.
    density: f32,
    /// The same sum, with each person weighted by their stress.
    stress_density: f32,
}

impl Grid {
    fn covering(min: Vec2, max: Vec2) -> Self {
        let cell_m = ((max - min).max_element() / MAX_CELLS_ACROSS).max(MIN_CELL_M);
        Self { min_corner: min, cell_m, size: ((max - min) / cell_m).as_uvec2() + 1 }
    }

    /// The cell that holds a point, or else the nearest.
    fn cell_at(&self, point: Vec2) -> UVec2 {
        ((point - self.min_corner) / self.cell_m).as_uvec2().min(self.size - 1)
    }

    /// Spreads each person over the cells within three standard deviations. The cells are returned row by row.
    fn accumulate(&self, people: &[PersonSnapshot]) -> Vec<Cell> {
        let mut cells = vec![Cell::default(); self.size.element_product() as usize];
        let sigma_m = KERNEL_SIGMA_M.max(self.cell_m);
        for person in people {
            let first = self.cell_at(person.position - 3.0 * sigma_m);
            let last = self.cell_at(person.position + 3.0 * sigma_m);
            for y in first.y..=last.y {
                for x in first.x..=last.x {
                    let centre = self.min_corner + (UVec2::new(x, y).as_vec2() + 0.5) * self.cell_m;
                    let offset_sigmas = (centre - person.position) / sigma_m;
                    let weight = (-offset_sigmas.length_squared() / 2.0).exp() / (TAU * sigma_m * sigma_m);
                    let cell = &mut cells[(y * self.size.x + x) as usize];
                    cell.density += weight;
                    cell.stress_density += weight * person.stress;
                }
            }
        }
        cells
    }

    fn texture(&self, heat_map: HeatMap, people: &[PersonSnapshot]) -> Image {
        let pixels = self.accumulate(people).into_iter().flat_map(|cell| cell.rgba(heat_map)).collect();
        let size = Extent3d { width: self.size.x, height: self.size.y, depth_or_array_layers: 1 };
        Image::new(size, TextureDimension::D2, pixels, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default())
    }

    /// The value of [`MatteMaterial::heat_map_area`] that lays the texture over this grid.
    fn shader_area(&self) -> Vec4 {
        let inverse_size = 1.0 / (self.size.as_vec2() * self.cell_m);
        Vec4::new(self.min_corner.x, self.min_corner.y, inverse_size.x, inverse_size.y)
    }
}

impl Cell {
    fn rgba(self, heat_map: HeatMap) -> [u8; 4] {
        let value = match heat_map {
            HeatMap::Density => self.density,
            HeatMap::Stress => self.stress_density / self.density.max(1e-6),
        };
        let colour = ColourScale::for_heat_map(heat_map).colour(value);
        let alpha = FULL_ALPHA * (self.density / FADE_DENSITY).min(1.0);
        [colour.r(), colour.g(), colour.b(), alpha as u8]
    }
}

fn update_heat_map(
    editor: Res<EditorState>,
    floor_material: Single<&MeshMaterial3d<MatteMaterial>, With<FloorMesh>>,
    mut materials: ResMut<Assets<MatteMaterial>>,
    mut images: ResMut<Assets<Image>>,
) {
    let simulation = editor.simulation();
    let wanted = editor.view_options.heat_map.zip(simulation.built().floor.walls.bounds());
    let is_shown = materials.get(floor_material.id()).is_some_and(|material| material.heat_map.is_some());
    // A material that is changed is uploaded again, so it is left alone while there is no heat map.
    if wanted.is_none() && !is_shown {
        return;
    }
    let Some(mut material) = materials.get_mut(floor_material.id()) else { return };
    if let Some((heat_map, (min, max))) = wanted {
        let grid = Grid::covering(min, max);
        material.heat_map = Some(images.add(grid.texture(heat_map, &simulation.people())));
        material.heat_map_area = grid.shader_area();
    } else {
        material.heat_map = None;
        material.heat_map_area = Vec4::ZERO;
    }
}
