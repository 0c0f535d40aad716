//! Why a question has no answer.

use std::{fmt, io};

/// A fault, in one line: its cause, where it lies, and what to do about it.
#[derive(Debug)]
pub struct Error(Box<Parts>);

#[derive(Debug)]
struct Parts {
    cause: Cause,
    place: String,
    advice: String,
}

#[derive(Debug)]
enum Cause {
    Input(String),
    Query(fogtab::Error),
    /// A value out of range, in words of its own.
    Worded(String, fogtab::Error),
    /// With the file's name.
    Unreadable(String, io::Error),
    #[cfg(feature = "full")]
    Generator(fogtab_generator::Error),
}

impl Error {
    fn new(cause: Cause) -> Self {
        Self(Box::new(Parts { cause, place: String::new(), advice: String::new() }))
    }

    /// Says which of several points is at fault.
    #[must_use]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place = format!(" (at {place})");
        self
    }

    pub(crate) fn unreadable(path: &std::path::Path, error: io::Error) -> Self {
        Self::new(Cause::Unreadable(path.display().to_string(), error))
    }

    pub(crate) fn worded(message: String, error: fogtab::Error) -> Self {
        Self::new(Cause::Worded(message, error))
    }

    pub(crate) fn advising(mut self, advice: impl fmt::Display) -> Self {
        self.0.advice += &format!("; {advice}");
        self
    }

    /// The value and its limits, if the fault is a value out of range.
    pub fn query_error(&self) -> Option<fogtab::Error> {
        match &self.0.cause {
            Cause::Input(_) | Cause::Unreadable(..) => None,
            Cause::Query(error) | Cause::Worded(_, error) => Some(*error),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error.query_error(),
        }
    }

    /// The system's error, if a file could not be read or written.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.cause {
            Cause::Unreadable(_, error) => Some(error),
            #[cfg(feature = "full")]
            Cause::Generator(fogtab_generator::Error::Write { error, .. }) => Some(error),
            #[cfg(feature = "full")]
            Cause::Generator(fogtab_generator::Error::Open(error)) => error.io_error(),
            _ => None,
        }
    }

    /// Whether the question is at fault, rather than the work of answering it.
    pub fn is_bad_input(&self) -> bool {
        #[cfg(feature = "full")]
        if let Cause::Generator(
            fogtab_generator::Error::Write { .. } | fogtab_generator::Error::Tolerance { .. },
        ) = &self.0.cause
        {
            return false;
        }
        true
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause: &dyn fmt::Display = match &self.0.cause {
            Cause::Input(message) | Cause::Worded(message, _) => message,
            Cause::Query(error) => error,
            Cause::Unreadable(file, error) => return write!(f, "{file}: cannot read it: {error}"),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error,
        };
        write!(f, "{cause}{}{}", self.0.place, self.0.advice)
    }
}

impl std::error::Error for Error {}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::new(Cause::Input(message))
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        message.to_string().into()
    }
}

impl From<fogtab_input::Error> for Error {
    fn from(error: fogtab_input::Error) -> Self {
        error.to_string().into()
    }
}

impl From<fogtab::BatchError> for Error {
    fn from(fault: fogtab::BatchError) -> Self {
        if let fogtab::BatchError::Point { error, .. } = fault {
            error.into()
        } else {
            fault.to_string().into()
        }
    }
}

impl From<fogtab::Error> for Error {
    fn from(error: fogtab::Error) -> Self {
        Self::new(Cause::Query(error))
    }
}

#[cfg(feature = "full")]
impl From<fogtab_generator::Error> for Error {
    fn from(error: fogtab_generator::Error) -> Self {
        Self::new(Cause::Generator(error))
    }
}
