//! Sizes of drops: by formula, or as measured.

mod distribution;
mod spectrum;

pub(crate) use distribution::{Distribution, LARGEST_DROP_UM, Mode};
pub use spectrum::Spectrum;
