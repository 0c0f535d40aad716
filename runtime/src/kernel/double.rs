//! Double-precision exponential, sine and cosine that vectorise, for sums over absorption lines and
//! for frequency bands.
//!
//! Each reduces its argument and sums a Taylor series, with no branches. The `scalar_` functions
//! call the standard library, or libm without `std`.

use super::lanes::{Lanes, Number};
use core::f64::consts::{LN_2, LOG2_E, PI, TAU};

/// Adding this rounds a small `f64` to an integer, which then sits in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// 1/n! for n = `first`, `first + step`, and so on.
pub(super) const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let (mut terms, mut n, mut factorial) = ([0.0; N], 0, 1.0);
    while n < first + N * step {
        if n >= first && (n - first).is_multiple_of(step) {
            terms[(n - first) / step] = 1.0 / factorial;
        }
        n += 1;
        factorial *= n as f64;
    }
    terms
}

/// Evaluates a polynomial, lowest power first. Summing even and odd powers separately halves the
/// latency.
#[inline(always)]
pub(super) fn polynomial<L: Lanes, N: Number>(x: N, coefficients: &[f64]) -> N {
    let (mut sums, square) = ([N::of(0.0); 2], x * x);
    for power in (0..coefficients.len()).rev() {
        sums[power % 2] = match power + 2 < coefficients.len() {
            true => N::fma::<L>(sums[power % 2], square, N::of(coefficients[power])),
            false => N::of(coefficients[power]),
        };
    }
    N::fma::<L>(sums[1], x, sums[0])
}

/// [`exp`] for an `f64` or a vector of them.
#[inline(always)]
pub(super) fn generic_exp<L: Lanes, N: Number>(x: N) -> N {
    let rounded = N::fma::<L>(x, N::of(LOG2_E), N::of(ROUNDER));
    let rest = N::fma::<L>(rounded - N::of(ROUNDER), N::of(-LN_2), x);
    polynomial::<L, _>(rest, &const { inverse_factorials::<10>(0, 1) }).times_power_of_two(rounded)
}

/// e^x to a relative 1e-11, for x within ±700.
#[inline(always)]
pub(crate) fn exp<L: Lanes>(x: f64) -> f64 {
    generic_exp::<L, _>(x)
}

/// [`exp`] for any x up to 700. It returns zero below -700, instead of underflowing.
#[inline(always)]
pub(crate) fn decay<L: Lanes>(x: f64) -> f64 {
    let value = exp::<L>(x);
    if x > -700.0 { value } else { 0.0 }
}

/// The sine within 1e-11, for angles within ±π/2.
#[inline(always)]
pub(crate) fn small_sin<L: Lanes>(radians: f64) -> f64 {
    radians * polynomial::<L, _>(-radians * radians, &const { inverse_factorials::<8>(1, 2) })
}

/// The sine and cosine, within 1e-10 plus the rounding of the angle.
#[inline(always)]
pub(crate) fn sin_cos<L: Lanes>(radians: f64) -> (f64, f64) {
    let turns = radians * (1.0 / TAU);
    let half = PI * (turns - ((turns + ROUNDER) - ROUNDER));
    let sin = small_sin::<L>(half);
    let cos = polynomial::<L, _>(-half * half, &const { inverse_factorials::<9>(0, 2) });
    (2.0 * sin * cos, (cos - sin) * (cos + sin))
}

/// The natural logarithm. The standard library's takes half the time of libm's.
#[inline(always)]
pub(crate) fn scalar_ln(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.ln();
    #[cfg(not(feature = "std"))]
    libm::log(x)
}

/// e^x, from the same source as [`scalar_ln`].
#[inline(always)]
pub(crate) fn scalar_exp(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.exp();
    #[cfg(not(feature = "std"))]
    libm::exp(x)
}

/// `base` to the `power`, for a positive base. libm's `pow` would add 3 kB to firmware.
#[inline(always)]
pub(crate) fn scalar_pow(base: f64, power: f64) -> f64 {
    scalar_exp(power * scalar_ln(base))
}

#[inline(always)]
pub(crate) fn sqrt(x: f64) -> f64 {
    Number::sqrt(x)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Portable;

    #[test]
    fn the_exponential_sine_and_cosine_match_libm() {
        for x in (-20_000..20_000).map(|step| f64::from(step) * 0.0337) {
            assert!((exp::<Portable>(x) / libm::exp(x) - 1.0).abs() < 1e-11, "exp({x})");
            let (sin, cos) = sin_cos::<Portable>(x);
            assert!((sin - libm::sin(x)).abs() + (cos - libm::cos(x)).abs() < 1e-10, "{x}");
        }
        assert_eq!(decay::<Portable>(-1e12), 0.0);
    }
}
