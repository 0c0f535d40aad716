//! Functions that are generic over `f32` and `f64`, so that the sums over absorption lines are
//! written once for both precisions.

use super::double;
use super::lanes::{Lanes, Number};
use super::math::{exp2_of_product, horner, unclamped_exp2};

/// A scalar `f32` or `f64`.
pub(crate) trait Real: Number + Default + PartialOrd + 'static {
    /// Converts to `f64`.
    fn wide(self) -> f64;

    /// e^x for any x up to 80. It returns zero below -80.
    #[inline(always)]
    fn decay<L: Lanes>(x: Self) -> Self {
        let value = Self::exp::<L>(x);
        if x > Self::of(-80.0) { value } else { Self::default() }
    }

    /// Splits an `f64` into the nearest value of this precision and the remainder.
    #[inline(always)]
    fn split(value: f64) -> [Self; 2] {
        [Self::of(value), Self::of(value - Self::of(value).wide())]
    }
}

pub(crate) trait Exponential: Number {
    /// e^x, for x within ±80.
    #[inline(always)]
    fn exp<L: Lanes>(x: Self) -> Self {
        match Self::IS_SINGLE {
            true => unclamped_exp2::<L, _>(x * Self::of(core::f64::consts::LOG2_E)),
            false => double::generic_exp::<L, _>(x),
        }
    }

    /// e^(`factor` × `x`), for a product within ±80. It is faster when many values share `factor`.
    #[inline(always)]
    fn exp_of_product<L: Lanes>(factor: Self, x: Self) -> Self {
        match Self::IS_SINGLE {
            true => exp2_of_product::<L, _>(factor * Self::of(core::f64::consts::LOG2_E), x),
            false => double::generic_exp::<L, _>(factor * x),
        }
    }

    /// e^x for x within ±0.145, in half the operations. The error is 6e-7 in `f32` and 4e-10 in
    /// `f64`.
    #[inline(always)]
    fn small_exp<L: Lanes>(x: Self) -> Self {
        let terms = &const { double::inverse_factorials::<7>(0, 1) };
        horner::<L, _>(x, &terms[..if Self::IS_SINGLE { 5 } else { 7 }])
    }

    /// ln((1 + s)/(1 - s)), for s within ±0.17. It is accurate to rounding in `f32`, and to 1e-12
    /// in `f64`.
    #[inline(always)]
    fn twice_atanh<L: Lanes>(s: Self) -> Self {
        let terms =
            &const { [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0] };
        s * double::polynomial::<L, _>(s * s, &terms[..if Self::IS_SINGLE { 4 } else { 7 }])
    }
}

impl<N: Number> Exponential for N {}

macro_rules! real {
    ($float:ident, $mul_add:ident, $sqrt:ident) => {
        impl Number for $float {
            const IS_SINGLE: bool = size_of::<Self>() == 4;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self {
                L::$mul_add(a, b, c)
            }

            /// Prefers the standard library, because a call to libm prevents vectorisation.
            #[inline(always)]
            fn sqrt(self) -> Self {
                #[cfg(feature = "std")]
                return $float::sqrt(self);
                #[cfg(not(feature = "std"))]
                libm::$sqrt(self)
            }

            #[inline(always)]
            fn at_most(self, limit: Self) -> Self {
                if self < limit { self } else { limit }
            }

            #[inline(always)]
            fn times_power_of_two(self, rounded: Self) -> Self {
                Self::from_bits(
                    self.to_bits().wrapping_add(rounded.to_bits() << (Self::MANTISSA_DIGITS - 1)),
                )
            }
        }

        impl Real for $float {
            #[inline(always)]
            fn wide(self) -> f64 {
                self.into()
            }
        }
    };
}

real!(f32, scalar_mul_add, sqrtf);
real!(f64, double_mul_add, sqrt);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Portable;

    #[test]
    fn the_short_series_match_libm() {
        for x in (-145..=145).map(|step| f64::from(step) * 1e-3) {
            assert!((f64::small_exp::<Portable>(x) / libm::exp(x) - 1.0).abs() < 4e-10, "exp({x})");
        }
        for s in (-170..=170).map(|step| f64::from(step) * 1e-3) {
            assert!((f64::twice_atanh::<Portable>(s) - 2.0 * libm::atanh(s)).abs() < 1e-12, "{s}");
        }
    }
}
