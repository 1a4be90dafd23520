//! What a tool works with: the mouse on the ground, in the scene's own coordinates, and a pen for previews.

use crate::geometry::doorways;
use crate::gui::panels::tag;
use crate::gui::view::WALL_HEIGHT_M;
use crate::gui::workbench::Selection;
use crate::gui::{Workbench, theme};
use crate::scene::{Edit, Extent, Gauge, SceneObject, Shape, Source, Storey, ValidScene};
use bevy_egui::egui::{self, Color32, Painter, PointerButton, Pos2, Response, Stroke, Ui, vec2};
use glam::{DVec2, IVec2};
use std::sync::Arc;

/// What the left button is doing in the view.
#[derive(Clone, Copy)]
pub struct Pointer {
    pub at: DVec2,
    pub on_screen: Pos2,
    /// Where the drag began, if this is one.
    pub from: Option<DVec2>,
    /// True in the one frame in which a click or a drag ends.
    pub is_done: bool,
}

pub struct Canvas<'a> {
    pub bench: &'a mut Workbench,
    pub scene: Arc<ValidScene>,
    /// None while the mouse is over a panel or the sky.
    pub pointer: Option<Pointer>,
    pub ui: &'a Ui,
    pub view: &'a Response,
    pub painter: Painter,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(ui: &'a Ui, view: &'a Response, bench: &'a mut Workbench) -> Self {
        let mut canvas =
            Self { scene: bench.session.scene(), pointer: None, painter: ui.painter_at(view.rect), bench, ui, view };
        if view.drag_started_by(PointerButton::Primary) {
            canvas.bench.palette.drag_from =
                ui.input(|input| input.pointer.press_origin()).and_then(|press| canvas.ground(press, 0.0));
        }
        let is_dragging = view.dragged_by(PointerButton::Primary) || view.drag_stopped_by(PointerButton::Primary);
        let from = canvas.bench.palette.drag_from.filter(|_| is_dragging);
        canvas.bench.palette.drag_from = from;
        // A drag that was cancelled, or that turns the camera, is not the tool's.
        let is_ours = from.is_some() || !is_dragging && !view.dragged();
        let on_screen = view.interact_pointer_pos().or(view.hover_pos()).filter(|_| is_ours);
        let is_done = view.clicked() || view.drag_stopped_by(PointerButton::Primary);
        canvas.pointer = on_screen
            .and_then(|on_screen| Some(Pointer { at: canvas.ground(on_screen, 0.0)?, on_screen, from, is_done }));
        canvas
    }

    pub fn ground(&self, on_screen: Pos2, height_m: f32) -> Option<DVec2> {
        Some(self.bench.simulation().built().floor.global(self.bench.lens.to_ground(on_screen, height_m)?))
    }

    pub fn screen(&self, point: DVec2, height_m: f32) -> Option<Pos2> {
        self.bench.lens.to_screen(self.bench.simulation().built().floor.local(point), height_m)
    }

    /// The ground under each part of a wall that the mouse could be on, from its top to its foot.
    pub fn along_ray(&self, on_screen: Pos2) -> impl Iterator<Item = DVec2> {
        (0..=12_u8).rev().filter_map(move |part| self.ground(on_screen, WALL_HEIGHT_M * f32::from(part) / 12.0))
    }

    pub fn snap(&self, point: DVec2) -> DVec2 {
        const FINEST_M: f64 = 0.01;
        let snap_m = if self.ui.input(|input| input.modifiers.shift) {
            FINEST_M
        } else {
            self.bench.palette.snap_m.max(FINEST_M)
        };
        tidy((point / snap_m).round() * snap_m)
    }

    /// The nearest grid corner.
    pub fn corner(&self, point: DVec2) -> IVec2 {
        (point / self.scene.floor.tiles.size_m).round().as_ivec2()
    }

    /// The corners of the block of tiles that the mouse is on or has dragged over.
    pub fn block(&self, pointer: Pointer) -> (IVec2, IVec2) {
        let [a, b] = [pointer.from.unwrap_or(pointer.at), pointer.at]
            .map(|point| (point / self.scene.floor.tiles.size_m).floor().as_ivec2());
        (a.min(b), a.max(b) + 1)
    }

    pub fn block_shape(&self, (a, b): (IVec2, IVec2)) -> Shape {
        Shape::Rect(self.scene.floor.tiles.metres(a), self.scene.floor.tiles.metres(b))
    }

    /// The rectangle dragged out, if it has an area.
    pub fn dragged_rect(&self, pointer: Pointer) -> Option<Shape> {
        let (a, b) = (self.snap(pointer.from?), self.snap(pointer.at));
        a.cmpne(b).all().then(|| Shape::Rect(a.min(b), a.max(b)))
    }

    /// Adds a thing under a new name, and selects it.
    pub fn add(&mut self, stem: &str, mut thing: SceneObject) {
        *thing.name_mut() = self.bench.fresh_name(thing.kind(), stem);
        let selection = Selection::SceneObject(thing.kind(), thing.name().into());
        if self.bench.edit(vec![Edit::Put(thing)]) {
            self.bench.select(selection);
        }
    }

    pub fn line(&self, points: &[DVec2], height_m: f32, colour: Color32) {
        if let Some(points) = points.iter().map(|&point| self.screen(point, height_m)).collect() {
            self.painter.line(points, Stroke::new(1.8, colour));
        }
    }

    pub fn outline(&self, shape: &Shape, height_m: f32, colour: Color32) {
        for ring in [shape.outline()].iter().chain(shape.holes()) {
            self.line(&[ring, &ring[..ring.len().min(1)]].concat(), height_m, colour);
        }
    }

    /// A translucent convex shape on the floor, with its size.
    pub fn patch(&self, shape: &Shape, colour: Color32) {
        if let Some(points) = shape.outline().into_iter().map(|point| self.screen(point, 0.0)).collect() {
            self.painter.add(egui::Shape::convex_polygon(
                points,
                colour.gamma_multiply(0.22),
                Stroke::new(1.8, colour),
            ));
        }
        let size = tidy(shape.bounds().1 - shape.bounds().0);
        self.caption(&if let Shape::Circle(_, radius_m) = shape {
            format!("radius {radius_m} m")
        } else {
            format!("{} × {} m", size.x, size.y)
        });
    }

    /// A translucent wall.
    pub fn fence(&self, from: DVec2, to: DVec2, colour: Color32) {
        let corners = [(from, 0.0), (to, 0.0), (to, WALL_HEIGHT_M), (from, WALL_HEIGHT_M)];
        if let Some(points) = corners.into_iter().map(|(point, height_m)| self.screen(point, height_m)).collect() {
            self.painter.add(egui::Shape::convex_polygon(points, colour.gamma_multiply(0.35), Stroke::NONE));
        }
        [0.0, WALL_HEIGHT_M].into_iter().for_each(|height_m| self.line(&[from, to], height_m, colour));
    }

    /// A mark where a wall would start.
    pub fn post(&self, at: DVec2, colour: Color32) {
        if let Some((foot, top)) = self.screen(at, 0.0).zip(self.screen(at, WALL_HEIGHT_M)) {
            self.painter.line_segment([foot, top], Stroke::new(2.5, colour));
            self.painter.circle_filled(foot, 4.0, colour);
        }
    }

    /// Words beside the mouse.
    pub fn caption(&self, text: &str) {
        if let Some(pointer) = self.pointer {
            let on_top = self.painter.clone().with_layer_id(egui::LayerId::new(egui::Order::Middle, "caption".into()));
            tag(&on_top, pointer.on_screen + vec2(0.0, -26.0), text, theme::TEXT, &mut Vec::new());
        }
    }

    pub fn trace(&self, thing: &SceneObject, colour: Color32) {
        match thing {
            SceneObject::Door(door) => {
                let alone = Storey {
                    doors: vec![door.clone()],
                    tiles: self.scene.floor.tiles.clone(),
                    walls: self.scene.floor.walls.clone(),
                    ..Storey::default()
                };
                let Some(doorway) = doorways(&alone)[0] else {
                    return self.outline(&Shape::Circle(door.at, door.width_m / 2.0), 0.0, colour);
                };
                let half = doorway.along * doorway.width_m / 2.0;
                self.fence(doorway.centre - half, doorway.centre + half, colour);
            }
            &SceneObject::Gauge(Gauge { over: Extent::Line(from, to), .. }) => self.line(&[from, to], 0.0, colour),
            SceneObject::Road(road) => {
                for ends in road.points.windows(2) {
                    let aside = (ends[1] - ends[0]).normalize_or_zero().perp() * road.car_width_m / 2.0;
                    let nose = ends[1] - aside.perp();
                    self.line(&[ends[0] + aside, ends[1] + aside, nose, ends[1] - aside, ends[0] - aside], 0.0, colour);
                }
            }
            SceneObject::Shadow(shadow) => {
                let ray = |degrees: f64, length_m| {
                    shadow.at + DVec2::from_angle((shadow.facing_deg + degrees).to_radians()) * length_m
                };
                let [left, right] = [1.0, -1.0].map(|side| ray(side * (180.0 - shadow.inner_deg / 2.0), 1.0));
                self.post(shadow.at, colour);
                self.line(&[left, shadow.at, right], WALL_HEIGHT_M, colour);
                self.line(&[shadow.at, ray(0.0, 1.0)], 0.0, colour);
            }
            SceneObject::Wall(wall) => wall.points.windows(2).for_each(|ends| self.fence(ends[0], ends[1], colour)),
            SceneObject::Obstacle(obstacle) => {
                [0.0, WALL_HEIGHT_M].into_iter().for_each(|height_m| self.outline(&obstacle.shape, height_m, colour))
            }
            other => other.clone().shape_mut().into_iter().for_each(|shape| self.outline(shape, 0.0, colour)),
        }
        if let SceneObject::Stressor(stressor) = thing {
            self.line(&stressor.path_points(), 0.0, colour);
            if let Source::Point { at, radius_m } = stressor.source {
                self.outline(&Shape::Circle(at, radius_m), 0.0, colour);
            }
        }
    }

    pub fn selected_thing(&self) -> Option<SceneObject> {
        let Some(Selection::SceneObject(kind, name)) = &self.bench.selection else { return None };
        self.scene.object(*kind, name)
    }

    pub(super) fn show_selection(&self) {
        self.selected_thing().iter().for_each(|thing| self.trace(thing, Color32::WHITE));
    }

    /// Ghosts of what scheduled events will change, each with its time.
    pub(super) fn show_whats_to_come(&self) {
        let (now_s, colour, mut taken) =
            (self.bench.simulation().time_s(), theme::SCHEDULED.gamma_multiply(0.7), Vec::new());
        for event in self.bench.session.document().events.iter().filter(|event| event.at_s > now_s) {
            let places = event.edits.iter().filter_map(|edit| {
                let tiles = &self.scene.floor.tiles;
                let thing = match edit {
                    Edit::Put(thing) => thing.clone(),
                    Edit::Remove(kind, name) => self.scene.object(*kind, name)?,
                    Edit::Open(name) | Edit::Close(name) => self.scene.object(crate::scene::ObjectKind::Door, name)?,
                    &(Edit::AddWall(a, b)
                    | Edit::RemoveWall(a, b)
                    | Edit::AddTiles(a, b)
                    | Edit::RemoveTiles(a, b)) => {
                        self.outline(&self.block_shape((a, b)), 0.0, colour);
                        return Some(tiles.metres(a).midpoint(tiles.metres(b)));
                    }
                    _ => return None,
                };
                self.trace(&thing, colour);
                thing.centre()
            });
            if let Some(at) = places.reduce(|first, _| first).and_then(|place| self.screen(place, 1.4)) {
                tag(
                    &self.painter,
                    at,
                    &format!("{:.1} s: {}", event.at_s, event.summary()),
                    theme::SCHEDULED,
                    &mut taken,
                );
            }
        }
    }
}

/// To the millimetre, so that saved scenes read well.
pub fn tidy(point: DVec2) -> DVec2 {
    (point * 1000.0).round() / 1000.0 + 0.0
}
