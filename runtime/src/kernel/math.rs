//! Single-precision log2 and exp2 that vectorise.
//!
//! Each splits off the binary exponent and evaluates a minimax polynomial on the remainder. Unlike
//! library calls, they have no branches, so the compiler can vectorise them across a batch.

use super::lanes::{Lanes, Number};
use super::portable::Portable;

/// Adding this rounds a small `f32` to an integer, which then sits in the low bits.
const ROUNDER: f64 = 12_582_912.0;

/// Unlike `clamp`, this is two instructions, and turns NaN into `low`.
#[inline(always)]
pub(crate) fn clamp_nan_to_low(value: f32, low: f32, high: f32) -> f32 {
    let raised = if value > low { value } else { low };
    if raised < high { raised } else { high }
}

/// `scale` × log2 x, from a minimax polynomial on √½..√2. The logarithm is within 1e-7 plus
/// rounding for positive normal `x`, and lies within ±257 for any bit pattern.
#[inline(always)]
pub(crate) fn scaled_log2<L: Lanes>(x: f32, scale: f32) -> f32 {
    let fma = L::scalar_mul_add;
    let exponent =
        (x.to_bits().wrapping_sub(core::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32) >> 23;
    let f = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32)) - 1.0;
    let f2 = f * f;
    let low = fma(f2, fma(f, -0.360_087_22, 0.480_939_45), fma(f, -0.721_357_17, 1.442_694_8));
    let high = fma(f2, fma(f, -0.145_744_71, 0.236_890_45), fma(f, -0.250_069, 0.286_707_43));
    fma(f * scale, fma(f2 * f2, high, low), exponent as f32 * scale)
}

#[inline]
pub(crate) fn log2(x: f32) -> f32 {
    scaled_log2::<Portable>(x, 1.0)
}

/// 2^x to a relative 2e-7. The result is always positive and finite.
#[inline(always)]
pub(crate) fn exp2<L: Lanes>(x: f32) -> f32 {
    unclamped_exp2::<L, _>(clamp_nan_to_low(x, -125.0, 125.0))
}

/// [`exp2`] of each lane of a vector, with identical rounding.
#[inline(always)]
pub(crate) fn wide_exp2<L: Lanes, N: Number>(x: N) -> N {
    let negated = (N::of(0.0) - x).at_most(N::of(125.0));
    unclamped_exp2::<L, _>((N::of(0.0) - negated).at_most(N::of(125.0)))
}

/// A minimax polynomial for 2^x on -½..½, lowest power first.
const EXP2_COEFFICIENTS: [f64; 6] =
    [1.000_000_1, 0.693_146_94, 0.240_221_2, 0.055_507_13, 0.009_675_541, 0.001_327_647_2];

/// 2^x, for x within ±125.
#[inline(always)]
pub(super) fn unclamped_exp2<L: Lanes, N: Number>(x: N) -> N {
    let (fma, of, [c0, c1, c2, c3, c4, c5]) = (N::fma::<L>, N::of, EXP2_COEFFICIENTS);
    let rounded = x + of(ROUNDER);
    let f = x - (rounded - of(ROUNDER));
    let f2 = f * f;
    let high = fma(f2, fma(f, of(c5), of(c4)), fma(f, of(c3), of(c2)));
    fma(f2, high, fma(f, of(c1), of(c0))).times_power_of_two(rounded)
}

/// 2^(a b) in the fewest instructions, for loops where throughput matters more than latency.
#[inline(always)]
pub(super) fn exp2_of_product<L: Lanes, N: Number>(a: N, b: N) -> N {
    let rounded = N::fma::<L>(a, b, N::of(ROUNDER));
    horner::<L, _>(N::fma::<L>(a, b, N::of(ROUNDER) - rounded), &EXP2_COEFFICIENTS)
        .times_power_of_two(rounded)
}

#[inline(always)]
pub(super) fn horner<L: Lanes, N: Number>(x: N, coefficients: &[f64]) -> N {
    let Some((&last, others)) = coefficients.split_last() else { return N::of(0.0) };
    let mut sum = N::of(last);
    for &coefficient in others.iter().rev() {
        sum = N::fma::<L>(sum, x, N::of(coefficient));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithm_and_exponential_match_libm() {
        for step in -20_000..20_000 {
            let x = step as f32 * 1.37e-3;
            let power = libm::exp2(x.into());
            assert!((f64::from(exp2::<Portable>(x)) / power - 1.0).abs() < 3e-7, "exp2({x})");
            let exact = libm::log2(f64::from(power as f32));
            let error = f64::from(log2(power as f32)) - exact;
            assert!(error.abs() < 1.5e-7 * exact.abs().max(1.0), "log2({power})");
        }
    }
}
