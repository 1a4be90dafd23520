//! Deciding what each layer of a drawing means: by the user's choice, or else by JuPedSim's layer names.

use super::drawing::DxfDrawing;
use super::error::DxfError;
use super::options::{DxfOptions, LayerRole};
use crate::scene::Problem;
use std::collections::{BTreeMap, BTreeSet};

/// JuPedSim's layer names. A layer takes the role of the first that one of its words is, or several in a row are.
const ROLE_KEYWORDS: [(&str, LayerRole); 8] = [
    ("walkablearea", LayerRole::WalkableArea),
    ("obstacles", LayerRole::Obstacles),
    ("jupedsimholes", LayerRole::Obstacles),
    ("exits", LayerRole::Exits),
    ("distributions", LayerRole::StartAreas),
    ("waypoints", LayerRole::Waypoints),
    ("journeys", LayerRole::Journeys),
    ("parameters", LayerRole::Parameters),
];
/// How the names of JuPedSim's own layers begin.
const PREFIXES: [&str; 2] = ["jps", "jupedsim"];

/// The role of each layer that has one, by the layer's name as the entities spell it.
pub struct LayerRoles(BTreeMap<String, LayerRole>);

impl LayerRoles {
    /// Gives the layers their roles, and warns of those whose meaning is in doubt. A hidden layer is used only if the
    /// user names it.
    pub fn new(drawing: &DxfDrawing, options: &DxfOptions, warnings: &mut Vec<Problem>) -> Result<Self, DxfError> {
        let chosen = chosen_roles(drawing, options)?;
        let mut roles = BTreeMap::new();
        let mut warn = |message| warnings.push(Problem::warning(message));
        let mut mentioned = BTreeSet::new();
        for (name, layer) in &drawing.layers {
            let words = words_of(name);
            let letters = words.concat();
            if let Some(&role) = chosen.get(&name.to_lowercase()) {
                roles.insert(name.clone(), role);
            } else if layer.is_hidden {
                if layer.has_outlines || role_by_name(&words).is_some() {
                    warn(format!("the hidden layer \"{name}\" is left out; --walls or --layer takes it in"));
                }
            } else if let Some((keyword, role)) = role_by_name(&words) {
                roles.insert(name.clone(), role);
                if letters != keyword && !has_prefix(&letters) {
                    warn(format!("layer \"{name}\" is read as {} for its name; --layer overrides that", role.name()));
                }
            } else if has_prefix(&letters) || ROLE_KEYWORDS.iter().any(|(keyword, _)| letters.contains(keyword)) {
                mentioned.insert(name.as_str());
                warn(format!("layer \"{name}\" is left out, as it is none of JuPedSim's; --layer gives it a role"));
            }
        }
        // Someone who has named the walls has chosen among the layers, and need not be told of the others.
        if !roles.values().any(|&role| role == LayerRole::Walls) {
            let unused = drawing.list_layers(|name, layer| {
                layer.line_count > 0 && !layer.is_hidden && !roles.contains_key(name) && !mentioned.contains(name)
            });
            if !unused.is_empty() {
                warn(format!("layers with no role are left out: {unused}; --walls or --layer takes one in"));
            }
        }
        Ok(Self(roles))
    }

    /// Returns a layer's role, unless it plays no part.
    pub fn in_use(&self, layer: &str) -> Option<LayerRole> {
        self.0.get(layer).copied().filter(|&role| role != LayerRole::Ignore)
    }

    /// Whether the user has asked for a layer to be ignored.
    pub fn is_ignored(&self, layer: &str) -> bool {
        self.0.get(layer) == Some(&LayerRole::Ignore)
    }
}

/// Returns the roles that the user has given, by the layer's name in lower case.
fn chosen_roles(drawing: &DxfDrawing, options: &DxfOptions) -> Result<BTreeMap<String, LayerRole>, DxfError> {
    let walls = options.wall_layers.iter().map(|layer| (layer, LayerRole::Walls));
    let mut chosen = BTreeMap::new();
    for (name, role) in walls.chain(options.layer_choices.iter().map(|choice| (&choice.layer, choice.role))) {
        let key = name.to_lowercase();
        if !drawing.layers.keys().any(|known| known.to_lowercase() == key) {
            return Err(DxfError::UnknownLayer { name: name.clone(), known: drawing.layers.keys().cloned().collect() });
        }
        if let Some(other) = chosen.insert(key, role).filter(|&other| other != role) {
            return Err(DxfError::TwoRoles { layer: name.clone(), roles: [other, role] });
        }
    }
    Ok(chosen)
}

/// Splits a name into words in lower case, at anything but a letter and where a capital follows a small letter.
fn words_of(name: &str) -> Vec<String> {
    let characters: Vec<_> = name.chars().collect();
    let is_same_word =
        |a: &char, b: &char| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase());
    let words = characters.chunk_by(is_same_word).filter(|word| word[0].is_alphabetic());
    words.map(|word| String::from_iter(word).to_lowercase()).collect()
}

fn has_prefix(letters: &str) -> bool {
    PREFIXES.iter().any(|prefix| letters.starts_with(prefix))
}

/// Returns the first keyword that some whole words spell, perhaps with JuPedSim's prefix run into them.
fn role_by_name(words: &[String]) -> Option<(&'static str, LayerRole)> {
    let phrases: Vec<_> = (1..=2).flat_map(|length| words.windows(length)).map(<[String]>::concat).collect();
    let spells = |phrase: &String, keyword| {
        phrase.strip_suffix(keyword).is_some_and(|prefix| prefix.is_empty() || PREFIXES.contains(&prefix))
    };
    ROLE_KEYWORDS.into_iter().find(|&(keyword, _)| phrases.iter().any(|phrase| spells(phrase, keyword)))
}
