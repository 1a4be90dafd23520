//! The one material that solid things are drawn with. Its shader is `assets/matte.wgsl`.

use bevy::asset::uuid_handle;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

const MATTE_SHADER: Handle<Shader> = uuid_handle!("6f1d3c52-8a47-4be0-9d15-2c7e5b90a3f4");
const SURFACE_SHADER: Handle<Shader> = uuid_handle!("3c58e1a9-7b02-4d64-a1f7-95e8d20b6c41");

/// Vertex colours under diffuse light. The floor adds a grid of tiles, and may add a heat map.
#[derive(Asset, TypePath, AsBindGroup, Clone, Default)]
pub struct MatteMaterial {
    /// `x` is the side of a tile in metres, or 0 for no grid, and `yz` is a corner of the grid on the ground.
    #[uniform(0)]
    pub grid: Vec4,
    /// `xy` is the heat map's lowest corner on the ground, and `zw` is 1 ÷ its size. All are 0 for no heat map.
    #[uniform(1)]
    pub heat_map_area: Vec4,
    #[texture(2)]
    #[sampler(3)]
    pub heat_map: Option<Handle<Image>>,
}

impl Material for MatteMaterial {
    fn vertex_shader() -> ShaderRef {
        MATTE_SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        MATTE_SHADER.into()
    }
}

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<MatteMaterial>::default());
    embed_shader(app, &SURFACE_SHADER, include_str!("../../../assets/surface.wgsl"), "surface.wgsl");
    embed_shader(app, &MATTE_SHADER, include_str!("../../../assets/matte.wgsl"), "matte.wgsl");
}

/// Registers a shader whose source is compiled into the program, so that no `assets` folder has to be installed.
pub fn embed_shader(app: &mut App, handle: &Handle<Shader>, source: &'static str, name: &str) {
    let shader = Shader::from_wgsl(source, name);
    app.world_mut().resource_mut::<Assets<Shader>>().insert(handle, shader).expect("a UUID handle is always valid");
}
