//! The parameters of throng's own walking model and route following, and the `Design` preset's replacements for them.

use super::declare::parameters;

parameters! {
    /// The default way of walking. The defaults are fitted to laboratory crowds.
    Walking {
        /// How strongly a touching neighbour turns someone away, against 1 for their route.
        repulsion: f32 = 0.44, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        repulsion_range_m: f32 = 0.39, 0.02..=1.0;
        /// How much a neighbour behind counts, against 1 for one ahead.
        rear_weight: f32 = 0.07, 0.0..=1.0;
        /// How strongly the repulsion from ahead holds someone back.
        holding: f32 = 1.14, 0.0..=2.0;
        /// Below this density, in persons a square metre as they sense it, `holding` falls away.
        holding_density: f32 = 0.71, 0.01..=6.0;
        /// Speed is divided by 1 and this times the square of the density ahead.
        crowd_slowing: f32 = 0.0, 0.0..=2.0;
        /// How much less room someone needs for each person a square metre that they have just come out of.
        habit: f32 = 0.86, 0.0..=2.0;
        /// Only a density above this, in persons a square metre as they sense it, leaves a habit.
        habit_density: f32 = 1.02, 0.0..=6.0;
        /// The time in which that wears off.
        habit_s: f32 = 6.42, 0.5..=30.0;
        /// Someone ahead is in the way within this share of the two radii from the line of travel.
        path_width: f32 = 0.47, 0.1..=2.0;
        /// The time kept to the person ahead.
        time_gap_s: f32 = 0.73, 0.1..=3.0;
        /// The distance between centres at which that time gap gives no speed.
        standstill_m: f32 = 0.2, 0.0..=1.0;
        /// The share of the speed of the person ahead that is counted on.
        anticipation: f32 = 0.35, 0.0..=1.0;
        /// The speed in m/s at which someone still presses on when the way is blocked.
        creep_speed: f32 = 0.34, 0.0..=1.0;
        /// The time taken to brake or change direction.
        relaxation_s: f32 = 0.2, 0.05..=2.0;
        /// The greatest gain in speed, in m/s².
        acceleration: f32 = 1.63, 0.2..=10.0;
        /// How strongly people step aside for someone oncoming.
        sidestep: f32 = 1.92, 0.0..=5.0;
        /// Someone oncoming is dodged when about this near the line of travel.
        sidestep_width_m: f32 = 0.85, 0.1..=2.0;
        /// How strongly a touching wall turns someone away.
        wall_repulsion: f32 = 1.08, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        wall_range_m: f32 = 0.12, 0.01..=0.5;
        /// How strongly people drift from a wall beside them, and so use a corridor's width.
        wall_shyness: f32 = 1.04, 0.0..=2.0;
        /// The distance over which that drift falls to 37 %.
        shyness_range_m: f32 = 0.34, 0.05..=1.0;
        /// The share of that drift which people forgo on the inside of a corner that they are about to turn.
        cutting: f32 = 0.4, 0.0..=1.0;
        /// How long someone stands face to face with another before one of them backs off.
        patience_s: f32 = 1.5, 0.1..=60.0;
    }
}

parameters! {
    /// How a route is followed round corners.
    Routing {
        /// The most room that people leave between their body and a corner.
        corner_room_m: f32 = 0.24, 0.0..=2.0;
        /// In an opening, that room is at most this share of the spare width.
        opening_share: f32 = 0.32, 0.0..=0.5;
        /// How far people in a crowd keep their own lane round a corner, and do not make for its inside.
        lane_keeping: f32 = 1.38, 0.0..=3.0;
        /// At a wide corner, people leave a metre on their inside for so many who are farther in.
        people_a_metre: f32 = 12.0, 2.0..=500.0;
    }
}

parameters! {
    /// What the `Design` preset puts in place of the walking parameters of the same names.
    Design {
        /// The time kept to the person ahead.
        time_gap_s: f32 = 1.22, 0.1..=3.0;
        /// The distance between centres at which that time gap gives no speed.
        standstill_m: f32 = 0.3, 0.0..=1.0;
        /// The speed in m/s at which someone still presses on when the way is blocked.
        creep_speed: f32 = 0.1, 0.0..=1.0;
        /// Someone ahead is in the way within this share of the two radii from the line of travel.
        path_width: f32 = 1.05, 0.1..=2.0;
        /// Speed is divided by 1 and this times the square of the density ahead.
        crowd_slowing: f32 = 0.37, 0.0..=2.0;
        /// How strongly the repulsion from ahead holds someone back.
        holding: f32 = 0.35, 0.0..=1.0;
        /// How much less room someone needs for each person a square metre that they have just come out of.
        habit: f32 = 0.0, 0.0..=2.0;
        /// How strongly people drift from a wall beside them.
        wall_shyness: f32 = 0.2, 0.0..=2.0;
        /// The share of the speed of the person ahead that is counted on.
        anticipation: f32 = 0.35, 0.0..=1.0;
        /// How strongly a touching neighbour turns someone away, against 1 for their route.
        repulsion: f32 = 0.36, 0.0..=10.0;
        /// The distance over which that repulsion falls to 37 %.
        repulsion_range_m: f32 = 0.47, 0.02..=1.0;
        /// Below this density, in persons a square metre as they sense it, `holding` falls away.
        holding_density: f32 = 0.01, 0.01..=6.0;
    }
}
