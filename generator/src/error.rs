//! The generator's errors. Each message is one line.

use std::io;
use std::path::PathBuf;

/// Why the generator gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument, a spec or an input file is wrong, in the way described.
    #[error("{0}")]
    Input(String),
    /// A value is outside what a model or a table covers.
    #[error(transparent)]
    Query(#[from] fogtab::Error),
    /// A wave or a temperature is outside what the water model covers.
    #[error("water {water}: {error}")]
    Water {
        /// The model's name.
        water: String,
        /// The value and its limits.
        error: fogtab::Error,
    },
    /// A table's file did not open.
    #[error(transparent)]
    Open(#[from] fogtab::OpenError),
    /// No grid within the limits meets the spec's tolerance.
    #[error("the tolerance {tolerance:e} cannot be met: the error reached {reached:.2e} on {} × {} × {} nodes; {reason}", nodes[0], nodes[1], nodes[2])]
    Tolerance {
        /// What the spec asked for.
        tolerance: f64,
        /// The largest relative error in attenuation on the last grid.
        reached: f64,
        /// That grid's wavelengths, visibilities and temperatures.
        nodes: [usize; 3],
        /// Why refinement stopped.
        reason: &'static str,
    },
    /// An output file was not written. Any earlier file of that name is as it was.
    #[error("cannot write {}: {error}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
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
    /// The value and its limits, if the fault is a value out of range.
    pub fn query_error(&self) -> Option<fogtab::Error> {
        match self {
            Self::Query(error) | Self::Water { error, .. } => Some(*error),
            _ => None,
        }
    }
}
