//! From what a user knows of the droplets to the runtime's one description of them.

mod given;
mod measured_loss;

pub(crate) use given::{Given, Model};
#[cfg(feature = "full")]
pub(crate) use given::{any_needs_a_visibility, fog_is_needed};
pub use measured_loss::MeasuredLoss;
