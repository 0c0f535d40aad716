//! The extinction of spheres far larger than the wave, for rain.

use super::block::{Block, Part};
use super::series::Series;
use super::vector::LANES;
use crate::RefractiveIndex;
use num_complex::Complex64;

/// From here on the asymptote is within 0.05 % of the series's mean over its ripple.
const LEAST_SIZE_PARAMETER: f64 = 300.0;

/// The smooth terms of Nussenzveig and Wiscombe's Qext (Physical Review Letters 45, 1490, 1980).
fn smooth_extinction(index: RefractiveIndex, x: f64) -> f64 {
    let squared = Complex64::new(index.n(), index.k()).powi(2);
    let edge = x.cbrt().powi(-2);
    2.0 + 1.992_386 * edge + 2.0 * ((squared + 1.0) / (squared - 1.0).sqrt()).im / x
        - 0.715_354 * edge * edge
}

/// A rain table holds attenuation alone, so a large drop's extinction all stands as scattering.
pub(crate) fn solve_raindrops(
    series: &mut Series,
    index: RefractiveIndex,
    sizes: &[f64; LANES],
) -> Block {
    if sizes[0] < LEAST_SIZE_PARAMETER {
        return series.solve(index, sizes);
    }
    let mut block = Block::default();
    block[Part::Scattering as usize] = sizes.map(|x| smooth_extinction(index, x));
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
            for x in (0..4000).map(|step| LEAST_SIZE_PARAMETER + 0.0731 * f64::from(step)) {
                smooth += smooth_extinction(index, x);
                exact += crate::sphere(index, x).unwrap().qext;
            }
            assert!((smooth / exact - 1.0).abs() < 5e-4, "{n}+{k}i: {}", smooth / exact);
        }
    }
}
