//! Carrying a live edit over to the document, where events have made the two differ.
//!
//! If an event has shut a door and the user widens it, the document's door gets wider and stays open.

use crate::scene::{Edit, Scene};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub fn for_document(edit: &Edit, live: &Scene, document: &Scene) -> Edit {
    let merged = match edit {
        Edit::Put(new) => {
            let [own, old] = [document, live].map(|scene| scene.object(new.kind(), new.name()));
            own.zip(old).and_then(|(own, old)| merge(&own, &old, new)).map(Edit::Put)
        }
        Edit::Model(new) => merge(&document.model, &live.model, new).map(|model| Edit::Model(Box::new(model))),
        Edit::Tiles(new) => merge(&document.floor.tiles, &live.floor.tiles, new).map(Edit::Tiles),
        _ => None,
    };
    merged.unwrap_or_else(|| edit.clone())
}

/// `own`, with the fields that differ from `old` to `new` changed likewise.
fn merge<T: Serialize + DeserializeOwned>(own: &T, old: &T, new: &T) -> Option<T> {
    let [own, old, new] = [own, old, new].map(|value| serde_json::to_value(value).ok());
    serde_json::from_value(merge_values(own?, &old?, &new?)).ok()
}

fn merge_values(own: Value, old: &Value, new: &Value) -> Value {
    match (own, old.as_object(), new.as_object()) {
        (own, ..) if old == new => own,
        (Value::Object(mut own), Some(old_fields), Some(new_fields)) => {
            for key in old_fields.keys().chain(new_fields.keys()) {
                let value = merge_values(own.remove(key).unwrap_or_default(), &old[key], &new[key]);
                own.extend((!value.is_null()).then(|| (key.clone(), value)));
            }
            Value::Object(own)
        }
        _ => new.clone(),
    }
}
