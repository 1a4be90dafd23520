//! The model's parameters, in groups. The pages under `docs/` give the equations that they appear in.
//!
//! A parameter's doc comment is also its tooltip in the window's Model tab.

mod behaviours;
mod declare;
mod papers;
mod retired;
mod walking;
mod wall_mode;

pub use behaviours::*;
pub use declare::*;
pub use papers::*;
pub use walking::*;
pub use wall_mode::WallMode;
