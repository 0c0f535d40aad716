//! Faults, and the user's own words inside them.

use crate::syntax::{CommandLine, Message};
use std::fmt;

/// Why some text could not be read, in one line that names the file and the line where there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Message);

impl From<String> for Error {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<Message> for Error {
    fn from(message: Message) -> Self {
        Self(message)
    }
}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl Error {
    /// Appends a message that may refer to inputs, as in `heading.error("").then(message)`.
    #[must_use]
    pub fn then(self, message: Message) -> Self {
        Self(Message::join([self.0, message], ""))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.render(&CommandLine))
    }
}

impl std::error::Error for Error {}

/// A user's text, fit to quote in a one-line message.
pub fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    let shown: String =
        text.chars().take(MAX_CHARS).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_CHARS).is_some() { "…" } else { "" })
}

/// The message for a name that is none of the `known` ones.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let typed: String = name.to_lowercase().chars().take(64).collect();
    let likeness = |candidate: &str| strsim::jaro_winkler(&typed, candidate);
    let nearest = known
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|nearest| likeness(nearest) > 0.7);
    let hint =
        nearest.map(|nearest| format!(" did you mean `{nearest}`? The")).unwrap_or(" the".into());
    format!("unknown {what} {};{hint} choices are {}", quoted(name), known.join(", "))
}
