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

use crate::RefractiveIndex;
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use num_complex::Complex64;

/// The number of spheres solved together.
pub const LANES: usize = 8;

/// The efficiencies that add up over droplets.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Scattering,
    Absorption,
    Backscatter,
    /// g × Qsca
    Forward,
    Phase,
}

pub(crate) const PARTS: usize = 5;

/// Each [`Part`], for each sphere.
pub(crate) type Block = [[f64; LANES]; PARTS];

/// What the downward pass leaves for one order: ψₙ(x) up to a factor, and uₙ.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Order {
    psi: [f64; LANES],
    u_re: [f64; LANES],
    u_im: [f64; LANES],
}

/// The solver, and memory that it reuses.
#[doc(hidden)]
pub struct Series {
    level: Level,
    orders: Vec<Order>,
}

impl Default for Series {
    fn default() -> Self {
        Self { level: Level::new(), orders: Vec::new() }
    }
}

impl Series {
    /// Qsca, Qabs, Qback, g Qsca and Qphase of spheres whose size parameters are in range. The
    /// largest sets the cost, so neighbouring sizes belong together.
    pub fn solve(&mut self, index: RefractiveIndex, x: &[f64; LANES]) -> [[f64; LANES]; PARTS] {
        let mut block = dispatch!(self.level, simd => solve(simd, &mut self.orders, index, x));
        if index.k() == 0.0 {
            block[Part::Absorption as usize] = [0.0; LANES];
            // Such a sphere is not there at all; what the series leaves is rounding.
            if index.n() == 1.0 {
                block = Block::default();
            }
        }
        block
    }
}

#[derive(Clone, Copy)]
struct Complex<S: Simd> {
    re: f64x8<S>,
    im: f64x8<S>,
}

impl<S: Simd> Complex<S> {
    /// Re(self × conj(other)) + addend
    #[inline(always)]
    fn dot_add(self, other: Self, addend: f64x8<S>) -> f64x8<S> {
        self.re.mul_add(other.re, self.im.mul_add(other.im, addend))
    }

    #[inline(always)]
    fn dot(self, other: Self) -> f64x8<S> {
        self.re.mul_add(other.re, self.im * other.im)
    }

    #[inline(always)]
    fn times(self, factor: Complex64) -> Self {
        Self {
            re: self.re.mul_add(factor.re, self.im * -factor.im),
            im: self.re.mul_add(factor.im, self.im * factor.re),
        }
    }
}

/// Within 6 %, which is enough for counting terms and far cheaper than `cbrt`.
#[inline(always)]
fn rough_cube_root(x: f64) -> f64 {
    f32::from_bits((x as f32).to_bits() / 3 + 0x2a55_5555).into()
}

/// The numerator and the denominator of aₙ or bₙ.
#[inline(always)]
fn fraction<S: Simd>(
    f: Complex<S>,
    psi: [f64x8<S>; 2],
    chi: [f64x8<S>; 2],
) -> (Complex<S>, Complex<S>) {
    let numerator = Complex { re: f.re.mul_add(psi[0], psi[1]), im: f.im * psi[0] };
    let denominator = Complex {
        re: f.im.mul_add(chi[0], numerator.re),
        im: numerator.im - f.re.mul_add(chi[0], chi[1]),
    };
    (numerator, denominator)
}

#[inline(always)]
fn quotient<S: Simd>(top: Complex<S>, bottom: Complex<S>, inverse_norm: f64x8<S>) -> Complex<S> {
    Complex {
        re: top.dot(bottom) * inverse_norm,
        im: top.im.mul_sub(bottom.re, top.re * bottom.im) * inverse_norm,
    }
}

#[inline(always)]
fn solve<S: Simd>(
    simd: S,
    orders: &mut Vec<Order>,
    index: RefractiveIndex,
    sizes: &[f64; LANES],
) -> Block {
    let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
    // A trace of loss keeps the recurrence for u from dividing by zero on a root of ψₙ(z).
    let m = Complex64::new(index.n(), index.k().max(1e-40));
    let inverse_m = m.inv();
    let x = f64x8::load_array_ref(simd, sizes);
    let inverse_x = one / x;

    // Wiscombe's x + 4 x^⅓ + 2 terms leave 1e-6 in backscatter; these leave 1e-11.
    let mut roots = [0.0; LANES];
    for (root, &size) in roots.iter_mut().zip(sizes) {
        *root = rough_cube_root(size);
    }
    let last_term = f64x8::load_array(simd, roots).mul_add(6.0, x + 2.5).floor();
    let terms = last_term.reduce_max() as usize;
    if orders.len() < terms + 2 {
        orders.resize(terms + 2, Order::default());
    }
    let orders = &mut orders[..terms + 2];

    // Both recurrences run downward, the stable way, from orders high enough to forget the start.
    let largest_z = m.norm_sqr().sqrt() * x.reduce_max();
    let first_order = ((largest_z + 7.5 * rough_cube_root(largest_z)) as usize + 3).max(terms + 1);
    let inverse_z = Complex { re: inverse_x * inverse_m.re, im: inverse_x * inverse_m.im };
    let mut u = Complex { re: zero, im: zero };
    let mut order = f64x8::splat(simd, first_order as f64);
    let (mut psi, mut psi_above) = (zero, zero);
    for n in (0..=first_order).rev() {
        let weight = order.mul_add(2.0, 1.0);
        let inverse_u = Complex {
            re: weight.mul_sub(inverse_z.re, u.re),
            im: weight.mul_sub(inverse_z.im, u.im),
        };
        let inverse_norm = one / inverse_u.dot(inverse_u);
        u = Complex { re: inverse_u.re * inverse_norm, im: -inverse_u.im * inverse_norm };
        if let Some(stored) = orders.get_mut(n) {
            // Each lane starts at its own order, or a small sphere's ψ would overflow.
            psi = order.simd_eq(last_term + 1.0).select(one, psi);
            *stored = Order { psi: psi.to_array(), u_re: u.re.to_array(), u_im: u.im.to_array() };
            (psi, psi_above) = ((weight * inverse_x).mul_sub(psi, psi_above), psi);
        }
        order -= one;
    }
    // ψ₋₁ = cos x and ψ₀ = sin x fix the factor. Unlike dividing by sin x, this cannot fail.
    let scale = one / psi.mul_add(psi, psi_above * psi_above).sqrt();
    let (cos_x, sin_x) = (psi * scale, psi_above * scale);

    let contrast = inverse_m * inverse_m - 1.0;
    let mut chi = [cos_x, cos_x.mul_add(inverse_x, sin_x)];
    let mut psi = [sin_x, f64x8::load_array_ref(simd, &orders[1].psi) * scale];
    let nothing = Complex { re: zero, im: zero };
    let (mut a_before, mut b_before, mut backward) = (nothing, nothing, nothing);
    let (mut scattering, mut absorption, mut forward, mut phase) = (zero, zero, zero, zero);
    let (mut n, mut inverse_n) = (0.0, 1.0);
    for above in &orders[2..] {
        n += 1.0;
        let weight = 2.0 * n + 1.0;
        // χ grows without bound, so a lane that has finished holds it still and adds nothing.
        let is_active = last_term.simd_ge(n);
        chi = [chi[1], is_active.select((inverse_x * weight).mul_sub(chi[1], chi[0]), one)];
        psi = [psi[1], f64x8::load_array_ref(simd, &above.psi) * scale];
        let u = Complex {
            re: f64x8::load_array_ref(simd, &above.u_re),
            im: f64x8::load_array_ref(simd, &above.u_im),
        };

        let (u_over_m, next_over_x) = (u.times(inverse_m), inverse_x * (n + 1.0));
        let f_a = Complex {
            re: next_over_x.mul_sub(contrast.re, u_over_m.re),
            im: next_over_x.mul_sub(contrast.im, u_over_m.im),
        };
        let f_b = u.times(-m);
        let ((top_a, bottom_a), (top_b, bottom_b)) =
            (fraction(f_a, psi, chi), fraction(f_b, psi, chi));
        let (norm_a, norm_b) = (bottom_a.dot(bottom_a), bottom_b.dot(bottom_b));
        let inverse_norms = is_active.select(one / (norm_a * norm_b), zero);
        let (inverse_norm_a, inverse_norm_b) = (inverse_norms * norm_b, inverse_norms * norm_a);
        let (a, b) =
            (quotient(top_a, bottom_a, inverse_norm_a), quotient(top_b, bottom_b, inverse_norm_b));

        scattering = a.dot_add(a, b.dot(b)).mul_add(weight, scattering);
        absorption =
            f_a.im.mul_add(inverse_norm_a, f_b.im * inverse_norm_b).mul_add(-weight, absorption);
        phase = (a.im + b.im).mul_add(-weight, phase);
        backward = Complex {
            re: (a.re - b.re).mul_sub(weight, backward.re),
            im: (a.im - b.im).mul_sub(weight, backward.im),
        };
        let inverse_next = 1.0 / (n + 1.0);
        forward = a
            .dot_add(a_before, b.dot(b_before))
            .mul_add(n - inverse_n, a.dot(b).mul_add(inverse_n + inverse_next, forward));
        (a_before, b_before, inverse_n) = (a, b, inverse_next);
    }
    let inverse_area = inverse_x * inverse_x;
    let twice = inverse_area * 2.0;
    [
        (scattering * twice).to_array(),
        (absorption * twice).to_array(),
        (backward.dot(backward) * inverse_area).to_array(),
        (forward * twice * 2.0).to_array(),
        (phase * twice).to_array(),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_agree(found: Block, expected: Block, lane: usize, expected_lane: usize) {
        let extinction = expected[0][expected_lane] + expected[1][expected_lane];
        for part in 0..PARTS {
            let (found, expected) = (found[part][lane], expected[part][expected_lane]);
            let scale = if part < Part::Forward as usize {
                expected
            } else {
                extinction.max(expected.abs())
            };
            assert!(
                (found - expected).abs() <= 1e-8 * scale,
                "part {part}: {found} against {expected}"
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
                Series { level, orders: Vec::new() }
                    .solve(RefractiveIndex::new(n, k).unwrap(), &SIZES)
            };
            for level in levels.into_iter().flatten() {
                (0..LANES).for_each(|lane| {
                    assert_agree(solve(level), solve(Level::fallback()), lane, lane)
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
}
