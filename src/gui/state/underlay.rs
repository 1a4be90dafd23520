//! Underlays: pictures of a plan that are laid on the floor to be traced.

use super::editor::EditorState;
use super::projection::CameraMove;
use crate::scene::{SceneObject, Underlay};
use glam::DVec2;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, ImageResult, RgbaImage};
use std::path::{Path, PathBuf};

/// The endings of the files that can be underlays.
pub const PICTURE_EXTENSIONS: &[&str] = &["png", "jpg", "jpeg"];
/// A larger picture is scaled down to this, a size of texture that every graphics driver takes.
const MAX_PIXELS_ACROSS: u32 = 4096;
/// The width of a new underlay in a scene that has no floor yet.
const DEFAULT_WIDTH_M: f64 = 24.0;

/// A picture that cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{} cannot be shown as a PNG or JPEG: {source}", path.display())]
pub struct PictureError {
    path: PathBuf,
    source: ImageError,
}

/// Reads a picture upright, small enough for a texture, and with 8 bits a channel whatever the file has.
pub fn read_picture(path: &Path) -> Result<RgbaImage, PictureError> {
    let mut picture = decode_upright(path).map_err(|source| PictureError { path: path.into(), source })?;
    if picture.width().max(picture.height()) > MAX_PIXELS_ACROSS {
        picture = picture.thumbnail(MAX_PIXELS_ACROSS, MAX_PIXELS_ACROSS);
    }
    Ok(picture.into_rgba8())
}

fn decode_upright(path: &Path) -> ImageResult<DynamicImage> {
    let mut decoder = ImageReader::open(path)?.with_guessed_format()?.into_decoder()?;
    // This refuses a picture that would take too much memory before any is allocated.
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

impl EditorState {
    /// Lays a picture over the floor, as wide as the floor is.
    pub fn add_underlay(&mut self, path: &Path) {
        if let Err(error) = read_picture(path) {
            self.dialogs.show_error(error);
            return;
        }
        let (min, max) = self.session.scene().floor.bounds().unwrap_or((DVec2::ZERO, DVec2::splat(DEFAULT_WIDTH_M)));
        let file = std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().into();
        let underlay = Underlay { file, at: min, width_m: max.x - min.x, ..Underlay::default() };
        if self.add_object("Picture", SceneObject::Underlay(underlay)) {
            self.camera_moves.push(CameraMove::TopView);
            self.notify("Now take the Scale tool, and click the two ends of a distance that you know.");
        }
    }

    /// Finds an underlay's picture. One that is not where the scene says is looked for beside the scene's file, in case
    /// both have been moved.
    pub fn underlay_path(&self, underlay: &Underlay) -> PathBuf {
        let folder = self.file.folder().unwrap_or(Path::new(""));
        let stated = folder.join(&underlay.file);
        // The scene may have been saved on a system with the other kind of separator.
        let file_name = underlay.file.rsplit(['/', '\\']).next().unwrap_or(&underlay.file);
        let beside_scene = folder.join(file_name);
        if !stated.exists() && beside_scene.exists() { beside_scene } else { stated }
    }
}
