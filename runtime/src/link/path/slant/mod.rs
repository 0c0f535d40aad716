//! Slant and Earth-space paths through a refracting atmosphere with layers of fog, cloud and rain.
//!
//! `profile` gives the atmospheric conditions at each height, `ray` integrates along the refracted
//! ray, and `emission` gives the sky brightness temperature. `column` combines them into [`Slant`].

mod aim;
mod column;
mod emission;
mod layers;
mod profile;
mod ray;

pub use aim::Aim;
pub use column::Slant;
pub use layers::{Cloud, Layers};
pub use ray::Elevation;
