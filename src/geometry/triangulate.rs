//! Building the navmesh: a constrained Delaunay triangulation of the walls.
//!
//! Each corner is first projected onto the walls that face it, after Kallmann's local clearance triangulation (2014).
//! Every narrow place is then spanned by an edge, so a body passes exactly where the edges are as wide as it is, and
//! one mesh serves every body size.

use super::corners::bisector;
use super::navmesh::{Cdt, Corner, NONE, Navmesh, Triangle};
use super::{ConvexCorner, WALL_RANGE_M, Walls};
use glam::Vec2;
use spade::{Point2, Triangulation};
use std::collections::HashMap;
use std::sync::OnceLock;

/// Projections nearer than this to a vertex add nothing.
const MERGE_M: f32 = 0.01;
/// Routes bend this far off a corner, so that each bend lies within a triangle.
const CORNER_OFFSET_M: f32 = 0.005;

/// The exact value of a point, as a key. Adding zero makes −0 into 0.
fn key(point: Vec2) -> [u32; 2] {
    (point + 0.0).to_array().map(f32::to_bits)
}

fn ground(point: Point2<f64>) -> Vec2 {
    Vec2::new(point.x as f32, point.y as f32)
}

pub(super) fn navmesh(walls: &Walls) -> Navmesh {
    let edges = split_walls(walls);
    let cdt = triangulation(&edges);
    let inside = faces_on_the_floor(&cdt, &edges);
    let mut triangle_of_face = vec![NONE; cdt.num_all_faces()];
    let faces = || cdt.inner_faces().filter(|face| inside[face.fix().index()]);
    faces().zip(0..).for_each(|(face, id)| triangle_of_face[face.fix().index()] = id);
    let triangles = faces().map(|face| {
        let sides = face.adjacent_edges();
        Triangle {
            points: sides.map(|side| ground(side.from().position())),
            across: sides.map(|side| {
                if side.is_constraint_edge() { NONE } else { triangle_of_face[side.rev().face().fix().index()] }
            }),
            corners: [NONE; 3],
            bends: Vec::new(),
        }
    });
    let mut mesh = Navmesh { triangles: triangles.collect(), corners: Vec::new(), triangle_of_face, cdt };
    add_corners(&mut mesh, walls);
    mesh
}

/// Triangles that cover these polygons, for drawing.
#[cfg(feature = "gui")]
pub fn fill(polygons: &geo::MultiPolygon) -> Vec<[Vec2; 3]> {
    let edges: Vec<_> = super::primitives::rings(polygons).flatten().map(|edge| [edge.from, edge.to]).collect();
    let cdt = triangulation(&edges);
    let inside = faces_on_the_floor(&cdt, &edges);
    cdt.inner_faces().filter(|face| inside[face.fix().index()]).map(|face| face.positions().map(ground)).collect()
}

/// The walls, split where corners project onto them.
fn split_walls(walls: &Walls) -> Vec<[Vec2; 2]> {
    let mut cuts = vec![Vec::new(); walls.all.len()];
    for corner in walls.all.iter().filter(|wall| wall.starts_at_corner()) {
        let (at, onward) = (corner.line.from, corner.line.span().normalize());
        for (id, wall) in walls.near(at).filter(|(_, wall)| wall.line.side(at) > 0.0) {
            let share = wall.line.share_at(at);
            let (towards, distance_m) = (wall.line.from + wall.line.span() * share - at).normalize_and_length();
            let is_nearest_part = towards.dot(onward) < 0.05 && towards.dot(corner.back) < 0.05;
            if is_nearest_part && (MERGE_M..WALL_RANGE_M).contains(&distance_m) {
                cuts[id].push(share);
            }
        }
    }
    let mut edges = Vec::new();
    for (wall, mut cuts) in walls.all.iter().zip(cuts) {
        cuts.sort_by(f32::total_cmp);
        let (least, mut last) = (MERGE_M / wall.line.span().length(), (0.0, wall.line.from));
        for share in cuts {
            if share > last.0 + least && share < 1.0 - least {
                let point = wall.line.from + wall.line.span() * share;
                edges.push([last.1, point]);
                last = (share, point);
            }
        }
        edges.push([last.1, wall.line.to]);
    }
    edges
}

fn triangulation(edges: &[[Vec2; 2]]) -> Cdt {
    const IN_RANGE: &str = "a checked scene has finite coordinates";
    let (mut index, mut points) = (HashMap::new(), Vec::new());
    let mut number = |point: Vec2| {
        *index.entry(key(point)).or_insert_with(|| {
            points.push(Navmesh::point(point));
            points.len() - 1
        })
    };
    let constraints = edges.iter().map(|edge| edge.map(&mut number)).filter(|[a, b]| a != b).collect();
    // Rounding to `f32` can make the two sides of a hairline cross.
    let mut crossing = Vec::new();
    let mut cdt = Cdt::try_bulk_load_cdt(points.clone(), constraints, |edge| crossing.push(edge)).expect(IN_RANGE);
    for edge in crossing {
        let [from, to] = edge.map(|end| cdt.insert(points[end]).expect(IN_RANGE));
        cdt.add_constraint_and_split(from, to, |point| point);
    }
    cdt
}

/// The walls divide the faces into parts. Each wall votes, by its length, that the part on its left is floor and the
/// part on its right is not, so a stray hairline cannot turn a room inside out.
fn faces_on_the_floor(cdt: &Cdt, edges: &[[Vec2; 2]]) -> Vec<bool> {
    let walls: std::collections::HashSet<_> = edges.iter().map(|edge| edge.map(key)).collect();
    let (mut inside, mut seen) = (vec![false; cdt.num_all_faces()], vec![false; cdt.num_all_faces()]);
    for start in cdt.inner_faces() {
        if std::mem::replace(&mut seen[start.fix().index()], true) {
            continue;
        }
        let (mut part, mut votes, mut done) = (vec![start], 0.0, 0);
        while let Some(&face) = part.get(done) {
            done += 1;
            for side in face.adjacent_edges() {
                if side.is_constraint_edge() {
                    let [a, b] = side.positions().map(ground);
                    let is_wall = |from, to| f32::from(walls.contains(&[key(from), key(to)]));
                    votes += (is_wall(a, b) - is_wall(b, a)) * a.distance(b);
                } else if let Some(next) = side.rev().face().as_inner()
                    && !std::mem::replace(&mut seen[next.fix().index()], true)
                {
                    part.push(next);
                }
            }
        }
        part.iter().for_each(|face| inside[face.fix().index()] = votes > 0.0);
    }
    inside
}

fn add_corners(mesh: &mut Navmesh, walls: &Walls) {
    let mut corner_at = HashMap::new();
    for wall in walls.all.iter().filter(|wall| wall.starts_at_corner()) {
        let (at, sides) = (wall.line.from, [wall.back, wall.line.span().normalize()]);
        let outward = bisector(sides);
        if let Some(bend) = mesh.locate(at + outward * CORNER_OFFSET_M) {
            let id = mesh.corners.len() as u32;
            corner_at.insert(key(at), id);
            mesh.triangles[bend.triangle as usize].bends.push(id);
            let convex_corner = ConvexCorner::at_start_of(wall, walls);
            mesh.corners.push(Corner {
                at,
                sides,
                outward,
                convex_corner,
                bend,
                opening_m: f32::MAX,
                links: OnceLock::new(),
            });
        }
    }
    for triangle in &mut mesh.triangles {
        triangle.corners = triangle.points.map(|point| *corner_at.get(&key(point)).unwrap_or(&NONE));
        for side in (0..3).filter(|&side| triangle.across[side] != NONE) {
            if let Some(corner) = mesh.corners.get_mut(triangle.corners[side] as usize) {
                corner.opening_m = corner.opening_m.min(triangle.width_m(side));
            }
        }
    }
}
