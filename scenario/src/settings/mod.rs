//! The values that a user gave, by input, and the requests that they make.

mod collection;
#[cfg(feature = "full")]
mod tasks;
mod value;

pub use collection::Settings;
