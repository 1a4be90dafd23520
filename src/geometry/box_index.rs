//! Finding which of many things are near a place, without looking at them all.

use crate::scene::Bounds;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// An R-tree of bounding boxes, each known by its position in the list that the tree was built from.
#[derive(Debug)]
pub struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxIndex {
    /// Indexes the boxes. One that is not finite is never found, so they may come from a scene that is not yet checked.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let usable = boxes.into_iter().enumerate().filter(|&(_, bounds)| is_usable(bounds));
        let entry = |(index, (min, max)): (usize, Bounds)| {
            GeomWithData::new(Rectangle::from_corners(min.to_array(), max.to_array()), index)
        };
        Self(RTree::bulk_load(usable.map(entry).collect()))
    }

    /// Returns the indices of the boxes that overlap or touch this one, in rising order.
    pub fn overlapping(&self, (min, max): Bounds) -> Vec<usize> {
        let found = self.0.locate_in_envelope_intersecting(AABB::from_corners(min.to_array(), max.to_array()));
        let mut indices: Vec<_> = found.map(|entry| entry.data).collect();
        indices.sort_unstable();
        indices
    }
}

/// Whether the tree's sums and products of a box's coordinates are finite.
fn is_usable((min, max): Bounds) -> bool {
    (min.length_squared() + max.length_squared()).is_finite()
}
