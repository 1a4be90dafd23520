//! Tests that need a display and xdotool. `.ci/run` runs them under Xvfb.

mod driver;

use crate::harness::TestDir;
use driver::Window;
use serde_json::Value;

/// Whether anyone in the probe's state stands at an x and a y that meet a condition.
fn is_anyone_at(state: &Value, condition: fn(f64, f64) -> bool) -> bool {
    let people: Vec<(u32, [f64; 2])> = serde_json::from_value(state["people"].clone()).unwrap();
    people.into_iter().any(|(_, [x, y])| condition(x, y))
}

#[test]
#[ignore = "needs a display"]
fn pause_stops_the_clock_on_exactly_the_crowd_that_run_records() {
    let dir = TestDir::new();
    let window = Window::open(&dir, "open station --seed 3");
    window.wait_until("the scene plays", |state| state["step"].as_u64() > Some(40));
    window.click("Pause");
    let paused_at = window.wait_until("it pauses", |state| state["playing"] == false)["step"].as_u64().unwrap();
    window.send_input("key shift");
    assert_eq!(window.state()["step"], paused_at);
    window.click("Step");
    let state = window.wait_until("it steps", |state| state["step"] == paused_at + 1);

    let step = u32::try_from(paused_at + 1).unwrap();
    dir.expect_exit(
        3,
        &format!("run station --seed 3 --out r --set run.frames_per_s=20 --max-time {}", f64::from(step) * 0.05),
    );
    let recorded: Vec<_> =
        dir.rows("r").into_iter().filter(|row| row.frame == step).map(|row| (row.id, (row.x, row.y))).collect();
    assert!(recorded.len() > 100);
    assert_eq!(state["people"], serde_json::json!(recorded));
}

#[test]
#[ignore = "needs a display"]
fn the_menu_opens_a_built_in_scene_and_restart_goes_back_to_the_start() {
    let dir = TestDir::new();
    let window = Window::open(&dir, "");
    window.click("Scenes");
    window.click("Bottleneck");
    window.wait_until("it plays", |state| state["scene"]["title"] == "Bottleneck" && state["step"].as_u64() > Some(5));
    window.send_input("key space");
    window.click("Restart");
    window.wait_until("it restarts", |state| state["step"] == 0);
}

#[test]
#[ignore = "needs a display"]
fn a_screenshot_is_saved_and_the_program_exits() {
    let dir = TestDir::new();
    let _display_lock = driver::lock_display();
    dir.expect_exit(0, "open office --at 5 --screenshot shot.png");
    let picture = std::fs::read(dir.path("shot.png")).unwrap();
    // A blank window packs into a few kilobytes.
    assert!(picture.starts_with(b"\x89PNG") && picture.len() > 60_000);
    dir.expect_exit(1, "open office --screenshot no/such/folder.png");
}

#[test]
#[ignore = "needs a display"]
fn a_room_is_drawn_run_walled_off_undone_saved_and_reopened() {
    let dir = TestDir::new();
    let window = Window::open(&dir, "open bottleneck");
    window.send_input("key ctrl+n");
    window.wait_until("the floor is empty", |state| state["scene"]["title"] == "Untitled");
    window.click("Room");
    window.drag_floor([2.0, 3.0], [10.0, 13.0]);
    window.send_input("key d");
    window.click_floor([10.0, 5.0]);
    window.send_input("key s");
    window.drag_floor([3.0, 4.0], [8.0, 9.0]);
    window.send_input("key g");
    window.drag_floor([23.0, 4.0], [24.0, 6.0]);
    window.send_input("key x");
    window.click_floor([5.0, 15.0]);
    let drawn = window.state()["scene"].clone();
    assert!(["spawns", "goals", "stressors"].iter().all(|kind| drawn[kind].as_array().unwrap().len() == 1), "{drawn}");

    // Behind the panel on the left, a click with the stressor tool must place nothing.
    window.move_mouse_to([100.0, 600.0]);
    window.send_input("click 1");
    assert_eq!(window.state()["scene"], drawn);

    window.send_input("key space");
    window.wait_until("people leave the room", |state| is_anyone_at(state, |x, _| x > 10.5));
    window.send_input("key space");
    window.send_input("key w");
    window.drag_floor([20.0, 0.0], [20.0, 11.0]);
    window.send_input("key space");
    window.wait_until("people go round the new wall", |state| is_anyone_at(state, |x, y| x > 19.0 && y > 11.0));
    window.send_input("key ctrl+z");
    window.wait_until("the wall is gone", |state| state["scene"] == drawn);

    window.send_input("key ctrl+s");
    window.click("📥");
    window.wait_until("it is saved", |_| dir.path("scene.ron").exists());
    drop(window);
    assert_eq!(Window::open(&dir, "open scene.ron").state()["scene"], drawn);
}
