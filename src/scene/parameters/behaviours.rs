//! The parameters of contact and of the behaviours that add to the walking model.

use super::declare::parameters;
use super::wall_mode::WallMode;

parameters! {
    /// Bodies that block and push.
    Contact {
        /// Off, people pass through each other. Walls always stop them.
        enabled: bool = true;
        /// The mass of one person.
        mass_kg: f32 = 70.0, 10.0..=300.0;
    }
}

parameters! {
    /// Shadow obstacles: swinging wide of a blind corner to see round it.
    Corners {
        /// Off, there are no shadow obstacles.
        enabled: bool = true;
        /// The least safety awareness that is drawn, where a spawn states none.
        least_awareness: f32 = 0.2, 0.0..=1.0;
        /// The most safety awareness that is drawn, where a spawn states none.
        most_awareness: f32 = 0.6, 0.0..=1.0;
        /// On, the next three values serve everyone, in place of those that follow from their awareness.
        explicit: bool = false;
        /// The distance from a corner at which its shadow obstacle starts to act.
        range_m: f32 = 2.0, 0.0..=10.0;
        /// The blind area that someone puts up with.
        endurable_deg: f32 = 20.0, 0.0..=180.0;
        /// The shorter this is, the harder a shadow obstacle steers.
        steering_s: f32 = 1.0, 0.1..=10.0;
    }
}

parameters! {
    /// Turning dynamics: an even sweep through a corner, slowest in its middle. The values are Dias et al.'s.
    Turning {
        /// Off, people keep their speed and follow their route through a corner.
        enabled: bool = true;
        /// How long a turn takes, whatever its angle.
        duration_s: f32 = 2.36, 0.5..=5.0;
        /// The time taken to reach the wanted velocity within a turn.
        relaxation_s: f32 = 0.5, 0.1..=2.0;
        /// The deceleration force at the start of a right angle, in newtons.
        deceleration: f32 = 25.0, 0.0..=50.0;
        /// That force grows by e to this power over the turn.
        growth: f32 = 1.44, 0.0..=2.0;
        /// The centrifugal force of a right angle at 1 m/s, in newtons.
        centrifugal: f32 = 10.0, 0.0..=20.0;
        /// The share of the paper's loss of speed that the default way of walking takes over.
        slowing: f32 = 0.4, 0.0..=1.0;
        /// The share of the paper's outward drift that it takes over.
        drift: f32 = 0.506, 0.0..=1.0;
    }
}

parameters! {
    /// Stress and the general adaptation syndrome. These numbers are not calibrated against people.
    Stress {
        /// Off, nobody feels stress, and stressors do nothing.
        enabled: bool = true;
        /// The people within this distance count as crowding.
        crowding_range_m: f32 = 1.5, 0.5..=2.0;
        /// How many of them someone is content with, where their population does not say.
        preferred_neighbours: f32 = 4.0, 0.0..=24.0;
        /// The expected lateness at which a deadline has its full effect.
        lateness_s: f32 = 10.0, 0.1..=600.0;
        /// The share of a neighbour's fear that someone catches.
        contagion: f32 = 0.8, 0.0..=0.95;
        /// The share of a frightened person's stress above a leader's own fear that the leader can take away.
        calming: f32 = 0.7, 0.0..=1.0;
        /// The fastest that stress can rise.
        rise_per_s: f32 = 0.5, 0.01..=10.0;
        /// The fastest that stress can fall.
        fall_per_s: f32 = 0.1, 0.001..=10.0;
        /// The share by which full fear raises speed. Under a paper's preset, crowding counts too.
        speed_gain: f32 = 0.5, 0.0..=2.0;
        /// The share by which full fear shrinks personal space. Under a paper's preset, crowding counts too.
        space_loss: f32 = 0.3, 0.0..=0.9;
        /// The chance that a sudden fright freezes someone of average anxiety.
        shock_chance: f32 = 0.5, 0.0..=1.0;
        /// How long they freeze for.
        shock_s: f32 = 0.5, 0.0..=30.0;
        /// How long someone of average energy holds out under full stress.
        endurance_s: f32 = 30.0, 1.0..=3600.0;
        /// The seconds of endurance regained in each calm second.
        refill: f32 = 0.25, 0.0..=10.0;
        /// The share of their speed that the exhausted keep.
        exhausted_pace: f32 = 0.3, 0.05..=1.0;
    }
}

parameters! {
    /// What makes one person differ from another.
    Identity {
        /// Off, all six traits are 1 for everyone.
        enabled: bool = true;
        /// Off, every culture keeps the same personal space.
        cultures: bool = true;
    }
}

parameters! {
    /// Going where the others go.
    Herding {
        /// Off, nobody follows anybody.
        enabled: bool = true;
        /// The weight of the neighbours' direction, against that of one's own route, under full stress.
        weight: f32 = 0.5, 0.0..=0.9;
        /// Off, that weight applies whatever the stress, as the thesis has it.
        needs_stress: bool = true;
        /// How strongly people without a goal are drawn to those near them, under a paper's preset. Under `Thesis`,
        /// everyone is.
        cohesion: f32 = 0.1, 0.0..=1.0;
    }
}

parameters! {
    /// Steering early round people and clusters of people up to 7.5 m ahead.
    LookAhead {
        /// It is slow, and the thesis itself discarded it.
        enabled: bool = false;
        /// How far ahead in time a cluster is foreseen.
        horizon_s: f32 = 6.0, 1.0..=20.0;
        /// The sideways steering away from a cluster, in m/s².
        acceleration: f32 = 0.3, 0.0..=3.0;
    }
}

parameters! {
    /// People in a hurry.
    Urgency {
        /// Off, runners take no notice of cars.
        planning: bool = true;
        /// Off, nobody makes way for a runner.
        pushing: bool = true;
        /// People make way within this distance of a runner.
        push_range_m: f32 = 3.0, 0.5..=10.0;
        /// They step aside until they are this far from the runner's path.
        push_width_m: f32 = 0.8, 0.2..=3.0;
        /// How fast they step aside, in m/s.
        push_speed: f32 = 2.0, 0.1..=4.0;
    }
}

parameters! {
    /// Crossing roads.
    Traffic {
        /// Off, ordinary people take no notice of cars.
        enabled: bool = true;
        /// The room that people keep between their body and a car.
        margin_m: f32 = 0.25, 0.05..=2.0;
    }
}

parameters! {
    /// Flocking round a leader.
    Groups {
        /// Off, the members of a group walk as strangers do.
        enabled: bool = true;
        /// The distance that members keep to each other.
        spacing_m: f32 = 0.9, 0.4..=3.0;
        /// How firmly they keep it, in m/s².
        stiffness: f32 = 0.13, 0.0..=1.0;
        /// The most that the leader draws a follower, in m/s².
        pull: f32 = 0.6, 0.0..=3.0;
        /// The rate at which followers take up the leader's velocity.
        matching_per_s: f32 = 1.5, 0.1..=5.0;
        /// The leader's speed, as a share of the slowest member's.
        leader_pace: f32 = 0.85, 0.1..=1.0;
        /// Someone farther than this from the leader has fallen out of the group, and is waited for.
        reach_m: f32 = 4.0, 1.0..=20.0;
    }
}

parameters! {
    /// How walls repel.
    Walls {
        /// How the pushes of several walls combine.
        mode: WallMode = WallMode::Superposition;
    }
}
