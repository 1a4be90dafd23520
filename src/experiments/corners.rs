//! Section 5 of He et al. (2016). The paper reports trends and few numbers, so the thresholds are throng's.

use super::lab::{Lab, falls, least, listed, mean, most, rises};
use super::{Experiment, Figure, Finding, experiment};
use crate::behaviour::{Shadow, ShadowObstacleState, Turn};
use crate::scene::Problem;
use glam::Vec2;

pub const NO_CORNERS: &str = "model.corners.enabled=false";

pub const ALL: &[Experiment] = &[
    experiment(
        ["swing", "blind-corner"],
        swing,
        NO_CORNERS,
        "x below −1 m at y = −4; full view 0.2 m farther out than without; passes within 1.2 m",
    ),
    experiment(["variety", "blind-corner"], variety, NO_CORNERS, "x at y = −4 spans over 0.8 m; under 0.05 m without"),
    experiment(
        ["blind-area", "blind-corner"],
        blind_area,
        NO_CORNERS,
        "the blind area at y = −1 falls by 2° or more with walls and again with the shadow; full view comes last",
    ),
    experiment(["range", "blind-corner"], range, NO_CORNERS, "each 2 m more of range acts 1 s or more earlier"),
    experiment(["endurance", "blind-corner"], endurance, NO_CORNERS, "the less is endured, the longer it acts"),
    experiment(["steering", "blind-corner"], steering, NO_CORNERS, "the shorter τ, the less blind area at y = −3"),
    experiment(
        ["meeting", "corner-meeting"],
        meeting,
        NO_CORNERS,
        "with more awareness, first sight is 0.5 m or more farther apart, and speed until then lower; both arrive",
    ),
    experiment(["placement", "blocks"], placement, NO_CORNERS, "box 4, flush boxes 4, L 5, T 6, cross 8"),
];

/// One step of a lone walker, at a corner that lies at the origin and hides the positive x axis.
#[derive(Clone, Copy)]
pub struct Moment {
    pub time_s: f32,
    pub at: Vec2,
    pub speed: f32,
    pub is_steered: bool,
    /// Through the turning region, while in it.
    pub progress: Option<f32>,
    /// Between the body and the nearest wall, if that is within a metre.
    pub gap_m: f32,
}

impl Moment {
    fn blind_deg(&self) -> f32 {
        (-self.at.y).atan2(-self.at.x).to_degrees().max(0.0) * f32::from(self.at.y < 0.0)
    }
}

pub struct Walk {
    pub moments: Vec<Moment>,
    pub arrived: bool,
}

impl Walk {
    pub fn new(lab: &Lab, changes: &[&str]) -> Result<Self, Problem> {
        let mut moments = Vec::new();
        let end = lab.watch(changes, |simulation| {
            moments.extend(simulation.people().first().map(|person| {
                let walls = simulation.built().floor.walls.touching(person.position, 1.0);
                Moment {
                    time_s: simulation.time_s() as f32,
                    at: person.position,
                    speed: person.velocity.length(),
                    is_steered: simulation.component::<ShadowObstacleState>(person).is_steered,
                    progress: simulation.component::<Turn>(person).sweep.map(|sweep| sweep.progress),
                    gap_m: least(walls.map(|(_, point)| point.distance(person.position))) - person.radius_m,
                }
            }));
        })?;
        Ok(Self { moments, arrived: end.is_finished() })
    }

    /// A value at the first moment at which something holds; not a number if there is none.
    pub fn first(&self, holds: impl Fn(&Moment) -> bool, of: impl Fn(&Moment) -> f32) -> f32 {
        self.moments.iter().find(|moment| holds(moment)).map_or(f32::NAN, of)
    }

    fn at_y(&self, y: f32, of: impl Fn(&Moment) -> f32) -> f32 {
        self.first(|moment| moment.at.y >= y, of)
    }

    pub fn closest_m(&self) -> f32 {
        least(self.moments.iter().map(|moment| moment.at.length()))
    }

    pub fn path(&self) -> Vec<Vec2> {
        self.moments.iter().map(|moment| moment.at).collect()
    }

    pub fn series(&self, of: impl Fn(&Moment) -> f32) -> Vec<Vec2> {
        self.moments.iter().map(|moment| Vec2::new(moment.time_s, of(moment))).collect()
    }
}

pub fn plan(lab: &Lab, title: &'static str) -> Result<Figure, Problem> {
    Ok(Figure::plan(title, &lab.start(&[])?.built().floor, [Vec2::new(-3.5, -13.5), Vec2::new(13.5, 3.5)]))
}

fn swing(lab: &Lab) -> Result<Finding, Problem> {
    let (on, off) = (Walk::new(lab, &[])?, Walk::new(lab, &[NO_CORNERS])?);
    let (x, closest_m) = (on.at_y(-4.0, |moment| moment.at.x), on.closest_m());
    let [view_m, plain_m] = [&on, &off].map(|walk| walk.at_y(0.0, |moment| moment.at.length()));
    Ok(Finding {
        measured: format!("x {x:.2} m; full view at {view_m:.2} m, {plain_m:.2} without; passes at {closest_m:.2} m"),
        passed: x < -1.0 && view_m >= plain_m + 0.2 && closest_m < 1.2 && on.arrived,
        figure: plan(lab, "Swinging wide to see round a corner")?
            .line("with the shadow", on.path())
            .line("without", off.path()),
    })
}

fn variety(lab: &Lab) -> Result<Finding, Problem> {
    let walks = |switch: &str| -> Result<Vec<Walk>, Problem> {
        let any = r#"spawns.0.awareness={"Uniform": {"min": 0, "max": 1}}"#;
        (1..=20).map(|seed| Walk::new(lab, &[any, switch, &format!("run.seed={seed}")])).collect()
    };
    let (on, off) = (walks("model.corners.enabled=true")?, walks(NO_CORNERS)?);
    let [on_m, off_m] = [&on, &off].map(|walks| {
        let xs = || walks.iter().map(|walk| walk.at_y(-4.0, |moment| moment.at.x));
        most(xs()) - least(xs())
    });
    Ok(Finding {
        measured: format!("{on_m:.2} m; {off_m:.2} without"),
        passed: on_m > 0.8 && off_m < 0.05,
        figure: plan(lab, "Twenty walkers of any awareness")?.lines("with the shadow", on.iter().map(Walk::path)),
    })
}

/// A walk for each case, and a figure of their blind areas.
fn cases<const N: usize>(
    lab: &Lab,
    title: &'static str,
    cases: [(String, Vec<String>); N],
) -> Result<(Vec<Walk>, Figure), Problem> {
    let (mut walks, mut figure) = (Vec::new(), Figure::new(title, "time (s)", "blind area (°)"));
    for (name, changes) in cases {
        let walk = Walk::new(lab, &changes.iter().map(String::as_str).collect::<Vec<_>>())?;
        figure =
            figure.line(&name, walk.series(Moment::blind_deg).into_iter().filter(|point| point.x < 14.0).collect());
        walks.push(walk);
    }
    Ok((walks, figure))
}

fn blind_area(lab: &Lab) -> Result<Finding, Problem> {
    let all = [
        ("seeking".into(), vec![NO_CORNERS.into(), "model.he.wall_push=0".into()]),
        ("and walls".into(), vec![NO_CORNERS.into()]),
        ("and the shadow".into(), vec![]),
    ];
    let (walks, figure) = cases(lab, "What each force does to the blind area", all)?;
    let blind: Vec<_> = walks.iter().map(|walk| walk.at_y(-1.0, Moment::blind_deg)).collect();
    let view_s: Vec<_> = walks.iter().map(|walk| walk.at_y(0.0, |moment| moment.time_s)).collect();
    Ok(Finding {
        measured: format!("{}°; full view at {} s", listed(&blind, 0), listed(&view_s, 2)),
        passed: falls(&blind, 2.0) && view_s[2] > view_s[0].max(view_s[1]),
        figure,
    })
}

/// One parameter at three values, with the others at a range of 5 m, 45° and 1 s.
fn varied(
    lab: &Lab,
    title: &'static str,
    (name, values): (&str, [f32; 3]),
    of: impl Fn(&Walk) -> f32,
) -> Result<(Vec<f32>, Figure), Problem> {
    let changes = |value| {
        let all = ["range_m=5".into(), "endurable_deg=45".into(), format!("{name}={value}")];
        (format!("{name} {value}"), all.map(|change| format!("model.corners.{change}")).into())
    };
    let (walks, figure) = cases(lab, title, values.map(changes))?;
    Ok((walks.iter().map(of).collect(), figure))
}

fn range(lab: &Lab) -> Result<Finding, Problem> {
    let onset_s = |walk: &Walk| walk.first(|moment| moment.is_steered, |moment| moment.time_s);
    let (onsets, figure) = varied(lab, "A larger range acts earlier", ("range_m", [3.0, 5.0, 7.0]), onset_s)?;
    Ok(Finding { measured: format!("from {} s", listed(&onsets, 1)), passed: falls(&onsets, 1.0), figure })
}

fn endurance(lab: &Lab) -> Result<Finding, Problem> {
    let active_s = |walk: &Walk| {
        walk.moments.windows(2).filter(|pair| pair[1].is_steered).map(|pair| pair[1].time_s - pair[0].time_s).sum()
    };
    let (times, figure) =
        varied(lab, "Enduring less, it acts for longer", ("endurable_deg", [60.0, 45.0, 20.0]), active_s)?;
    Ok(Finding { measured: format!("for {} s", listed(&times, 1)), passed: rises(&times, 0.0), figure })
}

fn steering(lab: &Lab) -> Result<Finding, Problem> {
    let blind_deg = |walk: &Walk| walk.at_y(-3.0, Moment::blind_deg);
    let (blind, figure) = varied(lab, "A shorter time steers harder", ("steering_s", [2.0, 1.0, 0.5]), blind_deg)?;
    Ok(Finding { measured: format!("{}°", listed(&blind, 0)), passed: falls(&blind, 0.0), figure })
}

fn meeting(lab: &Lab) -> Result<Finding, Problem> {
    let mut figure = plan(lab, "Two walkers, until they first see each other")?;
    let (mut apart_m, mut speeds, mut arrived) = (Vec::new(), Vec::new(), true);
    for awareness in [0.0, 0.5, 1.0] {
        let changes = [0, 1].map(|spawn| format!("spawns.{spawn}.awareness={awareness}"));
        let (mut unseen, mut has_seen) = (Vec::new(), false);
        let end = lab.watch(&[&changes[0], &changes[1]], |simulation| {
            if let (false, &[a, b]) = (has_seen, &simulation.people()[..]) {
                let mesh = &simulation.built().floor.mesh;
                has_seen = mesh.locate(a.position).and_then(|eye| mesh.walk(eye, b.position)).is_some();
                unseen.push([a, b]);
            }
        })?;
        arrived &= end.is_finished();
        apart_m.push(unseen.last().map_or(f32::NAN, |[a, b]| a.position.distance(b.position)));
        speeds.push(mean(unseen.iter().flatten().map(|person| person.velocity.length())));
        let paths = [0, 1].map(|who| unseen.iter().map(|pair| pair[who].position).collect());
        figure = figure.lines(&format!("awareness {awareness}"), paths);
    }
    Ok(Finding {
        measured: format!("{} m apart; {} m/s", listed(&apart_m, 1), listed(&speeds, 2)),
        passed: rises(&apart_m, 0.5) && falls(&speeds, 0.0) && arrived,
        figure,
    })
}

fn placement(lab: &Lab) -> Result<Finding, Problem> {
    let simulation = lab.start(&[])?;
    let convex_corners: Vec<_> = simulation.components::<Shadow>().iter().map(|shadow| shadow.convex_corner).collect();
    let between = |west: f32, east: f32| {
        convex_corners.iter().filter(|convex_corner| (west..east).contains(&convex_corner.at.x)).count()
    };
    let counts = [between(0.0, 9.0), between(9.0, 15.0), between(15.0, 21.0), between(21.0, 28.0), between(28.0, 38.0)];
    let figure = Figure::plan(
        "Only true corners keep one",
        &simulation.built().floor,
        [Vec2::splat(-1.0), Vec2::new(39.0, 13.0)],
    );
    Ok(Finding {
        measured: counts.map(|count| count.to_string()).join(", "),
        passed: counts == [4, 4, 5, 6, 8],
        figure: figure.lines(
            "facing of a shadow obstacle",
            convex_corners.iter().map(|convex_corner| vec![convex_corner.at, convex_corner.at + convex_corner.outward]),
        ),
    })
}
