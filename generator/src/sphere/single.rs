//! One sphere's efficiencies.

use super::series::Series;
use super::vector::LANES;
use crate::{Error, RefractiveIndex};
use fogtab::Short;

/// Below this, the series's intermediate values would overflow.
pub(crate) const MIN_SIZE_PARAMETER: f64 = 1e-12;
pub(crate) const MAX_SIZE_PARAMETER: f64 = 2e5;

/// A sphere's cross sections over its geometric one, as Bohren and Huffman define them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Efficiencies {
    /// Extinction: scattering plus absorption.
    pub qext: f64,
    /// Scattering.
    pub qsca: f64,
    /// Absorption.
    pub qabs: f64,
    /// Backscatter, as a radar cross section.
    pub qback: f64,
    /// The mean cosine of the scattering angle.
    pub g: f64,
    /// Phase, positive for a delay: -(2/x²) Im Σ (2n+1)(aₙ + bₙ).
    pub qphase: f64,
}

/// The sphere of size parameter `x` = 2π radius / wavelength, from 1e-12 to 2e5.
pub fn sphere(index: RefractiveIndex, x: f64) -> Result<Efficiencies, Error> {
    if !(MIN_SIZE_PARAMETER..=MAX_SIZE_PARAMETER).contains(&x) {
        return Err(format!("size parameter x = {} is outside the range {MIN_SIZE_PARAMETER:e} to {MAX_SIZE_PARAMETER:e}", Short(x)).into());
    }
    let [qsca, qabs, qback, g_qsca, qphase] =
        Series::default().solve(index, &[x; LANES]).map(|lanes| lanes[0]);
    Ok(Efficiencies {
        qext: qsca + qabs,
        qsca,
        qabs,
        qback,
        g: if qsca > 0.0 { g_qsca / qsca } else { 0.0 },
        qphase,
    })
}
