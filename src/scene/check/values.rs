//! The range check of a whole scene: at its start, and after each of its events.

use super::checker::{Checker, TIME_LIMITS_S};
use super::error::{InvalidScene, Subject};
use super::floor::check_storey;
use super::objects::{check_gauge, check_road, check_stressor, check_underlay};
use super::people::{check_people, check_population};
use crate::scene::document::{FORMAT_VERSION, Scene};
use crate::scene::parameters::Value;

impl Scene {
    /// Makes the checks of [`Scene::validate`] without taking the scene, for an importer that is still building it.
    pub(crate) fn check_values(&self) -> Result<(), InvalidScene> {
        self.check_current_values()?;
        InvalidScene::unless_empty(Vec::from_iter(self.first_invalid_event_value()))
    }

    /// Checks the values that the scene has now, without regard to its events.
    pub(in crate::scene) fn check_current_values(&self) -> Result<(), InvalidScene> {
        let mut check = Checker::new();
        check_storey(&mut check, &self.floor);
        check_people(&mut check, self);
        for stressor in &self.stressors {
            check_stressor(&mut check, stressor);
        }
        for population in &self.populations {
            check_population(&mut check, population);
        }
        for road in &self.roads {
            check_road(&mut check, road);
        }
        for gauge in &self.gauges {
            check_gauge(&mut check, gauge);
        }
        for underlay in &self.underlays {
            check_underlay(&mut check, underlay);
        }
        check_settings(&mut check, self);
        check.finish()
    }
}

/// Checks the format version, the run's settings and the model's parameters.
fn check_settings(check: &mut Checker, scene: &Scene) {
    check.begin(Subject::Section("scene"));
    check.range("version", scene.version, 1..=FORMAT_VERSION);
    check.begin(Subject::Section("run"));
    check.range("max_time_s", scene.run.max_time_s, TIME_LIMITS_S);
    check.range("step_s", scene.run.step_s, 0.001..=0.5);
    check.range("frames_per_s", scene.run.frames_per_s, 0.01..=1000.0);
    let mut model = scene.model;
    for (group, parameters) in model.groups() {
        check.begin(Subject::ParameterGroup(group));
        for parameter in parameters {
            if let Value::Number(&mut value) = parameter.value {
                check.range(parameter.name, value, parameter.range);
            }
        }
    }
}
