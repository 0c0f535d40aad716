//! The values of a table at its grid nodes, as arrays.
//!
//! This is the form that the generator computes and that HDF5 files store. [`Grid::of`] converts a
//! [`Table`](crate::Table) to arrays, and [`Grid::to_table`] converts them back.
//!
//! ```
//! use fogtab::{Quantity, Table, grid::Grid};
//!
//! let grid = Grid::of(Table::thz())?;
//! let [wavelengths, visibilities, temperatures] =
//!     grid.outline().axes.each_ref().map(|axis| axis.nodes.len());
//! let attenuation = grid.values(Quantity::Attenuation).expect("every table has it");
//! assert_eq!(attenuation.dim(), (wavelengths, visibilities, 6, temperatures));
//! # Ok::<(), fogtab::Error>(())
//! ```

mod encode;
pub(crate) mod hdf5;
mod outline;
mod spline;
mod values;

pub use crate::format::axis::Spacing;
pub use crate::format::error::VERSION as FORMAT_VERSION;
pub use crate::format::layout::{MAX_AXIS_NODES, MAX_FOGS, MAX_GRID_NODES};
pub use outline::{Axis, NamedLaw, Outline};
pub use values::Grid;
