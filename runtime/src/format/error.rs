//! Errors in the content of a table.

use core::fmt::{self, Display, Formatter};

/// The format version that this release writes, in both `.fogtab` and HDF5 files.
pub const VERSION: u32 = 1;

/// The reason that some bytes are not a usable table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatError {
    /// The bytes do not start with the signature of a `.fogtab` file.
    Foreign,
    /// The table has this format version, which is newer than the library can read.
    NewerVersion(u32),
    /// There are fewer bytes than the header states.
    Truncated,
    /// The checksum or hash does not match the content.
    Damaged,
    /// The structure or a value is invalid. The text says why.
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
