//! Drawing a run's floor as SVG, with its goals, its gauges and a scale bar. Every map is drawn on this.

use super::page::escape;
use crate::analysis::plot_data::PlotData;
use glam::Vec2;

/// The width of every map. Its height follows from the floor's shape.
pub const WIDTH_PX: f32 = 720.0;
/// The space round the floor.
pub const MARGIN_PX: f32 = 16.0;
/// A tall floor is scaled down to this height.
const MAX_FLOOR_HEIGHT_PX: f32 = 560.0;
/// The room under the plan for the scale bar and the legend.
const FOOTER_HEIGHT_PX: f32 = 44.0;
const MAX_SCALE_BAR_PX: f32 = 150.0;

const GOAL_COLOUR: &str = "#00805c";
const GAUGE_COLOUR: &str = "#a03a8c";
/// About half the width of a label's character. The browser chooses the font, so labels can only be estimated.
const HALF_CHARACTER_WIDTH_PX: f32 = 4.3;
/// A longer name counts as this long in placing its label, so that it still fits the map.
const MAX_LABEL_CHARACTERS: usize = 60;
const LABEL_HEIGHT_PX: f32 = 17.0;

/// A floor fitted into a map, which converts between metres and pixels.
pub struct PlanSvg<'a> {
    plot_data: &'a PlotData,
    /// The position, in metres, that is drawn at the map's top left corner.
    top_left: Vec2,
    pub px_per_m: f32,
    /// The height of the plan with its margins, which is where the footer starts.
    pub height_px: f32,
}

/// A goal or a gauge, which is drawn as an outline with a label.
struct Overlay<'a> {
    name: &'a str,
    points: &'a [Vec2],
    colour: &'static str,
}

/// The room that a label takes on the map, in pixels.
struct LabelBox {
    centre: Vec2,
    half_width: f32,
}

impl LabelBox {
    fn overlaps(&self, other: &Self) -> bool {
        let apart = (other.centre - self.centre).abs();
        apart.x < self.half_width + other.half_width && apart.y < LABEL_HEIGHT_PX
    }
}

impl<'a> PlanSvg<'a> {
    /// Scales the part of the floor that is shown to fit, and centres it.
    pub fn new(plot_data: &'a PlotData) -> Self {
        let (min, max) = shown_part(plot_data);
        let size_m = (max - min).max(Vec2::ONE);
        let px_per_m = (Vec2::new(WIDTH_PX - 2.0 * MARGIN_PX, MAX_FLOOR_HEIGHT_PX) / size_m).min_element();
        let top_left = Vec2::new(min.x.midpoint(max.x) - WIDTH_PX / 2.0 / px_per_m, max.y + MARGIN_PX / px_per_m);
        Self { plot_data, top_left, px_per_m, height_px: size_m.y * px_per_m + 2.0 * MARGIN_PX }
    }

    /// Converts a position in metres to pixels, whose y axis points down.
    pub fn to_pixels(&self, point: Vec2) -> Vec2 {
        (point - self.top_left) * Vec2::new(self.px_per_m, -self.px_per_m)
    }

    /// Returns the `d` attribute of an open SVG path through points in metres.
    pub fn path_data(&self, points: &[Vec2]) -> String {
        let mut data = String::new();
        for (index, &point) in points.iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            let Vec2 { x, y } = self.to_pixels(point);
            data += &format!("{command}{x:.1} {y:.1}");
        }
        data
    }

    /// Returns the whole `<svg>` element. `content` is drawn first, so that whatever is not floor covers its edges.
    pub fn render(&self, content: &str) -> String {
        let total_height = self.height_px + FOOTER_HEIGHT_PX;
        let overlays = self.overlays();
        // An inner `<svg>` cuts off whatever lies beyond the part that is shown.
        let ground = [self.walls(), self.outlines(&overlays)].concat();
        let ground = format!(r#"<svg width="{WIDTH_PX}" height="{}">{ground}</svg>"#, self.height_px);
        let layers = [ground, self.labels(&overlays), self.scale_bar()].concat();
        let size = format!(r#"viewBox="0 0 {WIDTH_PX} {total_height}""#);
        let font = r#"font-family="sans-serif" font-size="16""#;
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {font}>{content}\n{layers}</svg>")
    }

    /// Fills everything that is not floor with grey, and draws the floor's edges.
    fn walls(&self) -> String {
        let floor: String = self.plot_data.floor_rings.iter().map(|ring| self.path_data(ring) + "Z").collect();
        let whole_map = format!("M0 0H{WIDTH_PX}V{}H0Z", self.height_px);
        let solids = format!(r##"<path d="{whole_map}{floor}" fill-rule="evenodd" fill="#e4e7ed"/>"##);
        let edges = format!(r##"<path d="{floor}" fill="none" stroke="#39404f" stroke-width="1.4"/>"##);
        solids + &edges
    }

    fn overlays(&self) -> Vec<Overlay<'a>> {
        let PlotData { goals, gauges, .. } = self.plot_data;
        let goals = goals.iter().map(|(name, points)| Overlay { name, points, colour: GOAL_COLOUR });
        let gauges =
            gauges.iter().map(|gauge| Overlay { name: &gauge.name, points: &gauge.points, colour: GAUGE_COLOUR });
        let is_shown = |overlay: &Overlay| {
            let pixels = || overlay.points.iter().map(|&point| self.to_pixels(point));
            pixels().fold(Vec2::MAX, Vec2::min).cmplt(Vec2::new(WIDTH_PX, self.height_px)).all()
                && pixels().fold(Vec2::MIN, Vec2::max).cmpgt(Vec2::ZERO).all()
        };
        goals.chain(gauges).filter(is_shown).collect()
    }

    fn outlines(&self, overlays: &[Overlay]) -> String {
        let mut svg = String::new();
        for Overlay { points, colour, .. } in overlays {
            let data = self.path_data(points);
            svg += &format!(
                r#"<path d="{data}Z" fill="{colour}" fill-opacity="0.15" stroke="{colour}" stroke-width="2"/>"#
            );
        }
        svg
    }

    /// Writes each name at the middle of its outline, but within the map and moved down clear of earlier labels.
    fn labels(&self, overlays: &[Overlay]) -> String {
        const WHITE_HALO: &str = r#"text-anchor="middle" stroke="white" stroke-width="4" paint-order="stroke""#;
        let mut svg = String::new();
        let mut placed: Vec<LabelBox> = Vec::new();
        for Overlay { name, points, colour } in overlays {
            let half_width = HALF_CHARACTER_WIDTH_PX * name.chars().count().min(MAX_LABEL_CHARACTERS) as f32;
            let middle = self.to_pixels(points.iter().sum::<Vec2>() / points.len().max(1) as f32);
            let min_centre = Vec2::new(half_width + 4.0, 20.0);
            let max_centre = Vec2::new(WIDTH_PX - half_width - 4.0, self.height_px);
            let mut label = LabelBox { centre: middle.max(min_centre).min(max_centre), half_width };
            while placed.iter().any(|other| label.overlaps(other)) {
                label.centre.y += LABEL_HEIGHT_PX + 1.0;
            }
            let x = label.centre.x;
            let baseline = label.centre.y + 5.0;
            svg +=
                &format!(r#"<text x="{x:.0}" y="{baseline:.0}" fill="{colour}" {WHITE_HALO}>{}</text>"#, escape(name));
            placed.push(label);
        }
        svg
    }

    fn scale_bar(&self) -> String {
        let length_m = round_down_to_1_2_5(MAX_SCALE_BAR_PX / self.px_per_m);
        let right = MARGIN_PX + length_m * self.px_per_m;
        let y = self.height_px + 14.0;
        let bar = format!(r#"<path d="M{MARGIN_PX} {y}H{right}" stroke="black" stroke-width="3"/>"#);
        let label = format!(r#"<text x="{}" y="{}">{length_m} m</text>"#, right + 8.0, y + 5.0);
        bar + &label
    }
}

/// Returns the corners of the part of the floor to draw: all of it, unless people used only a small part of a large one.
fn shown_part(plot_data: &PlotData) -> (Vec2, Vec2) {
    /// A floor up to this long is always shown whole.
    const SMALL_FLOOR_M: f32 = 100.0;
    const SURROUNDINGS_M: f32 = 5.0;
    let widen = |(min, max): (Vec2, Vec2), point: Vec2| (min.min(point), max.max(point));
    let (min, max) = plot_data.floor_rings.iter().flatten().copied().fold((Vec2::MAX, Vec2::MIN), widen);
    let grid = &plot_data.grid;
    let (used_min, used_max) = grid.cells.keys().map(|&id| grid.cell_corner(id)).fold((Vec2::MAX, Vec2::MIN), widen);
    let used = ((used_min - SURROUNDINGS_M).max(min), (used_max + grid.drawn_cell_m() + SURROUNDINGS_M).min(max));
    let length_m = (max - min).max_element();
    let is_mostly_empty = used.0.cmplt(used.1).all() && (used.1 - used.0).max_element() < length_m / 2.0;
    if length_m > SMALL_FLOOR_M && is_mostly_empty { used } else { (min, max) }
}

/// Returns the greatest of 1, 2 and 5 times a power of ten that is not above the value.
fn round_down_to_1_2_5(value: f32) -> f32 {
    let power = 10.0_f32.powf(value.log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|factor| factor * power).find(|&rounded| rounded <= value).unwrap_or(power)
}
