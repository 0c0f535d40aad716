//! A user's question to its answer. Defaults, names, files and records are resolved here, so that
//! the `fogtab` command and Python cannot disagree. Nothing is printed.
//!
//! Messages name an argument by the command's flag, such as `--fog`.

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
#[cfg(feature = "full")]
pub mod weather;

pub use carrier::Carrier;
pub use droplets::MeasuredLoss;
pub use error::Error;
