//! A refractive index interpolated from rows of wavelength, n and k.
//!
//! n and ln k are linear in ln λ between rows. Cubic interpolation would change the specific
//! attenuation by up to 3 % near 6 µm. The built-in data are from Segelstein (1981).

use super::index::RefractiveIndex;
use crate::Error;
use fogtab::Short;
use fogtab::Wave;
use fogtab_input::{Delimited, Dimension, Field, Row};
use splines::{Interpolation, Key, Spline};
use std::path::Path;
use std::sync::{Arc, LazyLock};

const MAX_ROWS: usize = 50_000;
const N: Field =
    Field { stems: &["n", "real", "realindex", "nreal"], dimension: &Dimension::NUMBER };
const K: Field = Field {
    stems: &["k", "imag", "imaginary", "imagindex", "nimag", "kappa"],
    dimension: &Dimension::NUMBER,
};
const EXPECTED: &str = "wavelength_um (or frequency_ghz), n and k";

/// Wavelength in µm, n and k.
pub(crate) type IndexRow = [f64; 3];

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
            let bytes = include_bytes!("../../data/segelstein.csv").as_slice();
            let table = Delimited::from_reader("segelstein", bytes, is_known, EXPECTED)
                .map_err(Error::from)
                .and_then(IndexTable::read);
            table.map(Arc::new).map_err(|error| error.to_string())
        });
        Ok(TABLE.clone()?)
    }

    pub fn from_csv(path: &Path) -> Result<Self, Error> {
        Self::read(Delimited::open(path, is_known, EXPECTED)?)
    }

    fn read(mut file: Delimited) -> Result<Self, Error> {
        let heading = file.heading.clone();
        let wavelength = Field::WAVELENGTH.find(&heading)?;
        let (Some(spectral_column), Some(n), Some(k)) =
            (wavelength.or(Field::FREQUENCY.find(&heading)?), N.find(&heading)?, K.find(&heading)?)
        else {
            return Err(heading
                .error(format!("a refractive index file needs the columns {EXPECTED}"))
                .into());
        };
        let (mut rows, mut line_numbers, mut row) = (Vec::new(), Vec::new(), Row::default());
        while rows.len() <= MAX_ROWS && file.read(&mut row)? {
            let value = spectral_column.required(&heading, &row)?;
            let um = if wavelength.is_some() { value } else { Wave::from_ghz(value).um() };
            rows.push([um, n.required(&heading, &row)?, k.required(&heading, &row)?]);
            line_numbers.push(row.line);
        }
        Self::new(rows).map_err(|(row_index, reason)| {
            heading
                .line_error(line_numbers.get(row_index).copied().unwrap_or(heading.line), reason)
                .into()
        })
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
            if ratio.is_some_and(|ratio| ratio < 1.0 + 1e-6) {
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

fn is_known(name: &str) -> bool {
    [Field::WAVELENGTH, Field::FREQUENCY, N, K].iter().any(|field| field.matches(name))
}
