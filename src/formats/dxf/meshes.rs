//! The faces of the three kinds of mesh. Each reader returns `None` if a face names a vertex that is not there.

use super::figure::Figure;
use super::groups::{Fields, Group, Record};

/// The flag of a `POLYLINE` that is a grid of vertices.
const POLYGON_MESH: i64 = 16;
/// The flag of a `POLYLINE` that is a list of vertices and a list of faces.
const POLYFACE_MESH: i64 = 64;

/// Whether a `POLYLINE` is a mesh.
pub fn is_mesh(groups: &[Group]) -> bool {
    groups.has_flag(70, POLYGON_MESH | POLYFACE_MESH)
}

/// Reads a `POLYLINE` that is a mesh.
pub fn polyline_faces(groups: &[Group], vertices: &[Record]) -> Option<Vec<Figure>> {
    if groups.has_flag(70, POLYFACE_MESH) { polyface_faces(vertices) } else { grid_faces(groups, vertices) }
}

fn polyface_faces(records: &[Record]) -> Option<Vec<Figure>> {
    /// A record without this flag is a face.
    const HAS_POSITION: i64 = 64;
    let (vertices, faces): (Vec<_>, Vec<_>) =
        records.iter().partition(|record| record.groups.has_flag(70, HAS_POSITION));
    let face = |record: &Record| {
        // Vertices count from 1. A negative number only hides an edge, and 0 stands for none.
        let numbers = (71..=74).map(|code| record.groups.integer(code).unsigned_abs() as usize);
        let corners = numbers.filter(|&number| number > 0).map(|n| Some(vertices.get(n - 1)?.groups.point(10)));
        corners.collect::<Option<_>>().map(Figure::Face)
    };
    faces.into_iter().map(face).collect()
}

fn grid_faces(groups: &[Group], vertices: &[Record]) -> Option<Vec<Figure>> {
    const CLOSED_ROWS: i64 = 1;
    const CLOSED_COLUMNS: i64 = 32;
    let [rows, columns] = [71, 72].map(|code| groups.integer(code) as usize);
    if rows.checked_mul(columns)? != vertices.len() || vertices.is_empty() {
        return None;
    }
    let cells = |count: usize, closed_flag: i64| 0..count - usize::from(!groups.has_flag(70, closed_flag));
    let vertex = |(row, column): (usize, usize)| vertices[row % rows * columns + column % columns].groups.point(10);
    let mut faces = Vec::new();
    for row in cells(rows, CLOSED_ROWS) {
        for column in cells(columns, CLOSED_COLUMNS) {
            let corners = [(row, column), (row + 1, column), (row + 1, column + 1), (row, column + 1)];
            faces.push(Figure::Face(corners.map(vertex).into()));
        }
    }
    Some(faces)
}

/// Reads a `MESH`, as it is before any smoothing.
pub fn mesh_faces(groups: &[Group]) -> Option<Vec<Figure>> {
    let list_start = groups.iter().position(|group| group.code == 93)?;
    let vertices = groups[..list_start].points(10);
    // Each face is its number of corners, and then their indices.
    let list = groups[list_start + 1..].iter().take_while(|group| group.code == 90);
    let mut numbers = list.take(groups.integer(93) as usize).map(|group| group.number() as usize);
    let mut faces = Vec::new();
    while let Some(count) = numbers.next() {
        let corners = (0..count).map(|_| vertices.get(numbers.next()?).copied());
        faces.push(Figure::Face(corners.collect::<Option<_>>()?));
    }
    Some(faces)
}
