//! A run seen from above: its people's paths, heat maps of density, stress and jams, and its levels of service.

use super::page::CaptionedSvg;
use super::plan_svg::{MARGIN_PX, PlanSvg, WIDTH_PX};
use crate::analysis::grid::{CellId, Grid, GridCell};
use crate::analysis::level_of_service::Level;
use crate::analysis::plot_data::PlotData;
use crate::analysis::summary::Summary;
use glam::Vec2;

/// A heat map has this many colours. All the cells of one colour share an SVG path, which keeps the page small.
const COLOUR_LEVELS: u8 = 16;
/// Cells are drawn this much too large, so that no seams show between them.
const CELL_OVERLAP_PX: f32 = 0.2;
/// A cell is drawn at least this large, so that the worst still shows on a vast floor.
const MIN_CELL_PX: f32 = 2.0;
/// The room for a heat map's legend, at the right of the footer.
const LEGEND_WIDTH_PX: f32 = 330.0;

/// What is needed to draw one run.
#[derive(Clone, Copy)]
pub struct RunData<'a> {
    pub summary: &'a Summary,
    pub plot_data: &'a PlotData,
}

/// What a heat map shows.
#[derive(Clone, Copy)]
enum Quantity {
    Density,
    Stress,
    JammedTime,
}

/// Draws the maps of one or more runs, and returns a row for each kind of map, with a map for each run in it.
///
/// The heat maps in a row share their colour scale, so that the runs can be compared.
pub fn map_rows(runs: &[RunData]) -> Vec<Vec<CaptionedSvg>> {
    let mut rows = vec![runs.iter().map(|&run| path_map(run)).collect()];
    for quantity in [Quantity::Density, Quantity::Stress, Quantity::JammedTime] {
        let values =
            runs.iter().flat_map(|&run| run.plot_data.grid.cells.values().map(move |cell| quantity.value(run, cell)));
        let scale_top = values.fold(quantity.min_scale_top(), f32::max);
        rows.push(runs.iter().map(|&run| heat_map(run, quantity, scale_top)).collect());
    }
    rows.push(runs.iter().map(|&run| level_map(run)).collect());
    rows
}

impl Quantity {
    fn value(self, run: RunData, cell: &GridCell) -> f32 {
        let cell_area_m2 = run.plot_data.grid.cell_area_m2();
        match self {
            Self::Density => cell.person_s / (cell_area_m2 * (run.summary.simulated_s as f32).max(1.0)),
            Self::Stress => cell.stress_s / cell.person_s,
            Self::JammedTime => cell.jammed_s / cell_area_m2,
        }
    }

    /// The colour scale reaches at least this value, so that a quiet run does not look alarming.
    fn min_scale_top(self) -> f32 {
        match self {
            Self::Density => 0.1,
            Self::Stress => 0.5,
            Self::JammedTime => 10.0,
        }
    }

    fn unit(self) -> &'static str {
        match self {
            Self::Density => "/m²",
            Self::Stress => "",
            Self::JammedTime => "s/m²",
        }
    }

    fn caption(self) -> &'static str {
        match self {
            Self::Density => "Density, averaged over the run",
            Self::Stress => "Mean stress of those who were there",
            Self::JammedTime => "Time spent jammed",
        }
    }
}

fn path_map(run: RunData) -> CaptionedSvg {
    let plan = PlanSvg::new(run.plot_data);
    let paths = &run.plot_data.paths;
    let lines: String = paths.values().map(|path| format!(r#"<path d="{}"/>"#, plan.path_data(path))).collect();
    let group =
        format!(r##"<g fill="none" stroke="#0072b2" stroke-opacity="0.35" stroke-linejoin="round">{lines}</g>"##);
    let caption = format!("The paths of {} of the {} people", paths.len(), run.summary.spawned);
    CaptionedSvg { svg: plan.render(&group), caption }
}

/// Colours the cells by a quantity, on a scale from 0 to `scale_top`. Cells in which it is 0 stay blank.
fn heat_map(run: RunData, quantity: Quantity, scale_top: f32) -> CaptionedSvg {
    let plot_data = run.plot_data;
    let plan = PlanSvg::new(plot_data);
    let mut cells_by_level = vec![String::new(); COLOUR_LEVELS.into()];
    for (&id, cell) in &plot_data.grid.cells {
        let value = quantity.value(run, cell);
        if value > 0.0 {
            let level = ((value / scale_top * f32::from(COLOUR_LEVELS)) as u8).min(COLOUR_LEVELS - 1);
            cells_by_level[usize::from(level)] += &cell_square(&plan, &plot_data.grid, id);
        }
    }

    let legend_left = WIDTH_PX - MARGIN_PX - LEGEND_WIDTH_PX;
    let legend_top = plan.height_px + 7.0;
    let mut content = String::new();
    for (cells, level) in cells_by_level.iter().zip(0_u8..) {
        let colour = colorous::YELLOW_ORANGE_RED.eval_continuous(f64::from(level) / f64::from(COLOUR_LEVELS - 1));
        let legend_swatch = format!("M{} {legend_top}h12.5v14h-12.5z", legend_left + 12.0 * f32::from(level));
        content += &format!(r##"<path d="{cells}{legend_swatch}" fill="#{colour:x}" shape-rendering="crispEdges"/>"##);
    }
    let baseline = legend_top + 13.0;
    let decimals = if scale_top < 10.0 { 2 } else { 0 };
    let top_label = format!("{scale_top:.decimals$} {}", quantity.unit());
    content += &format!(r#"<text x="{}" y="{baseline}">0</text>"#, legend_left - 16.0);
    content += &format!(r#"<text x="{}" y="{baseline}">{top_label}</text>"#, legend_left + 200.0);
    CaptionedSvg { svg: plan.render(&content), caption: quantity.caption().into() }
}

/// Returns the SVG path of one cell.
fn cell_square(plan: &PlanSvg, grid: &Grid, cell: CellId) -> String {
    let side = (grid.drawn_cell_m() * plan.px_per_m + CELL_OVERLAP_PX).max(MIN_CELL_PX);
    let Vec2 { x, y } = plan.to_pixels(grid.cell_corner(cell));
    format!("M{x:.1} {y:.1}h{side:.1}v-{side:.1}h-{side:.1}z")
}

/// Colours each cell by its level of service. The legend has the share of everyone's time at each.
fn level_map(run: RunData) -> CaptionedSvg {
    const ENTRY_WIDTH_PX: f32 = 78.0;
    let grid = &run.plot_data.grid;
    let plan = PlanSvg::new(run.plot_data);
    let legend_top = plan.height_px + 7.0;
    let mut content = String::new();
    for (level, from_right) in Level::ALL.into_iter().zip((1..=6_u8).rev()) {
        let cells = grid.cells.iter().filter(|(_, cell)| cell.level == Some(level));
        let squares: String = cells.map(|(&id, _)| cell_square(&plan, grid, id)).collect();
        let left = WIDTH_PX - MARGIN_PX - ENTRY_WIDTH_PX * f32::from(from_right);
        let swatch = format!("M{left} {legend_top}h12v14h-12z");
        let [r, g, b] = level.rgb();
        let share = run.summary.percent_at(level).map_or(String::new(), |percent| format!(" {percent:.0}%"));
        content += &format!(r#"<path d="{squares}{swatch}" fill="rgb({r},{g},{b})" shape-rendering="crispEdges"/>"#);
        content += &format!(r#"<text x="{}" y="{}">{level:?}{share}</text>"#, left + 16.0, legend_top + 13.0);
    }
    let caption = "Fruin's level of service for half or more of the time spent in each place, and the time at each";
    CaptionedSvg { svg: plan.render(&content), caption: caption.into() }
}
