//! What keeps saved scenes short: a field that has its default value is left out.

/// The test for serde's `skip_serializing_if`.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
