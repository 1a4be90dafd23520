//! The `MLINE`, which draws a wall as parallel lines along one path. What lies between its outer lines is solid.

use super::figure::Figure;
use super::groups::{Fields, Group};
use glam::DVec3;

/// Where one of the parallel lines passes a vertex of the path.
struct Element {
    /// How far from the vertex it is, along the mitre.
    offset: f64,
    position: DVec3,
    /// The distances along the next segment at which the line starts, stops, starts again and so on.
    breaks: Vec<f64>,
}

/// Returns a filled figure for each stretch of wall, which leaves open the gaps that are cut through both its faces.
pub fn figures(groups: &[Group]) -> Option<Vec<Figure>> {
    const CLOSED: i64 = 2;
    let vertices: Vec<_> = groups.parts(11).into_iter().map(elements_at).collect();
    let first = vertices.first()?;
    let by_offset = |&a: &usize, &b: &usize| first[a].offset.total_cmp(&first[b].offset);
    let faces = [(0..first.len()).min_by(by_offset)?, (0..first.len()).max_by(by_offset)?];

    let mut figures = Vec::new();
    for index in 0..vertices.len() - usize::from(!groups.has_flag(71, CLOSED)) {
        let (here, next) = (&vertices[index], &vertices[(index + 1) % vertices.len()]);
        let ends = |face: usize| Some((here.get(face)?, next.get(face)?.position));
        let ends = [ends(faces[0])?, ends(faces[1])?];
        let mut stretches = ends.map(|(from, to)| drawn_stretches(from, to));
        // A gap in one face alone is where another wall joins this one.
        if stretches[0].len() != stretches[1].len() || stretches[0].len() == 1 {
            stretches = ends.map(|(from, to)| vec![[from.position, to]]);
        }
        for (&[a, b], &[d, c]) in stretches[0].iter().zip(&stretches[1]) {
            let is_single_line = a == d && b == c;
            figures.push(if is_single_line { Figure::line(vec![a, b]) } else { Figure::polygon(vec![a, b, c, d]) });
        }
    }
    Some(figures)
}

fn elements_at(vertex: &[Group]) -> Vec<Element> {
    let element = |groups: &[Group]| {
        let mut parameters = groups.numbers(41).into_iter();
        let offset = parameters.next().unwrap_or(0.0);
        Element { offset, position: vertex.point(11) + vertex.point(13) * offset, breaks: parameters.collect() }
    };
    vertex.parts(74).into_iter().map(element).collect()
}

/// Returns the ends of each piece of a line that is drawn between two vertices.
fn drawn_stretches(from: &Element, to: DVec3) -> Vec<[DVec3; 2]> {
    let at = |distance: f64| from.position.move_towards(to, distance);
    from.breaks.chunks(2).map(|stretch| [at(stretch[0]), stretch.get(1).map_or(to, |&end| at(end))]).collect()
}
