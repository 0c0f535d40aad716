//! The C interface of fogtab, which calculates fog attenuation on terahertz and optical links.
//!
//! C and C++ programs include `include/fogtab.h`, which opens with an overview and an example.
//! Start with [`fogtab_attenuation`] for specific attenuation, or [`fogtab_link`] for a link budget.
//! Rust programs should use the `fogtab` crate directly.
//!
//! `make header` generates the header from this crate, so the doc comments are written for C
//! programmers, in ASCII. The header's overview is in `cbindgen.toml`.
#![cfg_attr(not(feature = "std"), no_std)]
#![allow(
    clippy::missing_safety_doc,
    reason = "the header's overview states the rules for all pointers"
)]

mod band;
#[cfg(feature = "std")]
mod evaluator;
mod link;
mod link_table;
mod models;
mod parts;
mod query;
#[cfg(feature = "std")]
mod request;
mod slant;
mod status;
mod table;
mod weather;

pub use band::*;
pub use link::*;
pub use link_table::*;
pub use models::*;
pub use parts::*;
pub use query::*;
#[cfg(feature = "std")]
pub use request::*;
pub use slant::*;
pub use status::*;
pub use table::*;
pub use weather::*;

#[cfg(not(feature = "std"))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
