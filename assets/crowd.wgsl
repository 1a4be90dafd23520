// The crowd's vertex shader. A mesh holds a batch of identical figures, and this moves each to where its person is.
// The fragment shader in `matte.wgsl` then lights it. `src/gui/view/people.rs` writes the poses.

#import bevy_pbr::{mesh_functions::get_tag, view_transformations::position_world_to_clip}

// How to draw one person. All zeros is a figure of no size, which fills an unused place in a batch.
struct Pose {
    // The position of the feet, as the world's x and z.
    position: vec2<f32>,
    // The direction that the figure faces, as x and z. Its length scales the figure's width and depth.
    facing: vec2<f32>,
    height_scale: f32,
    // Three bytes of sRGB colour, and then a byte for the stride, which stands for -1 to 1.
    colour_and_stride: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<storage, read> poses: array<Pose>;

// `style` is a `VertexStyle`: x is how far the vertex swings forward in a stride, in metres, and y is how much of the
// person's colour it takes. `index_in_batch.x` says which figure of the batch the vertex belongs to.
struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
#ifdef PREPASS_PIPELINE
    @location(1) style: vec2<f32>,
    @location(2) index_in_batch: vec2<f32>,
#else
    @location(1) normal: vec3<f32>,
    @location(2) style: vec2<f32>,
    @location(3) index_in_batch: vec2<f32>,
    @location(5) colour: vec4<f32>,
#endif
}

// Looks up the pose of a vertex's figure. A batch's mesh tag is the index of its first pose.
fn pose_of(in: Vertex) -> Pose {
    return poses[get_tag(in.instance) + u32(in.index_in_batch.x)];
}

// Takes a vector from the figure's own axes, in which it faces +x, to the world's.
fn rotate_and_scale(pose: Pose, v: vec3<f32>) -> vec3<f32> {
    return vec3(
        pose.facing.x * v.x - pose.facing.y * v.z,
        pose.height_scale * v.y,
        pose.facing.y * v.x + pose.facing.x * v.z,
    );
}

// Where a vertex is in the world, with its limb swung to the present point of the stride.
fn posed_position(pose: Pose, in: Vertex) -> vec3<f32> {
    let stride = 2.0 * unpack4x8unorm(pose.colour_and_stride).w - 1.0;
    let swung = in.position + vec3(in.style.x * stride, 0.0, 0.0);
    return vec3(pose.position.x, 0.0, pose.position.y) + rotate_and_scale(pose, swung);
}

#ifdef PREPASS_PIPELINE
#import bevy_pbr::prepass_io::VertexOutput

// This variant draws into the sun's shadow map.
@vertex
fn vertex(in: Vertex) -> VertexOutput {
    var out: VertexOutput;
    out.position = position_world_to_clip(posed_position(pose_of(in), in));
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.unclipped_depth = out.position.z;
    out.position.z = min(out.position.z, 1.0);
#endif
    return out;
}
#else
#import throng::surface::{SurfacePoint, apply_tint}

@vertex
fn vertex(in: Vertex) -> SurfacePoint {
    let pose = pose_of(in);
    let position = posed_position(pose, in);
    var out: SurfacePoint;
    out.clip_position = position_world_to_clip(position);
    out.world_position = vec4(position, 1.0);
    out.world_normal = rotate_and_scale(pose, in.normal);
    out.colour = apply_tint(in.colour.rgb, pose.colour_and_stride, in.style.y);
    return out;
}
#endif
