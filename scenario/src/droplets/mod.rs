//! From what a user knows of the droplets to the runtime's one description of them.

mod given;
mod measured_loss;

pub(crate) use given::{Given, Model};
pub use measured_loss::MeasuredLoss;
