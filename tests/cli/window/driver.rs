//! Starts the real window, works it with xdotool, and reads its state through `THRONG_PROBE`.

use crate::harness::TestDir;
use serde_json::Value;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// There is one screen and one mouse, so tests take turns.
pub fn turn() -> MutexGuard<'static, ()> {
    static DISPLAY: Mutex<()> = Mutex::new(());
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Window<'a> {
    dir: &'a TestDir,
    program: Child,
    id: String,
    _turn: MutexGuard<'static, ()>,
}

fn xdotool(arguments: &str) -> String {
    let output = Command::new("xdotool").args(arguments.split(' ')).output().expect("xdotool is installed");
    String::from_utf8(output.stdout).unwrap()
}

impl<'a> Window<'a> {
    pub fn open(dir: &'a TestDir, arguments: &str) -> Self {
        let turn = turn();
        let _ = std::fs::remove_file(dir.path("probe.json"));
        let mut command = dir.command(arguments);
        command.env("THRONG_PROBE", dir.path("probe.json")).env("XDG_DATA_HOME", dir.path("data"));
        let mut window = Self { dir, program: command.spawn().unwrap(), id: String::new(), _turn: turn };
        window.until("the panels show", |state| state["frame"].as_u64() > Some(5));
        window.id = xdotool(&format!("search --sync --onlyvisible --pid {}", window.program.id())).trim().into();
        window.act(&format!("windowfocus {}", window.id));
        window
    }

    pub fn state(&self) -> Value {
        let bytes = std::fs::read(self.dir.path("probe.json")).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    /// Software rendering is slow, so tests wait on state and never on the clock.
    pub fn until(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        let begun = Instant::now();
        loop {
            let state = self.state();
            if holds(&state) {
                return state;
            }
            assert!(begun.elapsed() < Duration::from_secs(120), "gave up waiting until {what}: {state}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs xdotool, and waits until the window has taken it in.
    pub fn act(&self, arguments: &str) {
        xdotool(arguments);
        let frame = self.state()["frame"].as_u64().unwrap();
        self.until("frames pass", |state| state["frame"].as_u64() >= Some(frame + 3));
    }

    pub fn point_at(&self, [x, y]: [f64; 2]) {
        self.act(&format!("mousemove --window {} {x:.0} {y:.0}", self.id));
    }

    fn on_screen(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let state = self.state();
        let clip_from_world: glam::DMat4 = serde_json::from_value(state["clip_from_world"].clone()).unwrap();
        let [width, height]: [f64; 2] = serde_json::from_value(state["window"].clone()).unwrap();
        let clip = clip_from_world.project_point3(glam::DVec3::new(x, 0.0, -y));
        [(1.0 + clip.x) / 2.0 * width, (1.0 - clip.y) / 2.0 * height]
    }

    pub fn click_floor(&self, at: [f64; 2]) {
        self.point_at(self.on_screen(at));
        self.act("click 1");
    }

    pub fn drag_floor(&self, from: [f64; 2], to: [f64; 2]) {
        self.point_at(self.on_screen(from));
        self.act("mousedown 1");
        self.point_at(self.on_screen(to));
        self.act("mouseup 1");
    }

    /// Clicks the widget with the shortest label that holds this text.
    pub fn click(&self, label: &str) {
        let find = |state: &Value| {
            let found = state["widgets"].as_object()?.iter().filter(|(text, _)| text.contains(label));
            serde_json::from_value(found.min_by_key(|(text, _)| text.len())?.1.clone()).ok()
        };
        self.point_at(find(&self.until(label, |state| find(state).is_some())).unwrap());
        self.act("click 1");
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}
