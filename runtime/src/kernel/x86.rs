//! Lanes for x86-64 processors with AVX2 and fused multiply-add.

use super::{Lanes, Task};
use core::arch::x86_64::{
    __m128, _mm_add_ps, _mm_add_ss, _mm_cvtss_f32, _mm_fmadd_ps, _mm_movehdup_ps, _mm_movehl_ps,
    _mm_mul_ps,
};

/// Proof that the processor has AVX2 and FMA.
pub(super) struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        (std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("fma"))
            .then_some(Self(()))
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<T: Task>(task: T) -> T::Output {
            task.run::<Fused>()
        }
        // SAFETY: `self` comes only from `detect`.
        unsafe { enabled(task) }
    }
}

/// Private, so that only [`Avx2::run`] can run code on it.
#[derive(Clone, Copy)]
struct Fused(__m128);

impl Lanes for Fused {
    #[inline(always)]
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32 {
        a.mul_add(b, c)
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
