//! [`Lanes`] for any processor, as plain arrays. The compiler vectorises them where it can.

use super::lanes::{Lanes, Task};
use super::pack;

#[inline(never)]
pub(super) fn run<T: Task>(task: T, x: f32, y: f32, z: f32) -> T::Output {
    task.run::<Portable>([x, y, z])
}

/// The only instruction set on targets that have no run-time dispatch.
#[cfg(not(all(
    feature = "std",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
)))]
#[derive(Clone, Copy)]
pub(crate) struct Level;

#[cfg(not(all(
    feature = "std",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))
)))]
impl Level {
    pub fn best() -> Self {
        Self
    }

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Self].into_iter()
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T, [x, y, z]: [f32; 3]) -> T::Output {
        run(task, x, y, z)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Portable([f32; 4]);

impl Lanes for Portable {
    type Singles = pack::Singles;
    type Doubles = pack::Doubles;

    #[inline(always)]
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32 {
        a * b + c
    }

    #[inline(always)]
    fn double_mul_add(a: f64, b: f64, c: f64) -> f64 {
        a * b + c
    }

    #[inline(always)]
    fn new(values: [f32; 4]) -> Self {
        Self(values)
    }

    #[inline(always)]
    fn to_array(self) -> [f32; 4] {
        self.0
    }

    #[inline(always)]
    fn add(self, addend: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, addend.0);
        Self([a + e, b + f, c + g, d + h])
    }

    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, factor.0);
        Self([a * e, b * f, c * g, d * h])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.mul(factor).add(addend)
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        (self.0[0] + self.0[2]) + (self.0[1] + self.0[3])
    }
}
