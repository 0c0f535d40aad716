//! Faults as Python's exceptions, in Python's words.

use fogtab_scenario::Error;
use fogtab_scenario::link::Input;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// The command's flags that are not among a link's inputs, with Python's names for them.
const ARGUMENTS: &[(&str, &str)] = &[
    ("cloud", "clouds"),
    ("column", "columns"),
    ("contrast", "contrast_percent"),
    ("exact", "fogtab.exact"),
    ("measured", "measured_db_per_km"),
    ("weather", "the record"),
];

/// The messages name things by the command's flags.
pub fn reword(message: &str) -> String {
    let mut parts = message.split("--");
    let start = parts.next().unwrap_or_default().to_string();
    parts.fold(start, |text, part| {
        let (flag, rest) = part.split_at(
            part.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(part.len()),
        );
        let mut names = Input::ALL
            .iter()
            .map(|input| (input.flag(), input.key()))
            .chain(ARGUMENTS.iter().copied());
        match names.find(|name| name.0 == flag) {
            _ if flag.is_empty() || !text.ends_with(' ') && !text.is_empty() => text + "--" + part,
            Some((_, name)) => text + name + rest,
            None => text + &flag.replace('-', "_") + rest,
        }
    })
}

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    match error.io_error().map(std::io::Error::raw_os_error) {
        // From the number, Python picks the subclass, such as FileNotFoundError. Windows's
        // codes are not errno, and have an argument of their own.
        Some(Some(code)) if cfg!(windows) => {
            PyOSError::new_err((0, error.to_string(), None::<&str>, code))
        }
        Some(Some(errno)) => PyOSError::new_err((errno, error.to_string())),
        Some(None) => PyOSError::new_err(error.to_string()),
        None => PyValueError::new_err(reword(&error.to_string())),
    }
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
