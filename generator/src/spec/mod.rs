//! What table to build, from TOML.

mod axes;
mod fogs;
mod rain;
mod section;
mod whole;

pub(crate) use axes::AxisSpec;
pub use whole::Spec;
