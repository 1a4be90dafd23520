//! A study of the open scene, run on other threads while the window stays alive.

use super::inspector::fields;
use super::{Workbench, theme};
use crate::analysis::{Ending, ParameterSweep, Shard, Study, variant_headlines, write_report};
use crate::scene::{Scene, ValidScene};
use bevy_egui::egui::{Context, ProgressBar, TextEdit, Ui, Window};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::JoinHandle;

pub struct StudyForm {
    runs: u32,
    key: String,
    values: String,
    folder: String,
    job: Option<(Arc<Progress>, JoinHandle<Outcome>)>,
    outcome: Outcome,
}

/// Lines to show, or why there are none.
type Outcome = Result<Vec<String>, String>;

#[derive(Default)]
struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    stop: AtomicBool,
}

impl Drop for StudyForm {
    fn drop(&mut self) {
        self.job.iter().for_each(|(progress, _)| progress.stop.store(true, Relaxed));
    }
}

/// What is most often varied: a name, the key, and values to start from.
fn suggestions(scene: &Scene) -> Vec<(String, String, String)> {
    let doors = scene.floor.doors.iter().flat_map(|door| {
        let key = |field| format!("floor.doors.{}.{field}", door.name);
        [
            (format!("Width of {}", door.name), key("width_m"), format!("{}, {}", door.width_m, door.width_m + 0.5)),
            (format!("{} shut or open", door.name), key("open"), "false, true".into()),
        ]
    });
    let spawns = scene.spawns.iter().filter(|spawn| spawn.count > 1).map(|spawn| {
        (
            format!("People in {}", spawn.name),
            format!("spawns.{}.count", spawn.name),
            format!("{}, {}", spawn.count / 2, spawn.count),
        )
    });
    let preset = ("Preset".into(), "model.preset".into(), "Throng, Design".into());
    [("Nothing".into(), String::new(), String::new())].into_iter().chain(doors).chain(spawns).chain([preset]).collect()
}

fn conduct(scene: &Scene, varies: &[ParameterSweep], runs: u32, folder: &Path, progress: &Progress) -> Outcome {
    let study = Study::new(scene, varies, runs, &[]).map_err(|error| error.to_string())?;
    progress.total.store(study.runs(Shard::WHOLE).len(), Relaxed);
    let endings = study.run(folder, Shard::WHOLE, false, &progress.stop, || _ = progress.done.fetch_add(1, Relaxed));
    let was_stopped = endings.map_err(|error| error.to_string())?.contains(&Ending::Interrupted);
    let report = write_report(folder).map_err(|error| error.to_string())?;
    let last =
        if was_stopped { "Cancelled. Start resumes it.".into() } else { format!("The report is {}", report.display()) };
    Ok(variant_headlines(folder, &study.design).into_iter().take(12).chain([last]).collect())
}

impl StudyForm {
    pub fn new(bench: &Workbench) -> Self {
        let beside = bench.origin.path.as_deref().and_then(Path::parent).map(PathBuf::from);
        let beside = beside.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let unused = (1..).map(|number| beside.join(format!("study-{number}"))).find(|folder| !folder.exists());
        let folder = unused.unwrap_or_default().to_string_lossy().into();
        Self { runs: 10, key: String::new(), values: String::new(), folder, job: None, outcome: Ok(Vec::new()) }
    }

    fn start(&mut self, scene: Arc<ValidScene>) {
        let vary = (!self.key.trim().is_empty())
            .then(|| format!("{}={}", self.key, self.values).parse::<ParameterSweep>())
            .transpose();
        self.outcome = vary.as_ref().map(|_| Vec::new()).map_err(|cause| cause.to_string());
        let (progress, runs, folder) = (Arc::new(Progress::default()), self.runs, PathBuf::from(&self.folder));
        self.job = vary.ok().map(|vary| {
            (progress.clone(), std::thread::spawn(move || conduct(&scene, vary.as_slice(), runs, &folder, &progress)))
        });
    }

    fn settings(&mut self, ui: &mut Ui, scene: &Scene) {
        let line = |ui: &mut Ui, label, text: &mut String, hint: &str| {
            fields::row(ui, label, |ui| drop(ui.add(TextEdit::singleline(text).hint_text(hint).desired_width(300.0))));
        };
        fields::number(ui, "Runs of each", &mut self.runs, 1..=1000, "");
        let (known, was) = (suggestions(scene), self.key.clone());
        let own = known.iter().all(|one| one.1 != was).then(|| (was.clone(), "Another value".into()));
        fields::choice(ui, "Vary", &mut self.key, known.iter().map(|one| (one.1.clone(), one.0.clone())).chain(own));
        if let Some(chosen) = known.iter().find(|one| one.1 == self.key && was != self.key) {
            self.values.clone_from(&chosen.2);
        }
        line(ui, "Its path", &mut self.key, "any value, as for --set");
        line(ui, "Values", &mut self.values, "with commas between");
        line(ui, "Folder", &mut self.folder, "");
    }

    fn show(&mut self, ui: &mut Ui, scene: &Arc<ValidScene>) {
        if let Some((_, job)) = self.job.take_if(|(_, job)| job.is_finished()) {
            self.outcome = job.join().unwrap_or_else(|_| Err("the study broke off".into()));
        }
        ui.add_enabled_ui(self.job.is_none(), |ui| fields::form(ui, "study", |ui| self.settings(ui, scene)));
        ui.horizontal(|ui| match &self.job {
            Some((progress, _)) => {
                progress.stop.fetch_or(ui.button("Cancel").clicked(), Relaxed);
                let (done, total) = (progress.done.load(Relaxed), progress.total.load(Relaxed));
                ui.add(ProgressBar::new(done as f32 / total.max(1) as f32).text(format!("{done} of {total} runs")));
            }
            None if ui.button("Start").clicked() => self.start(scene.clone()),
            None => {}
        });
        match &self.outcome {
            Ok(lines) => lines.iter().for_each(|line| drop(ui.label(line))),
            Err(message) => drop(ui.colored_label(theme::ERROR, message)),
        }
    }
}

pub fn show(context: &Context, bench: &mut Workbench) {
    let Some(form) = &mut bench.study else { return };
    let (mut is_open, corner) = (true, bench.lens.view.min + bevy_egui::egui::vec2(16.0, 44.0));
    let window = Window::new("Study")
        .open(&mut is_open)
        .collapsible(false)
        .resizable(false)
        .default_width(420.0)
        .default_pos(corner);
    window.show(context, |ui| form.show(ui, bench.session.document()));
    bench.study.take_if(|_| !is_open);
}
