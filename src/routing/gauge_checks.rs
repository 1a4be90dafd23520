//! Whether each gauge measures what it seems to: that it is on the floor, and that nobody can miss it.

use super::stop::GOAL_REACH_M;
use crate::geometry::{Region, Segment};
use crate::scene::{DEFAULT_RADIUS_M, Extent, Problem, Severity, Shape};
use crate::sim::{BuiltScene, Roster};
use glam::{DVec2, Vec2};

/// An area gauge must be at least this large.
const MIN_AREA_M2: f32 = 1e-4;
/// An area gauge is warned of if less than this share of it is floor.
const MIN_FLOOR_SHARE: f32 = 0.8;
/// A line is looked at in points this far apart, unless that would take more than [`MAX_SAMPLES`] of them.
const SAMPLE_SPACING_M: f32 = 0.05;
const MAX_SAMPLES: f32 = 4000.0;
/// The widest body of a spawn is looked for among this many of its people.
const MAX_BODIES_DRAWN: u64 = 200;

/// Why a gauge cannot be relied on.
#[derive(Debug, thiserror::Error)]
enum GaugeFault {
    #[error("has no area")]
    NoArea,
    #[error("is inside a wall or off the floor, and will measure nobody")]
    OffFloor,
    #[error("is only {percent:.0} % on the floor; its density is that of this part")]
    PartlyOffFloor { percent: f32 },
    #[error("is so near goal \"{goal}\" that people may leave before they cross it")]
    NearGoal { goal: String },
    #[error("ends in the open at ({:.1}, {:.1}), where people can pass it uncounted", .at.x, .at.y)]
    OpenEnd { at: DVec2 },
}

/// Returns the worst problem of each gauge that has any.
pub(super) fn gauge_problems(built: &BuiltScene) -> impl Iterator<Item = Problem> {
    built.scene.gauges.iter().filter_map(|gauge| {
        let (fault, place) = match &gauge.over {
            Extent::Area(shape) => (area_fault(built, shape)?, shape.centre()),
            &Extent::Line(from, to) => (line_fault(built, local_line(built, from, to))?, from.midpoint(to)),
        };
        let severity = if matches!(fault, GaugeFault::NoArea) { Severity::Error } else { Severity::Warning };
        Some(Problem { severity, message: format!("gauge \"{}\" {fault}", gauge.name), place: Some(place) })
    })
}

fn local_line(built: &BuiltScene, from: DVec2, to: DVec2) -> Segment {
    Segment { from: built.floor.local(from), to: built.floor.local(to) }
}

fn area_fault(built: &BuiltScene, shape: &Shape) -> Option<GaugeFault> {
    let drawn_m2 = built.floor.region(shape).area_m2();
    let floor_m2 = Region::new(&built.floor.part_within(shape)).area_m2();
    if drawn_m2 < MIN_AREA_M2 {
        Some(GaugeFault::NoArea)
    } else if floor_m2 < MIN_AREA_M2 {
        Some(GaugeFault::OffFloor)
    } else {
        let share = floor_m2 / drawn_m2;
        (share < MIN_FLOOR_SHARE).then_some(GaugeFault::PartlyOffFloor { percent: 100.0 * share })
    }
}

fn line_fault(built: &BuiltScene, line: Segment) -> Option<GaugeFault> {
    let floor = &built.floor;
    let intervals = (line.length() / SAMPLE_SPACING_M).ceil().clamp(1.0, MAX_SAMPLES);
    let points = (0..=intervals as u32).map(|index| line.point_at(index as f32 / intervals));
    // Nobody's centre comes nearer to a wall than this.
    let narrow_radius_m = DEFAULT_RADIUS_M as f32 / 2.0;
    let crossings: Vec<_> = points.filter_map(|point| floor.clear_point_at(point, narrow_radius_m)).collect();
    if crossings.is_empty() {
        return Some(GaugeFault::OffFloor);
    }

    let reach_m = max_radius_m(built) + GOAL_REACH_M;
    let is_within_reach = |goal: &Region| {
        crossings.iter().filter(|crossing| goal.may_be_within(crossing.at, reach_m)).any(|&crossing| {
            let nearest = goal.nearest(crossing.at);
            nearest.distance(crossing.at) <= reach_m && floor.mesh.raycast(crossing, nearest).is_some()
        })
    };
    if let Some(index) = built.goals.iter().position(is_within_reach) {
        return Some(GaugeFault::NearGoal { goal: built.scene.goals[index].name.clone() });
    }

    let is_continued = |end: Vec2| {
        let lines = built.scene.gauges.iter().filter_map(|gauge| match gauge.over {
            Extent::Line(from, to) => Some(local_line(built, from, to)),
            Extent::Area(_) => None,
        });
        lines.filter(|&other| other != line).any(|other| other.nearest(end).distance(end) < SAMPLE_SPACING_M)
    };
    let is_open = |&end: &Vec2| floor.clear_point_at(end, DEFAULT_RADIUS_M as f32).is_some() && !is_continued(end);
    [line.from, line.to].into_iter().find(is_open).map(|end| GaugeFault::OpenEnd { at: floor.global(end) })
}

/// Returns the radius of the widest body that the spawns bring, and at least that of an adult.
fn max_radius_m(built: &BuiltScene) -> f32 {
    let radii_m = built.scene.spawns.iter().enumerate().flat_map(|(index, spawn)| {
        let roster = Roster::new(built, index);
        (0..spawn.head_count().min(MAX_BODIES_DRAWN)).map(move |number| roster.entrant(number).body.radius_m)
    });
    radii_m.fold(DEFAULT_RADIUS_M as f32, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::scene;

    #[test]
    fn a_gauge_that_is_off_the_floor_or_can_be_missed_is_warned_of() {
        for (extents, population, expected) in [
            (&["Line((5, 0), (5, 4))"][..], "Adults", ""),
            (&["Line((5, -1), (5, 2))", "Line((5, 2), (5, 4))"], "Adults", ""),
            (&["Line((18.5, 0), (18.5, 4))"], "Adults", ""),
            (&["Area(Rect((4, 0), (6, 4)))"], "Adults", ""),
            (&["Line((5, 6), (5, 9))"], "Adults", "off the floor"),
            (&["Area(Rect((4, 6), (6, 9)))"], "Adults", "off the floor"),
            (&["Area(Rect((4, 2), (6, 6)))"], "Adults", "only 50 % on the floor"),
            (&["Line((5, 0), (5, 3))"], "Adults", "ends in the open at (5.0, 3.0)"),
            (&["Line((12, 0), (19.5, 4))"], "Adults", "so near goal"),
            (&["Line((18.5, 0), (18.5, 4))"], "Wheelchair users", "so near goal"),
        ] {
            let gauges: String = extents.iter().map(|extent| format!("(over: {extent}),")).collect();
            let built = BuiltScene::new(scene(&format!(
                r#"floor: (tiles: (floor: [((0, 0), (20, 4))])), goals: [(area: Rect((19, 0), (20, 4)))],
                   spawns: [(area: Rect((0, 0), (3, 4)), count: 2, population: "{population}")], gauges: [{gauges}]"#
            )));
            let said: String = gauge_problems(&built).map(|problem| problem.message).collect();
            assert!(said.contains(expected) && said.is_empty() == expected.is_empty(), "{extents:?}: {said}");
        }
    }
}
