//! A [`Wide`] vector as a plain array, for processors that have no dedicated vector type in this
//! crate.

use super::lanes::{Lanes, Number, Wide, total};
use core::ops::{Add, Div, Mul, Sub};

/// Bare metal and plain WebAssembly have no SIMD, and code size matters there, so they use one
/// lane.
const HAS_VECTORS: bool =
    !cfg!(any(target_os = "none", all(target_family = "wasm", not(target_feature = "simd128"))));

pub(super) type Singles = Pack<f32, { if HAS_VECTORS { 8 } else { 1 } }>;
pub(super) type Doubles = Pack<f64, { if HAS_VECTORS { 4 } else { 1 } }>;

#[derive(Clone, Copy)]
pub(crate) struct Pack<F, const N: usize>([F; N]);

impl<F: Number, const N: usize> Pack<F, N> {
    #[inline(always)]
    fn map(mut self, each: impl Fn(F, usize) -> F) -> Self {
        for lane in 0..N {
            self.0[lane] = each(self.0[lane], lane);
        }
        self
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<F: Number, const N: usize> $name for Pack<F, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.map(|element, lane| element.$method(other.0[lane]))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<F: Number, const N: usize> Number for Pack<F, N> {
    const IS_SINGLE: bool = F::IS_SINGLE;

    #[inline(always)]
    fn of(value: f64) -> Self {
        Self::splat(F::of(value))
    }

    #[inline(always)]
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self {
        a.map(|element, lane| F::fma::<L>(element, b.0[lane], c.0[lane]))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.map(|element, _| element.sqrt())
    }

    #[inline(always)]
    fn at_most(self, limit: Self) -> Self {
        self.map(|element, lane| element.at_most(limit.0[lane]))
    }

    #[inline(always)]
    fn times_power_of_two(self, rounded: Self) -> Self {
        self.map(|element, lane| element.times_power_of_two(rounded.0[lane]))
    }
}

impl<F: Number, const N: usize> Wide for Pack<F, N> {
    type Item = F;
    const LANES: usize = N;

    #[inline(always)]
    fn splat(value: F) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn load(items: &[F]) -> Self {
        items.first_chunk().map_or(Self::of(f64::NAN), |&first| Self(first))
    }

    #[inline(always)]
    fn store(self, items: &mut [F]) {
        items.iter_mut().zip(self.0).for_each(|(item, element)| *item = element);
    }

    #[inline(always)]
    fn first(self) -> F {
        self.0[0]
    }

    #[inline(always)]
    fn total(self) -> F {
        total(self.0)
    }
}
