//! The parameters of throng's own walking model and route following, and the `Design` preset's replacements for them.

use super::declare::parameters;

parameters! {
    /// The default way of walking. The defaults are fitted to laboratory crowds.
    Walking {
        /// How strongly a touching neighbour turns someone away, against 1 for their route.
        repulsion: f32 = 2.84, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        repulsion_range_m: f32 = 0.217, 0.02..=1.0;
        /// How much a neighbour behind counts, against 1 for one ahead.
        rear_weight: f32 = 0.36, 0.0..=1.0;
        /// How much more room someone makes for a neighbour who is ahead of them in the queue, and less for one behind.
        precedence: f32 = 0.256, 0.0..=1.0;
        /// The share of the repulsion that acts along the route, and so holds someone back.
        holding: f32 = 0.52, 0.0..=2.0;
        /// The share of their drive along the route that no crowd ahead takes from someone.
        least_drive: f32 = 0.175, 0.0..=1.0;
        /// How strongly someone backs away from a touching neighbour who is ahead of them in the queue.
        courtesy: f32 = 1.89, 0.0..=10.0;
        /// The gap between bodies within which they do so.
        courtesy_range_m: f32 = 0.058, 0.01..=1.0;
        /// How strongly people step aside for someone who comes against them.
        sidestep: f32 = 1.95, 0.0..=5.0;
        /// They step aside for whoever would pass within about this distance.
        sidestep_width_m: f32 = 0.481, 0.1..=2.0;
        /// They step aside for whoever would pass within about this time.
        sidestep_time_s: f32 = 2.84, 0.1..=10.0;
        /// They keep right of someone oncoming who would pass up to this far to their right. A negative value keeps left.
        keep_right_m: f32 = 0.328, -1.0..=1.0;
        /// The width of the view that each person in between blocks, which shortens sight in a dense crowd.
        sight_blocking_m: f32 = 0.313, 0.0..=2.0;
        /// The time kept to the person ahead.
        time_gap_s: f32 = 0.64, 0.1..=3.0;
        /// The distance between the centres of two ordinary bodies at which that time gap gives no speed.
        standstill_m: f32 = 0.248, 0.0..=1.0;
        /// Someone ahead is in the way within about this share of the two radii from the line of travel.
        path_width: f32 = 0.576, 0.1..=2.0;
        /// The share of the speed of the person ahead that is counted on.
        anticipation: f32 = 0.256, 0.0..=1.0;
        /// The speed in m/s at which someone still presses on when the way is blocked.
        creep_speed: f32 = 0.161, 0.0..=1.0;
        /// Each metre takes this many seconds longer, times the density ahead to the power of 2.5.
        crowd_slowing: f32 = 0.045, 0.0..=2.0;
        /// People sense the density within this distance.
        density_range_m: f32 = 1.75, 0.8..=2.0;
        /// How far the memory of a denser crowd keeps someone slow once it has thinned.
        density_lag: f32 = 0.177, 0.0..=1.0;
        /// How much more someone who crosses the way adds to the density ahead.
        crossing_weight: f32 = 1.15, 0.0..=5.0;
        /// How much more someone adds to it who is bound the same way, but comes from another side.
        merging_weight: f32 = 0.55, 0.0..=10.0;
        /// How far the walls of a passage make the same neighbours feel denser. At 1, only open ground counts as room.
        wall_crowding: f32 = 0.406, 0.0..=1.0;
        /// How much less room someone needs who has just come out of a packed crowd.
        habit: f32 = 1.4, 0.0..=4.0;
        /// Only a density above this, in persons a square metre as they sense it, leaves a habit.
        habit_density: f32 = 2.09, 0.0..=6.0;
        /// The habit is at its strongest this many persons a square metre above that.
        habit_span: f32 = 0.85, 0.1..=6.0;
        /// The share of the habit that shows only once the crowd thins.
        habit_relief: f32 = 0.526, 0.0..=1.0;
        /// The share of the habit that shrinks personal space.
        habit_space: f32 = 0.285, 0.0..=2.0;
        /// The share of the habit that weakens `holding`.
        habit_holding: f32 = 0.43, 0.0..=2.0;
        /// The time in which the habit wears off.
        habit_s: f32 = 7.5, 0.5..=30.0;
        /// The time taken to brake or change direction.
        relaxation_s: f32 = 0.2, 0.05..=2.0;
        /// The greatest gain in speed, in m/s².
        acceleration: f32 = 1.63, 0.2..=10.0;
        /// How strongly a touching wall turns someone away.
        wall_repulsion: f32 = 3.6, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        wall_range_m: f32 = 0.0961, 0.01..=0.5;
        /// How strongly people drift from a wall beside them, and so use a corridor's width.
        wall_shyness: f32 = 0.522, 0.0..=2.0;
        /// The distance over which that drift falls to 37 %.
        shyness_range_m: f32 = 0.44, 0.05..=1.0;
        /// People slow down in a gap that is less than this much wider than their body.
        squeeze_m: f32 = 0.321, 0.01..=1.0;
        /// How long someone stands face to face with another before one of them backs off.
        patience_s: f32 = 1.5, 0.1..=60.0;
    }
    retired { holding_density, cutting }
}

parameters! {
    /// How a route is followed round corners.
    Routing {
        /// The most room that people leave between their body and a corner.
        corner_room_m: f32 = 0.262, 0.0..=2.0;
        /// In an opening, that room is at most this share of the spare width.
        opening_share: f32 = 0.0735, 0.0..=0.5;
        /// How far people in a crowd keep their own lane round a corner, and do not make for its inside.
        lane_keeping: f32 = 1.13, 0.0..=3.0;
        /// At a wide corner, people leave a metre on their inside for so many who are farther in.
        people_a_metre: f32 = 12.0, 2.0..=500.0;
    }
}

parameters! {
    /// What the `Design` preset puts in place of the walking parameters of the same names.
    Design {
        /// The time kept to the person ahead.
        time_gap_s: f32 = 1.0, 0.1..=3.0;
        /// The distance between centres at which that time gap gives no speed.
        standstill_m: f32 = 0.3, 0.0..=1.0;
        /// The speed in m/s at which someone still presses on when the way is blocked.
        creep_speed: f32 = 0.1, 0.0..=1.0;
        /// Someone ahead is in the way within this share of the two radii from the line of travel.
        path_width: f32 = 1.3, 0.1..=2.0;
        /// Each metre takes this many seconds longer, times the density ahead to the power of 2.5.
        crowd_slowing: f32 = 0.055, 0.0..=2.0;
        /// How strongly the repulsion from ahead holds someone back.
        holding: f32 = 0.3, 0.0..=1.0;
        /// How much less room someone needs for each person a square metre that they have just come out of.
        habit: f32 = 0.0, 0.0..=2.0;
        /// How strongly people drift from a wall beside them.
        wall_shyness: f32 = 0.6, 0.0..=2.0;
        /// The share of the speed of the person ahead that is counted on.
        anticipation: f32 = 0.1, 0.0..=1.0;
        /// How strongly a touching neighbour turns someone away, against 1 for their route.
        repulsion: f32 = 2.2, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        repulsion_range_m: f32 = 0.245, 0.02..=1.0;
        /// The share of their drive along the route that no crowd ahead takes from someone.
        least_drive: f32 = 0.45, 0.0..=1.0;
        /// How strongly someone backs away from a touching neighbour who is ahead of them in the queue.
        courtesy: f32 = 0.6, 0.0..=10.0;
    }
    retired { holding_density }
}
