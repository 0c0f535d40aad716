//! The crate's error: what kind of problem occurred, which inputs caused it, and a message.

use crate::schema::inputs::Setting;
use fogtab::Parameter;
use fogtab_input::{CommandLine, Message, Syntax, ToMessage, message};
use std::ops::RangeInclusive;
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
    /// The inputs are valid, but generating or writing the result failed.
    Failed,
}

impl ErrorKind {
    /// Returns the name that Python reports, such as `out_of_range`.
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

/// An error in the user's inputs, or in the calculation.
///
/// `Display` writes it on one line with the flags of the `fogtab` command. [`Error::render`] writes
/// it with the input names of another front end.
#[derive(Debug)]
pub struct Error(Box<Parts>);

#[derive(Debug)]
struct Parts {
    kind: ErrorKind,
    inputs: Vec<Setting>,
    /// Whether the line starts with the inputs' names, because the message itself lacks them.
    starts_with_names: bool,
    /// If present, it replaces the text of `cause`.
    message: Option<Message>,
    cause: Cause,
    location: String,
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
fn possible_causes(error: fogtab::Error) -> (ErrorKind, &'static [Setting]) {
    use ErrorKind::{Conflicting, Missing, OutOfRange, Unreadable};
    use Setting::*;
    use fogtab::Error as Runtime;
    let parameter = match error {
        Runtime::OutOfRange { parameter, .. } | Runtime::NotListed { parameter, .. } => parameter,
        Runtime::NoGasModel(_) | Runtime::AboveLinkTable(_) => Parameter::Wavelength,
        Runtime::Ducted => Parameter::Elevation,
        Runtime::ColdDroplets { .. } => Parameter::FogTop,
        Runtime::BeyondHorizon { .. } => Parameter::Distance,
        Runtime::UnknownFog => return (Unreadable, &[Fog]),
        Runtime::NoDropletShape => {
            return (Conflicting, &[Table, WaterContent, CloudWater, Measured]);
        }
        Runtime::NoRainLaw(_) => return (Conflicting, &[RainModel]),
        Runtime::NoRainTable => return (Missing, &[RainTable]),
        Runtime::OutsideLines { .. } | Runtime::MissingLines(_) => return (OutOfRange, &[Lines]),
        Runtime::InvalidGasData(_) => return (Unreadable, &[Lines]),
        Runtime::ConflictingDroplets(_) => {
            return (Conflicting, &[WaterContent, CloudWater, EffectiveRadius, Visibility, Fog]);
        }
        Runtime::InvalidPath(_) => {
            return (Conflicting, &[Distance, Height, Elevation, TxHeight, RxHeight]);
        }
        _ => return (Missing, &[]),
    };
    let inputs: &[Setting] = match parameter {
        Parameter::Wavelength => &[Frequency, Wavelength],
        Parameter::Visibility => &[Visibility, WaterContent, CloudWater],
        Parameter::Temperature => &[Temperature],
        Parameter::EffectiveRadius => {
            &[EffectiveRadius, DropletNumber, Measured, WaterContent, CloudWater]
        }
        Parameter::WaterContent => &[WaterContent, CloudWater, Measured],
        Parameter::Distance => &[Distance, Height],
        Parameter::Humidity | Parameter::VapourDensity => {
            &[Humidity, DewPoint, Vapour, SpecificHumidity, Pressure, Temperature]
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
        Parameter::Height => &[Height, TxHeight, RxHeight, Distance],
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
        let (inputs, location, advice) = (inputs.into(), String::new(), Message::default());
        Self(Box::new(Parts {
            kind,
            inputs,
            starts_with_names: false,
            message: None,
            cause,
            location,
            advice,
        }))
    }

    /// Creates an error that is caused by `inputs`. The message should name those inputs itself.
    pub fn of(kind: ErrorKind, inputs: &[Setting], message: Message) -> Self {
        Self::new(kind, inputs, Cause::None).worded(message)
    }

    pub(crate) fn unreadable(path: &std::path::Path, error: io::Error) -> Self {
        let message = message!("{}: cannot read it: {}", path.display(), error);
        Self::new(ErrorKind::Unreadable, &[], Cause::Io(error)).worded(message)
    }

    /// Adds the location of the point that failed, such as its index in an array.
    #[must_use]
    pub fn at(mut self, location: impl fmt::Display) -> Self {
        self.0.location = format!(" (at {location})");
        self
    }

    /// Records `input` as the cause, unless the error already has one.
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
        let given: Vec<_> =
            self.0.inputs.iter().copied().filter(|&input| is_given(input)).collect();
        match (self.0.kind, &given[..]) {
            _ if self.0.starts_with_names
                || self.0.message.is_some()
                || self.query_error().is_none() => {}
            (ErrorKind::OutOfRange, [first, ..]) => return self.blaming(&[*first]),
            (ErrorKind::Conflicting, [_, ..]) => self.0.inputs = given,
            _ => {}
        }
        self
    }

    /// Sets the inputs at fault, whose names then start the line.
    pub(crate) fn blaming(mut self, inputs: &[Setting]) -> Self {
        (self.0.inputs, self.0.starts_with_names) = (inputs.into(), true);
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

    /// Names the fog table, if the limits in a range error are those of one of its axes.
    /// `is_custom` is true for a table that the user chose.
    #[cold]
    pub(crate) fn naming_table(self, table: &fogtab::Table<'_>, is_custom: bool) -> Self {
        let Some(fogtab::Error::OutOfRange { parameter, min, max, .. }) = self.query_error() else {
            return self;
        };
        fn limits<T>(range: RangeInclusive<T>, number: fn(T) -> f64) -> [f64; 2] {
            <[T; 2]>::from(range.into_inner()).map(number)
        }
        let [table_min, table_max] = match parameter {
            Parameter::Wavelength => limits(table.wave_range(), fogtab::Wave::um),
            Parameter::Visibility => limits(table.visibility_range(), fogtab::Visibility::km),
            Parameter::Temperature => {
                limits(table.temperature_range(), fogtab::Temperature::celsius)
            }
            _ => return self,
        };
        let is_equal = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
        if !is_equal(min, table_min) || !is_equal(max, table_max) {
            return self;
        }
        // A front end may load its own copy of a built-in table, so tell them apart by their range.
        let is_optical = table.wave_range().end().um() < 100.0;
        self.advising(match (is_custom, is_optical) {
            (true, _) => "that is the range of the fog table that you chose",
            (false, true) => "that is the range of the optical fog table",
            (false, false) => "that is the range of the terahertz fog table",
        })
    }

    /// Returns the kind of problem.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns the inputs that the user can change to correct the error. The list is empty if no
    /// input caused it.
    pub fn inputs(&self) -> &[Setting] {
        &self.0.inputs
    }

    /// Returns the message without the leading input names, for a front end that shows it beside
    /// the inputs.
    pub fn message(&self) -> Message {
        let cause = self.0.message.clone().unwrap_or_else(|| match &self.0.cause {
            Cause::Query(error) => error.to_message(),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error.to_message(),
            Cause::None | Cause::Io(_) => Message::default(),
        });
        message!("{}{}{}", cause, self.0.location, self.0.advice)
    }

    /// Writes the whole error on one line, in a front end's syntax.
    pub fn render(&self, syntax: &dyn Syntax) -> String {
        let names = Message::join(self.0.inputs.iter().map(|input| input.name()), " and ");
        let heading =
            if self.0.starts_with_names { message!("{}: ", names) } else { Message::default() };
        message!("{}{}", heading, self.message()).render(syntax)
    }

    /// Returns the underlying error of the [`fogtab`] crate, if there is one. For a value out of
    /// range, it holds the value and its limits.
    pub fn query_error(&self) -> Option<fogtab::Error> {
        match &self.0.cause {
            Cause::None | Cause::Io(_) => None,
            Cause::Query(error) => Some(*error),
            #[cfg(feature = "full")]
            Cause::Generator(error) => error.query_error(),
        }
    }

    /// Returns the operating system's error, if a file could not be read or written.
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

    /// Returns whether the inputs caused the error, which is true of every kind except
    /// [`ErrorKind::Failed`].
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
    fn from(batch_error: fogtab::BatchError) -> Self {
        if let fogtab::BatchError::Point { error, .. } = batch_error {
            error.into()
        } else {
            batch_error.to_string().into()
        }
    }
}

impl From<fogtab::Error> for Error {
    fn from(error: fogtab::Error) -> Self {
        let (kind, inputs) = possible_causes(error);
        Self::new(kind, inputs, Cause::Query(error))
    }
}

#[cfg(feature = "full")]
impl From<fogtab_generator::Error> for Error {
    fn from(error: fogtab_generator::Error) -> Self {
        use fogtab_generator::Error::{Tolerance, Write};
        let (kind, inputs) = match error {
            Write { .. } | Tolerance { .. } => (ErrorKind::Failed, &[][..]),
            _ => error.query_error().map_or((ErrorKind::Unreadable, &[][..]), possible_causes),
        };
        Self::new(kind, inputs, Cause::Generator(error))
    }
}
