//! The compact `.fogtab` format, which docs/formats.md specifies.
//!
//! It exists so that firmware can query a table in place in flash memory, with no heap, alignment
//! or decompression. Parsing is `const`, so a built-in table costs nothing at start-up. All other
//! bytes are also validated by `Layout::checked`.

pub(crate) mod axis;
pub(crate) mod bytes;
pub(crate) mod error;
pub(crate) mod layout;
#[cfg(feature = "std")]
pub(crate) mod open_error;
pub(crate) mod record;
pub(crate) mod storage;
