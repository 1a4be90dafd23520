//! Plans in DXF: by JuPedSim's layer names, or from the layers that the user calls walls. See `docs/plans.md`.

mod curves;
mod enclosure;
mod sketch;
#[cfg(test)]
mod tests;
mod units;

pub use sketch::Sketch;
pub use units::Unit;

use super::marks::{Marks, numbered};
use crate::scene::{Area, Distribution, Problem, Scene, Shape, Wall, bounds, suggestion};
use glam::DVec2;
use sketch::{Layer, Stroke};

/// A drawing's lines are the faces of its walls, so they are given next to no thickness.
const LINE_M: f64 = 0.01;

/// How to read a drawing.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct Import {
    /// In a DXF plan, a layer whose lines are walls; give it once for each layer
    #[arg(long = "walls", value_name = "LAYER")]
    pub wall_layers: Vec<String>,
    /// The unit of a DXF plan [default: its header's, if that suits its size]
    #[arg(long, value_enum)]
    pub unit: Option<Unit>,
    /// How thick the lines of those layers are made, in metres [default: 0.01]
    #[arg(long = "wall-thickness", value_name = "M")]
    pub thickness_m: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Ground,
    Obstacles,
    Exits,
    Starts,
    Waypoints,
    Journeys,
    Parameters,
    Walls,
}

/// What a layer's name has in it, less case and punctuation.
const NAMES: [(&str, Role); 8] = [
    ("walkablearea", Role::Ground),
    ("obstacles", Role::Obstacles),
    ("jupedsimholes", Role::Obstacles),
    ("exits", Role::Exits),
    ("distributions", Role::Starts),
    ("waypoints", Role::Waypoints),
    ("journeys", Role::Journeys),
    ("parameters", Role::Parameters),
];

impl Import {
    fn role(&self, name: &str, layer: &Layer) -> Option<Role> {
        let plain: String = name.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
        if self.wall_layers.iter().any(|chosen| chosen.to_lowercase() == name.to_lowercase()) {
            return Some(Role::Walls);
        }
        NAMES.iter().find(|(part, _)| plain.contains(part) && !layer.is_hidden).map(|&(_, role)| role)
    }
}

/// The layers that play a part, and the scale to metres.
struct Reading<'a> {
    layers: Vec<(&'a str, &'a Layer, Role)>,
    scale: f64,
}

impl Reading<'_> {
    fn strokes(&self, wanted: Role) -> impl Iterator<Item = (&str, &Stroke)> {
        let layers = self.layers.iter().filter(move |layer| layer.2 == wanted);
        layers.flat_map(|&(name, layer, _)| layer.strokes.iter().map(move |stroke| (name, stroke)))
    }

    fn points(&self, stroke: &Stroke) -> Vec<DVec2> {
        stroke.points.iter().map(|&point| point * self.scale).collect()
    }

    /// Stray straight lines and outlines of no area are passed over, and any other open line is an error.
    fn shapes(&self, role: Role, warnings: &mut Vec<Problem>) -> Result<Vec<Shape>, Problem> {
        let (mut shapes, mut strays) = (Vec::new(), Vec::new());
        for (layer, stroke) in self.strokes(role) {
            let (points, start) = (self.points(stroke), stroke.points[0]);
            let polygon = Shape::Polygon(points[1..].to_vec());
            let has_area =
                points.windows(2).any(|ends| (ends[0] - points[0]).perp_dot(ends[1] - points[0]).abs() > 1e-6);
            if !has_area {
                strays.push(layer);
            } else if !stroke.is_closed() {
                let message = format!(
                    "layer \"{layer}\": the outline that starts at ({:.3}, {:.3}) is not closed",
                    start.x, start.y
                );
                return Err(Problem::error(message));
            } else if stroke.is_circle
                && (polygon.bounds().1 - polygon.bounds().0)
                    .abs_diff_eq(DVec2::splat(2.0 * polygon.centre().distance(points[0])), 0.02)
            {
                shapes.push(Shape::Circle(polygon.centre(), polygon.centre().distance(points[0])));
            } else {
                shapes.push(polygon);
            }
        }
        for same in strays.chunk_by(|a, b| a == b) {
            warnings.push(Problem::warning(format!(
                "layer \"{}\": lines that enclose nothing are left out ({})",
                same[0],
                same.len()
            )));
        }
        Ok(shapes)
    }

    /// Notes such as `number=20`, each for the start area that it lies in.
    fn apply_parameters(&self, scene: &mut Scene, warnings: &mut Vec<Problem>) -> Result<(), Problem> {
        for (at, note) in
            self.layers.iter().filter(|layer| layer.2 == Role::Parameters).flat_map(|layer| &layer.1.notes)
        {
            let place = format!("the note at ({:.3}, {:.3})", at.x, at.y);
            let Some(spawn) = scene.spawns.iter_mut().find(|spawn| spawn.area.contains(*at * self.scale)) else {
                warnings.push(Problem::warning(format!("{place} is in no start area, and is left out")));
                continue;
            };
            // Formatting codes end in a semicolon, and braces group them.
            let lines = note.split("\\P").flat_map(|line| line.split(['\n', ';', '{', '}']));
            for (key, value) in
                lines.filter_map(|line| line.split_once('=')).map(|(key, value)| (key.trim(), value.trim()))
            {
                let refuse = |kind| Problem::error(format!("{place}: {key}={value} must be a {kind}"));
                let number = || value.replace(',', ".").parse().map(Distribution::Fixed).map_err(|_| refuse("number"));
                match key.to_lowercase().as_str() {
                    "number" => spawn.count = value.parse().map_err(|_| refuse("whole number"))?,
                    "radius" => spawn.radius_m = Some(number()?),
                    "v0" | "desired_speed" => spawn.speed = Some(number()?),
                    _ => warnings.push(Problem::warning(format!("{place}: {key} is not understood, and is left out"))),
                }
            }
        }
        Ok(())
    }
}

impl Sketch {
    fn list_layers(&self) -> String {
        const MOST_LISTED: usize = 40;
        let listed = self.layers.iter().take(MOST_LISTED).map(|(name, layer)| {
            format!("\"{name}\" ({} lines{})", layer.strokes.len(), if layer.is_hidden { ", hidden" } else { "" })
        });
        listed.chain((self.layers.len() > MOST_LISTED).then(|| "and more".into())).collect::<Vec<_>>().join(", ")
    }

    fn reading(&self, import: &Import, warnings: &mut Vec<Problem>) -> Result<Reading<'_>, Problem> {
        let is_known = |chosen: &&String| self.layers.keys().any(|name| name.to_lowercase() == chosen.to_lowercase());
        if let Some(unknown) = import.wall_layers.iter().find(|chosen| !is_known(chosen)) {
            let hint = suggestion(unknown, self.layers.keys().map(String::as_str));
            return Err(Problem::error(format!("there is no layer \"{unknown}\" with anything on it{hint}")));
        }
        let layers =
            self.layers.iter().filter_map(|(name, layer)| Some((name.as_str(), layer, import.role(name, layer)?)));
        let mut reading = Reading { layers: layers.collect(), scale: 1.0 };
        let outline = reading.strokes(Role::Ground).filter(|(_, stroke)| stroke.points.len() > 2);
        let extent =
            bounds(outline.chain(reading.strokes(Role::Walls)).flat_map(|(_, stroke)| stroke.points.iter().copied()));
        let Some((min, max)) = extent else {
            return Err(Problem::error(if self.layers.is_empty() {
                "the drawing's model space has no lines, arcs or circles".into()
            } else {
                format!(
                    "there is no outline on a visible layer such as jps-walkablearea. Name the layers that are walls with \
                     --walls LAYER, or choose them in the window. The drawing has {}",
                    self.list_layers()
                )
            }));
        };
        reading.scale = import.unit.map_or_else(|| Unit::settle(self.unit, max - min, warnings), Ok)?.metres();
        Ok(reading)
    }

    pub fn scene(&self, import: &Import, warnings: &mut Vec<Problem>) -> Result<Scene, Problem> {
        let (reading, mut scene) = (self.reading(import, warnings)?, Scene::default());
        let (mut ground, mut solids) =
            (reading.shapes(Role::Ground, warnings)?, reading.shapes(Role::Obstacles, warnings)?);
        let lines = reading.strokes(Role::Walls).map(|(_, stroke)| reading.points(stroke));
        let thickness_m = import.thickness_m.unwrap_or(LINE_M);
        scene.floor.walls = numbered("Wall", lines, |name, points| Wall { name, points, thickness_m });
        if let Some(origin) = scene.floor.walls.first().map(|wall| wall.points[0]) {
            // Nothing is built on values that are out of range.
            scene.check_values()?;
            let [enclosed, inside_walls] = enclosure::ground_and_solids(&scene.floor, origin);
            ground = if ground.is_empty() { enclosed } else { ground };
            solids.extend(inside_walls);
        }
        if ground.is_empty() {
            return Err(Problem::error(format!(
                "those lines enclose no floor. The drawing has {}",
                self.list_layers()
            )));
        }
        scene.floor.areas = numbered("Area", ground, |name, shape| Area { name, shape });
        scene.floor.obstacles = numbered("Obstacle", solids, |name, shape| Area { name, shape });
        let marks = Marks {
            exits: reading.shapes(Role::Exits, warnings)?,
            starts: reading.shapes(Role::Starts, warnings)?,
            waypoints: reading.shapes(Role::Waypoints, warnings)?,
            journeys: reading.strokes(Role::Journeys).map(|(_, stroke)| reading.points(stroke)).collect(),
        };
        marks.add_to(&mut scene, warnings);
        reading.apply_parameters(&mut scene, warnings)?;
        for (name, layer) in
            self.layers.iter().filter(|(name, layer)| layer.is_hidden && import.role(name, layer).is_none())
        {
            if layer.strokes.iter().any(Stroke::is_closed) {
                warnings
                    .push(Problem::warning(format!("the hidden layer \"{name}\" is left out; --walls takes it in")));
            }
        }
        Ok(scene)
    }
}
