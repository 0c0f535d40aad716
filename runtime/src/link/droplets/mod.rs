//! Attenuation by fog, haze and measured droplets.

mod choice;
pub(super) mod haze;
pub(super) mod part;
pub(super) mod rayleigh;
