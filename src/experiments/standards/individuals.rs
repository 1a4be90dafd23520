//! The tests of what one person, or a few, do.

use super::*;
use crate::experiments::lab::{listed, mean, near};
use crate::routing::{Arrivals, Itinerary};
use crate::scene::{Distribution, Population};

/// The time from one x to another, in each of two variations of the scene.
fn timed(
    lab: &Lab,
    title: &'static str,
    cases: [(&str, &[&str]); 2],
    [from, to]: [f32; 2],
) -> Result<(Vec<f32>, Figure), Problem> {
    let (mut times, mut figure) = (Vec::new(), Figure::new(title, "time (s)", "x (m)"));
    for (name, changes) in cases {
        let tracks = lab.tracks(changes)?;
        times.push(cleared_s(&passings(&tracks, to)) - cleared_s(&passings(&tracks, from)));
        figure = figure.lines(name, tracks.iter().map(|track| track.series(|person| person.position.x)));
    }
    Ok((times, figure))
}

pub fn corridor(lab: &Lab) -> Result<Finding, Problem> {
    let (times, figure) =
        timed(lab, "40 m of corridor", [("RiMEA", &[]), ("IMO", &["spawns.0.speed=1"])], [2.0, 42.0])?;
    let passed = (26.0..=34.0).contains(&times[0]) && near(times[1], 40.0, 0.5);
    Ok(Finding { measured: format!("{} s", listed(&times, 1)), passed, figure })
}

fn stair(lab: &Lab, title: &'static str, way: &str, speed: f32) -> Result<Finding, Problem> {
    let imo = ["spawns.0.speed=1.25", &format!("zones.0.slope.{way}=0.8")];
    let (times, figure) = timed(lab, title, [("RiMEA", &[]), ("IMO", &imo)], [3.0, 13.0])?;
    let passed = near(times[0], 10.0 / speed, 0.5) && near(times[1], 10.0, 0.5);
    Ok(Finding { measured: format!("{} s", listed(&times, 1)), passed, figure })
}

pub fn stair_up(lab: &Lab) -> Result<Finding, Problem> {
    stair(lab, "10 m up a stair", "up", 0.5)
}

pub fn stair_down(lab: &Lab) -> Result<Finding, Problem> {
    stair(lab, "10 m down a stair", "down", 0.7)
}

pub fn pre_movement(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = Figure::new("Setting off on time", "the time drawn (s)", "the time of setting off (s)");
    let mut errors = Vec::new();
    for (name, values) in [
        ("Uniform", r#"{"min": 10, "max": 100}"#),
        ("Normal", r#"{"mean": 50, "sd": 15}"#),
        ("LogNormal", r#"{"mu": 3.8, "sigma": 0.4}"#),
        ("Gamma", r#"{"shape": 6, "scale": 8}"#),
        ("Weibull", r#"{"shape": 3, "scale": 55}"#),
    ] {
        let change = format!(r#"spawns.0.premovement_s={{"{name}": {values}}}"#);
        let start = lab.start(&[&change])?;
        let drawn = start
            .people()
            .into_iter()
            .map(|person| start.component::<Itinerary>(&person).starts_s().unwrap_or(0.0) as f32);
        // Someone who is brushed past moves a little; someone who has set off gets a metre on.
        let set_off_s = |track: &Track| {
            let gone_s = track.when(0.0, |person| person.position.distance(track.moments[0].1.position) > 1.0);
            let last_still =
                track.moments.iter().rfind(|(time_s, person)| *time_s < gone_s && person.velocity.length() < 0.05);
            last_still.map_or(f32::MAX, |moment| moment.0)
        };
        let mut pairs: Vec<_> =
            drawn.zip(&lab.tracks(&[&change])?).map(|(drawn_s, track)| Vec2::new(drawn_s, set_off_s(track))).collect();
        pairs.sort_by(|a, b| a.x.total_cmp(&b.x));
        errors.push(most(pairs.iter().map(|pair| (pair.y - pair.x).abs())));
        figure = figure.line(name, pairs);
    }
    Ok(Finding {
        measured: format!("within {} s", listed(&errors, 2)),
        passed: errors.iter().all(|&error| error < 0.5),
        figure,
    })
}

pub fn corner(lab: &Lab) -> Result<Finding, Problem> {
    let (tracks, floor) = (lab.tracks(&[])?, lab.start(&[])?.built().floor.clone());
    let gaps = tracks.iter().flat_map(|track| &track.moments).flat_map(|(_, person)| {
        floor.walls.touching(person.position, 1.0).map(|(_, point)| point.distance(person.position) - person.radius_m)
    });
    let (gap_mm, arrived) = (1000.0 * least(gaps), tracks.iter().filter(|track| track.arrived).count());
    Ok(Finding {
        measured: format!("{arrived} get round; the least gap to a wall is {gap_mm:.1} mm"),
        passed: arrived == 20 && gap_mm > -1.0,
        figure: paths(lab, "Twenty people turn left", &tracks)?,
    })
}

/// The share of a population that is slower than a speed.
fn share_below(population: &Population, speed: f64) -> f64 {
    let below = |spread| match spread {
        Distribution::Uniform { min, max } => ((speed - min) / (max - min)).clamp(0.0, 1.0),
        // The logistic curve is within 0.01 of the normal one.
        Distribution::Normal { mean, sd } => 1.0 / (1.0 + (-1.702 * (speed - mean) / sd).exp()),
        other => f64::from(other.typical() < speed),
    };
    let total: f64 = population.sorts.iter().map(|sort| sort.share).sum();
    population.sorts.iter().map(|sort| sort.share * below(sort.speed)).sum::<f64>() / total
}

pub fn demographics(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = Figure::new("Free speeds of 100 people", "speed (m/s)", "share that is slower");
    let (mut distances, mut means) = (Vec::new(), Vec::new());
    let populations = lab.start(&[])?.built().scene.all_populations();
    for population in
        populations.iter().filter(|population| ["RiMEA", "IMO men 30-50"].contains(&population.name.as_str()))
    {
        let tracks = lab.tracks(&[&format!("spawns.0.population={}", population.name)])?;
        let speed = |track| 20.0 / (passings(track, 25.0)[0] - passings(track, 5.0)[0]);
        let mut speeds: Vec<_> = tracks.chunks(1).map(speed).collect();
        speeds.sort_by(f32::total_cmp);
        let walked: Vec<_> =
            curve(&speeds).into_iter().map(|point| point / Vec2::new(1.0, speeds.len() as f32)).collect();
        let expected: Vec<_> =
            speeds.iter().map(|&speed| Vec2::new(speed, share_below(population, speed.into()) as f32)).collect();
        distances.push(most(
            walked.iter().zip(&expected).map(|(a, b)| (a.y - b.y).max(b.y - a.y + 1.0 / speeds.len() as f32)),
        ));
        means.push(mean(speeds));
        figure = figure.line(&population.name, walked).line("expected", expected);
    }
    Ok(Finding {
        measured: format!("{}; means of {} m/s", listed(&distances, 3), listed(&means, 2)),
        passed: distances.len() == 2 && distances.iter().all(|&distance| distance < 0.136),
        figure,
    })
}

pub fn assigned_exits(lab: &Lab) -> Result<Finding, Problem> {
    let tracks = lab.tracks(&[])?;
    let is_right = |track: &&Track| {
        let took_the_second = track.moments.last().is_some_and(|(_, person)| person.position.x > 18.0);
        track.arrived && took_the_second == ["Cabin 5", "Cabin 6", "Cabin 11", "Cabin 12"].contains(&&*track.spawn)
    };
    let right = tracks.iter().filter(is_right).count();
    Ok(Finding {
        measured: format!("{right} do"),
        passed: right == 23,
        figure: paths(lab, "Each to their own exit", &tracks)?,
    })
}

pub fn closing_exit(lab: &Lab) -> Result<Finding, Problem> {
    let used = |changes| -> Result<String, Problem> {
        Ok(lab.watch(changes, |_| ())?.world().resource::<Arrivals>().by_goal.keys().cloned().collect())
    };
    let (closed, open) = (used(&[])?, used(&["events=[]"])?);
    Ok(Finding {
        measured: format!("{closed} is used; {open} if nothing closes"),
        passed: closed == "Exit 2" && open == "Exit 1",
        figure: paths(lab, "The southern exit closes at 1 s", &lab.tracks(&[])?)?,
    })
}

pub fn groups(lab: &Lab) -> Result<Finding, Problem> {
    let (on, off) = (lab.tracks(&[])?, lab.tracks(&["model.groups.enabled=false"])?);
    let [on_s, off_s] =
        [&on, &off].map(|tracks| last_arrival_s(tracks[..5].iter()) - least(tracks[..5].iter().map(Track::end_s)));
    Ok(Finding {
        measured: format!("within {on_s:.1} s; {off_s:.1} s as strangers"),
        passed: on_s <= 10.0,
        figure: paths(lab, "A group passes ten slow walkers", &on[..5])?
            .lines("the others", on[5..].iter().map(Track::path)),
    })
}

pub fn wheelchair(lab: &Lab) -> Result<Finding, Problem> {
    let (with, without) = (lab.tracks(&[])?, lab.tracks(&["spawns.0.population=Adults", "spawns.0.speed=1.25"])?);
    let speed = 1.0 / (passings(&with[..1], 6.7)[0] - passings(&with[..1], 5.7)[0]);
    let [with, without] = [with, without].map(|tracks| passings(&tracks[1..], 7.0));
    let delay_s = mean(with.iter().zip(&without).map(|(with, without)| with - without));
    Ok(Finding {
        measured: format!(
            "{speed:.2} m/s; the others are {delay_s:.1} s later, and the last {:.1} s",
            cleared_s(&with) - cleared_s(&without)
        ),
        passed: near(speed, 0.4, 0.05) && delay_s > 0.5 && cleared_s(&with) > cleared_s(&without),
        figure: Figure::new("The 24 behind", "time (s)", "people past the ramp")
            .line("behind a wheelchair", curve(&with))
            .line("behind a walker", curve(&without)),
    })
}
