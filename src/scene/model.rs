//! The parameters of every behaviour. The pages under `docs/` give the equations.

use super::is_default;
use super::parameter::{Parameter, parameters};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Model {
    #[serde(skip_serializing_if = "is_default")]
    pub preset: Preset,
    #[serde(skip_serializing_if = "is_default")]
    pub walking: Walking,
    #[serde(skip_serializing_if = "is_default")]
    pub routing: Routing,
    #[serde(skip_serializing_if = "is_default")]
    pub contact: Contact,
    #[serde(skip_serializing_if = "is_default")]
    pub corners: Corners,
    #[serde(skip_serializing_if = "is_default")]
    pub turning: Turning,
    #[serde(skip_serializing_if = "is_default")]
    pub stress: Stress,
    #[serde(skip_serializing_if = "is_default")]
    pub identity: Identity,
    #[serde(skip_serializing_if = "is_default")]
    pub herding: Herding,
    #[serde(skip_serializing_if = "is_default")]
    pub look_ahead: LookAhead,
    #[serde(skip_serializing_if = "is_default")]
    pub urgent: Urgency,
    #[serde(skip_serializing_if = "is_default")]
    pub traffic: Traffic,
    #[serde(skip_serializing_if = "is_default")]
    pub groups: Groups,
    #[serde(skip_serializing_if = "is_default")]
    pub walls: Walls,
    #[serde(skip_serializing_if = "is_default")]
    pub thesis: Thesis,
    #[serde(skip_serializing_if = "is_default")]
    pub he: He,
    #[serde(skip_serializing_if = "is_default")]
    pub fu: Fu,
    #[serde(skip_serializing_if = "is_default")]
    pub design: Design,
}

/// Whose way of walking is in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Preset {
    /// throng's own, fitted to real crowds.
    #[default]
    Throng,
    /// The same, made as cautious as design codes are.
    Design,
    /// The forces of Kelchtermans (2018) as published.
    Thesis,
    /// The seeking and the sideways avoidance of He et al. (2016), with their fitted parameters.
    He,
    /// The seeking and the priority avoidance of Fu et al. (2014).
    Fu,
}

/// How the pushes of several walls combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum WallMode {
    /// All of them, added up.
    Superposition,
    /// The nearest wall's.
    ShortestDistance,
    /// The strongest, counting a wall ahead twice as much as one beside or behind.
    BiggestImpact,
}

impl Model {
    /// Every parameter, under the name of its group.
    pub fn groups(&mut self) -> Vec<(&'static str, Vec<Parameter<'_>>)> {
        vec![
            ("walking", self.walking.parameters()),
            ("routing", self.routing.parameters()),
            ("contact", self.contact.parameters()),
            ("corners", self.corners.parameters()),
            ("turning", self.turning.parameters()),
            ("stress", self.stress.parameters()),
            ("identity", self.identity.parameters()),
            ("herding", self.herding.parameters()),
            ("look_ahead", self.look_ahead.parameters()),
            ("urgent", self.urgent.parameters()),
            ("traffic", self.traffic.parameters()),
            ("groups", self.groups.parameters()),
            ("walls", self.walls.parameters()),
            ("design", self.design.parameters()),
            ("thesis", self.thesis.parameters()),
            ("he", self.he.parameters()),
            ("fu", self.fu.parameters()),
        ]
    }
}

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
        slowing: f32 = 0.51, 0.0..=1.0;
        /// The share of the paper's outward drift that it takes over.
        drift: f32 = 0.81, 0.0..=1.0;
    }
}

parameters! {
    /// Stress and the general adaptation syndrome. These numbers are not calibrated against people.
    Stress {
        /// Off, nobody feels stress, and stressors do nothing.
        enabled: bool = true;
        /// The people within this distance count as crowding.
        crowding_range_m: f32 = 1.5, 0.5..=2.0;
        /// How many of them someone is content with.
        preferred_neighbours: f32 = 4.0, 0.0..=24.0;
        /// The expected lateness at which a deadline has its full effect.
        lateness_s: f32 = 10.0, 0.1..=600.0;
        /// The share of a neighbour's fear that someone catches.
        contagion: f32 = 0.8, 0.0..=0.95;
        /// The fastest that stress can rise.
        rise_per_s: f32 = 0.5, 0.01..=10.0;
        /// The fastest that stress can fall.
        fall_per_s: f32 = 0.1, 0.001..=10.0;
        /// The share by which full stress raises speed.
        speed_gain: f32 = 0.5, 0.0..=2.0;
        /// The share by which full stress shrinks personal space.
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
        /// How strongly people without a goal are drawn to those near them.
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
