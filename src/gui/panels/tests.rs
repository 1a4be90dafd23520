//! The panels and tools, driven through egui without a window.

use super::layout::Panels;
use crate::formats;
use crate::gui::state::{CameraMove, EditorState, FilePurpose, LeaveAction, Selection, UserFolder};
use crate::gui::widgets::theme;
use crate::scene::{Edit, ObjectKind, Shape, Source, ValidScene};
use crate::sim::PersonId;
use bevy::prelude::{Mat4, Vec2, Vec3};
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use glam::ivec2;
use std::path::Path;
use std::sync::Arc;

/// A window of 1280 × 720 that looks down on the ground round (12, 8), which fills it behind the panels too.
struct TestWindow {
    harness: Harness<'static, EditorState>,
}

impl TestWindow {
    fn with(path: &Path, folder: UserFolder) -> Self {
        let mut editor =
            EditorState::new(formats::load(path, &Default::default()).unwrap(), formats::path_on_disk(path), folder);
        let camera = Mat4::look_at_rh(Vec3::new(12.0, 200.0, -8.0), Vec3::new(12.0, 0.0, -8.0), Vec3::NEG_Z);
        editor.projection.clip_from_world = Mat4::perspective_infinite_reverse_rh(0.15, 1280.0 / 720.0, 0.5) * camera;
        let mut panels = Panels::default();
        let harness = Harness::builder()
            .with_size([1280.0, 720.0])
            .with_step_dt(0.05)
            .build_ui_state(move |ui, editor| panels.show(ui, editor), editor);
        theme::apply(&harness.ctx);
        let mut window = Self { harness };
        window.settle();
        window
    }

    fn open(name: &str) -> Self {
        Self::with(Path::new(name), UserFolder::default())
    }

    fn empty() -> Self {
        let mut window = Self::open("bottleneck");
        window.editor().request_leave(LeaveAction::New);
        window
    }

    /// Runs enough frames for input to take effect and for the layout to follow.
    fn settle(&mut self) {
        self.harness.run_steps(4);
    }

    fn editor(&mut self) -> &mut EditorState {
        self.harness.state_mut()
    }

    fn scene(&self) -> Arc<ValidScene> {
        self.harness.state().session.document().clone()
    }

    /// Clicks the last widget whose label holds this text, which is the topmost one.
    fn press(&mut self, label: &str) {
        self.harness
            .query_all_by_label_contains(label)
            .last()
            .unwrap_or_else(|| panic!("nothing says {label}"))
            .click();
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
        self
    }

    /// Presses a key with no modifiers, as one does to choose a tool.
    fn tool(&mut self, key: Key) -> &mut Self {
        self.key(Modifiers::NONE, key)
    }

    fn drag_on_screen(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        for event in [Event::PointerMoved(from), button(from, true), Event::PointerMoved(to), button(to, false)] {
            self.harness.event(event);
        }
        self.settle();
    }

    /// Drags between two points of the ground, given in metres.
    fn drag(&mut self, from: (f32, f32), to: (f32, f32)) -> &mut Self {
        let [from, to] = [from, to].map(|point| self.editor().projection.to_screen(point.into(), 0.0).unwrap());
        self.drag_on_screen(from, to);
        self
    }

    fn click(&mut self, at: (f32, f32)) -> &mut Self {
        self.drag(at, at)
    }

    /// Runs frames for long enough that the scene's file is checked and the autosave is written.
    fn wait_for_disk_sync(&mut self) {
        self.harness.run_steps(25);
    }
}

#[test]
fn the_queue_tool_gives_the_nearest_waypoint_a_line_with_its_head_there() {
    let mut window = TestWindow::empty();
    window.tool(Key::Y).click((8.5, 3.5)).click((17.5, 3.5));
    window.tool(Key::Q).click((13.0, 8.0)).click((13.0, 3.5)).click((16.5, 3.5)).click((16.5, 3.5));
    let scene = window.scene();
    let [far, near] = &scene.waypoints[..] else { panic!("{scene:?}") };
    assert_eq!((far.servers, near.servers), (None, Some(1)));
    assert_eq!(near.queue, [(16.5, 3.5).into(), (13.0, 3.5).into(), (13.0, 8.0).into()]);
    assert!(window.shows("Service time"));
}

#[test]
fn every_tool_draws_its_object_in_one_step_of_undo() {
    let mut window = TestWindow::empty();
    let blank = window.scene();
    window.tool(Key::R).drag((2.1, 2.1), (9.9, 8.1)).tool(Key::D).click((10.1, 5.0));
    window.tool(Key::F).drag((24.5, 1.5), (25.5, 3.5)).tool(Key::E).click((0.5, 15.5));
    window.tool(Key::L).click((12.0, 12.0)).click((15.0, 14.0)).click((18.0, 12.0)).click((18.0, 12.0));
    window.tool(Key::P).click((14.0, 5.0)).tool(Key::S).drag((3.0, 3.0), (8.0, 7.0)).tool(Key::G).click((22.5, 5.5));
    window
        .tool(Key::Y)
        .click((17.5, 3.5))
        .tool(Key::Z)
        .drag((19.0, 2.0), (21.0, 9.0))
        .tool(Key::X)
        .drag((6.0, 12.0), (8.0, 12.0));
    window.tool(Key::C).click((10.0, 5.5));
    window.tool(Key::M).drag((11.0, 4.0), (11.0, 6.0));
    window.tool(Key::A).drag((11.0, 10.0), (22.0, 10.0));
    let scene = window.scene();
    for &kind in ObjectKind::ALL {
        let has_tool = !matches!(kind, ObjectKind::Area | ObjectKind::Population | ObjectKind::Underlay);
        assert_eq!(scene.names(kind).len(), if has_tool { 1 } else { 0 }, "{kind:?} in {scene:?}");
    }
    assert_eq!((scene.floor.doors[0].at, scene.floor.walls[0].points.len()), ((10.0, 5.0).into(), 3));
    assert_eq!(scene.spawns[0].area, Shape::Rect((3.0, 3.0).into(), (8.0, 7.0).into()));
    assert_eq!(scene.stressors[0].source, Source::Point { at: (6.0, 12.0).into(), radius_m: 2.0 });
    assert_eq!(window.editor().simulation().head_count().present, 20);
    for _ in 0..14 {
        assert_ne!(window.scene(), blank);
        window.key(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(window.scene(), blank);
}

#[test]
fn a_click_between_tiles_builds_a_wall_and_a_click_on_it_removes_it() {
    let mut window = TestWindow::empty();
    window.tool(Key::W).click((4.5, 3.1));
    assert_eq!(window.scene().floor.tiles.walls, [(ivec2(4, 3), ivec2(5, 3))]);
    window.click((4.4, 3.0)).drag((7.0, 2.0), (7.3, 9.0));
    assert_eq!(window.scene().floor.tiles.walls, [(ivec2(7, 2), ivec2(7, 9))]);
}

#[test]
fn a_click_on_a_panel_never_edits_the_floor_behind_it() {
    let mut window = TestWindow::empty();
    window.tool(Key::P);
    let view = window.editor().projection.viewport;
    // These points are on the two side panels, the two bars and the legend.
    for at in
        [(100.0, 560.0), (1150.0, 600.0), (700.0, 14.0), (700.0, 700.0), (view.left() + 150.0, view.bottom() - 22.0)]
    {
        window.drag_on_screen(at.into(), at.into());
        window.drag_on_screen(at.into(), view.center());
    }
    assert!(!window.editor().session.can_undo());
    window.drag_on_screen(view.center(), view.center());
    assert!(window.editor().session.can_undo());
}

#[test]
fn an_object_is_selected_moved_resized_duplicated_and_deleted() {
    let mut window = TestWindow::empty();
    window.tool(Key::X).click((6.0, 6.0)).tool(Key::V).drag((6.6, 5.4), (9.6, 6.4)).drag((12.0, 7.0), (14.0, 7.0));
    window.drag((9.0, 7.0 + 0.6 * 4.0), (9.0, 7.0 + 0.6 * 6.0));
    let fire = &window.scene().stressors[0];
    assert_eq!((&fire.source, fire.magnitude), (&Source::Point { at: (9.0, 7.0).into(), radius_m: 5.0 }, 5.0));
    window.key(Modifiers::COMMAND, Key::D);
    assert_eq!(window.scene().names(ObjectKind::Stressor), ["Fire 1", "Fire 2"]);
    window.tool(Key::Delete);
    assert_eq!(window.scene().names(ObjectKind::Stressor), ["Fire 1"]);
}

#[test]
fn a_door_can_be_cut_through_a_wall_of_an_imported_plan() {
    let folder = tempfile::tempdir().unwrap();
    let plan = folder.path().join("plan.wkt");
    std::fs::write(&plan, "MULTIPOLYGON (((0 0, 8 0, 8 8, 0 8, 0 0)), ((8.4 0, 16 0, 16 8, 8.4 8, 8.4 0)))").unwrap();
    let mut window = TestWindow::with(&plan, UserFolder::default());
    window.tool(Key::D).click((7.9, 4.0));
    assert_eq!(window.editor().simulation().built().floor.outline.0.len(), 1);
    assert_eq!(window.editor().file.save_path(), None);
}

#[test]
fn looking_at_any_form_changes_nothing() {
    for name in ["city", "station", "fire", "office", "stress-stressors", "tests/formats/version-1.ron"] {
        let mut window = TestWindow::open(name);
        let scene = window.scene();
        let objects = ObjectKind::ALL
            .iter()
            .flat_map(|&kind| scene.names(kind).into_iter().map(move |name| Selection::Object(kind, name.into())));
        for selection in objects.chain([Selection::Person(PersonId(1))]) {
            window.editor().select(selection);
            window.settle();
        }
        for label in ["Traits", "Model", "Thesis", "Walls", "Identity", "Stress", "Walking"] {
            window.press(label);
        }
        assert!(!window.editor().session.can_undo(), "{name}");
    }
}

#[test]
fn the_inspector_edits_a_door_and_explains_a_person() {
    let mut window = TestWindow::open("bottleneck");
    window.click((10.0, 5.0));
    window.harness.get_by_role(bevy_egui::egui::accesskit::Role::CheckBox).click();
    window.settle();
    assert!(!window.scene().floor.doors[0].open);
    window.editor().session.playback.skip_to(1.0);
    let person = window.editor().simulation().people()[7];
    window.click(person.position.into());
    assert!(window.shows("Person 8") && window.shows("With no route"));
}

#[test]
fn a_scheduled_edit_waits_for_its_time() {
    let mut window = TestWindow::open("bottleneck");
    window.press("Schedule");
    window.tool(Key::D).click((10.0, 5.0));
    assert_eq!(window.scene().events, [crate::scene::Event::new(10.0, vec![Edit::Close("Door".into())])]);
    for (time_s, open) in [(9.9, true), (10.0, false)] {
        window.editor().session.playback.skip_to(time_s);
        assert_eq!(window.editor().simulation().built().scene.floor.doors[0].open, open);
    }
}

#[test]
fn dragging_the_timeline_goes_back() {
    let mut window = TestWindow::open("bottleneck");
    window.editor().session.playback.skip_to(25.0);
    let middle = window.harness.get_by_label("Timeline").rect().center();
    window.drag_on_screen(middle, middle);
    window.editor().session.playback.advance(0.0);
    assert_eq!(
        (window.editor().session.playback.current_step(), window.editor().session.playback.playing),
        (300, false)
    );
}

#[test]
fn a_problem_is_listed_as_it_is_drawn_and_a_click_goes_to_its_place() {
    let mut window = TestWindow::open("bottleneck");
    window.tool(Key::W).drag((12.0, 0.0), (12.0, 10.0));
    let document = window.scene();
    while !window.editor().problems.update(&document) {
        std::thread::yield_now();
    }
    window.settle();
    window.press("spawn \"Room\" has no route to goal \"Exit\"");
    assert_eq!(window.editor().camera_moves.last(), Some(&CameraMove::CloseUp(Vec2::new(3.75, 5.0))));
}

#[test]
fn replacing_unsaved_work_asks_first_and_a_bad_file_leaves_the_scene_alone() {
    let mut window = TestWindow::open("bottleneck");
    window.tool(Key::P).click((13.0, 8.0)).key(Modifiers::COMMAND, Key::N);
    window.press("Cancel");
    window.editor().request_leave(LeaveAction::Open("Cargo.toml".into()));
    window.settle();
    window.press("Discard");
    assert!(window.shows("Cargo.toml: throng reads") && window.scene().floor.obstacles.len() == 1);
    window.press("OK");
    window.key(Modifiers::COMMAND, Key::Q);
    assert!(!window.editor().is_closing);
    window.press("Discard");
    assert!(window.editor().is_closing);
}

#[test]
fn a_half_drawn_scene_saves_and_follows_changes_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("draft.ron");
    let mut window = TestWindow::empty();
    window.tool(Key::S).click((5.0, 5.0));
    window.editor().use_chosen_file(FilePurpose::SaveAs.into(), folder.path().join("draft"));
    assert_eq!(formats::load(&path, &Default::default()).unwrap().scene, *window.scene());
    let retitle = |from, to| std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace(from, to)).unwrap();
    retitle("Untitled", "From elsewhere");
    window.wait_for_disk_sync();
    assert_eq!(window.scene().title, "From elsewhere");
    window.tool(Key::G).click((9.5, 9.5));
    retitle("From elsewhere", "Again");
    window.wait_for_disk_sync();
    window.press("Keep my edits");
    assert!(window.scene().goals.len() == 1 && window.editor().has_unsaved_changes());
}

#[test]
fn an_autosave_is_offered_after_a_crash_but_not_while_its_window_lives() {
    let folder = tempfile::tempdir().unwrap();
    let start = || TestWindow::with(Path::new("bottleneck"), UserFolder::at(folder.path().into()));
    let mut crashing = start();
    crashing.tool(Key::P).click((13.0, 8.0)).wait_for_disk_sync();
    let work = crashing.scene();
    assert!(!start().shows("Recover"));
    drop(crashing);
    let mut next = start();
    next.press("Recover");
    assert!(next.scene() == work && next.editor().has_unsaved_changes());
}

#[test]
fn a_drawing_is_imported_by_ticking_its_layers() {
    let mut window = TestWindow::empty();
    window.editor().request_leave(LeaveAction::Open("examples/hall.dxf".into()));
    window.settle();
    assert!(window.shows("Tick the layers"));
    window.press("A-WALL");
    window.press("Import");
    assert_eq!((window.scene().title.as_str(), window.editor().simulation().head_count().present), ("hall", 300));
}

#[test]
fn two_clicks_scale_a_picture_about_the_first() {
    let mut window = TestWindow::empty();
    window.editor().add_underlay(Path::new("tests/plan.png"));
    window.tool(Key::K).click((4.0, 2.0)).click((9.0, 2.0));
    let underlay = &window.scene().underlays[0];
    assert!((underlay.width_m - 48.0).abs() < 0.1 && underlay.at.distance((-4.0, -2.0).into()) < 0.05, "{underlay:?}");
}

#[test]
fn a_study_from_the_window_ends_in_a_report() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("corner.ron");
    std::fs::write(&path, crate::scene::built_in("blind-corner").unwrap().to_ron()).unwrap();
    let mut window = TestWindow::with(&path, UserFolder::default());
    window.press("Study");
    window.press("Start");
    while window.shows("Cancel") {
        window.settle();
    }
    assert!(window.shows("10 of 10 runs finished") && folder.path().join("study-1/report.html").exists());
}
