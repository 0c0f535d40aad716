//! 256-bit vectors for x86-64. They may be used only through [`Lanes`] that exist after AVX2 and
//! FMA have been detected, which is what makes the intrinsics here safe.

use super::lanes::{Lanes, Number, Wide, total};
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{Add, Div, Mul, Sub};

macro_rules! operator {
    ($vector:ident, $name:ident, $method:ident, $instruction:ident) => {
        impl $name for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: see the module.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        }
    };
}

macro_rules! vector {
    ($name:ident($raw:ty) = [$float:ty; $lanes:literal], $add:ident, $sub:ident, $mul:ident, $div:ident, $fma:ident, $sqrt:ident, $min:ident, $shift:expr, $add_bits:ident) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name($raw);

        operator!($name, Add, add, $add);
        operator!($name, Sub, sub, $sub);
        operator!($name, Mul, mul, $mul);
        operator!($name, Div, div, $div);

        impl $name {
            #[inline(always)]
            fn new(items: [$float; $lanes]) -> Self {
                // SAFETY: both types hold the same number of floats, and any bit pattern is valid.
                Self(unsafe { transmute::<[$float; $lanes], $raw>(items) })
            }

            #[inline(always)]
            fn to_array(self) -> [$float; $lanes] {
                // SAFETY: likewise.
                unsafe { transmute::<$raw, [$float; $lanes]>(self.0) }
            }
        }

        impl Number for $name {
            const IS_SINGLE: bool = <$float>::IS_SINGLE;

            #[inline(always)]
            fn of(value: f64) -> Self {
                Self::splat(value as $float)
            }

            #[inline(always)]
            fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self {
                // SAFETY: see the module.
                Self(unsafe { $fma(a.0, b.0, c.0) })
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                // SAFETY: see the module.
                Self(unsafe { $sqrt(self.0) })
            }

            #[inline(always)]
            fn at_most(self, limit: Self) -> Self {
                // SAFETY: see the module.
                Self(unsafe { $min(self.0, limit.0) })
            }

            #[inline(always)]
            fn times_power_of_two(self, rounded: Self) -> Self {
                // SAFETY: see the module. Any bit pattern is a valid float and a valid integer.
                unsafe {
                    let [bits, power] = transmute::<[$raw; 2], [__m256i; 2]>([self.0, rounded.0]);
                    Self(transmute::<__m256i, $raw>($add_bits(bits, $shift(power))))
                }
            }
        }

        impl Wide for $name {
            type Item = $float;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat(value: $float) -> Self {
                Self::new([value; $lanes])
            }

            #[inline(always)]
            fn load(items: &[$float]) -> Self {
                Self::new(items.first_chunk().map_or([<$float>::NAN; $lanes], |&first| first))
            }

            #[inline(always)]
            fn store(self, items: &mut [$float]) {
                if let Some(first) = items.first_chunk_mut() {
                    *first = self.to_array();
                }
            }

            #[inline(always)]
            fn first(self) -> $float {
                self.to_array()[0]
            }

            #[inline(always)]
            fn total(self) -> $float {
                total(self.to_array())
            }
        }
    };
}

vector!(
    Singles(__m256) = [f32; 8],
    _mm256_add_ps,
    _mm256_sub_ps,
    _mm256_mul_ps,
    _mm256_div_ps,
    _mm256_fmadd_ps,
    _mm256_sqrt_ps,
    _mm256_min_ps,
    _mm256_slli_epi32::<23>,
    _mm256_add_epi32
);
vector!(
    Doubles(__m256d) = [f64; 4],
    _mm256_add_pd,
    _mm256_sub_pd,
    _mm256_mul_pd,
    _mm256_div_pd,
    _mm256_fmadd_pd,
    _mm256_sqrt_pd,
    _mm256_min_pd,
    _mm256_slli_epi64::<52>,
    _mm256_add_epi64
);

/// Transposes eight rows of four, in half the shuffles that the compiler would use.
#[inline(always)]
pub(super) fn columns(rows: &[[f32; 4]; 8]) -> [Singles; 4] {
    // SAFETY: see the module. Each row is four numbers.
    unsafe {
        let mut pairs = [_mm256_setzero_ps(); 4];
        for (row, pair) in pairs.iter_mut().enumerate() {
            *pair = _mm256_loadu2_m128(rows[row + 4].as_ptr(), rows[row].as_ptr());
        }
        let (a, b) =
            (_mm256_unpacklo_ps(pairs[0], pairs[1]), _mm256_unpacklo_ps(pairs[2], pairs[3]));
        let (c, d) =
            (_mm256_unpackhi_ps(pairs[0], pairs[1]), _mm256_unpackhi_ps(pairs[2], pairs[3]));
        [
            Singles(_mm256_shuffle_ps::<0x44>(a, b)),
            Singles(_mm256_shuffle_ps::<0xee>(a, b)),
            Singles(_mm256_shuffle_ps::<0x44>(c, d)),
            Singles(_mm256_shuffle_ps::<0xee>(c, d)),
        ]
    }
}

#[inline(always)]
pub(super) fn look_up(table: [u32; 8], indices: [u32; 8]) -> [u32; 8] {
    // SAFETY: see the module. Both types are eight integers.
    unsafe {
        let [table, indices] = transmute::<[[u32; 8]; 2], [__m256i; 2]>([table, indices]);
        transmute::<__m256i, [u32; 8]>(_mm256_permutevar8x32_epi32(table, indices))
    }
}
