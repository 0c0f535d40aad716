//! The C interface. include/fogtab.h is generated from it, so its comments speak to C programmers.
#![cfg_attr(not(feature = "std"), no_std)]
#![allow(clippy::missing_safety_doc, reason = "the header states once what every pointer must be")]

mod link;
mod query;
mod status;
mod table;

pub use link::*;
pub use query::*;
pub use status::*;
pub use table::*;

#[cfg(not(feature = "std"))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
