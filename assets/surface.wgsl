// What the vertex shaders of `matte.wgsl` and `crowd.wgsl` hand on to be lit.

#define_import_path throng::surface

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec4<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) colour: vec3<f32>,
}

// A point's own colour, with a share of the sRGB colour in the low three bytes of `tint`.
fn tinted(own: vec3<f32>, tint: u32, share: f32) -> vec3<f32> {
    return own * mix(vec3(1.0), pow(unpack4x8unorm(tint).rgb, vec3(2.2)), share);
}
