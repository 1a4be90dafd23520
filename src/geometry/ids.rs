//! Typed indices, so that the index of a triangle cannot be mistaken for that of a corner or a wall.

/// Defines an index type that can subscript any `Vec` or slice, and that sorts as its index does.
///
/// It stores the index plus one, so an `Option` of it takes four bytes too and the navmesh stays compact.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(std::num::NonZeroU32);

        impl $name {
            /// Returns the id of the item at this position in its list.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            /// Returns the item's position in its list.
            #[inline]
            pub fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }

        index_type!(@subscript $name, [T]);
        index_type!(@subscript $name, Vec<T>);
    };
    (@subscript $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use index_type;

index_type! {
    /// The index of one of a navmesh's triangles.
    TriangleId
}

index_type! {
    /// The index of one of a navmesh's corners.
    CornerId
}

index_type! {
    /// The index of one of a floor's walls.
    WallId
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_optional_id_is_no_larger_than_a_bare_index() {
        assert_eq!(size_of::<Option<TriangleId>>(), size_of::<u32>());
        assert_eq!(["first", "second"][..][TriangleId::new(1)], "second");
    }
}
