// What `matte.wgsl` and `crowd.wgsl` share: the output of their vertex shaders, and the tinting of vertex colours.

#define_import_path throng::surface

// A point on a surface, ready to be lit by the fragment shader in `matte.wgsl`.
struct SurfacePoint {
    @builtin(position) clip_position: vec4<f32>,
    @location(0) world_position: vec4<f32>,
    @location(1) world_normal: vec3<f32>,
    // The colour before lighting, in linear RGB.
    @location(2) colour: vec3<f32>,
}

// Multiplies a vertex's own colour by the sRGB colour in the low three bytes of `packed_tint`.
// `amount` runs from 0, which leaves the colour as it is, to 1.
fn apply_tint(vertex_colour: vec3<f32>, packed_tint: u32, amount: f32) -> vec3<f32> {
    let linear_tint = pow(unpack4x8unorm(packed_tint).rgb, vec3(2.2));
    return vertex_colour * mix(vec3(1.0), linear_tint, amount);
}
