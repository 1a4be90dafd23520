//! Section 5 of He et al. (2016). The paper reports trends and few numbers, so the thresholds are throng's.

use super::corner_walk::{CornerWalk, PLAN_CORNERS, WalkSample};
use super::error::Result;
use super::experiment::{Experiment, Mechanism, Outcome};
use super::numbers::{format_list, is_falling, is_near, is_rising, maximum, mean, minimum};
use super::scene::ExperimentScene;
use crate::analysis::Figure;
use crate::behaviour::ShadowObstacle;
use crate::scene::Distribution;
use glam::Vec2;

const NO_CORNERS: &str = "model.corners.enabled=false";
/// The shadow obstacle's force, which is inverse to its τ. No scene takes a τ of over 10 s.
const STEERING: Option<Mechanism> = Mechanism::graded(NO_CORNERS, |scene| {
    scene.model.corners.steering_s = (10.0 * scene.model.corners.steering_s).min(10.0);
});
/// The safety awareness, from which that force follows where a spawn states one.
const AWARENESS: Option<Mechanism> = Mechanism::graded(NO_CORNERS, |scene| {
    for spawn in &mut scene.spawns {
        spawn.awareness = spawn.awareness.map(|awareness| Distribution::Fixed(awareness.typical() / 10.0));
    }
});

pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "swing",
        scene: "blind-corner",
        measure: swing,
        mechanism: STEERING,
        expected: "x below −1 m at y = −4; full view 0.2 m farther out than without; passes within 1.2 m",
    },
    Experiment {
        name: "variety",
        scene: "blind-corner",
        measure: variety,
        mechanism: AWARENESS,
        expected: "x at y = −4 spans over 0.8 m; under 0.05 m without",
    },
    Experiment {
        name: "blind-area",
        scene: "blind-corner",
        measure: blind_area,
        mechanism: STEERING,
        expected: "the blind area at y = −1 falls by 2° or more with walls and again with the shadow; full view comes last",
    },
    Experiment {
        name: "range",
        scene: "blind-corner",
        measure: range,
        mechanism: STEERING,
        expected: "with each 2 m more of range, the walker veers out 1 s or more earlier",
    },
    Experiment {
        name: "endurance",
        scene: "blind-corner",
        measure: endurance,
        mechanism: STEERING,
        expected: "the less is endured, the longer the walker is held back, by 0.5 s or more each",
    },
    Experiment {
        name: "steering",
        scene: "blind-corner",
        measure: steering,
        mechanism: STEERING,
        expected: "the shorter τ, the less blind area at y = −3, by 3° or more each",
    },
    Experiment {
        name: "meeting",
        scene: "corner-meeting",
        measure: meeting,
        mechanism: AWARENESS,
        expected: "with more awareness, first sight is 0.5 m or more farther apart, and speed until then lower; both arrive",
    },
    Experiment {
        name: "placement",
        scene: "blocks",
        measure: placement,
        mechanism: STEERING,
        expected: "box 4, flush boxes 4, L 5, T 6, cross 8; a corner of three boxes is walked like a solid one, 0.2 m wider than without",
    },
];

/// A shadow obstacle makes the walker swing wide, and so see round the corner from farther away.
fn swing(scene: &ExperimentScene) -> Result<Outcome> {
    let on = CornerWalk::record(scene)?;
    let off = CornerWalk::record(&scene.with(NO_CORNERS))?;
    let x = on.value_at_y(-4.0, |sample| sample.position.x);
    let closest_m = on.closest_to_corner_m();
    let [view_m, view_off_m] = [&on, &off].map(|walk| walk.value_at_y(0.0, |sample| sample.position.length()));
    Ok(Outcome {
        measured: format!(
            "x {x:.2} m; full view at {view_m:.2} m, {view_off_m:.2} without; passes at {closest_m:.2} m"
        ),
        criteria: vec![
            ("drifts to the middle", x < -1.0),
            ("swings wide", view_m >= view_off_m + 0.2),
            ("cuts inside", closest_m < 1.2),
            ("arrives", on.arrived),
        ],
        figure: scene
            .floor_plan("Swinging wide to see round a corner", PLAN_CORNERS)?
            .line("with the shadow", on.path())
            .line("without", off.path()),
    })
}

/// Walkers of different safety awareness take different paths.
fn variety(scene: &ExperimentScene) -> Result<Outcome> {
    const WALKERS: u8 = 20;
    // Each draws from their own twentieth of the range, so that no seed gives a sample of like people.
    let walk = |scene: &ExperimentScene, walker: u8| {
        let [min, max] = [walker, walker + 1].map(|twentieths| f32::from(twentieths) / f32::from(WALKERS));
        let awareness = format!(r#"spawns.0.awareness={{"Uniform": {{"min": {min}, "max": {max}}}}}"#);
        CornerWalk::record(&scene.seeds_on(walker.into()).with(awareness))
    };
    let walks = |scene: &ExperimentScene| (0..WALKERS).map(|walker| walk(scene, walker)).collect::<Result<Vec<_>>>();
    let on = walks(scene)?;
    let off = walks(&scene.with(NO_CORNERS))?;
    let [span_m, span_off_m] = [&on, &off].map(|walks| {
        let xs = || walks.iter().map(|walk| walk.value_at_y(-4.0, |sample| sample.position.x));
        maximum(xs()) - minimum(xs())
    });
    Ok(Outcome {
        measured: format!("{span_m:.2} m; {span_off_m:.2} without"),
        criteria: vec![("paths vary", span_m > 0.8), ("paths are alike without", span_off_m < 0.05)],
        figure: scene
            .floor_plan("Twenty walkers of any awareness", PLAN_CORNERS)?
            .lines("with the shadow", on.iter().map(CornerWalk::path)),
    })
}

/// Records a walk for each labelled variation of the scene, and plots their blind areas against time.
fn compare_blind_areas(
    title: &'static str,
    variations: [(String, ExperimentScene); 3],
) -> Result<(Vec<CornerWalk>, Figure)> {
    const PLOTTED_S: f32 = 14.0;
    let mut walks = Vec::new();
    let mut figure = Figure::new(title, "time (s)", "blind area (°)");
    for (label, scene) in variations {
        let walk = CornerWalk::record(&scene)?;
        let mut line = walk.time_series(WalkSample::blind_deg);
        line.retain(|point| point.x < PLOTTED_S);
        figure = figure.line(&label, line);
        walks.push(walk);
    }
    Ok((walks, figure))
}

/// The wall force and then the shadow obstacle each shrink the blind area.
fn blind_area(scene: &ExperimentScene) -> Result<Outcome> {
    let variations = [
        ("seeking".into(), scene.with(NO_CORNERS).with("model.he.wall_push=0")),
        ("and walls".into(), scene.with(NO_CORNERS)),
        ("and the shadow".into(), scene.clone()),
    ];
    let (walks, figure) = compare_blind_areas("What each force does to the blind area", variations)?;
    let blind_deg: Vec<_> = walks.iter().map(|walk| walk.value_at_y(-1.0, WalkSample::blind_deg)).collect();
    let full_view_s: Vec<_> = walks.iter().map(|walk| walk.value_at_y(0.0, |sample| sample.time_s)).collect();
    Ok(Outcome {
        measured: format!("{}°; full view at {} s", format_list(&blind_deg, 0), format_list(&full_view_s, 2)),
        criteria: vec![
            ("walls shrink the blind area", is_falling(&blind_deg[..2], 2.0)),
            ("the shadow shrinks the blind area", is_falling(&blind_deg[1..], 2.0)),
            ("full view comes last", full_view_s[2] > full_view_s[0].max(full_view_s[1])),
        ],
        figure,
    })
}

/// Measures a walk at three values of one corner parameter, with the others at a range of 5 m, 45° and 1 s.
fn sweep_parameter(
    scene: &ExperimentScene,
    title: &'static str,
    parameter: &str,
    values: [f32; 3],
    quantity: impl Fn(&CornerWalk) -> f32,
) -> Result<(Vec<f32>, Figure)> {
    let baseline = scene.with("model.corners.range_m=5").with("model.corners.endurable_deg=45");
    let variation =
        |value| (format!("{parameter} {value}"), baseline.with(format!("model.corners.{parameter}={value}")));
    let (walks, figure) = compare_blind_areas(title, values.map(variation))?;
    Ok((walks.iter().map(quantity).collect(), figure))
}

/// A larger range makes the walker veer towards the outer wall earlier.
fn range(scene: &ExperimentScene) -> Result<Outcome> {
    /// Someone veers who goes outward this much faster, in m/s, than one at the same y with no shadow obstacle.
    const VEERING_SPEED: f32 = 0.2;
    let plain = CornerWalk::record(&scene.with(NO_CORNERS))?;
    let veers = |sample: &WalkSample| {
        plain.value_at_y(sample.position.y, |plain| plain.velocity.x) - sample.velocity.x > VEERING_SPEED
    };
    // One who never veers leaves it until they can see round the corner.
    let onset_s =
        |walk: &CornerWalk| walk.value_when(|sample| veers(sample) || sample.position.y >= 0.0, |sample| sample.time_s);
    let (onsets_s, figure) =
        sweep_parameter(scene, "A larger range acts earlier", "range_m", [3.0, 5.0, 7.0], onset_s)?;
    Ok(Outcome {
        measured: format!("from {} s", format_list(&onsets_s, 1)),
        criteria: vec![("veers earlier", is_falling(&onsets_s, 1.0))],
        figure,
    })
}

/// A smaller endurable blind area makes the shadow obstacle hold the walker back for longer.
fn endurance(scene: &ExperimentScene) -> Result<Outcome> {
    /// Someone is held back who is below this share of the speed of one at the same y with no shadow obstacle.
    const HELD_BACK_SHARE: f32 = 0.87;
    let plain = CornerWalk::record(&scene.with(NO_CORNERS))?;
    let is_held_back =
        |sample: &WalkSample| sample.speed() < HELD_BACK_SHARE * plain.value_at_y(sample.position.y, WalkSample::speed);
    let held_back_s = |walk: &CornerWalk| {
        let steps = walk.until_full_view().windows(2).filter(|pair| is_held_back(&pair[1]));
        steps.fold(0.0, |sum_s, pair| sum_s + pair[1].time_s - pair[0].time_s)
    };
    let title = "Enduring less, it acts for longer";
    let (times_s, figure) = sweep_parameter(scene, title, "endurable_deg", [60.0, 45.0, 20.0], held_back_s)?;
    Ok(Outcome {
        measured: format!("for {} s", format_list(&times_s, 1)),
        criteria: vec![("held back for longer", is_rising(&times_s, 0.5))],
        figure,
    })
}

/// A shorter steering time leaves less blind area at the same point of the approach.
fn steering(scene: &ExperimentScene) -> Result<Outcome> {
    let blind_deg = |walk: &CornerWalk| walk.value_at_y(-3.0, WalkSample::blind_deg);
    let title = "A shorter time steers harder";
    let (angles_deg, figure) = sweep_parameter(scene, title, "steering_s", [2.0, 1.0, 0.5], blind_deg)?;
    Ok(Outcome {
        measured: format!("{}°", format_list(&angles_deg, 0)),
        criteria: vec![("steers harder", is_falling(&angles_deg, 3.0))],
        figure,
    })
}

/// Two walkers who meet at a corner first see each other from farther apart, the more aware they are.
fn meeting(scene: &ExperimentScene) -> Result<Outcome> {
    let mut figure = scene.floor_plan("Two walkers, until they first see each other", PLAN_CORNERS)?;
    let mut apart_m = Vec::new();
    let mut speeds = Vec::new();
    let mut all_arrived = true;
    for awareness in [0.0, 0.5, 1.0] {
        let scene =
            scene.with(format!("spawns.0.awareness={awareness}")).with(format!("spawns.1.awareness={awareness}"));
        let mut pairs_until_seen = Vec::new();
        let mut has_seen = false;
        let end = scene.run_observed(|simulation| {
            if !has_seen && let [first, second] = simulation.people()[..] {
                let mesh = &simulation.built().floor.mesh;
                has_seen = mesh.locate(first.position).and_then(|eye| mesh.raycast(eye, second.position)).is_some();
                pairs_until_seen.push([first, second]);
            }
        })?;
        all_arrived &= end.is_finished();
        apart_m
            .push(pairs_until_seen.last().map_or(f32::NAN, |[first, second]| first.position.distance(second.position)));
        speeds.push(mean(pairs_until_seen.iter().flatten().map(|person| person.velocity.length())));
        let paths = [0, 1].map(|walker| pairs_until_seen.iter().map(|pair| pair[walker].position).collect());
        figure = figure.lines(&format!("awareness {awareness}"), paths);
    }
    Ok(Outcome {
        measured: format!("{} m apart; {} m/s", format_list(&apart_m, 1), format_list(&speeds, 2)),
        criteria: vec![
            ("first sight is farther", is_rising(&apart_m, 0.5)),
            ("they are slower", is_falling(&speeds, 0.0)),
            ("both arrive", all_arrived),
        ],
        figure,
    })
}

/// Shadow obstacles are placed on the convex corners of a solid, and not where two blocks meet flush.
fn placement(scene: &ExperimentScene) -> Result<Outcome> {
    let simulation = scene.start()?;
    let corners: Vec<_> = simulation.components::<ShadowObstacle>().iter().map(|shadow| shadow.convex_corner).collect();
    // The scene's five solids stand in a row along x.
    let x_ranges = [0.0..9.0, 9.0..15.0, 15.0..21.0, 21.0..28.0, 28.0..38.0];
    let counts = x_ranges.map(|x_range| corners.iter().filter(|corner| x_range.contains(&corner.at.x)).count());
    let facings = corners.iter().map(|corner| vec![corner.at, corner.at + corner.outward]);

    // The same corridor twice: as one polygon, and as a room less two boxes that lie flush and a third that overlaps.
    let solid = scene.switch_to("blind-corner");
    let boxes = solid.with(r#"floor.areas.0.shape={"Rect": [[-3, -13], [13, 3]]}"#).with(
        r#"floor.obstacles=[{"name": "South", "shape": {"Rect": [[0, -13], [13, -1]]}},
            {"name": "Flush", "shape": {"Rect": [[0, -1], [6, 0]]}},
            {"name": "Overlapping", "shape": {"Rect": [[1, -3], [13, 0]]}}]"#,
    );
    let full_view_m = |scene: &ExperimentScene| {
        CornerWalk::record(scene).map(|walk| walk.value_at_y(0.0, |sample| sample.position.length()))
    };
    let [boxes_m, solid_m, off_m] = [full_view_m(&boxes)?, full_view_m(&solid)?, full_view_m(&boxes.with(NO_CORNERS))?];
    Ok(Outcome {
        measured: format!(
            "{}; full view at {boxes_m:.2} m, {solid_m:.2} if solid, {off_m:.2} without",
            counts.map(|count| count.to_string()).join(", ")
        ),
        criteria: vec![
            ("true corners only", counts == [4, 4, 5, 6, 8]),
            ("joints change nothing", is_near(boxes_m, solid_m, 0.02)),
            ("swings wide", boxes_m >= off_m + 0.2),
        ],
        figure: scene
            .floor_plan("Only true corners keep one", [Vec2::splat(-1.0), Vec2::new(39.0, 13.0)])?
            .lines("facing of a shadow obstacle", facings),
    })
}
