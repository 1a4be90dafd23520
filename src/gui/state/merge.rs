//! A three-way merge that carries an edit of the running scene over to the document, where events have made the two
//! differ.
//!
//! If an event has shut a door and the user widens it, the document's door gets wider and stays open.

use crate::scene::{Edit, Scene};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The edit that changes in `document` only those fields that `edit` changes in `live`.
pub fn edit_for_document(edit: &Edit, live: &Scene, document: &Scene) -> Edit {
    let merged = match edit {
        Edit::Put(after) => {
            let target = document.object(after.kind(), after.name());
            let before = live.object(after.kind(), after.name());
            target.zip(before).and_then(|(target, before)| merge(&target, &before, after)).map(Edit::Put)
        }
        Edit::Model(after) => merge(&document.model, &live.model, after).map(|model| Edit::Model(Box::new(model))),
        Edit::Tiles(after) => merge(&document.floor.tiles, &live.floor.tiles, after).map(Edit::Tiles),
        _ => None,
    };
    merged.unwrap_or_else(|| edit.clone())
}

/// A copy of `target` in which the fields that differ between `before` and `after` are as in `after`.
///
/// It goes through JSON values, so that it works field by field on any type of the scene.
fn merge<T: Serialize + DeserializeOwned>(target: &T, before: &T, after: &T) -> Option<T> {
    let to_json = |value| serde_json::to_value(value).ok();
    let merged = merge_json(to_json(target)?, &to_json(before)?, &to_json(after)?);
    serde_json::from_value(merged).ok()
}

fn merge_json(target: Value, before: &Value, after: &Value) -> Value {
    if before == after {
        return target;
    }
    let (Value::Object(mut fields), Value::Object(fields_before), Value::Object(fields_after)) =
        (target, before, after)
    else {
        return after.clone();
    };
    for key in fields_before.keys().chain(fields_after.keys()) {
        let merged = merge_json(fields.remove(key).unwrap_or_default(), &before[key], &after[key]);
        if !merged.is_null() {
            fields.insert(key.clone(), merged);
        }
    }
    Value::Object(fields)
}
