//! Running the program in a temporary folder, and reading its results.

use rusqlite::{Connection, OpenFlags};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// A temporary folder that the program runs in. Every name given to a method is a path within it.
pub struct TestDir(TempDir);

/// One row of the table `trajectory_data`: where one person is at one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrajectoryRow {
    pub frame: u32,
    pub id: u32,
    pub x: f64,
    pub y: f64,
}

/// Returns the full path of a file in the repository.
pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Reads the program's output as text.
pub fn utf8(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

pub fn read_json(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

impl TestDir {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes a file, and makes the folders on the way to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Copies a file of the repository into the folder.
    pub fn copy_from_project(&self, source: &str, name: &str) {
        self.write(name, std::fs::read(project_path(source)).unwrap());
    }

    /// Prepares a call of the program, with arguments that are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Runs the program to its end, and asserts its exit code.
    pub fn expect_exit(&self, code: i32, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(code),
            "throng {arguments}: {}{}",
            utf8(&output.stdout),
            utf8(&output.stderr)
        );
        output
    }

    /// Reads `summary.json` from a folder of results.
    pub fn summary(&self, out: &str) -> Value {
        read_json(&self.path(out).join("summary.json"))
    }

    /// Opens `trajectories.sqlite` in a folder of results.
    pub fn database(&self, out: &str) -> Connection {
        Connection::open_with_flags(self.path(out).join("trajectories.sqlite"), OpenFlags::SQLITE_OPEN_READ_ONLY)
            .unwrap()
    }

    /// Reads every trajectory row from a folder of results, in the order in which they are stored.
    pub fn rows(&self, out: &str) -> Vec<TrajectoryRow> {
        let database = self.database(out);
        let mut select = database.prepare("SELECT frame, id, pos_x, pos_y FROM trajectory_data").unwrap();
        let rows = select.query_map([], |row| {
            Ok(TrajectoryRow { frame: row.get(0)?, id: row.get(1)?, x: row.get(2)?, y: row.get(3)? })
        });
        rows.unwrap().map(Result::unwrap).collect()
    }
}
