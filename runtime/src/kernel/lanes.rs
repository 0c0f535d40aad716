//! The SIMD traits that each instruction set implements, and the trait for work that runs on them.

use core::ops::{Add, Div, Mul, Sub};

/// An `f32`, an `f64`, or a vector of either.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const IS_SINGLE: bool;

    fn of(value: f64) -> Self;
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self;
    fn sqrt(self) -> Self;
    fn at_most(self, limit: Self) -> Self;
    /// Multiplies by 2ⁿ, where n is the integer in the low bits of `rounded`.
    fn times_power_of_two(self, rounded: Self) -> Self;
}

/// The processor's widest vector, for sums that the compiler does not vectorise well by itself.
pub(crate) trait Wide: Number {
    type Item: Number;
    const LANES: usize;

    fn splat(value: Self::Item) -> Self;
    /// Loads the first `LANES` items.
    fn load(items: &[Self::Item]) -> Self;
    fn store(self, items: &mut [Self::Item]);
    fn first(self) -> Self::Item;
    /// The sum of all lanes.
    fn total(self) -> Self::Item;
}

/// Sums by repeated halving, in the order of a SIMD horizontal sum. `N` is a power of two.
#[inline(always)]
pub(crate) fn total<F: Number, const N: usize>(mut lanes: [F; N]) -> F {
    let mut half = N / 2;
    while half > 0 {
        for lane in 0..half {
            lanes[lane] = lanes[lane] + lanes[lane + half];
        }
        half /= 2;
    }
    lanes[0]
}

/// An instruction set, represented by its vector of four `f32`. It also supplies the scalar
/// multiply-adds and the wider vectors of that instruction set.
pub(crate) trait Lanes: Copy {
    type Singles: Wide<Item = f32>;
    type Doubles: Wide<Item = f64>;

    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32;
    fn double_mul_add(a: f64, b: f64, c: f64) -> f64;
    fn new(values: [f32; 4]) -> Self;
    fn to_array(self) -> [f32; 4];
    fn add(self, addend: Self) -> Self;
    fn mul(self, factor: Self) -> Self;
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// (first + third) + (second + fourth)
    fn sum(self) -> f32;

    /// Transposes the first `Singles::LANES` rows into four vectors.
    #[inline(always)]
    fn columns(rows: &[[f32; 4]]) -> [Self::Singles; 4] {
        core::array::from_fn(|column| {
            let cells: [f32; 8] =
                core::array::from_fn(|row| rows.get(row).map_or(0.0, |row| row[column % 4]));
            Wide::load(&cells)
        })
    }

    /// Writes `table[index % 8]` for each index. `N` is a multiple of eight.
    #[inline(always)]
    fn look_up<const N: usize>(table: &[u32; 8], indices: &[u32; N], out: &mut [u32; N]) {
        out.iter_mut().zip(indices).for_each(|(out, index)| *out = table[*index as usize % 8]);
    }

    /// A hint that the memory at `address`, which need not exist, will soon be read.
    #[inline(always)]
    fn prefetch(_address: *const u8) {}

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self::new([value; 4])
    }

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        let words: &[[u8; 4]] = bytes.as_chunks().0;
        Self::new(core::array::from_fn(|i| f32::from_le_bytes(words[i])))
    }
}

/// A calculation that can be compiled for any instruction set.
pub(crate) trait Task {
    type Output;
    /// Must be `#[inline(always)]`, to be compiled with the caller's instruction set.
    fn run<L: Lanes>(self, inputs: [f32; 3]) -> Self::Output;
}

/// A placeholder for tasks that hold their inputs in their own fields.
pub(crate) const NO_INPUTS: [f32; 3] = [0.0; 3];
