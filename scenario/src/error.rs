//! Why a question has no answer: the kind of fault, the inputs concerned, and a message.

use crate::schema::inputs::Setting;
use fogtab::Parameter;
use fogtab_input::{CommandLine, Message, Syntax, ToMessage, message};
use std::{fmt, io};

/// What is wrong with the inputs of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input is needed and was not given.
    Missing,
    /// Inputs cannot be used together.
    Conflicting,
    /// A value is outside the range of a table or a model.
    OutOfRange,
    /// A value or a file could not be read.
    Unreadable,
    /// The inputs are valid, but the work failed.
    Failed,
}

impl ErrorKind {
    /// The name that Python reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Conflicting => "conflicting",
            Self::OutOfRange => "out_of_range",
            Self::Unreadable => "unreadable",
            Self::Failed => "failed",
        }
    }
}

/// A fault. `Display` writes it in one line with the command's flags, and [`Error::render`] with
/// the names of another front end.
#[derive(Debug)]
pub struct Error(Box<Parts>);

#[derive(Debug)]
struct Parts {
    kind: ErrorKind,
    inputs: Vec<Setting>,
    /// Whether the line starts with the inputs' names, because the message itself lacks them.
    is_headed: bool,
    /// It replaces the text of `cause`.
    message: Option<Message>,
    cause: Cause,
    place: String,
    advice: Message,
}

#[derive(Debug)]
enum Cause {
    None,
    Query(fogtab::Error),
    Io(io::Error),
    #[cfg(feature = "full")]
    Generator(fogtab_generator::Error),
}

/// The inputs that can cause an error of the runtime. For a value out of range, the first of them
/// that was given is at fault.
fn suspects(error: fogtab::Error) -> (ErrorKind, &'static [Setting]) {
    use ErrorKind::{Conflicting, Missing, OutOfRange, Unreadable};
    use Setting::*;
    use fogtab::Error as Runtime;
    let parameter = match error {
        Runtime::OutOfRange { parameter, .. } | Runtime::NotListed { parameter, .. } => parameter,
        Runtime::NoGasModel(_) => Parameter::Wavelength,
        Runtime::Ducted => Parameter::Elevation,
        Runtime::ColdDroplets { .. } => Parameter::FogTop,
        Runtime::UnknownFog => return (Unreadable, &[Fog]),
        Runtime::NoDropletShape => return (Conflicting, &[Table, WaterContent, Measured]),
        Runtime::NoRainLaw(_) => return (Conflicting, &[RainModel]),
        Runtime::NoRainTable => return (Missing, &[RainTable]),
        Runtime::OutsideLines { .. } | Runtime::MissingLines(_) => return (OutOfRange, &[Lines]),
        Runtime::InvalidGasData(_) => return (Unreadable, &[Lines]),
        Runtime::ConflictingDroplets(_) => {
            return (Conflicting, &[WaterContent, EffectiveRadius, Visibility, Fog]);
        }
        Runtime::InvalidPath(_) => return (Conflicting, &[Distance, Height, Elevation]),
        _ => return (Missing, &[]),
    };
    let inputs: &[Setting] = match parameter {
        Parameter::Wavelength => &[Frequency, Wavelength],
        Parameter::Visibility => &[Visibility, WaterContent],
        Parameter::Temperature => &[Temperature],
        Parameter::EffectiveRadius => &[EffectiveRadius, Measured, WaterContent],
        Parameter::WaterContent => &[WaterContent, Measured],
        Parameter::Distance => &[Distance, Height],
        Parameter::Humidity | Parameter::VapourDensity => {
            &[Humidity, DewPoint, Vapour, Pressure, Temperature]
        }
        Parameter::Pressure => &[Pressure, Ground],
        Parameter::Attenuation => &[Gas, WaterContent],
        Parameter::Budget => &[Budget, Sensitivity],
        Parameter::RainRate => &[Rain],
        Parameter::Divergence => &[Divergence],
        Parameter::Aperture => &[Aperture],
        Parameter::Target => &[Target],
        Parameter::Power => &[Power],
        Parameter::Gain => &[TxGain, RxGain],
        Parameter::Sensitivity => &[Sensitivity],
        Parameter::Elevation => &[Elevation, Height],
        Parameter::Height => &[Height, Distance],
        Parameter::Ground => &[Ground],
        Parameter::FogTop => &[FogTop],
        Parameter::RainTop => &[RainTop],
        Parameter::CloudHeight => &[Cloud],
        _ => &[],
    };
    (OutOfRange, inputs)
}

impl Error {
    fn new(kind: ErrorKind, inputs: &[Setting], cause: Cause) -> Self {
        let (inputs, place, advice) = (inputs.into(), String::new(), Message::default());
        Self(Box::new(Parts {
            kind,
            inputs,
            is_headed: false,
            message: None,
            cause,
            place,
            advice,
        }))
    }

    /// An error whose message names the inputs itself.
    pub fn of(kind: ErrorKind, inputs: &[Setting], message: Message) -> Self {
        Self::new(kind, inputs, Cause::None).worded(message)
    }

    pub(crate) fn unreadable(path: &std::path::Path, error: io::Error) -> Self {
        let message = message!("{}: cannot read it: {}", path.display(), error);
        Self::new(ErrorKind::Unreadable, &[], Cause::Io(error)).worded(message)
    }

    /// Says which of several points is at fault.
    #[must_use]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place = format!(" (at {place})");
        self
    }

    /// Records the input that named the file, or held the text, that could not be used.
    #[must_use]
    pub fn concerning(mut self, input: Setting) -> Self {
        if self.0.inputs.is_empty() {
            self.0.inputs.push(input);
        }
        self
    }

    /// Narrows the inputs to those that were given. The runtime knows, for example, that a
    /// wavelength is out of range, but not whether it was given as a frequency.
    #[must_use]
    pub fn among(mut self, is_given: impl Fn(Setting) -> bool) -> Self {
        let given: Vec<_> = self.0.inputs.iter().copied().filter(|&own| is_given(own)).collect();
        match (self.0.kind, &given[..]) {
            _ if self.0.is_headed || self.0.message.is_some() || self.query_error().is_none() => {}
            (ErrorKind::OutOfRange, [first, ..]) => return self.blaming(&[*first]),
            (ErrorKind::Conflicting, [_, ..]) => self.0.inputs = given,
            _ => {}
        }
        self
    }

    /// Sets the inputs at fault, whose names then start the line.
    pub(crate) fn blaming(mut self, inputs: &[Setting]) -> Self {
        (self.0.inputs, self.0.is_headed) = (inputs.into(), true);
        self
    }

    pub(crate) fn caused_by(mut self, cause: fogtab::Error) -> Self {
        self.0.cause = Cause::Query(cause);
        self
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn worded(mut self, message: Message) -> Self {
        self.0.message = Some(message);
        self
    }

    pub(crate) fn advising(mut self, advice: impl ToMessage) -> Self {
        self.0.advice = message!("{}; {}", self.0.advice, advice);
        self
    }

    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The inputs that the user can change to correct it. It is empty if no input is at fault.
    pub fn inputs(&self) -> &[Setting] {
        &self.0.inputs
    }

    /// The explanation, for a front end that shows it beside the inputs.
    pub fn message(&self) -> Message {
        let cause = self.0.message.clone().unwrap_or_else(|| match &self.0.cause {
            Cause::Query(error) => error.to_message(),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error.to_message(),
            Cause::None | Cause::Io(_) => Message::default(),
        });
        message!("{}{}{}", cause, self.0.place, self.0.advice)
    }

    /// The whole error in one line, in a front end's syntax.
    pub fn render(&self, syntax: &dyn Syntax) -> String {
        let names = Message::join(self.0.inputs.iter().map(|input| input.name()), " and ");
        let heading = if self.0.is_headed { message!("{}: ", names) } else { Message::default() };
        message!("{}{}", heading, self.message()).render(syntax)
    }

    /// The value and its limits, if the fault is a value out of range.
    pub fn query_error(&self) -> Option<fogtab::Error> {
        match &self.0.cause {
            Cause::None | Cause::Io(_) => None,
            Cause::Query(error) => Some(*error),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error.query_error(),
        }
    }

    /// The system's error, if a file could not be read or written.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.cause {
            Cause::Io(error) => Some(error),
            #[cfg(feature = "full")]
            Cause::Generator(fogtab_generator::Error::Write { error, .. }) => Some(error),
            #[cfg(feature = "full")]
            Cause::Generator(fogtab_generator::Error::Open(error)) => error.io_error(),
            _ => None,
        }
    }

    /// Whether the question is at fault, rather than the work of answering it.
    pub fn is_bad_input(&self) -> bool {
        self.0.kind != ErrorKind::Failed
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&CommandLine))
    }
}

impl std::error::Error for Error {}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::of(ErrorKind::Unreadable, &[], message.into())
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        message.to_string().into()
    }
}

impl From<fogtab_input::Error> for Error {
    fn from(error: fogtab_input::Error) -> Self {
        Self::of(ErrorKind::Unreadable, &[], error.into())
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
        let (kind, inputs) = suspects(error);
        Self::new(kind, inputs, Cause::Query(error))
    }
}

#[cfg(feature = "full")]
impl From<fogtab_generator::Error> for Error {
    fn from(error: fogtab_generator::Error) -> Self {
        use fogtab_generator::Error::{Tolerance, Write};
        let (kind, inputs) = match error {
            Write { .. } | Tolerance { .. } => (ErrorKind::Failed, &[][..]),
            _ => error.query_error().map_or((ErrorKind::Unreadable, &[][..]), suspects),
        };
        Self::new(kind, inputs, Cause::Generator(error))
    }
}
