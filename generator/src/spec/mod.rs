//! Parses and validates a table spec, the TOML description of a table to build.

mod axes;
mod document;
mod fogs;
mod radius;
mod rain;
mod section;
mod water;

pub(crate) use axes::AxisSpec;
pub use document::Spec;
