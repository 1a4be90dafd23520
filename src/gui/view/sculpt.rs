//! Building coloured meshes out of flat shapes, prisms and Bevy's primitives.

use crate::geometry::{Region, fill};
use crate::gui::lens::lift;
use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy_egui::egui::Color32;
use geo::MultiPolygon;

pub fn colour(colour: Color32) -> LinearRgba {
    let [r, g, b, a] = colour.to_srgba_unmultiplied();
    Color::srgba_u8(r, g, b, a).into()
}

/// For translucent colour laid on the floor.
pub fn paint() -> StandardMaterial {
    StandardMaterial { unlit: true, alpha_mode: AlphaMode::Blend, ..default() }
}

#[derive(Default)]
pub struct Sculpture {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    /// Swing and tint, as the shader reads them.
    parts: Vec<Vec2>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl Sculpture {
    fn vertex(&mut self, position: Vec3, normal: Vec3, part: Vec2, colour: LinearRgba) {
        self.positions.push(position);
        self.normals.push(normal);
        self.parts.push(part);
        self.colours.push(colour.to_f32_array());
    }

    /// A convex face, anticlockwise as seen from outside.
    pub fn face(&mut self, corners: &[Vec3], normal: Vec3, colour: LinearRgba) {
        let first = self.positions.len() as u32;
        corners.iter().for_each(|&corner| self.vertex(corner, normal, Vec2::ZERO, colour));
        self.indices.extend((2..corners.len() as u32).flat_map(|i| [first, first + i - 1, first + i]));
    }

    /// A triangle that faces up, with a colour at each corner.
    pub fn shaded(&mut self, corners: [(Vec3, LinearRgba); 3]) {
        for (corner, colour) in corners {
            self.indices.push(self.positions.len() as u32);
            self.vertex(corner, Vec3::Y, Vec2::ZERO, colour);
        }
    }

    pub fn flat(&mut self, polygons: &MultiPolygon, height_m: f32, colour: LinearRgba) {
        for triangle in fill(polygons) {
            self.face(&triangle.map(|point| lift(point, height_m)), Vec3::Y, colour);
        }
    }

    /// A band along the inside of a region's edge.
    pub fn border(&mut self, region: &Region, width_m: f32, height_m: f32, colour: LinearRgba) {
        for edge in &region.edges {
            let inward = edge.span().normalize().perp() * width_m;
            self.face(
                &[edge.from, edge.to, edge.to + inward, edge.from + inward].map(|point| lift(point, height_m)),
                Vec3::Y,
                colour,
            );
        }
    }

    pub fn prism(&mut self, polygons: &MultiPolygon, [bottom_m, top_m]: [f32; 2], colour: LinearRgba) {
        self.flat(polygons, top_m, colour);
        for edge in Region::new(polygons).edges {
            let corners =
                [lift(edge.from, bottom_m), lift(edge.to, bottom_m), lift(edge.to, top_m), lift(edge.from, top_m)];
            self.face(&corners, lift(-edge.span().normalize().perp(), 0.0), colour);
        }
    }

    /// Adds one of Bevy's meshes. `part` gives each point's swing and tint.
    pub fn solid(&mut self, mesh: Mesh, colour: LinearRgba, part: impl Fn(Vec3) -> Vec2) {
        let points = |attribute| mesh.attribute(attribute).and_then(|values| values.as_float3()).unwrap_or_default();
        let first = self.positions.len();
        for (&position, &normal) in points(Mesh::ATTRIBUTE_POSITION).iter().zip(points(Mesh::ATTRIBUTE_NORMAL)) {
            self.vertex(position.into(), normal.into(), part(position.into()), colour);
        }
        self.indices.extend(mesh.indices().into_iter().flat_map(Indices::iter).map(|index| (first + index) as u32));
    }

    /// Nothing, if nothing was added.
    pub fn finish(self) -> Option<Mesh> {
        (!self.indices.is_empty()).then(|| {
            Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
                .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
                .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.parts)
                .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
                .with_inserted_indices(Indices::U32(self.indices))
        })
    }
}
