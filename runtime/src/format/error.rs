//! What a table's bytes can get wrong.

use core::fmt::{self, Display, Formatter};

/// The format version that is written, for both the compact and the HDF5 form.
pub const VERSION: u32 = 1;

/// Why some bytes are not a usable table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatError {
    /// They do not start as a table does.
    Foreign,
    /// They are in this format version, which is newer than the library.
    NewerVersion(u32),
    /// There are fewer of them than the header says.
    Truncated,
    /// The checksum or hash does not match the content.
    Damaged,
    /// The content makes no sense, in the way named.
    Invalid(&'static str),
}

impl Display for FormatError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("not a fogtab table"),
            Self::NewerVersion(version) => write!(
                f,
                "the table has format version {version}, and this fogtab reads up to {VERSION}: upgrade fogtab"
            ),
            Self::Truncated => {
                f.write_str("the table is truncated: it is shorter than its header says")
            }
            Self::Damaged => {
                f.write_str("the table is damaged: its checksum or hash does not match its content")
            }
            Self::Invalid(what) => write!(f, "the table is invalid: {what}"),
        }
    }
}

impl core::error::Error for FormatError {}
