//! Trajectories in JuPedSim's SQLite format, version 2, written on a thread of their own as the run goes.

use crate::geometry::Floor;
use crate::runner::{PersonSnapshot, Simulation};
use crate::sim::BuiltScene;
use rusqlite::{Connection, OpenFlags, Result, Statement, params};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// A killed run loses at most about this much work.
const COMMIT_EVERY: Duration = Duration::from_secs(1);
/// The simulation waits when the disk is this many frames behind.
const FRAMES_IN_FLIGHT: usize = 8;
const ROWS_AT_ONCE: usize = 64;

/// The write-ahead log keeps a killed run's file readable.
const SCHEMA: &str = "
    PRAGMA page_size = 16384;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = OFF;
    BEGIN;
    CREATE TABLE trajectory_data (
        frame INTEGER NOT NULL, id INTEGER NOT NULL,
        pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL, stress REAL NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
    CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
    CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);";

struct Frame {
    people: Vec<PersonSnapshot>,
    built: BuiltScene,
}

pub struct Recorder {
    steps_a_frame: u64,
    frames: SyncSender<Frame>,
    writer: JoinHandle<Result<()>>,
}

impl Recorder {
    pub fn create(path: &Path, simulation: &Simulation) -> Result<Self> {
        let run = &simulation.built().scene.run;
        let steps_a_frame = (1.0 / (run.frames_per_s * run.step_s)).round().max(1.0);
        let database = Connection::open(path)?;
        database.execute_batch(SCHEMA)?;
        set(&database, "version", "2")?;
        set(&database, "fps", &format!("{:?}", 1.0 / (steps_a_frame * run.step_s)))?;
        set(&database, "throng", env!("CARGO_PKG_VERSION"))?;
        set(&database, "seed", &run.seed.to_string())?;
        database.execute_batch("COMMIT")?;
        let (frames, received) = sync_channel(FRAMES_IN_FLIGHT);
        Ok(Self {
            steps_a_frame: steps_a_frame as u64,
            frames,
            writer: std::thread::spawn(move || write(&database, received)),
        })
    }

    /// Records the present moment, if it is a frame. False once writing has failed; [`Self::finish`] says why.
    pub fn observe(&self, simulation: &Simulation) -> bool {
        !simulation.clock().steps.is_multiple_of(self.steps_a_frame)
            || self.frames.send(Frame { people: simulation.people(), built: simulation.built().clone() }).is_ok()
    }

    pub fn finish(self) -> Result<()> {
        drop(self.frames);
        self.writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

pub fn written_by_throng(path: &Path) -> bool {
    let ask = |database: Connection| database.query_row("SELECT 1 FROM metadata WHERE key = 'throng'", [], |_| Ok(()));
    Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE).and_then(ask).is_ok()
}

fn set(database: &Connection, key: &str, value: &str) -> Result<()> {
    database.execute("INSERT OR REPLACE INTO metadata VALUES (?, ?)", [key, value]).map(drop)
}

fn insert(statement: &mut Statement, frame: i64, people: &[PersonSnapshot], floor: &Floor) -> Result<()> {
    statement.raw_bind_parameter(1, frame)?;
    for (person, first) in people.iter().zip((2..).step_by(6)) {
        let (at, facing) = (floor.global(person.position), person.heading.as_dvec2());
        statement.raw_bind_parameter(first, person.id.0)?;
        for (value, index) in [at.x, at.y, facing.x, facing.y, person.stress.into()].into_iter().zip(first + 1_usize..)
        {
            statement.raw_bind_parameter(index, value)?;
        }
    }
    statement.raw_execute().map(drop)
}

fn write(database: &Connection, frames: Receiver<Frame>) -> Result<()> {
    let for_rows = |rows| {
        database.prepare(&format!(
            "INSERT OR FAIL INTO trajectory_data VALUES {}",
            vec!["(?1, ?, ?, ?, ?, ?, ?)"; rows].join(", ")
        ))
    };
    let (mut add_row, mut add_rows) = (for_rows(1)?, for_rows(ROWS_AT_ONCE)?);
    let mut add_frame = database.prepare("INSERT INTO frame_data VALUES (?, ?)")?;
    let (mut geometries, mut committed) = (Geometries::default(), Instant::now());
    database.execute_batch("BEGIN")?;
    for (Frame { people, built }, frame) in frames.into_iter().zip(0_i64..) {
        add_frame.execute([frame, geometries.number(database, &built)?])?;
        let (batches, rest) = people.as_chunks::<ROWS_AT_ONCE>();
        batches.iter().try_for_each(|batch| insert(&mut add_rows, frame, batch, &built.floor))?;
        rest.chunks(1).try_for_each(|one| insert(&mut add_row, frame, one, &built.floor))?;
        if committed.elapsed() > COMMIT_EVERY {
            database.execute_batch("COMMIT; BEGIN")?;
            committed = Instant::now();
        }
    }
    // Back to one plain file, which opens from a read-only folder too.
    database.execute_batch("COMMIT; PRAGMA journal_mode = DELETE")
}

/// The floors written so far, numbered from 1.
#[derive(Default)]
struct Geometries {
    last: Option<Arc<Floor>>,
    count: i64,
    bounds: Option<(glam::DVec2, glam::DVec2)>,
}

impl Geometries {
    fn number(&mut self, database: &Connection, built: &BuiltScene) -> Result<i64> {
        let floor = &built.floor;
        if self.last.replace(floor.clone()).is_none_or(|last| !Arc::ptr_eq(&last, floor)) {
            self.count += 1;
            database.execute(
                "INSERT INTO geometry VALUES (?, ?)",
                params![self.count, crate::formats::walkable(floor, &built.scene)],
            )?;
            let (min, max) = floor.walls.bounds().unwrap_or_default();
            let (min, max) = (floor.global(min), floor.global(max));
            let (min, max) =
                *self.bounds.insert(self.bounds.map_or((min, max), |old| (old.0.min(min), old.1.max(max))));
            for (key, value) in [("xmin", min.x), ("xmax", max.x), ("ymin", min.y), ("ymax", max.y)] {
                set(database, key, &value.to_string())?;
            }
        }
        Ok(self.count)
    }
}
