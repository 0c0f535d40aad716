//! The data files of [fogtab](https://docs.rs/fogtab): its built-in tables of fog and rain
//! attenuation, and the specifications (specs) that they were generated from.
//!
//! Use the tables through `fogtab::Table::thz()`, `Table::optical()` and `Table::rain()`. The
//! linker leaves out any table that a program does not use.
#![no_std]

#[doc(hidden)]
pub mod gas;

/// A table file, padded so that its coefficients start on a cache line. Each row of the `thz` table
/// then fills exactly one cache line.
#[repr(C, align(64))]
struct Aligned<const PADDING: usize, const LENGTH: usize>([u8; PADDING], [u8; LENGTH]);

/// The padding that aligns the coefficients. They follow the header, the axes, the fog records, the
/// generator version and the spec: see docs/formats.md.
const fn padding(file: &[u8]) -> usize {
    const fn u32_at(file: &[u8], at: usize) -> usize {
        u32::from_le_bytes([file[at], file[at + 1], file[at + 2], file[at + 3]]) as usize
    }
    const fn axis_bytes(file: &[u8], at: usize) -> usize {
        if u32_at(file, at) == 0 { 16 } else { 8 * u32_at(file, at + 4) }
    }
    let axes = axis_bytes(file, 96) + axis_bytes(file, 104) + axis_bytes(file, 112);
    let start = 120 + axes + 104 * u32_at(file, 20) + u32_at(file, 24) + u32_at(file, 28);
    start.next_multiple_of(64) - start
}

macro_rules! aligned {
    ($path:literal) => {{
        const FILE: &[u8] = include_bytes!($path);
        static ALIGNED: Aligned<{ padding(FILE) }, { FILE.len() }> =
            Aligned([0; _], *include_bytes!($path));
        &ALIGNED.1
    }};
}

/// The fog table for 10 GHz to 15 THz, as the bytes of a `.fogtab` file.
pub static THZ: &[u8] = aligned!("../thz.fogtab");
/// The fog table for wavelengths of 0.35 to 20 µm, as the bytes of a `.fogtab` file.
pub static OPTICAL: &[u8] = aligned!("../optical.fogtab");
/// The rain table for 10 GHz to the wavelength 0.35 µm, as the bytes of a `.fogtab` file.
pub static RAIN: &[u8] = aligned!("../rain.fogtab");

/// The spec of the [`RAIN`] table, as TOML.
pub const RAIN_SPEC: &str = include_str!("../rain.toml");
/// The spec of the [`THZ`] table, as TOML.
pub const THZ_SPEC: &str = include_str!("../thz.toml");
/// The spec of the [`OPTICAL`] table, as TOML.
pub const OPTICAL_SPEC: &str = include_str!("../optical.toml");
/// The spec of the `paper` table, as TOML. It has the wavelengths and refractive indices of Zhang,
/// Wang and Ma, "On The Extinction Characteristics of Terahertz Wave in Fog". The table is quick to
/// generate, so only its spec is included.
pub const PAPER_SPEC: &str = include_str!("../paper.toml");
