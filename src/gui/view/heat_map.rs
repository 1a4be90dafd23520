//! Maps on the floor. Density and stress are kernel estimates: each person is spread over the ground by a Gaussian.
//! For levels of service, the ground near each person takes the colour of theirs.

use super::building::FloorMesh;
use super::frame::FrameSystems;
use super::matte::MatteMaterial;
use crate::analysis::{Level, LevelOfService};
use crate::gui::state::{EditorState, HeatMap};
use crate::gui::widgets::colouring::ColourScale;
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::Motion;
use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_egui::egui::Color32;
use std::f32::consts::TAU;

/// The Gaussian's standard deviation, unless a cell is larger.
const KERNEL_SIGMA_M: f32 = 0.7;
const MIN_CELL_M: f32 = 0.25;
/// The ground that has someone's level of service reaches this far from them, and has finer cells, for its sharp edges.
const LEVEL_REACH_M: f32 = 0.9;
const MIN_LEVEL_CELL_M: f32 = 0.08;
/// Cells grow only where the crowd is so spread out that there would be more than this.
const MAX_CELLS: f32 = 160_000.0;
const MAX_CELLS_ACROSS: f32 = 4000.0;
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
    /// Covers the ground round some people, with cells that stay in place as they move. There must be somebody.
    fn covering(people: &[PersonSnapshot], min_cell_m: f32) -> Self {
        let min = people.iter().map(|person| person.position).fold(Vec2::MAX, Vec2::min);
        let max = people.iter().map(|person| person.position).fold(Vec2::MIN, Vec2::max);
        let extent = max - min + 6.0 * KERNEL_SIGMA_M;
        let needed_m = (extent.element_product() / MAX_CELLS).sqrt().max(extent.max_element() / MAX_CELLS_ACROSS);
        let cell_m = min_cell_m * (needed_m / min_cell_m).ceil();
        // The outermost cells must stay blank, since the texture repeats them over the rest of the floor.
        let margin_m = 3.0 * KERNEL_SIGMA_M.max(cell_m) + 2.0 * cell_m;
        let min_corner = ((min - margin_m) / cell_m).floor() * cell_m;
        Self { min_corner, cell_m, size: ((max + margin_m - min_corner) / cell_m).as_uvec2() + 1 }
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

    /// Gives each cell the level of the nearest person who can see it, if anyone is near.
    fn levels(&self, simulation: &Simulation, people: &[PersonSnapshot]) -> Vec<Option<Level>> {
        let mesh = &simulation.built().floor.mesh;
        let reach_m = LEVEL_REACH_M.max(self.cell_m);
        let mut cells = vec![(reach_m, None); self.size.element_product() as usize];
        for person in people {
            let level = simulation.component::<LevelOfService>(person).0;
            let here = simulation.component::<Motion>(person).nav_point;
            let is_near_wall = simulation.built().floor.walls.touching(here.at, LEVEL_REACH_M).next().is_some();
            let first = self.cell_at(here.at - reach_m);
            let last = self.cell_at(here.at + reach_m);
            for y in first.y..=last.y {
                for x in first.x..=last.x {
                    let centre = self.min_corner + (UVec2::new(x, y).as_vec2() + 0.5) * self.cell_m;
                    let distance_m = centre.distance(here.at);
                    let cell = &mut cells[(y * self.size.x + x) as usize];
                    if distance_m < cell.0 && (!is_near_wall || mesh.raycast(here, centre).is_some()) {
                        *cell = (distance_m, Some(level));
                    }
                }
            }
        }
        cells.into_iter().map(|(_, level)| level).collect()
    }

    fn texture(&self, heat_map: HeatMap, simulation: &Simulation, people: &[PersonSnapshot]) -> Image {
        let coloured = |scale: ColourScale, value: fn(Cell) -> f32| {
            self.accumulate(people).into_iter().flat_map(|cell| cell.rgba(scale.colour(value(cell)))).collect()
        };
        let level_rgba = |level: Option<Level>| {
            let [r, g, b] = level.unwrap_or_default().rgb();
            [r, g, b, if level.is_some() { FULL_ALPHA as u8 } else { 0 }]
        };
        let pixels = match heat_map {
            HeatMap::Density => coloured(ColourScale::DENSITY, |cell| cell.density),
            HeatMap::Stress => coloured(ColourScale::STRESS, |cell| cell.stress_density / cell.density.max(1e-6)),
            HeatMap::LevelOfService => self.levels(simulation, people).into_iter().flat_map(level_rgba).collect(),
        };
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
    fn rgba(self, colour: Color32) -> [u8; 4] {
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
    let wanted = editor.view_options.heat_map.filter(|_| simulation.head_count().present > 0);
    let is_shown = materials.get(floor_material.id()).is_some_and(|material| material.heat_map.is_some());
    // A material that is changed is uploaded again, so it is left alone while there is no heat map.
    if wanted.is_none() && !is_shown {
        return;
    }
    let Some(mut material) = materials.get_mut(floor_material.id()) else { return };
    if let Some(heat_map) = wanted {
        let people = simulation.people();
        let grid =
            Grid::covering(&people, if heat_map == HeatMap::LevelOfService { MIN_LEVEL_CELL_M } else { MIN_CELL_M });
        material.heat_map = Some(images.add(grid.texture(heat_map, simulation, &people)));
        material.heat_map_area = grid.shader_area();
    } else {
        material.heat_map = None;
        material.heat_map_area = Vec4::ZERO;
    }
}
