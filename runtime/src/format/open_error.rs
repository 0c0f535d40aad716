//! Errors in opening a table file.

use super::error::FormatError;
use std::path::PathBuf;
use std::string::{String, ToString};
use std::{fmt, format, io};

/// The reason that a file could not be opened as a table. The message starts with the path.
#[derive(Debug)]
pub struct OpenError {
    pub(crate) path: PathBuf,
    pub(crate) cause: Cause,
}

#[derive(Debug)]
pub(crate) enum Cause {
    Io(io::Error),
    Format(FormatError),
    Hdf5(String),
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<FormatError> for Cause {
    fn from(error: FormatError) -> Self {
        Self::Format(error)
    }
}

impl OpenError {
    /// Returns the I/O error if the file could not be read, or `None` if the problem is in its
    /// content.
    pub fn io_error(&self) -> Option<&io::Error> {
        if let Cause::Io(error) = &self.cause { Some(error) } else { None }
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match &self.cause {
            Cause::Io(error) => format!("cannot read it: {error}"),
            Cause::Format(error) => error.to_string(),
            Cause::Hdf5(message) => message.clone(),
        };
        write!(f, "{}: {cause}", self.path.display())
    }
}

impl core::error::Error for OpenError {}
