//! The systems that let people join a line, call them to a server, and start their service.

use super::layout::Layout;
use super::queue::{Called, Member, Queue, Queues};
use crate::routing::itinerary::{Itinerary, Phase};
use crate::routing::navigation::Navigation;
use crate::routing::stop::TargetId;
use crate::scene::ObjectKind;
use crate::sim::{Body, BuiltScene, Clock, Motion, Person, PersonId, SceneChange};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// People make for the tail once the waypoint is no more than this much farther off than the line is long.
const APPROACH_M: f32 = 8.0;
/// They join the line this near its tail.
const JOINING_M: f32 = 1.2;
/// Someone who has been held up for this long joins the line wherever they stand beside it.
const JOIN_ANYWHERE_S: f32 = 1.0;
/// Someone who has been held up for this long changes places with a later member who is nearer to theirs.
const CHANGE_PLACES_S: f32 = 4.0;
const MIN_SERVICE_S: f64 = 0.1;

/// The parts of a person that taking turns reads and writes.
#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::routing) struct Customer {
    person: &'static Person,
    body: &'static Body,
    motion: &'static Motion,
    navigation: &'static Navigation,
    itinerary: &'static mut Itinerary,
}

/// Everyone whose next stop is one waypoint.
type Customers<'w, 's> = BTreeMap<PersonId, CustomerItem<'w, 's>>;

/// Lays out again the queues whose waypoint or floor an edit has changed, and sends away those who wait for servers
/// that are gone. Everyone else keeps their turn.
pub(super) fn follow_edit(
    change: Res<SceneChange>,
    built: Res<BuiltScene>,
    mut queues: ResMut<Queues>,
    mut people: Query<(&Person, &mut Itinerary)>,
) {
    let Some(before) = &change.before else { return };
    for (&id, queue) in &mut queues.0 {
        let [old, new] = [before, &*built].map(|built| {
            let waypoint = &built.scene.waypoints[built.identities.index_of(id)?];
            Some((waypoint.servers?, &waypoint.area, &waypoint.queue))
        });
        if old != new || !change.keeps_floor {
            queue.layout = None;
        }
        if old.is_some() && new.is_none() {
            let called = queue.called.drain(..).map(|called| called.member);
            let sent_away: Vec<_> = queue.line.drain(..).chain(called).map(|member| member.id).collect();
            queue.approaching.clear();
            for (person, mut itinerary) in &mut people {
                if itinerary.phase == Phase::Queueing && sent_away.contains(&person.id) {
                    itinerary.phase = Phase::Travelling;
                }
            }
        }
    }
}

/// Moves every queue on by one step.
pub(in crate::routing) fn take_turns(
    built: Res<BuiltScene>,
    clock: Res<Clock>,
    mut queues: ResMut<Queues>,
    mut people: Query<Customer>,
) {
    let waypoints = &built.scene.waypoints;
    let mut by_waypoint = BTreeMap::<usize, Customers>::new();
    for mut customer in &mut people {
        if let Some(TargetId::Waypoint(index)) = customer.navigation.target()
            && waypoints[index].servers.is_some()
        {
            // Whoever is cut off gives up their turn, which would otherwise hold up the rest. Whoever was walking into
            // the waypoint when it was given servers has to queue after all.
            let is_cut_off = !customer.navigation.routes.map.has_route_from(customer.motion.nav_point);
            match customer.itinerary.phase {
                Phase::Queueing if is_cut_off => customer.itinerary.phase = Phase::Travelling,
                Phase::Entering { .. } => customer.itinerary.phase = Phase::Travelling,
                _ => {}
            }
            if !is_cut_off {
                by_waypoint.entry(index).or_default().insert(customer.person.id, customer);
            }
        }
    }
    for (index, waypoint) in waypoints.iter().enumerate() {
        let Some(servers) = waypoint.servers else { continue };
        let mut customers = by_waypoint.remove(&index).unwrap_or_default();
        let queue = queues.0.entry(built.id(ObjectKind::Waypoint, index)).or_default();
        drop_those_gone(queue, &customers);
        if let Some(layout) = layout_of(&built, index, queue, &customers) {
            let mut turn = Turn { built: &built, now_s: clock.time_s(), index, layout: &layout, queue: &mut *queue };
            turn.note_approaching(&customers);
            turn.let_one_join(&mut customers);
            turn.change_places(&customers);
            turn.call_to_free_servers(&customers);
            turn.start_services(&mut customers);
        }
        queue.measure(&clock, servers);
    }
}

/// Takes out of a queue those who have been served, or are no longer bound for it.
fn drop_those_gone(queue: &mut Queue, customers: &Customers) {
    let phase_of = |member: &Member| customers.get(&member.id).map(|customer| customer.itinerary.phase);
    queue.approaching.retain(|member| phase_of(member) == Some(Phase::Travelling));
    queue.line.retain(|member| phase_of(member) == Some(Phase::Queueing));
    queue.called.retain(|called| phase_of(&called.member).is_some_and(|phase| phase != Phase::Travelling));
}

/// Returns a queue's layout, which is made once somebody is on their way to it.
fn layout_of(built: &BuiltScene, index: usize, queue: &mut Queue, customers: &Customers) -> Option<Arc<Layout>> {
    if queue.approach.is_none() {
        let travelling = customers.values().filter(|customer| customer.itinerary.phase == Phase::Travelling);
        let first = travelling.min_by(|a, b| a.navigation.remaining_m.total_cmp(&b.navigation.remaining_m))?;
        // This is the last point of their route that is not right beside the waypoint.
        let is_clear_of_it = |&point: &Vec2| built.waypoints[index].nearest(point).distance(point) > JOINING_M;
        queue.approach = first.navigation.points().filter(is_clear_of_it).last().or(Some(first.motion.position()));
    }
    let approach = queue.approach?;
    Some(queue.layout.get_or_insert_with(|| Arc::new(Layout::new(built, index, approach))).clone())
}

/// One step of one queue.
struct Turn<'a> {
    built: &'a BuiltScene,
    now_s: f64,
    /// The index of the waypoint.
    index: usize,
    layout: &'a Layout,
    queue: &'a mut Queue,
}

impl Turn<'_> {
    /// Returns how far someone is from a point, if that is within `range_m` and nothing is between.
    fn distance_in_sight(&self, customer: &CustomerItem, point: Vec2, range_m: f32) -> Option<f32> {
        let distance_m = customer.motion.position().distance(point);
        let is_in_sight = || self.built.floor.mesh.raycast(customer.motion.nav_point, point).is_some();
        (distance_m < range_m && is_in_sight()).then_some(distance_m)
    }

    fn is_at_waypoint(&self, customer: &CustomerItem) -> bool {
        customer.navigation.is_at_target(self.built, customer.motion.nav_point, customer.body)
    }

    /// Sends those who have come near enough to the tail.
    fn note_approaching(&mut self, customers: &Customers) {
        let range_m = self.queue.tail_m(self.layout).max(self.layout.drawn_m) + APPROACH_M;
        for (&id, customer) in customers {
            if customer.itinerary.phase == Phase::Travelling
                && customer.navigation.remaining_m < range_m
                && let Err(position) = self.queue.approaching.binary_search_by_key(&id, |member| member.id)
            {
                let member = Member {
                    id,
                    radius_m: customer.body.radius_m,
                    joined_s: self.now_s,
                    held_up_s: 0.0,
                    to_place_m: f32::MAX,
                };
                self.queue.approaching.insert(position, member);
            }
        }
    }

    /// Adds to the line whoever is nearest to its tail, of those who have reached it. That moves the tail.
    fn let_one_join(&mut self, customers: &mut Customers) {
        let (tail, _) = self.layout.line.at(self.queue.tail_m(self.layout));
        let is_beside_line = |customer: &CustomerItem| {
            let mut members = self.queue.line.iter().chain(self.queue.called.iter().map(|called| &called.member));
            members.any(|other| {
                let range_m = JOINING_M + customer.body.radius_m + other.radius_m;
                self.distance_in_sight(customer, customers[&other.id].motion.position(), range_m).is_some()
            })
        };
        let has_free_server = self.queue.called.len() < self.layout.servers.len();
        let candidates = self.queue.approaching.iter().enumerate().filter_map(|(position, member)| {
            let customer = &customers[&member.id];
            let is_there_anyway = || {
                (has_free_server && self.is_at_waypoint(customer))
                    || (member.held_up_s > JOIN_ANYWHERE_S && is_beside_line(customer))
            };
            let to_tail_m = self.distance_in_sight(customer, tail, JOINING_M + customer.body.radius_m);
            Some((position, to_tail_m.or_else(|| is_there_anyway().then_some(f32::MAX))?))
        });
        let Some((position, _)) = candidates.min_by(|(_, a), (_, b)| a.total_cmp(b)) else { return };
        let member = Member { joined_s: self.now_s, held_up_s: 0.0, ..self.queue.approaching.remove(position) };
        self.queue.line.push(member);
        customers.entry(member.id).and_modify(|customer| customer.itinerary.phase = Phase::Queueing);
    }

    /// Lets someone go first who stands in the way of an earlier member, as in a lane too narrow to pass in.
    fn change_places(&mut self, customers: &Customers) {
        let places_m: Vec<_> = self.queue.places_m(0.0).collect();
        for position in 0..self.queue.called.len() {
            let Called { member, server, .. } = self.queue.called[position];
            if customers[&member.id].itinerary.phase == Phase::Queueing
                && let Some(&place) = self.layout.servers.get(server)
                && let Some(other) = self.member_in_the_way(customers, member, place, 0)
            {
                let called = &mut self.queue.called[position];
                called.member = Member { held_up_s: 0.0, ..self.queue.line.remove(other) };
                called.called_s = self.now_s;
                self.queue.line.insert(0, Member { held_up_s: 0.0, ..member });
            }
        }
        for (position, &along_m) in places_m.iter().enumerate().take(self.queue.line.len()) {
            let (place, _) = self.layout.line.at(along_m);
            if let Some(other) = self.member_in_the_way(customers, self.queue.line[position], place, position + 1) {
                self.queue.line[position].held_up_s = 0.0;
                self.queue.line[position..=other].rotate_right(1);
            }
        }
    }

    /// If `member` has long been held up on the way to `place`, returns the position of someone in the line, from
    /// `first` on, who stands right before them.
    fn member_in_the_way(&self, customers: &Customers, member: Member, place: Vec2, first: usize) -> Option<usize> {
        if member.held_up_s < CHANGE_PLACES_S {
            return None;
        }
        let customer = &customers[&member.id];
        let to_place_m = customer.motion.position().distance(place);
        let later = self.queue.line.iter().enumerate().skip(first).filter_map(|(position, other)| {
            let at = customers[&other.id].motion.position();
            self.distance_in_sight(customer, at, JOINING_M + member.radius_m + other.radius_m)?;
            Some((position, at.distance(place))).filter(|&(_, other_m)| other_m < to_place_m)
        });
        later.min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(position, _)| position)
    }

    /// Calls the first in line to the nearest free server, for as long as there are both.
    fn call_to_free_servers(&mut self, customers: &Customers) {
        let servers = &self.layout.servers;
        while self.queue.called.len() < servers.len() && !self.queue.line.is_empty() {
            let member = self.queue.line.remove(0);
            let to_server_m = |&server: &usize| servers[server].distance(customers[&member.id].motion.position());
            let free = (0..servers.len()).filter(|&server| self.queue.called.iter().all(|it| it.server != server));
            let server = free.min_by(|a, b| to_server_m(a).total_cmp(&to_server_m(b))).expect("one is free");
            self.queue.called.push(Called { member, server, called_s: self.now_s });
        }
    }

    /// Starts the service of those who were called and have stepped into the waypoint.
    fn start_services(&mut self, customers: &mut Customers) {
        let waypoint = &self.built.scene.waypoints[self.index];
        for position in 0..self.queue.called.len() {
            let Called { member, called_s, .. } = self.queue.called[position];
            let Some(customer) = customers.get_mut(&member.id) else { continue };
            if customer.itinerary.phase == Phase::Queueing && self.is_at_waypoint(customer) {
                let visit = customer.itinerary.visit_key(customer.person);
                let mut rng = self.built.rng_of(ObjectKind::Waypoint, "wait", &waypoint.name, visit);
                let service_s = waypoint.wait_s.draw(MIN_SERVICE_S..=f64::MAX, &mut rng);
                customer.itinerary.phase = Phase::Waiting { until_s: self.now_s + service_s };
                self.queue.record.waits_s.push((called_s - member.joined_s) as f32);
            }
        }
    }
}
