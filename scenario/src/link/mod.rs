//! A whole link: spreading, gas, fog and rain, against a budget.
//!
//! ```
//! use fogtab_scenario::link::{Engine, Input, Output, Request};
//!
//! let engine = Engine::default();
//! let mut request = Request::default();
//! request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0).set(Input::Visibility, 0.1);
//! request.fog = Some(engine.find_fog("sea")?);
//! let total_db = engine.answer(&request)?.get(Output::Total).ok_or("no gas model")?;
//! assert!((total_db - 155.65).abs() < 0.01);
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod answer;
mod answers;
mod blame;
mod engine;
mod gas_files;
mod hitran;
mod keys;
mod notes;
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
pub use request::{Request, polarisation_named, rain_model_named};
pub use slant::parse_cloud;
#[cfg(feature = "full")]
pub use sources::Sources;
pub use sweep::Sweep;

#[cfg(feature = "full")]
pub(crate) use {
    blame::explained,
    notes::{Counted, Note, no_total},
    request::Plan,
};
