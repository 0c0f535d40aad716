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
//! [`link`] adds it.
//!
//! Queries do not allocate, panic or extrapolate, and threads can share a [`Table`].
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | `Table::open`, and vector code chosen at run time. Without it the crate is `no_std` |
//! | `hdf5` | `Table::open` also reads HDF5 tables |
#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod axis;
mod batch;
mod channel;
mod droplets;
mod error;
mod fog;
mod format;
#[cfg(feature = "hdf5")]
mod grid;
mod kernel;
pub mod link;
#[cfg(feature = "std")]
mod open;
mod quantities;
mod table;
mod units;

pub use batch::Point;
pub use channel::Channel;
pub use droplets::Droplets;
pub use error::{BatchError, Error, FormatError, Parameter};
pub use fog::Fog;
#[cfg(feature = "std")]
pub use open::OpenError;
pub use quantities::{Quantities, Quantity};
pub use table::Table;
pub use units::{Attenuation, Contrast, Distance, Loss, Temperature, Visibility, Wave};

/// Shared with fogtab's own crates, which pin this crate's version. Not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::axis::Spacing;
    pub use crate::error::Short;
    pub use crate::fog::{BUILT_IN_NAMES as BUILT_IN_FOG_NAMES, FogLaw, FogShape, MAX_NAME_BYTES};
    pub use crate::format::{MAX_AXIS_NODES, MAX_FOGS, MAX_GRID_NODES, VERSION as FORMAT_VERSION};
    #[cfg(feature = "hdf5")]
    pub use crate::grid::{
        AXIS_NAMES, Grid, GridAxis, GridFog,
        hdf5::{Array, Content, Values},
    };
    #[cfg(feature = "hdf5")]
    pub use crate::open::open_grid;
}

#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/rust.md")]
mod docs {}
