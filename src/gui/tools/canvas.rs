//! What a tool works with: the mouse as a point on the ground, snapping, and drawing over the 3D view.
//!
//! Ground points here are in the scene's own coordinates, and not relative to the floor's origin.

use crate::geometry::Floor;
use crate::gui::state::{EditorState, Selection};
use crate::gui::view::WALL_HEIGHT_M;
use crate::gui::widgets::labels::LabelPainter;
use crate::gui::widgets::theme;
use crate::scene::{SceneObject, Shape, ValidScene};
use bevy_egui::egui::{self, Color32, Painter, PointerButton, Pos2, Response, Stroke, Ui, vec2};
use glam::{DVec2, IVec2};
use std::sync::Arc;

/// Points snap to this while Shift is held or snapping is off.
const MIN_SNAP_M: f64 = 0.01;
const LINE_WIDTH: f32 = 1.8;

/// Where the mouse is in this frame, and what its left button is doing.
#[derive(Clone, Copy)]
pub struct Pointer {
    /// The point of the ground under the mouse.
    pub position: DVec2,
    pub screen_position: Pos2,
    /// The point of the ground where the drag began, if this is a drag.
    pub drag_start: Option<DVec2>,
    /// This is true in the one frame in which a click or a drag ends.
    pub released: bool,
}

impl Pointer {
    /// Where the drag began, or else where the mouse is, so that a click is a drag of no length.
    pub fn start(self) -> DVec2 {
        self.drag_start.unwrap_or(self.position)
    }
}

/// What is remembered about the mouse from one frame to the next.
#[derive(Default)]
pub struct PointerState {
    drag_start: Option<DVec2>,
}

impl PointerState {
    pub fn is_dragging(&self) -> bool {
        self.drag_start.is_some()
    }

    /// Hides the rest of the present drag from the tools.
    pub fn cancel_drag(&mut self) {
        self.drag_start = None;
    }
}

/// The 3D view as a tool sees it during one frame.
pub struct Canvas<'a> {
    pub editor: &'a mut EditorState,
    /// The scene that edits apply to, as it was when the frame began.
    pub scene: Arc<ValidScene>,
    /// This is `None` while the mouse is over a panel or the sky.
    pub pointer: Option<Pointer>,
    pub ui: &'a Ui,
    /// egui's record of what the mouse does in the part of the window that the panels leave free.
    pub viewport: &'a Response,
    pub painter: Painter,
    snap_m: f64,
}

impl<'a> Canvas<'a> {
    pub fn new(
        ui: &'a Ui,
        viewport: &'a Response,
        editor: &'a mut EditorState,
        snap_m: f64,
        pointer_state: &mut PointerState,
    ) -> Self {
        let scene = editor.session.scene();
        let painter = ui.painter_at(viewport.rect);
        let mut canvas = Self { editor, scene, pointer: None, ui, viewport, painter, snap_m };
        canvas.pointer = canvas.read_pointer(pointer_state);
        canvas
    }

    fn read_pointer(&self, state: &mut PointerState) -> Option<Pointer> {
        let viewport = self.viewport;
        if viewport.drag_started_by(PointerButton::Primary) {
            let press = self.ui.input(|input| input.pointer.press_origin());
            state.drag_start = press.and_then(|press| self.to_ground(press, 0.0));
        }
        let drag_ended = viewport.drag_stopped_by(PointerButton::Primary);
        if !viewport.dragged_by(PointerButton::Primary) && !drag_ended {
            state.drag_start = None;
        }
        // A drag that was cancelled, or that turns the camera, is not the tool's.
        if state.drag_start.is_none() && (viewport.dragged() || drag_ended) {
            return None;
        }
        let screen_position = viewport.interact_pointer_pos().or(viewport.hover_pos())?;
        Some(Pointer {
            position: self.to_ground(screen_position, 0.0)?,
            screen_position,
            drag_start: state.drag_start,
            released: viewport.clicked() || drag_ended,
        })
    }

    /// The floor of the running simulation.
    pub fn floor(&self) -> &Floor {
        &self.editor.simulation().built().floor
    }

    pub fn selected_object(&self) -> Option<SceneObject> {
        let Some(Selection::Object(kind, name)) = &self.editor.selection else { return None };
        self.scene.object(*kind, name)
    }

    /// Where the ray through a screen point meets the level plane at `height_m`, or `None` above the horizon.
    pub fn to_ground(&self, screen_position: Pos2, height_m: f32) -> Option<DVec2> {
        Some(self.floor().global(self.editor.projection.to_ground(screen_position, height_m)?))
    }

    /// Where a point at some height above the ground appears, or `None` if it is behind the camera.
    pub fn to_screen(&self, point: DVec2, height_m: f32) -> Option<Pos2> {
        self.editor.projection.to_screen(self.floor().local(point), height_m)
    }

    /// The ground under evenly spaced points of the ray through a screen point, from the height of a wall's top down to
    /// the floor. The mouse is on a wall if any of them is in it.
    pub fn ray_samples(&self, screen_position: Pos2) -> Vec<DVec2> {
        const INTERVALS: u8 = 12;
        let heights_m = (0..=INTERVALS).rev().map(|index| WALL_HEIGHT_M * f32::from(index) / f32::from(INTERVALS));
        heights_m.filter_map(|height_m| self.to_ground(screen_position, height_m)).collect()
    }

    /// Rounds a point or an offset to the palette's snapping distance.
    pub fn snap(&self, point: DVec2) -> DVec2 {
        let is_free = self.ui.input(|input| input.modifiers.shift);
        let snap_m = if is_free { MIN_SNAP_M } else { self.snap_m.max(MIN_SNAP_M) };
        round_to_mm((point / snap_m).round() * snap_m)
    }

    /// The nearest corner of the grid of tiles.
    pub fn nearest_grid_corner(&self, point: DVec2) -> IVec2 {
        (point / self.scene.floor.tiles.size_m).round().as_ivec2()
    }

    /// The lowest and the highest grid corner of the block of tiles that the mouse is on or has dragged over.
    pub fn dragged_tiles(&self, pointer: Pointer) -> (IVec2, IVec2) {
        let tile_at = |point: DVec2| (point / self.scene.floor.tiles.size_m).floor().as_ivec2();
        let first = tile_at(pointer.start());
        let last = tile_at(pointer.position);
        (first.min(last), first.max(last) + 1)
    }

    /// The rectangle between two grid corners, in metres.
    pub fn grid_rectangle(&self, a: IVec2, b: IVec2) -> Shape {
        Shape::Rect(self.scene.floor.tiles.metres(a), self.scene.floor.tiles.metres(b))
    }

    /// The snapped rectangle that has been dragged out, if it has an area.
    pub fn dragged_rectangle(&self, pointer: Pointer) -> Option<Shape> {
        let a = self.snap(pointer.drag_start?);
        let b = self.snap(pointer.position);
        (a.x != b.x && a.y != b.y).then(|| Shape::Rect(a.min(b), a.max(b)))
    }

    /// Draws a level polyline, unless part of it is behind the camera.
    pub fn draw_line(&self, points: &[DVec2], height_m: f32, colour: Color32) {
        if let Some(points) = points.iter().map(|&point| self.to_screen(point, height_m)).collect() {
            self.painter.line(points, Stroke::new(LINE_WIDTH, colour));
        }
    }

    /// Draws the edges of a shape and of its holes.
    pub fn draw_outline(&self, shape: &Shape, height_m: f32, colour: Color32) {
        for ring in [shape.outline()].iter().chain(shape.holes()) {
            let closed_ring: Vec<_> = ring.iter().chain(ring.first()).copied().collect();
            self.draw_line(&closed_ring, height_m, colour);
        }
    }

    /// Draws a translucent convex shape on the floor, with its size beside the mouse.
    pub fn draw_area(&self, shape: &Shape, colour: Color32) {
        if let Some(points) = shape.outline().into_iter().map(|point| self.to_screen(point, 0.0)).collect() {
            let stroke = Stroke::new(LINE_WIDTH, colour);
            self.painter.add(egui::Shape::convex_polygon(points, colour.gamma_multiply(0.22), stroke));
        }
        if let Shape::Circle(_, radius_m) = shape {
            self.draw_caption(&format!("radius {radius_m} m"));
        } else {
            let (min, max) = shape.bounds();
            let size = round_to_mm(max - min);
            self.draw_caption(&format!("{} × {} m", size.x, size.y));
        }
    }

    /// Draws a translucent wall.
    pub fn draw_wall(&self, from: DVec2, to: DVec2, colour: Color32) {
        let corners = [(from, 0.0), (to, 0.0), (to, WALL_HEIGHT_M), (from, WALL_HEIGHT_M)];
        if let Some(points) = corners.into_iter().map(|(point, height_m)| self.to_screen(point, height_m)).collect() {
            self.painter.add(egui::Shape::convex_polygon(points, colour.gamma_multiply(0.35), Stroke::NONE));
        }
        self.draw_line(&[from, to], 0.0, colour);
        self.draw_line(&[from, to], WALL_HEIGHT_M, colour);
    }

    /// Marks a point with an upright line as high as a wall.
    pub fn draw_post(&self, at: DVec2, colour: Color32) {
        if let Some((foot, top)) = self.to_screen(at, 0.0).zip(self.to_screen(at, WALL_HEIGHT_M)) {
            self.painter.line_segment([foot, top], Stroke::new(2.5, colour));
            self.painter.circle_filled(foot, 4.0, colour);
        }
    }

    /// Writes text just above the mouse, on top of everything else in the view.
    pub fn draw_caption(&self, text: &str) {
        let Some(pointer) = self.pointer else { return };
        let on_top = self.painter.clone().with_layer_id(egui::LayerId::new(egui::Order::Middle, "caption".into()));
        LabelPainter::new(&on_top).label(pointer.screen_position + vec2(0.0, -26.0), text, theme::TEXT);
    }
}

/// Rounds a point to the millimetre, so that saved scenes read well.
pub fn round_to_mm(point: DVec2) -> DVec2 {
    // Adding zero turns −0 into 0.
    (point * 1000.0).round() / 1000.0 + 0.0
}
