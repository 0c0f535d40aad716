//! SIMD vectors of eight real or complex numbers, in single or double precision.

use fearless_simd::{f32x8, f64x8, prelude::*};
use num_complex::Complex64;

/// The number of spheres solved together.
pub(crate) const LANES: usize = 8;

/// The floating-point type in which the terms of the Mie series are evaluated.
pub(super) trait Real: SimdFloatElement + Into<f64> {
    /// The series ends at about order x + c x^⅓, and this is c. Wiscombe's value of 4 leaves an
    /// error of 1e-6 in backscatter, and 6 leaves 1e-11.
    const EXTRA_TERMS_FACTOR: f64;
    type Vector<S: Simd>: SimdFloat<S, Element = Self, Array = [Self; LANES]>;

    fn of(value: f64) -> Self;
    fn narrow<S: Simd>(values: f64x8<S>) -> Self::Vector<S>;
    fn widen<S: Simd>(values: Self::Vector<S>) -> f64x8<S>;
    /// Divides `numerator` by each of two values.
    fn divide_by_each<S: Simd>(
        numerator: Self::Vector<S>,
        both: [Self::Vector<S>; 2],
    ) -> [Self::Vector<S>; 2];
}

impl Real for f64 {
    const EXTRA_TERMS_FACTOR: f64 = 6.0;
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
    fn divide_by_each<S: Simd>(numerator: f64x8<S>, [a, b]: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
        let over_both = numerator / (a * b);
        [over_both * b, over_both * a]
    }
}

impl Real for f32 {
    const EXTRA_TERMS_FACTOR: f64 = 5.0;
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

    /// Uses two divisions: the product could overflow `f32`, and these divisions are cheap.
    #[inline(always)]
    fn divide_by_each<S: Simd>(numerator: f32x8<S>, [a, b]: [f32x8<S>; 2]) -> [f32x8<S>; 2] {
        [numerator / a, numerator / b]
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

    /// Divides by `denominator`, given `inverse_norm` = 1 / |`denominator`|².
    #[inline(always)]
    pub fn divided_by(self, denominator: Self, inverse_norm: T::Vector<S>) -> Self {
        Self {
            re: self.dot(denominator) * inverse_norm,
            im: self.im.mul_sub(denominator.re, self.re * denominator.im) * inverse_norm,
        }
    }
}
