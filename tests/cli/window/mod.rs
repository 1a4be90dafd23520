//! Tests that need a display and xdotool. `.ci/run` runs them under Xvfb.

mod driver;

use crate::Desk;
use driver::Window;

#[test]
#[ignore = "needs a display"]
fn pause_stops_the_clock_on_exactly_the_crowd_that_run_records() {
    let desk = Desk::new();
    let window = Window::open(&desk, "open station --seed 3");
    window.until("the scene plays", |state| state["step"].as_u64() > Some(40));
    window.click("Pause");
    let paused_at = window.until("it pauses", |state| state["playing"] == false)["step"].as_u64().unwrap();
    window.act("key shift");
    assert_eq!(window.state()["step"], paused_at);
    window.click("Step");
    let state = window.until("it steps", |state| state["step"] == paused_at + 1);

    let step = u32::try_from(paused_at + 1).unwrap();
    desk.expect(
        3,
        &format!("run station --seed 3 --out r --set run.frames_per_s=20 --max-time {}", f64::from(step) * 0.05),
    );
    let recorded: Vec<_> =
        desk.rows("r").into_iter().filter(|row| row.0 == step).map(|(_, id, x, y)| (id, (x, y))).collect();
    assert!(recorded.len() > 100);
    assert_eq!(state["people"], serde_json::json!(recorded));
}

#[test]
#[ignore = "needs a display"]
fn the_menu_opens_a_built_in_scene_and_restart_goes_back_to_the_start() {
    let desk = Desk::new();
    let window = Window::open(&desk, "");
    window.click("Scenes");
    window.click("Bottleneck");
    window.until("it plays", |state| state["scene"]["title"] == "Bottleneck" && state["step"].as_u64() > Some(5));
    window.act("key space");
    window.click("Restart");
    window.until("it restarts", |state| state["step"] == 0);
}

#[test]
#[ignore = "needs a display"]
fn a_screenshot_is_saved_and_the_program_exits() {
    let desk = Desk::new();
    let _turn = driver::turn();
    desk.expect(0, "open office --at 5 --screenshot shot.png");
    let picture = std::fs::read(desk.path("shot.png")).unwrap();
    // A blank window packs into a few kilobytes.
    assert!(picture.starts_with(b"\x89PNG") && picture.len() > 60_000);
    desk.expect(1, "open office --screenshot no/such/folder.png");
}
