//! Tables 1 and 2 of ITU-R P.676, rearranged at compile time into columns for vector loads.

use super::lines::{OXYGEN, WATER_VAPOUR};
use crate::kernel::{Real, Wide};
use core::ops::Range;

/// The geometric mean of the lowest and highest valid air temperatures.
pub(super) const MIDDLE_K: f64 = 243.75;
const LN_THETA_AT_MIDDLE: f64 = 0.207_639_364_778_244_5;
/// The lines of each gas are padded to whole vectors with lines of zero strength.
pub(super) const FIRST_WATER: usize = OXYGEN.len().next_multiple_of(8);
pub(super) const PADDED_LINES: usize = FIRST_WATER + WATER_VAPOUR.len().next_multiple_of(8);
pub(super) const OXYGEN_INDICES: Range<usize> = 0..OXYGEN.len();
pub(super) const WATER_INDICES: Range<usize> = FIRST_WATER..FIRST_WATER + WATER_VAPOUR.len();

/// `N` values per line, with the oxygen lines first. The alignment keeps a vector within one cache
/// line.
#[derive(Clone, Debug)]
#[repr(align(32))]
pub(super) struct Columns<F, const N: usize>(pub [[F; PADDED_LINES]; N]);

impl<F: Real, const N: usize> Columns<F, N> {
    #[inline(always)]
    pub fn zeros() -> Self {
        Self([[F::default(); PADDED_LINES]; N])
    }

    #[inline(always)]
    pub fn load<V: Wide<Item = F>>(&self, index: usize) -> [V; N] {
        let mut values = [V::of(0.0); N];
        for (value, column) in values.iter_mut().zip(&self.0) {
            *value = V::load(column.get(index..).unwrap_or_default());
        }
        values
    }

    #[inline(always)]
    pub fn store<V: Wide<Item = F>>(&mut self, index: usize, values: [V; N]) {
        for (value, column) in values.into_iter().zip(&mut self.0) {
            value.store(column.get_mut(index..).unwrap_or_default());
        }
    }
}

pub(super) trait Precision: Real {
    /// The squared line frequency, its rounding error, and the six values from [`coefficient`].
    const TABLE: &'static Columns<Self, 8>;
}

macro_rules! precision {
    ($float:ty) => {
        impl Precision for $float {
            const TABLE: &'static Columns<Self, 8> = &{
                let (mut columns, mut cell) = ([[0.0; PADDED_LINES]; 8], 0);
                while cell < 8 * PADDED_LINES {
                    let (index, column) = (cell / 8, cell % 8);
                    columns[column][index] = match column {
                        1 => coefficient(index, 0) - columns[0][index] as f64,
                        _ => coefficient(index, column.saturating_sub(1)),
                    } as $float;
                    cell += 1;
                }
                Columns(columns)
            };
        }
    };
}

precision!(f32);
precision!(f64);

/// (300 K / [`MIDDLE_K`])^power
pub(super) const fn at_middle(power: f64) -> f64 {
    let (mut sum, mut n) = (1.0, 20.0);
    while n > 0.0 {
        (sum, n) = (1.0 + sum * power * LN_THETA_AT_MIDDLE / n, n - 1.0);
    }
    sum
}

/// A tabulated coefficient with constant factors folded in:
///
/// - The line frequency is squared, and the strength is divided by the line frequency.
/// - The oxygen interference coefficients are multiplied by the line frequency.
/// - The two water vapour widths are their values at [`MIDDLE_K`] divided by θ^¾, and ¾ is
///   subtracted from their exponents.
const fn coefficient(index: usize, column: usize) -> f64 {
    let is_water = index >= FIRST_WATER;
    let (rows, row): (&[_], _) =
        if is_water { (&WATER_VAPOUR, index - FIRST_WATER) } else { (&OXYGEN, index) };
    let line = &rows[row % rows.len()];
    match (column, is_water) {
        (1, _) if row >= rows.len() => 0.0,
        (1, _) => line[1] / line[0],
        (0, _) | (5 | 6, false) => line[column] * line[0],
        (3, true) => line[3] * at_middle(line[4] - 0.75),
        (5, true) => line[3] * line[5] * at_middle(line[6] - 0.75),
        (4 | 6, true) => line[column] - 0.75,
        _ => line[column],
    }
}
