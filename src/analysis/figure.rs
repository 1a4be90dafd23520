//! Line charts as SVG, for reports and for the figures of `throng validate`.

use crate::geometry::Floor;
use glam::Vec2;
use plotters::prelude::*;

/// Okabe and Ito's colours, which colour-blind people can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
/// The width and height of the whole figure.
const FIGURE_SIZE_PX: (u32, u32) = (720, 420);
/// The size of the area within the axes, which is what the title, the labels and the margins leave.
const PLOT_SIZE_PX: Vec2 = Vec2::new(634.0, 320.0);
/// A longer line is thinned to about this many points, which keeps the SVG small.
const MAX_POINTS_PER_LINE: usize = 300;
/// A series of more lines than this is drawn thin and translucent, so that they do not hide one another.
const MAX_BOLD_LINES: usize = 3;

/// A chart that is built up series by series, and then drawn by [`Figure::svg`].
pub struct Figure {
    title: &'static str,
    x_label: &'static str,
    y_label: &'static str,
    series: Vec<Series>,
    /// The floor under the lines, if they are paths seen from above.
    plan: Option<PlanView>,
}

/// Any number of lines that share a colour and an entry in the legend.
struct Series {
    name: String,
    lines: Vec<Vec<Vec2>>,
}

/// A floor's walls, and the corners of the part of it to show.
struct PlanView {
    walls: Vec<[Vec2; 2]>,
    min: Vec2,
    max: Vec2,
}

impl Figure {
    /// Starts an empty chart whose axes will fit its data.
    pub fn new(title: &'static str, x_label: &'static str, y_label: &'static str) -> Self {
        Self { title, x_label, y_label, series: Vec::new(), plan: None }
    }

    /// Starts a view from above, with equal scales, of the part of a floor between two corners.
    pub fn plan(title: &'static str, floor: &Floor, corners: [Vec2; 2]) -> Self {
        let walls = floor.walls.all.iter().map(|wall| [wall.line.from, wall.line.to]).collect();
        let [min, max] = corners;
        Self { plan: Some(PlanView { walls, min, max }), ..Self::new(title, "x (m)", "y (m)") }
    }

    /// Adds a series of one line.
    pub fn line(self, name: &str, line: Vec<Vec2>) -> Self {
        self.lines(name, [line])
    }

    /// Adds a series of several lines. Points that are not finite are left out.
    pub fn lines(mut self, name: &str, lines: impl IntoIterator<Item = Vec<Vec2>>) -> Self {
        let finite_points = |line: Vec<Vec2>| line.into_iter().filter(|point| point.is_finite()).collect();
        let lines = lines.into_iter().map(finite_points).collect();
        self.series.push(Series { name: name.replace(char::is_control, " "), lines });
        self
    }

    /// Whether there is no point to draw.
    pub fn is_empty(&self) -> bool {
        self.points().next().is_none()
    }

    /// Draws the chart as an `<svg>` element.
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing into a string cannot fail");
        svg
    }

    fn points(&self) -> impl Iterator<Item = Vec2> {
        self.series.iter().flat_map(|series| &series.lines).flatten().copied()
    }

    /// Returns the values at the lower left and the upper right corner of the axes.
    fn axis_limits(&self) -> (Vec2, Vec2) {
        if let Some(PlanView { min, max, .. }) = self.plan {
            let metres_per_px = ((max - min) / PLOT_SIZE_PX).max_element();
            let half_size = PLOT_SIZE_PX * metres_per_px / 2.0;
            return (min.midpoint(max) - half_size, min.midpoint(max) + half_size);
        }
        let min = self.points().reduce(Vec2::min).unwrap_or_default();
        let max = self.points().reduce(Vec2::max).unwrap_or_default();
        let margin = (max - min).max(Vec2::splat(0.01)) * 0.04;
        // The margin above the data is deeper, to make room for the legend.
        let margins_for_legend = 3.0 + 2.0 * self.series.len() as f32;
        (min - margin, max + margin * Vec2::new(1.0, margins_for_legend))
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let canvas = SVGBackend::with_string(svg, FIGURE_SIZE_PX).into_drawing_area();
        canvas.fill(&WHITE)?;
        let (min, max) = self.axis_limits();
        let mut chart = ChartBuilder::on(&canvas)
            .caption(self.title, ("sans-serif", 21))
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(58)
            .build_cartesian_2d(min.x..max.x, min.y..max.y)?;
        chart
            .configure_mesh()
            .x_label_formatter(&tick_label)
            .y_label_formatter(&tick_label)
            .x_desc(self.x_label)
            .y_desc(self.y_label)
            .label_style(("sans-serif", 15))
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .draw()?;

        let walls = self.plan.iter().flat_map(|plan| &plan.walls);
        chart.draw_series(walls.map(|wall| thinned_path(wall, BLACK.mix(0.75).stroke_width(3))))?;
        for (Series { name, lines }, colour) in self.series.iter().zip(COLOURS.into_iter().cycle()) {
            let style =
                if lines.len() > MAX_BOLD_LINES { colour.mix(0.55).stroke_width(1) } else { colour.stroke_width(2) };
            chart
                .draw_series(lines.iter().map(|line| thinned_path(line, style)))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font(("sans-serif", 15))
            .background_style(WHITE.mix(0.85))
            .draw()?;
        Ok(canvas.present()?)
    }
}

/// Writes a tick's value with at most three decimals. Adding 0 turns −0 into 0.
fn tick_label(value: &f32) -> String {
    ((value * 1000.0).round() / 1000.0 + 0.0).to_string()
}

/// Makes a path of evenly spaced points of a line, which always ends at the line's last point.
fn thinned_path(line: &[Vec2], style: ShapeStyle) -> PathElement<(f32, f32)> {
    let stride = line.len() / MAX_POINTS_PER_LINE + 1;
    let points: Vec<_> = line.iter().step_by(stride).chain(line.last()).map(|point| (point.x, point.y)).collect();
    PathElement::new(points, style)
}
