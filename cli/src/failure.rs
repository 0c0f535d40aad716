//! The command's errors. Each is reported as one line on standard error and an exit status.

use clap::error::ErrorKind;
use fogtab_scenario::{Error, Settings};

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Invalid input: exit status 2.
    BadInput(String),
    /// Exit status 2 if the error is caused by invalid input, and 1 otherwise.
    Scenario(Error),
    /// Any other failure: exit status 1.
    Other(String),
    /// Exit with this status and no message, as after `--help` or when the output pipe is closed.
    Quiet(u8),
}

impl Failure {
    /// Limits the inputs that the error names to the flags that the user gave.
    pub fn naming_given_flags(self, settings: &Settings) -> Self {
        match self {
            Self::Scenario(error) => Self::Scenario(error.among(|input| settings.has(input))),
            other => other,
        }
    }

    /// Prints help and version text unchanged. An error is cut to one line, without clap's usage block.
    pub fn from_arguments(error: &clap::Error) -> Self {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            // A closed pipe is not an error here.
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
        Self::Scenario(error)
    }
}

impl From<fogtab_generator::Error> for Failure {
    fn from(error: fogtab_generator::Error) -> Self {
        Error::from(error).into()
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
