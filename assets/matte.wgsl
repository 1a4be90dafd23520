// One matte look for the floor, the walls and the people: light from the sky, and a sun that casts shadows.

#import bevy_pbr::{
    mesh_functions::{get_tag, get_world_from_local, mesh_normal_local_to_world},
    mesh_view_bindings::{lights, view},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows::fetch_directional_shadow,
    view_transformations::position_world_to_clip,
}
#import throng::surface::{Fragment, tinted}

// x: the side of a tile in metres, or 0 for no grid. yz: a corner of the grid.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> grid: vec4<f32>;
// xy: the corner of the heat map. zw: 1 over its size, or 0 for no heat map.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> heat_area: vec4<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var heat_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var heat_sampler: sampler;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // y: how much of the tag's colour this point takes.
    @location(2) part: vec2<f32>,
    @location(5) colour: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    var out: Fragment;
    out.world = get_world_from_local(in.instance) * vec4(in.position, 1.0);
    out.clip = position_world_to_clip(out.world.xyz);
    out.normal = mesh_normal_local_to_world(in.normal, in.instance);
    // A car's tag is its sRGB colour.
    out.colour = tinted(in.colour.rgb, get_tag(in.instance), in.part.y);
    return out;
}

// 1 on a tile's edge and 0 elsewhere, fading out where tiles are too small to see.
fn grid_line(ground: vec2<f32>) -> f32 {
    let tiles = (ground - grid.yz) / max(grid.x, 0.001);
    let pixel = fwidth(tiles);
    let away = abs(fract(tiles + 0.5) - 0.5) / pixel;
    return (1.0 - min(min(away.x, away.y), 1.0)) * (1.0 - smoothstep(0.08, 0.25, max(pixel.x, pixel.y)));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let normal = normalize(in.normal);
    let ground = vec2(in.world.x, -in.world.z);
    var colour = in.colour * (1.0 + 0.35 * grid_line(ground));
    if heat_area.z > 0.0 {
        let heat = textureSampleLevel(heat_map, heat_sampler, (ground - heat_area.xy) * heat_area.zw, 0.0);
        colour = mix(colour, heat.rgb, heat.a);
    }
    let sun = lights.directional_lights[0];
    var sunlit = max(dot(normal, sun.direction_to_light), 0.0);
    if (sun.flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u {
        sunlit *= fetch_directional_shadow(0u, in.world, normal, (view.view_from_world * in.world).z, in.clip.xy);
    }
    let sky = mix(vec3(0.26, 0.27, 0.32), vec3(0.55, 0.58, 0.64), 0.5 + 0.5 * normal.y);
    return vec4(colour * (sky + sunlit * vec3(0.56, 0.53, 0.46)), 1.0);
}
