//! Choosing a drawing's unit of length. Headers are often wrong, so theirs is checked against the drawing's size.

use crate::scene::Problem;
use dxf::enums::Units;
use glam::DVec2;
use std::fmt;
use std::ops::RangeInclusive;

/// How long the longer side of a place can plausibly be, if people are to be simulated in it.
const PLAUSIBLE_SIZE_M: RangeInclusive<f64> = 2.0..=3000.0;
/// The units that are tried when the header is of no use.
const FALLBACK_UNITS: [LengthUnit; 3] = [LengthUnit::Metres, LengthUnit::Centimetres, LengthUnit::Millimetres];

/// What one unit of a drawing's coordinates stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum LengthUnit {
    #[value(name = "m")]
    Metres,
    #[value(name = "dm")]
    Decimetres,
    #[value(name = "cm")]
    Centimetres,
    #[value(name = "mm")]
    Millimetres,
    #[value(name = "ft")]
    Feet,
    #[value(name = "in")]
    Inches,
}

/// Why the user has to state the unit. `header` is the drawing's size in the header's unit, if that names one.
#[derive(Debug, thiserror::Error)]
pub enum UnitError {
    #[error("{}, and no unit gives it a likely size; state one with --unit", describe_header(*header))]
    NonePlausible { header: Option<PlanSize> },
    #[error(
        "the unit is ambiguous: {}, and it could be {}; choose with --unit",
        describe_header(*header),
        candidates.iter().map(PlanSize::to_string).collect::<Vec<_>>().join(" or ")
    )]
    Ambiguous { header: Option<PlanSize>, candidates: Vec<PlanSize> },
}

/// How large a drawing is if it is read in some unit. It is displayed as "18.0 × 8.0 m in millimetres".
#[derive(Clone, Copy, Debug)]
pub struct PlanSize {
    unit: LengthUnit,
    size_m: DVec2,
}

impl LengthUnit {
    /// Converts the header's `$INSUNITS`, unless that is no unit that buildings are drawn in.
    pub(super) fn from_header(units: Units) -> Option<Self> {
        match units {
            Units::Meters => Some(Self::Metres),
            Units::Decimeters => Some(Self::Decimetres),
            Units::Centimeters => Some(Self::Centimetres),
            Units::Millimeters => Some(Self::Millimetres),
            Units::Feet | Units::USSurveyFeet => Some(Self::Feet),
            Units::Inches | Units::USSurveyInch => Some(Self::Inches),
            _ => None,
        }
    }

    /// Returns the length of one such unit in metres.
    pub(super) fn in_metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Decimetres => 0.1,
            Self::Centimetres => 0.01,
            Self::Millimetres => 0.001,
            Self::Feet => 0.3048,
            Self::Inches => 0.0254,
        }
    }

    /// Returns the unit's name in the plural, for messages and menus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Metres => "metres",
            Self::Decimetres => "decimetres",
            Self::Centimetres => "centimetres",
            Self::Millimetres => "millimetres",
            Self::Feet => "feet",
            Self::Inches => "inches",
        }
    }
}

impl PlanSize {
    fn new(size: DVec2, unit: LengthUnit) -> Self {
        Self { unit, size_m: size * unit.in_metres() }
    }

    fn is_plausible(&self) -> bool {
        PLAUSIBLE_SIZE_M.contains(&self.size_m.max_element())
    }
}

impl fmt::Display for PlanSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = if self.size_m.max_element() < 1.0 { 3 } else { 1 };
        write!(f, "{:.decimals$} × {:.decimals$} m in {}", self.size_m.x, self.size_m.y, self.unit.name())
    }
}

/// Chooses the unit of a drawing that is `size` across in its own coordinates.
///
/// The header's unit wins if it gives a plausible size. Failing that, metres win if they do, or else the only other
/// unit that does. Every choice is reported in a warning, except for metres that the header agrees with.
pub fn infer_unit(
    header_unit: Option<LengthUnit>,
    size: DVec2,
    warnings: &mut Vec<Problem>,
) -> Result<LengthUnit, UnitError> {
    let header = header_unit.map(|unit| PlanSize::new(size, unit));
    if let Some(stated) = header.filter(PlanSize::is_plausible) {
        if stated.unit != LengthUnit::Metres {
            warnings.push(Problem::warning(format!("the plan is {stated}, as its header says; --unit overrides that")));
        }
        return Ok(stated.unit);
    }
    let candidates: Vec<_> =
        FALLBACK_UNITS.into_iter().map(|unit| PlanSize::new(size, unit)).filter(PlanSize::is_plausible).collect();
    let Some((chosen, others)) = candidates.split_first() else {
        return Err(UnitError::NonePlausible { header });
    };
    if chosen.unit != LengthUnit::Metres && !others.is_empty() {
        return Err(UnitError::Ambiguous { header, candidates });
    }
    let alternatives: String = others.iter().map(|other| format!(", though it could be {other}")).collect();
    warnings.push(Problem::warning(format!(
        "{}, so it is read as {chosen}{alternatives}; --unit overrides that",
        describe_header(header)
    )));
    Ok(chosen.unit)
}

/// Says why the header does not settle the unit.
fn describe_header(header: Option<PlanSize>) -> String {
    match header {
        Some(size) => format!("by its header the plan would be {size}"),
        None => "the header names no unit".into(),
    }
}
