//! Why a floor cannot be read from WKT, or written as WKT.

use crate::formats::text::TextPosition;
use crate::scene::suggestion;

/// Why a text gives no floor, or a scene no text.
#[derive(Debug, thiserror::Error)]
pub enum WktError {
    #[error("the WKT is not valid at {position}: {cause}")]
    Syntax { position: TextPosition, cause: SyntaxError },
    #[error("the WKT holds no polygon to walk on")]
    NoPolygon,
    #[error("the floor is only {width:.6} across. If that is degrees of longitude and latitude, project it to metres")]
    Tiny { width: f64 },
    #[error("the scene has no floor to write")]
    NoFloorToWrite,
}

/// What is wrong at one place in the text.
#[derive(Debug, thiserror::Error)]
pub enum SyntaxError {
    #[error("expected {expected}, and found `{found:.30}`")]
    Unexpected { expected: &'static str, found: String },
    #[error("the text ends where {expected} belongs; is it cut off?")]
    CutOff { expected: &'static str },
    #[error("this follows a geometry that is already complete; has a bracket been closed too early?")]
    AfterGeometry,
    #[error("`{name:.30}` is no type of geometry{}", suggestion(name, known.iter().copied()))]
    UnknownType { name: String, known: &'static [&'static str] },
    #[error("{name} has arcs, which are not read; export it with its curves as straight segments")]
    Curved { name: String },
    #[error("a point has one number. A comma separates points, so write a decimal comma as a point: 20.5, not 20,5")]
    LoneNumber,
    #[error("a point has {count} numbers where {expected} belong; is a comma missing, or a decimal comma used?")]
    WrongDimension { count: usize, expected: usize },
    #[error("a ring needs at least 3 points")]
    ShortRing,
    #[error("it is nested more than {0} deep")]
    NestedTooDeep(usize),
    #[error("it has more than the limit of {0} points and parts")]
    TooLarge(usize),
}
