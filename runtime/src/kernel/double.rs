//! Functions in double precision that vectorise, for sums over lines and for bands.

use super::lanes::Lanes;
use core::f64::consts::{LN_2, LOG2_E, PI, TAU};

/// Adding this rounds a small `f64` to an integer, which then sits in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// 1/n! for n = `first`, `first + step`, and so on.
const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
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

/// Even and odd powers are summed apart, which halves the wait.
#[inline(always)]
fn polynomial<L: Lanes, const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    let (mut sums, square) = ([0.0; 2], x * x);
    for power in (0..N).rev() {
        sums[power % 2] = match power + 2 < N {
            true => L::double_mul_add(sums[power % 2], square, coefficients[power]),
            false => coefficients[power],
        };
    }
    L::double_mul_add(sums[1], x, sums[0])
}

/// Within 1e-12 of ln(a/b), for a ratio of 0.57 to 1.75.
#[inline(always)]
pub(crate) fn ln_ratio<L: Lanes>(a: f64, b: f64) -> f64 {
    const ATANH: [f64; 10] = {
        let (mut terms, mut n) = ([0.0; 10], 0);
        while n < 10 {
            terms[n] = 2.0 / (2 * n + 1) as f64;
            n += 1;
        }
        terms
    };
    let s = (a - b) / (a + b);
    s * polynomial::<L, 10>(s * s, &ATANH)
}

/// Within 1e-11 of e^x, for x within ±700.
#[inline(always)]
pub(crate) fn exp<L: Lanes>(x: f64) -> f64 {
    let rounded = L::double_mul_add(x, LOG2_E, ROUNDER);
    let rest = L::double_mul_add(rounded - ROUNDER, -LN_2, x);
    let mantissa = polynomial::<L, 10>(rest, &const { inverse_factorials(0, 1) });
    f64::from_bits(mantissa.to_bits().wrapping_add(rounded.to_bits() << 52))
}

/// Within 3e-10 of e^x, for x within ±0.235, in half the steps of [`exp`].
#[inline(always)]
pub(crate) fn small_exp<L: Lanes>(x: f64) -> f64 {
    polynomial::<L, 8>(x, &const { inverse_factorials(0, 1) })
}

/// [`exp`] for any x up to 700: what would underflow is zero.
#[inline(always)]
pub(crate) fn decay<L: Lanes>(x: f64) -> f64 {
    let value = exp::<L>(x);
    if x > -700.0 { value } else { 0.0 }
}

/// The sine and cosine, within 1e-10 plus the rounding of the angle.
#[inline(always)]
pub(crate) fn sin_cos<L: Lanes>(radians: f64) -> (f64, f64) {
    let turns = radians * (1.0 / TAU);
    let half = PI * (turns - ((turns + ROUNDER) - ROUNDER));
    let sin = half * polynomial::<L, 8>(-half * half, &const { inverse_factorials(1, 2) });
    let cos = polynomial::<L, 9>(-half * half, &const { inverse_factorials(0, 2) });
    (2.0 * sin * cos, (cos - sin) * (cos + sin))
}

/// The system's, where there is one, takes half of libm's time.
#[inline(always)]
pub(crate) fn scalar_ln(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.ln();
    #[cfg(not(feature = "std"))]
    libm::log(x)
}

/// Likewise.
#[inline(always)]
pub(crate) fn scalar_exp(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.exp();
    #[cfg(not(feature = "std"))]
    libm::exp(x)
}

/// A positive number to a power. libm's own would cost firmware 3 kB.
#[inline(always)]
pub(crate) fn scalar_pow(base: f64, power: f64) -> f64 {
    scalar_exp(power * scalar_ln(base))
}

/// libm's root would keep a loop from being vectorised.
#[inline(always)]
pub(crate) fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(x)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Portable;

    #[test]
    fn the_exponential_logarithm_sine_and_cosine_match_libm() {
        for x in (-20_000..20_000).map(|step| f64::from(step) * 0.0337) {
            assert!((exp::<Portable>(x) / libm::exp(x) - 1.0).abs() < 1e-11, "exp({x})");
            let (sin, cos) = sin_cos::<Portable>(x);
            assert!((sin - libm::sin(x)).abs() + (cos - libm::cos(x)).abs() < 1e-10, "{x}");
        }
        for x in (-235..=235).map(|step| f64::from(step) * 1e-3) {
            assert!((small_exp::<Portable>(x) / libm::exp(x) - 1.0).abs() < 3e-10, "exp({x})");
        }
        for ratio in (57..=175).map(|percent| f64::from(percent) / 100.0) {
            assert!((ln_ratio::<Portable>(ratio, 1.0) - libm::log(ratio)).abs() < 1e-12, "{ratio}");
        }
        assert_eq!(decay::<Portable>(-1e12), 0.0);
    }
}
