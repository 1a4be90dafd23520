//! The shapes of areas on the ground, and their conversion to and from `geo`'s polygons.

use geo::orient::Direction;
use geo::{BooleanOps, Contains, Distance, Euclidean, LineString, MultiPolygon, Orient, Polygon, unary_union};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// A circle becomes a polygon that strays no farther than this from it.
const CIRCLE_TOLERANCE_M: f64 = 0.01;
/// What lies farther than this from the box that a union is wanted in is cut away.
const NEAR_M: f64 = 200.0;

/// The lowest and the highest corner of a box.
pub type Bounds = (DVec2, DVec2);

/// An area on the ground, in the scene's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// An axis-aligned rectangle, by two opposite corners.
    Rect(DVec2, DVec2),
    /// A circle, by its centre and radius.
    Circle(DVec2, f64),
    /// A polygon, whose last point joins its first.
    Polygon(Vec<DVec2>),
    /// A polygon's outline, and the holes in it.
    Holed(Vec<DVec2>, Vec<Vec<DVec2>>),
}

impl Shape {
    /// Returns the outer ring, whose last point joins its first.
    pub fn outline(&self) -> Vec<DVec2> {
        match self {
            &Self::Rect(a, b) => vec![a, DVec2::new(b.x, a.y), b, DVec2::new(a.x, b.y)],
            &Self::Circle(centre, radius) => {
                let half_angle = (1.0 - CIRCLE_TOLERANCE_M / radius).max(0.0).acos();
                let sides = (PI / half_angle).ceil().clamp(12.0, 128.0);
                let corner = |i| centre + radius * DVec2::from_angle(TAU * f64::from(i) / sides);
                (0..sides as u32).map(corner).collect()
            }
            Self::Polygon(points) | Self::Holed(points, _) => points.clone(),
        }
    }

    /// Returns the points that position the shape. Moving them all moves the shape.
    #[cfg(feature = "gui")]
    pub fn points_mut(&mut self) -> Vec<&mut DVec2> {
        match self {
            Self::Rect(a, b) => vec![a, b],
            Self::Circle(centre, _) => vec![centre],
            Self::Polygon(points) => points.iter_mut().collect(),
            Self::Holed(points, holes) => points.iter_mut().chain(holes.iter_mut().flatten()).collect(),
        }
    }

    pub fn contains(&self, point: DVec2) -> bool {
        self.polygon(point).contains(&geo::Point::new(0.0, 0.0))
    }

    /// Returns the distance from a point to the shape, which is 0 inside it.
    pub fn distance_to(&self, point: DVec2) -> f64 {
        Euclidean.distance(&self.polygon(point), &geo::Point::new(0.0, 0.0))
    }

    /// Converts to a polygon measured from `origin`, which keeps map coordinates precise.
    fn polygon(&self, origin: DVec2) -> Polygon {
        let ring = |points: &[DVec2]| points.iter().map(|&point| (point - origin).to_array()).collect::<LineString>();
        Polygon::new(ring(&self.outline()), self.holes().iter().map(|hole| ring(hole)).collect())
    }

    pub fn holes(&self) -> &[Vec<DVec2>] {
        match self {
            Self::Holed(_, holes) => holes,
            _ => &[],
        }
    }

    /// Returns the middle of the bounding box.
    pub fn centre(&self) -> DVec2 {
        let (min, max) = self.bounds();
        min.midpoint(max)
    }

    /// Returns the lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> Bounds {
        bounds(self.outline()).unwrap_or_default()
    }

    /// Returns the ground that any of these shapes covers, measured from `origin`.
    pub fn union(shapes: impl IntoIterator<Item = Self>, origin: DVec2) -> MultiPolygon {
        let mut polygons = Vec::new();
        for shape in shapes {
            match shape {
                Self::Rect(..) | Self::Circle(..) => polygons.push(shape.polygon(origin)),
                // A ring drawn freely may cross or double back on itself; this untangles it.
                Self::Polygon(_) => polygons.extend(shape.polygon(origin).union(&MultiPolygon::empty())),
                // The holes are united first, so that they stay holes where they overlap each other or the outline.
                Self::Holed(outline, holes) => {
                    let outline = Self::Polygon(outline);
                    let holes = Self::union_near(holes.into_iter().map(Self::Polygon), outline.bounds(), origin);
                    polygons.extend(outline.polygon(origin).difference(&holes));
                }
            }
        }
        unary_union(&MultiPolygon(polygons).orient(Direction::Default))
    }

    /// Does as [`Self::union`] in and near a box, and leaves out what is far from it.
    ///
    /// Polygons are united on a grid that is sized by their joint bounds, so one far point would coarsen them all.
    pub fn union_near(shapes: impl IntoIterator<Item = Self>, (min, max): Bounds, origin: DVec2) -> MultiPolygon {
        let window = (min - NEAR_M, max + NEAR_M);
        let near_part = |shape: Self| {
            let (min, max) = shape.bounds();
            if min.cmpge(window.0).all() && max.cmple(window.1).all() {
                return Some(shape);
            }
            let outline = clip_ring(shape.outline(), window);
            (outline.len() > 2).then(|| Self::Holed(outline, shape.holes().to_vec()))
        };
        Self::union(shapes.into_iter().filter_map(near_part), origin)
    }

    /// Converts from a polygon, dropping the repeated point that closes each of its rings.
    pub fn from_polygon(polygon: &Polygon) -> Self {
        let ring = |ring: &LineString| {
            let mut points: Vec<_> = ring.coords().map(|point| DVec2::new(point.x, point.y)).collect();
            points.pop();
            points
        };
        match polygon.interiors() {
            [] => Self::Polygon(ring(polygon.exterior())),
            holes => Self::Holed(ring(polygon.exterior()), holes.iter().map(ring).collect()),
        }
    }
}

/// Cuts a ring to a box, one side at a time (Sutherland and Hodgman 1974).
fn clip_ring(mut ring: Vec<DVec2>, (min, max): Bounds) -> Vec<DVec2> {
    for (inward, on_side) in [(DVec2::X, min), (DVec2::Y, min), (DVec2::NEG_X, max), (DVec2::NEG_Y, max)] {
        let depth = |point: DVec2| inward.dot(point - on_side);
        let mut kept = Vec::new();
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if depth(from) >= 0.0 {
                kept.push(from);
            }
            if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                kept.push(from.lerp(to, depth(from) / (depth(from) - depth(to))));
            }
        }
        ring = kept;
    }
    ring
}

/// Returns the lowest and the highest corner of the box round some points, unless there are none.
pub fn bounds(points: impl IntoIterator<Item = DVec2>) -> Option<Bounds> {
    points.into_iter().map(|point| (point, point)).reduce(|(min, max), (point, _)| (min.min(point), max.max(point)))
}
