//! Recording trajectories in JuPedSim's SQLite format, version 2, on a thread of their own as the run goes.

use super::database::{self, DatabaseError};
use super::folder::THRONG_VERSION;
use crate::formats::walkable_area_wkt;
use crate::geometry::Floor;
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::BuiltScene;
use glam::DVec2;
use rusqlite::{Connection, Result, Statement, params};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Frames are committed this often, so a killed run loses at most about this much work.
const COMMIT_INTERVAL: Duration = Duration::from_secs(1);
/// The simulation waits when the disk is this many frames behind.
const MAX_QUEUED_FRAMES: usize = 8;
/// One `INSERT` adds this many rows, which is faster than a statement for each.
const ROWS_PER_INSERT: usize = 64;
/// The values of a row other than its frame, which all rows of a statement share.
const PARAMETERS_PER_ROW: usize = 6;

/// JuPedSim's tables, with one more column for stress.
const SCHEMA: &str = "
    CREATE TABLE trajectory_data (
        frame INTEGER NOT NULL, id INTEGER NOT NULL,
        pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL, stress REAL NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
    CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
    CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);";

/// What the writing thread is sent for each frame.
struct Frame {
    people: Vec<PersonSnapshot>,
    /// The scene at that time, whose floor an event may have changed.
    built: BuiltScene,
}

/// The simulation's end of a recording in progress.
pub struct TrajectoryRecorder {
    steps_per_frame: u64,
    sender: SyncSender<Frame>,
    writer: JoinHandle<Result<(), DatabaseError>>,
}

impl TrajectoryRecorder {
    /// Creates the database and starts the writing thread. The frame rate is the nearest to the scene's that a whole
    /// number of steps gives.
    pub fn create(path: &Path, simulation: &Simulation) -> Result<Self, DatabaseError> {
        let settings = &simulation.built().scene.run;
        let steps_per_frame = (1.0 / (settings.frames_per_s * settings.step_s)).round().max(1.0);
        let frames_per_s = 1.0 / (steps_per_frame * settings.step_s);
        let database = database::create(path, |database| {
            database.execute_batch(SCHEMA)?;
            set_metadata(database, "version", "2")?;
            set_metadata(database, "fps", &format!("{frames_per_s:?}"))?;
            set_metadata(database, "throng", THRONG_VERSION)?;
            set_metadata(database, "seed", &settings.seed.to_string())
        })?;
        let (sender, receiver) = sync_channel(MAX_QUEUED_FRAMES);
        let path = path.to_owned();
        let writer = std::thread::spawn(move || {
            write_frames(&database, receiver)?;
            database::finish(database, &path)
        });
        Ok(Self { steps_per_frame: steps_per_frame as u64, sender, writer })
    }

    /// Records the present step, if a frame is due. It breaks once writing has failed, and [`Self::finish`] says why.
    pub fn observe(&self, simulation: &Simulation) -> ControlFlow<()> {
        if simulation.clock().steps.is_multiple_of(self.steps_per_frame) {
            let frame = Frame { people: simulation.people(), built: simulation.built().clone() };
            if self.sender.send(frame).is_err() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    /// Waits until every frame is on the disk and the database is closed.
    pub fn finish(self) -> Result<(), DatabaseError> {
        // Closing the channel is what ends the writing thread.
        drop(self.sender);
        self.writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn set_metadata(database: &Connection, key: &str, value: &str) -> Result<()> {
    database.execute("INSERT OR REPLACE INTO metadata VALUES (?, ?)", [key, value])?;
    Ok(())
}

/// Writes frames until the channel is closed. This is the body of the writing thread.
fn write_frames(database: &Connection, frames: Receiver<Frame>) -> Result<()> {
    let mut insert_one = prepare_insert(database, 1)?;
    let mut insert_batch = prepare_insert(database, ROWS_PER_INSERT)?;
    let mut insert_frame = database.prepare("INSERT INTO frame_data VALUES (?, ?)")?;
    let mut geometries = GeometryTable::default();
    let mut last_commit = Instant::now();
    database.execute_batch("BEGIN")?;
    for (Frame { people, built }, frame_number) in frames.into_iter().zip(0_i64..) {
        insert_frame.execute([frame_number, geometries.id_of_floor(database, &built)?])?;
        let (batches, rest) = people.as_chunks::<ROWS_PER_INSERT>();
        for batch in batches {
            insert_rows(&mut insert_batch, frame_number, batch, &built.floor)?;
        }
        for single in rest.chunks(1) {
            insert_rows(&mut insert_one, frame_number, single, &built.floor)?;
        }
        if last_commit.elapsed() > COMMIT_INTERVAL {
            database.execute_batch("COMMIT; BEGIN")?;
            last_commit = Instant::now();
        }
    }
    database.execute_batch("COMMIT")
}

/// Prepares a statement that inserts this many rows of one frame. The frame's number is its first parameter.
fn prepare_insert(database: &Connection, row_count: usize) -> Result<Statement<'_>> {
    let rows = vec!["(?1, ?, ?, ?, ?, ?, ?)"; row_count].join(", ");
    database.prepare(&format!("INSERT OR FAIL INTO trajectory_data VALUES {rows}"))
}

/// Runs a statement from [`prepare_insert`], which must have a row for each of these people.
fn insert_rows(statement: &mut Statement, frame_number: i64, people: &[PersonSnapshot], floor: &Floor) -> Result<()> {
    statement.raw_bind_parameter(1, frame_number)?;
    for (row, person) in people.iter().enumerate() {
        let id_parameter = 2 + row * PARAMETERS_PER_ROW;
        statement.raw_bind_parameter(id_parameter, person.id.0)?;
        let position = floor.global(person.position);
        let heading = person.heading.as_dvec2();
        let values = [position.x, position.y, heading.x, heading.y, person.stress.into()];
        for (value, parameter) in values.into_iter().zip(id_parameter + 1..) {
            statement.raw_bind_parameter(parameter, value)?;
        }
    }
    statement.raw_execute()?;
    Ok(())
}

/// Keeps the `geometry` table, which gets a row each time that the floor changes.
#[derive(Default)]
struct GeometryTable {
    last_floor: Option<Arc<Floor>>,
    /// The id of the last row, counting from 1. JuPedSim calls it a hash.
    last_id: i64,
    /// The corners of the box round every floor so far.
    bounds: Option<(DVec2, DVec2)>,
}

impl GeometryTable {
    /// Returns the id of the scene's floor, and first adds a row for it if it is not the last frame's floor.
    fn id_of_floor(&mut self, database: &Connection, built: &BuiltScene) -> Result<i64> {
        let is_unchanged = self.last_floor.as_ref().is_some_and(|last| Arc::ptr_eq(last, &built.floor));
        if !is_unchanged {
            self.last_floor = Some(built.floor.clone());
            self.last_id += 1;
            let wkt = walkable_area_wkt(&built.floor, &built.scene);
            database.execute("INSERT INTO geometry VALUES (?, ?)", params![self.last_id, wkt])?;
            self.extend_bounds(database, &built.floor)?;
        }
        Ok(self.last_id)
    }

    /// Widens the bounds in the metadata to take in a floor.
    fn extend_bounds(&mut self, database: &Connection, floor: &Floor) -> Result<()> {
        let (local_min, local_max) = floor.walls.bounds().unwrap_or_default();
        let mut min = floor.global(local_min);
        let mut max = floor.global(local_max);
        if let Some((earlier_min, earlier_max)) = self.bounds {
            min = earlier_min.min(min);
            max = earlier_max.max(max);
        }
        self.bounds = Some((min, max));
        for (key, value) in [("xmin", min.x), ("xmax", max.x), ("ymin", min.y), ("ymax", max.y)] {
            set_metadata(database, key, &value.to_string())?;
        }
        Ok(())
    }
}
