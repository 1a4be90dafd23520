//! The walkable area and everything derived from it: walls, corners, the navmesh, visibility and traffic lanes.
//!
//! Start at [`Floor`], which is built from a scene's storey and holds the rest. From here on the scene is polygons
//! only, in `f32` metres from an origin near the floor. There is no ECS here.

mod area_index;
mod box_index;
mod corners;
mod floor;
mod ids;
mod navmesh;
mod outline;
mod polyline;
mod primitives;
mod traffic_lane;
mod triangulate;
mod visibility;
mod walls;

pub use area_index::AreaIndex;
pub use box_index::BoxIndex;
pub use corners::ConvexCorner;
pub use floor::Floor;
pub(crate) use ids::index_type;
pub use ids::{CornerId, TriangleId};
pub use navmesh::{Corner, NavPoint, Navmesh};
#[cfg(feature = "gui")]
pub use outline::doorways;
pub use polyline::Polyline;
pub use primitives::{Region, Segment};
pub use traffic_lane::{Crossing, TrafficLane, crossings};
#[cfg(feature = "gui")]
pub use triangulate::fill;
pub use visibility::VisibleWedge;
pub use walls::{WALL_RANGE_M, Walls};
