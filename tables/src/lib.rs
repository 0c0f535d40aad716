//! The built-in tables of [fogtab](https://docs.rs/fogtab) and the specs that they were built
//! from. Use them through `fogtab::Table`; the linker drops whatever a program does not touch.
#![no_std]

#[doc(hidden)]
pub mod gas;

/// A file, placed so that its coefficients start a cache line. A row of `thz` then fills just one.
#[repr(C, align(64))]
struct Aligned<const LEAD: usize, const LENGTH: usize>([u8; LEAD], [u8; LENGTH]);

/// The coefficients follow the header, the axes, the fogs and two texts.
const fn lead(file: &[u8]) -> usize {
    const fn word(file: &[u8], at: usize) -> usize {
        u32::from_le_bytes([file[at], file[at + 1], file[at + 2], file[at + 3]]) as usize
    }
    const fn axis_bytes(file: &[u8], at: usize) -> usize {
        if word(file, at) == 0 { 16 } else { 8 * word(file, at + 4) }
    }
    let axes = axis_bytes(file, 96) + axis_bytes(file, 104) + axis_bytes(file, 112);
    let start = 120 + axes + 104 * word(file, 20) + word(file, 24) + word(file, 28);
    start.next_multiple_of(64) - start
}

macro_rules! aligned {
    ($path:literal) => {{
        const FILE: &[u8] = include_bytes!($path);
        static ALIGNED: Aligned<{ lead(FILE) }, { FILE.len() }> =
            Aligned([0; _], *include_bytes!($path));
        &ALIGNED.1
    }};
}

/// The `thz` table in the compact format.
pub static THZ: &[u8] = aligned!("../thz.fogtab");
/// The `optical` table in the compact format.
pub static OPTICAL: &[u8] = aligned!("../optical.fogtab");
/// The `rain` table in the compact format.
pub static RAIN: &[u8] = aligned!("../rain.fogtab");

/// The spec of the `rain` table.
pub const RAIN_SPEC: &str = include_str!("../rain.toml");
/// The spec of the `thz` table.
pub const THZ_SPEC: &str = include_str!("../thz.toml");
/// The spec of the `optical` table.
pub const OPTICAL_SPEC: &str = include_str!("../optical.toml");
/// The spec of the `paper` table, which is quick to build and so is not shipped.
pub const PAPER_SPEC: &str = include_str!("../paper.toml");
