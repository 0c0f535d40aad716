//! [`Lanes`] for 64-bit Arm, where every processor that runs an operating system has NEON and fused
//! multiply-add.

use super::lanes::{Lanes, Task};
use super::{pack, portable};
use core::arch::aarch64::{
    float32x4_t, vadd_f32, vaddq_f32, vfmaq_f32, vget_high_f32, vget_low_f32, vmulq_f32, vpadds_f32,
};

/// The instruction set to run on: NEON or the portable code.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    is_fused: bool,
}

impl Level {
    #[inline(always)]
    pub fn best() -> Self {
        Self { is_fused: cfg!(target_feature = "neon") }
    }

    /// The portable level first.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Self { is_fused: false }, Self::best()].into_iter()
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T, [x, y, z]: [f32; 3]) -> T::Output {
        #[inline(never)]
        fn neon<T: Task>(task: T, x: f32, y: f32, z: f32) -> T::Output {
            task.run::<Fused>([x, y, z])
        }
        if self.is_fused { neon(task, x, y, z) } else { portable::run(task, x, y, z) }
    }
}

/// Private, so that only [`Level::run`] can run code on it.
#[derive(Clone, Copy)]
struct Fused(float32x4_t);

impl Lanes for Fused {
    type Singles = pack::Singles;
    type Doubles = pack::Doubles;

    #[inline(always)]
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn double_mul_add(a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn new(values: [f32; 4]) -> Self {
        // SAFETY: both types are four `f32` with no invalid patterns.
        Self(unsafe { core::mem::transmute::<[f32; 4], float32x4_t>(values) })
    }

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: any sixteen bytes are four `f32`, little-endian as the format is.
        Self(unsafe { core::mem::transmute::<[u8; 16], float32x4_t>(*bytes) })
    }

    #[inline(always)]
    fn to_array(self) -> [f32; 4] {
        // SAFETY: as in `new`.
        unsafe { core::mem::transmute::<float32x4_t, [f32; 4]>(self.0) }
    }

    #[inline(always)]
    fn add(self, addend: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { vaddq_f32(self.0, addend.0) })
    }

    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { vmulq_f32(self.0, factor.0) })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        // SAFETY: see the type.
        Self(unsafe { vfmaq_f32(addend.0, self.0, factor.0) })
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        // SAFETY: see the type.
        unsafe { vpadds_f32(vadd_f32(vget_low_f32(self.0), vget_high_f32(self.0))) }
    }
}
