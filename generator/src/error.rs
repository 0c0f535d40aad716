//! The generator's errors. Each message is one line.

use std::io;
use std::path::PathBuf;

/// An error from the generator. Its message is one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument, a spec or an input file is invalid. The text gives the cause.
    #[error("{0}")]
    Input(String),
    /// A value is outside the range of a model or a table.
    #[error(transparent)]
    Query(#[from] fogtab::Error),
    /// A frequency, wavelength or temperature is outside the range of the water model.
    #[error("water model {water}: {error}")]
    Water {
        /// The name of the water model.
        water: String,
        /// The rejected value and its limits.
        error: fogtab::Error,
    },
    /// A table file could not be opened.
    #[error(transparent)]
    Open(#[from] fogtab::OpenError),
    /// No grid within the size limits meets the spec's tolerance.
    #[error("the tolerance {tolerance:e} cannot be met: the error reached {reached:.2e} on {} × {} × {} nodes (wavelength × visibility or rain rate × temperature); {reason}", nodes[0], nodes[1], nodes[2])]
    Tolerance {
        /// The relative error that the spec allows.
        tolerance: f64,
        /// The largest relative error in specific attenuation on the last grid.
        reached: f64,
        /// The numbers of wavelength, visibility and temperature nodes in that grid.
        nodes: [usize; 3],
        /// Why refinement stopped.
        reason: &'static str,
    },
    /// An output file could not be written. Any existing file with that name is unchanged.
    #[error("cannot write {}: {error}", path.display())]
    Write {
        /// The path of the output file.
        path: PathBuf,
        /// The underlying I/O error.
        error: io::Error,
    },
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

impl From<fogtab_input::Error> for Error {
    fn from(error: fogtab_input::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl Error {
    /// Returns the underlying [`fogtab::Error`], which has the rejected value and its limits, for
    /// [`Error::Query`] and [`Error::Water`].
    pub fn query_error(&self) -> Option<fogtab::Error> {
        match self {
            Self::Query(error) | Self::Water { error, .. } => Some(*error),
            _ => None,
        }
    }
}
