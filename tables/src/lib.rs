//! The built-in tables of [fogtab](https://docs.rs/fogtab) and the specs that they were built
//! from. Use them through `fogtab::Table`; the linker drops whatever a program does not touch.
#![no_std]

/// The `thz` table in the compact format.
pub static THZ: &[u8] = include_bytes!("../thz.fogtab");
/// The `optical` table in the compact format.
pub static OPTICAL: &[u8] = include_bytes!("../optical.fogtab");

/// The spec of the `thz` table.
pub const THZ_SPEC: &str = include_str!("../thz.toml");
/// The spec of the `optical` table.
pub const OPTICAL_SPEC: &str = include_str!("../optical.toml");
/// The spec of the `paper` table, which is quick to build and so is not shipped.
pub const PAPER_SPEC: &str = include_str!("../paper.toml");
