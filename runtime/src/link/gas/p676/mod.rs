//! Oxygen and water vapour, line by line: ITU-R P.676-13, Annex 1, and the dispersion that goes with it.

mod calls;
mod lines;
mod shape;
mod spectrum;
mod table;

pub use calls::{PreparedAir, gas_attenuation};
pub(in crate::link) use calls::{Refraction, covers, link_attenuation, refraction, sweep};
