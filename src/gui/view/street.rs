//! Roads, and the cars on them.

use super::matte::Matte;
use super::sculpt::{Sculpture, colour};
use crate::geometry::TrafficLane;
use crate::gui::lens::lift;
use crate::gui::{FrameSystems, Workbench, theme};
use crate::sim::Car;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use geo::algorithm::buffer::{BufferStyle, LineCap};
use geo::{Buffer, LineString, MultiPolygon, unary_union};

/// Asphalt reaches this far beyond a car's side.
const VERGE_M: f32 = 0.86;
const HEIGHT_M: f32 = 0.006;

#[derive(Component)]
struct Bodywork;

#[derive(Resource)]
struct Garage(Handle<Mesh>, Handle<Matte>);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, build_garage).add_systems(Update, park.in_set(FrameSystems::Draw));
}

pub fn asphalt(lanes: &[TrafficLane]) -> MultiPolygon {
    let strips = lanes.iter().flat_map(|lane| {
        let ends = [-lane.half.x, lane.line.length_m() + lane.half.x].map(|along_m| lane.line.at(along_m).0);
        let points = [ends[0]].into_iter().chain(lane.line.pieces().map(|(_, piece)| piece.to)).chain([ends[1]]);
        let line: LineString = points.map(|point| point.as_dvec2().to_array()).collect();
        line.buffer_with_style(BufferStyle::new(f64::from(lane.half.y + VERGE_M)).line_cap(LineCap::Butt))
    });
    unary_union(&strips.collect::<Vec<_>>())
}

/// The asphalt, with a solid line at its edge, dashes between lanes, and arrows the way the cars go.
pub fn pave(ground: &mut Sculpture, lanes: &[TrafficLane], asphalt: &MultiPolygon) {
    const ARROW: [[(f32, f32); 3]; 2] =
        [[(0.9, 0.0), (0.0, 0.3), (0.0, -0.3)], [(0.3, 0.0), (-1.0, 0.1), (-1.0, -0.1)]];
    let (paint, surface) = (colour(theme::WALL), crate::geometry::Region::new(asphalt));
    ground.flat(asphalt, HEIGHT_M, colour(theme::ROAD));
    ground.border(&surface, 0.14, 2.0 * HEIGHT_M, paint * 0.7);
    for lane in lanes {
        for step in 0..(lane.line.length_m() / 3.0) as u32 {
            let (at, direction) = lane.line.at(3.0 * step as f32 + 1.5);
            let place = |(x, y): (f32, f32)| lift(at + direction.rotate(Vec2::new(x, y)), 2.0 * HEIGHT_M);
            if step % 5 == 2 {
                ARROW.iter().for_each(|part| ground.face(&part.map(place), Vec3::Y, paint * 0.6));
            }
            // Of two lanes that share an edge, the first draws the line.
            for edge_m in [-1.0, 1.0].map(|side| side * (lane.half.y + VERGE_M)) {
                let beyond = at + direction.perp() * (edge_m + 0.5_f32.copysign(edge_m));
                let mut later = lanes.iter().skip_while(|other| !std::ptr::eq(*other, lane)).skip(1);
                if later.any(|other| (0.0..VERGE_M).contains(&other.distance_to(beyond).0)) {
                    let dash = [(-0.8, -0.06), (0.8, -0.06), (0.8, 0.06), (-0.8, 0.06)];
                    ground.face(&dash.map(|(x, y)| place((x, edge_m + y))), Vec3::Y, paint);
                }
            }
        }
    }
}

/// A car of 4.2 by 1.8 m that faces +x.
fn car() -> Mesh {
    let block = |size: [f32; 3], at: [f32; 3]| Cuboid::from_size(size.into()).mesh().build().translated_by(at.into());
    let (mut car, grey) = (Sculpture::default(), |level: f32| LinearRgba::rgb(level, level, level));
    let (painted, plain) = (|_| Vec2::Y, |_| Vec2::ZERO);
    car.solid(block([4.2, 0.6, 1.76], [0.0, 0.58, 0.0]), grey(1.0), painted);
    car.solid(block([2.3, 0.46, 1.6], [-0.3, 1.11, 0.0]), LinearRgba::rgb(0.04, 0.07, 0.11), plain);
    car.solid(block([2.0, 0.07, 1.56], [-0.35, 1.37, 0.0]), grey(1.0), painted);
    for side in [-1.0, 1.0] {
        for axle in [-1.35, 1.35] {
            let wheel = Cylinder::new(0.34, 0.24).mesh().resolution(14).build();
            let wheel = wheel.rotated_by(Quat::from_rotation_x(std::f32::consts::FRAC_PI_2));
            car.solid(wheel.translated_by(Vec3::new(axle, 0.34, side * 0.8)), grey(0.01), plain);
        }
        car.solid(block([0.12, 0.16, 0.4], [2.07, 0.76, side * 0.6]), LinearRgba::rgb(2.0, 1.9, 1.3), plain);
        car.solid(block([0.12, 0.16, 0.4], [-2.07, 0.76, side * 0.6]), LinearRgba::rgb(1.5, 0.02, 0.02), plain);
    }
    car.finish().expect("a car has parts")
}

fn build_garage(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut materials: ResMut<Assets<Matte>>) {
    commands.insert_resource(Garage(meshes.add(car()), materials.add(Matte::default())));
}

fn park(
    mut commands: Commands,
    (bench, garage): (Res<Workbench>, Res<Garage>),
    mut shown: Query<(Entity, &mut Transform, &mut MeshTag), With<Bodywork>>,
) {
    let lag_s = (1.0 - bench.session.playback.blend()) * bench.simulation().clock().dt();
    let mut poses = bench.simulation().components::<Car>().into_iter().map(|car| {
        let [r, g, b, _] = theme::category(1 + car.id.lane + 2 * car.id.number as usize).to_array();
        let stance = Transform {
            translation: lift(car.earlier_by(lag_s).centre, 0.0),
            rotation: Quat::from_rotation_y(car.heading.to_angle()),
            scale: Vec3::new(car.half_size.x / 2.1, 1.0, car.half_size.y / 0.9),
        };
        (stance, MeshTag(u32::from_le_bytes([r, g, b, 0])))
    });
    for (entity, mut transform, mut tag) in &mut shown {
        match poses.next() {
            Some(pose) => (*transform, *tag) = pose,
            None => commands.entity(entity).despawn(),
        }
    }
    for pose in poses {
        commands.spawn((Bodywork, pose, Mesh3d(garage.0.clone()), MeshMaterial3d(garage.1.clone())));
    }
}
