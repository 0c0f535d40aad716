//! The given inputs, and the link that they describe.

use super::value::{Value, comma_reading};
use crate::link::{Engine, Request, Sweep, parse_cloud, polarisation_named, rain_model_named};
use crate::schema::inputs::{Input, Setting};
use crate::schema::{Kind, rules};
use crate::{Error, ErrorKind, MeasuredLoss, defaults};
use fogtab::link::Cloud;
use fogtab::{Attenuation, Contrast, Wave};
use fogtab_input::{Message, message};
use std::ffi::OsStr;
use std::path::Path;

/// The values of the inputs that a user gave.
///
/// A front end only fills it in. The defaults and the checks are applied when a request is built
/// from it.
///
/// # Examples
///
/// Calculate a 756 m link at 874.2 GHz in advection fog:
///
/// ```
/// use fogtab_scenario::Settings;
/// use fogtab_scenario::link::{Engine, Output};
/// use fogtab_scenario::schema::Setting;
///
/// let mut settings = Settings::default();
/// settings
///     .add(Setting::Frequency, "874.2GHz")?
///     .add(Setting::Distance, "756m")?
///     .add(Setting::Visibility, "200m")?
///     .add(Setting::Fog, "advection")?
///     .add(Setting::Temperature, "-3C")?;
///
/// let engine = Engine::default();
/// let result = engine.answer(&settings.request(&engine)?)?;
/// let fog_db = result.get(Output::Fog).ok_or("no fog attenuation")?;
/// // miepython gives 4.352 dB.
/// assert!((fog_db - 4.352).abs() < 0.005);
/// # Ok::<(), fogtab_scenario::Error>(())
/// ```
///
/// An error names the input that caused it:
///
/// ```
/// use fogtab_scenario::link::Engine;
/// use fogtab_scenario::schema::Setting;
/// use fogtab_scenario::{ErrorKind, Settings};
///
/// let (engine, mut settings) = (Engine::default(), Settings::default());
/// settings.add(Setting::Frequency, "300GHz")?.add(Setting::Distance, "1km")?;
/// settings.set_number(Setting::Rain, 500.0)?;
/// let error = engine.answer(&settings.request(&engine)?).unwrap_err();
/// assert_eq!((error.kind(), error.inputs()), (ErrorKind::OutOfRange, &[Setting::Rain][..]));
/// # Ok::<(), fogtab_scenario::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    values: Vec<(Setting, Value)>,
    notes: Vec<(Setting, Message)>,
}

/// Returns a function that makes the error for an invalid value of `setting`.
pub(super) fn unreadable(setting: Setting) -> impl Fn(String) -> Error {
    move |reason| Error::from(reason).blaming(&[setting])
}

impl Settings {
    /// Adds a value as it is typed, such as `300GHz`, `100GHz..1THz` or `50m,100m`.
    ///
    /// If an input takes one value, the last one that is added applies. A switch takes empty text.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be parsed for this input, or is a range or a list where the input
    /// takes one value. Files, fog type names and the limits of the models are checked later.
    pub fn add(&mut self, setting: Setting, text: impl AsRef<OsStr>) -> Result<&mut Self, Error> {
        let value = Value::read(setting, text.as_ref()).map_err(unreadable(setting))?;
        if let (Value::Number(_), Kind::Number(_)) = (&value, setting.declaration().kind)
            && let Some(text) = text.as_ref().to_str().filter(|text| text.contains(','))
        {
            let reading = comma_reading(text, setting.takes_list());
            self.notes.push((setting, message!("{}: {}", setting.name(), reading)));
        }
        self.values.push((setting, value));
        Ok(self)
    }

    /// Replaces an input's value with a number in the unit at the end of its key.
    ///
    /// # Errors
    ///
    /// Fails if the input takes text; see [`Setting::takes_number`].
    pub fn set_number(&mut self, setting: Setting, number: f64) -> Result<&mut Self, Error> {
        if !setting.takes_number() {
            return Err(unreadable(setting)("this input takes text, not a number".into()));
        }
        self.clear(setting).values.push((setting, Value::Number(number)));
        Ok(self)
    }

    /// Removes every value of an input.
    pub fn clear(&mut self, setting: Setting) -> &mut Self {
        self.values.retain(|entry| entry.0 != setting);
        self.notes.retain(|entry| entry.0 != setting);
        self
    }

    /// Returns whether the input was given.
    pub fn has(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    /// Returns whether the input's value is a range or a list.
    pub fn sweeps(&self, setting: Setting) -> bool {
        matches!(self.value(setting), Some(Value::Range(..) | Value::List(_)))
    }

    /// Returns whether the value of any input is a range.
    pub fn has_range(&self) -> bool {
        self.values.iter().any(|entry| matches!(entry.1, Value::Range(..)))
    }

    /// Returns notes on how ambiguous values were read, such as a number with a comma in it.
    pub fn notes(&self) -> impl Iterator<Item = &Message> {
        self.notes.iter().map(|entry| &entry.1)
    }

    pub(super) fn value(&self, setting: Setting) -> Option<&Value> {
        self.values.iter().rfind(|entry| entry.0 == setting).map(|entry| &entry.1)
    }

    /// The input's single number. A range or a list is an error.
    pub(super) fn number(&self, setting: Setting) -> Result<Option<f64>, Error> {
        match self.value(setting) {
            Some(Value::Number(number)) => Ok(Some(*number)),
            Some(Value::Range(..) | Value::List(_)) => Err(unreadable(setting)(
                "this calculation takes one value, not a range or a list".into(),
            )),
            _ => Ok(None),
        }
    }

    /// Returns the text values of an input as paths, in the order in which they were added.
    pub fn paths(&self, setting: Setting) -> impl Iterator<Item = &Path> {
        self.values.iter().filter_map(move |entry| match entry {
            (given, Value::Text(text)) if *given == setting => Some(Path::new(text)),
            _ => None,
        })
    }

    /// Returns the text values of an input, in the order in which they were added.
    pub fn texts(&self, setting: Setting) -> impl Iterator<Item = &str> {
        self.paths(setting).filter_map(Path::to_str)
    }

    pub(super) fn parsed<T>(
        &self,
        setting: Setting,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Error> {
        self.texts(setting).last().map(parse).transpose().map_err(unreadable(setting))
    }

    /// Checks the conflicts between inputs, and the needs that only another input can meet. A
    /// request checks the other needs, because a file or the engine may supply what is missing.
    pub(super) fn check(&self, ignored: &[Setting]) -> Result<(), Error> {
        use Setting::{Lines, Measured, RxGain, TxGain, Weather};
        let given = self.values.iter().fold(0, |set, entry| set | entry.0.bit());
        // Whether a gain conflicts depends on its value.
        let ignored = rules::set_of(ignored) | rules::set_of(&[TxGain, RxGain]);
        rules::check(given & !ignored, rules::set_of(&[Lines, Measured, Weather]))
    }

    pub(super) fn contrast(&self) -> Result<Option<Contrast>, Error> {
        let contrast = self.number(Setting::Contrast)?.map(defaults::contrast).transpose();
        contrast
            .map_err(|reason| unreadable(Setting::Contrast)(reason).of_kind(ErrorKind::OutOfRange))
    }

    /// The frequency or the wavelength of a pair of inputs.
    pub(super) fn wave(&self, ghz: Setting, um: Setting) -> Result<Option<Wave>, Error> {
        Ok(self.number(ghz)?.map(Wave::from_ghz).or(self.number(um)?.map(Wave::from_um)))
    }

    pub(super) fn measured(&self) -> Result<Option<MeasuredLoss>, Error> {
        use Setting::{Measured, MeasuredFrequency, MeasuredWavelength};
        let (kind, message) =
            match (self.number(Measured)?, self.wave(MeasuredFrequency, MeasuredWavelength)?) {
                (None, None) => return self.parsed(Measured, str::parse),
                (Some(db_per_km), Some(wave)) => {
                    return Ok(Some(MeasuredLoss::new(
                        Attenuation::from_db_per_km(db_per_km),
                        wave,
                    )));
                }
                (Some(_), None) => (ErrorKind::Missing, "{} needs {} or {}"),
                (None, Some(_)) => (
                    ErrorKind::Conflicting,
                    "{} as text includes its frequency or wavelength; leave out {} and {}",
                ),
            };
        let inputs = [Measured, MeasuredFrequency, MeasuredWavelength];
        Err(Error::of(kind, &inputs, Message::new(message, &inputs.map(Setting::name))))
    }

    /// The number of points in each range.
    pub(super) fn points(&self) -> Result<Option<usize>, Error> {
        match self.number(Setting::Points)? {
            Some(_) if !self.has_range() => Err(rules::points_need_a_range()),
            points => Ok(points.map(|points| points as usize)),
        }
    }

    /// Returns the cloud layers, for [`Engine::with_clouds`].
    pub fn clouds(&self) -> Vec<Cloud> {
        self.texts(Setting::Cloud).filter_map(|text| parse_cloud(text).ok()).collect()
    }

    /// A request with every input except the ranges and the lists.
    fn template(&self, engine: &Engine<'_>) -> Result<Request, Error> {
        self.check(&[])?;
        let mut request = Request::default();
        for (setting, value) in &self.values {
            if let (Some(input), Value::Number(number)) = (setting.input(), value) {
                request.set(input, *number);
            }
        }
        (request.contrast, request.measured) = (self.contrast()?, self.measured()?);
        request.fog = self.parsed(Setting::Fog, |name| engine.find_fog(name))?;
        request.rain_model = self.parsed(Setting::RainModel, rain_model_named)?;
        request.polarisation = self.parsed(Setting::Polarisation, polarisation_named)?;
        Ok(request)
    }

    /// Builds the request for the single link that the inputs describe.
    ///
    /// # Errors
    ///
    /// Fails if a value is a range or a list, if inputs conflict, if the contrast threshold is not
    /// 2 or 5 %, if a measured attenuation lacks its frequency, or if `engine` does not have the
    /// fog type. [`Engine::answer`] reports other missing inputs and values out of range.
    pub fn request(&self, engine: &Engine<'_>) -> Result<Request, Error> {
        self.values.iter().try_for_each(|entry| self.number(entry.0).map(drop))?;
        self.template(engine)
    }

    /// Builds the requests for every combination of the values in the ranges and lists.
    ///
    /// # Errors
    ///
    /// Fails as [`Settings::request`] does, except that ranges and lists are allowed. It also fails
    /// if a number of points is given without a range, or if there are more than a million
    /// combinations.
    pub fn sweep(&self, engine: &Engine<'_>) -> Result<Sweep, Error> {
        let points = self.points()?.unwrap_or(defaults::SWEEP_POINTS);
        let mut inputs = Input::ALL.to_vec();
        // Paths that differ only in elevation share most of their work, so it varies fastest.
        inputs.sort_by_key(|&input| input == Input::Elevation);
        let values = |input: Input| Some((input, self.value(input.into())?.numbers(points)));
        Sweep::of_values(self.template(engine)?, inputs.into_iter().filter_map(values))
    }
}
