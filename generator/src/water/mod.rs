//! The refractive index of the droplets.

mod formulas;
mod index;
mod model;
mod tabulated;

pub use index::RefractiveIndex;
pub use model::Water;
pub(crate) use model::{Model, VISIBILITY_WAVELENGTH};
pub(crate) use tabulated::IndexTable;
