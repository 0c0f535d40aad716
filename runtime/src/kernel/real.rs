//! Either precision, for the sums over lines that are written once for both.

use super::double;
use super::lanes::Lanes;
use super::math::power_of_two;
use core::mem::MaybeUninit;
use core::ops::{Add, Div, Mul, Sub};

pub(crate) trait Real:
    Copy
    + Default
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    const IS_SINGLE: bool;

    fn of(value: f64) -> Self;
    fn wide(self) -> f64;
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self;
    fn sqrt(self) -> Self;
    /// For x within ±80.
    fn exp<L: Lanes>(x: Self) -> Self;
    /// For x within ±0.235, in half the steps.
    fn small_exp<L: Lanes>(x: Self) -> Self;

    /// For any x up to 80: what would be next to nothing is zero.
    #[inline(always)]
    fn decay<L: Lanes>(x: Self) -> Self {
        let value = Self::exp::<L>(x);
        if x > Self::of(-80.0) { value } else { Self::default() }
    }

    /// The nearest value, and what that leaves out.
    #[inline(always)]
    fn split(value: f64) -> [Self; 2] {
        [Self::of(value), Self::of(value - Self::of(value).wide())]
    }
}

impl Real for f64 {
    const IS_SINGLE: bool = false;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn wide(self) -> f64 {
        self
    }

    #[inline(always)]
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self {
        L::double_mul_add(a, b, c)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        double::sqrt(self)
    }

    #[inline(always)]
    fn exp<L: Lanes>(x: Self) -> Self {
        double::exp::<L>(x)
    }

    #[inline(always)]
    fn small_exp<L: Lanes>(x: Self) -> Self {
        double::small_exp::<L>(x)
    }
}

impl Real for f32 {
    const IS_SINGLE: bool = true;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }

    #[inline(always)]
    fn wide(self) -> f64 {
        self.into()
    }

    #[inline(always)]
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self {
        L::scalar_mul_add(a, b, c)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        #[cfg(feature = "std")]
        return f32::sqrt(self);
        #[cfg(not(feature = "std"))]
        libm::sqrtf(self)
    }

    #[inline(always)]
    fn exp<L: Lanes>(x: Self) -> Self {
        power_of_two::<L>(x * core::f32::consts::LOG2_E)
    }

    #[inline(always)]
    fn small_exp<L: Lanes>(x: Self) -> Self {
        let (fma, square) = (L::scalar_mul_add, x * x);
        let high = fma(square, fma(x, 1.0 / 120.0, 1.0 / 24.0), fma(x, 1.0 / 6.0, 0.5));
        fma(square, high, x) + 1.0
    }
}

/// A vector that straddled two cache lines would stall its next reader.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Aligned<F, const N: usize>(pub [F; N]);

impl<F, const N: usize> Aligned<F, N> {
    /// `value` must be `#[inline(always)]`, to be compiled with the caller's instruction set, which
    /// `array::from_fn` does not promise. Zeroing the array first would cost a tenth of a gas query.
    #[inline(always)]
    pub fn of(value: impl Fn(usize) -> F) -> Self {
        let mut whole = MaybeUninit::<Self>::uninit();
        // SAFETY: the struct is its array, and all of that is written.
        unsafe {
            let values = (&raw mut (*whole.as_mut_ptr()).0).cast::<F>();
            for i in 0..N {
                values.add(i).write(value(i));
            }
            whole.assume_init()
        }
    }
}

/// In halves, as a vector adds itself up. `N` is a power of two.
#[inline(always)]
pub(crate) fn total<F: Real, const N: usize>(mut lanes: [F; N]) -> F {
    let mut half = N / 2;
    while half > 0 {
        for lane in 0..half {
            lanes[lane] = lanes[lane] + lanes[lane + half];
        }
        half /= 2;
    }
    lanes[0]
}
