//! Eight numbers side by side, real or complex, in either precision.

use fearless_simd::{f32x8, f64x8, prelude::*};
use num_complex::Complex64;

/// The number of spheres solved together.
pub(crate) const LANES: usize = 8;

/// The precision in which the series's terms are worked out.
pub(super) trait Real: SimdFloatElement + Into<f64> {
    /// The series ends this many times x^⅓ past x. Wiscombe's 4 leaves 1e-6 in backscatter, and 6 leaves 1e-11.
    const TERMS_PAST_EDGE: f64;
    type Vector<S: Simd>: SimdFloat<S, Element = Self, Array = [Self; LANES]>;

    fn of(value: f64) -> Self;
    fn narrow<S: Simd>(values: f64x8<S>) -> Self::Vector<S>;
    fn widen<S: Simd>(values: Self::Vector<S>) -> f64x8<S>;
    /// `top` over each of two values.
    fn over_each<S: Simd>(top: Self::Vector<S>, both: [Self::Vector<S>; 2])
    -> [Self::Vector<S>; 2];
}

impl Real for f64 {
    const TERMS_PAST_EDGE: f64 = 6.0;
    type Vector<S: Simd> = f64x8<S>;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn narrow<S: Simd>(values: f64x8<S>) -> f64x8<S> {
        values
    }

    #[inline(always)]
    fn widen<S: Simd>(values: f64x8<S>) -> f64x8<S> {
        values
    }

    #[inline(always)]
    fn over_each<S: Simd>(top: f64x8<S>, [a, b]: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
        let over_both = top / (a * b);
        [over_both * b, over_both * a]
    }
}

impl Real for f32 {
    const TERMS_PAST_EDGE: f64 = 5.0;
    type Vector<S: Simd> = f32x8<S>;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as Self
    }

    #[inline(always)]
    fn narrow<S: Simd>(values: f64x8<S>) -> f32x8<S> {
        let (low, high) = values.split();
        low.narrow(high)
    }

    #[inline(always)]
    fn widen<S: Simd>(values: f32x8<S>) -> f64x8<S> {
        let (low, high) = values.widen();
        low.combine(high)
    }

    /// The product could overflow, and these divisions are cheap.
    #[inline(always)]
    fn over_each<S: Simd>(top: f32x8<S>, [a, b]: [f32x8<S>; 2]) -> [f32x8<S>; 2] {
        [top / a, top / b]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Complex<T: Real, S: Simd> {
    pub re: T::Vector<S>,
    pub im: T::Vector<S>,
}

impl<T: Real, S: Simd> Complex<T, S> {
    /// Re(self × conj(other)) + addend
    #[inline(always)]
    pub fn dot_add(self, other: Self, addend: T::Vector<S>) -> T::Vector<S> {
        self.re.mul_add(other.re, self.im.mul_add(other.im, addend))
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> T::Vector<S> {
        self.re.mul_add(other.re, self.im * other.im)
    }

    #[inline(always)]
    pub fn times(self, factor: Complex64) -> Self {
        let (re, im) = (T::of(factor.re), T::of(factor.im));
        Self { re: self.re.mul_add(re, self.im * -im), im: self.re.mul_add(im, self.im * re) }
    }

    /// `inverse_norm` is 1 / |`bottom`|².
    #[inline(always)]
    pub fn over(self, bottom: Self, inverse_norm: T::Vector<S>) -> Self {
        Self {
            re: self.dot(bottom) * inverse_norm,
            im: self.im.mul_sub(bottom.re, self.re * bottom.im) * inverse_norm,
        }
    }
}
