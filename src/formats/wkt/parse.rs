//! Parsing WKT as GIS programs write it and as people type it.
//!
//! The `wkt` crate is not used for this, as it stops in silence after the first geometry and its errors have no place.

use super::error::{SyntaxError, WktError};
use crate::formats::text::TextPosition;
use glam::DVec3;

/// The parser recurses for each collection, so deeper nesting is refused before it can overflow the stack.
const MAX_NESTING: usize = 32;
/// The limit on the items of all lists together: points, rings and geometries.
const MAX_ITEMS: usize = 2_000_000;
const TYPES: &[&str] = &[
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "LINESTRING",
    "MULTILINESTRING",
    "POINT",
    "MULTIPOINT",
    "LINEARRING",
    "TRIANGLE",
    "TIN",
    "POLYHEDRALSURFACE",
];
const CURVED_TYPES: [&str; 5] = ["CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"];

/// One geometry of the text. A point's height is 0 if it has none.
pub enum Geometry {
    /// Each polygon is its outer ring and then its holes, and no ring repeats its first point.
    Polygons(Vec<Vec<Vec<DVec3>>>),
    Lines(Vec<Vec<DVec3>>),
    Points(Vec<DVec3>),
    Collection(Vec<Geometry>),
}

/// Parses every geometry of a text. They may be on lines of their own, in quotes, or under a column's heading.
pub fn parse(text: &str) -> Result<Vec<Geometry>, WktError> {
    let mut parser = Parser { text, offset: 0, item_count: 0, dimension: None, has_measure_only: false };
    let mut geometries = Vec::new();
    loop {
        let token = parser.peek();
        let is_filler = [",", ";", "\"", "'"].contains(&token)
            || ["WKT", "GEOMETRY", "GEOM"].iter().any(|heading| token.eq_ignore_ascii_case(heading));
        // PostGIS names the coordinate system first, as in `SRID=25832;`.
        if is_filler || token.to_uppercase().starts_with("SRID=") {
            parser.advance();
        } else if token.is_empty() {
            return Ok(geometries);
        } else if !geometries.is_empty() && !token.starts_with(char::is_alphabetic) {
            return Err(parser.error(SyntaxError::AfterGeometry));
        } else {
            geometries.push(parser.geometry(0)?);
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    offset: usize,
    /// How much of [`MAX_ITEMS`] has been used.
    item_count: usize,
    /// How many numbers each point of the present geometry has, once its first point has shown that.
    dimension: Option<usize>,
    /// Whether the present geometry's third number is a measure, and not a height.
    has_measure_only: bool,
}

impl<'a> Parser<'a> {
    fn geometry(&mut self, depth: usize) -> Result<Geometry, WktError> {
        if depth == MAX_NESTING {
            return Err(self.error(SyntaxError::NestedTooDeep(MAX_NESTING)));
        }
        self.count_item()?;
        Ok(match self.type_name()? {
            "GEOMETRYCOLLECTION" => Geometry::Collection(self.list(|parser| parser.geometry(depth + 1))?),
            "POLYGON" | "TRIANGLE" => Geometry::Polygons(vec![self.list(Self::ring)?]),
            "LINESTRING" | "LINEARRING" => Geometry::Lines(vec![self.list(Self::point)?]),
            "MULTILINESTRING" => Geometry::Lines(self.list(|parser| parser.list(Self::point))?),
            "POINT" | "MULTIPOINT" => Geometry::Points(self.list(Self::point_in_any_brackets)?.concat()),
            _ => Geometry::Polygons(self.list(|parser| parser.list(Self::ring))?),
        })
    }

    /// Reads the name of a type, and the Z, M or ZM that may follow it with or without a space.
    fn type_name(&mut self) -> Result<&'static str, WktError> {
        let word = self.peek().to_uppercase();
        if !word.starts_with(char::is_alphabetic) {
            return Err(self.unexpected("a geometry such as POLYGON"));
        }
        let name = word.trim_end_matches(['Z', 'M']);
        let Some(known) = TYPES.iter().find(|&&known| known == name) else {
            return Err(self.error(if CURVED_TYPES.contains(&name) {
                SyntaxError::Curved { name: word }
            } else {
                SyntaxError::UnknownType { name: word, known: TYPES }
            }));
        };
        self.advance();
        self.dimension = None;
        self.has_measure_only = !self.take("Z") && !self.take("ZM") && (self.take("M") || &word[name.len()..] == "M");
        Ok(known)
    }

    /// Reads `EMPTY`, or items between brackets and separated by commas.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, WktError>) -> Result<Vec<T>, WktError> {
        let mut items = Vec::new();
        if self.take("EMPTY") {
            return Ok(items);
        }
        if !self.take("(") {
            return Err(self.unexpected("an opening bracket"));
        }
        while !self.take(")") {
            self.count_item()?;
            items.push(item(self)?);
            if !self.take(",") && self.peek() != ")" {
                return Err(self.unexpected("a comma or a closing bracket"));
            }
        }
        Ok(items)
    }

    fn ring(&mut self) -> Result<Vec<DVec3>, WktError> {
        self.peek();
        let start = self.offset;
        let mut points = self.list(Self::point)?;
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        if matches!(points.len(), 1 | 2) {
            self.offset = start;
            return Err(self.error(SyntaxError::ShortRing));
        }
        Ok(points)
    }

    fn point_in_any_brackets(&mut self) -> Result<Vec<DVec3>, WktError> {
        if self.number().is_some() { Ok(vec![self.point()?]) } else { self.list(Self::point) }
    }

    /// Reads x and y, and perhaps a height and a measure, which need not have been announced.
    fn point(&mut self) -> Result<DVec3, WktError> {
        const MAX_DIMENSION: usize = 4;
        self.peek();
        let start = self.offset;
        let mut numbers = [0.0; MAX_DIMENSION];
        let mut count = 0;
        while let Some(number) = self.number() {
            numbers[count.min(MAX_DIMENSION - 1)] = number;
            count += 1;
            self.advance();
        }
        if count == 0 || (count == 1 && ![",", ")"].contains(&self.peek())) {
            return Err(self.unexpected("a number"));
        }
        let expected = *self.dimension.get_or_insert(count.clamp(2, MAX_DIMENSION));
        if count != expected {
            self.offset = start;
            return Err(self.error(match count {
                1 => SyntaxError::LoneNumber,
                _ => SyntaxError::WrongDimension { count, expected },
            }));
        }
        Ok(DVec3::new(numbers[0], numbers[1], if self.has_measure_only { 0.0 } else { numbers[2] }))
    }

    /// Returns the next token as a number, without passing it. A word processor may have set its minus sign.
    fn number(&mut self) -> Option<f64> {
        let token = self.peek();
        token.strip_prefix('−').map_or_else(|| token.parse(), |size| size.parse().map(|size: f64| -size)).ok()
    }

    /// Skips white space and comments, and returns the next token, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        let is_space = |character: char| character.is_whitespace() || ['\u{200b}', '\u{feff}'].contains(&character);
        let is_punctuation = |character: char| matches!(character, '(' | ')' | ',' | ';' | '"' | '\'');
        let mut rest = self.text[self.offset..].trim_start_matches(is_space);
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, later)| later).trim_start_matches(is_space);
        }
        self.offset = self.text.len() - rest.len();
        let length = rest.find(|character| is_space(character) || is_punctuation(character));
        &rest[..length.map_or(rest.len(), |length| length.max(1))]
    }

    fn advance(&mut self) {
        let length = self.peek().len();
        self.offset += length;
    }

    /// Passes the next token if it is this one, in any case.
    fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek().eq_ignore_ascii_case(token);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn count_item(&mut self) -> Result<(), WktError> {
        self.item_count += 1;
        if self.item_count > MAX_ITEMS { Err(self.error(SyntaxError::TooLarge(MAX_ITEMS))) } else { Ok(()) }
    }

    fn unexpected(&mut self, expected: &'static str) -> WktError {
        let cause = match self.peek() {
            "" => SyntaxError::CutOff { expected },
            found => SyntaxError::Unexpected { expected, found: found.into() },
        };
        self.error(cause)
    }

    fn error(&self, cause: SyntaxError) -> WktError {
        WktError::Syntax { position: TextPosition::of(self.offset, self.text), cause }
    }
}
