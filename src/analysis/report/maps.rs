//! The plan as SVG, with paths or a heat map on it.

use super::page::escape;
use crate::analysis::survey::{Cell, Survey};
use glam::Vec2;
use std::fmt::Write;

const WIDTH: f32 = 720.0;
const MOST_HEIGHT: f32 = 560.0;
const MARGIN: f32 = 16.0;
/// Room under the plan for the scale bar and the legend.
const FOOT: f32 = 44.0;

struct Map<'a> {
    survey: &'a Survey,
    top_left: Vec2,
    /// In pixels a metre.
    scale: f32,
    height: f32,
}

impl<'a> Map<'a> {
    fn new(survey: &'a Survey) -> Self {
        let points = || survey.rings.iter().flatten().copied();
        let (min, max) = (points().fold(Vec2::MAX, Vec2::min), points().fold(Vec2::MIN, Vec2::max));
        let size = (max - min).max(Vec2::ONE);
        let scale = (Vec2::new(WIDTH - 2.0 * MARGIN, MOST_HEIGHT) / size).min_element();
        let top_left = Vec2::new(min.x.midpoint(max.x) - WIDTH / 2.0 / scale, max.y + MARGIN / scale);
        Self { survey, top_left, scale, height: size.y * scale + 2.0 * MARGIN }
    }

    fn pixel(&self, point: Vec2) -> Vec2 {
        (point - self.top_left) * Vec2::new(self.scale, -self.scale)
    }

    fn line(&self, points: &[Vec2]) -> String {
        let steps = points.iter().map(|&point| self.pixel(point)).enumerate();
        steps.map(|(index, Vec2 { x, y })| format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' })).collect()
    }

    /// The floor, then `content`, and over that the solids, the goals and the gauges.
    fn svg(&self, content: &str) -> String {
        let (survey, foot) = (self.survey, self.height + 14.0);
        let floor: String = survey.rings.iter().map(|ring| self.line(ring) + "Z").collect();
        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {}" font-family="sans-serif" font-size="16">{content}
<path d="M0 0H{WIDTH}V{}H0Z{floor}" fill-rule="evenodd" fill="#e4e7ed"/><path d="{floor}" fill="none" stroke="#39404f" stroke-width="1.4"/>"##,
            self.height + FOOT,
            self.height
        );
        let goals = survey.goals.iter().map(|(name, points)| (name, points, "#00805c"));
        let marks: Vec<_> =
            goals.chain(survey.gauges.iter().map(|gauge| (&gauge.name, &gauge.points, "#a03a8c"))).collect();
        for (_, points, colour) in &marks {
            write!(
                svg,
                r#"<path d="{}Z" fill="{colour}" fill-opacity="0.15" stroke="{colour}" stroke-width="2"/>"#,
                self.line(points)
            )
            .ok();
        }
        let mut taken = Vec::<(Vec2, f32)>::new();
        for (name, points, colour) in marks {
            let half = 4.3 * name.chars().count().min(60) as f32;
            let middle = self.pixel(points.iter().sum::<Vec2>() / points.len().max(1) as f32);
            let mut at = middle.max(Vec2::new(half + 4.0, 20.0)).min(Vec2::new(WIDTH - half - 4.0, self.height));
            while taken
                .iter()
                .any(|(other, wide)| (other.x - at.x).abs() < half + wide && (other.y - at.y).abs() < 17.0)
            {
                at.y += 18.0;
            }
            taken.push((at, half));
            let style = r#"text-anchor="middle" stroke="white" stroke-width="4" paint-order="stroke""#;
            write!(
                svg,
                r#"<text x="{:.0}" y="{:.0}" fill="{colour}" {style}>{}</text>"#,
                at.x,
                at.y + 5.0,
                escape(name)
            )
            .ok();
        }
        let bar_m = round_below(150.0 / self.scale);
        let end = MARGIN + bar_m * self.scale;
        svg + &format!(
            r#"<path d="M{MARGIN} {foot}H{end}" stroke="black" stroke-width="3"/><text x="{}" y="{}">{bar_m} m</text></svg>"#,
            end + 8.0,
            foot + 5.0
        )
    }
}

/// The greatest of 1, 2 and 5 times a power of ten that is not above the value.
fn round_below(value: f32) -> f32 {
    let power = 10.0_f32.powf(value.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|step| step * power).find(|&round| round <= value).unwrap_or(power)
}

pub fn paths(survey: &Survey) -> String {
    let map = Map::new(survey);
    let lines: String = survey.paths.values().map(|path| format!(r#"<path d="{}"/>"#, map.line(path))).collect();
    map.svg(&format!(r##"<g fill="none" stroke="#0072b2" stroke-opacity="0.35" stroke-linejoin="round">{lines}</g>"##))
}

/// Cells coloured by a value, from 0 to `high`.
pub fn heat(survey: &Survey, (high, unit): (f32, &str), value: impl Fn(&Cell) -> f32) -> String {
    const LEVELS: u8 = 16;
    let map = Map::new(survey);
    let colour = |level: u8| colorous::YELLOW_ORANGE_RED.eval_continuous(f64::from(level) / f64::from(LEVELS - 1));
    let mut layers = vec![String::new(); LEVELS.into()];
    for (&index, cell) in survey.cells.iter().filter(|(_, cell)| value(cell) > 0.0) {
        let (Vec2 { x, y }, side) = (map.pixel(survey.corner_of(index)), survey.cell_m * map.scale + 0.2);
        let level = ((value(cell) / high * f32::from(LEVELS)) as u8).min(LEVELS - 1);
        write!(layers[usize::from(level)], "M{x:.1} {y:.1}h{side:.1}v-{side:.1}h-{side:.1}z").ok();
    }
    let (left, top) = (WIDTH - MARGIN - 330.0, map.height + 7.0);
    let mut content: String = layers
        .iter()
        .zip(0..)
        .map(|(cells, level)| {
            let key = format!("M{} {top}h12.5v14h-12.5z", left + 12.0 * f32::from(level));
            format!(r##"<path d="{cells}{key}" fill="#{:x}" shape-rendering="crispEdges"/>"##, colour(level))
        })
        .collect();
    let (y, decimals) = (top + 13.0, if high < 10.0 { 2 } else { 0 });
    write!(
        content,
        r#"<text x="{}" y="{y}">0</text><text x="{}" y="{y}">{high:.decimals$} {unit}</text>"#,
        left - 16.0,
        left + 200.0
    )
    .ok();
    map.svg(&content)
}
