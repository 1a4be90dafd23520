//! A runner's plan in the plane of distance against time.

use crate::behaviour::TrajectoryPlan;
use crate::gui::panels::plots::still;
use crate::gui::panels::swatch;
use crate::gui::session::Note;
use crate::gui::theme;
use bevy_egui::egui::{Color32, Ui};
use egui_plot::{Line, Plot, Points, Polygon};

const HEIGHT: f32 = 230.0;
/// The speeds that can be had at a corner are drawn as a fan of slopes this long.
const FAN_S: f64 = 1.0;

pub fn diagram(ui: &mut Ui, dash: Option<&TrajectoryPlan>, now_s: f64, notes: &[(f64, &Note)]) {
    let Some(dash) = dash else {
        ui.strong("No plan for now");
        ui.weak("They walk as anyone does, and keep trying.");
        return ui.add_space(HEIGHT);
    };
    ui.strong(format!("Path and time: arrives at {:.1} s", dash.ends_s()));
    let (length_m, end_s) = (f64::from(dash.path.length_m()), dash.ends_s() + 0.5);
    let frame = Plot::new("path-time").height(HEIGHT).auto_bounds(false);
    still(frame).y_axis_formatter(|mark, _| format!("{} m", mark.value)).show(ui, |plot| {
        plot.set_plot_bounds_x(dash.began_s - 0.2..=end_s);
        plot.set_plot_bounds_y(-0.03 * length_m..=1.05 * length_m);
        let mut patch = |corners: Vec<[f64; 2]>, colour: Color32| {
            plot.polygon(Polygon::new("", corners).fill_color(colour.gamma_multiply(0.45)).stroke((1.0, colour)));
        };
        for car in &dash.blocked {
            let ([from_s, to_s], [from_m, to_m]) = (car.during_s.map(|time_s| dash.began_s + time_s), car.along_m);
            patch(vec![[from_s, from_m], [to_s, from_m], [to_s, to_m], [from_s, to_m]], theme::ERROR);
        }
        for (corner, speeds) in dash.search.reachable.iter().skip(1) {
            let time_s = dash.began_s + corner.time_s;
            let [low, high] = speeds.map(|speed| [time_s + FAN_S, corner.along_m + speed * FAN_S]);
            patch(vec![[time_s, corner.along_m], low, high], theme::SPAWN);
        }
        let times = (0..=100).map(|part| dash.plan.arrival_s() * f64::from(part) / 100.0);
        let planned: Vec<_> = times.map(|time_s| [dash.began_s + time_s, dash.plan.distance_at(time_s)]).collect();
        plot.line(Line::new("plan", planned).color(theme::GOAL).width(2.0_f32));
        let since = notes.iter().filter(|(time_s, _)| (dash.began_s..=now_s).contains(time_s));
        let actual: Vec<_> = since.map(|(time_s, note)| [*time_s, dash.path.along_m(note.position).into()]).collect();
        plot.points(Points::new("actual", actual).color(Color32::WHITE).radius(2.2_f32));
    });
    ui.horizontal_wrapped(|ui| {
        for (colour, name) in [
            (theme::ERROR, "car"),
            (theme::SPAWN, "reachable speeds"),
            (theme::GOAL, "plan"),
            (Color32::WHITE, "actual"),
        ] {
            swatch(ui, colour, name);
        }
    });
}
