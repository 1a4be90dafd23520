//! Areas on the ground.

use geo::orient::Direction;
use geo::{BooleanOps, Contains, Distance, Euclidean, LineString, MultiPolygon, Orient, Polygon, unary_union};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// A circle becomes a polygon that strays no farther than this from it.
const CIRCLE_TOLERANCE_M: f64 = 0.01;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// Two opposite corners.
    Rect(DVec2, DVec2),
    /// Centre and radius.
    Circle(DVec2, f64),
    Polygon(Vec<DVec2>),
    /// An outline, and the holes in it.
    Holed(Vec<DVec2>, Vec<Vec<DVec2>>),
}

impl Shape {
    /// The outer ring, whose last point joins its first.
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

    /// 0 inside.
    pub fn distance_to(&self, point: DVec2) -> f64 {
        Euclidean.distance(&self.polygon(point), &geo::Point::new(0.0, 0.0))
    }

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

    /// The middle of the bounding box.
    pub fn centre(&self) -> DVec2 {
        let (min, max) = self.bounds();
        min.midpoint(max)
    }

    pub fn bounds(&self) -> (DVec2, DVec2) {
        bounds(self.outline()).unwrap_or_default()
    }

    /// The ground that any of these shapes covers, measured from `origin`.
    pub fn union(shapes: impl IntoIterator<Item = Self>, origin: DVec2) -> MultiPolygon {
        let mut polygons = Vec::new();
        for shape in shapes {
            let polygon = shape.polygon(origin);
            match shape {
                Self::Rect(..) | Self::Circle(..) => polygons.push(polygon),
                // A ring drawn freely may cross or double back on itself; this untangles it.
                _ => polygons.extend(polygon.union(&MultiPolygon::empty())),
            }
        }
        unary_union(&MultiPolygon(polygons).orient(Direction::Default))
    }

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

/// The lowest and highest coordinates, unless there are no points.
pub fn bounds(points: impl IntoIterator<Item = DVec2>) -> Option<(DVec2, DVec2)> {
    points.into_iter().map(|p| (p, p)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
