//! Absorption and dispersion by oxygen and water vapour from 1 to 1000 GHz, following the
//! line-by-line method of Recommendation ITU-R P.676-13, Annex 1 (equations 1 to 9).
//!
//! ```text
//! γ = 0.1820 f (Σ Sᵢ Fᵢ + N″D)  in dB/km, with f in GHz
//! ```
//!
//! Sᵢ is the strength and Fᵢ the shape of each of 44 oxygen and 35 water vapour lines, and N″D is
//! the dry air continuum. `spectrum` calculates the line parameters, `shape` evaluates them at a
//! frequency, and `calls` has the entry points. The formulas are rearranged for vector arithmetic,
//! and a test in `calls` compares them with the printed ones.

mod calls;
mod lines;
mod shape;
mod spectrum;
mod table;

pub use calls::{PreparedAir, gas_attenuation};
pub(in crate::link) use calls::{Refraction, covers, link_attenuation, refraction, sweep};
