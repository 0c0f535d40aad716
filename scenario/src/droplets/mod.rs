//! Resolves the user's description of the droplets to a [`fogtab::Medium`].

mod given;
mod measured_loss;

pub(crate) use given::{DropletInputs, Model, radius_origin};
#[cfg(feature = "full")]
pub(crate) use given::{any_fog_conflict, missing_fog_type};
pub use measured_loss::MeasuredLoss;
