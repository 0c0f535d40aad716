//! The compact format, read in place. It exists so that firmware can query a table straight from
//! flash: no heap, no alignment, no decompression. docs/formats.md specifies it.
//!
//! Parsing is `const`, so a built-in table costs nothing at start-up. Bytes from elsewhere also
//! go through `Layout::checked`.

pub(crate) mod axis;
pub(crate) mod bytes;
pub(crate) mod error;
pub(crate) mod layout;
#[cfg(feature = "std")]
pub(crate) mod open_error;
pub(crate) mod record;
pub(crate) mod storage;
