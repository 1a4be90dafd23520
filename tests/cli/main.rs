//! The real program, driven from outside. All of it is one test binary.

mod commands;
mod hard_scenes;
mod manual;
mod realism;
mod studies;
#[cfg(feature = "gui")]
mod window;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// A folder to work in.
struct Desk(TempDir);

/// Frame, id, x, y.
type Row = (u32, u32, f64, f64);

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn expect(&self, code: i32, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(code),
            "throng {arguments}: {}{}",
            text(&output.stdout),
            text(&output.stderr)
        );
        output
    }

    fn summary(&self, out: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path(out).join("summary.json")).unwrap()).unwrap()
    }

    fn database(&self, out: &str) -> rusqlite::Connection {
        let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
        rusqlite::Connection::open_with_flags(self.path(out).join("trajectories.sqlite"), flags).unwrap()
    }

    fn rows(&self, out: &str) -> Vec<Row> {
        let database = self.database(out);
        let mut select = database.prepare("SELECT frame, id, pos_x, pos_y FROM trajectory_data").unwrap();
        select.query_map([], |row| row.try_into()).unwrap().map(Result::unwrap).collect()
    }
}
