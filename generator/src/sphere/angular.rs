//! The angular distribution of the light that a set of spheres scatters.
//!
//! Symbols are Bohren and Huffman's (1983, section 4.4). The sum and the difference of their
//! amplitudes S₁ and S₂ (equation 4.74) are
//!
//! ```text
//! S± = Σ (2n+1) / (n (n+1)) (aₙ ± bₙ) (πₙ ± τₙ)
//! ```
//!
//! which take half the multiplications of S₁ and S₂. For unpolarised light, the scattering
//! efficiency per steradian is (|S₊|² + |S₋|²) / (4π x²). The angular functions πₙ and τₙ do not
//! depend on the sphere, so they are tabulated once, for eight angles to a vector.

use super::block::Component;
use super::series::Series;
use super::vector::LANES;
use crate::RefractiveIndex;
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use std::array::from_fn;
use std::f64::consts::PI;

type Lanes = [f64; LANES];

/// The size of the table of angular functions above which the angles are taken in several passes.
const MAX_TABLE_BYTES: usize = 32 << 20;

/// Eight spheres of a size distribution.
pub(crate) struct WeightedSpheres {
    pub sizes: Lanes,
    /// The share of the geometric cross-section that each sphere stands for, in any unit.
    pub weights: Lanes,
}

/// πₙ + τₙ and πₙ - τₙ at eight angles, each times (2n+1) / (n (n+1)).
#[derive(Clone, Copy)]
#[repr(align(64))]
struct AngularTerm([Lanes; 2]);

/// The phase function per steradian at each cosine of the scattering angle. It is NaN if nothing is
/// scattered.
pub(crate) fn phase_function_of_spheres(
    index: RefractiveIndex,
    spheres: &[WeightedSpheres],
    cosines: &[f64],
) -> Vec<f64> {
    if (index.n(), index.k()) == (1.0, 0.0) {
        // The series would give only rounding error.
        return vec![f64::NAN; cosines.len()];
    }
    let largest = spheres.iter().flat_map(|group| group.sizes).fold(0.0, f64::max);
    // No fewer than the terms of the Mie series.
    let terms = (largest + 7.0 * largest.cbrt()) as usize + 3;
    let vectors_per_pass = (MAX_TABLE_BYTES / (terms * size_of::<AngularTerm>())).max(1);
    let pass = |cosines: &[f64]| {
        let mut values =
            dispatch!(Level::new(), simd => sum_over_spheres(simd, index, spheres, cosines, terms));
        values.truncate(cosines.len());
        values
    };
    cosines.chunks(vectors_per_pass * LANES).flat_map(pass).collect()
}

#[inline(always)]
fn sum_over_spheres<S: Simd>(
    simd: S,
    index: RefractiveIndex,
    spheres: &[WeightedSpheres],
    cosines: &[f64],
    terms: usize,
) -> Vec<f64> {
    let mut table = Vec::with_capacity(cosines.len().div_ceil(LANES) * terms);
    for cosines in cosines.chunks(LANES) {
        let cosines = from_fn(|lane| cosines.get(lane).copied().unwrap_or(0.0));
        append_angular_terms(f64x8::load_array(simd, cosines), terms, &mut table);
    }
    let mut sums = vec![[0.0; LANES]; cosines.len().div_ceil(LANES)];
    let (mut series, mut scattering) = (Series::default(), 0.0);
    let mut coefficients = Vec::new();
    let mut by_sphere: [Vec<[f64; 4]>; LANES] = Default::default();
    for WeightedSpheres { sizes, weights } in spheres {
        let qsca =
            series.coefficients(index, sizes, &mut coefficients)[Component::Scattering as usize];
        for (lane, own) in by_sphere.iter_mut().enumerate() {
            own.clear();
            own.extend(coefficients.iter().map(|term| {
                let [a_re, a_im, b_re, b_im] = [0, 1, 2, 3].map(|part| term[part][lane]);
                [a_re + b_re, a_im + b_im, a_re - b_re, a_im - b_im]
            }));
            scattering += weights[lane] * qsca[lane];
        }
        // One vector of angles serves all eight spheres while it is in the cache.
        for (sum, angular) in sums.iter_mut().zip(table.chunks(terms)) {
            let mut total = f64x8::load_array_ref(simd, sum);
            for lane in (0..LANES).filter(|&lane| weights[lane] > 0.0) {
                let factor = weights[lane] / (sizes[lane] * sizes[lane]);
                total = intensity(simd, &by_sphere[lane], angular).mul_add(factor, total);
            }
            *sum = total.to_array();
        }
    }
    sums.into_flattened().into_iter().map(|sum| sum / (4.0 * PI * scattering)).collect()
}

/// Equation 4.47, rearranged as in Wiscombe (1980, Applied Optics 19, 1505) to share a product
/// between πₙ₊₁ and τₙ.
#[inline(always)]
fn append_angular_terms<S: Simd>(cosine: f64x8<S>, terms: usize, table: &mut Vec<AngularTerm>) {
    let mut previous = cosine * 0.0;
    let mut pi = previous + 1.0;
    for n in (1..=terms).map(|n| n as f64) {
        let product = cosine * pi;
        let difference = product - previous;
        let tau = difference.mul_sub(n, previous);
        let weight = (2.0 * n + 1.0) / (n * (n + 1.0));
        table.push(AngularTerm([
            ((pi + tau) * weight).to_array(),
            ((pi - tau) * weight).to_array(),
        ]));
        previous = pi;
        pi = difference.mul_add((n + 1.0) / n, product);
    }
}

/// |S₊|² + |S₋|² of one sphere, from the real and imaginary parts of aₙ + bₙ and of aₙ - bₙ.
#[inline(always)]
fn intensity<S: Simd>(simd: S, coefficients: &[[f64; 4]], angular: &[AngularTerm]) -> f64x8<S> {
    let mut parts = [f64x8::splat(simd, 0.0); 4];
    for (term, AngularTerm(functions)) in coefficients.iter().zip(angular) {
        for (index, part) in parts.iter_mut().enumerate() {
            *part = f64x8::load_array_ref(simd, &functions[index / 2]).mul_add(term[index], *part);
        }
    }
    let [a, b, c, d] = parts;
    a.mul_add(a, b * b) + c.mul_add(c, d * d)
}
