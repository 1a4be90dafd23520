//! Checks that need no geometry: numbers in range, and names that refer to something.

use super::*;
use glam::DVec2;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

const MOST_PEOPLE: u64 = 5_000_000;
/// At this width `f32` still resolves a millimetre.
const WIDEST_FLOOR_M: f64 = 20_000.0;
/// Of all the outlines and walls of a floor.
const MOST_POINTS: usize = 300_000;
const FARTHEST_COORDINATE_M: f64 = 1e8;
const TIMES_S: RangeInclusive<f64> = 0.0..=1e7;
const THICKNESSES_M: RangeInclusive<f64> = 0.002..=10.0;

impl Scene {
    /// Values that no simulation could be built on. A scene without any is safe to open, even half drawn.
    pub(crate) fn bad_values(&self) -> Vec<Problem> {
        let (mut problems, mut scene) = (self.bad_values_now(), Self { events: Vec::new(), ..self.clone() });
        for event in self.timeline() {
            if !problems.is_empty() {
                break;
            }
            match scene.edited(&event.edits) {
                _ if !TIMES_S.contains(&event.at_s) => {
                    problems.push(Problem::error(format!("event: at_s {} must be a time, 0 or more", event.at_s)))
                }
                Ok(next) => scene = next,
                Err(problem) => problems.push(in_event(&event, problem)),
            }
        }
        problems
    }

    /// The same, without regard to events.
    pub(super) fn bad_values_now(&self) -> Vec<Problem> {
        let mut check = Check::default();
        check.storey(&self.floor);
        check.people(self);
        self.stressors.iter().for_each(|stressor| check.stressor(stressor));
        self.populations.iter().for_each(|population| check.population(population));
        self.roads.iter().for_each(|road| check.road(road));
        check.gauges(self);
        check.settings(self);
        check.problems
    }

    /// Edits in events that name nothing.
    pub(crate) fn loose_events(&self) -> Vec<Problem> {
        let (mut scene, mut problems) = (self.clone(), Vec::new());
        for event in self.timeline() {
            problems.extend(
                event
                    .edits
                    .iter()
                    .filter_map(|edit| edit.apply(&mut scene).err())
                    .map(|problem| in_event(&event, problem)),
            );
        }
        problems
    }

    /// Names that refer to nothing.
    pub(crate) fn loose_ends(&self) -> Vec<Problem> {
        let goals: Vec<_> = self.goals.iter().map(|goal| goal.name.as_str()).collect();
        let waypoints: Vec<_> = self.waypoints.iter().map(|waypoint| waypoint.name.as_str()).collect();
        let populations = self.all_populations();
        let populations: Vec<_> = populations.iter().map(|population| population.name.as_str()).collect();
        let mut check = Check::default();
        for spawn in self.spawns.iter().filter(|spawn| spawn.head_count() > 0) {
            check.begin("spawn", &spawn.name, Some(spawn.area.centre()));
            check.refers("population", &spawn.population, &populations);
            for route in spawn.routes_in_use() {
                route.via.iter().for_each(|name| check.refers("waypoint", name, &waypoints));
                route.to.names().iter().for_each(|name| check.refers("goal", name, &goals));
                if route.to.names().is_empty()
                    && route.to != Destination::Nowhere
                    && !goals.iter().any(|goal| route.to.accepts(goal))
                {
                    check.refuse("there is no goal to walk to");
                }
            }
        }
        let known: Vec<_> = self.spawns.iter().map(|spawn| spawn.name.as_str()).collect();
        for stressor in &self.stressors {
            if let Source::Deadline { spawns, .. } = &stressor.source {
                check.begin("stressor", &stressor.name, None);
                spawns.iter().for_each(|name| check.refers("spawn", name, &known));
            }
        }

        check.problems.dedup();
        check.problems
    }
}

fn in_event(event: &Event, problem: Problem) -> Problem {
    Problem { message: format!("event at {} s: {problem}", event.at_s), ..problem }
}

/// Collects problems under the name of the thing in hand.
#[derive(Default)]
struct Check {
    thing: String,
    place: Option<DVec2>,
    seen: BTreeSet<String>,
    problems: Vec<Problem>,
}

impl Check {
    fn begin(&mut self, kind: &str, name: &str, place: Option<DVec2>) {
        self.thing = if name.is_empty() { kind.into() } else { format!("{kind} \"{name}\"") };
        self.place = place;
        if !self.seen.insert(self.thing.clone()) {
            self.refuse(&format!("another {kind} has the same name"));
        }
    }

    fn begin_area(&mut self, kind: &str, name: &str, shape: &Shape) {
        self.begin(kind, name, Some(shape.centre()));
        match shape {
            &Shape::Circle(centre, radius) => {
                self.points(&[centre]);
                self.range("radius", radius, 0.001..=WIDEST_FLOOR_M);
            }
            _ if shape.outline().len() < 3 => self.refuse("a polygon needs at least 3 points"),
            _ => self.points(&[shape.outline(), shape.holes().concat()].concat()),
        }
    }

    fn refuse(&mut self, cause: &str) {
        self.problems.push(Problem { place: self.place, ..Problem::error(format!("{}: {cause}", self.thing)) });
    }

    fn range<T: PartialOrd + std::fmt::Display>(&mut self, field: &str, value: T, range: RangeInclusive<T>) {
        if !range.contains(&value) {
            self.refuse(&format!("{field} {value} must be from {} to {}", range.start(), range.end()));
        }
    }

    fn points(&mut self, points: &[DVec2]) {
        if let Some(point) = points.iter().find(|p| !p.is_finite() || p.abs().max_element() > FARTHEST_COORDINATE_M) {
            self.refuse(&format!(
                "({:e}, {:e}) is no place within {FARTHEST_COORDINATE_M} m of the origin",
                point.x, point.y
            ));
        }
    }

    fn distribution(&mut self, field: &str, distribution: Distribution, limits: RangeInclusive<f64>) {
        if let Some(fault) = distribution.fault(&limits) {
            self.refuse(&format!("{field} {fault}"));
        }
    }

    fn rate(&mut self, max_per_s: Option<f64>) {
        if let Some(rate) = max_per_s {
            self.range("max_per_s", rate, 0.0001..=1e6);
        }
    }

    fn refers(&mut self, kind: &str, name: &str, known: &[&str]) {
        if !known.contains(&name) {
            self.refuse(&format!("there is no {kind} \"{name}\"{}", suggestion(name, known.iter().copied())));
        }
    }

    fn storey(&mut self, storey: &Storey) {
        self.begin("tiles", "", None);
        self.range("size_m", storey.tiles.size_m, 0.1..=100.0);
        self.range("wall_thickness_m", storey.tiles.wall_thickness_m, THICKNESSES_M);
        for (a, b) in storey.tiles.walls.iter().filter(|(a, b)| a.x != b.x && a.y != b.y) {
            self.refuse(&format!("the wall from {a} to {b} does not follow tile edges; make it one of floor.walls"));
        }
        for (a, b) in storey.tiles.floor.iter().filter(|(a, b)| a.x == b.x || a.y == b.y) {
            self.refuse(&format!("the block from {a} to {b} holds no tile; give two opposite corners"));
        }
        for area in &storey.areas {
            self.begin_area("area", &area.name, &area.shape);
        }
        for obstacle in &storey.obstacles {
            self.begin_area("obstacle", &obstacle.name, &obstacle.shape);
        }
        for wall in &storey.walls {
            self.begin("wall", &wall.name, wall.points.first().copied());
            self.points(&wall.points);
            self.range("thickness_m", wall.thickness_m, THICKNESSES_M);
            if wall.points.len() < 2 {
                self.refuse("a wall needs at least 2 points");
            }
        }
        for door in &storey.doors {
            self.begin("door", &door.name, Some(door.at));
            self.points(&[door.at]);
            self.range("width_m", door.width_m, 0.1..=100.0);
            if let Some(frame) = door.frame {
                self.range("angle_deg", frame.angle_deg, -360.0..=360.0);
                self.range("depth_m", frame.depth_m, THICKNESSES_M);
            }
        }
        for shadow in &storey.shadows {
            self.begin("shadow", &shadow.name, Some(shadow.at));
            self.points(&[shadow.at]);
            self.range("inner_deg", shadow.inner_deg, 0.0..=179.0);
            self.range("facing_deg", shadow.facing_deg, -360.0..=360.0);
        }
        self.begin("floor", "", None);
        let shapes = storey
            .areas
            .iter()
            .chain(&storey.obstacles)
            .map(|area| area.shape.outline().len() + area.shape.holes().concat().len());
        let on_tiles = 4 * storey.tiles.floor.len() + 2 * storey.tiles.walls.len();
        let points = on_tiles + shapes.chain(storey.walls.iter().map(|wall| wall.points.len())).sum::<usize>();
        self.range("the number of points", points, 0..=MOST_POINTS);
        let width = storey.bounds().map_or(0.0, |(min, max)| (max - min).max_element());
        if width > WIDEST_FLOOR_M && self.problems.is_empty() {
            self.refuse(&format!(
                "it is {width:.0} m across, and the limit is {WIDEST_FLOOR_M} m; is it drawn in metres?"
            ));
        }
    }

    fn people(&mut self, scene: &Scene) {
        scene.spawns.iter().for_each(|spawn| self.spawn(spawn));
        for goal in &scene.goals {
            self.begin_area("goal", &goal.name, &goal.area);
            self.rate(goal.max_per_s);
        }
        for waypoint in &scene.waypoints {
            self.begin_area("waypoint", &waypoint.name, &waypoint.area);
            self.distribution("wait_s", waypoint.wait_s, TIMES_S);
            self.rate(waypoint.max_per_s);
        }
        for zone in &scene.zones {
            self.begin_area("zone", &zone.name, &zone.area);
            self.range("speed_factor", zone.speed_factor, 0.0..=3.0);
            if let Some(slope) = zone.slope {
                self.range("slope.rises_deg", slope.rises_deg, -360.0..=360.0);
                self.range("slope.up", slope.up, 0.05..=3.0);
                self.range("slope.down", slope.down, 0.05..=3.0);
            }
        }
        self.begin("spawns", "", None);
        if self.problems.is_empty() {
            self.range("the head count", scene.head_count(), 0..=MOST_PEOPLE);
        }
    }

    fn spawn(&mut self, spawn: &Spawn) {
        self.begin_area("spawn", &spawn.name, &spawn.area);
        self.range("the head count", spawn.head_count(), 0..=MOST_PEOPLE);
        if let Some(speed) = spawn.speed {
            self.distribution("speed", speed, SPEED_LIMITS);
        }
        if let Some(awareness) = spawn.awareness {
            self.distribution("awareness", awareness, 0.0..=1.0);
        }
        if let Some(radius_m) = spawn.radius_m {
            self.distribution("radius_m", radius_m, RADIUS_LIMITS);
        }
        for laps in spawn.routes.iter().map(|route| route.laps).chain([spawn.laps]) {
            self.range("laps", laps, 1..=100_000);
        }
        self.distribution("premovement_s", spawn.premovement_s, TIMES_S);
        if let Some(urgent) = spawn.urgent {
            self.range("urgent.top_speed", urgent.top_speed, 0.1..=10.0);
            self.range("urgent.acceleration", urgent.acceleration, 0.1..=10.0);
            self.range("urgent.braking", urgent.braking, 0.1..=10.0);
            if !(0.0..=urgent.top_speed).contains(&urgent.end_speed) {
                let Urgent { end_speed, top_speed, .. } = urgent;
                self.refuse(&format!("urgent.end_speed {end_speed} must be from 0 to the top speed, {top_speed}"));
            }
        }
        match spawn.group_size {
            Some(0) => self.refuse("group_size 0 is an empty group"),
            Some(_) if spawn.urgent.is_some() => {
                self.refuse("urgent people run alone; give `urgent` or `group_size`, not both")
            }
            Some(size) => self.range("group_size", size, 1..=200),
            None => {}
        }
        for flow in &spawn.flows {
            self.range("a flow's from_s", flow.from_s, TIMES_S);
            self.range("a flow's to_s", flow.to_s, flow.from_s..=*TIMES_S.end());
        }
        for individual in &spawn.individuals {
            for (name, value) in TRAIT_NAMES.into_iter().zip(individual.traits) {
                self.range(&format!("the {name} of individual {}", individual.number), value, TRAIT_LIMITS);
            }
        }
        for route in &spawn.routes {
            self.range("a route's weight", route.weight, 0.0..=1e9);
        }
        if spawn.routes_in_use().is_empty() {
            self.refuse("at least one route needs a weight above 0");
        }
        if !spawn.routes.is_empty() && (!spawn.via.is_empty() || spawn.to != Destination::Nearest) {
            self.refuse("give either `routes`, or `via` and `to`, not both");
        }
    }

    fn stressor(&mut self, stressor: &Stressor) {
        match &stressor.source {
            Source::Area(shape) => self.begin_area("stressor", &stressor.name, shape),
            &Source::Point { at, radius_m } => {
                self.begin("stressor", &stressor.name, Some(at));
                self.points(&[at]);
                self.range("radius_m", radius_m, 0.01..=WIDEST_FLOOR_M);
            }
            &Source::Deadline { by_s, .. } => {
                self.begin("stressor", &stressor.name, None);
                self.range("by_s", by_s, TIMES_S);
                if stressor.growth.is_some() || stressor.path.is_some() {
                    self.refuse("a deadline has no place, so it cannot grow or move");
                }
            }
        }
        self.range("magnitude", stressor.magnitude, 0.0..=100.0);
        self.range("repulsion", stressor.repulsion, 0.0..=10.0);
        self.range("from_s", stressor.from_s, TIMES_S);
        if let Some(until_s) = stressor.until_s {
            self.range("until_s", until_s, stressor.from_s..=*TIMES_S.end());
        }
        if let Some(growth) = stressor.growth {
            self.range("growth.speed", growth.speed, 0.0..=100.0);
            self.range("growth.by_m", growth.by_m, 0.0..=WIDEST_FLOOR_M);
        }
        if let Some(path) = &stressor.path {
            self.range("path.speed", path.speed, 0.0..=100.0);
            self.points(&path.points);
        }
    }

    fn gauges(&mut self, scene: &Scene) {
        for gauge in &scene.gauges {
            match &gauge.over {
                Extent::Area(shape) => {
                    self.begin_area("gauge", &gauge.name, shape);
                    self.range(
                        "the narrower side",
                        (shape.bounds().1 - shape.bounds().0).min_element(),
                        0.01..=WIDEST_FLOOR_M,
                    );
                }
                &Extent::Line(from, to) => {
                    self.begin("gauge", &gauge.name, Some(from));
                    self.points(&[from, to]);
                    self.range("the length", from.distance(to), 0.01..=WIDEST_FLOOR_M);
                }
            }
        }
        for underlay in &scene.underlays {
            self.begin("underlay", &underlay.name, Some(underlay.at));
            self.points(&[underlay.at]);
            self.range("width_m", underlay.width_m, 0.1..=WIDEST_FLOOR_M);
            self.range("opacity", underlay.opacity, 0.0..=1.0);
        }
    }

    fn road(&mut self, road: &Road) {
        self.begin("road", &road.name, road.points.first().copied());
        self.points(&road.points);
        let length_m: f64 = road.points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
        self.range("the length", length_m, 0.5..=WIDEST_FLOOR_M);
        self.range("speed", road.speed, 0.1..=50.0);
        self.range("first_s", road.first_s, -*TIMES_S.end()..=*TIMES_S.end());
        self.range("every_s", road.every_s, 0.5..=*TIMES_S.end());
        self.range("car_length_m", road.car_length_m, 0.5..=100.0);
        self.range("car_width_m", road.car_width_m, 0.3..=5.0);
        if self.problems.is_empty() {
            let at_once = (length_m / (road.speed * road.every_s)).ceil().min(road.cars.map_or(f64::MAX, f64::from));
            self.range("the number of cars on it at once", at_once, 0.0..=1000.0);
        }
        if road.cars.is_none_or(|cars| cars > 1) && road.every_s * road.speed < road.car_length_m {
            self.refuse(&format!("cars every {} s at {} m/s would overlap", road.every_s, road.speed));
        }
    }

    fn population(&mut self, population: &Population) {
        self.begin("population", &population.name, None);
        for sort in &population.sorts {
            self.range("a sort's share", sort.share, 1e-6..=1e9);
            self.distribution("speed", sort.speed, SPEED_LIMITS);
            self.distribution("radius_m", sort.radius_m, RADIUS_LIMITS);
            self.range("slope_speed", sort.slope_speed.unwrap_or(1.0), SPEED_LIMITS);
        }
        for (name, spread) in TRAIT_NAMES.into_iter().zip(population.traits()) {
            self.distribution(name, spread, TRAIT_LIMITS);
        }
    }

    fn settings(&mut self, scene: &Scene) {
        self.begin("scene", "", None);
        self.range("version", scene.version, 1..=FORMAT_VERSION);
        self.begin("run", "", None);
        self.range("max_time_s", scene.run.max_time_s, TIMES_S);
        self.range("step_s", scene.run.step_s, 0.001..=0.5);
        self.range("frames_per_s", scene.run.frames_per_s, 0.01..=1000.0);
        let mut model = scene.model;
        for (group, parameters) in model.groups() {
            self.begin(&format!("model.{group}"), "", None);
            for parameter in parameters {
                if let Value::Number(&mut value) = parameter.value {
                    self.range(parameter.name, value, parameter.range);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bad_value_is_refused_by_name() {
        for (text, expected) in [
            (r#"(floor: (obstacles: [(name: "P", shape: Circle((0, 0), -2))]))"#, r#"obstacle "P": radius -2 must"#),
            ("(floor: (doors: [(at: (NaN, 0))]))", r#"door "Door 1": (NaN, 0e0) is no place"#),
            ("(floor: (tiles: (walls: [((0, 0), (2, 2))])))", "does not follow tile edges"),
            ("(floor: (tiles: (floor: [((0, 0), (90000, 9))])))", "is it drawn in metres?"),
            ("(spawns: [(area: Circle((0, 0), 1), speed: Normal(mean: 1, sd: -1))])", "speed spread -1"),
            ("(spawns: [(area: Circle((0, 0), 1), flows: [(count: 1, from_s: 5, to_s: 2)])])", "to_s 2 must be from 5"),
            ("(spawns: [(area: Circle((0, 0), 1), routes: [(weight: 0)])])", "a weight above 0"),
            (
                r#"(stressors: [(name: "Fire", source: Point(at: (0, 0), radius_m: -2))])"#,
                r#"stressor "Fire": radius_m -2 must"#,
            ),
            (r#"(populations: [(name: "Fans", anxiety: Fixed(9))])"#, r#"population "Fans": anxiety 9 must"#),
            (
                r#"(events: [(at_s: 5, edits: [Put(Door((name: "D", at: (0, 0), width_m: -1)))])])"#,
                r#"event at 5 s: door "D": width_m -1"#,
            ),
            (r#"(floor: (shadows: [(name: "Bend", at: (0, 0), inner_deg: 200)]))"#, r#"shadow "Bend": inner_deg 200"#),
            ("(spawns: [(area: Circle((0, 0), 1), awareness: Fixed(1.5))])", r#"spawn "Spawn 1": awareness 1.5 must"#),
            (
                "(spawns: [(area: Circle((0, 0), 1), urgent: (end_speed: 4))])",
                "end_speed 4 must be from 0 to the top speed, 3",
            ),
            (
                "(spawns: [(area: Circle((0, 0), 1), group_size: 0)])",
                r#"spawn "Spawn 1": group_size 0 is an empty group"#,
            ),
            ("(roads: [(points: [(1, 1)])])", r#"road "Road 1": the length"#),
            ("(model: (walking: (time_gap_s: 0)))", "model.walking: time_gap_s 0 must"),
            (r#"(goals: [(name: "A", area: Circle((0, 0), 1)), (name: "A", area: Circle((0, 0), 1))])"#, "same name"),
        ] {
            let problems = Scene::from_ron(text).unwrap().bad_values();
            assert!(problems.len() == 1 && problems[0].message.contains(expected), "{text} gave {problems:?}");
        }
    }

    #[test]
    fn an_unknown_population_is_refused_by_name() {
        let text = r#"(spawns: [(area: Circle((0, 0), 1), count: 1, to: Nowhere, population: "Adlts")])"#;
        let problems = Scene::from_ron(text).unwrap().loose_ends();
        assert_eq!(problems[0].message, r#"spawn "Spawn 1": there is no population "Adlts"; did you mean `Adults`?"#);
    }

    #[test]
    fn a_route_to_a_missing_goal_suggests_the_right_one() {
        let text = r#"(spawns: [(area: Circle((0, 0), 1), count: 1, to: Goal("Eats"))], goals: [(name: "East", area: Circle((5, 0), 1))])"#;
        let problems = Scene::from_ron(text).unwrap().loose_ends();
        assert_eq!(problems[0].message, r#"spawn "Spawn 1": there is no goal "Eats"; did you mean `East`?"#);
    }
}
