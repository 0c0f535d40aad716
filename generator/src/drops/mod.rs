//! Droplet size distributions, both analytic and measured.

mod bins;
mod distribution;
mod series;
mod spectrum;

pub(crate) use distribution::{Distribution, G_M3_PER_UM3_PER_CM3, LARGEST_DROP_UM, Mode};
pub use series::BinColumns;
pub use spectrum::Spectrum;
