//! Fog attenuation on millimetre wave (mmWave), terahertz and free-space optical (FSO) links, from
//! 10 GHz to the visible.
//!
//! The crate interpolates precomputed tables of Mie theory integrated over the droplet size
//! distribution. A query takes tens of nanoseconds, and agrees with the full integral to about
//! 0.1 %. The tables are built in, so no data file is needed. Queries do not allocate, panic or
//! extrapolate, and threads can share a [`Table`].
//!
//! # Fog attenuation
//!
//! [`Table::attenuation`] returns the specific attenuation for a frequency, a visibility, a fog
//! type and a temperature. Each quantity has its own type, whose constructor names the unit.
//! [`Wave`] holds a frequency or a wavelength.
//!
//! ```
//! use fogtab::{Distance, Fog, Table, Temperature, Visibility, Wave};
//!
//! let attenuation = Table::thz().attenuation(
//!     Wave::from_ghz(300.0),
//!     Visibility::from_m(100.0),
//!     Fog::ADVECTION,
//!     Temperature::from_celsius(10.0),
//! )?;
//! assert!((attenuation.db_per_km() - 6.456).abs() < 0.01);
//!
//! let path_loss = attenuation * Distance::from_m(500.0);
//! assert!((path_loss.db() - 3.228).abs() < 0.01);
//! # Ok::<(), fogtab::Error>(())
//! ```
//!
//! A [`Visibility`] is defined at 2 % contrast. Weather stations report the meteorological optical
//! range (MOR), at 5 % contrast: convert it with [`Visibility::reported_at`].
//!
//! # A whole link
//!
//! A table gives the attenuation by the droplets alone. At terahertz frequencies, absorption by
//! water vapour is often larger. The [`link`] module adds gaseous absorption, rain attenuation and
//! free-space path loss, on horizontal and slant paths.
//!
//! ```
//! use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
//! use fogtab::{Distance, Fog, Loss, Temperature, Visibility, Wave};
//!
//! let conditions = Air::new(
//!     Temperature::from_celsius(10.0),
//!     Humidity::from_percent(100.0),
//!     Pressure::from_hpa(1013.25),
//! )?;
//! let weather = Weather::clear(conditions).with_fog(Visibility::from_m(100.0), Fog::ADVECTION);
//! let link = Models::built_in().link(Wave::from_ghz(300.0), &weather)?;
//!
//! let losses = link.losses(Distance::from_km(1.0))?;
//! assert!((losses.free_space.db() - 141.99).abs() < 0.01);
//! assert!(losses.gas > losses.fog);
//!
//! // The maximum range for a link budget of 155 dB.
//! assert!((link.max_range(Loss::from_db(155.0))?.m() - 971.0).abs() < 1.0);
//! # Ok::<(), fogtab::Error>(())
//! ```
//!
//! # Where to go next
//!
//! | to | use |
//! |---|---|
//! | choose a built-in table | [`Table::thz`] (10 GHz to 15 THz), [`Table::optical`] (0.35 to 20 µm) or [`Table::built_in_for`] |
//! | get scattering, absorption, backscatter and excess phase | [`Table::quantities`] |
//! | evaluate many points | [`Table::attenuation_batch`], [`Table::droplet_attenuation_batch`] |
//! | vary only the visibility, as in a simulation | [`Channel`] |
//! | get gas, fog and rain attenuation for many weather states at one frequency | [`link::LinkTable`] |
//! | start from a measured liquid water content | [`Droplets`] and [`Table::droplet_attenuation`] |
//! | load a table made by `fogtab generate` | [`Table::from_bytes`] or `Table::open` |
//! | calculate a link budget, a band or an Earth-space path | [`link`] |
//!
//! # Accuracy and limits
//!
//! The inputs are far less certain than the tables. For one visibility, terahertz attenuation can
//! differ tenfold between fog types, so use a measured liquid water content where you have one.
//! Models of the permittivity of water differ by 5 to 15 %, and by up to 25 % below 0 °C. Above
//! 1 km visibility (mist or haze), the fog models are extrapolations. Ice, snow, turbulence and
//! multiple scattering are not included, and the results have not been checked on a real link.
//!
//! # Cargo features
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | `Table::open`, and SIMD code chosen at run time. Without it the crate is `no_std` and needs no heap |
//! | `ndarray` | `Table::attenuation_array`, for arrays that broadcast |
//! | `hdf5` | HDF5 files in `Table::open`, and the `grid` module, which gives the values of a table as arrays. It turns on `std` and `ndarray` |
#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod droplets;
mod error;
mod fog;
mod format;
#[cfg(feature = "hdf5")]
pub mod grid;
mod kernel;
mod law;
pub mod link;
mod medium;
#[cfg(feature = "std")]
mod open;
mod quantity;
mod query;
mod rain;
mod units;

pub use droplets::Droplets;
/// The number format that the fogtab crates share in their messages.
#[doc(hidden)]
pub use error::Short;
pub use error::{BatchError, Error, Parameter};
pub use fog::Fog;
pub use format::error::FormatError;
#[cfg(feature = "std")]
pub use format::open_error::OpenError;
pub use law::FogLaw;
pub use medium::{Medium, Optics};
pub use quantity::{Quantities, Quantity};
pub use query::batch::Point;
pub use query::channel::Channel;
pub use query::droplet_batch::DropletPoint;
pub use query::table::Table;
pub use rain::{RainModel, RainRate};
pub use units::{Attenuation, Contrast, Distance, Loss, Temperature, Visibility, Wave};
