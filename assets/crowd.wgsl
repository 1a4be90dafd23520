// Puts each figure of a squad where its person is. `matte.wgsl` then lights it.

#import bevy_pbr::{mesh_functions::get_tag, view_transformations::position_world_to_clip}

struct Pose {
    // The world's x and z.
    at: vec2<f32>,
    // As long as the figure is stout. Zero for an empty place in a squad.
    facing: vec2<f32>,
    height: f32,
    // The sRGB colour, and then the stride from -1 to 1.
    look: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<storage, read> poses: array<Pose>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
#ifdef PREPASS_PIPELINE
    @location(1) part: vec2<f32>,
    @location(2) member: vec2<f32>,
#else
    @location(1) normal: vec3<f32>,
    // x: how far this point swings forward in a stride, in metres. y: how much of the person's colour it takes.
    @location(2) part: vec2<f32>,
    // x: which figure of the squad this is.
    @location(3) member: vec2<f32>,
    @location(5) colour: vec4<f32>,
#endif
}

// A squad's tag is the index of its first pose.
fn pose_of(in: Vertex) -> Pose {
    return poses[get_tag(in.instance) + u32(in.member.x)];
}

fn turned(pose: Pose, v: vec3<f32>) -> vec3<f32> {
    return vec3(pose.facing.x * v.x - pose.facing.y * v.z, pose.height * v.y, pose.facing.y * v.x + pose.facing.x * v.z);
}

fn placed(pose: Pose, in: Vertex) -> vec3<f32> {
    let swing = in.part.x * (2.0 * unpack4x8unorm(pose.look).w - 1.0);
    return vec3(pose.at.x, 0.0, pose.at.y) + turned(pose, in.position + vec3(swing, 0.0, 0.0));
}

#ifdef PREPASS_PIPELINE
#import bevy_pbr::prepass_io::VertexOutput

// For the sun's shadow map.
@vertex
fn vertex(in: Vertex) -> VertexOutput {
    var out: VertexOutput;
    out.position = position_world_to_clip(placed(pose_of(in), in));
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.unclipped_depth = out.position.z;
    out.position.z = min(out.position.z, 1.0);
#endif
    return out;
}
#else
#import throng::surface::{Fragment, tinted}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let pose = pose_of(in);
    let world = placed(pose, in);
    let colour = tinted(in.colour.rgb, pose.look, in.part.y);
    return Fragment(position_world_to_clip(world), vec4(world, 1.0), turned(pose, in.normal), colour);
}
#endif
