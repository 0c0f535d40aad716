//! Mie scattering by a homogeneous sphere.

mod ascent;
mod asymptote;
mod block;
mod descent;
mod series;
mod single;
mod vector;

pub(crate) use asymptote::solve_raindrops;
pub(crate) use block::{Block, COMPONENTS, Component};
pub(crate) use series::Series;
pub use single::{Efficiencies, sphere};
pub(crate) use single::{MAX_SIZE_PARAMETER, MIN_SIZE_PARAMETER};
pub(crate) use vector::LANES;
