//! Converting recorded trajectories to PedPy's text format or to CSV.

use super::database;
use super::error::OutputError;
use super::folder::TRAJECTORIES_FILE;
use crate::formats::{extension, write_atomically_with};
use glam::DVec2;
use rusqlite::{OpenFlags, Row};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The columns are in the order in which [`TrajectoryPoint::from_row`] takes them.
const SELECT_POINTS: &str = "SELECT id, frame, pos_x, pos_y, ori_x, ori_y, stress FROM trajectory_data";
const SELECT_FRAME_RATE: &str = "SELECT CAST(value AS REAL) FROM metadata WHERE key = 'fps'";

/// A text format for trajectories, with a line for each person in each frame.
#[derive(Clone, Copy)]
enum TextFormat {
    PedPy,
    Csv,
}

/// One person in one frame.
struct TrajectoryPoint {
    id: u32,
    frame: u32,
    position: DVec2,
    heading: DVec2,
    stress: f64,
}

/// Returns the path itself if it names a `.sqlite` file, or else the trajectories in the run's folder that it names.
pub fn find_trajectory_file(path: &Path) -> Option<PathBuf> {
    if extension(path) == "sqlite" {
        return Some(path.into());
    }
    let in_folder = path.join(TRAJECTORIES_FILE);
    in_folder.exists().then_some(in_folder)
}

/// Streams the rows of a database into a `.txt` or a `.csv` file, and returns their number.
pub fn export_trajectories(database_path: &Path, output: &Path) -> Result<u64, OutputError> {
    let format = match extension(output).as_str() {
        "txt" => TextFormat::PedPy,
        "csv" => TextFormat::Csv,
        _ => return Err(OutputError::UnknownTrajectoryFormat { path: output.into() }),
    };
    let read_error = |cause| OutputError::NoTrajectories { path: database_path.into(), cause };
    let database = database::open(database_path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(read_error)?;
    let frames_per_s: f64 = database.query_row(SELECT_FRAME_RATE, [], |row| row.get(0)).map_err(read_error)?;
    let mut select = database.prepare(SELECT_POINTS).map_err(read_error)?;
    let points = select.query_map([], TrajectoryPoint::from_row).map_err(read_error)?;

    let mut row_count = 0;
    let written = write_atomically_with(output, |file| {
        format.write_header(file, frames_per_s)?;
        for point in points {
            format.write_point(file, &point.map_err(io::Error::other)?, frames_per_s)?;
            row_count += 1;
        }
        Ok(())
    });
    // A row that could not be read comes back wrapped as an I/O error, but is the database's fault.
    written.map_err(|error| match error.downcast::<rusqlite::Error>() {
        Ok(cause) => read_error(cause),
        Err(cause) => OutputError::unwritable(output)(cause),
    })?;
    Ok(row_count)
}

impl TrajectoryPoint {
    fn from_row(row: &Row) -> rusqlite::Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            frame: row.get(1)?,
            position: DVec2::new(row.get(2)?, row.get(3)?),
            heading: DVec2::new(row.get(4)?, row.get(5)?),
            stress: row.get(6)?,
        })
    }
}

impl TextFormat {
    fn write_header(self, file: &mut impl Write, frames_per_s: f64) -> io::Result<()> {
        match self {
            Self::PedPy => writeln!(file, "# framerate: {frames_per_s} fps\n# id frame x/m y/m z/m"),
            Self::Csv => writeln!(file, "id,frame,time_s,x_m,y_m,heading_x,heading_y,stress"),
        }
    }

    fn write_point(self, file: &mut impl Write, point: &TrajectoryPoint, frames_per_s: f64) -> io::Result<()> {
        let &TrajectoryPoint { id, frame, position: DVec2 { x, y }, heading, stress } = point;
        match self {
            Self::PedPy => writeln!(file, "{id} {frame} {x:.4} {y:.4} 0"),
            Self::Csv => {
                let time_s = f64::from(frame) / frames_per_s;
                writeln!(file, "{id},{frame},{time_s:.3},{x:.4},{y:.4},{:.4},{:.4},{stress:.4}", heading.x, heading.y)
            }
        }
    }
}
