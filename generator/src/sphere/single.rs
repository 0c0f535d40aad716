//! The Mie efficiencies of a single sphere.

use super::series::Series;
use super::vector::LANES;
use crate::{Error, RefractiveIndex};
use fogtab::Short;

/// Below this size parameter, intermediate values in the Mie series would overflow.
pub(crate) const MIN_SIZE_PARAMETER: f64 = 1e-12;
pub(crate) const MAX_SIZE_PARAMETER: f64 = 2e5;

/// The Mie efficiencies of a sphere: its cross-sections divided by its geometric cross-section πr²,
/// as defined by Bohren and Huffman (1983).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Efficiencies {
    /// The extinction efficiency, `qsca + qabs`.
    pub qext: f64,
    /// The scattering efficiency.
    pub qsca: f64,
    /// The absorption efficiency.
    pub qabs: f64,
    /// The backscatter efficiency: the monostatic radar cross-section divided by πr².
    pub qback: f64,
    /// The asymmetry parameter, which is the mean cosine of the scattering angle.
    pub g: f64,
    /// The phase efficiency, -(2/x²) Im Σ (2n+1)(aₙ + bₙ). It is positive for a delay.
    pub qphase: f64,
}

/// Calculates the Mie efficiencies of a homogeneous sphere with size parameter `x` = 2π radius /
/// wavelength.
///
/// # Errors
///
/// Returns [`Error::Input`] if `x` is outside 1e-12 to 2e5, or is NaN.
///
/// # Examples
///
/// ```
/// use fogtab_generator::{RefractiveIndex, sphere};
///
/// // The expected values come from a 50-digit calculation with mpmath.
/// let efficiencies = sphere(RefractiveIndex::new(1.5, 1.0)?, 1.0)?;
/// assert!((efficiencies.qext - 2.336_320_985).abs() < 1e-8);
/// assert!((efficiencies.qsca - 0.663_453_762).abs() < 1e-8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "Mie")]
pub fn sphere(index: RefractiveIndex, x: f64) -> Result<Efficiencies, Error> {
    check_size_parameter(x)?;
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

pub(crate) fn check_size_parameter(x: f64) -> Result<(), Error> {
    if !(MIN_SIZE_PARAMETER..=MAX_SIZE_PARAMETER).contains(&x) {
        return Err(format!("size parameter x = {} is outside the range {MIN_SIZE_PARAMETER:e} to {MAX_SIZE_PARAMETER:e}", Short(x)).into());
    }
    Ok(())
}
