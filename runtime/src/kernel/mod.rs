//! The arithmetic of a query, written once over [`Lanes`] and compiled for each processor.
//!
//! It runs in `f32`, whose rounding (about 1e-6 here) is far below any table's error. Single
//! queries and batches call the same functions in the same order, so they agree to the bit.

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

/// Runs `task` on the best lanes that this processor has. A single query's `inputs` travel beside
/// it, in registers: through memory they would cost a third of its time.
#[inline(always)]
pub(crate) fn dispatch<T: Task>(task: T, inputs: [f32; 3]) -> T::Output {
    Level::best().run(task, inputs)
}
