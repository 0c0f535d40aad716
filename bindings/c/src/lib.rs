//! The C interface. include/fogtab.h is generated from it, so its comments speak to C programmers.
#![cfg_attr(not(feature = "std"), no_std)]
#![allow(clippy::missing_safety_doc, reason = "the header states once what every pointer must be")]

mod band;
mod link;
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
