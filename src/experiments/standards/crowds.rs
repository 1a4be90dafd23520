//! The tests of how long a crowd takes.

use super::crossings::Crossings;
use crate::analysis::Figure;
use crate::experiments::error::Result;
use crate::experiments::experiment::Outcome;
use crate::experiments::numbers::{format_list, is_rising, maximum};
use crate::experiments::scene::ExperimentScene;
use crate::experiments::trials::{Margin, Trials};
use crate::routing::Arrivals;
use glam::Vec2;
use std::collections::BTreeMap;

/// Where room 1 ends, in the scenes of RiMEA 12.
const ROOM_1_EXIT_X: f32 = 10.0;

/// Runs a scene and returns the arrival times at each goal. If anyone remains, every goal's end with NaN.
fn arrivals_by_goal(scene: &ExperimentScene) -> Result<BTreeMap<String, Crossings>> {
    let mut times_by_goal = BTreeMap::<String, Vec<f32>>::new();
    let end = scene.run_observed(|simulation| {
        for (goal, &count) in &simulation.world().resource::<Arrivals>().by_goal {
            // Whoever has been counted since the last step arrived now.
            times_by_goal.entry(goal.clone()).or_default().resize(count as usize, simulation.time_s() as f32);
        }
    })?;
    if !end.is_finished() {
        for times_s in times_by_goal.values_mut() {
            times_s.push(f32::NAN);
        }
    }
    Ok(times_by_goal.into_iter().map(|(goal, times_s)| (goal, Crossings::new(times_s))).collect())
}

fn arrivals_figure(title: &'static str, arrivals: &BTreeMap<String, Crossings>) -> Figure {
    let mut figure = Figure::new(title, "time (s)", "people arrived");
    for (goal, crossings) in arrivals {
        figure = figure.line(goal, crossings.cumulative_count());
    }
    figure
}

/// Variations of one scene, which are compared by one quantity of the crossings at a value of x.
struct Comparison<const N: usize> {
    /// The label of each, and the change that makes it.
    variations: [(String, String); N],
    x: f32,
    quantity: fn(&Crossings) -> f32,
    unit: &'static str,
    decimals: usize,
}

impl<const N: usize> Comparison<N> {
    /// Runs every variation with the same seeds, and judges the claims that `margins` makes of their quantities.
    fn judge<const CLAIMS: usize>(
        self,
        scene: &ExperimentScene,
        mut figure: Figure,
        margins: impl Fn([f32; N]) -> [Margin; CLAIMS],
    ) -> Result<Outcome> {
        let measure = |scene: &ExperimentScene| -> Result<Vec<Crossings>> {
            let crossings =
                |(_, change): &(_, String)| Crossings::record(&scene.with(change), [self.x]).map(|[line]| line);
            self.variations.iter().map(crossings).collect()
        };
        let quantities = |run: &Vec<Crossings>| std::array::from_fn(|index| (self.quantity)(&run[index]));
        let trials = Trials::until_clear(scene, measure, |run| margins(quantities(run)))?;
        for (index, (label, _)) in self.variations.iter().enumerate() {
            figure = figure.lines(label, trials.runs.iter().map(|run| run[index].cumulative_count()));
        }
        let means = format_list(&trials.means(quantities), self.decimals);
        Ok(Outcome {
            measured: trials.describe(format!("{means} {}", self.unit)),
            criteria: trials.criteria([]),
            figure,
        })
    }
}

fn room_1_figure(title: &'static str) -> Figure {
    Figure::new(title, "time (s)", "people out of room 1")
}

/// IMO 4: the flow through a door a metre wide. The standard's limit holds for each run.
pub fn door_flow(scene: &ExperimentScene) -> Result<Outcome> {
    const DOOR_X: f32 = 8.1;
    let runs = scene.over_seeds(5, |scene| Crossings::record(scene, [DOOR_X]).map(|[door]| door))?;
    let flows: Vec<_> = runs.iter().map(Crossings::flow).collect();
    Ok(Outcome {
        measured: format!("{} persons/s", format_list(&flows, 2)),
        criteria: vec![
            ("at most 1.33", flows.iter().all(|&flow| flow <= 1.33)),
            ("at least 1", flows.iter().all(|&flow| flow >= 1.0)),
        ],
        figure: Figure::new("A door a metre wide", "time (s)", "people through")
            .lines("five seeds", runs.iter().map(Crossings::cumulative_count))
            .line("1.33 persons/s", vec![Vec2::ZERO, Vec2::new(100.0 / 1.33, 100.0)]),
    })
}

/// IMO 8: 100 people take longer to change rooms, the more people come the other way.
pub fn counterflow(scene: &ExperimentScene) -> Result<Outcome> {
    const ROOM_2_X: f32 = 20.0;
    let variations =
        [0, 10, 50, 100].map(|oncoming| (format!("against {oncoming}"), format!("spawns.1.count={oncoming}")));
    let comparison = Comparison { variations, x: ROOM_2_X, quantity: Crossings::last_s, unit: "s", decimals: 0 };
    comparison.judge(scene, Figure::new("100 people against others", "time (s)", "people in room 2"), |times_s| {
        [
            ("slower against 10", times_s[1] - times_s[0]),
            ("slower against 50", times_s[2] - times_s[1]),
            ("slower against 100", times_s[3] - times_s[2]),
        ]
    })
}

/// RiMEA and IMO 9: closing two of a large room's four doors doubles its evacuation time.
pub fn large_room(scene: &ExperimentScene) -> Result<Outcome> {
    let all_arrivals = |scene: &ExperimentScene| -> Result<Crossings> {
        Ok(Crossings::new(arrivals_by_goal(scene)?.values().flat_map(Crossings::times_s).copied().collect()))
    };
    let measure = |scene: &ExperimentScene| {
        let two_closed = scene.with("floor.doors.North west.open=false").with("floor.doors.North east.open=false");
        Ok([all_arrivals(scene)?, all_arrivals(&two_closed)?])
    };
    let times_s = |run: &[Crossings; 2]| run.each_ref().map(Crossings::last_s);
    let trials = Trials::until_clear(scene, measure, |run| {
        let [four_s, two_s] = times_s(run);
        [("twice as long", two_s / four_s - 1.8), ("twice as long", 2.2 - two_s / four_s)]
    })?;
    let [four_s, two_s] = trials.means(times_s);
    let [four_doors, two_doors] = &trials.runs[0];
    Ok(Outcome {
        measured: trials.describe(format!("{four_s:.0} s and {two_s:.0} s: {:.2} times", two_s / four_s)),
        criteria: trials.criteria([]),
        figure: Figure::new("1,000 people leave", "time (s)", "people arrived")
            .line("four doors", four_doors.cumulative_count())
            .line("two", two_doors.cumulative_count()),
    })
}

/// RiMEA 11: congestion at the nearer exit sends some people to the farther one.
pub fn exit_choice(scene: &ExperimentScene) -> Result<Outcome> {
    let counts = |arrivals: &BTreeMap<String, Crossings>| {
        ["Nearer", "Farther"].map(|goal| arrivals.get(goal).map_or(0.0, |crossings| crossings.times_s().len() as f32))
    };
    let trials = Trials::until_clear(scene, arrivals_by_goal, |run| {
        let [nearer, farther] = counts(run);
        [("most take the nearer", nearer - farther), ("some take the farther", farther - 99.5)]
    })?;
    let [nearer, farther] = trials.means(counts);
    let all_leave = trials.always(|run| counts(run).iter().sum::<f32>() == 1000.0);
    Ok(Outcome {
        measured: trials.describe(format!("{nearer:.0} and {farther:.0}")),
        criteria: trials.criteria([("all leave", all_leave)]),
        figure: arrivals_figure("Two exits, 5 m apart", &trials.runs[0]),
    })
}

/// RiMEA 12a: how the distance of the goal behind a bottleneck affects the room before it.
pub fn goal_position(scene: &ExperimentScene) -> Result<Outcome> {
    // People leave 0.4 m short of a goal, so at 0 m they do so at the far side of the bottleneck.
    let variations = [0.0, 2.0, 5.0, 10.0].map(|behind_m: f32| {
        let area = format!(r#"goals.0.area={{"Rect": [[{}, 4.5], [{}, 5.5]]}}"#, 10.6 + behind_m, 11.1 + behind_m);
        (format!("{behind_m} m"), area)
    });
    let comparison = Comparison { variations, x: ROOM_1_EXIT_X, quantity: Crossings::last_s, unit: "s", decimals: 0 };
    comparison.judge(scene, room_1_figure("The goal behind a bottleneck"), |[at_0_s, at_2_s, at_5_s, at_10_s]| {
        [
            ("soonest at 0 m", at_2_s - at_0_s),
            ("soonest at 0 m", at_5_s - at_0_s),
            ("soonest at 0 m", at_10_s - at_0_s),
            ("the time levels off", 1.05 * at_5_s - at_10_s),
            ("the time levels off", at_10_s - 0.95 * at_5_s),
        ]
    })
}

/// RiMEA 12b: a longer bottleneck is slower.
pub fn bottleneck_length(scene: &ExperimentScene) -> Result<Outcome> {
    let variations = [0.2, 5.0].map(|length_m: f32| {
        (format!("{length_m} m"), format!("floor.areas.Room 2.shape.0.0={}", ROOM_1_EXIT_X + length_m))
    });
    let comparison = Comparison { variations, x: ROOM_1_EXIT_X, quantity: Crossings::last_s, unit: "s", decimals: 0 };
    let figure = room_1_figure("A short bottleneck and a long one");
    comparison.judge(scene, figure, |[short_s, long_s]| [("longer is slower", long_s - short_s)])
}

/// RiMEA 12d: a wider bottleneck has a greater flow.
pub fn bottleneck_width(scene: &ExperimentScene) -> Result<Outcome> {
    let variations = [0.8, 1.0, 1.2]
        .map(|width_m: f32| (format!("{width_m} m"), format!("floor.areas.Bottleneck.shape.1.1={}", 4.5 + width_m)));
    let comparison =
        Comparison { variations, x: ROOM_1_EXIT_X, quantity: Crossings::flow, unit: "persons/s", decimals: 2 };
    comparison.judge(scene, room_1_figure("Three widths"), |flows| {
        [("1 m passes more than 0.8", flows[1] - flows[0]), ("1.2 m passes more than 1", flows[2] - flows[1])]
    })
}

/// RiMEA 12c: no jam forms at the second of two equal bottlenecks in a row.
pub fn two_bottlenecks(scene: &ExperimentScene) -> Result<Outcome> {
    let in_room_2 = |[first, second]: &[Crossings; 2]| -> Vec<Vec2> {
        let occupancy =
            |&time_s: &f32| Vec2::new(time_s, first.count_by(time_s) as f32 - second.count_by(time_s) as f32);
        first.times_s().iter().map(occupancy).collect()
    };
    let peak = |run: &[Crossings; 2]| maximum(in_room_2(run).iter().map(|point| point.y));
    let flows = |run: &[Crossings; 2]| run.each_ref().map(Crossings::flow);
    let trials = Trials::until_clear(
        scene,
        |scene| Crossings::record(scene, [10.1, 20.3]),
        |run| {
            let [first, second] = flows(run);
            [
                ("the flows agree", second - 0.9 * first),
                ("the flows agree", 1.1 * first - second),
                ("no crowd in room 2", 30.0 - peak(run)),
            ]
        },
    )?;
    let [first, second] = trials.means(flows);
    let run = &trials.runs[0];
    Ok(Outcome {
        measured: trials.describe(format!(
            "{first:.2} and {second:.2} persons/s; at most {:.0} people in room 2",
            trials.mean(peak)
        )),
        criteria: trials.criteria([]),
        figure: Figure::new("Two doors in a row", "time (s)", "people")
            .line("through the first", run[0].cumulative_count())
            .line("through the second", run[1].cumulative_count())
            .line("in room 2", in_room_2(run)),
    })
}

/// RiMEA 15: a crowd takes longer round a corner than along its inner length, and less long than along its outer.
pub fn crowd_at_corner(scene: &ExperimentScene) -> Result<Outcome> {
    let arrivals = arrivals_by_goal(scene)?;
    let times_s = ["Short", "Corner", "Long"].map(|goal| arrivals.get(goal).map_or(f32::NAN, Crossings::last_s));
    Ok(Outcome {
        measured: format!("{} s", format_list(&times_s, 0)),
        criteria: vec![("the corner is in between", is_rising(&times_s, 0.0))],
        figure: arrivals_figure("500 people each way", &arrivals),
    })
}
