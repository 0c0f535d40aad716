//! Tables reduced to one frequency.
//!
//! Summing a table's B-spline coefficients along wavelength leaves a *sheet*: a bicubic B-spline in
//! temperature and the logarithm of visibility or rain rate. It gives the same values as the table,
//! from 16 coefficients instead of 64.

use super::conditions::is_within;
use crate::format::axis::{Spacing, Stencil};
use crate::kernel::double::scalar_ln;
use crate::kernel::{self, Cells, Lanes};
use crate::{Fog, Table, Wave};
use core::f64::consts::LN_2;

/// The number of coefficients in all sheets. The built-in tables need 1168, or 3168 below 10 GHz.
/// Bare metal has fewer, to save RAM.
const CAPACITY: usize = if cfg!(target_os = "none") { 2048 } else { 4096 };
/// A sheet has fewer temperature coefficients than this.
const COLUMN_LIMIT: usize = 64;

pub(super) fn log2(x: f64) -> f64 {
    scalar_ln(x) / LN_2
}

/// The location of one sheet. The start is in the low 16 bits and the row stride in the high ones,
/// so that a batch can select it in vector registers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Sheet(pub u32);

impl Sheet {
    /// No sheet has a row stride this large.
    pub const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    fn row_stride(self) -> u32 {
        self.0 >> 16
    }

    /// The part of the sheet that starts at this row and column.
    #[inline(always)]
    fn at(self, row: u32, column: u32) -> Self {
        Self(self.0.wrapping_add(row.wrapping_mul(self.row_stride()).wrapping_add(column)))
    }
}

/// The axes of a table's sheets. The *amount* is the visibility in km or the rain rate in mm/h.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axes {
    pub amounts: [f32; 2],
    /// log2 of the lowest amount.
    pub first_octave: f32,
    pub octaves: f32,
    rows: Cells,
    celsius: [f32; 2],
    columns: Cells,
}

impl Axes {
    /// Axes that cover nothing.
    pub const NONE: Self = Self {
        amounts: [f32::NAN; 2],
        first_octave: 0.0,
        octaves: 0.0,
        rows: Cells::new(0, 1.0),
        celsius: [f32::NAN; 2],
        columns: Cells::new(0, 1.0),
    };

    /// Returns `None` unless the table interpolates with B-splines along both axes.
    pub fn of(table: &Table<'_>) -> Option<Self> {
        let [_, amount, temperature] = &table.layout.axes;
        let is_smooth = amount.spacing == Spacing::Even
            && matches!(temperature.spacing, Spacing::Even | Spacing::Any);
        is_smooth.then(|| Self {
            amounts: [amount.min as f32, amount.max as f32],
            first_octave: log2(amount.min) as f32,
            octaves: log2(amount.max / amount.min) as f32,
            rows: amount.cells,
            celsius: [temperature.min as f32, temperature.max as f32],
            columns: temperature.cells,
        })
    }

    #[inline(always)]
    pub fn covers_celsius(&self, celsius: f32) -> bool {
        is_within(celsius, self.celsius)
    }

    /// Locates a point that is `octaves` above the lowest amount. A higher amount than the sheet
    /// has is placed on its last row.
    #[inline(always)]
    pub fn locate(&self, sheet: Sheet, octaves: f32, celsius: f32) -> Position {
        let (row, along_amount) =
            self.rows.locate_excess(kernel::Number::at_most(octaves, self.octaves));
        let (column, along_temperature) = self.columns.locate_excess(celsius - self.celsius[0]);
        Position { corner: sheet.at(row, column), along_amount, along_temperature }
    }
}

/// The 4 × 4 coefficients around a point, and the point's offsets within their cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub corner: Sheet,
    pub along_amount: f32,
    pub along_temperature: f32,
}

/// The specific attenuation by fog or rain, as `scale` × 2^(`exponent` + the value of a sheet).
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub position: Position,
    pub exponent: f32,
    /// Zero if there is no fog or no rain, and the other fields are then meaningless.
    pub scale: f32,
    /// Whether the inputs are valid and the term applies to them.
    pub is_covered: bool,
}

#[inline(always)]
pub(super) fn db_per_km<L: Lanes>(in_sheet: f32, exponent: f32, scale: f32) -> f32 {
    kernel::exp2::<L>(in_sheet + exponent) * scale
}

/// The coefficients of all sheets.
#[derive(Clone)]
pub(super) struct Sheets {
    /// They end in padding, so that four rows can be read from any index without a bounds check.
    coefficients: [f32; CAPACITY + 3 * COLUMN_LIMIT],
    used: usize,
}

impl Sheets {
    pub const EMPTY: Self = Self { coefficients: [0.0; _], used: 0 };

    pub fn used(&self) -> u32 {
        self.used as u32
    }

    /// Adds the sheet of a fog type or a rain model, from a table that has [`Axes`]. Returns `None`
    /// if the table does not cover the frequency, or the sheet does not fit.
    pub fn add(&mut self, table: &Table<'_>, entry: Fog, wave: Wave) -> Option<Sheet> {
        let [wavelength, amount, temperature] = &table.layout.axes;
        let slot = table.layout.slot(table.bytes(), entry)?;
        let plane = wavelength.locate(table.bytes(), wave.um()).ok()?;
        let is_fixed = slot.visibility_stride == 0;
        let rows = if is_fixed { 1 } else { amount.spacing.coefficients(amount.nodes) };
        let stored_columns = temperature.spacing.coefficients(temperature.nodes);
        let columns = stored_columns.max(4);
        let start = self.used;
        let end = Some(start + rows * columns)
            .filter(|&end| end <= CAPACITY && columns < COLUMN_LIMIT)?;
        let coefficients = self.coefficients.get_mut(start..end)?;
        for (index, coefficient) in coefficients.iter_mut().enumerate() {
            let row = Stencil::on_node(index / columns);
            let column = Stencil::on_node((index % columns).min(stored_columns.saturating_sub(1)));
            *coefficient = table.weighted_sum(slot, 0, &[plane, row, column]);
        }
        self.used = end;
        Some(Sheet((start | if is_fixed { 0 } else { columns << 16 }) as u32))
    }

    /// Sums the four rows at `corner`, for each of its four temperatures.
    #[inline(always)]
    pub fn sum_rows<L: Lanes>(&self, corner: Sheet, shift: u32, weights: [f32; 4]) -> L {
        let start = corner.at(0, shift).0 as usize % CAPACITY;
        let stride = corner.row_stride() as usize % COLUMN_LIMIT;
        let row = |row: usize| {
            let rest = self.coefficients.get(start + row * stride..).unwrap_or_default();
            L::new(rest.first_chunk().copied().unwrap_or_default())
        };
        let sum = row(1).mul_add(L::splat(weights[1]), row(0).mul(L::splat(weights[0])));
        row(3).mul_add(L::splat(weights[3]), row(2).mul_add(L::splat(weights[2]), sum))
    }

    /// Interpolates the sheet that is `shift` coefficients after that of the position.
    #[inline(always)]
    pub fn value<L: Lanes>(&self, at: Position, shift: u32) -> f32 {
        let columns =
            self.sum_rows::<L>(at.corner, shift, kernel::cubic_weights::<L>(at.along_amount));
        columns.mul(L::new(kernel::cubic_weights::<L>(at.along_temperature))).sum()
    }
}
