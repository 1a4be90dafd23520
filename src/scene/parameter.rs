//! Model parameters, each declared once with its meaning, default and range.

use std::ops::RangeInclusive;

/// One parameter, for code that treats them all alike.
pub struct Parameter<'a> {
    pub name: &'static str,
    pub about: &'static str,
    pub value: Value<'a>,
    pub range: RangeInclusive<f32>,
}

pub enum Value<'a> {
    Number(&'a mut f32),
    Switch(&'a mut bool),
    WallMode(&'a mut super::WallMode),
}

impl<'a> From<&'a mut f32> for Value<'a> {
    fn from(value: &'a mut f32) -> Self {
        Self::Number(value)
    }
}

impl<'a> From<&'a mut bool> for Value<'a> {
    fn from(value: &'a mut bool) -> Self {
        Self::Switch(value)
    }
}

impl<'a> From<&'a mut super::WallMode> for Value<'a> {
    fn from(value: &'a mut super::WallMode) -> Self {
        Self::WallMode(value)
    }
}

/// Declares a struct of parameters: `name: type = default, lowest..=highest;`.
macro_rules! parameters {
    ($(#[doc = $about:literal])* $group:ident {
        $($(#[doc = $doc:literal])+ $name:ident: $kind:ty = $default:expr $(, $range:expr)?;)+
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $group {
            $($(#[doc = $doc])+ pub $name: $kind,)+
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl $group {
            fn parameters(&mut self) -> Vec<Parameter<'_>> {
                vec![$(Parameter {
                    name: stringify!($name),
                    about: concat!($($doc),+),
                    value: (&mut self.$name).into(),
                    range: None$(.or(Some($range)))?.unwrap_or(0.0..=1.0),
                },)+]
            }
        }
    };
}

pub(super) use parameters;
