//! The Recommendation's two tables by column, in either precision, for vectors to load.

use super::lines::{OXYGEN, WATER_VAPOUR};
use crate::kernel::{Real, Wide};
use core::ops::Range;

/// The middle of the air's temperatures, by their logarithm.
pub(super) const MIDDLE_K: f64 = 243.75;
const LN_THETA_AT_MIDDLE: f64 = 0.207_639_364_778_244_5;
/// Each gas's lines are padded to whole vectors, with lines of no strength.
pub(super) const FIRST_WATER: usize = OXYGEN.len().next_multiple_of(8);
pub(super) const PLACES: usize = FIRST_WATER + WATER_VAPOUR.len().next_multiple_of(8);
pub(super) const OXYGEN_PLACES: Range<usize> = 0..OXYGEN.len();
pub(super) const WATER_PLACES: Range<usize> = FIRST_WATER..FIRST_WATER + WATER_VAPOUR.len();

/// Numbers for each line, oxygen's first. A vector that straddled two cache lines would be slow.
#[derive(Clone, Debug)]
#[repr(align(32))]
pub(super) struct Columns<F, const N: usize>(pub [[F; PLACES]; N]);

impl<F: Real, const N: usize> Columns<F, N> {
    #[inline(always)]
    pub fn zeros() -> Self {
        Self([[F::default(); PLACES]; N])
    }

    #[inline(always)]
    pub fn load<V: Wide<Item = F>>(&self, place: usize) -> [V; N] {
        let mut values = [V::of(0.0); N];
        for (value, column) in values.iter_mut().zip(&self.0) {
            *value = V::load(column.get(place..).unwrap_or_default());
        }
        values
    }

    #[inline(always)]
    pub fn store<V: Wide<Item = F>>(&mut self, place: usize, values: [V; N]) {
        for (value, column) in values.into_iter().zip(&mut self.0) {
            value.store(column.get_mut(place..).unwrap_or_default());
        }
    }
}

pub(super) trait Precision: Real {
    /// The line's frequency squared, split in two, and then its six coefficients as [`coefficient`] has them.
    const TABLE: &'static Columns<Self, 8>;
}

macro_rules! precision {
    ($float:ty) => {
        impl Precision for $float {
            const TABLE: &'static Columns<Self, 8> = &{
                let (mut columns, mut cell) = ([[0.0; PLACES]; 8], 0);
                while cell < 8 * PLACES {
                    let (place, column) = (cell / 8, cell % 8);
                    columns[column][place] = match column {
                        1 => coefficient(place, 0) - columns[0][place] as f64,
                        _ => coefficient(place, column.saturating_sub(1)),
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

/// The strength is over the line's frequency, and oxygen's interference is times it. Water's two
/// widths are those at [`MIDDLE_K`] over θ^¾, and their exponents are less ¾.
const fn coefficient(place: usize, column: usize) -> f64 {
    let is_water = place >= FIRST_WATER;
    let (rows, row): (&[_], _) =
        if is_water { (&WATER_VAPOUR, place - FIRST_WATER) } else { (&OXYGEN, place) };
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
