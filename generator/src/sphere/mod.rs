//! Mie scattering by a homogeneous sphere.

mod angular;
mod ascent;
mod asymptote;
mod block;
mod descent;
mod series;
mod single;
mod vector;

pub(crate) use angular::{WeightedSpheres, phase_function_of_spheres};
pub(crate) use asymptote::solve_raindrops;
pub(crate) use block::{Block, COMPONENTS, Component};
pub(crate) use series::Series;
pub use single::{Efficiencies, sphere};
pub(crate) use single::{MAX_SIZE_PARAMETER, MIN_SIZE_PARAMETER, check_size_parameter};
pub(crate) use vector::LANES;
