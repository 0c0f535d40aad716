//! [`Lanes`] for x86-64 processors with fused multiply-add, and run-time detection of their
//! instruction sets.

use super::lanes::{Lanes, Task};
use super::{avx, portable};
use core::arch::x86_64::{
    __m128, _MM_HINT_T0, _mm_add_ps, _mm_add_ss, _mm_cvtss_f32, _mm_fmadd_ps, _mm_movehdup_ps,
    _mm_movehl_ps, _mm_mul_ps, _mm_prefetch,
};
use core::sync::atomic::{AtomicU8, Ordering};

/// An instruction set that this processor supports. Only run-time detection can create one.
#[derive(Clone, Copy)]
pub(crate) struct Level(u8);

const UNKNOWN: u8 = 0;
const BASELINE: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

static BEST: AtomicU8 = AtomicU8::new(UNKNOWN);

#[cold]
fn detect() -> u8 {
    use std::is_x86_feature_detected as has;
    // VBMI2 marks the processors that run AVX-512 without slowing their clock.
    let has_avx512 = has!("avx512f") && has!("avx512vl") && has!("avx512dq") && has!("avx512vbmi2");
    let level = match has!("avx2") && has!("fma") {
        true if has_avx512 => AVX512,
        true => AVX2,
        false => BASELINE,
    };
    BEST.store(level, Ordering::Relaxed);
    level
}

impl Level {
    #[inline(always)]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            UNKNOWN => Self(detect()),
            level => Self(level),
        }
    }

    /// Every level that this processor has, the portable one first.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        (BASELINE..=detect()).map(Self)
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T, [x, y, z]: [f32; 3]) -> T::Output {
        #[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512dq")]
        fn avx512<T: Task>(task: T, x: f32, y: f32, z: f32) -> T::Output {
            task.run::<Fused>([x, y, z])
        }
        #[target_feature(enable = "avx2,fma")]
        fn avx2<T: Task>(task: T, x: f32, y: f32, z: f32) -> T::Output {
            task.run::<Fused>([x, y, z])
        }
        match self.0 {
            // SAFETY: `detect` found these features.
            AVX512 => unsafe { avx512(task, x, y, z) },
            // SAFETY: likewise.
            AVX2 => unsafe { avx2(task, x, y, z) },
            _ => portable::run(task, x, y, z),
        }
    }
}

/// Private, so that only [`Level::run`] can run code on it.
#[derive(Clone, Copy)]
struct Fused(__m128);

impl Lanes for Fused {
    type Singles = avx::Singles;
    type Doubles = avx::Doubles;

    #[inline(always)]
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn double_mul_add(a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn columns(rows: &[[f32; 4]]) -> [avx::Singles; 4] {
        avx::columns(rows.first_chunk().unwrap_or(&[[f32::NAN; 4]; 8]))
    }

    #[inline(always)]
    fn look_up<const N: usize>(table: &[u32; 8], indices: &[u32; N], out: &mut [u32; N]) {
        for (out, indices) in out.as_chunks_mut().0.iter_mut().zip(indices.as_chunks().0) {
            *out = avx::look_up(*table, *indices);
        }
    }

    #[inline(always)]
    fn prefetch(address: *const u8) {
        // SAFETY: a prefetch cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    #[inline(always)]
    fn new(values: [f32; 4]) -> Self {
        // SAFETY: both types are four `f32` with no invalid patterns.
        Self(unsafe { core::mem::transmute::<[f32; 4], __m128>(values) })
    }

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: any sixteen bytes are four `f32`, little-endian as the format is.
        Self(unsafe { core::mem::transmute::<[u8; 16], __m128>(*bytes) })
    }

    #[inline(always)]
    fn to_array(self) -> [f32; 4] {
        // SAFETY: as in `new`.
        unsafe { core::mem::transmute::<__m128, [f32; 4]>(self.0) }
    }

    #[inline(always)]
    fn add(self, addend: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { _mm_add_ps(self.0, addend.0) })
    }

    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { _mm_mul_ps(self.0, factor.0) })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { _mm_fmadd_ps(self.0, factor.0, addend.0) })
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        // SAFETY: see the type.
        unsafe {
            let pairs = _mm_add_ps(self.0, _mm_movehl_ps(self.0, self.0));
            _mm_cvtss_f32(_mm_add_ss(pairs, _mm_movehdup_ps(pairs)))
        }
    }
}
