//! Evaluation of cubic B-splines on evenly spaced nodes.
//!
//! ```text
//! f(x, y, z) = Σ Bᵢ(s) Bⱼ(t) Bₖ(u) c[cell + (i, j, k)]        i, j, k = 0..4
//! ```
//!
//! Here s, t and u are the offsets within the cell. A table stores the coefficients c rather than
//! the values, so a query needs no fitting. The four temperature coefficients are adjacent in
//! memory, which makes the sum sixteen vector multiply-adds.

use super::lanes::{Lanes, Wide};
use super::math::{clamp_nan_to_low, scaled_log2};
use super::portable::Portable;

/// The cells of an even axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cells {
    per_unit: f32,
    last: u32,
}

impl Cells {
    /// Finer cells than this would be lost in rounding.
    const MAX_PER_UNIT: f32 = 1e6;

    /// `span` is in octaves or in kelvin.
    pub const fn new(count: usize, span: f64) -> Self {
        Self {
            per_unit: ((count as f64 / span) as f32).max(0.0).min(Self::MAX_PER_UNIT),
            last: count.saturating_sub(1) as u32,
        }
    }

    /// Whether a step of this many octaves or kelvin is a small fraction of a cell.
    pub fn is_negligible_step(self, step: f64) -> bool {
        f64::from(self.per_unit) * step < 0.2 && self.per_unit < Self::MAX_PER_UNIT
    }

    /// The cell of a value that is `ratio` times the first node, and the fractional offset within
    /// it. The cell index is valid for any `ratio`, including NaN.
    #[inline(always)]
    pub fn locate_ratio<L: Lanes>(self, ratio: f32) -> (u32, f32) {
        // SAFETY: the logarithm is within ±257 and `per_unit` at most 1e6.
        unsafe { self.split(scaled_log2::<L>(ratio, self.per_unit)) }
    }

    /// [`Cells::locate_ratio`] for a linear axis, and a value that is `excess` above the first
    /// node.
    #[inline(always)]
    pub fn locate_excess(self, excess: f32) -> (u32, f32) {
        // SAFETY: the position is clamped to 0..=1e9.
        unsafe { self.split(clamp_nan_to_low(excess * self.per_unit, 0.0, 1e9)) }
    }

    /// Splits a position into a cell index and an offset. The table read depends on this
    /// conversion, and a saturating one would add a tenth to the time of a query.
    ///
    /// # Safety
    /// `position` must fit an `i32`.
    #[inline(always)]
    unsafe fn split(self, position: f32) -> (u32, f32) {
        // SAFETY: the caller's promise.
        let cell = (unsafe { position.to_int_unchecked::<i32>() } as u32).min(self.last);
        (cell, position - cell as i32 as f32)
    }
}

/// The four cubic B-splines over a cell. Row n holds their coefficients of offsetⁿ.
const BASIS: [[f32; 4]; 4] = [
    [1.0 / 6.0, 4.0 / 6.0, 1.0 / 6.0, 0.0],
    [-0.5, 0.0, 0.5, 0.0],
    [0.5, -1.0, 0.5, 0.0],
    [-1.0 / 6.0, 0.5, -0.5, 1.0 / 6.0],
];

#[inline(always)]
pub(crate) fn cubic_weights<L: Lanes>(offset: f32) -> [f32; 4] {
    let s = L::splat(offset);
    L::new(BASIS[3])
        .mul_add(s, L::new(BASIS[2]))
        .mul_add(s, L::new(BASIS[1]))
        .mul_add(s, L::new(BASIS[0]))
        .to_array()
}

/// One element of [`cubic_weights`], with identical rounding, in a form that vectorises across
/// points.
#[inline(always)]
pub(crate) fn cubic_weight<L: Lanes>(offset: f32, tap: usize) -> f32 {
    let fma = L::scalar_mul_add;
    fma(
        fma(fma(BASIS[3][tap], offset, BASIS[2][tap]), offset, BASIS[1][tap]),
        offset,
        BASIS[0][tap],
    )
}

#[inline(always)]
pub(crate) fn all_weights<L: Lanes>([x, y, z]: [f32; 3]) -> [[f32; 4]; 3] {
    [cubic_weights::<L>(x), cubic_weights::<L>(y), cubic_weights::<L>(z)]
}

/// The weighted sum of each row, for one vector of rows from `first`. It adds in the order of
/// [`Lanes::sum`], so that the result of a batch equals that of a single query.
#[inline(always)]
pub(crate) fn weighted_row_sums<L: Lanes, const N: usize>(
    rows: &[[f32; 4]; N],
    weights: &[[f32; N]; 4],
    first: usize,
) -> L::Singles {
    let mut terms = L::columns(&rows[first..]);
    for (term, tap_weights) in terms.iter_mut().zip(weights) {
        *term = *term * Wide::load(&tap_weights[first..]);
    }
    (terms[0] + terms[2]) + (terms[1] + terms[3])
}

/// Converts four neighbouring B-spline coefficients to a cubic in the offset, lowest power first.
pub(crate) fn cell_polynomial(coefficients: [f32; 4]) -> [f32; 4] {
    BASIS.map(|power| Portable::new(power).mul(Portable::new(coefficients)).sum())
}

/// The location of the 4 × 4 × 4 coefficients around a point, in bytes. A plane is one wavelength,
/// and a row is one visibility.
#[derive(Clone, Copy)]
pub(crate) struct Cube {
    pub corner: u32,
    pub plane_stride: u32,
    pub row_stride: u32,
}

impl Cube {
    /// Where the cube ends. A table is at most 1 GiB, so this cannot overflow.
    #[inline(always)]
    pub fn end(self) -> u32 {
        self.corner + 3 * (self.plane_stride + self.row_stride) + 16
    }
}

/// The weighted sum of a cube's coefficients.
#[inline(always)]
pub(crate) fn tricubic<L: Lanes>(bytes: &[u8], cube: Cube, weights: [[f32; 4]; 3]) -> f32 {
    if cube.end() as usize > bytes.len() {
        return f32::NAN;
    }
    // SAFETY: just checked.
    unsafe { bicubic::<L>(bytes, cube, weights[0], weights[1]) }.mul(L::new(weights[2])).sum()
}

/// Sums a cube over wavelength and visibility, for each of its four temperatures. A bounds check on
/// each of the sixteen reads would double the instruction count of a batch.
///
/// # Safety
/// The cube must end within `bytes`.
#[inline(always)]
pub(crate) unsafe fn bicubic<L: Lanes>(
    bytes: &[u8],
    cube: Cube,
    along_wavelength: [f32; 4],
    along_visibility: [f32; 4],
) -> L {
    let [corner, plane_stride, row_stride] =
        [cube.corner as usize, cube.plane_stride as usize, cube.row_stride as usize];
    let mut columns = [L::splat(0.0); 4];
    for (row, column) in columns.iter_mut().enumerate() {
        for (plane, plane_weight) in along_wavelength.into_iter().enumerate() {
            // SAFETY: the read ends no later than the cube, and bytes need no alignment.
            let run = L::load(unsafe {
                &*bytes.as_ptr().add(corner + plane * plane_stride + row * row_stride).cast()
            });
            let weight = L::splat(plane_weight);
            *column = if plane == 0 { run.mul(weight) } else { run.mul_add(weight, *column) };
        }
    }
    let [w0, w1, w2, w3] = along_visibility;
    let near = columns[1].mul_add(L::splat(w1), columns[0].mul(L::splat(w0)));
    let far = columns[3].mul_add(L::splat(w3), columns[2].mul(L::splat(w2)));
    near.add(far)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_coordinate_lands_in_a_cell() {
        let cells = Cells::new(7, 3.5);
        for (coordinate, cell) in
            [(f32::NAN, 0), (-1e30, 0), (0.0, 0), (1.7, 3), (3.5, 6), (f32::INFINITY, 6)]
        {
            assert_eq!(cells.locate_excess(coordinate).0, cell);
            assert!(cells.locate_ratio::<Portable>(coordinate).0 <= 6);
        }
    }
}
