//! Converts errors to Python exceptions whose messages use the Python argument names.

use fogtab_input::message;
use fogtab_scenario::schema::{Python, Setting};
use fogtab_scenario::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::PyOSError;
use pyo3::types::PyAnyMethods;

pyo3::import_exception!(fogtab._errors, InputError);

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.render(&Python);
    match error.io_error().map(std::io::Error::raw_os_error) {
        // Python picks the subclass, such as FileNotFoundError, from the error number. A Windows
        // code is not an errno, and goes in the `winerror` argument.
        Some(Some(code)) if cfg!(windows) => PyOSError::new_err((0, message, None::<&str>, code)),
        Some(Some(errno)) => PyOSError::new_err((errno, message)),
        Some(None) => PyOSError::new_err(message),
        None => {
            let keys: Vec<_> = error.inputs().iter().map(|input| input.declaration().key).collect();
            InputError::new_err((message, error.kind().name(), keys))
        }
    }
}

/// Creates the exception for an invalid value of one argument.
pub fn rejected(kind: ErrorKind, input: Setting, reason: String) -> PyErr {
    exception(Error::of(kind, &[input], message!("{}: {}", input.name(), reason)))
}

/// Creates an exception that gives the index of the failing point, if there are several points.
pub fn exception_at(index: usize, count: usize, error: impl Into<Error>) -> PyErr {
    match error.into() {
        error if count > 1 && error.query_error().is_some() => {
            exception(error.at(format_args!("flat index {index}")))
        }
        error => exception(error),
    }
}

/// Issues a note, if there is one, as a warning that points at the user's code.
pub fn warn(py: pyo3::Python<'_>, note: Option<&str>) -> pyo3::PyResult<()> {
    let issue = |note| py.import("fogtab._warnings")?.call_method1("warn", (note,)).map(drop);
    note.map_or(Ok(()), issue)
}
