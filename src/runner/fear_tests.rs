//! What frightens people, what calms them, and what they do about it, in whole scenes.

use crate::sim::Intent;
use crate::testing::{simulation, take_steps};

#[test]
fn fear_hurries_people_and_shrinks_their_space_and_crowding_does_so_only_under_a_papers_preset() {
    // The greatest desired speed and the least personal space, among thirty people in 9 m².
    let extremes = |preset: &str, alarm: f32| {
        let mut simulation = simulation(&format!(
            "floor: (tiles: (floor: [((0, 0), (3, 3))])), model: (preset: {preset}, identity: (enabled: false)),
             spawns: [(area: Rect((0, 0), (3, 3)), count: 30, speed: Fixed(1), to: Nowhere)],
             stressors: [(source: Area(Rect((0, 0), (3, 3))), magnitude: {alarm}, repulsion: 0)]"
        ));
        take_steps(&mut simulation, 60);
        assert!(simulation.people().iter().any(|person| person.stress > 0.3));
        let intents = simulation.components::<Intent>();
        let speed = intents.iter().map(|intent| intent.speed).fold(0.0, f32::max);
        (speed, intents.iter().map(|intent| intent.personal_space_factor).fold(1.0, f32::min))
    };
    assert_eq!([extremes("Throng", 0.0), extremes("Design", 0.0)], [(1.0, 1.0); 2]);
    for (speed, space) in [extremes("Throng", 1.0), extremes("Thesis", 0.0)] {
        assert!(speed > 1.15 && space < 0.91, "{speed} m/s, and {space} of their space");
    }
}
