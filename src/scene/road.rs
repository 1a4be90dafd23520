//! Roads, along which cars drive to a timetable.

use super::defaults::is_default;
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// One lane of traffic. Its cars keep their speed whatever is in the way, so that people can predict them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Road {
    pub name: String,
    /// The polyline that a car's centre follows.
    pub points: Vec<DVec2>,
    /// The speed of every car, in m/s.
    pub speed: f64,
    /// When the first car leaves the first point.
    pub first_s: f64,
    /// The time from one car to the next.
    pub every_s: f64,
    /// How many cars there are in all. Without it they never stop coming.
    #[serde(skip_serializing_if = "is_default")]
    pub cars: Option<u32>,
    pub car_length_m: f64,
    pub car_width_m: f64,
}

impl Default for Road {
    fn default() -> Self {
        Self {
            name: String::new(),
            points: Vec::new(),
            speed: 8.0,
            first_s: 0.0,
            every_s: 10.0,
            cars: None,
            car_length_m: 4.2,
            car_width_m: 1.8,
        }
    }
}

impl Road {
    /// Returns the number, from 0, and the departure time of each car that leaves between two times.
    pub fn departures(&self, from_s: f64, to_s: f64) -> impl Iterator<Item = (u64, f64)> + use<> {
        let Self { first_s, every_s, .. } = *self;
        let first_number = ((from_s - first_s) / every_s).ceil() as u64;
        let car_count = self.cars.map_or(u64::MAX, u64::from);
        (first_number..car_count)
            .map(move |number| (number, first_s + number as f64 * every_s))
            .take_while(move |&(_, departure_s)| departure_s <= to_s)
    }
}
