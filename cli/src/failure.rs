//! How a run ends badly: one line on stderr, and an exit code.

use clap::error::ErrorKind;
use fogtab_scenario::{Error, Settings};

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Exit 2.
    BadInput(String),
    /// Exit 2 or 1, as its kind says.
    Scenario(Error),
    /// Exit 1.
    Other(String),
    /// There is nothing more to say, as when the reader of the output has gone.
    Quiet(u8),
}

impl Failure {
    /// Narrows the inputs at fault to the flags that were given.
    pub fn among(self, settings: &Settings) -> Self {
        match self {
            Self::Scenario(error) => Self::Scenario(error.among(|input| settings.has(input))),
            other => other,
        }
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
