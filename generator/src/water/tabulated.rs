//! A refractive index interpolated from rows of wavelength, n and k.
//!
//! n and ln k are linear in ln λ between rows. Cubic interpolation would change the specific
//! attenuation by up to 3 % near 6 µm. The built-in data are from Segelstein (1981).

use super::index::RefractiveIndex;
use crate::Error;
use fogtab::Short;
use splines::{Interpolation, Key, Spline};
use std::sync::{Arc, LazyLock};

pub(super) const MAX_ROWS: usize = 50_000;
/// The wavelengths of neighbouring rows differ by at least this factor.
const MIN_ROW_RATIO: f64 = 1.0 + 1e-6;

/// Wavelength in µm, n and k.
pub(crate) type IndexRow = [f64; 3];

/// Rows as a file gives them, before they are checked.
#[derive(Default)]
pub(super) struct FileRows {
    pub rows: Vec<IndexRow>,
    line_numbers: Vec<u64>,
}

impl FileRows {
    pub fn push(&mut self, line: u64, row: IndexRow) {
        self.rows.push(row);
        self.line_numbers.push(line);
    }

    /// An error names the line of the row, or else `first_line`.
    pub fn into_table(self, file: &str, first_line: u64) -> Result<IndexTable, Error> {
        IndexTable::new(self.rows).map_err(|(row, reason)| {
            let line = self.line_numbers.get(row).unwrap_or(&first_line);
            format!("{file}, line {line}: {reason}").into()
        })
    }
}

/// The rows, and their interpolants in ln λ.
#[derive(Debug)]
pub(crate) struct IndexTable {
    /// At least two rows, in order of increasing wavelength.
    pub rows: Vec<IndexRow>,
    n: Spline<f64, f64>,
    ln_k: Spline<f64, f64>,
    /// Used instead of `ln_k` next to a row with k = 0, which has no logarithm.
    k: Spline<f64, f64>,
}

impl IndexTable {
    pub fn segelstein() -> Result<Arc<Self>, Error> {
        static TABLE: LazyLock<Result<Arc<IndexTable>, String>> = LazyLock::new(|| {
            let lines = include_str!("../../data/segelstein.csv").lines();
            let row = |line: &str| {
                let numbers: Result<Vec<f64>, _> = line.split(',').map(str::parse).collect();
                numbers.ok()?.try_into().ok()
            };
            let rows = lines.filter(|line| !line.starts_with('#')).skip(1).map(row);
            let rows =
                rows.collect::<Option<_>>().ok_or("a row of Segelstein's data is invalid")?;
            IndexTable::new(rows).map(Arc::new).map_err(|(_, reason)| reason)
        });
        Ok(TABLE.clone()?)
    }

    /// The rows may be in increasing or decreasing order. An error includes the index of the row.
    pub fn new(mut rows: Vec<IndexRow>) -> Result<Self, (usize, String)> {
        if !(2..=MAX_ROWS).contains(&rows.len()) {
            return Err((MAX_ROWS, format!("a refractive index table needs 2 to {MAX_ROWS} rows")));
        }
        let is_decreasing = rows[rows.len() - 1][0] < rows[0][0];
        for (row_index, &[um, n, k]) in rows.iter().enumerate() {
            RefractiveIndex::new(n, k).map_err(|error| (row_index, error.to_string()))?;
            if !(1e-3..=1e8).contains(&um) {
                return Err((
                    row_index,
                    format!("wavelength {} µm is outside the range 0.001 to 1e8 µm", Short(um)),
                ));
            }
            let ratio = row_index.checked_sub(1).map(|before| {
                if is_decreasing { rows[before][0] / um } else { um / rows[before][0] }
            });
            if ratio.is_some_and(|ratio| ratio < MIN_ROW_RATIO) {
                return Err((
                    row_index,
                    format!(
                        "wavelength {} µm is repeated or out of order; the rows must be sorted",
                        Short(um)
                    ),
                ));
            }
        }
        if is_decreasing {
            rows.reverse();
        }
        let spline = |value: fn(&IndexRow) -> f64| {
            Spline::from_vec(
                rows.iter()
                    .map(|row| Key::new(row[0].ln(), value(row), Interpolation::Linear))
                    .collect(),
            )
        };
        Ok(Self {
            n: spline(|row| row[1]),
            ln_k: spline(|row| row[2].ln()),
            k: spline(|row| row[2]),
            rows,
        })
    }

    /// Takes n from this table and k from `other`, at the rows of both where they overlap.
    pub fn with_k_from(&self, other: &Self) -> Result<Self, String> {
        let [of_n, of_k] = [self, other].map(Self::range_um);
        let overlap = of_n.0.max(of_k.0)..=of_n.1.min(of_k.1);
        let all = self.rows.iter().chain(&other.rows).map(|row| row[0]);
        let mut wavelengths_um: Vec<f64> = all.filter(|um| overlap.contains(um)).collect();
        wavelengths_um.sort_by(f64::total_cmp);
        wavelengths_um.dedup_by(|next, kept| *next / *kept < MIN_ROW_RATIO);
        if wavelengths_um.len() < 2 {
            let [a, b, c, d] = [of_n.0, of_n.1, of_k.0, of_k.1].map(Short);
            return Err(format!(
                "n is given from {a} to {b} µm and k from {c} to {d} µm, and these ranges do not overlap"
            ));
        }
        let row = |um| [um, self.value(um, 1), other.value(um, 2)];
        Self::new(wavelengths_um.into_iter().map(row).collect()).map_err(|(_, reason)| reason)
    }

    /// A column of the rows at any wavelength. On a row, it is the given value without rounding.
    fn value(&self, um: f64, column: usize) -> f64 {
        match self.rows.binary_search_by(|row| row[0].total_cmp(&um)) {
            Ok(row) => self.rows[row][column],
            Err(_) => [um, self.index(um).n, self.index(um).k][column],
        }
    }

    pub fn range_um(&self) -> (f64, f64) {
        (self.rows[0][0], self.rows[self.rows.len() - 1][0])
    }

    /// The caller has checked the range; the clamp only lets the last row itself be sampled.
    pub fn index(&self, um: f64) -> RefractiveIndex {
        let sample = |spline: &Spline<f64, f64>| spline.clamped_sample(um.ln()).unwrap_or(f64::NAN);
        let ln_k = sample(&self.ln_k);
        RefractiveIndex {
            n: sample(&self.n),
            k: if ln_k.is_finite() { ln_k.exp() } else { sample(&self.k) },
        }
    }
}
