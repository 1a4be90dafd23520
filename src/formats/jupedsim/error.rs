//! Why a JuPedSim scenario cannot be read or written.

use super::syntax::JsonError;
use crate::formats::text::TextError;
use crate::formats::wkt::WktError;
use crate::scene::{BrokenReference, suggestion};
use zip::result::ZipError;

/// Why a scenario gives no scene.
#[derive(Debug, thiserror::Error)]
pub enum ScenarioError {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] std::io::Error),
    #[error("cannot be read: {0}")]
    Zip(#[from] ZipError),
    #[error(transparent)]
    Text(#[from] TextError),
    /// One file of a folder or a ZIP cannot be read.
    #[error("{name}: {cause}")]
    InFile { name: String, cause: Box<Self> },
    #[error("it holds no .json file, so it is no JuPedSim scenario")]
    NoJsonFile,
    #[error("a scenario has one .{extension} file, and this has {}", names.join(", "))]
    SeveralFiles { extension: &'static str, names: Vec<String> },

    #[error(transparent)]
    InvalidJson(#[from] JsonError),
    #[error("this JSON is not a JuPedSim scenario, which is an object with `exits`")]
    NotAnObject,
    #[error("there is no floor: give `walkable_area_wkt`, or open the folder or ZIP that has the .wkt file")]
    NoFloor,
    #[error(transparent)]
    Wkt(#[from] WktError),
    /// The value at a path such as `exits.north.coordinates` is wrong.
    #[error("{path}: {cause}")]
    Field { path: String, cause: FieldError },
    #[error("journey \"{id}\": {cause}")]
    Journey { id: String, cause: JourneyError },
}

/// What is wrong with one value in a scenario's JSON.
#[derive(Debug, thiserror::Error)]
pub enum FieldError {
    /// `json` is the value as JSON text, of which the message shows only the start.
    #[error("{json:.60} must be {expected}")]
    WrongType { json: String, expected: &'static str },
    #[error("`{value}` is unknown{}", suggestion(value, choices.iter().copied()))]
    UnknownChoice { value: String, choices: &'static [&'static str] },
    /// A string that should hold JSON does not.
    #[error(transparent)]
    InvalidEmbeddedJson(JsonError),
    #[error("an id is missing")]
    MissingId,
    #[error("`{0}` is missing")]
    Missing(&'static str),
    #[error("`coordinates` needs at least 3 points")]
    TooFewPoints,
    #[error("a scenario needs at least one exit")]
    NoExits,
    #[error("there is no journey \"{id}\"")]
    UnknownJourney { id: String },
}

/// Why a journey cannot be turned into routes.
#[derive(Debug, thiserror::Error)]
pub enum JourneyError {
    #[error("there is no checkpoint, exit or distribution \"{stage}\"")]
    UnknownStage { stage: String },
    #[error("\"{stage}\" is the id of two different stages; give each its own")]
    AmbiguousStage { stage: String },
    #[error("another journey has the same id")]
    RepeatedId,
    #[error("\"{stage}\" comes after the exit \"{exit}\"")]
    StageAfterExit { stage: String, exit: String },
    #[error("it does not end at an exit")]
    NoExit,
    #[error("it goes round through \"{stage}\" for too long without an exit")]
    EndlessLoop { stage: String },
    #[error("its forks give too many different routes")]
    TooManyRoutes,
}

impl JourneyError {
    /// Names the journey that this error is about.
    pub(super) fn in_journey(self, id: &str) -> ScenarioError {
        ScenarioError::Journey { id: id.into(), cause: self }
    }
}

/// Why a scene cannot be written as a scenario.
#[derive(Debug, thiserror::Error)]
pub enum ScenarioWriteError {
    /// The scene names a goal, a waypoint or something else that it does not have.
    #[error(transparent)]
    BrokenReference(BrokenReference),
    #[error("a JuPedSim scenario needs people and a goal; a bare floor goes into .wkt")]
    NoPeopleOrGoal,
    #[error("JuPedSim needs a floor in one piece, and this one's spawns and goals are on several")]
    DisconnectedFloor,
    #[error("the ZIP cannot be made: {0}")]
    Zip(#[from] ZipError),
}
