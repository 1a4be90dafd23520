//! Random scenes with standing people, mixed bodies, groups, dead ends and events, in which everyone has a way out.
//!
//! `THRONG_SCENE_SEEDS=100..2000 cargo test random_scenes` tries more of them. A scene that fails is printed whole.

use super::simulation::Simulation;
use crate::routing::problems;
use crate::scene::Problem;
use crate::sim::{BuiltScene, Person};
use crate::testing::scene;
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::Range;

/// The slowest that anyone is, in m/s: a wheelchair user whose group waits for a straggler.
const SLOWEST_SPEED: f64 = 0.35;
/// The time allowed for each person's turn at a door.
const TURN_S: f64 = 4.0;
/// Those who stand do so for longer than any scene is given.
const STANDING: &str = "Standing";

/// The lists of a scene, as RON. It is a hall that a partition with doors divides, turned by some angle.
#[derive(Default)]
struct Draft {
    turn: DVec2,
    size: DVec2,
    partition_x: f64,
    areas: String,
    obstacles: String,
    doors: String,
    waypoints: String,
    zones: String,
    spawns: String,
    events: String,
    /// The time by which everyone who walks must be out: that of the last event, of the longest walk, and of one person
    /// at a time at each door and in each dead end.
    bound_s: f64,
}

impl Draft {
    fn point(&self, x: f64, y: f64) -> String {
        let point = self.turn.rotate(DVec2::new(x, y));
        format!("({:.3}, {:.3})", point.x, point.y)
    }

    fn rect(&self, x: Range<f64>, y: Range<f64>) -> String {
        let corners = [(x.start, y.start), (x.end, y.start), (x.end, y.end), (x.start, y.end)];
        format!("Polygon([{}])", corners.map(|(x, y)| self.point(x, y)).join(", "))
    }

    /// Adds up to three doors. The first is wide enough for anyone, and is open in the end.
    fn add_doors(&mut self, rng: &mut ChaCha8Rng) {
        let first_slot = rng.random_range(0..3);
        for door in 0..rng.random_range(1..=3) {
            let y = self.size.y * (f64::from((first_slot + door) % 3) + 0.5) / 3.0;
            let width_m = rng.random_range(if door == 0 { 0.85 } else { 0.55 }..1.6);
            let has_event = rng.random_bool(0.3);
            let (at, open) = (self.point(self.partition_x, y), !(has_event && door == 0));
            self.doors += &format!(r#"(name: "D{door}", at: {at}, width_m: {width_m:.2}, open: {open}),"#);
            if has_event {
                let (at_s, edit) = (rng.random_range(2..25), if open { "Close" } else { "Open" });
                self.events += &format!(r#"(at_s: {at_s}, edits: [{edit}("D{door}")]),"#);
            }
        }
    }

    /// Adds a blind passage north of the hall with a waypoint at its end, and returns the time that one visit takes.
    fn add_dead_end(&mut self, rng: &mut ChaCha8Rng, name: &str, x: f64) -> f64 {
        let (width_m, depth_m) = (rng.random_range(0.85..1.8), rng.random_range(1.5..5.0));
        let (end_y, wait_s) = (self.size.y + depth_m, rng.random_range(0..4));
        self.areas += &format!("(shape: {}),", self.rect(x..x + width_m, self.size.y - 0.5..end_y));
        let area = self.rect(x..x + width_m, end_y - 1.0..end_y);
        self.waypoints += &format!(r#"(name: "{name}", area: {area}, wait_s: Fixed({wait_s})),"#);
        2.0 * depth_m / 0.8 + f64::from(wait_s) + TURN_S
    }

    /// Adds a pillar in each room, an obstacle that an event brings, and a slow zone, each by chance.
    fn add_furniture(&mut self, rng: &mut ChaCha8Rng) {
        for (x, is_late) in [(self.partition_x - 2.5, false), (self.partition_x + 2.5, true)] {
            let centre = self.point(x, rng.random_range(2.0..self.size.y - 2.0));
            let pillar = format!(r#"(name: "P{x:.0}", shape: Circle({centre}, {:.2}))"#, rng.random_range(0.2..0.9));
            match (rng.random_bool(0.5), is_late) {
                (true, false) => self.obstacles += &pillar,
                (true, true) => {
                    self.events += &format!("(at_s: {}, edits: [Put(Obstacle({pillar}))]),", rng.random_range(1..20))
                }
                (false, _) => {}
            }
        }
        if rng.random_bool(0.2) {
            let (x, y) = (rng.random_range(2.0..self.size.x - 4.0), rng.random_range(0.0..self.size.y - 3.0));
            self.zones += &format!("(area: {}, speed_factor: 0.5),", self.rect(x..x + 2.0, y..y + 3.0));
        }
    }

    /// Adds a knot of people who stand, anywhere but on a goal, and as often as not before the partition.
    fn add_standing(&mut self, rng: &mut ChaCha8Rng) {
        let size = DVec2::new(rng.random_range(0.8..2.0), rng.random_range(1.5..6.0));
        let anywhere_x = rng.random_range(2.0..self.size.x - 4.0);
        let x = if rng.random_bool(0.4) { self.partition_x - size.x } else { anywhere_x };
        let y = rng.random_range(0.0..self.size.y - size.y);
        let (area, count) =
            (self.rect(x..x + size.x, y..y + size.y), (size.element_product() * rng.random_range(1.0..3.0)) as u32);
        self.spawns += &format!(r#"(name: "{STANDING}", area: {area}, count: {count}, premovement_s: Fixed(5000)),"#);
    }

    /// Adds people who cross the hall, perhaps by way of dead ends, each of which takes `visits_s` to visit.
    fn add_walkers(&mut self, rng: &mut ChaCha8Rng, is_eastward: bool, visits_s: [f64; 2]) {
        let x = if is_eastward { 1.5..self.partition_x - 0.5 } else { self.partition_x + 0.5..self.size.x - 1.5 };
        let count = rng.random_range(3..20);
        let population = ["Adults", "Adults", "Mixed"][rng.random_range(0..3)];
        let group =
            if rng.random_bool(0.3) { format!("group_size: {},", rng.random_range(2..5)) } else { String::new() };
        let own_goal = if is_eastward { r#"Goal("East")"# } else { r#"Goal("West")"# };
        let to = [own_goal, own_goal, own_goal, "Quickest", "Nearest"][rng.random_range(0..5)];
        let visited: Vec<_> = (0..2).filter(|_| rng.random_bool(0.3)).collect();
        let via: Vec<_> = visited.iter().map(|index| format!("W{index}")).collect();
        let area = self.rect(x, 0.0..self.size.y);
        self.spawns +=
            &format!(r#"(area: {area}, count: {count}, population: "{population}", {group} via: {via:?}, to: {to}),"#);
        let legs = 1.0 + visited.len() as f64;
        let each_s = legs * TURN_S + visited.iter().map(|&index| visits_s[index]).sum::<f64>();
        self.bound_s += f64::from(count) * each_s + legs * self.size.length() / SLOWEST_SPEED / 2.0;
    }
}

/// Returns the fields of a random scene, and the time by which everyone who walks in it must be out.
fn random_scene(seed: u64) -> (String, f64) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let size = DVec2::new(rng.random_range(14.0..20.0), rng.random_range(7.0..11.0));
    let turn = if rng.random_bool(0.5) { DVec2::X } else { DVec2::from_angle(rng.random_range(0.0..6.0)) };
    let mut draft = Draft { turn, size, partition_x: size.x * rng.random_range(0.45..0.55), ..Draft::default() };
    draft.bound_s = 25.0 + size.length() / SLOWEST_SPEED / 2.0;
    draft.add_doors(rng);
    let dead_ends_x =
        [rng.random_range(1.5..draft.partition_x - 2.2), rng.random_range(draft.partition_x + 0.4..size.x - 3.3)];
    let visits_s = [0, 1].map(|index| draft.add_dead_end(rng, &format!("W{index}"), dead_ends_x[index]));
    draft.add_furniture(rng);
    if rng.random_bool(0.6) {
        draft.add_standing(rng);
    }
    draft.add_walkers(rng, true, visits_s);
    if rng.random_bool(0.6) {
        draft.add_walkers(rng, false, visits_s);
    }

    let hall = draft.rect(0.0..size.x, 0.0..size.y);
    let partition = [0.0, size.y].map(|y| draft.point(draft.partition_x, y * 1.002 - 0.005)).join(", ");
    let [west, east] = [0.0..0.8, size.x - 0.8..size.x].map(|x| draft.rect(x, 2.0..size.y - 2.0));
    let Draft { areas, obstacles, doors, waypoints, zones, spawns, events, bound_s, .. } = draft;
    let preset = if rng.random_bool(0.2) { "Design" } else { "Throng" };
    let fields = format!(
        r#"floor: (areas: [(shape: {hall}), {areas}], obstacles: [{obstacles}], walls: [(points: [{partition}])], doors: [{doors}]),
        goals: [(name: "West", area: {west}), (name: "East", area: {east})], waypoints: [{waypoints}], zones: [{zones}],
        populations: [(name: "Mixed", sorts: [(share: 3, radius_m: Uniform(min: 0.15, max: 0.25)),
            (share: 1, speed: Fixed(0.8), radius_m: Fixed(0.38), wheelchair: true)])],
        spawns: [{spawns}], events: [{events}], model: (preset: {preset}), run: (seed: {seed}, max_time_s: {bound_s:.0})"#
    );
    (fields, bound_s)
}

/// Counts the people who have yet to leave, apart from those who stand.
fn walkers_left(simulation: &Simulation) -> usize {
    let present = simulation.components::<Person>().into_iter().filter(|person| &*person.spawn != STANDING);
    present.count()
}

/// Returns the range of seeds that `THRONG_SCENE_SEEDS` gives, or else a few.
fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("THRONG_SCENE_SEEDS") else { return 0..24 };
    let range = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range.expect("THRONG_SCENE_SEEDS is a range such as 0..1000")
}

#[test]
fn in_random_scenes_everyone_gets_out_within_the_bound() {
    let mut refused = 0;
    let mut failed = Vec::new();
    for seed in seeds() {
        let (fields, bound_s) = random_scene(seed);
        let built = BuiltScene::new(scene(&fields));
        // A spawn may be too small for the people drawn for it.
        if problems(&built).iter().any(Problem::is_error) {
            refused += 1;
            continue;
        }
        let mut simulation = Simulation::from_built(built);
        while walkers_left(&simulation) > 0 && !simulation.has_reached(bound_s) {
            crate::testing::take_steps(&mut simulation, 20);
        }
        if let left @ 1.. = walkers_left(&simulation) {
            println!("// Seed {seed}: {left} remain after {bound_s:.0} s.\n({fields})");
            failed.push(seed);
        }
    }
    println!("// {refused} scenes were refused.");
    assert_eq!(failed, [0; 0], "these seeds left people behind");
    assert!(refused * 10 <= seeds().count(), "{refused} scenes were refused");
}
