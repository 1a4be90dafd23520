//! Shows whichever dialog is waiting, and passes on what happens to files: drops on the window and changes on disk.

use super::dxf_import;
use super::file_chooser::FileChooser;
use crate::gui::state::{EditorState, FilePurpose, Question};
use bevy_egui::egui::{Context, Modal, Ui};

/// How often the scene's file is checked for changes, and the autosave brought up to date.
const DISK_SYNC_INTERVAL_S: f64 = 1.0;

/// Shows one dialog at a time: a file chooser, or else the import dialog, or else the latest question.
#[derive(Default)]
pub struct DialogHost {
    file_chooser: Option<FileChooser>,
    /// This is on egui's clock.
    last_disk_sync_s: f64,
}

impl DialogHost {
    pub fn any_open(&self, editor: &EditorState) -> bool {
        self.file_chooser.is_some() || editor.dialogs.any_open()
    }

    pub fn show(&mut self, context: &Context, editor: &mut EditorState) {
        let dropped_file = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        if let Some(path) = dropped_file {
            editor.use_chosen_file(FilePurpose::Open.into(), path);
        }
        let now_s = context.input(|input| input.time);
        if now_s > self.last_disk_sync_s + DISK_SYNC_INTERVAL_S {
            self.last_disk_sync_s = now_s;
            editor.sync_with_disk();
        }
        if let Some(request) = editor.dialogs.file_request.take() {
            self.file_chooser = Some(FileChooser::open(request, editor));
        }

        if let Some(chooser) = self.file_chooser.take() {
            self.file_chooser = chooser.show(context, editor);
        } else if let Some(import) = editor.dialogs.dxf_import.take() {
            editor.dialogs.dxf_import = dxf_import::show(context, import, editor);
        } else if let Some(question) = editor.dialogs.questions.pop() {
            let message_box = MessageBox::for_question(&question, &editor.session.document().title);
            match Modal::new("question".into()).show(context, |ui| message_box.show(ui)).inner {
                Some(answer) => act_on_answer(editor, question, answer),
                None => editor.dialogs.questions.push(question),
            }
        }
    }
}

/// What a button of a message box means. What it says depends on the question.
#[derive(Clone, Copy)]
enum Answer {
    Yes,
    No,
    /// Close the message box, and do nothing.
    Dismiss,
}

fn act_on_answer(editor: &mut EditorState, question: Question, answer: Answer) {
    match (question, answer) {
        (Question::SaveChanges(action), Answer::Yes) => editor.save(Some(action)),
        (Question::SaveChanges(action), Answer::No) => editor.leave_without_asking(action),
        (Question::ReloadChangedFile, Answer::Yes) => editor.reload(),
        (Question::ReloadChangedFile, Answer::No) => editor.mark_unsaved(),
        (Question::Recover(recovered), Answer::Yes) => editor.recover(*recovered),
        (Question::Recover(recovered), Answer::No) => {
            recovered.delete_autosave();
        }
        (_, Answer::Dismiss) | (Question::Error(_) | Question::ExportLosses(_), _) => {}
    }
}

/// The words and the buttons in which a [`Question`] is put.
struct MessageBox {
    heading: &'static str,
    text: String,
    buttons: &'static [(&'static str, Answer)],
    width: f32,
}

impl MessageBox {
    const WIDTH: f32 = 400.0;
    /// An error may quote a line of a file.
    const ERROR_WIDTH: f32 = 640.0;

    fn for_question(question: &Question, scene_title: &str) -> Self {
        match question {
            Question::SaveChanges(_) => Self {
                heading: "Save your changes?",
                text: format!("“{scene_title}” has changes that are not saved."),
                buttons: &[("Save", Answer::Yes), ("Discard", Answer::No), ("Cancel", Answer::Dismiss)],
                width: Self::WIDTH,
            },
            Question::ReloadChangedFile => Self {
                heading: "The file has changed",
                text: "Another program changed it, and you have unsaved edits here.".into(),
                buttons: &[("Load the file", Answer::Yes), ("Keep my edits", Answer::No)],
                width: Self::WIDTH,
            },
            Question::Recover(recovered) => Self {
                heading: "Recover your work?",
                text: format!(
                    "throng did not close properly while “{}” had unsaved changes.",
                    recovered.loaded.scene.title
                ),
                buttons: &[("Recover", Answer::Yes), ("Discard", Answer::No), ("Not now", Answer::Dismiss)],
                width: Self::WIDTH,
            },
            Question::ExportLosses(losses) => Self {
                heading: "Exported, but not all of it",
                text: format!("The format {}.", losses.join("; it ")),
                buttons: &[("OK", Answer::Dismiss)],
                width: Self::WIDTH,
            },
            Question::Error(message) => Self {
                heading: "That did not work",
                text: message.clone(),
                buttons: &[("OK", Answer::Dismiss)],
                width: Self::ERROR_WIDTH,
            },
        }
    }

    /// Returns the answer, in the frame in which a button is clicked.
    fn show(&self, ui: &mut Ui) -> Option<Answer> {
        ui.set_width(self.width);
        ui.heading(self.heading);
        // The lines after the first point at a place in a file, and must line up.
        let (first_line, other_lines) = self.text.split_once('\n').unwrap_or((&self.text, ""));
        ui.label(first_line);
        if !other_lines.is_empty() {
            ui.monospace(other_lines);
        }
        ui.add_space(6.0);
        let mut clicked = None;
        ui.horizontal(|ui| {
            for &(label, answer) in self.buttons {
                if ui.button(label).clicked() {
                    clicked = Some(answer);
                }
            }
        });
        clicked
    }
}
