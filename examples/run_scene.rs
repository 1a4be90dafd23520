//! Runs a scene, and prints its state every ten seconds: `cargo run --release --example run_scene -- fire`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut run = throng::Run::open(std::env::args().nth(1).unwrap_or("fire".into()))?;
    let mut next_report_s = 0.0;
    while !run.is_over() {
        if run.time_s() >= next_report_s {
            let stressed = run.people().iter().filter(|person| person.stress > 0.5).count();
            println!("{next_report_s:4} s: {} arrived, {stressed} afraid", run.arrived());
            next_report_s += 10.0;
        }
        run.step();
    }
    println!("{} arrived in {:.1} s", run.arrived(), run.time_s());
    Ok(())
}
