//! The geometry of one storey: its ground, obstacles, walls and doors.

use super::defaults::is_default;
use super::shape::{Shape, bounds};
use super::tiles::{Tiles, WALL_THICKNESS_M};
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// A shadow obstacle serves the routes that bend within this distance of it.
pub const SHADOW_REACH_M: f32 = 1.5;

/// One level of a building. People can walk on the tiles and areas, less the walls and obstacles.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Storey {
    #[serde(skip_serializing_if = "is_default")]
    pub tiles: Tiles,
    #[serde(skip_serializing_if = "is_default")]
    pub areas: Vec<Area>,
    #[serde(skip_serializing_if = "is_default")]
    pub obstacles: Vec<Area>,
    #[serde(skip_serializing_if = "is_default")]
    pub walls: Vec<Wall>,
    #[serde(skip_serializing_if = "is_default")]
    pub doors: Vec<Door>,
    #[serde(skip_serializing_if = "is_default")]
    pub shadows: Vec<Shadow>,
}

impl Storey {
    /// Whether the same floor is built from both. Names and shadow obstacles play no part in that.
    pub fn has_same_shape_as(&self, other: &Self) -> bool {
        let shape_of = |storey: &Self| {
            let mut storey = Self { shadows: Vec::new(), ..storey.clone() };
            storey.areas.iter_mut().chain(&mut storey.obstacles).for_each(|area| area.name.clear());
            storey.walls.iter_mut().for_each(|wall| wall.name.clear());
            storey.doors.iter_mut().for_each(|door| door.name.clear());
            storey
        };
        self == other || shape_of(self) == shape_of(other)
    }

    /// Returns the lowest and the highest corner of the box round all the ground, unless there is none.
    pub fn bounds(&self) -> Option<(DVec2, DVec2)> {
        bounds(self.ground().flat_map(|shape| shape.outline()))
    }

    /// Returns the shape of every block of tiles and of every area, before walls and obstacles are cut out.
    pub fn ground(&self) -> impl Iterator<Item = Shape> {
        let tiles = self.tiles.floor.iter().map(|&(a, b)| Shape::Rect(self.tiles.metres(a), self.tiles.metres(b)));
        tiles.chain(self.areas.iter().map(|area| area.shape.clone()))
    }

    /// Returns every straight piece of wall, those on tile edges first.
    pub fn wall_pieces(&self) -> impl Iterator<Item = WallPiece> {
        let on_tiles = self.tiles.walls.iter().map(|&(a, b)| WallPiece {
            from: self.tiles.metres(a),
            to: self.tiles.metres(b),
            thickness_m: self.tiles.wall_thickness_m,
            overhang_m: [self.tiles.wall_thickness_m / 2.0; 2],
        });
        on_tiles.chain(self.walls.iter().flat_map(Wall::pieces)).filter(|piece| piece.from != piece.to)
    }
}

/// A piece of ground or, among the obstacles, a solid such as a pillar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    #[serde(default)]
    pub name: String,
    pub shape: Shape,
}

/// A wall along any polyline, free of the tile grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wall {
    #[serde(default)]
    pub name: String,
    pub points: Vec<DVec2>,
    #[serde(default = "default_wall_thickness_m")]
    pub thickness_m: f64,
}

impl Wall {
    /// Splits the wall into straight pieces, cut square at its two ends and mitred where they meet.
    fn pieces(&self) -> Vec<WallPiece> {
        let mut points = self.points.clone();
        points.dedup();
        let closed = points.first() == points.last();
        let piece = |ends: &[DVec2]| WallPiece {
            from: ends[0],
            to: ends[1],
            thickness_m: self.thickness_m,
            overhang_m: [0.0; 2],
        };
        let mut pieces: Vec<_> = points.windows(2).map(piece).collect();
        let joints = if closed { pieces.len() } else { pieces.len().saturating_sub(1) };
        for before in 0..joints {
            let after = (before + 1) % pieces.len();
            let turn = (pieces[before].to - pieces[before].from).angle_to(pieces[after].to - pieces[after].from);
            let mitre_m = self.thickness_m / 2.0 * (turn.abs() / 2.0).tan().min(1.0);
            pieces[before].overhang_m[1] = mitre_m;
            pieces[after].overhang_m[0] = mitre_m;
        }
        pieces
    }
}

fn default_wall_thickness_m() -> f64 {
    WALL_THICKNESS_M
}

/// A straight wall, by its centre line.
#[derive(Clone, Copy, Debug)]
pub struct WallPiece {
    pub from: DVec2,
    pub to: DVec2,
    pub thickness_m: f64,
    /// How far it reaches past `from` and past `to`, to close a joint.
    pub overhang_m: [f64; 2],
}

/// An opening of exact width, which can be shut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Door {
    #[serde(default)]
    pub name: String,
    /// The middle of the opening.
    pub at: DVec2,
    #[serde(default = "default_door_width_m")]
    pub width_m: f64,
    #[serde(default = "default_true")]
    pub open: bool,
    /// How the door lies where there is no drawn wall to follow, as in an imported plan.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frame: Option<Frame>,
}

fn default_door_width_m() -> f64 {
    1.0
}

fn default_true() -> bool {
    true
}

/// The orientation and depth of a door that is not on a drawn wall.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    /// The direction from jamb to jamb, anticlockwise from the x axis.
    pub angle_deg: f64,
    /// The thickness of the wall that the door passes through.
    pub depth_m: f64,
}

/// A shadow obstacle placed by hand. It takes the place of the automatic one on the nearest corner.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shadow {
    #[serde(default)]
    pub name: String,
    /// The position of the corner.
    pub at: DVec2,
    /// The angle inside the solid: 90 for a box.
    #[serde(default = "default_inner_deg")]
    pub inner_deg: f64,
    /// The direction that halves the free angle, anticlockwise from the x axis.
    #[serde(default)]
    pub facing_deg: f64,
    /// When false, that corner has no shadow obstacle at all.
    #[serde(default = "default_true")]
    pub enabled: bool,
}

fn default_inner_deg() -> f64 {
    90.0
}
