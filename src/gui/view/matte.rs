//! The one material that solid things are drawn with; `assets/matte.wgsl` is its shader.

use bevy::asset::uuid_handle;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

const SHADER: Handle<Shader> = uuid_handle!("6f1d3c52-8a47-4be0-9d15-2c7e5b90a3f4");
const SURFACE: Handle<Shader> = uuid_handle!("3c58e1a9-7b02-4d64-a1f7-95e8d20b6c41");

#[derive(Asset, TypePath, AsBindGroup, Clone, Default)]
pub struct Matte {
    /// The side of a tile, or 0 for no grid; then a corner of the grid.
    #[uniform(0)]
    pub grid: Vec4,
    /// The corner of the heat map, then 1 ÷ its size; all 0 for none.
    #[uniform(1)]
    pub heat_area: Vec4,
    #[texture(2)]
    #[sampler(3)]
    pub heat: Option<Handle<Image>>,
}

impl Material for Matte {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Matte>::default());
    add_shader(app, &SURFACE, include_str!("../../../assets/surface.wgsl"), "surface.wgsl");
    add_shader(app, &SHADER, include_str!("../../../assets/matte.wgsl"), "matte.wgsl");
}

pub fn add_shader(app: &mut App, handle: &Handle<Shader>, source: &'static str, name: &str) {
    let shader = Shader::from_wgsl(source, name);
    app.world_mut().resource_mut::<Assets<Shader>>().insert(handle, shader).expect("a UUID handle is always valid");
}
