//! How a run ends badly: one line on stderr, and an exit code.

use crate::terminal;
use clap::error::ErrorKind;
use fogtab_generator::Error;
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Exit 2.
    BadInput(String),
    /// Exit 1.
    Other(String),
    /// There is nothing more to say, as when the reader of the output has gone.
    Quiet(u8),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (code, message) = match self {
            Self::BadInput(message) => (2, message),
            Self::Other(message) => (1, message),
            Self::Quiet(code) => return code.into(),
        };
        terminal::say(&format!("error: {}", message.replace(char::is_control, " ")));
        code.into()
    }

    /// Help is printed as it is. A fault loses clap's usage block, to stay one line.
    pub fn from_arguments(error: &clap::Error) -> Self {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            // A closed pipe is no fault here.
            let _ = error.print();
            return Self::Quiet(if error.use_stderr() { 2 } else { 0 });
        }
        let text = error.render().to_string();
        let lines = text.lines().map(str::trim).take_while(|line| {
            !line.starts_with("Usage:") && !line.starts_with("For more information")
        });
        let message = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
        Self::BadInput(message.trim_start_matches("error: ").replace(" tip:", ";"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Write { .. } | Error::Tolerance { .. } => Self::Other(error.to_string()),
            _ => Self::BadInput(error.to_string()),
        }
    }
}

impl From<fogtab::Error> for Failure {
    fn from(error: fogtab::Error) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::BadInput(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::BadInput(message.into())
    }
}
