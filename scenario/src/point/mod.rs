//! What droplets do to a wave: at one point, along a sweep, or for each row of a file.
//!
//! ```
//! use fogtab_scenario::Carrier;
//! use fogtab_scenario::point::{Engine, Request, Setup};
//!
//! let engine = Engine::new(Setup::default())?;
//! let mut request = Request::new(Carrier::from_ghz(300.0));
//! (request.visibility_km, request.fog) = (Some(0.1), Some(engine.find_fog("sea")?));
//! let found = engine.answer(&request)?.quantities.ok_or("out of range")?;
//! assert!((found.attenuation.db_per_km() - 6.456).abs() < 0.01);
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod engine;
mod file;
mod keys;
mod method;
mod question;
mod request;
mod spectra;

pub use engine::{Engine, Setup};
pub use file::Points;
pub use keys::{Cell, Key};
pub use question::{Question, Sweep};
pub use request::{Answer, FogChoice, FogRange, OutOfRange, Request};
pub use spectra::Spectra;
