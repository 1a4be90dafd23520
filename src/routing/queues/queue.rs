//! Who is in each queue, and what has been measured of it.

use super::layout::Layout;
use crate::sim::{Clock, ObjectId, PersonId, Series};
use bevy::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The gap between the bodies of two people in a line.
const GAP_M: f32 = 0.3;

/// The queue of every waypoint that has had servers during the run, by the waypoint's id.
#[derive(Resource, Clone, Default)]
pub struct Queues(pub BTreeMap<ObjectId, Queue>);

/// One waypoint's line and servers.
#[derive(Clone, Default)]
pub struct Queue {
    /// A point that the first person came by. It is `None` until somebody has come.
    pub(super) approach: Option<Vec2>,
    pub(super) layout: Option<Arc<Layout>>,
    /// Those who are making for the tail, in order of id.
    pub(super) approaching: Vec<Member>,
    /// Those who wait, from the head.
    pub(super) line: Vec<Member>,
    /// Those who hold a server.
    pub(super) called: Vec<Called>,
    pub record: QueueRecord,
}

/// Someone in or near a queue.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub id: PersonId,
    pub radius_m: f32,
    /// When they joined the line.
    pub joined_s: f64,
    /// For how long they have been held up on the way to their place.
    pub held_up_s: f32,
    /// How far they were from their place in the last step.
    pub to_place_m: f32,
}

/// Someone who is on their way to a server, or being served.
#[derive(Clone, Copy)]
pub(super) struct Called {
    pub member: Member,
    /// The index of the server's place in the layout.
    pub server: usize,
    pub called_s: f64,
}

/// What has been measured of a queue since its waypoint first had servers.
#[derive(Clone, Default)]
pub struct QueueRecord {
    /// The number of servers, as it last was.
    pub servers: u32,
    /// For each person whose service has begun, the time from joining the line to being called.
    pub waits_s: Vec<f32>,
    pub longest_line: u32,
    steps: u64,
    /// The length of the line, added up over the steps. The next two are added up likewise.
    waiting_steps: u64,
    busy_steps: u64,
    server_steps: u64,
    /// The time and the length of the line.
    pub series: Series<(f32, u32)>,
}

impl QueueRecord {
    /// Returns the number of people in line, averaged over the time that the waypoint has had servers.
    pub fn mean_line(&self) -> f64 {
        self.waiting_steps as f64 / self.steps.max(1) as f64
    }

    /// Returns the share of that time for which a server was taken, averaged over the servers.
    pub fn utilisation(&self) -> f64 {
        self.busy_steps as f64 / self.server_steps.max(1) as f64
    }
}

impl Queue {
    /// Returns for how long each of those who are in line has been there.
    pub fn waits_so_far_s(&self, now_s: f64) -> impl ExactSizeIterator<Item = f64> {
        self.line.iter().map(move |member| now_s - member.joined_s)
    }

    /// Returns the distance along the line of each member's place, and then of the place for one more of this radius.
    pub(super) fn places_m(&self, next_radius_m: f32) -> impl Iterator<Item = f32> {
        let radii_m = self.line.iter().map(|member| member.radius_m).chain([next_radius_m]);
        radii_m.scan(None, |behind_last_m: &mut Option<f32>, radius_m| {
            let along_m = behind_last_m.map_or(0.0, |behind_m| behind_m + GAP_M + radius_m);
            *behind_last_m = Some(along_m + radius_m);
            Some(along_m)
        })
    }

    /// Returns the distance along the line of the place for the next to come, which is at most its end.
    pub(super) fn tail_m(&self, layout: &Layout) -> f32 {
        self.places_m(super::layout::BODY_RADIUS_M).last().unwrap_or(0.0).min(layout.line.length_m())
    }

    /// Adds this step to the record.
    pub(super) fn measure(&mut self, clock: &Clock, servers: u32) {
        let record = &mut self.record;
        let waiting = self.line.len() as u32;
        record.servers = servers;
        record.longest_line = record.longest_line.max(waiting);
        record.steps += 1;
        record.waiting_steps += u64::from(waiting);
        record.busy_steps += (self.called.len() as u64).min(servers.into());
        record.server_steps += u64::from(servers);
        record.series.record_if_due(clock, (clock.time_s() as f32, waiting));
    }
}
