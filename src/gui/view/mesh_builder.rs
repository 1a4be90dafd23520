//! Building meshes with vertex colours out of flat shapes, prisms and Bevy's primitives.

use crate::geometry::{Region, fill};
use crate::gui::state::ground_to_world;
use bevy::asset::RenderAssetUsages;
use bevy::mesh::MeshBuilder as _;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use geo::MultiPolygon;

/// Converts one of the theme's sRGB colours for use in a mesh.
pub fn to_linear(colour: Color32) -> LinearRgba {
    let [r, g, b, a] = colour.to_srgba_unmultiplied();
    Color::srgba_u8(r, g, b, a).into()
}

pub fn grey(level: f32) -> LinearRgba {
    LinearRgba::rgb(level, level, level)
}

/// The unlit, translucent material of whatever is laid on the floor.
pub fn decal_material() -> StandardMaterial {
    StandardMaterial { unlit: true, alpha_mode: AlphaMode::Blend, ..default() }
}

/// An axis-aligned box.
pub fn cuboid(size: [f32; 3], centre: [f32; 3]) -> Mesh {
    Cuboid::from_size(size.into()).mesh().build().translated_by(centre.into())
}

/// How the shaders vary a vertex from one person or car to the next. It reaches them as the first UV coordinates.
#[derive(Clone, Copy)]
pub struct VertexStyle {
    /// How far the vertex swings forward at the height of a stride.
    pub swing_m: f32,
    /// How much of the person's or the car's colour the vertex takes, from 0 to 1.
    pub tint: f32,
}

impl VertexStyle {
    /// The vertex stays still, and keeps its own colour.
    pub const PLAIN: Self = Self { swing_m: 0.0, tint: 0.0 };
    /// The vertex stays still, and takes the person's or the car's colour in full.
    pub const TINTED: Self = Self { swing_m: 0.0, tint: 1.0 };
}

/// Collects triangles for one mesh.
///
/// This hides the trait of the same name in Bevy's prelude, so a file that needs both imports the trait `as _`.
#[derive(Default)]
pub struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    /// Each is a [`VertexStyle`], as the shaders read it.
    styles: Vec<[f32; 2]>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl MeshBuilder {
    fn add_vertex(&mut self, position: Vec3, normal: Vec3, style: VertexStyle, colour: LinearRgba) {
        self.positions.push(position);
        self.normals.push(normal);
        self.styles.push([style.swing_m, style.tint]);
        self.colours.push(colour.to_f32_array());
    }

    /// Adds a convex face, whose corners go anticlockwise as seen from outside.
    pub fn add_face(&mut self, corners: &[Vec3], normal: Vec3, colour: LinearRgba) {
        let first = self.positions.len() as u32;
        for &corner in corners {
            self.add_vertex(corner, normal, VertexStyle::PLAIN, colour);
        }
        for index in 2..corners.len() as u32 {
            self.indices.extend([first, first + index - 1, first + index]);
        }
    }

    /// Adds a level, convex face at some height above the ground. Its corners go anticlockwise.
    pub fn add_level_face<const N: usize>(&mut self, corners: [Vec2; N], height_m: f32, colour: LinearRgba) {
        self.add_face(&corners.map(|corner| ground_to_world(corner, height_m)), Vec3::Y, colour);
    }

    /// Adds a triangle with a colour at each corner, for an unlit material.
    pub fn add_gradient_triangle(&mut self, corners: [(Vec3, LinearRgba); 3]) {
        for (corner, colour) in corners {
            self.indices.push(self.positions.len() as u32);
            self.add_vertex(corner, Vec3::Y, VertexStyle::PLAIN, colour);
        }
    }

    /// Adds polygons of any shape, level at some height above the ground.
    pub fn add_polygons(&mut self, polygons: &MultiPolygon, height_m: f32, colour: LinearRgba) {
        for triangle in fill(polygons) {
            self.add_level_face(triangle, height_m, colour);
        }
    }

    /// Adds a level band along the inside of the polygons' edges.
    pub fn add_border(&mut self, polygons: &MultiPolygon, width_m: f32, height_m: f32, colour: LinearRgba) {
        for edge in Region::new(polygons).edges {
            let inward = edge.span().normalize().perp() * width_m;
            self.add_level_face([edge.from, edge.to, edge.to + inward, edge.from + inward], height_m, colour);
        }
    }

    /// Adds the top and the sides of polygons that are extruded from one height to another.
    pub fn add_prism(&mut self, polygons: &MultiPolygon, bottom_m: f32, top_m: f32, colour: LinearRgba) {
        self.add_polygons(polygons, top_m, colour);
        for edge in Region::new(polygons).edges {
            let corners = [
                ground_to_world(edge.from, bottom_m),
                ground_to_world(edge.to, bottom_m),
                ground_to_world(edge.to, top_m),
                ground_to_world(edge.from, top_m),
            ];
            let outward = -edge.span().normalize().perp();
            self.add_face(&corners, ground_to_world(outward, 0.0), colour);
        }
    }

    /// Adds one of Bevy's meshes, in one colour and style.
    pub fn add_mesh(&mut self, mesh: Mesh, colour: LinearRgba, style: VertexStyle) {
        self.add_mesh_with(mesh, colour, |_| style);
    }

    /// Adds one of Bevy's meshes, with a style that depends on each vertex's position.
    pub fn add_mesh_with(&mut self, mesh: Mesh, colour: LinearRgba, style_at: impl Fn(Vec3) -> VertexStyle) {
        let vectors = |attribute| mesh.attribute(attribute).and_then(|values| values.as_float3()).unwrap_or_default();
        let first = self.positions.len();
        for (&position, &normal) in vectors(Mesh::ATTRIBUTE_POSITION).iter().zip(vectors(Mesh::ATTRIBUTE_NORMAL)) {
            self.add_vertex(position.into(), normal.into(), style_at(position.into()), colour);
        }
        self.indices.extend(mesh.indices().into_iter().flat_map(Indices::iter).map(|index| (first + index) as u32));
    }

    /// The finished mesh, or `None` if nothing was added.
    pub fn build(self) -> Option<Mesh> {
        if self.indices.is_empty() {
            return None;
        }
        let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.styles)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
            .with_inserted_indices(Indices::U32(self.indices));
        Some(mesh)
    }
}
