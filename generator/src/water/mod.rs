//! The refractive index of the droplets.

mod file;
mod formulas;
mod index;
mod model;
mod tabulated;
mod visible;
mod yaml;

pub use index::RefractiveIndex;
pub(crate) use model::Model;
pub use model::Water;
pub(crate) use tabulated::IndexTable;
pub(crate) use visible::VISIBILITY_WAVELENGTH;
