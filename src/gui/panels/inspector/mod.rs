//! The three tabs of the panel on the right, and the overlay that explains the selected person.
//!
//! Each form changes a copy of what it shows, and whatever differs afterwards becomes an edit.

mod cornering;
mod crowd;
mod forces;
mod gauge;
mod inspect_tab;
mod model_tab;
mod object;
mod path_time;
mod person;
mod person_overlay;
mod queue;
mod scene_tab;
mod spawn;

pub use inspect_tab::show_inspect_tab;
pub use model_tab::show_model_tab;
pub use person_overlay::draw_selected_person;
pub use scene_tab::show_scene_tab;
