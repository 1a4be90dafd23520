//! The macro that declares each model parameter once, with its meaning, default and range.

use super::wall_mode::WallMode;
use std::ops::RangeInclusive;

/// A view of one parameter, for code that treats them all alike: the range checks and the window's Model tab.
pub struct Parameter<'a> {
    pub name: &'static str,
    /// The parameter's doc comment, which the window shows as a tooltip.
    #[cfg(feature = "gui")]
    pub about: &'static str,
    pub value: Value<'a>,
    /// The values that a number may take. It means nothing for the other kinds of value.
    pub range: RangeInclusive<f32>,
}

/// A mutable reference to a parameter's value, of whichever type it has.
pub enum Value<'a> {
    Number(&'a mut f32),
    Switch(&'a mut bool),
    WallMode(&'a mut WallMode),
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

impl<'a> From<&'a mut WallMode> for Value<'a> {
    fn from(value: &'a mut WallMode) -> Self {
        Self::WallMode(value)
    }
}

/// Declares a struct of parameters, with its `Default` and a `parameters` method that lists them.
///
/// Each is written `name: type = default, lowest..=highest;`. Only numbers have a range. A list `retired { a, b }` may
/// follow, of released parameters whose terms the model no longer has.
macro_rules! parameters {
    ($(#[doc = $about:literal])* $group:ident {
        $($(#[doc = $doc:literal])+ $name:ident: $kind:ty = $default:expr $(, $range:expr)?;)+
    } $(retired { $($retired:ident),+ })?) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $group {
            $($(#[doc = $doc])+ pub $name: $kind,)+
            $($(
                /// This has no effect.
                #[serde(skip_serializing_if = "super::retired::Retired::is_unset")]
                pub $retired: super::retired::Retired,
            )+)?
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($name: $default,)+ $($($retired: Default::default(),)+)? }
            }
        }

        impl $group {
            /// Lists this group's parameters, in the order in which they are declared.
            pub(in crate::scene) fn parameters(&mut self) -> Vec<super::declare::Parameter<'_>> {
                vec![$(super::declare::Parameter {
                    name: stringify!($name),
                    #[cfg(feature = "gui")]
                    about: concat!($($doc),+),
                    value: (&mut self.$name).into(),
                    range: None$(.or(Some($range)))?.unwrap_or(0.0..=1.0),
                },)+]
            }

            $(
                /// Returns the names of the retired parameters that have been given a value.
                pub(in crate::scene) fn retired_in_use(&self) -> impl Iterator<Item = &'static str> {
                    let all = [$((stringify!($retired), self.$retired)),+];
                    all.into_iter().filter(|(_, value)| !value.is_unset()).map(|(name, _)| name)
                }
            )?
        }
    };
}

pub(super) use parameters;
