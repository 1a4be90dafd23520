//! Pictures laid on the floor to trace.

use super::sculpt::paint;
use crate::gui::lens::{CameraMove, lift};
use crate::gui::workbench::Selection;
use crate::gui::{FrameSystems, Workbench};
use crate::scene::{Edit, ObjectKind, SceneObject, Underlay};
use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Every graphics driver takes a texture of this size.
const MOST_PIXELS_ACROSS: u32 = 4096;
const HEIGHT_M: f32 = 0.015;

#[derive(Component)]
struct Sheet;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, lay.in_set(FrameSystems::Draw));
}

/// Upright, and with 8 bits a channel whatever the file has.
fn read(path: &Path) -> Result<Image, String> {
    let decode = || -> ImageResult<DynamicImage> {
        let mut decoder = ImageReader::open(path)?.with_guessed_format()?.into_decoder()?;
        image::Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    let mut picture =
        decode().map_err(|error| format!("{} cannot be shown as a PNG or JPEG: {error}", path.display()))?;
    if picture.width().max(picture.height()) > MOST_PIXELS_ACROSS {
        picture = picture.thumbnail(MOST_PIXELS_ACROSS, MOST_PIXELS_ACROSS);
    }
    Ok(Image::from_dynamic(picture.into_rgba8().into(), true, RenderAssetUsages::default()))
}

impl Workbench {
    /// Lays a picture over the floor, as wide as the floor is.
    pub fn trace(&mut self, path: &Path) {
        if let Err(message) = read(path) {
            return self.fail(message);
        }
        let (at, far) = self.session.scene().floor.bounds().unwrap_or((glam::DVec2::ZERO, glam::DVec2::splat(24.0)));
        let (name, file) =
            (self.fresh_name(ObjectKind::Underlay, "Picture"), std::path::absolute(path).unwrap_or(path.into()));
        let underlay = Underlay {
            name: name.clone(),
            file: file.to_string_lossy().into(),
            at,
            width_m: far.x - at.x,
            ..default()
        };
        if self.edit(vec![Edit::Put(SceneObject::Underlay(underlay))]) {
            self.select(Selection::SceneObject(ObjectKind::Underlay, name));
            self.camera_moves.push(CameraMove::Top);
            self.tell("Now take the Scale tool, and click the two ends of a distance that you know.");
        }
    }

    /// A picture that is not where the scene says is looked for beside the scene, in case both have moved.
    fn picture_path(&self, file: &str) -> PathBuf {
        let folder = self.origin.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let beside = folder.join(file.rsplit(['/', '\\']).next().unwrap_or(file));
        if !folder.join(file).exists() && beside.exists() { beside } else { folder.join(file) }
    }
}

type Stores<'w> = (ResMut<'w, Assets<Mesh>>, ResMut<'w, Assets<StandardMaterial>>, ResMut<'w, Assets<Image>>);

/// What is on show, with the floor's origin; and each picture that has been read, with its height over its width.
#[derive(Default)]
struct Laid {
    underlays: (Vec<Underlay>, glam::DVec2),
    pictures: BTreeMap<PathBuf, (Handle<Image>, f32)>,
}

fn lay(
    mut commands: Commands,
    mut bench: ResMut<Workbench>,
    stores: Stores,
    old: Query<Entity, With<Sheet>>,
    mut laid: Local<Laid>,
) {
    let (built, (mut meshes, mut materials, mut images)) = (bench.simulation().built().clone(), stores);
    if (&laid.underlays.0, laid.underlays.1) == (&built.scene.underlays, built.floor.origin) {
        return;
    }
    laid.underlays = (built.scene.underlays.clone(), built.floor.origin);
    old.iter().for_each(|sheet| commands.entity(sheet).despawn());
    let mut earlier = std::mem::take(&mut laid.pictures);
    for underlay in &built.scene.underlays {
        let path = bench.picture_path(&underlay.file);
        let mut fresh = || {
            read(&path)
                .map(|image| (image.height() as f32 / image.width() as f32, images.add(image)))
                .map(|(shape, image)| (image, shape))
        };
        let (image, shape) = match earlier.remove(&path).map_or_else(&mut fresh, Ok) {
            Ok(picture) => laid.pictures.entry(path).or_insert(picture).clone(),
            Err(message) => {
                bench.report(Err(crate::scene::Problem::error(message)));
                continue;
            }
        };
        let half = Vec2::new(1.0, shape) * underlay.width_m as f32 / 2.0;
        let base_color = Color::WHITE.with_alpha(underlay.opacity as f32);
        commands.spawn((
            Sheet,
            NotShadowCaster,
            Mesh3d(meshes.add(Plane3d::new(Vec3::Y, half))),
            MeshMaterial3d(materials.add(StandardMaterial {
                base_color,
                base_color_texture: Some(image),
                depth_bias: -1000.0,
                ..paint()
            })),
            Transform::from_translation(lift(built.floor.local(underlay.at) + half, HEIGHT_M)),
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::render::render_resource::TextureFormat;

    #[test]
    fn a_grey_scan_of_16_bits_becomes_a_texture_that_can_be_drawn() {
        let picture = read(Path::new("tests/plan.png")).unwrap();
        assert_eq!(picture.texture_descriptor.format, TextureFormat::Rgba8UnormSrgb);
        assert!(read(Path::new("Cargo.toml")).unwrap_err().contains("Cargo.toml"));
    }
}
