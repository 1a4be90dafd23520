//! Line charts as SVG.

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
/// The size of the area within the axes.
const PLOT_PIXELS: Vec2 = Vec2::new(634.0, 320.0);
const MOST_POINTS_A_LINE: usize = 300;

pub struct Figure {
    title: &'static str,
    axes: [&'static str; 2],
    /// Each is one entry of the legend, and any number of lines.
    series: Vec<(String, Vec<Vec<Vec2>>)>,
    /// Walls, and the corners of the part to show.
    plan: Option<(Vec<Vec<Vec2>>, [Vec2; 2])>,
}

impl Figure {
    pub fn new(title: &'static str, x: &'static str, y: &'static str) -> Self {
        Self { title, axes: [x, y], series: Vec::new(), plan: None }
    }

    /// A view from above, with equal scales, of this part of a floor.
    pub fn plan(title: &'static str, floor: &Floor, window: [Vec2; 2]) -> Self {
        let walls = floor.walls.all.iter().map(|wall| vec![wall.line.from, wall.line.to]).collect();
        Self { plan: Some((walls, window)), ..Self::new(title, "x (m)", "y (m)") }
    }

    pub fn line(self, name: &str, line: Vec<Vec2>) -> Self {
        self.lines(name, [line])
    }

    pub fn lines(mut self, name: &str, lines: impl IntoIterator<Item = Vec<Vec2>>) -> Self {
        let finite = |line: Vec<Vec2>| line.into_iter().filter(|point| point.is_finite()).collect();
        self.series.push((name.replace(char::is_control, " "), lines.into_iter().map(finite).collect()));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.series.iter().flat_map(|(_, lines)| lines).all(Vec::is_empty)
    }

    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let points = self.series.iter().flat_map(|(_, lines)| lines.iter().flatten());
        let (min, max) =
            points.map(|&point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let margin = (max - min).max(Vec2::splat(0.01)) * 0.04;
        // The band above the data is for the legend.
        let (min, max) = (min - margin, max + margin * Vec2::new(1.0, 3.0 + 2.0 * self.series.len() as f32));
        let (min, max) = self.plan.as_ref().map_or((min, max), |&(_, [min, max])| {
            let half = PLOT_PIXELS * ((max - min) / PLOT_PIXELS).max_element() / 2.0;
            (min.midpoint(max) - half, min.midpoint(max) + half)
        });
        let page = SVGBackend::with_string(svg, (720, 420)).into_drawing_area();
        page.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&page)
            .caption(self.title, ("sans-serif", 21))
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(58)
            .build_cartesian_2d(min.x..max.x, min.y..max.y)?;
        let mut mesh = chart.configure_mesh();
        let tidy = |value: &f32| format!("{}", (value * 1000.0).round() / 1000.0 + 0.0);
        mesh.x_label_formatter(&tidy).y_label_formatter(&tidy);
        mesh.x_desc(self.axes[0]).y_desc(self.axes[1]).label_style(("sans-serif", 15));
        mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.08)).draw()?;
        let path = |line: &Vec<Vec2>, style: ShapeStyle| {
            let kept = line.iter().step_by(line.len() / MOST_POINTS_A_LINE + 1).chain(line.last());
            PathElement::new(kept.map(|point| (point.x, point.y)).collect::<Vec<_>>(), style)
        };
        let walls = self.plan.iter().flat_map(|(walls, _)| walls);
        chart.draw_series(walls.map(|wall| path(wall, BLACK.mix(0.75).stroke_width(3))))?;
        for ((name, lines), colour) in self.series.iter().zip(COLOURS.into_iter().cycle()) {
            let style = if lines.len() > 3 { colour.mix(0.55).stroke_width(1) } else { colour.stroke_width(2) };
            chart
                .draw_series(lines.iter().map(|line| path(line, style)))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
        }
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::UpperRight)
            .label_font(("sans-serif", 15))
            .background_style(WHITE.mix(0.85))
            .draw()?;
        Ok(page.present()?)
    }
}
