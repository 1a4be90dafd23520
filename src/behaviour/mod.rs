//! Why people move as they do. Each module is one behaviour; this file puts them in order, and says which of them each
//! preset switches on.

mod authority;
mod bypass;
mod corner_clearance;
mod corners;
mod encounter;
mod giving_way;
mod groups;
mod herding;
mod identity;
mod look_ahead;
mod lost;
mod mechanisms;
mod priority_avoidance;
mod right_of_way;
mod round_obstacles;
mod seeking;
mod shadows;
mod sideways_avoidance;
mod spring_avoidance;
mod stress;
mod stressors;
mod target_flow;
mod traffic;
mod turning;
mod urgent;
mod walking;
mod walls;

pub use shadows::ShadowObstacle;
pub use stress::{Stress, StressPhase, StressRecord};
pub use urgent::{Runner, TrajectoryPlan};
#[cfg(feature = "gui")]
pub use {
    corners::{ShadowObstacleState, ShadowParams},
    groups::GroupMember,
    identity::{PERSONAL_ZONE_M, Personality},
    stress::{StressSample, StressSources},
    stressors::{Stressor, StressorShape},
    turning::TurnState,
};

use crate::scene::{Model, Preset, Walking};
use crate::sim::{BuiltScene, ChangePhase, NeighbourRange, SceneChanged, SimStep, StepPhase};
use bevy::prelude::*;
use mechanisms::{Avoidance, Locomotion, Mechanisms, WallRepulsion};

/// Adds every behaviour, in the order in which they act within [`StepPhase::Steer`].
pub fn plugin(app: &mut App) {
    let walking_and_giving_way = (
        bypass::plugin,
        giving_way::plugin,
        priority_avoidance::plugin,
        right_of_way::plugin,
        round_obstacles::plugin,
        target_flow::plugin,
        walking::plugin,
        walls::plugin,
    );
    let corners_and_turning = (corner_clearance::plugin, corners::plugin, shadows::plugin, turning::plugin);
    let company = (authority::plugin, groups::plugin, herding::plugin, lost::plugin, urgent::plugin);
    let psychology = (identity::plugin, stress::plugin, stressors::plugin);
    app.add_plugins((walking_and_giving_way, corners_and_turning, company, psychology));
    app.add_systems(SceneChanged, apply_preset.in_set(ChangePhase::Prepare));

    // Each system sees the intent as the ones before it have left it.
    let leave_the_route = (
        target_flow::head_straight.run_if(target_flow::is_used),
        urgent::ignore_corners,
        bypass::walk_round_standing_people.run_if(locomotion_is(Locomotion::WalkingLaw)),
    );
    let find_a_way_without_one = (
        lost::follow_streams.run_if(model_has(|model| model.herding.enabled)).run_if(lost::is_used),
        stressors::escape,
    );
    let set_speed_and_personal_space = (
        identity::apply_traits,
        authority::heed_leaders.run_if(locomotion_is(Locomotion::WalkingLaw)),
        stress::update_stress,
        stress::record_stress,
    );
    let bend_the_direction = (
        corners::swing_wide,
        turning::sweep_through_turns,
        corner_clearance::keep_wide.run_if(locomotion_is(Locomotion::WalkingLaw)).run_if(corner_clearance::is_used),
        groups::flock.run_if(model_has(|model| model.groups.enabled)),
        herding::follow_the_crowd.run_if(model_has(|model| model.herding.enabled)),
        giving_way::give_way,
        right_of_way::clear_locks.run_if(locomotion_is(Locomotion::WalkingLaw)),
        stressors::flee,
        look_ahead::look_ahead.run_if(model_has(|model| model.look_ahead.enabled)),
        walls::keep_off_walls,
    );
    let avoid_collisions = (
        urgent::follow_plans,
        spring_avoidance::avoid.run_if(avoidance_is(Avoidance::Spring)),
        sideways_avoidance::avoid.run_if(avoidance_is(Avoidance::Sideways)),
        priority_avoidance::avoid.run_if(avoidance_is(Avoidance::Priority)),
        urgent::make_way.run_if(model_has(|model| model.urgent.pushing)),
        traffic::cross_roads.run_if(traffic::is_used),
    );
    let turn_intent_into_force = (
        walking::walk.run_if(locomotion_is(Locomotion::WalkingLaw)),
        seeking::seek.run_if(locomotion_is(Locomotion::Seeking)),
    );
    app.add_systems(
        SimStep,
        (
            leave_the_route.chain(),
            find_a_way_without_one.chain().run_if(locomotion_is(Locomotion::WalkingLaw)),
            set_speed_and_personal_space.chain(),
            bend_the_direction.chain(),
            avoid_collisions.chain(),
            turn_intent_into_force.chain(),
        )
            .chain()
            .in_set(StepPhase::Steer),
    );
}

/// Returns the variants of the behaviours that the model's preset switches on.
pub fn mechanisms(model: &Model) -> Mechanisms {
    let throng = Mechanisms {
        locomotion: Locomotion::WalkingLaw,
        avoidance: None,
        walls: WallRepulsion::Steering,
        walking: model.walking,
        relaxation_s: model.walking.relaxation_s,
        neighbour_range_m: walking::NEIGHBOUR_RANGE_M,
        shadows_push: false,
        draws_awareness: true,
        fear_spreads: true,
        crowding_hurries: false,
        collapse_s: 0.0,
    };
    let paper =
        Mechanisms { locomotion: Locomotion::Seeking, neighbour_range_m: 3.0, crowding_hurries: true, ..throng };
    match model.preset {
        Preset::Throng => throng,
        Preset::Design => Mechanisms { walking: design_walking(model), ..throng },
        Preset::Thesis => Mechanisms {
            avoidance: Some(Avoidance::Spring),
            walls: WallRepulsion::Spring,
            relaxation_s: model.thesis.seek_s,
            fear_spreads: false,
            collapse_s: model.thesis.collapse_s,
            ..paper
        },
        Preset::He => Mechanisms {
            avoidance: Some(Avoidance::Sideways),
            walls: WallRepulsion::Exponential,
            relaxation_s: model.he.seek_s,
            // Turning dynamics govern the speed at a corner, so with those on a shadow obstacle may only steer.
            shadows_push: !model.turning.enabled,
            draws_awareness: false,
            ..paper
        },
        Preset::Fu => Mechanisms {
            avoidance: Some(Avoidance::Priority),
            relaxation_s: model.fu.seek_s,
            // Only one of a pair gives way, and needs time for that.
            neighbour_range_m: 6.0,
            ..paper
        },
    }
}

/// The walking law's parameters with the `Design` preset's values in place of those of the same names.
fn design_walking(model: &Model) -> Walking {
    let design = model.design;
    Walking {
        repulsion: design.repulsion,
        repulsion_range_m: design.repulsion_range_m,
        holding: design.holding,
        least_drive: design.least_drive,
        courtesy: design.courtesy,
        crowd_slowing: design.crowd_slowing,
        habit: design.habit,
        path_width: design.path_width,
        time_gap_s: design.time_gap_s,
        standstill_m: design.standstill_m,
        anticipation: design.anticipation,
        creep_speed: design.creep_speed,
        wall_shyness: design.wall_shyness,
        ..model.walking
    }
}

/// Publishes the preset's choices as resources, for the behaviours and the neighbour search to read.
fn apply_preset(mut commands: Commands, built: Res<BuiltScene>) {
    let mechanisms = mechanisms(&built.scene.model);
    commands.insert_resource(NeighbourRange(mechanisms.neighbour_range_m));
    commands.insert_resource(mechanisms);
}

/// A run condition that holds while a switch of the scene's model is on.
fn model_has(is_on: fn(&Model) -> bool) -> impl Fn(Res<BuiltScene>) -> bool {
    move |built| is_on(&built.scene.model)
}

/// A run condition that holds while the preset uses this kind of collision avoidance.
fn avoidance_is(avoidance: Avoidance) -> impl Fn(Res<Mechanisms>) -> bool {
    move |mechanisms| mechanisms.avoidance == Some(avoidance)
}

/// A run condition that holds while the preset uses this kind of locomotion.
fn locomotion_is(locomotion: Locomotion) -> impl Fn(Res<Mechanisms>) -> bool {
    move |mechanisms| mechanisms.locomotion == locomotion
}
