//! Starts the real window, works it with xdotool, and reads its state through `THRONG_PROBE`.

use crate::harness::TestDir;
use serde_json::Value;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Waits for sole use of the display. There is one screen and one mouse, so tests take turns.
pub fn lock_display() -> MutexGuard<'static, ()> {
    static DISPLAY: Mutex<()> = Mutex::new(());
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A running throng with its window open. Dropping it ends the process.
pub struct Window<'a> {
    dir: &'a TestDir,
    process: Child,
    /// The window's id in the X server.
    id: String,
    _display_lock: MutexGuard<'static, ()>,
}

/// Runs xdotool with arguments that are separated by spaces, and returns what it prints.
fn xdotool(arguments: &str) -> String {
    let output = Command::new("xdotool").args(arguments.split(' ')).output().expect("xdotool is installed");
    String::from_utf8(output.stdout).unwrap()
}

impl<'a> Window<'a> {
    /// Starts throng with these arguments, and waits until its window has the keyboard.
    pub fn open(dir: &'a TestDir, arguments: &str) -> Self {
        let display_lock = lock_display();
        std::fs::remove_file(dir.path("probe.json")).ok();
        let mut command = dir.command(arguments);
        command.env("THRONG_PROBE", dir.path("probe.json")).env("XDG_DATA_HOME", dir.path("data"));
        let mut window =
            Self { dir, process: command.spawn().unwrap(), id: String::new(), _display_lock: display_lock };
        window.wait_until("the panels show", |state| state["frame"].as_u64() > Some(5));
        window.id = xdotool(&format!("search --sync --onlyvisible --pid {}", window.process.id())).trim().into();
        window.send_input(&format!("windowfocus {}", window.id));
        window
    }

    /// What the window wrote to the probe file in its latest frame, or null before its first.
    pub fn state(&self) -> Value {
        let bytes = std::fs::read(self.dir.path("probe.json")).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    /// Waits until a condition on the state holds, and returns that state.
    ///
    /// Software rendering is slow, so tests wait on state and never on the clock.
    pub fn wait_until(&self, description: &str, condition: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let state = self.state();
            if condition(&state) {
                return state;
            }
            assert!(started.elapsed() < Duration::from_secs(120), "gave up waiting until {description}: {state}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs xdotool, and waits until the window has taken it in.
    pub fn send_input(&self, arguments: &str) {
        xdotool(arguments);
        let frame = self.state()["frame"].as_u64().unwrap();
        self.wait_until("frames pass", |state| state["frame"].as_u64() >= Some(frame + 3));
    }

    pub fn move_mouse_to(&self, [x, y]: [f64; 2]) {
        self.send_input(&format!("mousemove --window {} {x:.0} {y:.0}", self.id));
    }

    /// Where a point of the ground is in the window.
    fn ground_to_screen(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let state = self.state();
        let clip_from_world: glam::DMat4 = serde_json::from_value(state["clip_from_world"].clone()).unwrap();
        let [width, height]: [f64; 2] = serde_json::from_value(state["window"].clone()).unwrap();
        let clip = clip_from_world.project_point3(glam::DVec3::new(x, 0.0, -y));
        [(1.0 + clip.x) / 2.0 * width, (1.0 - clip.y) / 2.0 * height]
    }

    pub fn click_floor(&self, at: [f64; 2]) {
        self.move_mouse_to(self.ground_to_screen(at));
        self.send_input("click 1");
    }

    pub fn drag_floor(&self, from: [f64; 2], to: [f64; 2]) {
        self.move_mouse_to(self.ground_to_screen(from));
        self.send_input("mousedown 1");
        self.move_mouse_to(self.ground_to_screen(to));
        self.send_input("mouseup 1");
    }

    /// Clicks the widget with the shortest label that holds this text.
    pub fn click(&self, label: &str) {
        let find_widget = |state: &Value| {
            let matches = state["widgets"].as_object()?.iter().filter(|(text, _)| text.contains(label));
            let (_, centre) = matches.min_by_key(|(text, _)| text.len())?;
            serde_json::from_value(centre.clone()).ok()
        };
        let state = self.wait_until(label, |state| find_widget(state).is_some());
        self.move_mouse_to(find_widget(&state).unwrap());
        self.send_input("click 1");
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
