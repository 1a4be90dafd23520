//! What is under the mouse.

use super::Canvas;
use crate::gui::workbench::Selection;
use crate::scene::{Extent, Gauge, ObjectKind, SceneObject, Source, Stressor};
use crate::sim::PersonId;
use bevy_egui::egui::Pos2;
use glam::{DVec2, Vec2};

/// Small things lie on top of large ones.
const FRONT_TO_BACK: [ObjectKind; 12] = [
    ObjectKind::Shadow,
    ObjectKind::Door,
    ObjectKind::Wall,
    ObjectKind::Obstacle,
    ObjectKind::Gauge,
    ObjectKind::Goal,
    ObjectKind::Waypoint,
    ObjectKind::Stressor,
    ObjectKind::Road,
    ObjectKind::Zone,
    ObjectKind::Spawn,
    ObjectKind::Area,
];

pub fn distance_to_line(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let share = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0);
    point.distance(from.lerp(to, share))
}

impl Canvas<'_> {
    pub fn pick(&self, on_screen: Pos2) -> Option<Selection> {
        let thing = || FRONT_TO_BACK.into_iter().find_map(|kind| self.pick_thing(on_screen, kind));
        let person = self.pick_person(on_screen).map(Selection::Person);
        person.or_else(|| thing().map(|thing| Selection::SceneObject(thing.kind(), thing.name().into())))
    }

    pub fn pick_thing(&self, on_screen: Pos2, kind: ObjectKind) -> Option<SceneObject> {
        let ray: Vec<_> = self.along_ray(on_screen).collect();
        let reach_m = |thing: &SceneObject| match thing {
            SceneObject::Stressor(Stressor { source: Source::Point { radius_m, .. }, .. }) => *radius_m,
            _ => f64::MAX,
        };
        self.scene
            .objects(kind)
            .rev()
            .filter(|thing| is_hit(thing, &ray))
            .min_by(|a, b| reach_m(a).total_cmp(&reach_m(b)))
    }

    pub fn is_on(&self, thing: &SceneObject, on_screen: Pos2) -> bool {
        is_hit(thing, &self.along_ray(on_screen).collect::<Vec<_>>())
    }

    /// The one nearest the camera, of those whose body the mouse's ray passes through.
    fn pick_person(&self, on_screen: Pos2) -> Option<PersonId> {
        let [head, feet] = [1.7, 0.0]
            .map(|height_m| self.bench.lens.to_ground(on_screen, height_m).map(|point: Vec2| point.as_dvec2()));
        let (head, feet) = (head?, feet?);
        let people = self
            .bench
            .simulation()
            .people()
            .into_iter()
            .map(|person| (person.id, person.position.as_dvec2(), person.radius_m));
        let hit = people.filter(|&(_, at, radius_m)| distance_to_line(at, head, feet) < f64::from(radius_m) + 0.08);
        hit.min_by(|a, b| a.1.distance(head).total_cmp(&b.1.distance(head))).map(|(id, ..)| id)
    }
}

/// `ray` runs from the top of a wall's height down to the ground.
fn is_hit(thing: &SceneObject, ray: &[DVec2]) -> bool {
    let Some(&ground) = ray.last() else { return false };
    let touches = |holds: &dyn Fn(DVec2) -> bool| ray.iter().any(|&point| holds(point));
    match thing {
        SceneObject::Door(door) => touches(&|point| point.distance(door.at) < (door.width_m / 2.0).min(0.6)),
        SceneObject::Wall(wall) => wall
            .points
            .windows(2)
            .any(|ends| touches(&|point| distance_to_line(point, ends[0], ends[1]) < wall.thickness_m / 2.0 + 0.1)),
        SceneObject::Road(road) => {
            road.points.windows(2).any(|ends| distance_to_line(ground, ends[0], ends[1]) < road.car_width_m / 2.0)
        }
        &SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => distance_to_line(ground, from, to) < 0.2,
        SceneObject::Shadow(shadow) => touches(&|point| point.distance(shadow.at) < 0.35),
        SceneObject::Obstacle(obstacle) => touches(&|point| obstacle.shape.contains(point)),
        SceneObject::Stressor(stressor) if let Source::Point { at, radius_m } = stressor.source => {
            ground.distance(at) < radius_m.min(2.0)
        }
        other => other.clone().shape_mut().is_some_and(|shape| shape.contains(ground)),
    }
}
