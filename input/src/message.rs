//! The error type, and helpers that quote the user's input in a message.

use crate::syntax::{CommandLine, Message};
use std::fmt;

/// An error in reading or parsing input. The message is one line, and names the file and line where
/// they are known.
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

/// Puts the user's text in backticks for a one-line message.
///
/// Control characters are replaced, and text longer than 60 characters is cut short.
pub fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    let shown: String =
        text.chars().take(MAX_CHARS).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_CHARS).is_some() { "…" } else { "" })
}

/// Returns the error message for a `name` that is not among the `known` ones.
///
/// `what` is the kind of thing that was named. The message lists the choices, and suggests the
/// nearest if one is similar.
///
/// # Examples
///
/// ```
/// let message = fogtab_input::unknown("unit", "metr", ["metre", "foot"]);
/// assert_eq!(message, "unknown unit `metr`; did you mean `metre`? The choices are metre, foot");
/// ```
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let typed: String = name.to_ascii_lowercase().chars().take(64).collect();
    let similarity = |candidate: &str| strsim::jaro_winkler(&typed, candidate);
    let nearest = known
        .iter()
        .rev()
        .max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
        .filter(|nearest| similarity(nearest) > 0.7);
    let hint =
        nearest.map(|nearest| format!(" did you mean `{nearest}`? The")).unwrap_or(" the".into());
    format!("unknown {what} {};{hint} choices are {}", quoted(name), known.join(", "))
}
