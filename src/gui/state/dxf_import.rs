//! A DXF drawing whose wall layers and unit the user is choosing, with a preview of the floor that they give.

use crate::formats::{BadInput, DxfDrawing, DxfError, DxfOptions, LoadedScene};
use crate::geometry::{Floor, fill};
use crate::scene::{InvalidScene, Problem};
use glam::Vec2;
use std::path::PathBuf;

/// The state of the import dialog.
pub struct DxfImport {
    pub path: PathBuf,
    pub drawing: DxfDrawing,
    /// After changing these, call [`Self::update_preview`].
    pub options: DxfOptions,
    /// What the options give, or why they give no scene.
    pub preview: Result<ImportPreview, PreviewError>,
}

/// Why the options give no scene.
#[derive(Debug, thiserror::Error)]
pub enum PreviewError {
    #[error(transparent)]
    Drawing(#[from] DxfError),
    #[error("{}", Problem::from(.0.clone()))]
    Scene(#[from] InvalidScene),
}

/// The scene that an import would open.
pub struct ImportPreview {
    pub loaded: LoadedScene,
    pub floor: Floor,
    /// The walkable area, triangulated for drawing.
    pub triangles: Vec<[Vec2; 3]>,
}

impl DxfImport {
    /// Reads a drawing, and previews it with the default options.
    pub fn read(path: PathBuf) -> Result<Self, BadInput> {
        let drawing = DxfDrawing::read(&path).map_err(|error| BadInput::new(&path, [error.into()]))?;
        let options = DxfOptions::default();
        Ok(Self { preview: ImportPreview::new(&drawing, &options), path, drawing, options })
    }

    pub fn update_preview(&mut self) {
        self.preview = ImportPreview::new(&self.drawing, &self.options);
    }

    /// Whether there is no scene only because the user has yet to say which layers are walls.
    pub fn needs_walls(&self) -> bool {
        let has_no_outline = matches!(self.preview, Err(PreviewError::Drawing(DxfError::NoOutline { .. })));
        has_no_outline && self.options.wall_layers.is_empty()
    }

    /// The previewed scene, titled after its file, or `None` if the options give no scene.
    pub fn into_scene(self) -> Option<LoadedScene> {
        let mut loaded = self.preview.ok()?.loaded;
        loaded.scene = loaded.scene.with_title(self.path.file_stem().unwrap_or_default().to_string_lossy());
        for warning in &mut loaded.warnings {
            warning.message = without_flag_advice(&warning.message).into();
        }
        Some(loaded)
    }
}

impl ImportPreview {
    fn new(drawing: &DxfDrawing, options: &DxfOptions) -> Result<Self, PreviewError> {
        let mut warnings = Vec::new();
        let scene = drawing.to_scene(options, &mut warnings)?.validate()?;
        let floor = Floor::new(&scene.floor, Floor::origin_for(&scene.floor));
        Ok(Self { triangles: fill(&floor.outline), floor, loaded: LoadedScene { scene, warnings } })
    }
}

/// Cuts a message off before the clause that advises a command-line flag, since the dialog has the same choices.
pub fn without_flag_advice(message: &str) -> &str {
    let Some((before_flag, _)) = message.split_once("--") else { return message };
    match before_flag.rsplit_once(['.', ';']) {
        Some((earlier_clauses, _)) => earlier_clauses,
        None => before_flag,
    }
}
