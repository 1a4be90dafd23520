//! Contact in 3D: Rapier resolves upright capsules against each other and against boxes.
//!
//! Rapier costs more for a body that touches nothing than all the forces do, so it is given only the people and
//! obstacles that might touch in this step. Its z axis is up.

use super::{
    Body, BuiltScene, Car, ChangePhase, Clock, Crowd, Motion, Neighbours, Person, SceneChanged, SimStep, Snapshots,
    Steering, StepPhase, par_for_each,
};
use crate::geometry::Segment;
use bevy::prelude::*;
use rapier3d::prelude::{
    ColliderBuilder, Group, InteractionGroups, LockedAxes, PhysicsWorld, RigidBodyBuilder, RigidBodyHandle, Vector,
};
use std::collections::BTreeMap;

/// More than a step's forces can bring two bodies together, beyond what their velocities foretell.
const MARGIN_M: f32 = 0.02;
/// A body stays in Rapier for so many steps after it was last near another, to spare the cost of coming and going.
const LINGER_STEPS: u8 = 4;
const HALF_HEIGHT_M: f32 = 0.85;
/// Boxes lie just behind a wall's face, and are thin enough for the thinnest screen.
const BOX_HALF_DEPTH_M: f32 = 0.001;
const PEOPLE: Group = Group::GROUP_1;
const OBSTACLES: Group = Group::GROUP_2;

/// One straight face of a wall or pillar.
#[derive(Component)]
pub struct Obstacle {
    face: Segment,
}

/// The obstacle of each of the floor's walls.
#[derive(Resource, Default)]
struct Obstacles(Vec<Entity>);

#[derive(Component, Clone, Default)]
pub(super) struct Touch {
    steps_left: u8,
    /// Where Rapier put the body in this step, if it had it.
    pub resolved: Option<Vec2>,
}

#[derive(Resource, Default)]
pub(super) struct Physics {
    world: PhysicsWorld,
    /// By person id.
    bodies: BTreeMap<u32, RigidBodyHandle>,
    /// For each of the floor's walls, whether Rapier has its box.
    has_box: Vec<bool>,
}

impl Physics {
    /// A generous estimate of the memory it takes.
    pub fn bytes(&self) -> usize {
        4000 * self.bodies.len() + 1000 * self.world.colliders.len() + self.has_box.len()
    }
}

/// Rapier's pipeline holds only scratch space, and cannot be cloned.
impl Clone for Physics {
    fn clone(&self) -> Self {
        let old = &self.world;
        let world = PhysicsWorld {
            gravity: old.gravity,
            integration_parameters: old.integration_parameters,
            islands: old.islands.clone(),
            broad_phase: old.broad_phase.clone(),
            narrow_phase: old.narrow_phase.clone(),
            bodies: old.bodies.clone(),
            colliders: old.colliders.clone(),
            ..default()
        };
        Self { world, bodies: self.bodies.clone(), has_box: self.has_box.clone() }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.require_on_person::<Touch>().register_resource_snapshot::<Physics>();
    app.register_snapshot_size(|world| world.resource::<Physics>().bytes());
    app.init_resource::<Obstacles>().add_systems(SceneChanged, rebuild.in_set(ChangePhase::Rebuild));
    app.add_systems(SimStep, (select_contact_bodies, resolve).chain().in_set(StepPhase::Contact));
}

fn rebuild(mut commands: Commands, built: Res<BuiltScene>, clock: Res<Clock>, mut obstacles: ResMut<Obstacles>) {
    let walls = &built.floor.walls.all;
    obstacles.0.drain(..).for_each(|obstacle| commands.entity(obstacle).despawn());
    obstacles.0.extend(walls.iter().map(|wall| commands.spawn(Obstacle { face: wall.line }).id()));
    let mut world = PhysicsWorld { gravity: Vector::ZERO, ..default() };
    let settings = &mut world.integration_parameters;
    settings.dt = clock.dt();
    settings.num_solver_iterations = 2;
    // Contacts are found a whole step early, so bodies stop at each other's surface.
    settings.normalized_prediction_distance = 2.0 * clock.dt();
    settings.normalized_allowed_linear_error = 0.002;
    settings.normalized_max_corrective_velocity = 1.0;
    settings.max_ccd_substeps = 0;
    commands.insert_resource(Physics { world, bodies: BTreeMap::new(), has_box: vec![false; walls.len()] });
}

fn select_contact_bodies(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    crowd: Res<Crowd>,
    cars: Query<&Car>,
    mut people: Query<(&Body, &Motion, &Neighbours, &mut Touch)>,
) {
    let (dt, cars) = (clock.dt(), cars.iter().collect::<Vec<_>>());
    par_for_each(&mut people, |(body, motion, neighbours, mut touch)| {
        let next = motion.position() + motion.velocity * dt;
        // From the velocities of the last step, which both of a pair know, so that both come to the same answer.
        let coasting = 2.0 * motion.position() - motion.previous;
        let nears_someone = || {
            crowd.around(neighbours).any(|other| {
                let within_m = body.radius_m + other.radius_m + MARGIN_M;
                (other.position + other.velocity * dt).distance_squared(coasting) < within_m * within_m
            })
        };
        let nears_wall = || built.floor.walls.touching(next, body.radius_m).next().is_some();
        let might_touch = (built.scene.model.contact.enabled && nears_someone())
            || nears_wall()
            || cars.iter().any(|car| is_near(car, next, body));
        touch.steps_left = if might_touch { LINGER_STEPS } else { touch.steps_left.saturating_sub(1) };
        touch.resolved = None;
    });
}

fn is_near(car: &Car, point: Vec2, body: &Body) -> bool {
    car.distance_to(point) < body.radius_m + 0.1
}

fn resolve(
    (built, clock): (Res<BuiltScene>, Res<Clock>),
    mut physics: ResMut<Physics>,
    (obstacles, faces, cars): (Res<Obstacles>, Query<&Obstacle>, Query<&Car>),
    mut people: Query<(&Person, &Body, &mut Motion, &mut Steering, &mut Touch)>,
) {
    let Physics { world, bodies, has_box } = &mut *physics;
    let mut members: Vec<_> = people.iter_mut().filter(|(.., touch)| touch.steps_left > 0).collect();
    members.sort_unstable_by_key(|(person, ..)| person.id);
    bodies.retain(|id, &mut handle| {
        members.binary_search_by_key(id, |(person, ..)| person.id).is_ok() || world.remove_body(handle).is_none()
    });
    if members.is_empty() {
        return;
    }
    for (person, body, motion, ..) in &members {
        let handle = *bodies.entry(person.id).or_insert_with(|| add_capsule(world, &built, body, motion.position()));
        let capsule = &mut world.bodies[handle];
        if ground(capsule.translation()) != motion.position() {
            capsule.set_translation(lift(motion.position()), false);
        }
        capsule.set_linvel(lift(motion.velocity), false);
        let reach_m = body.radius_m + (motion.velocity.length() + 1.0) * clock.dt();
        for (wall, _) in built.floor.walls.touching(motion.position(), reach_m) {
            if !std::mem::replace(&mut has_box[wall], true) {
                add_box(world, faces.get(obstacles.0[wall]).expect("every wall has its obstacle"));
            }
        }
    }
    let mut cars: Vec<_> = cars
        .iter()
        .filter(|car| members.iter().any(|(_, body, motion, ..)| is_near(car, motion.position(), body)))
        .collect();
    cars.sort_unstable_by_key(|car| car.key);
    let cars: Vec<_> = cars.into_iter().map(|car| add_car(world, &car.earlier_by(clock.dt()))).collect();
    world.step();
    cars.into_iter().for_each(|car| drop(world.remove_body(car)));
    for ((_, _, motion, steering, touch), &handle) in members.iter_mut().zip(bodies.values()) {
        let velocity = ground(world.bodies[handle].linvel());
        steering.contact = built.scene.model.contact.mass_kg * (velocity - motion.velocity) / clock.dt();
        motion.velocity = velocity;
        touch.resolved = Some(ground(world.bodies[handle].translation()));
    }
}

fn add_capsule(world: &mut PhysicsWorld, built: &BuiltScene, body: &Body, position: Vec2) -> RigidBodyHandle {
    let contact = &built.scene.model.contact;
    let upright = LockedAxes::ROTATION_LOCKED | LockedAxes::TRANSLATION_LOCKED_Z;
    let rigid = RigidBodyBuilder::dynamic().translation(lift(position)).locked_axes(upright).can_sleep(false);
    let meets = if contact.enabled { PEOPLE | OBSTACLES } else { OBSTACLES };
    let capsule = ColliderBuilder::capsule_z((HALF_HEIGHT_M - body.radius_m).max(0.1), body.radius_m)
        .mass(contact.mass_kg)
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(PEOPLE).with_filter(meets));
    world.insert(rigid, capsule).0
}

fn add_box(world: &mut PhysicsWorld, obstacle: &Obstacle) {
    let (along, length_m) = obstacle.face.span().normalize_and_length();
    let centre = obstacle.face.from.midpoint(obstacle.face.to) - along.perp() * BOX_HALF_DEPTH_M;
    let solid = ColliderBuilder::cuboid(length_m / 2.0, BOX_HALF_DEPTH_M, 2.0 * HALF_HEIGHT_M)
        .translation(lift(centre))
        .rotation(Vector::Z * along.to_angle())
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(OBSTACLES));
    world.insert_collider(solid, None);
}

fn add_car(world: &mut PhysicsWorld, car: &Car) -> RigidBodyHandle {
    let moving = RigidBodyBuilder::kinematic_velocity_based()
        .translation(lift(car.centre))
        .rotation(Vector::Z * car.heading.to_angle())
        .linvel(lift(car.heading * car.speed));
    // Far taller than a person, so that the way out is never upward.
    let solid = ColliderBuilder::cuboid(car.half.x, car.half.y, 10.0 * HALF_HEIGHT_M)
        .friction(0.0)
        .collision_groups(InteractionGroups::all().with_memberships(OBSTACLES));
    world.insert(moving, solid).0
}

fn lift(point: Vec2) -> Vector {
    Vector::new(point.x, point.y, 0.0)
}

fn ground(point: Vector) -> Vec2 {
    Vec2::new(point.x, point.y)
}
