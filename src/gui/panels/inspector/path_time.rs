//! The path-time diagram of a runner: their plan in the plane of distance along their path against time.

use crate::behaviour::TrajectoryPlan;
use crate::gui::state::PersonSample;
use crate::gui::widgets::labels::legend_entry;
use crate::gui::widgets::plots::fixed_time_axes;
use crate::gui::widgets::theme;
use bevy_egui::egui::{Color32, Ui};
use egui_plot::{Line, PlotUi, Points, Polygon};

const HEIGHT: f32 = 230.0;
/// The speeds that can be had at a corner of an obstacle are drawn as a fan of slopes this long.
const SPEED_FAN_S: f64 = 1.0;

/// Shows the cars in the way, the speeds that the planner found reachable, the plan, and the runner's actual progress.
pub fn show_diagram(ui: &mut Ui, trajectory: Option<&TrajectoryPlan>, now_s: f64, samples: &[PersonSample]) {
    let Some(trajectory) = trajectory else {
        ui.strong("No plan for now");
        ui.weak("They walk as anyone does, and keep trying.");
        ui.add_space(HEIGHT);
        return;
    };
    ui.strong(format!("Path and time: arrives at {:.1} s", trajectory.arrival_time_s()));
    let length_m = f64::from(trajectory.path.length_m());
    let axes = fixed_time_axes("path-time").height(HEIGHT).auto_bounds(false);
    axes.y_axis_formatter(|mark, _| format!("{} m", mark.value)).show(ui, |plot| {
        plot.set_plot_bounds_x(trajectory.start_time_s - 0.2..=trajectory.arrival_time_s() + 0.5);
        plot.set_plot_bounds_y(-0.03 * length_m..=1.05 * length_m);
        plot_cars(plot, trajectory);
        plot_reachable_speeds(plot, trajectory);
        plot_plan(plot, trajectory);
        plot_actual(plot, trajectory, now_s, samples);
    });
    ui.horizontal_wrapped(|ui| {
        legend_entry(ui, theme::ERROR, "car");
        legend_entry(ui, theme::SPAWN, "reachable speeds");
        legend_entry(ui, theme::GOAL, "plan");
        legend_entry(ui, Color32::WHITE, "actual");
    });
}

/// Each car is a rectangle: the stretch of the path that it blocks, for the time that it blocks it.
fn plot_cars(plot: &mut PlotUi, trajectory: &TrajectoryPlan) {
    for car in &trajectory.blocked {
        let [from_s, to_s] = car.during_s.map(|time_s| trajectory.start_time_s + time_s);
        let [from_m, to_m] = car.along_m;
        plot_polygon(plot, vec![[from_s, from_m], [to_s, from_m], [to_s, to_m], [from_s, to_m]], theme::ERROR);
    }
}

fn plot_reachable_speeds(plot: &mut PlotUi, trajectory: &TrajectoryPlan) {
    // The first entry is the start, where there is only the runner's own speed.
    for (corner, speeds) in trajectory.search.reachable.iter().skip(1) {
        let time_s = trajectory.start_time_s + corner.time_s;
        let [slowest, fastest] = speeds.map(|speed| [time_s + SPEED_FAN_S, corner.along_m + speed * SPEED_FAN_S]);
        plot_polygon(plot, vec![[time_s, corner.along_m], slowest, fastest], theme::SPAWN);
    }
}

fn plot_plan(plot: &mut PlotUi, trajectory: &TrajectoryPlan) {
    let times_s = (0..=100).map(|index| trajectory.plan.arrival_s() * f64::from(index) / 100.0);
    let points: Vec<_> =
        times_s.map(|time_s| [trajectory.start_time_s + time_s, trajectory.plan.distance_at(time_s)]).collect();
    plot.line(Line::new("plan", points).color(theme::GOAL).width(2.0_f32));
}

fn plot_actual(plot: &mut PlotUi, trajectory: &TrajectoryPlan, now_s: f64, samples: &[PersonSample]) {
    let since_planning = samples.iter().filter(|sample| (trajectory.start_time_s..=now_s).contains(&sample.time_s));
    let points: Vec<_> =
        since_planning.map(|sample| [sample.time_s, trajectory.path.along_m(sample.position).into()]).collect();
    plot.points(Points::new("actual", points).color(Color32::WHITE).radius(2.2_f32));
}

fn plot_polygon(plot: &mut PlotUi, corners: Vec<[f64; 2]>, colour: Color32) {
    plot.polygon(Polygon::new("", corners).fill_color(colour.gamma_multiply(0.45)).stroke((1.0, colour)));
}
