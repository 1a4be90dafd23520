//! Recorded trajectories as PedPy's text or as CSV.

use super::folder::{OutputError, TRAJECTORIES, unwritable};
use crate::formats::{extension, write_whole_with};
use rusqlite::{Connection, OpenFlags};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The file of trajectories that a path is, or that a run's folder holds.
pub fn trajectories_at(path: &Path) -> Option<PathBuf> {
    let is_file = extension(path) == "sqlite";
    is_file.then(|| path.into()).or_else(|| Some(path.join(TRAJECTORIES)).filter(|file| file.exists()))
}

/// Streams the rows into a `.txt` or a `.csv`, and gives their number.
pub fn export_tracks(from: &Path, to: &Path) -> Result<u64, OutputError> {
    let is_csv = match extension(to).as_str() {
        "csv" => true,
        "txt" => false,
        _ => return Err(OutputError::Unfit(to.into(), "trajectories are written as PedPy's .txt or as .csv".into())),
    };
    let unfit = |error: rusqlite::Error| {
        OutputError::Unfit(from.into(), format!("it holds no trajectories of throng's: {error}"))
    };
    let database = Connection::open_with_flags(from, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(unfit)?;
    let fps: f64 = database
        .query_row("SELECT CAST(value AS REAL) FROM metadata WHERE key = 'fps'", [], |row| row.get(0))
        .map_err(unfit)?;
    let mut select =
        database.prepare("SELECT id, frame, pos_x, pos_y, ori_x, ori_y, stress FROM trajectory_data").map_err(unfit)?;
    let rows = select.query_map([], |row| <(u32, u32, f64, f64, f64, f64, f64)>::try_from(row)).map_err(unfit)?;
    let (mut count, mut fault) = (0, None);
    let written = write_whole_with(to, |file| {
        match is_csv {
            true => writeln!(file, "id,frame,time_s,x_m,y_m,heading_x,heading_y,stress")?,
            false => writeln!(file, "# framerate: {fps} fps\n# id frame x/m y/m z/m")?,
        }
        for row in rows {
            let (id, frame, x, y, ahead_x, ahead_y, stress) =
                row.map_err(|error| io::Error::other(fault.insert(unfit(error)).to_string()))?;
            match is_csv {
                true => writeln!(
                    file,
                    "{id},{frame},{:.3},{x:.4},{y:.4},{ahead_x:.4},{ahead_y:.4},{stress:.4}",
                    f64::from(frame) / fps
                )?,
                false => writeln!(file, "{id} {frame} {x:.4} {y:.4} 0")?,
            }
            count += 1;
        }
        Ok(())
    });
    written.map_err(|error| fault.unwrap_or_else(|| unwritable(to)(error)))?;
    Ok(count)
}
