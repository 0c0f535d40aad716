//! Specific attenuation and the other optical properties of fog, as `fogtab query` reports them.
//!
//! An [`Engine`] evaluates one [`Request`] at a time, from a table or with the Mie integral.
//! [`Sweep`] builds requests from ranges and lists, [`Points`] from the rows of a file, and
//! [`Spectra`] from a time series of droplet size distributions.
//!
//! # Examples
//!
//! Find the specific attenuation at 874.2 GHz in advection fog with a visibility of 200 m:
//!
//! ```
//! use fogtab_scenario::Carrier;
//! use fogtab_scenario::point::{Engine, Request, Setup};
//!
//! let engine = Engine::new(Setup::default())?;
//! let mut request = Request::new(Carrier::from_ghz(874.2));
//! request.visibility_km = Some(0.2);
//! request.fog = Some(engine.find_fog("advection")?);
//! request.temperature_c = -3.0;
//!
//! let quantities = engine.answer(&request)?.quantities.ok_or("out of range")?;
//! // miepython gives 5.757 dB/km.
//! assert!((quantities.attenuation.db_per_km() - 5.757).abs() < 0.005);
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod engine;
mod file;
mod keys;
mod method;
mod out_of_range;
mod phase_function;
mod question;
mod request;
mod spectra;

pub use engine::{Engine, Setup};
pub use file::Points;
pub use keys::{Cell, Key};
pub use question::{Question, Sweep};
pub use request::{Answer, FogChoice, FogRange, OutOfRange, Request};
pub use spectra::Spectra;
