//! A user's question to its answer. Defaults, names, files and records are resolved here, so that
//! the `fogtab` command and Python cannot disagree. Nothing is printed.
//!
//! [`schema`] declares every input. A front end collects their values in [`Settings`], and renders
//! each [`Error`] with its own names for them.

mod carrier;
pub mod defaults;
mod droplets;
mod error;
#[cfg(feature = "full")]
pub mod fit;
pub mod link;
#[cfg(feature = "full")]
pub mod names;
#[cfg(feature = "full")]
pub mod point;
pub mod schema;
mod settings;
#[cfg(feature = "full")]
pub mod weather;

pub use carrier::Carrier;
pub use droplets::MeasuredLoss;
pub use error::{Error, ErrorKind};
pub use settings::Settings;
