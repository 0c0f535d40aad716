//! What the arithmetic needs of a processor, and the work that is run on one.

use core::ops::{Add, Div, Mul, Sub};

/// A number of either precision, or a vector of them.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const IS_SINGLE: bool;

    fn of(value: f64) -> Self;
    fn fma<L: Lanes>(a: Self, b: Self, c: Self) -> Self;
    fn sqrt(self) -> Self;
    fn at_most(self, limit: Self) -> Self;
    /// Times two to the power of the integer in the low bits of `rounded`.
    fn doubled(self, rounded: Self) -> Self;
}

/// The processor's widest vector, for sums that the compiler does not vectorise well by itself.
pub(crate) trait Wide: Number {
    type Item: Number;
    const LANES: usize;

    fn splat(value: Self::Item) -> Self;
    /// Of the first items.
    fn load(items: &[Self::Item]) -> Self;
    fn store(self, items: &mut [Self::Item]);
    fn first(self) -> Self::Item;
    fn total(self) -> Self::Item;
}

/// In halves, as a vector adds itself up. `N` is a power of two.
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

/// Four `f32` values, and the scalar multiply-adds and wider vectors that go with them.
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

    /// A vector's worth of the first rows, by column.
    #[inline(always)]
    fn columns(rows: &[[f32; 4]]) -> [Self::Singles; 4] {
        core::array::from_fn(|column| {
            let cells: [f32; 8] =
                core::array::from_fn(|row| rows.get(row).map_or(0.0, |row| row[column]));
            Wide::load(&cells)
        })
    }

    /// `table[place % 8]` for each place. `N` is a multiple of eight.
    #[inline(always)]
    fn look_up<const N: usize>(table: &[u32; 8], places: &[u32; N], out: &mut [u32; N]) {
        out.iter_mut().zip(places).for_each(|(out, place)| *out = table[*place as usize % 8]);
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

/// Work that can run on any kind of lanes.
pub(crate) trait Task {
    type Output;
    /// Must be `#[inline(always)]`, to be compiled with the caller's instruction set.
    fn run<L: Lanes>(self, inputs: [f32; 3]) -> Self::Output;
}

/// The inputs of a task that carries its own.
pub(crate) const NO_INPUTS: [f32; 3] = [0.0; 3];
