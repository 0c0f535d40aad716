//! Interpolation in tables with no temperature dependence: linear in log wavelength between uneven
//! nodes, and cubic in log visibility.

use super::lanes::Lanes;
use super::math::clamp_nan_to_low;

/// The largest ratio of neighbouring nodes that this kernel handles. The generator's cells are
/// narrower.
const WIDEST_CELL: f64 = 1.06;

/// Bare metal does not use this kernel, so its index is only a placeholder.
const BUCKETS: usize = if cfg!(target_os = "none") { 1 } else { 112 };

/// An index that narrows the search of an uneven axis to a few cells. The bit pattern of a positive
/// float approximates its logarithm, so the leading bits select a bucket.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    first_bits: u64,
    shift: u32,
    /// The largest number of cells that overlap one bucket.
    cells: u32,
    starts: [u16; BUCKETS],
}

impl Index {
    pub const NONE: Self = Self { first_bits: 0, shift: 0, cells: 0, starts: [0; BUCKETS] };

    /// Indexes 2 to 2^16 nodes, which have not yet been checked to increase. Returns `None` if a
    /// cell is too wide for this kernel.
    pub const fn of(nodes: &[[u8; 8]]) -> Option<Self> {
        let mut node = 1;
        while node < nodes.len() {
            if f64::from_le_bytes(nodes[node]) > WIDEST_CELL * f64::from_le_bytes(nodes[node - 1]) {
                return None;
            }
            node += 1;
        }
        let (first_bits, last) = (u64::from_le_bytes(nodes[0]), nodes.len() - 1);
        let span = u64::from_le_bytes(nodes[last]).saturating_sub(first_bits);
        let shift = u64::BITS - (span / BUCKETS as u64).leading_zeros();
        let mut index = Self { first_bits, shift, cells: 1, ..Self::NONE };
        let (mut bucket, mut cell) = (0, 0);
        while bucket < BUCKETS {
            let start = cell;
            while cell + 1 < last
                && u64::from_le_bytes(nodes[cell + 1]).saturating_sub(first_bits) >> shift
                    <= bucket as u64
            {
                cell += 1;
            }
            index.starts[bucket] = start as u16;
            if cell + 1 - start > index.cells as usize {
                index.cells = (cell + 1 - start) as u32;
            }
            bucket += 1;
        }
        Some(index)
    }

    #[inline(always)]
    fn start(&self, value: f64) -> usize {
        let bucket = value.to_bits().saturating_sub(self.first_bits) >> self.shift;
        self.starts.get(bucket as usize).map_or(usize::MAX, |&start| start.into())
    }
}

/// The two or more nodes of an uneven axis, as little-endian `f64`, and their index.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a>(pub &'a [[u8; 8]], pub &'a Index);

impl Nodes<'_> {
    /// Whether the node at `index` is at or below `value`. Positive floats sort like their bit
    /// patterns, and integers compare faster. A bounds check on each read would add branches, and
    /// triple the time of a batch.
    ///
    /// # Safety
    /// There must be a node at `index`.
    #[inline(always)]
    unsafe fn is_at_or_below(self, index: usize, value: f64) -> bool {
        // SAFETY: the caller's promise.
        u64::from_le_bytes(unsafe { *self.0.get_unchecked(index) }) <= value.to_bits()
    }

    /// Finds the cell of each value, by interleaved branch-free binary searches.
    #[inline(always)]
    pub fn cells<const N: usize>(self, values: &[f64; N]) -> [usize; N] {
        let last = self.0.len().saturating_sub(1);
        let (mut cells, mut remaining) = ([0; N], last.min(self.1.cells as usize));
        for (cell, &value) in cells.iter_mut().zip(values) {
            *cell = self.1.start(value).min(last - remaining);
        }
        // A single search is limited by memory latency, so it probes three nodes at once.
        while N == 1 && remaining >= 4 {
            let (quarter, start) = (remaining / 4, cells[0]);
            let mut passed = 0;
            for step in 1..4 {
                // SAFETY: a cell plus `remaining` never passes the last node.
                passed +=
                    usize::from(unsafe { self.is_at_or_below(start + step * quarter, values[0]) });
            }
            cells[0] += passed * quarter;
            remaining -= 3 * quarter;
        }
        while remaining > 1 {
            let half = remaining / 2;
            for (cell, &value) in cells.iter_mut().zip(values) {
                // SAFETY: likewise.
                let is_at_or_below = unsafe { self.is_at_or_below(*cell + half, value) };
                *cell = core::hint::select_unpredictable(is_at_or_below, *cell + half, *cell);
            }
            remaining -= half;
        }
        cells
    }

    /// The nodes at the ends of a cell.
    #[inline(always)]
    pub fn ends(self, cell: usize) -> [f64; 2] {
        match self.0.get(cell..).and_then(<[_]>::first_chunk) {
            Some(&[below, above]) => [f64::from_le_bytes(below), f64::from_le_bytes(above)],
            None => [f64::NAN; 2],
        }
    }
}

/// The fraction of the way that `value` lies between two nodes, in the logarithm. With s = (x -
/// a)/(x + a), ln(x/a) is within 1e-7 of 2s/(1 - s²/3) in a cell up to [`WIDEST_CELL`], so one
/// division is enough.
#[inline(always)]
pub(crate) fn fraction_between([below, above]: [f64; 2], value: f64) -> f32 {
    let [(value_numerator, value_denominator), (cell_numerator, cell_denominator)] = [value, above]
        .map(|x| {
            let (difference, sum) = (x - below, x + below);
            (difference * sum, 3.0 * sum * sum - difference * difference)
        });
    clamp_nan_to_low(
        ((value_numerator * cell_denominator) / (cell_numerator * value_denominator)) as f32,
        0.0,
        1.0,
    )
}

/// The location of the 2 × 4 coefficients around a point, in bytes. A size distribution of fixed
/// shape has 2 × 1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sheet {
    pub corner: u32,
    pub plane_stride: u32,
    pub is_fixed: bool,
}

impl Sheet {
    /// Interpolates along visibility at each of the two wavelengths.
    #[inline(always)]
    pub fn sums<L: Lanes>(self, bytes: &[u8], along_visibility: [f32; 4]) -> [f32; 2] {
        let (start, stride) = (self.corner as usize, self.plane_stride as usize);
        let run = if self.is_fixed { 4 } else { 16 };
        let Some(both) = bytes.get(start..start + stride + run) else { return [f32::NAN; 2] };
        match (both.first_chunk(), both.last_chunk(), both.first_chunk(), both.last_chunk()) {
            (Some(below), Some(above), ..) if !self.is_fixed => {
                let weights = L::new(along_visibility);
                [L::load(below).mul(weights).sum(), L::load(above).mul(weights).sum()]
            }
            (.., Some(&below), Some(&above)) => {
                [f32::from_le_bytes(below), f32::from_le_bytes(above)]
            }
            _ => [f32::NAN; 2],
        }
    }
}

#[inline(always)]
pub(crate) fn blend<L: Lanes>([below, above]: [f32; 2], fraction: f32) -> f32 {
    L::scalar_mul_add(above - below, fraction, below)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fraction_across_the_widest_cell_matches_the_logarithms() {
        for fraction in (0..=100).map(|percent| f64::from(percent) / 100.0) {
            let found =
                fraction_between([3.0, 3.0 * WIDEST_CELL], 3.0 * libm::pow(WIDEST_CELL, fraction));
            assert!((f64::from(found) - fraction).abs() < 1e-7, "{fraction}");
        }
        assert!(Index::of(&[1.0, 1.07].map(f64::to_le_bytes)).is_none());
    }

    #[test]
    fn both_searches_find_the_cell_that_holds_the_value() {
        let all: [[u8; 8]; 700] = core::array::from_fn(|node| (20.0 + node as f64).to_le_bytes());
        for count in 2..=all.len() {
            let index = Index::of(&all[..count]).unwrap();
            for value in (1..=2 * count + 3).map(|halves| 0.5 * halves as f64) {
                let (nodes, cell) =
                    (Nodes(&all[..count], &index), (value as usize).clamp(1, count - 1) - 1);
                let value = value + 19.0;
                assert_eq!((nodes.cells(&[value]), nodes.cells(&[value; 2])), ([cell], [cell; 2]));
            }
        }
    }
}
