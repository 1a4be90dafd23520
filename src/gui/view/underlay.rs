//! Draws the scene's underlays, each as a textured rectangle on the floor.

use super::frame::FrameSystems;
use super::mesh_builder::decal_material;
use crate::gui::state::{EditorState, PictureError, ground_to_world, read_picture};
use crate::scene::Underlay;
use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use glam::DVec2;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const UNDERLAY_HEIGHT_M: f32 = 0.015;

/// Marks an entity that shows an underlay.
#[derive(Component)]
struct UnderlayMesh;

/// What the entities were last built from, to tell when they are out of date.
#[derive(Default)]
struct DrawnUnderlays {
    underlays: Vec<Underlay>,
    floor_origin: DVec2,
    /// These are kept so that moving or scaling an underlay does not read its file again.
    textures: BTreeMap<PathBuf, UnderlayTexture>,
}

#[derive(Clone)]
struct UnderlayTexture {
    image: Handle<Image>,
    height_over_width: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, rebuild_underlays.in_set(FrameSystems::Draw));
}

fn read_image(path: &Path) -> Result<Image, PictureError> {
    let is_srgb = true;
    Ok(Image::from_dynamic(read_picture(path)?.into(), is_srgb, RenderAssetUsages::default()))
}

fn load_texture(path: &Path, images: &mut Assets<Image>) -> Result<UnderlayTexture, PictureError> {
    let image = read_image(path)?;
    let height_over_width = image.height() as f32 / image.width() as f32;
    Ok(UnderlayTexture { image: images.add(image), height_over_width })
}

fn rebuild_underlays(
    mut commands: Commands,
    mut editor: ResMut<EditorState>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut images: ResMut<Assets<Image>>,
    old_meshes: Query<Entity, With<UnderlayMesh>>,
    mut drawn: Local<DrawnUnderlays>,
) {
    let scene = editor.simulation().built().scene.clone();
    let floor = editor.simulation().built().floor.clone();
    if drawn.underlays == scene.underlays && drawn.floor_origin == floor.origin {
        return;
    }
    drawn.underlays.clone_from(&scene.underlays);
    drawn.floor_origin = floor.origin;
    for entity in &old_meshes {
        commands.entity(entity).despawn();
    }

    let old_textures = std::mem::take(&mut drawn.textures);
    for underlay in &scene.underlays {
        let path = editor.underlay_path(underlay);
        let texture = match old_textures.get(&path) {
            Some(texture) => texture.clone(),
            None => match load_texture(&path, &mut images) {
                Ok(texture) => texture,
                Err(error) => {
                    editor.notify_error(error);
                    continue;
                }
            },
        };
        let half_size = Vec2::new(1.0, texture.height_over_width) * underlay.width_m as f32 / 2.0;
        let material = StandardMaterial {
            base_color: Color::WHITE.with_alpha(underlay.opacity as f32),
            base_color_texture: Some(texture.image.clone()),
            // The bias has it drawn before the floor's markings.
            depth_bias: -1000.0,
            ..decal_material()
        };
        commands.spawn((
            UnderlayMesh,
            NotShadowCaster,
            Mesh3d(meshes.add(Plane3d::new(Vec3::Y, half_size))),
            MeshMaterial3d(materials.add(material)),
            Transform::from_translation(ground_to_world(floor.local(underlay.at) + half_size, UNDERLAY_HEIGHT_M)),
        ));
        drawn.textures.insert(path, texture);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::render::render_resource::TextureFormat;

    #[test]
    fn a_grey_scan_of_16_bits_becomes_a_texture_that_can_be_drawn() {
        let picture = read_image(Path::new("tests/plan.png")).unwrap();
        assert_eq!(picture.texture_descriptor.format, TextureFormat::Rgba8UnormSrgb);
        assert!(read_image(Path::new("Cargo.toml")).unwrap_err().to_string().contains("Cargo.toml"));
    }
}
