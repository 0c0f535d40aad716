//! The interpolation arithmetic, written once over the SIMD trait [`Lanes`] and compiled for each
//! instruction set.
//!
//! It runs in `f32`, whose rounding error (about 1e-6 here) is far below the error of any table.
//! Single queries and batches do the same operations in the same order, so their results are
//! identical.
//!
//! The lanes for x86 and NEON are written here because `fearless_simd`, which the generator uses,
//! takes longer to build than the whole runtime.

#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx;
pub(crate) mod double;
mod lanes;
mod math;
#[cfg(all(feature = "std", target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod pack;
mod portable;
mod real;
mod sheet;
mod spline;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod x86;

pub(crate) use lanes::*;
pub(crate) use math::*;
pub(crate) use portable::Portable;
pub(crate) use real::{Exponential, Real};
pub(crate) use sheet::*;
pub(crate) use spline::*;

#[cfg(all(feature = "std", target_arch = "aarch64", target_endian = "little"))]
pub(crate) use neon::Level;
#[cfg(not(all(
    feature = "std",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
)))]
pub(crate) use portable::Level;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub(crate) use x86::Level;

/// Runs `task` with the best instruction set of this processor. The `inputs` of a single query are
/// passed separately so that they stay in registers: passing them through memory would cost a third
/// of its time.
#[inline(always)]
pub(crate) fn dispatch<T: Task>(task: T, inputs: [f32; 3]) -> T::Output {
    Level::best().run(task, inputs)
}
