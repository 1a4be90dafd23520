//! Choosing a drawing's unit of length. Headers are often wrong, so theirs is checked against the drawing's size.

use crate::scene::Problem;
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
    #[value(name = "yd")]
    Yards,
    #[value(name = "km")]
    Kilometres,
}

/// Why the user has to state the unit.
#[derive(Debug, thiserror::Error)]
pub enum UnitError {
    #[error("{header}, and no unit gives it a likely size; state one with --unit")]
    NonePlausible { header: HeaderUnit },
    #[error(
        "the unit is ambiguous: {header}, and it could be {}; choose with --unit",
        candidates.iter().map(PlanSize::to_string).collect::<Vec<_>>().join(" or ")
    )]
    Ambiguous { header: HeaderUnit, candidates: Vec<PlanSize> },
}

/// What the header says of the unit. It is displayed as the reason why that does not settle it.
#[derive(Clone, Copy, Debug)]
pub enum HeaderUnit {
    /// A unit that plans are drawn in, with the size that it gives.
    Usable(PlanSize),
    /// Any other value of `$INSUNITS`.
    Unusable(i64),
}

/// How large a drawing is if it is read in some unit. It is displayed as "18.0 × 8.0 m in millimetres".
#[derive(Clone, Copy, Debug)]
pub struct PlanSize {
    unit: LengthUnit,
    size_m: DVec2,
}

impl LengthUnit {
    /// Converts the header's `$INSUNITS`, unless that is no unit that buildings are drawn in.
    fn from_header(code: i64) -> Option<Self> {
        // The US survey units, from 21 up, are longer by two parts in a million.
        match code {
            1 | 22 => Some(Self::Inches),
            2 | 21 => Some(Self::Feet),
            4 => Some(Self::Millimetres),
            5 => Some(Self::Centimetres),
            6 => Some(Self::Metres),
            7 => Some(Self::Kilometres),
            10 | 23 => Some(Self::Yards),
            14 => Some(Self::Decimetres),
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
            Self::Yards => 0.9144,
            Self::Kilometres => 1000.0,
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
            Self::Yards => "yards",
            Self::Kilometres => "kilometres",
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
pub fn infer_unit(header_code: i64, size: DVec2, warnings: &mut Vec<Problem>) -> Result<LengthUnit, UnitError> {
    let stated = LengthUnit::from_header(header_code).map(|unit| PlanSize::new(size, unit));
    let header = stated.map_or(HeaderUnit::Unusable(header_code), HeaderUnit::Usable);
    if let Some(stated) = stated.filter(PlanSize::is_plausible) {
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
    warnings
        .push(Problem::warning(format!("{header}, so it is read as {chosen}{alternatives}; --unit overrides that")));
    Ok(chosen.unit)
}

impl fmt::Display for HeaderUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Usable(size) => return write!(f, "by its header the plan would be {size}"),
            Self::Unusable(3 | 24) => "miles",
            Self::Unusable(8) => "microinches",
            Self::Unusable(9) => "mils",
            Self::Unusable(11) => "ångströms",
            Self::Unusable(12) => "nanometres",
            Self::Unusable(13) => "microns",
            Self::Unusable(15) => "decametres",
            Self::Unusable(16) => "hectometres",
            Self::Unusable(17..=20) => "an astronomer's unit",
            Self::Unusable(_) => return f.write_str("the header names no unit"),
        };
        write!(f, "the header names {name}, in which no plan is drawn")
    }
}
