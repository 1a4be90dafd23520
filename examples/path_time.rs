//! The path-time planner on its own: `cargo run --release --example path_time -- tests/planner_cases.json`.
//!
//! Prints one line a case: its name, a tab, and the arrival time in seconds or `none`.

use serde::Deserialize;
use std::process::ExitCode;
use throng::path_time::{Blocked, Trip};

/// The JSON file of cases.
#[derive(Deserialize)]
struct CaseFile {
    cases: Vec<Case>,
}

/// One planning problem. Speeds are in m/s and accelerations in m/s².
#[derive(Deserialize)]
struct Case {
    name: String,
    length_m: f64,
    v_start: f64,
    v_end: f64,
    v_max: f64,
    /// The hardest braking, as a negative acceleration.
    a_min: f64,
    a_max: f64,
    #[serde(default)]
    blocked: Vec<Rectangle>,
}

/// A stretch of the path that is blocked for a time.
#[derive(Deserialize)]
struct Rectangle {
    /// From where to where, in metres along the path.
    s: [f64; 2],
    /// From when to when, in seconds.
    t: [f64; 2],
}

impl Case {
    /// Returns the earliest possible arrival, unless there is no way through.
    fn arrival_s(&self) -> Option<f64> {
        let trip = Trip {
            length_m: self.length_m,
            start_speed: self.v_start,
            end_speed: self.v_end,
            top_speed: self.v_max,
            acceleration: self.a_max,
            braking: -self.a_min,
        };
        let blocked: Vec<_> =
            self.blocked.iter().map(|rectangle| Blocked { along_m: rectangle.s, during_s: rectangle.t }).collect();
        Some(trip.plan(&blocked)?.arrival_s())
    }
}

fn read_cases(path: &str) -> Result<CaseFile, Box<dyn std::error::Error>> {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    let text = std::fs::read_to_string(path)?;
    Ok(serde_json::from_str(text.trim_start_matches(BYTE_ORDER_MARK))?)
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: path_time CASES.json");
        return ExitCode::from(2);
    };
    match read_cases(&path) {
        Ok(file) => {
            for case in file.cases {
                println!("{}\t{}", case.name, case.arrival_s().map_or("none".into(), |time_s| format!("{time_s:.4}")));
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {path}: {error}");
            ExitCode::from(2)
        }
    }
}

#[test]
fn every_known_case_is_right_to_a_hundredth_of_a_second() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/planner_cases.json");
    let answers: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    for (case, answer) in read_cases(path).unwrap().cases.iter().zip(answers["cases"].as_array().unwrap()) {
        let [found, expected] = [case.arrival_s(), answer["arrival_s"].as_f64()].map(|time_s| time_s.unwrap_or(-1.0));
        assert!((found - expected).abs() < 0.01, "{}: {found} s for {expected}", case.name);
    }
}
