//! Building the navmesh: a constrained Delaunay triangulation of the walls.
//!
//! Each corner is first projected onto the walls that face it, after Kallmann's local clearance triangulation (2014).
//! Every narrow place is then spanned by an edge, so a body passes exactly where the edges are as wide as it is, and
//! one mesh serves every body size.

use super::corners::{ConvexCorner, bisector};
use super::ids::{CornerId, TriangleId};
use super::navmesh::{Cdt, Corner, Navmesh, Triangle, to_cdt_point};
use super::primitives::Segment;
use super::walls::{WALL_RANGE_M, Walls};
use glam::Vec2;
use spade::{Point2, Triangulation};
use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

/// A projection nearer than this to an existing vertex adds nothing, and is left out.
const MERGE_M: f32 = 0.01;
/// Routes pass this far off a corner, so that each of their points lies within a triangle.
const CORNER_OFFSET_M: f32 = 0.005;

/// Triangulates the floor that the walls enclose, and finds its corners.
pub(super) fn build_navmesh(walls: &Walls) -> Navmesh {
    let edges = split_walls(walls);
    let cdt = triangulate(&edges);
    let is_inside = faces_inside(&cdt, &edges);
    let floor_faces = || cdt.inner_faces().filter(|face| is_inside[face.fix().index()]);
    let mut triangle_of_face = vec![None; cdt.num_all_faces()];
    for (index, face) in floor_faces().enumerate() {
        triangle_of_face[face.fix().index()] = Some(TriangleId::new(index));
    }
    let triangles = floor_faces().map(|face| {
        let sides = face.adjacent_edges();
        Triangle {
            points: sides.map(|side| from_cdt_point(side.from().position())),
            neighbours: sides.map(|side| {
                if side.is_constraint_edge() { None } else { triangle_of_face[side.rev().face().fix().index()] }
            }),
            corners: [None; 3],
            route_corners: Vec::new(),
        }
    });
    let mut mesh = Navmesh { triangles: triangles.collect(), corners: Vec::new(), triangle_of_face, cdt };
    add_corners(&mut mesh, walls);
    mesh
}

/// Returns triangles that cover these polygons, for drawing.
#[cfg(feature = "gui")]
pub fn fill(polygons: &geo::MultiPolygon) -> Vec<[Vec2; 3]> {
    let edges: Vec<_> = super::primitives::rings(polygons).flatten().collect();
    let cdt = triangulate(&edges);
    let is_inside = faces_inside(&cdt, &edges);
    let faces = cdt.inner_faces().filter(|face| is_inside[face.fix().index()]);
    faces.map(|face| face.positions().map(from_cdt_point)).collect()
}

/// Returns the exact value of a point in a form that can be hashed. Adding zero makes −0 into 0.
fn hash_key(point: Vec2) -> [u32; 2] {
    (point + 0.0).to_array().map(f32::to_bits)
}

fn from_cdt_point(point: Point2<f64>) -> Vec2 {
    Vec2::new(point.x as f32, point.y as f32)
}

/// Returns the walls, split where corners project onto them.
fn split_walls(walls: &Walls) -> Vec<Segment> {
    let mut edges = Vec::new();
    for (wall, mut fractions) in walls.all.iter().zip(corner_projections(walls)) {
        fractions.sort_by(f32::total_cmp);
        let min_spacing = MERGE_M / wall.line.length();
        let mut from = wall.line.from;
        let mut last_fraction = 0.0;
        for fraction in fractions {
            if fraction > last_fraction + min_spacing && fraction < 1.0 - min_spacing {
                let to = wall.line.point_at(fraction);
                edges.push(Segment { from, to });
                from = to;
                last_fraction = fraction;
            }
        }
        edges.push(Segment { from, to: wall.line.to });
    }
    edges
}

/// Returns, for each wall, the fractions of its length at which nearby corners project onto its line.
fn corner_projections(walls: &Walls) -> Vec<Vec<f32>> {
    /// Where one of a corner's own walls leans towards the other wall by more than this cosine, the gap is narrower
    /// further along it.
    const MAX_COSINE: f32 = 0.05;
    let mut projections = vec![Vec::new(); walls.all.len()];
    for own_wall in walls.all.iter().filter(|wall| wall.starts_at_corner()) {
        let corner = own_wall.line.from;
        let sides = own_wall.sides_at_start();
        for (id, wall) in walls.near(corner).filter(|(_, wall)| wall.line.side(corner) > 0.0) {
            let fraction = wall.line.fraction_at(corner);
            let (towards, distance_m) = (wall.line.point_at(fraction) - corner).normalize_and_length();
            let is_narrowest_here = sides.iter().all(|&side| towards.dot(side) < MAX_COSINE);
            if is_narrowest_here && (MERGE_M..WALL_RANGE_M).contains(&distance_m) {
                projections[id].push(fraction);
            }
        }
    }
    projections
}

/// Triangulates the ends of the edges, with the edges as constraints.
fn triangulate(edges: &[Segment]) -> Cdt {
    const IN_RANGE: &str = "a checked scene has finite coordinates";
    let mut vertices = Vec::new();
    let mut indices = HashMap::new();
    let mut index_of = |point: Vec2| {
        *indices.entry(hash_key(point)).or_insert_with(|| {
            vertices.push(to_cdt_point(point));
            vertices.len() - 1
        })
    };
    let constraints = edges.iter().map(|edge| [index_of(edge.from), index_of(edge.to)]);
    let constraints = constraints.filter(|[from, to]| from != to).collect();
    // Rounding to `f32` can make the two sides of a sliver cross. Those edges are added afterwards, and split.
    let mut crossing = Vec::new();
    let mut cdt = Cdt::try_bulk_load_cdt(vertices.clone(), constraints, |edge| crossing.push(edge)).expect(IN_RANGE);
    for edge in crossing {
        let [from, to] = edge.map(|end| cdt.insert(vertices[end]).expect(IN_RANGE));
        cdt.add_constraint_and_split(from, to, |point| point);
    }
    cdt
}

/// Returns, for each face, whether it is inside the area that the edges bound.
///
/// The edges divide the faces into connected parts. Each edge votes, by its length, that the part on its left is
/// inside and the part on its right is not, so a stray sliver cannot turn a room inside out.
fn faces_inside(cdt: &Cdt, edges: &[Segment]) -> Vec<bool> {
    let edges: HashSet<_> = edges.iter().map(|edge| [edge.from, edge.to].map(hash_key)).collect();
    let is_edge = |from, to| edges.contains(&[from, to].map(hash_key));
    let mut is_inside = vec![false; cdt.num_all_faces()];
    let mut is_visited = vec![false; cdt.num_all_faces()];
    for start in cdt.inner_faces() {
        if is_visited[start.fix().index()] {
            continue;
        }
        is_visited[start.fix().index()] = true;
        let mut part = vec![start];
        let mut votes = 0.0;
        let mut expanded = 0;
        while let Some(&face) = part.get(expanded) {
            expanded += 1;
            for side in face.adjacent_edges() {
                if side.is_constraint_edge() {
                    let [a, b] = side.positions().map(from_cdt_point);
                    match (is_edge(a, b), is_edge(b, a)) {
                        (true, false) => votes += a.distance(b),
                        (false, true) => votes -= a.distance(b),
                        _ => {}
                    }
                } else if let Some(next) = side.rev().face().as_inner()
                    && !is_visited[next.fix().index()]
                {
                    is_visited[next.fix().index()] = true;
                    part.push(next);
                }
            }
        }
        for face in part {
            is_inside[face.fix().index()] = votes > 0.0;
        }
    }
    is_inside
}

/// Adds the corners to a mesh, links them with its triangles, and measures the opening beside each.
fn add_corners(mesh: &mut Navmesh, walls: &Walls) {
    let mut corner_at = HashMap::new();
    for wall in walls.all.iter().filter(|wall| wall.starts_at_corner()) {
        let at = wall.line.from;
        let sides = wall.sides_at_start();
        let outward = bisector(sides);
        let Some(route_point) = mesh.locate(at + outward * CORNER_OFFSET_M) else { continue };
        let id = CornerId::new(mesh.corners.len());
        corner_at.insert(hash_key(at), id);
        mesh.triangles[route_point.triangle].route_corners.push(id);
        mesh.corners.push(Corner {
            at,
            sides,
            outward,
            convex_corner: ConvexCorner::at_start_of(wall, walls),
            route_point,
            opening_m: f32::MAX,
            visibility_edges: OnceLock::new(),
        });
    }
    for triangle in &mut mesh.triangles {
        triangle.corners = triangle.points.map(|point| corner_at.get(&hash_key(point)).copied());
        for side in (0..3).filter(|&side| triangle.neighbours[side].is_some()) {
            if let Some(id) = triangle.corners[side] {
                let corner = &mut mesh.corners[id];
                corner.opening_m = corner.opening_m.min(triangle.width_m(side));
            }
        }
    }
}
