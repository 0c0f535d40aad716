//! Turns a user's inputs into fog attenuation results and link budgets.
//!
//! The `fogtab` command, the Python package, the C request API and the web calculator all call this
//! crate, so they share the same defaults, input names, checks, notes and errors. The crate prints
//! nothing. To look up attenuation from typed quantities, without defaults or text, use the
//! [`fogtab`] runtime crate instead.
//!
//! # Where to start
//!
//! - [`Settings`] collects inputs as the user typed them, such as `300GHz`. [`schema`] declares
//!   every input, and an [`Error`] names the inputs that caused it.
//! - [`link`] calculates the path loss and the link budget of a horizontal or slant path.
//! - `point` calculates the specific attenuation and the other optical properties of fog.
//! - `weather` calculates link availability from weather station data.
//! - `fit` fits a fog model to measurements at a site.
//!
//! # Features
//!
//! The default feature, `full`, adds `point`, `weather`, `fit` and `names`, which need the table
//! generator or threads. Without it, the crate builds for WebAssembly.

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
