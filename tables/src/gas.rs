//! The gases above 1 THz, packed for the runtime from `water/` and `lowtran7/`.
#![allow(clippy::approx_constant, clippy::large_const_arrays, reason = "measured figures")]

include!(concat!(env!("OUT_DIR"), "/gas.rs"));

/// The columns of `water/lines.csv`, padded to whole vectors. A wavenumber is times 1e4, which
/// makes it whole and so exact, and a strength is times 1e20.
#[repr(align(32))]
pub struct WaterColumns(pub [[f32; WATER_ROWS]; 6]);

/// By rising wavenumber.
pub static WATER_LINES: WaterColumns = WaterColumns(WATER_COLUMNS);

/// Neighbouring rows of one column of `lowtran7/bands.csv`, all of which absorb.
pub struct Run {
    /// The column's place after the wavenumber.
    pub absorber: u8,
    /// The first wavenumber, over 5 /cm.
    pub first_row: u16,
    /// How many there are.
    pub rows: u16,
    /// The first one's place in [`BAND_LOGARITHMS`].
    pub start: u16,
    /// The powers of the amount, the pressure and the temperature.
    pub exponents: [f32; 3],
}

/// By column, and then by wavenumber.
pub static BAND_RUNS: &[Run] = RUNS;
/// Each coefficient's logarithm to the base ten, in [`STEPS_PER_DECADE`].
pub static BAND_LOGARITHMS: &[i16] = LOGARITHMS;
/// The scale of [`BAND_LOGARITHMS`].
pub const STEPS_PER_DECADE: f64 = STEPS;
