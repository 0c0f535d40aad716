//! Path loss and link budget of a horizontal or slant path, as `fogtab link` reports them.
//!
//! The total path loss is the free-space path loss (or the geometric loss of a beam), plus gaseous
//! absorption and the attenuation due to fog, cloud and rain. Fill in a [`Request`], pass it to
//! [`Engine::answer`], and read each [`Output`] from the [`Answer`]. For many requests, use
//! [`Sweep`] and [`Engine::answers`].
//!
//! # Examples
//!
//! Find the link margin of a 2.34 km link at 180.54 GHz in advection fog:
//!
//! ```
//! use fogtab_scenario::link::{Engine, Input, Output, Request};
//!
//! let engine = Engine::default();
//! let mut request = Request::default();
//! request
//!     .set(Input::Frequency, 180.54) // GHz
//!     .set(Input::Distance, 2.34) // km
//!     .set(Input::Visibility, 0.05) // km
//!     .set(Input::Temperature, 28.0) // °C
//!     .set(Input::Humidity, 90.0) // %
//!     .set(Input::Pressure, 926.0) // hPa
//!     .set(Input::Budget, 300.0); // dB
//! request.fog = Some(engine.find_fog("advection")?);
//!
//! let result = engine.answer(&request)?;
//! // The gaseous absorption is from ITU-Rpy, and the fog attenuation from miepython.
//! for (output, expected_db) in [
//!     (Output::FreeSpace, 144.96),
//!     (Output::Gas, 116.19),
//!     (Output::Fog, 24.43),
//!     (Output::Margin, 14.41),
//! ] {
//!     assert!(result.get(output).is_some_and(|db| (db - expected_db).abs() < 0.02));
//! }
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod answer;
mod answers;
mod blame;
mod clamp;
mod conditions;
mod engine;
mod gas_files;
mod hitran;
mod keys;
mod notes;
mod prepared;
mod profile;
mod request;
mod slant;
#[cfg(feature = "full")]
mod sources;
mod sweep;

pub use crate::schema::inputs::Input;
pub use answer::{Answer, Output};
pub use answers::Answers;
pub use engine::Engine;
pub use gas_files::GasFiles;
pub use notes::Notes;
pub use profile::ProfileData;
pub use request::{Request, polarisation_named, rain_model_named};
pub use slant::parse_cloud;
#[cfg(feature = "full")]
pub use sources::Sources;
pub use sweep::Sweep;

#[cfg(feature = "full")]
pub(crate) use {
    blame::with_inputs_named,
    notes::{IncludedLosses, Note, missing_gas_model},
    prepared::PathKey,
    request::Plan,
};
