//! The arithmetic of a query, written once over [`Lanes`] and compiled for each processor.
//!
//! It runs in `f32`, whose rounding (about 1e-6 here) is far below any table's error. Single
//! queries and batches call the same functions in the same order, so they agree to the bit.

mod portable;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod x86;

use crate::format::FogSlot;
pub(crate) use portable::Portable;

/// Four `f32` values, and the scalar multiply-add that goes with them.
pub(crate) trait Lanes: Copy {
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32;
    fn new(values: [f32; 4]) -> Self;
    fn to_array(self) -> [f32; 4];
    fn mul(self, factor: Self) -> Self;
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// (first + third) + (second + fourth)
    fn sum(self) -> f32;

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
    fn run<L: Lanes>(self) -> Self::Output;
}

/// Runs `task` on the best lanes that this processor has.
#[inline(always)]
pub(crate) fn dispatch<T: Task>(task: T) -> T::Output {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    if let Some(proof) = x86::Avx2::detect() {
        return proof.run(task);
    }
    run_portable(task)
}

#[inline(never)]
pub(crate) fn run_portable<T: Task>(task: T) -> T::Output {
    task.run::<Portable>()
}

/// Adding this rounds a small `f32` to an integer, which then sits in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// Unlike `clamp`, this is two instructions, and turns NaN into `low`.
#[inline(always)]
fn confine(value: f32, low: f32, high: f32) -> f32 {
    let raised = if value > low { value } else { low };
    if raised < high { raised } else { high }
}

/// Within 1e-7 plus rounding, for positive normal `x`. A minimax polynomial on √½..√2.
#[inline(always)]
pub(crate) fn log2<L: Lanes>(x: f32) -> f32 {
    let fma = L::scalar_mul_add;
    let exponent =
        (x.to_bits().wrapping_sub(core::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32) >> 23;
    let f = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32)) - 1.0;
    let f2 = f * f;
    let low = fma(f2, fma(f, -0.360_087_22, 0.480_939_45), fma(f, -0.721_357_17, 1.442_694_8));
    let high = fma(f2, fma(f, -0.145_744_71, 0.236_890_45), fma(f, -0.250_069, 0.286_707_43));
    fma(f, fma(f2 * f2, high, low), exponent as f32)
}

/// Within 2e-7 of 2^x, and always positive and finite. A minimax polynomial on -½..½.
#[inline(always)]
pub(crate) fn exp2<L: Lanes>(x: f32) -> f32 {
    let fma = L::scalar_mul_add;
    let x = confine(x, -125.0, 125.0);
    let rounded = x + ROUNDER;
    let f = x - (rounded - ROUNDER);
    let f2 = f * f;
    let high = fma(f2, fma(f, 0.001_327_647_2, 0.009_675_541), fma(f, 0.055_507_13, 0.240_221_2));
    let mantissa = fma(f2, high, fma(f, 0.693_146_94, 1.000_000_1));
    f32::from_bits(mantissa.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// The cells of an even axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cells {
    pub per_unit: f32,
    pub last: f32,
}

impl Cells {
    /// The cell that holds a coordinate, and the offset from its middle in cells. Whatever the
    /// coordinate, the cell exists.
    #[inline(always)]
    pub fn locate<L: Lanes>(self, coordinate: f32) -> (u32, f32) {
        let position = L::scalar_mul_add(coordinate, self.per_unit, -0.5);
        let rounded = confine(position, 0.0, self.last) + ROUNDER;
        (rounded.to_bits() & 0xffff, position - (rounded - ROUNDER))
    }
}

/// The four cubic B-splines over a cell, by powers of the offset from its middle.
const BASIS: [[f32; 4]; 4] = [
    [1.0 / 48.0, 23.0 / 48.0, 23.0 / 48.0, 1.0 / 48.0],
    [-1.0 / 8.0, -5.0 / 8.0, 5.0 / 8.0, 1.0 / 8.0],
    [1.0 / 4.0, -1.0 / 4.0, -1.0 / 4.0, 1.0 / 4.0],
    [-1.0 / 6.0, 1.0 / 2.0, -1.0 / 2.0, 1.0 / 6.0],
];

#[inline(always)]
pub(crate) fn cubic_weights<L: Lanes>(offset: f32) -> L {
    let s = L::splat(offset);
    L::new(BASIS[3])
        .mul_add(s, L::new(BASIS[2]))
        .mul_add(s, L::new(BASIS[1]))
        .mul_add(s, L::new(BASIS[0]))
}

/// The cubic that four neighbouring coefficients make over a cell, by powers of the offset.
pub(crate) fn cell_polynomial(coefficients: [f32; 4]) -> [f32; 4] {
    BASIS.map(|power| Portable::new(power).mul(Portable::new(coefficients)).sum())
}

/// The weighted sum of the 4 × 4 × 4 coefficients that start at byte `corner`.
#[inline(always)]
pub(crate) fn tricubic<L: Lanes>(
    bytes: &[u8],
    corner: usize,
    slot: FogSlot,
    offsets: [f32; 3],
) -> f32 {
    let (plane_stride, row_stride) =
        (slot.wavelength_stride as usize, slot.visibility_stride as usize);
    if corner as u64 + 3 * (plane_stride as u64 + row_stride as u64) + 16 > bytes.len() as u64 {
        return f32::NAN;
    }
    let along_wavelength = cubic_weights::<L>(offsets[0]).to_array();
    let along_visibility = cubic_weights::<L>(offsets[1]).to_array();
    let mut total = L::splat(0.0);
    for (row, row_weight) in along_visibility.into_iter().enumerate() {
        let mut column = L::splat(0.0);
        for (plane, plane_weight) in along_wavelength.into_iter().enumerate() {
            // SAFETY: the last of these sixteen reads was checked above, and bytes need no
            // alignment. A check on each read would nearly double the instructions of a batch.
            let run = L::load(unsafe {
                &*bytes.as_ptr().add(corner + plane * plane_stride + row * row_stride).cast()
            });
            let weight = L::splat(plane_weight);
            column = if plane == 0 { run.mul(weight) } else { run.mul_add(weight, column) };
        }
        let weight = L::splat(row_weight);
        total = if row == 0 { column.mul(weight) } else { column.mul_add(weight, total) };
    }
    total.mul(cubic_weights::<L>(offsets[2])).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithm_and_exponential_match_libm() {
        for step in -20_000..20_000 {
            let x = step as f32 * 1.37e-3;
            let power = libm::exp2(x.into());
            assert!((f64::from(exp2::<Portable>(x)) / power - 1.0).abs() < 3e-7, "exp2({x})");
            let exact = libm::log2(f64::from(power as f32));
            let error = f64::from(log2::<Portable>(power as f32)) - exact;
            assert!(error.abs() < 1.5e-7 * exact.abs().max(1.0), "log2({power})");
        }
    }

    #[test]
    fn every_coordinate_lands_in_a_cell() {
        let cells = Cells { per_unit: 2.0, last: 6.0 };
        for (coordinate, cell) in
            [(f32::NAN, 0), (-1e30, 0), (0.0, 0), (1.7, 3), (3.5, 6), (f32::INFINITY, 6)]
        {
            assert_eq!(cells.locate::<Portable>(coordinate).0, cell);
        }
    }
}
