//! Gaseous absorption and molecular scattering, with one model for each frequency range.

pub(super) mod bands;
mod choice;
pub(super) mod dispersion;
pub(super) mod lines;
pub(super) mod loss;
pub(super) mod p676;
pub(super) mod scattering;
