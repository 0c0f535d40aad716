//! The extinction efficiency of spheres much larger than the wavelength, for rain.
//!
//! It uses the smooth terms of Nussenzveig and Wiscombe's asymptotic expansion (Physical Review
//! Letters 45, 1490, 1980):
//!
//! ```text
//! Qext = 2 + 1.992386 x^(-2/3) + 2 Im[(m² + 1) / √(m² - 1)] / x - 0.715354 x^(-4/3)
//! ```
//!
//! The cost of the Mie series grows with x, and the oscillating terms average out over a raindrop
//! size distribution.

use super::block::{Block, Component};
use super::series::Series;
use super::vector::LANES;
use crate::RefractiveIndex;
use num_complex::Complex64;

/// From this size parameter up, the asymptote is within 0.05 % of the Mie series averaged over its
/// ripple.
const MIN_ASYMPTOTIC_SIZE_PARAMETER: f64 = 300.0;

/// Qext without its oscillating terms.
fn smooth_extinction(index: RefractiveIndex, x: f64) -> f64 {
    let squared = Complex64::new(index.n(), index.k()).powi(2);
    let edge = x.cbrt().powi(-2);
    2.0 + 1.992_386 * edge + 2.0 * ((squared + 1.0) / (squared - 1.0).sqrt()).im / x
        - 0.715_354 * edge * edge
}

/// A rain table stores only attenuation, so all the extinction of a large drop is counted as
/// scattering.
pub(crate) fn solve_raindrops(
    series: &mut Series,
    index: RefractiveIndex,
    sizes: &[f64; LANES],
) -> Block {
    if sizes[0] < MIN_ASYMPTOTIC_SIZE_PARAMETER {
        return series.solve(index, sizes);
    }
    let mut block = Block::default();
    block[Component::Scattering as usize] = sizes.map(|x| smooth_extinction(index, x));
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_asymptote_is_the_mean_of_the_series() {
        for (n, k) in [(1.34, 1e-9), (1.32, 1e-4), (1.13, 0.1), (1.48, 0.39), (1.9, 0.5)] {
            let index = RefractiveIndex::new(n, k).unwrap();
            let (mut smooth, mut exact) = (0.0, 0.0);
            for x in (0..4000).map(|step| MIN_ASYMPTOTIC_SIZE_PARAMETER + 0.0731 * f64::from(step))
            {
                smooth += smooth_extinction(index, x);
                exact += crate::sphere(index, x).unwrap().qext;
            }
            assert!((smooth / exact - 1.0).abs() < 5e-4, "{n}+{k}i: {}", smooth / exact);
        }
    }
}
