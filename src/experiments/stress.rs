//! After Kelchtermans (2018). The first two are the thesis's own demonstrations, and the rest check its mechanisms.
//! The thesis gives no numbers, so the thresholds are throng's.

use super::lab::{Lab, Track, mean, near};
use super::{Experiment, Figure, Finding, experiment};
use crate::behaviour::{Phase, Stress};
use crate::scene::Problem;
use glam::Vec2;

const NO_STRESS: &str = "model.stress.enabled=false";
const NO_IDENTITY: &str = "model.identity.enabled=false";
const NO_HERDING: &str = "model.herding.enabled=false";
const NO_LOOK_AHEAD: &str = "model.look_ahead.enabled=false";

pub const ALL: &[Experiment] = &[
    experiment(
        ["identity", "stress-identity"],
        identity,
        NO_IDENTITY,
        "speeds spread over 7 %, and twice as much as without identity",
    ),
    experiment(
        ["target-flow", "stress-target-flow"],
        target_flow,
        NO_STRESS,
        "weak: 90 % arrive, none within 0.7 m (some without it); strong: none arrives",
    ),
    experiment(
        ["stressors", "stress-stressors"],
        stressors,
        NO_STRESS,
        "positional 1.5; interpersonal 0.5; a deadline saves 10 % or more",
    ),
    experiment(
        ["adaptation", "stress-adaptation"],
        adaptation,
        NO_STRESS,
        "stress 0.8 at 1.6 s; 1.4 × speed; exhausted at 38.6 ± 1 s; moving 4 s after relief",
    ),
    experiment(
        ["culture", "stress-culture"],
        culture,
        "model.identity.cultures=false",
        "reactive > linear-active > multi-active, each by 5 % or more",
    ),
    experiment(
        ["herding", "stress-herding"],
        herding,
        NO_HERDING,
        "over 0.5 m/s, and twice as fast as without herding",
    ),
    experiment(
        ["obstacle-modes", "stress-obstacle-modes"],
        obstacle_modes,
        "model.walls.mode=Superposition",
        "the sum of both walls, 0.64 m/s²; else the nearer wall's, 0.72",
    ),
    experiment(
        ["look-ahead", "stress-look-ahead"],
        look_ahead,
        NO_LOOK_AHEAD,
        "the sidestep starts 1 m or more farther out",
    ),
];

fn identity(lab: &Lab) -> Result<Finding, Problem> {
    let speeds = |changes: &[&str]| -> Result<Vec<f32>, Problem> {
        let speed = |track: &Track| mean(track.moments.iter().map(|(_, person)| person.velocity.length()));
        let mut speeds: Vec<_> = lab.tracks(changes)?.iter().map(speed).collect();
        speeds.sort_by(f32::total_cmp);
        Ok(speeds)
    };
    let spread = |speeds: &[f32]| {
        let middle = mean(speeds.iter().copied());
        100.0 * mean(speeds.iter().map(|speed| (speed - middle).powi(2))).sqrt() / middle
    };
    let ranked =
        |speeds: &[f32]| speeds.iter().zip(1_u16..).map(|(&speed, rank)| Vec2::new(rank.into(), speed)).collect();
    let (on, off) = (speeds(&[])?, speeds(&[NO_IDENTITY])?);
    Ok(Finding {
        measured: format!("spread {:.1} %; {:.1} % without", spread(&on), spread(&off)),
        passed: spread(&on) > 7.0 && spread(&on) >= 2.0 * spread(&off),
        figure: Figure::new("Identity makes individuals", "people, slowest first", "mean speed (m/s)")
            .line("with identity", ranked(&on))
            .line("without", ranked(&off)),
    })
}

fn target_flow(lab: &Lab) -> Result<Finding, Problem> {
    let closest_m =
        |tracks: &[Track]| tracks.iter().map(|track| track.closest_to(Vec2::new(20.0, 4.0))).fold(f32::MAX, f32::min);
    let arrived = |tracks: &[Track]| tracks.iter().filter(|track| track.arrived).count();
    let (weak, off) = (lab.tracks(&[])?, lab.tracks(&[NO_STRESS])?);
    let strong = lab.tracks(&["stressors.0.magnitude=4", "stressors.0.source.radius_m=10"])?;
    let (weak_m, off_m) = (closest_m(&weak), closest_m(&off));
    Ok(Finding {
        measured: format!(
            "weak: {} of {} arrive, nearest {weak_m:.2} m ({off_m:.2} without); strong: {} arrive",
            arrived(&weak),
            weak.len(),
            arrived(&strong)
        ),
        passed: arrived(&weak) * 10 >= weak.len() * 9 && weak_m > 0.7 && off_m < 0.7 && arrived(&strong) == 0,
        figure: Figure::new("Target flow past a stressor at (20, 4)", "x (m)", "y (m)")
            .lines("weak stressor", weak.iter().map(Track::path))
            .lines("strong stressor", strong.iter().map(Track::path)),
    })
}

fn stressors(lab: &Lab) -> Result<Finding, Problem> {
    let mut simulation = lab.start(&[])?;
    simulation.step();
    let sources = |index: usize| {
        let stress = simulation.people().get(index).and_then(|person| simulation.world().get::<Stress>(person.entity));
        stress.map(|stress| stress.sources).unwrap_or_default()
    };
    let (positional, interpersonal) = (sources(1).positional, sources(2).interpersonal);
    let (late, easy) = (&lab.tracks(&[])?[0], &lab.tracks(&["stressors.Train.magnitude=0"])?[0]);
    let saved = 100.0 * (1.0 - late.end_s() / easy.end_s());
    Ok(Finding {
        measured: format!(
            "positional {positional:.2}; interpersonal {interpersonal:.2}; the deadline saves {saved:.0} %"
        ),
        passed: near(positional, 1.5, 0.01) && near(interpersonal, 0.5, 0.01) && late.arrived && saved >= 10.0,
        figure: Figure::new("A deadline of half the walking time", "time (s)", "distance walked (m)")
            .line("with the deadline", late.series(|person| person.position.x))
            .line("without", easy.series(|person| person.position.x)),
    })
}

fn adaptation(lab: &Lab) -> Result<Finding, Problem> {
    const RELIEF_S: f32 = 45.0;
    let mut figure = Figure::new("Resistance, exhaustion and recovery", "time (s)", "stress; speed ÷ calm speed");
    let (mut measured, mut passed) = (Vec::new(), true);
    for step_s in [0.05, 0.5] {
        let track = &lab.tracks(&[&format!("run.step_s={step_s}")])?[0];
        let full_s = track.when(0.0, |person| person.stress > 0.799);
        let pace = track.first(20.0, |_| true).map_or(f32::NAN, |(_, person)| person.velocity.length() / 1.3);
        let exhausted_s = track.when(0.0, |person| person.phase == Phase::Exhaustion);
        let rest_s = track.when(RELIEF_S, |person| person.velocity.length() > 0.05) - RELIEF_S;
        let slack_s = step_s + 0.01;
        passed &= near(full_s, 1.6, slack_s)
            && near(pace, 1.4, 0.01)
            && near(exhausted_s, 38.6, 1.0)
            && near(rest_s, 4.0, slack_s);
        measured.push(format!("step {step_s}: {full_s:.1} s, {pace:.2} ×, {exhausted_s:.1} s, {rest_s:.1} s"));
        figure = figure
            .line(&format!("stress, step {step_s} s"), track.series(|person| person.stress))
            .line(&format!("speed, step {step_s} s"), track.series(|person| person.velocity.length() / 1.3));
    }
    Ok(Finding { measured: measured.join("; "), passed, figure })
}

fn culture(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = Figure::new("Idle companions keep their culture's distance", "time (s)", "nearest neighbour (m)");
    let mut settled_m = Vec::new();
    for (population, culture) in
        [("Reactive", "reactive"), ("Adults", "linear-active"), ("Multi-active", "multi-active")]
    {
        let tracks = lab.tracks(&[&format!("spawns.0.population={population}")])?;
        let spacing = (0..tracks[0].moments.len()).step_by(10).map(|step| {
            let places: Vec<_> = tracks.iter().filter_map(|track| Some(track.moments.get(step)?.1.position)).collect();
            let nearest_m = |&place: &Vec2| {
                places.iter().map(|other| other.distance(place)).filter(|&m| m > 0.0).fold(f32::MAX, f32::min)
            };
            Vec2::new(tracks[0].moments[step].0, mean(places.iter().map(nearest_m)))
        });
        let spacing: Vec<_> = spacing.collect();
        settled_m.push(spacing[spacing.len() - 1].y);
        figure = figure.line(culture, spacing);
    }
    Ok(Finding {
        measured: format!("{:.2} m, {:.2} m and {:.2} m", settled_m[0], settled_m[1], settled_m[2]),
        passed: settled_m.windows(2).all(|pair| pair[0] >= 1.05 * pair[1]),
        figure,
    })
}

fn herding(lab: &Lab) -> Result<Finding, Problem> {
    let drifters = |changes: &[&str]| -> Result<Vec<Track>, Problem> {
        Ok(lab.tracks(changes)?.into_iter().filter(|track| &*track.spawn == "Drifters").collect())
    };
    let speed =
        |tracks: &[Track]| mean(tracks.iter().flat_map(|track| &track.moments).map(|(_, person)| person.velocity.x));
    let (on, off) = (drifters(&[])?, drifters(&[NO_HERDING])?);
    Ok(Finding {
        measured: format!("{:.2} m/s; {:.2} without", speed(&on), speed(&off)),
        passed: speed(&on) > 0.5 && speed(&on) >= 2.0 * speed(&off),
        figure: Figure::new("People without a goal, in a crowd that has one", "time (s)", "x (m)")
            .lines("with herding", on.iter().map(|track| track.series(|person| person.position.x)))
            .lines("without", off.iter().map(|track| track.series(|person| person.position.x))),
    })
}

fn obstacle_modes(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure =
        Figure::new("Standing off-centre in a corridor 1 m wide", "time (s)", "distance from the nearer wall (m)");
    let (mut measured, mut passed) = (Vec::new(), true);
    // 4 m/s² a metre × (0.6 − 0.42) m from the nearer wall, and 4 × (0.6 − 0.58) from the other.
    for (mode, expected) in [("Superposition", 0.64), ("ShortestDistance", 0.72), ("BiggestImpact", 0.72)] {
        let track = &lab.tracks(&[&format!("model.walls.mode={mode}")])?[0];
        let acceleration = track.moments.get(1).map_or(f32::NAN, |(time_s, person)| person.velocity.y / time_s);
        passed &= near(acceleration, expected, 0.01);
        measured.push(format!("{mode} {acceleration:.2}"));
        figure = figure.line(mode, track.series(|person| person.position.y));
    }
    Ok(Finding { measured: measured.join("; "), passed, figure })
}

fn look_ahead(lab: &Lab) -> Result<Finding, Problem> {
    // How far off the front of the block is when the walker has first moved 5 cm sideways.
    let onset_m = |tracks: &[Track]| {
        let lane = tracks[0].moments[0].1.position.y;
        tracks[0].first(0.0, |person| (person.position.y - lane).abs() > 0.05).map_or(f32::NAN, |(time_s, walker)| {
            let block = tracks[1..].iter().filter_map(|track| track.first(*time_s, |_| true));
            block.map(|(_, other)| other.position.x - walker.position.x).fold(f32::MAX, f32::min)
        })
    };
    let (on, off) = (lab.tracks(&[])?, lab.tracks(&[NO_LOOK_AHEAD])?);
    Ok(Finding {
        measured: format!("{:.1} m from the block; {:.1} m without", onset_m(&on), onset_m(&off)),
        passed: onset_m(&on) >= onset_m(&off) + 1.0,
        figure: Figure::new("One walker meets a block of twenty", "x (m)", "y (m)")
            .line("with look-ahead", on[0].path())
            .line("without", off[0].path()),
    })
}
