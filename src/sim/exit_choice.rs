//! Choosing the quickest goal, by weighing the queue on the way to each as well as its distance. This is throng's own.
//!
//! Each route has a neck, the narrowest place on it. Someone expects to be through it once they have walked there and
//! everyone nearer to it has passed. They change their mind only for a clear gain, and not twice in quick succession.

use super::atlas::{Atlas, Course, Place, Stop};
use super::{Body, Clock, Itinerary, Motion, Navigation, Person, RunState, SimStep, Stage, StepSystems};
use crate::scene::Destination;
use bevy::prelude::*;
use std::collections::BTreeMap;

const THINK_S: f64 = 2.0;
/// The flow that people expect of a neck, in persons a second for each metre of its width.
const SPECIFIC_FLOW: f32 = 1.5;
/// Another goal must save this share of the time, and this long besides.
const CLEAR_SHARE: f32 = 0.15;
const CLEAR_S: f32 = 2.0;
const RESOLVE_S: f64 = 10.0;
/// People are loath to leave a queue that they have stood in: this share of that time counts too.
const SUNK_SHARE: f32 = 0.5;

#[derive(Clone, Copy)]
struct Prospect {
    /// Where the neck is, in decimetres.
    neck: [i32; 2],
    to_neck_m: f32,
    /// With the tolls of hazards.
    beyond_m: f32,
    /// In persons a second.
    capacity: f32,
}

#[derive(Component, Clone, Default)]
struct Outlook {
    prospect: Option<Prospect>,
    settled_until_s: f64,
    /// How long they have been held up on the way to their present goal.
    queued_s: f32,
}

pub(super) fn plugin(app: &mut App) {
    let is_used = |stage: Res<Stage>| {
        let is_quickest = |to: &Destination| *to == Destination::Quickest;
        stage
            .scene
            .spawns
            .iter()
            .any(|spawn| is_quickest(&spawn.to) || spawn.routes.iter().any(|route| is_quickest(&route.to)))
    };
    app.give_everyone::<Outlook>().add_systems(SimStep, reconsider.in_set(StepSystems::Choose).run_if(is_used));
}

fn prospect(stage: &Stage, course: &Course, motion: &Motion) -> Option<Prospect> {
    let (map, mesh) = (&course.map, &stage.floor.mesh);
    let aim = map.plan(mesh, motion.spot)?;
    let (cost_m, place) = (map.cost_m(mesh, motion.position(), aim), course.places[map.target(aim)]);
    let at_the_end = (
        place.target(stage).region.min,
        map.remaining_m(motion.position(), aim),
        place.max_per_s(stage).map_or(f32::MAX, |rate| rate as f32),
    );
    let on_the_way = map
        .neck(mesh, motion.spot, aim)
        .map(|(gap, to_m)| (gap.from.midpoint(gap.to), to_m, SPECIFIC_FLOW * gap.span().length()));
    let (at, to_neck_m, capacity) = on_the_way.filter(|neck| neck.2 < at_the_end.2).unwrap_or(at_the_end);
    Some(Prospect { neck: (at * 10.0).as_ivec2().into(), to_neck_m, beyond_m: cost_m - to_neck_m, capacity })
}

type Walker<'a> = (&'a Person, &'a Body, &'a Motion, &'a Navigation);

fn reconsider(
    (stage, clock, mut atlas): (Res<Stage>, Res<Clock>, ResMut<Atlas>),
    mut people: Query<(Walker, &mut Itinerary, &mut Outlook)>,
) {
    // For each neck, how far from it everyone is who is bound through it.
    let mut queues = BTreeMap::<_, Vec<f32>>::new();
    for prospect in people.iter().filter_map(|(.., outlook)| outlook.prospect) {
        queues.entry(prospect.neck).or_default().push(prospect.to_neck_m);
    }
    queues.values_mut().for_each(|queue| queue.sort_unstable_by(f32::total_cmp));

    for ((person, body, motion, navigation), mut itinerary, mut outlook) in &mut people {
        if !clock.is_turn_of(person.id, THINK_S) {
            continue;
        }
        outlook.prospect = prospect(&stage, navigation.course(), motion).filter(|_| !itinerary.is_lingering());
        let is_held_up = outlook.prospect.is_some() && motion.velocity.length() < 0.4 * body.free_speed;
        outlook.queued_s += THINK_S as f32 * f32::from(is_held_up);
        let leads = |spawn: usize| stage.scene.spawns[spawn].first_of_group(person.number) == person.number;
        let is_free = itinerary.seeks_the_quickest() && clock.time_s() >= outlook.settled_until_s;
        let Some(present) = outlook.prospect.filter(|_| is_free && stage.spawn_of(person).is_none_or(leads)) else {
            continue;
        };
        let time_s = |prospect: &Prospect| {
            let ahead =
                queues.get(&prospect.neck).map_or(0, |queue| queue.partition_point(|&to_m| to_m < prospect.to_neck_m));
            (prospect.to_neck_m / body.free_speed).max(ahead as f32 / prospect.capacity)
                + prospect.beyond_m / body.free_speed
        };
        let others =
            stage.scene.goals.iter().enumerate().filter(|&(index, _)| navigation.place() != Some(Place::Goal(index)));
        let others = others.filter_map(|(index, goal)| {
            let course = atlas.course(&stage, Stop::End(Destination::Goal(goal.name.clone())), body.radius_m);
            Some((index, prospect(&stage, &course, motion)?))
        });
        if let Some((goal, best)) = others.min_by(|a, b| time_s(&a.1).total_cmp(&time_s(&b.1)))
            && time_s(&present) - time_s(&best)
                > CLEAR_SHARE * (time_s(&present) + SUNK_SHARE * outlook.queued_s) + CLEAR_S
        {
            itinerary.choose(Place::Goal(goal));
            *outlook = Outlook { prospect: Some(best), settled_until_s: clock.time_s() + RESOLVE_S, queued_s: 0.0 };
        }
    }
}
