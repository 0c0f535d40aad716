//! Slant and Earth-space paths through a refracting atmosphere with layers of fog, cloud and rain.
//!
//! There are two integrators, which share `layers`, `contents` and `refractivity`.
//!
//! - [`Slant`] is the fast one, for elevations from 1° in the `standard` atmosphere. `ray` integrates
//!   along the ray, `emission` gives the noise temperature, and `column` combines them.
//! - [`Trace`] takes any elevation, and an `atmosphere` that may be a measured `profile`. `shells`
//!   has its geometry, and `trace` sums the losses.

mod aim;
mod atmosphere;
mod column;
mod contents;
mod emission;
mod layers;
mod profile;
mod ray;
mod refractivity;
mod shells;
mod standard;
mod trace;

pub use aim::Aim;
pub use column::Slant;
pub use layers::{Cloud, Layers};
pub use profile::{Level, Profile};
pub use ray::Elevation;
pub use trace::Trace;
