// One matte look for the floor, the walls, the cars and the people: light from the sky, and a sun that casts shadows.
// The bindings are the fields of `MatteMaterial`, in `src/gui/view/matte.rs`.

#import bevy_pbr::{
    mesh_functions::{get_tag, get_world_from_local, mesh_normal_local_to_world},
    mesh_view_bindings::{lights, view},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows::fetch_directional_shadow,
    view_transformations::position_world_to_clip,
}
#import throng::surface::{SurfacePoint, apply_tint}

// x is the side of a tile in metres, or 0 for no grid, and yz is a corner of the grid on the ground.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> grid: vec4<f32>;
// xy is the heat map's lowest corner on the ground, and zw is 1 over its size, or 0 for no heat map.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> heat_map_area: vec4<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var heat_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var heat_map_sampler: sampler;

// The ambient light on a surface that faces down and on one that faces up, and the light of the sun.
const AMBIENT_BELOW: vec3<f32> = vec3<f32>(0.26, 0.27, 0.32);
const AMBIENT_ABOVE: vec3<f32> = vec3<f32>(0.55, 0.58, 0.64);
const SUNLIGHT: vec3<f32> = vec3<f32>(0.56, 0.53, 0.46);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // This is a `VertexStyle`. y is how much of the instance's colour the vertex takes, and x is not used here.
    @location(2) style: vec2<f32>,
    @location(5) colour: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> SurfacePoint {
    var out: SurfacePoint;
    out.world_position = get_world_from_local(in.instance) * vec4(in.position, 1.0);
    out.clip_position = position_world_to_clip(out.world_position.xyz);
    out.world_normal = mesh_normal_local_to_world(in.normal, in.instance);
    // A car's mesh tag is its sRGB colour.
    out.colour = apply_tint(in.colour.rgb, get_tag(in.instance), in.style.y);
    return out;
}

// Returns 1 on a tile's edge and 0 elsewhere. The lines fade out where tiles are too small to see.
fn grid_line(ground: vec2<f32>) -> f32 {
    let in_tiles = (ground - grid.yz) / max(grid.x, 0.001);
    let tiles_per_pixel = fwidth(in_tiles);
    let pixels_to_edge = abs(fract(in_tiles + 0.5) - 0.5) / tiles_per_pixel;
    let coverage = 1.0 - min(min(pixels_to_edge.x, pixels_to_edge.y), 1.0);
    let fade = 1.0 - smoothstep(0.08, 0.25, max(tiles_per_pixel.x, tiles_per_pixel.y));
    return coverage * fade;
}

@fragment
fn fragment(in: SurfacePoint) -> @location(0) vec4<f32> {
    let ground = vec2(in.world_position.x, -in.world_position.z);
    var colour = in.colour * (1.0 + 0.35 * grid_line(ground));
    if heat_map_area.z > 0.0 {
        let heat = textureSampleLevel(heat_map, heat_map_sampler, (ground - heat_map_area.xy) * heat_map_area.zw, 0.0);
        colour = mix(colour, heat.rgb, heat.a);
    }

    let normal = normalize(in.world_normal);
    let sun = lights.directional_lights[0];
    var sun_exposure = max(dot(normal, sun.direction_to_light), 0.0);
    if (sun.flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u {
        let view_z = (view.view_from_world * in.world_position).z;
        sun_exposure *= fetch_directional_shadow(0u, in.world_position, normal, view_z, in.clip_position.xy);
    }
    let ambient = mix(AMBIENT_BELOW, AMBIENT_ABOVE, 0.5 + 0.5 * normal.y);
    return vec4(colour * (ambient + sun_exposure * SUNLIGHT), 1.0);
}
