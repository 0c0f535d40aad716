//! The arithmetic of a query, written once over [`Lanes`] and compiled for each processor.
//!
//! It runs in `f32`, whose rounding (about 1e-6 here) is far below any table's error. Single
//! queries and batches call the same functions in the same order, so they agree to the bit.

mod portable;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod x86;

pub(crate) use portable::Portable;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub(crate) use x86::Level;

/// Four `f32` values, and the scalar multiply-add that goes with them.
pub(crate) trait Lanes: Copy {
    fn scalar_mul_add(a: f32, b: f32, c: f32) -> f32;
    fn new(values: [f32; 4]) -> Self;
    fn to_array(self) -> [f32; 4];
    fn add(self, addend: Self) -> Self;
    fn mul(self, factor: Self) -> Self;
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// (first + third) + (second + fourth)
    fn sum(self) -> f32;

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

/// Runs `task` on the best lanes that this processor has. A single query's `inputs` travel beside
/// it, in registers: through memory they would cost a third of its time.
#[inline(always)]
pub(crate) fn dispatch<T: Task>(task: T, inputs: [f32; 3]) -> T::Output {
    Level::best().run(task, inputs)
}

/// Elsewhere there is nothing to choose.
#[cfg(not(all(feature = "std", target_arch = "x86_64")))]
#[derive(Clone, Copy)]
pub(crate) struct Level;

#[cfg(not(all(feature = "std", target_arch = "x86_64")))]
impl Level {
    fn best() -> Self {
        Self
    }

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Self].into_iter()
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T, [x, y, z]: [f32; 3]) -> T::Output {
        portable::run(task, x, y, z)
    }
}

/// The inputs of a task that carries its own.
pub(crate) const NO_INPUTS: [f32; 3] = [0.0; 3];

/// Adding this rounds a small `f32` to an integer, which then sits in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// Unlike `clamp`, this is two instructions, and turns NaN into `low`.
#[inline(always)]
fn confine(value: f32, low: f32, high: f32) -> f32 {
    let raised = if value > low { value } else { low };
    if raised < high { raised } else { high }
}

/// `scale` × log2 x. The logarithm is within 1e-7 plus rounding for positive normal `x`, and
/// within ±257 for any bits at all. A minimax polynomial on √½..√2.
#[inline(always)]
pub(crate) fn scaled_log2<L: Lanes>(x: f32, scale: f32) -> f32 {
    let fma = L::scalar_mul_add;
    let exponent =
        (x.to_bits().wrapping_sub(core::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32) >> 23;
    let f = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32)) - 1.0;
    let f2 = f * f;
    let low = fma(f2, fma(f, -0.360_087_22, 0.480_939_45), fma(f, -0.721_357_17, 1.442_694_8));
    let high = fma(f2, fma(f, -0.145_744_71, 0.236_890_45), fma(f, -0.250_069, 0.286_707_43));
    fma(f * scale, fma(f2 * f2, high, low), exponent as f32 * scale)
}

#[inline]
pub(crate) fn log2(x: f32) -> f32 {
    scaled_log2::<Portable>(x, 1.0)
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
    mantissa * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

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

    /// Whether a step of this many units is a small part of a cell.
    pub fn dwarf(self, step: f64) -> bool {
        f64::from(self.per_unit) * step < 0.2 && self.per_unit < Self::MAX_PER_UNIT
    }

    /// The cell of a value that is `ratio` times the first node, and how far through the cell it
    /// is. Whatever the ratio, the cell exists.
    #[inline(always)]
    pub fn locate_ratio<L: Lanes>(self, ratio: f32) -> (u32, f32) {
        // SAFETY: the logarithm is within ±257 and `per_unit` at most 1e6.
        unsafe { self.split(scaled_log2::<L>(ratio, self.per_unit)) }
    }

    /// Likewise for a value that is `excess` above the first node.
    #[inline(always)]
    pub fn locate_excess(self, excess: f32) -> (u32, f32) {
        // SAFETY: it is confined.
        unsafe { self.split(confine(excess * self.per_unit, 0.0, 1e9)) }
    }

    /// A query waits on this conversion before it can read the table; a saturating one would add a
    /// tenth to its time.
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

/// The four cubic B-splines over a cell, by powers of the offset into it.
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

/// One of [`cubic_weights`], to the bit, in the form that vectorises across points.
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

/// The cubic that four neighbouring coefficients make over a cell, by powers of the offset.
pub(crate) fn cell_polynomial(coefficients: [f32; 4]) -> [f32; 4] {
    BASIS.map(|power| Portable::new(power).mul(Portable::new(coefficients)).sum())
}

/// The 4 × 4 × 4 coefficients around a point, in bytes.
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

    #[inline(always)]
    pub fn prefetch<L: Lanes>(self, bytes: &[u8]) {
        for plane in 0..4 {
            for row in 0..4 {
                L::prefetch(bytes.as_ptr().wrapping_add(
                    (self.corner + plane * self.plane_stride + row * self.row_stride) as usize,
                ));
            }
        }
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

/// A cube summed over wavelength and visibility, for each of its four temperatures. A check on
/// each of the sixteen reads would double the instructions of a batch.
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
    fn logarithm_and_exponential_match_libm() {
        for step in -20_000..20_000 {
            let x = step as f32 * 1.37e-3;
            let power = libm::exp2(x.into());
            assert!((f64::from(exp2::<Portable>(x)) / power - 1.0).abs() < 3e-7, "exp2({x})");
            let exact = libm::log2(f64::from(power as f32));
            let error = f64::from(log2(power as f32)) - exact;
            assert!(error.abs() < 1.5e-7 * exact.abs().max(1.0), "log2({power})");
        }
    }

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
