//! Accounting for every key of a scenario. JuPedSim passes over one that it does not know, and uses a default.

use super::distributions::parse_parameters;
use super::error::ScenarioError;
use super::json::JsonNode;
use crate::scene::{Problem, suggestion};
use std::collections::BTreeMap;

/// The key under which throng keeps a spawn's name, since JuPedSim dictates the form of a start area's id.
pub const NAME_KEY: &str = "throng_name";

/// Each kind of object by its path, with its keys: those that are read, and then those that have no effect on a run.
///
/// In a path, `*` stands for any key or any item of a list.
const KNOWN_KEYS: [(&str, &str); 16] = [
    (
        "",
        "walkable_area_wkt config seed model_type exits distributions checkpoints waiting_polygons zones journeys \
         journeys_v2 transitions waypoint_routing  obstacles project_version",
    ),
    ("config", "simulation_settings  ui_state"),
    ("config.simulation_settings", "baseSeed simulationParams  numberOfSimulations"),
    (
        "config.simulation_settings.simulationParams",
        "max_simulation_time dt model_type  strength_neighbor_repulsion range_neighbor_repulsion time_gap T s0 mass \
         tau relaxation_time anticipation_time reaction_time force_distance obstacle_scale agent_* a_* b_* gcfm_* \
         sfm_* wd_*",
    ),
    ("exits.*", "coordinates enable_throughput_throttling max_throughput  shape center radius"),
    ("checkpoints.*", CHECKPOINT_KEYS),
    ("waiting_polygons.*", CHECKPOINT_KEYS),
    ("zones.*", "coordinates speed_factor  shape center radius"),
    ("obstacles.*", " height"),
    ("distributions.*", "coordinates parameters journey_weights throng_name  shape center radius"),
    ("distributions.*.journey_weights.*", "journey_id weight"),
    ("journeys_v2.*", "id sequence"),
    ("journeys.*", "id stages transitions"),
    ("journeys.*.transitions.*", TRANSITION_KEYS),
    ("transitions.*", TRANSITION_KEYS),
    ("waypoint_routing.*.*.destinations.*", "target percentage"),
];
const CHECKPOINT_KEYS: &str = "coordinates waiting_time waiting_time_distribution waiting_time_std speed_factor \
                               enable_throughput_throttling max_throughput  shape center radius";
const TRANSITION_KEYS: &str = "from to journey_id";
const PARAMETER_KEYS: &str = "number distribution_mode percentage radius radius_distribution radius_std v0 \
                              v0_distribution v0_std desired_speed desired_speed_distribution desired_speed_std \
                              use_flow_spawning flow_start_time flow_end_time flow_schedule initial_number \
                              use_premovement premovement_distribution premovement_param_a premovement_param_b \
                              premovement_seed  strict_spawning";
const SCHEDULE_KEYS: &str = "flow_start_time start_time_s flow_end_time end_time_s number sim_count";
/// These only label or draw an object, wherever they are. So does any key that begins with an underscore.
const COSMETIC_KEYS: [&str; 6] = ["type", "name", "color", "description", "comment", "$schema"];

/// Warns once of each unknown key of each kind of object, with its first path and how often it occurs.
pub fn warn_of_unknown_keys(root: &JsonNode, warnings: &mut Vec<Problem>) -> Result<(), ScenarioError> {
    let mut unknown = BTreeMap::new();
    let mut check = |object: &JsonNode, known: &'static str| {
        for key in object.value.as_object().into_iter().flat_map(|fields| fields.keys()) {
            let matches = |known: &str| known.strip_suffix('*').map_or(known == key, |prefix| key.starts_with(prefix));
            if !known.split_whitespace().chain(COSMETIC_KEYS).chain(["_*"]).any(matches) {
                unknown.entry((known, key.clone())).or_insert_with(|| (object.get(key).path, 0)).1 += 1;
            }
        }
    };
    for (path, known) in KNOWN_KEYS {
        objects_at(root, path).iter().for_each(|object| check(object, known));
    }
    for start_area in objects_at(root, "distributions.*") {
        let json = parse_parameters(&start_area)?;
        let parameters = start_area.get("parameters").with_value(&json);
        check(&parameters, PARAMETER_KEYS);
        objects_at(&parameters, "flow_schedule.*").iter().for_each(|entry| check(entry, SCHEDULE_KEYS));
    }
    for ((known, key), (path, count)) in unknown {
        let others = if count > 1 { format!(" ({count} times in all)") } else { String::new() };
        let advice = suggestion(&key, known.split_whitespace());
        warnings.push(Problem::warning(format!("{path}: `{key}` is unknown, and is ignored{others}{advice}")));
    }
    Ok(())
}

/// Returns the values at a path. Those of the wrong type are passed over, as reading them reports that.
fn objects_at<'a>(root: &JsonNode<'a>, path: &str) -> Vec<JsonNode<'a>> {
    let children = |node: &JsonNode<'a>, key: &str| match key {
        "*" if node.value.is_array() => node.items().unwrap_or_default(),
        "*" => node.entries().unwrap_or_default().into_iter().map(|(_, child)| child).collect(),
        _ => vec![node.get(key)],
    };
    let keys = path.split_terminator('.');
    keys.fold(vec![root.clone()], |nodes, key| nodes.iter().flat_map(|node| children(node, key)).collect())
}
