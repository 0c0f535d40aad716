//! The Mie series, for eight radii at once. Symbols are Bohren and Huffman's (1983, section 4.8).
//!
//! With z = mx, uₙ = ψₙ(z)/ψₙ₋₁(z) and ξ = ψ - iχ, their equation 4.88 can be written
//!
//! ```text
//! aₙ or bₙ = (F ψₙ + ψₙ₊₁) / (F ξₙ + ξₙ₊₁)
//! F = (n+1)(1/m² - 1)/x - uₙ₊₁/m  for aₙ,   F = -m uₙ₊₁  for bₙ
//! ```
//!
//! The terms of size n/x that cancel for a small sphere are gone from this form, so one series
//! serves every size, with no switch to Rayleigh's formula. The Wronskian also gives each term's
//! absorption directly, as -Im F / |denominator|², rather than as a difference.

use super::ascent::{Ascent, Term};
use super::block::{Block, Component};
use super::descent::{Descent, Order};
use super::vector::{LANES, Real};
use crate::RefractiveIndex;
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use num_complex::Complex64;

/// The Mie solver, with buffers that it reuses between calls.
pub(crate) struct Series {
    level: Level,
    orders: Vec<Order<f64>>,
    single_orders: Vec<Order<f32>>,
}

impl Default for Series {
    fn default() -> Self {
        Self { level: Level::new(), orders: Vec::new(), single_orders: Vec::new() }
    }
}

impl Series {
    /// Returns Qsca, Qabs, Qback, g Qsca and Qphase of eight spheres, whose size parameters must be
    /// in range. The largest sets the cost, so group similar sizes together.
    pub fn solve(&mut self, index: RefractiveIndex, x: &[f64; LANES]) -> Block {
        let mut block =
            dispatch!(self.level, simd => solve(simd, &mut self.orders, index, x, None));
        if index.k() == 0.0 {
            block[Component::Absorption as usize] = [0.0; LANES];
            // A sphere with m = 1 does not scatter, and the series gives only rounding error.
            if index.n() == 1.0 {
                block = Block::default();
            }
        }
        block
    }

    /// Replaces the contents of `terms` with aₙ and bₙ from n = 1, and returns the efficiencies. The
    /// terms beyond the end of a sphere's own series are zero.
    pub(super) fn coefficients(
        &mut self,
        index: RefractiveIndex,
        x: &[f64; LANES],
        terms: &mut Vec<Term<f64>>,
    ) -> Block {
        terms.clear();
        dispatch!(self.level, simd => solve(simd, &mut self.orders, index, x, Some(&mut *terms)))
    }

    /// A faster [`Series::solve`] with a relative error of up to 1e-4. The terms of large spheres
    /// are summed in single precision. The recurrences stay in double precision, because their
    /// rounding errors accumulate.
    pub fn solve_mixed_precision(&mut self, index: RefractiveIndex, x: &[f64; LANES]) -> Block {
        // Outside these ranges, a term would lose its precision to cancellation or leave the range
        // of `f32`.
        let fits_f32 = x.iter().all(|x| (32.0..=1e4).contains(x))
            && (1.05..=10.0).contains(&index.n())
            && (1e-12..=10.0).contains(&index.k());
        match fits_f32 {
            true => {
                dispatch!(self.level, simd => solve(simd, &mut self.single_orders, index, x, None))
            }
            false => self.solve(index, x),
        }
    }
}

/// Within 6 %, which is enough for counting terms and far cheaper than `cbrt`.
#[inline(always)]
fn approximate_cube_root(x: f64) -> f64 {
    f32::from_bits((x as f32).to_bits() / 3 + 0x2a55_5555).into()
}

#[inline(always)]
fn solve<T: Real, S: Simd>(
    simd: S,
    orders: &mut Vec<Order<T>>,
    index: RefractiveIndex,
    sizes: &[f64; LANES],
    mut coefficients: Option<&mut Vec<Term<T>>>,
) -> Block {
    let x = f64x8::load_array_ref(simd, sizes);
    let mut roots = [0.0; LANES];
    for (root, &size) in roots.iter_mut().zip(sizes) {
        *root = approximate_cube_root(size);
    }
    let last_term = f64x8::load_array(simd, roots).mul_add(T::EXTRA_TERMS_FACTOR, x + 2.5).floor();
    let (terms, shared_terms) = (last_term.reduce_max() as usize, last_term.reduce_min() as usize);
    if orders.len() < terms + 2 {
        orders.resize(terms + 2, Order::default());
    }
    // A tiny k keeps the recurrence for u from dividing by zero at a root of ψₙ(z).
    let m = Complex64::new(index.n(), index.k().max(1e-40));
    let inverse_x = f64x8::splat(simd, 1.0) / x;

    // Both recurrences run downward, which is stable, from an order high enough that the starting
    // values do not matter.
    let abs_m = m.norm_sqr().sqrt();
    let largest_z = abs_m * x.reduce_max();
    let first_order =
        ((largest_z + 7.5 * approximate_cube_root(largest_z)) as usize + 3).max(terms + 1);
    let growth = (2 * first_order + 1) as f64 / (abs_m * x.reduce_min()) + 1.0;
    let mut descent = Descent::new(simd, m, inverse_x, first_order, growth);
    for _ in terms + 2..=first_order {
        descent.step();
    }
    // The orders that every lane has need no masks.
    let (shared, ragged) = orders[..terms + 2].split_at_mut(shared_terms + 1);
    for order in ragged.iter_mut().rev() {
        descent.start_lanes(last_term);
        *order = descent.order();
    }
    for order in shared.iter_mut().rev() {
        *order = descent.order();
    }

    let mut ascent = Ascent::<T, S>::new(simd, m, inverse_x, descent.psi, &orders[1]);
    let (shared, ragged) = orders[2..terms + 2].split_at(shared_terms);
    for above in shared {
        ascent.add_term(above, None);
        ascent.record(&mut coefficients);
    }
    for above in ragged {
        ascent.add_term(above, Some(last_term));
        ascent.record(&mut coefficients);
    }
    ascent.efficiencies()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sphere::COMPONENTS;

    fn assert_agree(found: Block, expected: Block, lane: usize, expected_lane: usize) {
        let extinction = expected[0][expected_lane] + expected[1][expected_lane];
        for component in 0..COMPONENTS {
            let (found, expected) = (found[component][lane], expected[component][expected_lane]);
            let scale = if component < Component::WeightedAsymmetry as usize {
                expected
            } else {
                extinction.max(expected.abs())
            };
            assert!(
                (found - expected).abs() <= 1e-8 * scale,
                "part {component}: {found} against {expected}"
            );
        }
    }

    const SIZES: [f64; LANES] = [1e-12, 1e-7, 0.05, 1.0, std::f64::consts::PI, 20.0, 300.0, 5000.0];
    const INDICES: [(f64, f64); 5] =
        [(1.33, 1e-9), (0.75, 0.0), (7.3, 2.6), (100.0, 100.0), (0.01, 0.0)];

    #[test]
    fn every_instruction_set_agrees_with_the_portable_one() {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
            Some(best),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best)];
        for (n, k) in INDICES {
            let solve = |level| {
                Series { level, ..Series::default() }
                    .solve(RefractiveIndex::new(n, k).unwrap(), &SIZES)
            };
            for level in levels.into_iter().flatten() {
                (0..LANES).for_each(|lane| {
                    assert_agree(solve(level), solve(Level::baseline()), lane, lane)
                });
            }
        }
    }

    #[test]
    fn a_sphere_does_not_depend_on_its_neighbours() {
        for (n, k) in INDICES {
            let (index, mut series) = (RefractiveIndex::new(n, k).unwrap(), Series::default());
            let together = series.solve(index, &SIZES);
            for (lane, x) in SIZES.into_iter().enumerate() {
                assert_agree(together, series.solve(index, &[x; LANES]), lane, 0);
            }
        }
    }

    #[test]
    fn single_precision_is_within_a_ten_thousandth_wherever_it_is_used() {
        let mut series = Series::default();
        let neighbours = |x: f64| std::array::from_fn(|lane| x * (1.0 + 1e-3 * lane as f64));
        let scattered = [32.0, 33.3, 50.0, 101.7, 300.0, 999.0, 5000.0, 1e4];
        for sizes in [neighbours(32.0), neighbours(417.0), neighbours(9900.0), scattered] {
            for n in [1.05, 1.33, 2.0, 10.0] {
                for k in [1e-12, 1e-8, 1e-3, 0.4, 10.0] {
                    let index = RefractiveIndex::new(n, k).unwrap();
                    let (mixed, exact) =
                        (series.solve_mixed_precision(index, &sizes), series.solve(index, &sizes));
                    assert_ne!(mixed, exact, "single precision was not used");
                    for (component, lane) in (0..COMPONENTS * LANES).map(|i| (i / LANES, i % LANES))
                    {
                        // Backscatter and phase pass close to zero.
                        let floor =
                            if component < Component::Backscatter as usize { 0.0 } else { 1.0 };
                        let (found, expected) = (mixed[component][lane], exact[component][lane]);
                        assert!(
                            (found - expected).abs() < 1e-4 * expected.abs().max(floor),
                            "part {component} of {n}+{k}i at {}: {found} against {expected}",
                            sizes[lane]
                        );
                    }
                }
            }
        }
    }
}
