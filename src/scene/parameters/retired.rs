//! A parameter whose term the model no longer has. Scenes that set it still open, and keep it when they are saved.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The value that a scene gives to a retired parameter, if any. Files hold it as a bare number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Retired(Option<f32>);

impl Retired {
    pub(super) fn is_unset(&self) -> bool {
        self.0.is_none()
    }
}

impl Serialize for Retired {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f32(self.0.unwrap_or_default())
    }
}

impl<'de> Deserialize<'de> for Retired {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f32::deserialize(deserializer).map(|value| Self(Some(value)))
    }
}
