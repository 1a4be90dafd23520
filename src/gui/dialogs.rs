//! Opening, saving and closing, and the questions that keep work from being lost on the way.

use super::Workbench;
use super::files::{Origin, Orphan, write_scene};
use super::import::Importer;
use crate::formats::{self, LoadedScene};
use crate::scene::{Problem, Scene};
use bevy_egui::egui::{Align2, Context, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog};
use glam::ivec2;
use std::path::{Path, PathBuf};

/// How often the disk is looked at and the autosave brought up to date.
const TEND_S: f64 = 1.0;

/// Something that would replace the open scene.
pub enum Leave {
    New,
    /// A file, or the name of a built-in scene.
    Open(PathBuf),
    Quit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    SaveAs,
    SaveRun,
    SavePicture,
    Trace,
    Export,
}

enum Question {
    Unsaved(Leave),
    ChangedOnDisk,
    Recover(Box<Orphan>),
    Failed(String),
    /// With what the format cannot hold.
    Exported(Vec<String>),
}

pub struct Dialogs {
    /// The last is the one on screen.
    questions: Vec<Question>,
    /// With what to do once the scene is saved.
    chooser: Option<(FileDialog, Purpose, Option<Leave>)>,
    importer: Option<Importer>,
    tended_at_s: f64,
}

impl Dialogs {
    pub fn new(orphan: Option<Orphan>) -> Self {
        Self {
            questions: orphan.map(Box::new).map(Question::Recover).into_iter().collect(),
            chooser: None,
            importer: None,
            tended_at_s: 0.0,
        }
    }

    pub fn is_open(&self) -> bool {
        !self.questions.is_empty() || self.chooser.is_some() || self.importer.is_some()
    }
}

/// What File, New starts from.
pub fn blank() -> LoadedScene {
    let mut scene = Scene { title: "Untitled".into(), ..Scene::default() };
    scene.floor.tiles.floor.push((ivec2(0, 0), ivec2(24, 16)));
    LoadedScene { scene: scene.validate().expect("a plain floor is valid"), warnings: Vec::new() }
}

impl Workbench {
    /// Asks first, if there is unsaved work.
    pub fn leave(&mut self, leave: Leave) {
        self.dialogs.questions.retain(|question| !matches!(question, Question::Unsaved(_)));
        if self.is_unsaved() { self.dialogs.questions.push(Question::Unsaved(leave)) } else { self.go(leave) }
    }

    fn go(&mut self, leave: Leave) {
        match leave {
            Leave::New => {
                self.open(blank(), None);
                self.session.playback.playing = false;
            }
            Leave::Open(path) if formats::extension(&path) == "dxf" => match Importer::new(path) {
                Ok(importer) => self.dialogs.importer = Some(importer),
                Err(error) => self.fail(error.to_string()),
            },
            Leave::Open(path) => match formats::load(&path, &Default::default()) {
                Ok(loaded) => self.open(loaded, formats::path_on_disk(&path)),
                Err(error) => self.fail(error.to_string()),
            },
            Leave::Quit => {
                self.user_folder.drop_autosave();
                self.is_closing = true;
            }
        }
    }

    pub fn fail(&mut self, message: String) {
        self.dialogs.questions.retain(|question| !matches!(question, Question::Failed(_)));
        self.dialogs.questions.push(Question::Failed(message));
    }

    pub fn save(&mut self, then: Option<Leave>) {
        match self.origin.save_path() {
            Some(path) => self.chosen(Purpose::SaveAs, path.into(), then),
            None => self.choose(Purpose::SaveAs, then),
        }
    }

    pub fn choose(&mut self, purpose: Purpose, then: Option<Leave>) {
        let beside = self.origin.path.as_deref().and_then(Path::parent).map(PathBuf::from);
        let folder = beside.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let stem =
            self.origin.path.as_deref().and_then(Path::file_stem).map_or("scene".into(), |stem| stem.to_string_lossy());
        let (title, name) = match purpose {
            Purpose::Open => ("Open a scene, scenario or plan", String::new()),
            Purpose::SaveAs => ("Save the scene", format!("{stem}.ron")),
            Purpose::SaveRun => ("Save this run", format!("{stem}-run.ron")),
            Purpose::SavePicture => ("Save a picture", format!("{stem}.png")),
            Purpose::Trace => ("Choose a picture to trace", String::new()),
            Purpose::Export => ("Export as a JuPedSim .zip or .json, or a .wkt floor", format!("{stem}.zip")),
        };
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder)
            .default_file_name(&name)
            .anchor(Align2::CENTER_CENTER, [0.0; 2]);
        if matches!(purpose, Purpose::Open | Purpose::Trace) {
            let (kind, endings) = if purpose == Purpose::Open {
                ("Scenes", "ron json zip wkt dxf")
            } else {
                ("Pictures", "png jpg jpeg")
            };
            let suits = move |path: &Path| endings.split(' ').any(|ending| ending == formats::extension(path));
            dialog = dialog.add_file_filter(kind, egui_file_dialog::Filter::new(suits)).default_file_filter(kind);
            dialog.pick_file();
        } else {
            dialog.save_file();
        }
        self.dialogs.chooser = Some((dialog, purpose, then));
    }

    /// Acts on the file that the user has chosen.
    pub fn chosen(&mut self, purpose: Purpose, path: PathBuf, then: Option<Leave>) {
        match purpose {
            Purpose::Open if ["png", "jpg", "jpeg"].contains(&formats::extension(&path).as_str()) => {
                return self.trace(&path);
            }
            Purpose::Open => return self.leave(Leave::Open(formats::resolve_scenario_folder(path))),
            Purpose::Trace => return self.trace(&path),
            Purpose::Export => return self.export(&path),
            _ => {}
        }
        let extension = if purpose == Purpose::SavePicture { "png" } else { "ron" };
        let full =
            if formats::extension(&path) == extension { path.clone() } else { path.with_added_extension(extension) };
        // The chooser has asked about overwriting only the name as typed.
        if full != path && full.exists() {
            return self.fail(format!("{} exists already. To replace it, choose it by its full name.", full.display()));
        }
        if purpose == Purpose::SavePicture {
            self.picture_to = Some(full);
            return;
        }
        let scene = if purpose == Purpose::SaveRun {
            self.session.run_as_scene()
        } else {
            Scene::clone(self.session.document())
        };
        if let Err(message) = write_scene(&full, &scene) {
            return self.fail(message);
        }
        self.tell(format!("Saved {}", full.file_name().unwrap_or_default().display()));
        self.user_folder.remember(&full);
        if purpose == Purpose::SaveAs {
            self.origin = Origin::new(Some(full), Some(self.session.document().clone()));
            self.user_folder.drop_autosave();
        }
        then.into_iter().for_each(|leave| self.go(leave));
    }

    fn export(&mut self, path: &Path) {
        let exported = formats::export(self.session.document(), path).map_err(|error| error.to_string());
        match exported.and_then(|file| {
            crate::analysis::write_file(path, file.content)
                .map(|()| file.limitations)
                .map_err(|error| error.to_string())
        }) {
            Ok(lost) if lost.is_empty() => {
                self.tell(format!("Exported {}", path.file_name().unwrap_or_default().display()))
            }
            Ok(lost) => self.dialogs.questions.push(Question::Exported(lost)),
            Err(message) => self.fail(message),
        }
    }

    /// Reads the file again, and leaves the camera and the pause as they are.
    fn reload(&mut self) {
        let (Some(path), playing) = (self.origin.path.clone(), self.session.playback.playing) else { return };
        self.dialogs.questions.retain(|question| !matches!(question, Question::Failed(_)));
        self.go(Leave::Open(path));
        self.session.playback.playing = playing;
        self.camera_moves.clear();
    }

    fn tend_files(&mut self) {
        if self.origin.has_changed_on_disk() && !matches!(self.dialogs.questions.last(), Some(Question::ChangedOnDisk))
        {
            if self.is_unsaved() { self.dialogs.questions.push(Question::ChangedOnDisk) } else { self.reload() }
        }
        if !self.is_unsaved() {
            self.user_folder.drop_autosave();
        } else if !self.is_closing {
            let outcome = self.user_folder.autosave(self.session.document());
            self.report(outcome.map_err(Problem::error));
        }
    }
}

pub fn show(context: &Context, bench: &mut Workbench) {
    let (now_s, dropped) =
        context.input(|input| (input.time, input.raw.dropped_files.first().map(|file| file.path().to_owned())));
    if let Some(path) = dropped {
        bench.chosen(Purpose::Open, path, None);
    }
    if now_s > bench.dialogs.tended_at_s + TEND_S {
        bench.dialogs.tended_at_s = now_s;
        bench.tend_files();
    }
    if let Some((mut dialog, purpose, then)) = bench.dialogs.chooser.take() {
        dialog.update(context);
        match dialog.take_picked() {
            Some(path) => bench.chosen(purpose, path, then),
            None if matches!(dialog.state(), DialogState::Open) => {
                bench.dialogs.chooser = Some((dialog, purpose, then))
            }
            None => {}
        }
    } else if let Some(importer) = bench.dialogs.importer.take() {
        bench.dialogs.importer = importer.show(context, bench);
    } else if let Some(question) = bench.dialogs.questions.pop() {
        let answer =
            Modal::new("question".into()).show(context, |ui| ask(ui, &question, &bench.session.document().title)).inner;
        match (question, answer) {
            (question, None) => bench.dialogs.questions.push(question),
            (Question::Unsaved(leave), Some(0)) => bench.save(Some(leave)),
            (Question::Unsaved(leave), Some(1)) => bench.go(leave),
            (Question::ChangedOnDisk, Some(0)) => bench.reload(),
            (Question::ChangedOnDisk, _) => bench.origin = Origin::new(bench.origin.path.take(), None),
            (Question::Recover(orphan), Some(0)) => {
                bench.open(orphan.discard(), None);
                bench.origin = Origin::new(None, None);
                bench.tend_files();
            }
            (Question::Recover(orphan), Some(1)) => drop(orphan.discard()),
            _ => {}
        }
    }
}

/// The position of the answer that was clicked.
fn ask(ui: &mut Ui, question: &Question, title: &str) -> Option<usize> {
    let (heading, text, answers): (_, _, &[&str]) = match question {
        Question::Unsaved(_) => {
            ("Save your changes?", format!("“{title}” has changes that are not saved."), &["Save", "Discard", "Cancel"])
        }
        Question::ChangedOnDisk => (
            "The file has changed",
            "Another program changed it, and you have unsaved edits here.".into(),
            &["Load the file", "Keep my edits"],
        ),
        Question::Recover(orphan) => {
            let text =
                format!("throng did not close properly while “{}” had unsaved changes.", orphan.loaded.scene.title);
            ("Recover your work?", text, &["Recover", "Discard", "Not now"])
        }
        Question::Exported(lost) => {
            ("Exported, but not all of it", format!("The format {}.", lost.join("; it ")), &["OK"])
        }
        Question::Failed(message) => ("That did not work", message.clone(), &["OK"]),
    };
    ui.set_width(if matches!(question, Question::Failed(_)) { 640.0 } else { 400.0 });
    ui.heading(heading);
    // The lines after the first point at a place in a file, and must line up.
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    ui.label(first);
    if !rest.is_empty() {
        ui.monospace(rest);
    }
    ui.add_space(6.0);
    ui.horizontal(|ui| answers.iter().map(|answer| ui.button(*answer).clicked()).collect::<Vec<_>>())
        .inner
        .iter()
        .position(|&clicked| clicked)
}
