//! What entities draw, reduced to a few kinds of figure.

use glam::{DAffine3, DMat3, DVec3};

/// The limit on the points of the layers that are in use, with their blocks laid out.
pub const MAX_POINTS: usize = 2_000_000;

/// Something that is drawn.
pub enum Figure {
    /// A line or a flattened curve. A closed one ends with its first point again.
    Stroke { points: Vec<DVec3>, width: f64 },
    /// A circle, which a block's scale may yet stretch, as a closed line.
    Circle { centre: DVec3, points: Vec<DVec3> },
    /// A filled area, bounded by closed loops.
    Fill { loops: Vec<Vec<DVec3>>, islands: Islands },
    /// A face of a mesh, which may stand upright or lie overhead.
    Face(Vec<DVec3>),
    /// Text, without its formatting.
    Note { position: DVec3, text: String },
}

/// How a hatch treats the loops within its outer ones.
#[derive(Clone, Copy, PartialEq)]
pub enum Islands {
    /// Each loop changes between filled and empty.
    Alternate,
    /// Everything within an island is empty.
    Empty,
    /// Islands are filled over.
    Filled,
}

impl Figure {
    /// Makes a line of no width.
    pub fn line(points: Vec<DVec3>) -> Self {
        Self::Stroke { points, width: 0.0 }
    }

    /// Makes a filled polygon.
    pub fn polygon(corners: Vec<DVec3>) -> Self {
        Self::Fill { loops: vec![corners], islands: Islands::Alternate }
    }

    /// Returns the figure's lines, loops or corners.
    pub fn paths(&self) -> &[Vec<DVec3>] {
        match self {
            Self::Stroke { points, .. } | Self::Circle { points, .. } | Self::Face(points) => {
                std::slice::from_ref(points)
            }
            Self::Fill { loops, .. } => loops,
            Self::Note { .. } => &[],
        }
    }

    /// Returns the point by which a message says where the figure is.
    pub fn first_point(&self) -> Option<DVec3> {
        match self {
            Self::Note { position, .. } => Some(*position),
            _ => self.paths().iter().flatten().next().copied(),
        }
    }

    pub fn transform(&mut self, transform: &DAffine3) {
        let apply = |point: &mut DVec3| *point = transform.transform_point3(*point);
        match self {
            Self::Stroke { points, width } => {
                points.iter_mut().for_each(apply);
                *width *= transform.x_axis.cross(transform.y_axis).z.abs().sqrt();
            }
            Self::Circle { centre, points } => points.iter_mut().chain([centre]).for_each(apply),
            Self::Fill { loops, .. } => loops.iter_mut().flatten().for_each(apply),
            Self::Face(corners) => corners.iter_mut().for_each(apply),
            Self::Note { position, .. } => apply(position),
        }
    }
}

/// Returns the transform out of the object coordinate system that has this normal, by the DXF reference's "arbitrary
/// axis algorithm".
pub fn object_to_world(normal: DVec3) -> DAffine3 {
    const NEAR_VERTICAL: f64 = 1.0 / 64.0;
    let z = normal.normalize_or(DVec3::Z);
    let reference = if z.x.abs() < NEAR_VERTICAL && z.y.abs() < NEAR_VERTICAL { DVec3::Y } else { DVec3::Z };
    let x = reference.cross(z).normalize();
    DAffine3::from_mat3(DMat3::from_cols(x, z.cross(x), z))
}
