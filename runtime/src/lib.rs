//! What fog does to a terahertz or optical link, from tables of the full Mie integral.
//!
//! ```
//! use fogtab::{Fog, Table, Temperature, Visibility, Wave};
//!
//! let loss = Table::thz().attenuation(
//!     Wave::from_ghz(300.0),
//!     Visibility::from_m(100.0),
//!     Fog::ADVECTION,
//!     Temperature::from_celsius(10.0),
//! )?;
//! assert!((loss.db_per_km() - 6.5).abs() < 0.05);
//! # Ok::<(), fogtab::Error>(())
//! ```
//!
//! That is the droplets' loss alone. At terahertz the vapour between them often costs more:
//! [`link`] adds it, with rain and spreading.
//!
//! Queries do not allocate, panic or extrapolate, and threads can share a [`Table`].
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | `Table::open`, and vector code chosen at run time. Without it the crate is `no_std` |
//! | `ndarray` | `Table::attenuation_array`, over arrays that broadcast |
//! | `hdf5` | `Table::open` also reads HDF5 tables; `ndarray`, and `grid`, a table's values as arrays |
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
/// How fogtab's own crates write a number in a message.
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
pub use query::table::Table;
pub use rain::{RainModel, RainRate};
pub use units::{Attenuation, Contrast, Distance, Loss, Temperature, Visibility, Wave};
