//! The values that a user gave for each input, and the requests that are built from them.

mod collection;
#[cfg(feature = "full")]
mod tasks;
mod value;

pub use collection::Settings;
