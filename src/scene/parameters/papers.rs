//! The parameters of the presets that reproduce a published model.

use super::declare::parameters;

parameters! {
    /// The forces of the `Thesis` preset. The thesis gives no weights, so these are throng's.
    Thesis {
        /// The time taken to reach the wanted velocity.
        seek_s: f32 = 1.0, 0.1..=5.0;
        /// The push for each metre that someone is inside one's personal space, in m/s².
        person_weight: f32 = 2.0, 0.0..=20.0;
        /// The push for each metre that a wall is inside its range, in m/s².
        wall_weight: f32 = 4.0, 0.0..=20.0;
        /// How near a wall must be to push. The thesis's 3.5 m would close every door.
        wall_range_m: f32 = 0.6, 0.1..=2.0;
        /// The exhausted stand for at most this long, so that they cannot block a door for ever.
        collapse_s: f32 = 30.0, 0.0..=600.0;
    }
}

parameters! {
    /// The forces of the `He` preset, as the paper fits them.
    He {
        /// The time taken to reach the wanted velocity.
        seek_s: f32 = 1.0, 0.1..=5.0;
        /// The steering away from someone who touches, in m/s².
        avoidance: f32 = 1.0, 0.0..=10.0;
        /// The push of a wall that touches, in m/s².
        wall_push: f32 = 1.0, 0.0..=10.0;
        /// The distance over which both fall to 37 %.
        range_m: f32 = 0.75, 0.05..=2.0;
    }
}

parameters! {
    /// The `Fu` preset. The paper's own values are not known, so these are throng's.
    Fu {
        /// The time taken to reach the wanted velocity.
        seek_s: f32 = 0.5, 0.1..=5.0;
        /// Off, nobody gives way.
        avoidance: bool = true;
    }
}
