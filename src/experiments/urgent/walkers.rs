//! The experiments on ordinary people: making way, giving way and flocking.

use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, maximum, mean, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::{Trajectory, all_arrived};
use crate::experiments::trials::Trials;
use crate::runner::PersonSnapshot;
use crate::sim::VisibleState;
use glam::Vec2;

pub const NO_PUSHING: &str = "model.urgent.pushing=false";
pub const NO_AVOIDANCE: &str = "model.fu.avoidance=false";

/// A walker steps out of a runner's way before they touch.
pub fn pushing(scene: &ExperimentScene) -> Result<Outcome> {
    let on = scene.trajectories_of_at_least(2)?;
    let off = scene.with(NO_PUSHING).trajectories_of_at_least(2)?;
    let [closest_m, closest_off_m] = [&on, &off].map(|pair| minimum(pair[0].distances_m(&pair[1])));
    Ok(Outcome {
        measured: format!("{closest_m:.2} m; without, they touch at {closest_off_m:.2}"),
        // Contact alone keeps two bodies a hair over 0.5 m apart.
        criteria: vec![("they do not touch", closest_m > 0.55), ("both arrive", all_arrived(&on))],
        figure: Figure::new("A walker makes way for a runner", "x (m)", "y (m)")
            .line("runner", on[0].path())
            .line("walker", on[1].path()),
    })
}

/// How one pair on a collision course got past each other.
#[derive(Clone, Copy)]
struct Encounter {
    /// The least gap between their bodies.
    gap_m: f32,
    /// The same, with neither avoidance nor contact.
    gap_off_m: f32,
    /// The farthest that the one with right of way is from where they would have been with neither.
    strayed_m: f32,
    /// The same for the other.
    gave_way_m: f32,
}

/// Runs the three pairs, who meet head on, from behind and crossing, and returns their encounters and trajectories.
fn run_pairs(scene: &ExperimentScene) -> Result<([Encounter; 3], Vec<Trajectory>)> {
    /// The distance between the centres of two bodies that touch.
    const TOUCHING_M: f32 = 0.5;
    /// In this pair the second is in front, and has right of way whatever their priority.
    const FROM_BEHIND: usize = 1;
    let on = scene.trajectories_of_at_least(6)?;
    let off = scene.with(NO_AVOIDANCE).with("model.contact.enabled=false").trajectories_of_at_least(6)?;
    // Priorities are drawn in the first step.
    let mut start = scene.start()?;
    start.step();
    let priorities: Vec<_> =
        start.people().iter().map(|person| start.component::<VisibleState>(person).priority).collect();
    let encounters = std::array::from_fn(|pair| {
        let [first, second] = [2 * pair, 2 * pair + 1];
        let first_has_right_of_way = pair != FROM_BEHIND && priorities.get(first) > priorities.get(second);
        let order = if first_has_right_of_way { [first, second] } else { [second, first] };
        let [strayed_m, gave_way_m] = order.map(|person| maximum(on[person].distances_m(&off[person])));
        let [gap_m, gap_off_m] =
            [&on, &off].map(|everyone| minimum(everyone[first].distances_m(&everyone[second])) - TOUCHING_M);
        Encounter { gap_m, gap_off_m, strayed_m, gave_way_m }
    });
    Ok((encounters, on))
}

/// In each of three pairs on a collision course, the one with right of way keeps to their path and the other gives way.
pub fn priority(scene: &ExperimentScene) -> Result<Outcome> {
    /// With so many seeds, either of a pair is all but sure to have right of way in some.
    const SEEDS: u64 = 8;
    let runs = scene.over_seeds(SEEDS, run_pairs)?;
    let of_pair = |pair: usize| runs.iter().map(move |(encounters, _)| encounters[pair]);
    let gaps_m = [0, 1, 2].map(|pair| minimum(of_pair(pair).map(|encounter| encounter.gap_m)));
    let gaps_off_m = [0, 1, 2].map(|pair| maximum(of_pair(pair).map(|encounter| encounter.gap_off_m)));
    let strayed_m = [0, 1, 2].map(|pair| maximum(of_pair(pair).map(|encounter| encounter.strayed_m)));
    let gave_way_m = [0, 1, 2].map(|pair| minimum(of_pair(pair).map(|encounter| encounter.gave_way_m)));
    let (_, first_run) = &runs[0];
    Ok(Outcome {
        measured: format!(
            "gaps of {} m; {} without; strays {} m, the other {} (the worst of {SEEDS} seeds)",
            format_list(&gaps_m, 2),
            format_list(&gaps_off_m, 2),
            format_list(&strayed_m, 2),
            format_list(&gave_way_m, 2)
        ),
        criteria: vec![
            ("no pair touches", minimum(gaps_m) > 0.02),
            ("all touch without", maximum(gaps_off_m) < 0.0),
            ("right of way is kept", maximum(strayed_m) < 0.1),
            ("the other gives way", minimum(gave_way_m) > 0.3),
            ("all arrive", runs.iter().all(|(_, trajectories)| all_arrived(trajectories))),
        ],
        figure: scene
            .floor_plan("Toward, away and glancing", [Vec2::splat(-1.0), Vec2::new(47.0, 26.0)])?
            .lines("first of a pair", first_run.iter().step_by(2).map(Trajectory::path))
            .lines("second", first_run.iter().skip(1).step_by(2).map(Trajectory::path)),
    })
}

/// One group's walk, whose first member is its leader, and its shape at 30 s.
struct FlockRun {
    trajectories: Vec<Trajectory>,
    /// The mean distance to the nearest other member.
    spacing_m: f32,
    radius_m: f32,
    /// The greatest difference from the leader's velocity, in m/s.
    velocity_mismatch: f32,
    /// The radius 15 s after the last is through the door, or when the first arrives if that is sooner.
    later_radius_m: f32,
}

fn run_flock(scene: &ExperimentScene) -> Result<FlockRun> {
    const DOOR_X: f32 = 50.0;
    let trajectories = scene.trajectories_of_at_least(2)?;
    let group_at = |time_s: f32| -> Vec<PersonSnapshot> {
        trajectories.iter().filter_map(|trajectory| trajectory.state_at(time_s)).collect()
    };
    let group = group_at(30.0);
    let nearest_m = |person: &PersonSnapshot| {
        minimum(
            group.iter().filter(|other| other.id != person.id).map(|other| other.position.distance(person.position)),
        )
    };
    let spacing_m = mean(group.iter().map(nearest_m));
    let radius_m = group_radius_m(&group);
    let velocity_mismatch = maximum(group.iter().map(|person| person.velocity.distance(group[0].velocity)));
    let through_door_s = |trajectory: &Trajectory| trajectory.first_time_s(0.0, |person| person.position.x > DOOR_X);
    let all_through_s = maximum(trajectories.iter().map(through_door_s));
    let first_arrival_s = minimum(trajectories.iter().map(Trajectory::end_s));
    let later_radius_m = group_radius_m(&group_at(first_arrival_s.min(all_through_s + 15.0)));
    Ok(FlockRun { trajectories, spacing_m, radius_m, velocity_mismatch, later_radius_m })
}

/// A group gathers round its leader, and does so again after a door has strung it out.
pub fn flock(scene: &ExperimentScene) -> Result<Outcome> {
    let trials = Trials::until_clear(scene, run_flock, |run| {
        [
            ("the spacing", (run.spacing_m - 0.75).min(1.0 - run.spacing_m)),
            ("they gather", 2.0 - run.radius_m),
            ("they match the leader", 0.1 - run.velocity_mismatch),
            ("they gather again", 2.0 - run.later_radius_m),
        ]
    })?;
    let [spacing_m, radius_m, velocity_mismatch, later_radius_m] =
        trials.means(|run| [run.spacing_m, run.radius_m, run.velocity_mismatch, run.later_radius_m]);
    let trajectories = &trials.runs[0].trajectories;
    Ok(Outcome {
        measured: trials.describe(format!(
            "{spacing_m:.2} m apart, within {radius_m:.2} m and {velocity_mismatch:.2} m/s; \
             within {later_radius_m:.2} m after the door"
        )),
        criteria: trials.criteria([("all arrive", trials.always(|run| all_arrived(&run.trajectories)))]),
        figure: Figure::new("A flock gathers, passes a door at x = 50, and gathers again", "x (m)", "y (m)")
            .lines("followers", trajectories[1..].iter().map(Trajectory::path))
            .line("leader", trajectories[0].path()),
    })
}

/// Returns the greatest distance of a member from the group's centroid.
fn group_radius_m(group: &[PersonSnapshot]) -> f32 {
    let centroid = group.iter().map(|person| person.position).sum::<Vec2>() / group.len() as f32;
    maximum(group.iter().map(|person| person.position.distance(centroid)))
}
