//! Editing, undoing and rewinding a session, with no window.

use super::session::Session;
use crate::analysis::RunFolder;
use crate::routing::problems;
use crate::runner::Simulation;
use crate::scene::{
    Area, Door, Edit, ObjectKind, Problem, Scene, SceneObject, Shape, Source, Spawn, Stressor, built_in,
};
use crate::sim::{BuiltScene, PersonId, Status};
use crate::testing::{cases, scene};
use glam::{DVec2, IVec2, Vec2, ivec2};
use proptest::prelude::*;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// What must be the same about a person in two runs that are the same.
#[derive(Clone, Copy, Debug, PartialEq)]
struct PersonState {
    id: PersonId,
    position: Vec2,
    stress: f32,
}

impl Session {
    /// Makes one edit as a step of undo of its own.
    fn edit_as_gesture(&mut self, edit: Edit) -> Result<(), Problem> {
        let outcome = self.edit(vec![edit]);
        self.end_gesture();
        outcome
    }

    fn play(&mut self, steps: u32) {
        for _ in 0..steps {
            self.playback.step();
        }
    }

    fn rewind_to(&mut self, step: u64) {
        self.playback.seek(step);
        while self.playback.current_step() < step.min(self.playback.furthest_step()) {
            self.playback.advance(0.0);
        }
    }

    fn crowd(&self) -> Vec<PersonState> {
        crowd(self.playback.simulation())
    }
}

fn crowd(simulation: &Simulation) -> Vec<PersonState> {
    simulation
        .people()
        .iter()
        .map(|person| PersonState { id: person.id, position: person.position, stress: person.stress })
        .collect()
}

fn bottleneck() -> Session {
    Session::new(built_in("bottleneck").unwrap())
}

fn door(session: &Session) -> Door {
    session.scene().floor.doors[0].clone()
}

fn fire(at: DVec2) -> Edit {
    let source = Source::Point { at, radius_m: 3.0 };
    Edit::Put(SceneObject::Stressor(Stressor { magnitude: 2.0, ..Stressor::new("Fire", source) }))
}

#[test]
fn frame_rate_and_speed_do_not_change_the_run() {
    let mut session = bottleneck();
    let mut plain = bottleneck();
    for frame in 0..60 {
        session.playback.speed = [0.25, 1.0, 8.0][frame % 3];
        session.playback.advance([0.016, 0.1, 0.003, 0.04][frame % 4]);
    }
    plain.play(session.playback.current_step() as u32);
    assert!(plain.playback.current_step() >= 20);
    assert_eq!(session.crowd(), plain.crowd());
}

#[test]
fn going_back_and_playing_on_repeats_a_crush_exactly() {
    let mut session = Session::new(built_in("fire").unwrap());
    session.play(600);
    let first = session.crowd();
    session.rewind_to(433);
    assert_ne!(session.crowd(), first);
    session.play(167);
    assert_eq!(session.crowd(), first);
}

#[test]
fn running_a_saved_run_gives_exactly_the_live_trajectories_rewinds_included() {
    let mut session = bottleneck();
    let mut seen = BTreeMap::new();
    let mut play = |session: &mut Session, steps| {
        for _ in 0..steps {
            seen.insert(session.playback.current_step(), session.crowd());
            session.playback.step();
        }
    };
    play(&mut session, 100);
    session.edit_as_gesture(Edit::Close("Door".into())).unwrap();
    play(&mut session, 47);
    session.edit_as_gesture(Edit::AddWall(ivec2(8, 2), ivec2(8, 7))).unwrap();
    session.undo();
    session.edit_as_gesture(Edit::Open("Door".into())).unwrap();
    play(&mut session, 90);
    session.rewind_to(125);
    session.edit_as_gesture(fire(DVec2::new(8.0, 3.0))).unwrap();
    session.edit_as_gesture(Edit::Rename(ObjectKind::Spawn, "Room".into(), "Hall".into())).unwrap();
    session.schedule_at_s = Some(14.0);
    session.edit_as_gesture(Edit::RemoveWall(ivec2(10, 7), ivec2(10, 9))).unwrap();
    play(&mut session, 300);

    let folder = tempfile::tempdir().unwrap();
    let mut saved = session.run_as_scene();
    saved.run.max_time_s = 21.0;
    std::fs::write(folder.path().join("run.ron"), saved.to_ron()).unwrap();
    let built =
        BuiltScene::new(crate::formats::load(&folder.path().join("run.ron"), &Default::default()).unwrap().scene);
    assert_eq!(problems(&built), []);
    RunFolder::prepare(folder.path(), true)
        .unwrap()
        .run(&mut crate::analysis::simulate(built), Vec::new(), |_| ControlFlow::Continue(()))
        .unwrap();
    let database = rusqlite::Connection::open(folder.path().join("trajectories.sqlite")).unwrap();
    let mut select = database.prepare("SELECT frame, id, pos_x, pos_y, stress FROM trajectory_data").unwrap();
    let read_row = |row: &rusqlite::Row| {
        let position = Vec2::new(row.get("pos_x")?, row.get("pos_y")?);
        Ok((row.get("frame")?, PersonState { id: PersonId(row.get("id")?), position, stress: row.get("stress")? }))
    };
    let recorded: Vec<(u32, PersonState)> = select.query_map([], read_row).unwrap().flatten().collect();
    // A frame is recorded every second step.
    let frames = (0..=210).flat_map(|frame| seen[&u64::from(2 * frame)].iter().map(move |&person| (frame, person)));
    assert!(recorded.len() > 15_000 && recorded == frames.collect::<Vec<_>>());
}

#[test]
fn someone_cut_off_is_marked_waits_and_walks_on_when_a_way_opens() {
    let mut session = bottleneck();
    session.play(20);
    session.edit_as_gesture(Edit::Close("Door".into())).unwrap();
    session.play(40);
    let people = session.playback.simulation().people();
    assert!(
        people.len() == 120
            && people.iter().all(|person| person.status == Status::NoRoute && person.velocity.length() < 0.05)
    );
    session.edit_as_gesture(Edit::RemoveWall(ivec2(10, 0), ivec2(10, 3))).unwrap();
    session.playback.skip_to(60.0);
    assert_eq!(session.playback.simulation().head_count().arrived, 120);
}

#[test]
fn someone_standing_where_a_wall_goes_up_steps_aside() {
    let mut session = Session::new(scene(
        "floor: (tiles: (floor: [((0, 0), (6, 4))])),
         spawns: [(area: Circle((3.02, 2), 0.001), count: 1, to: Nowhere)]",
    ));
    session.play(1);
    session.edit_as_gesture(Edit::AddWall(ivec2(3, 0), ivec2(3, 4))).unwrap();
    assert!(session.crowd()[0].position.abs_diff_eq(Vec2::new(3.05 + 0.18, 2.0), 0.01));
    assert!(
        session.edit_as_gesture(Edit::RemoveTiles(ivec2(0, 0), ivec2(6, 4))).unwrap_err().message.contains("no floor")
    );
}

#[test]
fn undo_and_redo_bring_nobody_twice() {
    let mut session = bottleneck();
    session.play(5);
    session.edit_as_gesture(Edit::Remove(ObjectKind::Spawn, "Room".into())).unwrap();
    session.undo();
    let late = Spawn::new("Late", Shape::Circle(DVec2::new(12.0, 5.0), 1.0), 3);
    session.edit_as_gesture(Edit::Put(SceneObject::Spawn(late))).unwrap();
    session.undo();
    session.redo();
    session.play(5);
    let count = session.playback.simulation().head_count();
    assert_eq!(count.arrived + count.present + count.to_come, 123);
}

#[test]
fn a_drag_is_one_step_of_undo_and_a_restart_has_the_edit_from_the_start() {
    let mut session = bottleneck();
    session.play(10);
    for width_m in [1.2, 1.6, 2.0] {
        session.edit(vec![Edit::Put(SceneObject::Door(Door { width_m, ..door(&session) }))]).unwrap();
    }
    session.undo();
    assert!(door(&session).width_m == 1.0 && !session.can_undo());
    session.redo();
    session.restart();
    assert_eq!((session.playback.current_step(), door(&session).width_m), (0, 2.0));
}

#[test]
fn editing_what_an_event_has_changed_does_not_write_the_event_into_the_start() {
    let mut session = bottleneck();
    session.schedule_at_s = Some(1.0);
    session.edit_as_gesture(Edit::Close("Door".into())).unwrap();
    session.schedule_at_s = None;
    assert!(door(&session).open);
    session.play(20);
    session.edit_as_gesture(Edit::Put(SceneObject::Door(Door { width_m: 2.0, ..door(&session) }))).unwrap();
    let saved = &session.document().floor.doors[0];
    assert!(!door(&session).open && saved.open && saved.width_m == 2.0);
}

#[test]
fn undoing_an_edit_after_going_back_before_it_cancels_it() {
    let mut session = bottleneck();
    session.play(60);
    session.edit_as_gesture(Edit::Close("Door".into())).unwrap();
    session.rewind_to(30);
    session.undo();
    session.play(60);
    assert!(door(&session).open && session.run_as_scene().events.is_empty());
}

/// One of eleven kinds of edit, placed by two grid corners.
fn any_edit(kind: u8, a: IVec2, b: IVec2) -> Edit {
    let at = a.as_dvec2() + b.as_dvec2() / 17.0;
    let name = format!("Object {}", b.x % 3);
    match kind {
        0 => Edit::AddWall(a, b.with_y(a.y)),
        1 => Edit::AddWall(a, b.with_x(a.x)),
        2 => Edit::RemoveWall(a, b.with_x(a.x)),
        3 => Edit::AddTiles(a, b),
        4 => Edit::RemoveTiles(a, b),
        5 => Edit::Put(SceneObject::Obstacle(Area { name, shape: Shape::Circle(at, 0.2 + f64::from(b.y) / 5.0) })),
        6 => Edit::Put(SceneObject::Door(Door { name, at, width_m: 0.9, open: b.y > 3, frame: None })),
        7 => Edit::Put(SceneObject::Spawn(Spawn::new(name, Shape::Circle(at, 1.5), 5))),
        8 => fire(at),
        9 => Edit::Remove(ObjectKind::Goal, "Exit".into()),
        _ => Edit::Remove(ObjectKind::Spawn, "Room".into()),
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn random_edits_lose_nobody_leave_nobody_in_a_wall_and_all_undo(
        script in prop::collection::vec((0..11_u8, [0..17, 0..11], [0..17, 0..11], 0..12_u32), 1..20),
    ) {
        let mut session = bottleneck();
        let original = session.document().clone();
        session.play(5);
        for (kind, a, b, steps) in script {
            let before = session.playback.simulation().head_count();
            session.edit_as_gesture(any_edit(kind, a.into(), b.into())).ok();
            session.play(steps);
            let simulation = session.playback.simulation();
            let people = simulation.people();
            let count = simulation.head_count();
            prop_assert_eq!(people.len() as u64, count.present);
            prop_assert!(count.present + count.arrived >= before.present + before.arrived);
            for person in people {
                let clear_point = simulation.built().floor.clear_point_at(person.position, person.radius_m - 0.06);
                prop_assert!(clear_point.is_some(), "{person:?}");
            }
            prop_assert_eq!(&Scene::from_ron(&session.document().to_ron()).unwrap(), &***session.document());
        }
        let mut replay = Simulation::new(session.run_as_scene().validate().unwrap());
        for _ in 0..session.playback.current_step() {
            replay.step();
        }
        prop_assert_eq!(crowd(&replay), session.crowd());
        while session.can_undo() {
            session.undo();
        }
        prop_assert_eq!((session.document(), &session.scene()), (&original, &original));
    }
}
