//! The pedestrian model of a scene: a preset, and a group of parameters for each behaviour.

use super::defaults::is_default;
use super::parameters::{
    Contact, Corners, Design, Fu, Groups, He, Herding, Identity, LookAhead, Parameter, Routing, Stress, Thesis,
    Traffic, Turning, Urgency, Walking, Walls,
};
use super::problem::Problem;
use serde::{Deserialize, Serialize};

/// Every setting that decides how pedestrians behave. `--set model.GROUP.NAME=VALUE` follows these field names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Model {
    #[serde(skip_serializing_if = "is_default")]
    pub preset: Preset,
    #[serde(skip_serializing_if = "is_default")]
    pub walking: Walking,
    #[serde(skip_serializing_if = "is_default")]
    pub routing: Routing,
    #[serde(skip_serializing_if = "is_default")]
    pub contact: Contact,
    #[serde(skip_serializing_if = "is_default")]
    pub corners: Corners,
    #[serde(skip_serializing_if = "is_default")]
    pub turning: Turning,
    #[serde(skip_serializing_if = "is_default")]
    pub stress: Stress,
    #[serde(skip_serializing_if = "is_default")]
    pub identity: Identity,
    #[serde(skip_serializing_if = "is_default")]
    pub herding: Herding,
    #[serde(skip_serializing_if = "is_default")]
    pub look_ahead: LookAhead,
    #[serde(skip_serializing_if = "is_default")]
    pub urgent: Urgency,
    #[serde(skip_serializing_if = "is_default")]
    pub traffic: Traffic,
    #[serde(skip_serializing_if = "is_default")]
    pub groups: Groups,
    #[serde(skip_serializing_if = "is_default")]
    pub walls: Walls,
    #[serde(skip_serializing_if = "is_default")]
    pub thesis: Thesis,
    #[serde(skip_serializing_if = "is_default")]
    pub he: He,
    #[serde(skip_serializing_if = "is_default")]
    pub fu: Fu,
    #[serde(skip_serializing_if = "is_default")]
    pub design: Design,
}

/// Which walking model moves the pedestrians.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Preset {
    /// throng's own, fitted to real crowds.
    #[default]
    Throng,
    /// The same, made as cautious as design codes are.
    Design,
    /// The forces of Kelchtermans (2018) as published.
    Thesis,
    /// The seeking and the sideways avoidance of He et al. (2016), with their fitted parameters.
    He,
    /// The seeking and the priority avoidance of Fu et al. (2014).
    Fu,
}

/// A parameter that a scene sets although the model no longer has its term.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "model.{group}.{name} has no effect, as the walking law no longer has that term; values in model.{group} that were \
     saved with it were chosen for the law that had, so remove those that you did not set on purpose"
)]
pub struct RetiredParameter {
    group: &'static str,
    name: &'static str,
}

impl From<RetiredParameter> for Problem {
    fn from(parameter: RetiredParameter) -> Self {
        Self::warning(parameter.to_string())
    }
}

impl Model {
    /// Lists the retired parameters that have been given a value.
    pub fn retired_parameters(&self) -> impl Iterator<Item = RetiredParameter> {
        let walking = self.walking.retired_in_use().map(|name| RetiredParameter { group: "walking", name });
        walking.chain(self.design.retired_in_use().map(|name| RetiredParameter { group: "design", name }))
    }

    /// Lists every parameter under the name of its group, for the range checks and the window's Model tab.
    pub fn groups(&mut self) -> Vec<(&'static str, Vec<Parameter<'_>>)> {
        vec![
            ("walking", self.walking.parameters()),
            ("routing", self.routing.parameters()),
            ("contact", self.contact.parameters()),
            ("corners", self.corners.parameters()),
            ("turning", self.turning.parameters()),
            ("stress", self.stress.parameters()),
            ("identity", self.identity.parameters()),
            ("herding", self.herding.parameters()),
            ("look_ahead", self.look_ahead.parameters()),
            ("urgent", self.urgent.parameters()),
            ("traffic", self.traffic.parameters()),
            ("groups", self.groups.parameters()),
            ("walls", self.walls.parameters()),
            ("design", self.design.parameters()),
            ("thesis", self.thesis.parameters()),
            ("he", self.he.parameters()),
            ("fu", self.fu.parameters()),
        ]
    }
}
