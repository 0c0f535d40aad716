//! A path that climbs, bent by refraction, through layers of fog, cloud and rain. docs/physics.md
//! has the formulas.

mod aim;
mod column;
mod glow;
mod layers;
mod profile;
mod ray;

pub use aim::Aim;
pub use column::Slant;
pub use layers::{Cloud, Layers};
pub use ray::Elevation;
