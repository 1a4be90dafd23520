//! Gathering the figures on the layers that have a role.

use super::document::{Document, LayerState};
use super::error::DxfError;
use super::figure::{Figure, MAX_POINTS};
use super::groups::FilePosition;
use super::layers::LayerRoles;
use super::model_space::{Content, Placement, Visitor, walk};
use super::omissions::{Omission, Omissions, Place};
use super::options::LayerRole;
use glam::DVec2;
use std::rc::Rc;

/// The figures that play a part, and an account of what could have and does not.
#[derive(Default)]
pub struct Selection {
    pub items: Vec<Item>,
    pub omissions: Omissions,
}

/// A figure on a layer that has a role, in the drawing's units.
pub struct Item {
    pub figure: Figure,
    pub layer: Rc<str>,
    pub role: LayerRole,
    /// The polygons outside which the figure is hidden.
    pub clip_boundaries: Rc<[Rc<[DVec2]>]>,
}

impl Selection {
    /// Gathers the figures, with curves flattened to within `tolerance` in the drawing's units.
    pub fn gather(document: &Document, roles: &LayerRoles, tolerance: f64) -> Result<Self, DxfError> {
        let mut gatherer = Gatherer { document, roles, tolerance, selection: Self::default(), point_count: 0 };
        walk(document, &mut gatherer)?;
        Ok(gatherer.selection)
    }
}

impl Item {
    /// Returns where a message says that the item is.
    pub fn place(&self) -> DVec2 {
        self.figure.first_point().unwrap_or_default().truncate()
    }
}

struct Gatherer<'a> {
    document: &'a Document<'a>,
    roles: &'a LayerRoles,
    tolerance: f64,
    selection: Selection,
    /// How much of [`MAX_POINTS`] has been used.
    point_count: usize,
}

impl Gatherer<'_> {
    /// Returns the layer in use, if any, of the innermost block reference round an entity.
    fn host_in_use<'p>(&self, placement: &'p Placement) -> Option<&'p Rc<str>> {
        placement.host_layers.iter().map(|(host, _)| host).rfind(|host| self.roles.in_use(host).is_some())
    }

    /// Returns the frozen layer, if any, that hides an entity by hiding a block reference round it.
    fn frozen_host<'p>(&self, placement: &'p Placement) -> Option<&'p Rc<str>> {
        let mut frozen = placement.host_layers.iter().filter(|(_, is_frozen)| *is_frozen).map(|(host, _)| host);
        frozen.find(|host| self.roles.in_use(host).is_none())
    }

    /// Accounts for something on a layer with no role, if the user may well expect it to count.
    fn note_unused(&mut self, content: Content, placement: &Placement, place: Place) {
        let layer = &placement.layer;
        let is_hidden = self.document.layer_state(layer) != LayerState::Shown || self.frozen_host(placement).is_some();
        if is_hidden || self.roles.is_ignored(layer) {
            return;
        }
        match (content, self.host_in_use(placement)) {
            // The other drawing has layers of its own, so it may hold walls whatever layer it is inserted on.
            (Content::ExternalReference(name), _) => {
                self.selection.omissions.add(layer, Omission::ExternalReference(name), place);
            }
            (Content::Figure(Figure::Note { .. }), _) | (_, None) => {}
            (_, Some(host)) => self.selection.omissions.add(host, Omission::OnUnusedLayer(layer.clone()), place),
        }
    }

    fn add_figure(&mut self, figure: Figure, role: LayerRole, placement: &Placement) -> Result<(), DxfError> {
        self.point_count += figure.paths().iter().map(Vec::len).sum::<usize>().max(1);
        if self.point_count > MAX_POINTS {
            return Err(DxfError::TooManyPoints { layer: placement.layer.to_string(), max_points: MAX_POINTS });
        }
        let (layer, clip_boundaries) = (placement.layer.clone(), placement.clip_boundaries.clone());
        self.selection.items.push(Item { figure, layer, role, clip_boundaries });
        Ok(())
    }
}

impl Visitor for Gatherer<'_> {
    fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn wants(&self, placement: &Placement) -> bool {
        self.roles.in_use(&placement.layer).is_some() || self.host_in_use(placement).is_some()
    }

    fn visit(&mut self, content: Content, placement: &Placement, position: FilePosition) -> Result<(), DxfError> {
        let first_point = if let Content::Figure(figure) = &content { figure.first_point() } else { None };
        let place = first_point.map_or(Place::File(position), |point| Place::Plan(point.truncate()));
        let Some(role) = self.roles.in_use(&placement.layer) else {
            self.note_unused(content, placement, place);
            return Ok(());
        };
        let omission = match (content, self.frozen_host(placement)) {
            (_, Some(host)) => Omission::InFrozenBlock(host.clone()),
            (Content::Figure(figure), _) => return self.add_figure(figure, role, placement),
            (Content::BadNumber(value), _) => {
                return Err(DxfError::BadNumber { layer: placement.layer.to_string(), position, value });
            }
            (Content::Unread { kind, cause }, _) => Omission::Unread { kind, cause },
            (Content::MissingBlock(name), _) => Omission::MissingBlock(name),
            (Content::ExternalReference(name), _) => Omission::ExternalReference(name),
        };
        self.selection.omissions.add(&placement.layer, omission, place);
        Ok(())
    }
}
