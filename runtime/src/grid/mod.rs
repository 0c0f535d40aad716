//! A table as values on its nodes: what the generator computes and HDF5 stores.
//!
//! ```
//! use fogtab::{Quantity, Table, grid::Grid};
//!
//! let grid = Grid::of(Table::thz())?;
//! let [wavelength, visibility, temperature] = &grid.outline().axes;
//! let attenuation = grid.values(Quantity::Attenuation).expect("every table has it");
//! assert_eq!(attenuation.dim(), (wavelength.nodes.len(), visibility.nodes.len(), 6, temperature.nodes.len()));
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
