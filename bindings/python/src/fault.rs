//! Errors as Python's exceptions, with Python's names for the inputs.

use fogtab_input::message;
use fogtab_scenario::schema::{Python, Setting};
use fogtab_scenario::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::PyOSError;

pyo3::import_exception!(fogtab._errors, InputError);

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.render(&Python);
    match error.io_error().map(std::io::Error::raw_os_error) {
        // From the number, Python picks the subclass, such as FileNotFoundError. Windows's
        // codes are not errno, and have an argument of their own.
        Some(Some(code)) if cfg!(windows) => PyOSError::new_err((0, message, None::<&str>, code)),
        Some(Some(errno)) => PyOSError::new_err((errno, message)),
        Some(None) => PyOSError::new_err(message),
        None => {
            let keys: Vec<_> = error.inputs().iter().map(|input| input.declaration().key).collect();
            InputError::new_err((message, error.kind().name(), keys))
        }
    }
}

/// The exception for one argument's value.
pub fn rejected(kind: ErrorKind, input: Setting, why: String) -> PyErr {
    exception(Error::of(kind, &[input], message!("{}: {}", input.name(), why)))
}

/// Says which point is at fault, where there are several.
pub fn exception_at(place: usize, count: usize, error: impl Into<Error>) -> PyErr {
    match error.into() {
        error if count > 1 && error.query_error().is_some() => {
            exception(error.at(format_args!("flat index {place}")))
        }
        error => exception(error),
    }
}
