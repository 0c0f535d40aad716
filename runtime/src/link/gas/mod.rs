//! The loss to the air itself, by the model that suits the wave.

pub(super) mod bands;
mod choice;
pub(super) mod dispersion;
pub(super) mod lines;
pub(super) mod loss;
pub(super) mod p676;
pub(super) mod scattering;
