//! The data for gaseous absorption above 1 THz, which `build.rs` packs from `water/` and
//! `lowtran7/`.
#![allow(clippy::approx_constant, clippy::large_const_arrays, reason = "generated data")]

include!(concat!(env!("OUT_DIR"), "/gas.rs"));

/// The first six columns of `water/lines.csv`, padded to whole SIMD vectors. Wavenumbers are
/// multiplied by 1e4, which makes them exact integers in `f32`. Line strengths are multiplied by
/// 1e20.
#[repr(align(32))]
pub struct WaterColumns(pub [[f32; WATER_ROWS]; 6]);

/// The absorption lines of water vapour, in order of increasing wavenumber.
pub static WATER_LINES: WaterColumns = WaterColumns(WATER_COLUMNS);

/// Consecutive rows of one column of `lowtran7/bands.csv` that all absorb and share their
/// exponents.
pub struct Run {
    /// The index of the column, not counting the wavenumber column.
    pub absorber: u8,
    /// The wavenumber of the first row, in units of 5 cm⁻¹.
    pub first_row: u16,
    /// The number of rows.
    pub rows: u16,
    /// The index of the first row in [`BAND_LOGARITHMS`].
    pub start: u16,
    /// The exponents of the absorber amount, the pressure and the temperature.
    pub exponents: [f32; 3],
}

/// All the runs, sorted by column and then by wavenumber.
pub static BAND_RUNS: &[Run] = RUNS;
/// log₁₀ of each absorption coefficient, multiplied by [`STEPS_PER_DECADE`].
pub static BAND_LOGARITHMS: &[i16] = LOGARITHMS;
/// The scale of [`BAND_LOGARITHMS`].
pub const STEPS_PER_DECADE: f64 = STEPS;
