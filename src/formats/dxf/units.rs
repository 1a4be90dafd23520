//! What a drawing's numbers stand for. Headers are often wrong, so they are held against the drawing's size.

use crate::scene::Problem;
use dxf::enums::Units;
use glam::DVec2;

/// The longer side of a place that people are simulated in, in metres.
const LIKELY_M: std::ops::RangeInclusive<f64> = 2.0..=3000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Unit {
    M,
    Dm,
    Cm,
    Mm,
    Ft,
    In,
}

impl Unit {
    pub(super) fn of_header(units: Units) -> Option<Self> {
        Some(match units {
            Units::Meters => Self::M,
            Units::Decimeters => Self::Dm,
            Units::Centimeters => Self::Cm,
            Units::Millimeters => Self::Mm,
            Units::Feet | Units::USSurveyFeet => Self::Ft,
            Units::Inches | Units::USSurveyInch => Self::In,
            _ => return None,
        })
    }

    pub(super) fn metres(self) -> f64 {
        [1.0, 0.1, 0.01, 0.001, 0.3048, 0.0254][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["metres", "decimetres", "centimetres", "millimetres", "feet", "inches"][self as usize]
    }

    fn gives(self, size: DVec2) -> String {
        let size = size * self.metres();
        let decimals = if size.max_element() < 1.0 { 3 } else { 1 };
        format!("{:.decimals$} × {:.decimals$} m in {}", size.x, size.y, self.name())
    }

    /// The unit of a drawing of this size. Anything but metres that the header agrees with is reported.
    pub(super) fn settle(header: Option<Self>, size: DVec2, warnings: &mut Vec<Problem>) -> Result<Self, Problem> {
        let is_likely = |unit: &Self| LIKELY_M.contains(&(size.max_element() * unit.metres()));
        if let Some(unit) = header.filter(is_likely) {
            let report = format!("the plan is {}, as its header says; --unit overrides that", unit.gives(size));
            warnings.extend((unit != Self::M).then(|| Problem::warning(report)));
            return Ok(unit);
        }
        let doubt = header.map_or("the header names no unit".into(), |unit| {
            format!("by its header the plan would be {}", unit.gives(size))
        });
        let likely: Vec<_> = [Self::M, Self::Cm, Self::Mm].into_iter().filter(is_likely).collect();
        let readings = likely.iter().map(|unit| unit.gives(size)).collect::<Vec<_>>();
        match likely[..] {
            [unit @ Self::M, ..] | [unit] => {
                let others =
                    readings[1..].iter().map(|other| format!(", though it could be {other}")).collect::<String>();
                warnings.push(Problem::warning(format!(
                    "{doubt}, so it is read as {}{others}; --unit overrides that",
                    readings[0]
                )));
                Ok(unit)
            }
            [] => Err(Problem::error(format!("{doubt}, and no unit gives it a likely size; state one with --unit"))),
            _ => Err(Problem::error(format!(
                "the unit is ambiguous: {doubt}, and it could be {}; choose with --unit",
                readings.join(" or ")
            ))),
        }
    }
}
