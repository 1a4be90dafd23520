//! The tests of what one person, or a few, do.

use super::crossings::{Crossings, crossing_time_s};
use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_near, maximum, mean, minimum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trajectory::{Trajectory, all_arrived, count_arrived};
use crate::experiments::trials::Trials;
use crate::routing::Arrivals;
use std::ops::Range;

/// Draws these people's paths on the whole of the scene's floor.
fn paths_figure(scene: &ExperimentScene, title: &'static str, trajectories: &[Trajectory]) -> Result<Figure> {
    let simulation = scene.start()?;
    let floor = &simulation.built().floor;
    let (min, max) = floor.walls.bounds().unwrap_or_default();
    Ok(Figure::plan(title, floor, [min - 0.5, max + 0.5]).lines("paths", trajectories.iter().map(Trajectory::path)))
}

/// Times a walk over a stretch of x, in RiMEA's version of a scene and then in IMO's.
fn time_both_versions(
    title: &'static str,
    rimea: &ExperimentScene,
    imo: &ExperimentScene,
    x_range: Range<f32>,
) -> Result<(Vec<f32>, Figure)> {
    let mut times_s = Vec::new();
    let mut figure = Figure::new(title, "time (s)", "x (m)");
    for (label, scene) in [("RiMEA", rimea), ("IMO", imo)] {
        let trajectories = scene.trajectories()?;
        let [start_s, end_s] = [x_range.start, x_range.end].map(|x| Crossings::at_x(&trajectories, x).last_s());
        times_s.push(end_s - start_s);
        let x_over_time = |trajectory: &Trajectory| trajectory.time_series(|person| person.position.x);
        figure = figure.lines(label, trajectories.iter().map(x_over_time));
    }
    Ok((times_s, figure))
}

/// RiMEA and IMO 1: one person keeps their speed along a corridor.
pub fn corridor(scene: &ExperimentScene) -> Result<Outcome> {
    let (times_s, figure) = time_both_versions("40 m of corridor", scene, &scene.with("spawns.0.speed=1"), 2.0..42.0)?;
    let criteria =
        vec![("RiMEA's time", (26.0..=34.0).contains(&times_s[0])), ("IMO's time", is_near(times_s[1], 40.0, 0.5))];
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 1)), criteria, figure })
}

/// Times one person over 10 m of stair. `direction` is the field of the slope that applies, `up` or `down`.
fn stair(scene: &ExperimentScene, title: &'static str, direction: &str, rimea_speed: f32) -> Result<Outcome> {
    let imo = scene.with("spawns.0.speed=1.25").with(format!("zones.0.slope.{direction}=0.8"));
    let (times_s, figure) = time_both_versions(title, scene, &imo, 3.0..13.0)?;
    let criteria = vec![
        ("RiMEA's time", is_near(times_s[0], 10.0 / rimea_speed, 0.5)),
        ("IMO's time", is_near(times_s[1], 10.0, 0.5)),
    ];
    Ok(Outcome { measured: format!("{} s", format_list(&times_s, 1)), criteria, figure })
}

/// RiMEA and IMO 2: one person keeps their speed up a stair.
pub fn stair_up(scene: &ExperimentScene) -> Result<Outcome> {
    stair(scene, "10 m up a stair", "up", 0.5)
}

/// RiMEA and IMO 3: one person keeps their speed down a stair.
pub fn stair_down(scene: &ExperimentScene) -> Result<Outcome> {
    stair(scene, "10 m down a stair", "down", 0.7)
}

/// RiMEA and IMO 6: twenty people get round a corner without passing into its walls.
pub fn corner(scene: &ExperimentScene) -> Result<Outcome> {
    let trajectories = scene.trajectories()?;
    let floor = scene.start()?.built().floor.clone();
    let clearances_m = trajectories.iter().flat_map(Trajectory::states).flat_map(|person| {
        floor.walls.touching(person.position, 1.0).map(|(_, point)| point.distance(person.position) - person.radius_m)
    });
    let clearance_mm = 1000.0 * minimum(clearances_m);
    let arrived = count_arrived(&trajectories);
    Ok(Outcome {
        measured: format!("{arrived} get round; the least gap to a wall is {clearance_mm:.1} mm"),
        criteria: vec![("all get round", arrived == 20), ("nobody enters a wall", clearance_mm > -1.0)],
        figure: paths_figure(scene, "Twenty people turn left", &trajectories)?,
    })
}

/// RiMEA and IMO 10: people leave by the exit that their cabin is assigned to.
pub fn assigned_exits(scene: &ExperimentScene) -> Result<Outcome> {
    const SECOND_EXIT_CABINS: [&str; 4] = ["Cabin 5", "Cabin 6", "Cabin 11", "Cabin 12"];
    let trajectories = scene.trajectories()?;
    let took_own_exit = |trajectory: &&Trajectory| {
        let took_second = trajectory.samples.last().is_some_and(|sample| sample.person.position.x > 18.0);
        trajectory.arrived && took_second == SECOND_EXIT_CABINS.contains(&&*trajectory.spawn)
    };
    let count = trajectories.iter().filter(took_own_exit).count();
    Ok(Outcome {
        measured: format!("{count} do"),
        criteria: vec![("each takes their own exit", count == 23)],
        figure: paths_figure(scene, "Each to their own exit", &trajectories)?,
    })
}

/// NIST 4.1: someone whose exit closes takes the other.
pub fn closing_exit(scene: &ExperimentScene) -> Result<Outcome> {
    let exits_used = |scene: &ExperimentScene| -> Result<String> {
        Ok(scene.run()?.world().resource::<Arrivals>().by_goal.keys().cloned().collect())
    };
    let with_closing = exits_used(scene)?;
    let without_closing = exits_used(&scene.with("events=[]"))?;
    Ok(Outcome {
        measured: format!("{with_closing} is used; {without_closing} if nothing closes"),
        criteria: vec![
            ("the closed exit is not used", with_closing == "Exit 2"),
            ("it is used if open", without_closing == "Exit 1"),
        ],
        figure: paths_figure(scene, "The southern exit closes at 1 s", &scene.trajectories()?)?,
    })
}

/// NIST 2.9: the members of a group, who are the scene's first people, arrive together. The limit holds for each run.
pub fn groups(scene: &ExperimentScene) -> Result<Outcome> {
    const GROUP_SIZE: usize = 5;
    const SEEDS: u64 = 5;
    let runs = scene.over_seeds(SEEDS, |scene| scene.trajectories_of_at_least(GROUP_SIZE))?;
    let strangers = scene.with("model.groups.enabled=false").trajectories_of_at_least(GROUP_SIZE)?;
    let spans_s: Vec<_> = runs.iter().map(|everyone| arrival_span_s(&everyone[..GROUP_SIZE])).collect();
    let span_off_s = arrival_span_s(&strangers[..GROUP_SIZE]);
    let (group, others) = runs[0].split_at(GROUP_SIZE);
    Ok(Outcome {
        measured: format!("within {} s; {span_off_s:.1} s as strangers", format_list(&spans_s, 1)),
        criteria: vec![("they arrive together", spans_s.iter().all(|&span_s| span_s <= 10.0))],
        figure: paths_figure(scene, "A group passes ten slow walkers", group)?
            .lines("the others", others.iter().map(Trajectory::path)),
    })
}

/// Returns the time from the first arrival to the last, or NaN unless all arrive.
fn arrival_span_s(trajectories: &[Trajectory]) -> f32 {
    let times_s = || trajectories.iter().map(Trajectory::end_s);
    if all_arrived(trajectories) { maximum(times_s()) - minimum(times_s()) } else { f32::NAN }
}

/// One crowd's passage of the ramp.
struct RampRun {
    /// The wheelchair user's speed on it, in m/s.
    ramp_speed: f32,
    /// When the others get past it behind the wheelchair, and behind a walker.
    others: [Crossings; 2],
}

impl RampRun {
    /// Returns how much later the others are behind the wheelchair, on average and the last of them.
    fn delays_s(&self) -> [f32; 2] {
        let [with, without] = &self.others;
        [
            mean(with.times_s().iter().copied()) - mean(without.times_s().iter().copied()),
            with.last_s() - without.last_s(),
        ]
    }
}

/// NIST 2.10: a wheelchair user, who is the scene's first person, is slow on a ramp and delays those behind.
pub fn wheelchair(scene: &ExperimentScene) -> Result<Outcome> {
    let measure = |scene: &ExperimentScene| {
        let with = scene.trajectories()?;
        let without = scene.with("spawns.0.population=Adults").with("spawns.0.speed=1.25").trajectories()?;
        let ramp_speed = 1.0 / (crossing_time_s(&with[0], 6.7) - crossing_time_s(&with[0], 5.7));
        Ok(RampRun { ramp_speed, others: [with, without].map(|everyone| Crossings::at_x(&everyone[1..], 7.0)) })
    };
    let trials = Trials::until_clear(scene, measure, |run| {
        let [mean_delay_s, last_delay_s] = run.delays_s();
        [
            ("the speed on the ramp", 0.05 - (run.ramp_speed - 0.4).abs()),
            ("the others are delayed", mean_delay_s - 0.5),
            ("the last is delayed", last_delay_s),
        ]
    })?;
    let [mean_delay_s, last_delay_s] = trials.means(RampRun::delays_s);
    let [behind_wheelchair, behind_walker] = &trials.runs[0].others;
    Ok(Outcome {
        measured: trials.describe(format!(
            "{:.2} m/s; the others are {mean_delay_s:.1} s later, and the last {last_delay_s:.1} s",
            trials.mean(|run| run.ramp_speed)
        )),
        criteria: trials.criteria([]),
        figure: Figure::new("The 24 behind", "time (s)", "people past the ramp")
            .line("behind a wheelchair", behind_wheelchair.cumulative_count())
            .line("behind a walker", behind_walker.cumulative_count()),
    })
}
