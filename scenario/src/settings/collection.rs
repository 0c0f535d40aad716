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

/// The values of the inputs that a user gave. A front end fills it, and decides nothing itself.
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

/// The error for a value that makes no sense.
pub(super) fn unreadable(setting: Setting) -> impl Fn(String) -> Error {
    move |why| Error::from(why).blaming(&[setting])
}

impl Settings {
    /// Adds a value as it is typed, such as `300GHz`. For an input that takes one value, the last
    /// one counts. A switch takes an empty text.
    pub fn add(&mut self, setting: Setting, text: impl AsRef<OsStr>) -> Result<&mut Self, Error> {
        let value = Value::read(setting, text.as_ref()).map_err(unreadable(setting))?;
        if let (Value::Number(_), Kind::Number(_)) = (&value, setting.declaration().kind)
            && let Some(text) = text.as_ref().to_str().filter(|text| text.contains(','))
        {
            let reading = comma_reading(text, setting.declaration().sweeps);
            self.notes.push((setting, message!("{}: {}", setting.name(), reading)));
        }
        self.values.push((setting, value));
        Ok(self)
    }

    /// Replaces an input's value with a number in the unit of its key.
    pub fn set_number(&mut self, setting: Setting, number: f64) -> Result<&mut Self, Error> {
        if !setting.takes_number() {
            return Err(unreadable(setting)("it takes text, and not a number".into()));
        }
        self.clear(setting).values.push((setting, Value::Number(number)));
        Ok(self)
    }

    /// Removes every value of an input.
    pub fn clear(&mut self, setting: Setting) -> &mut Self {
        self.values.retain(|own| own.0 != setting);
        self.notes.retain(|own| own.0 != setting);
        self
    }

    /// Whether the input was given.
    pub fn has(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    /// Whether the input is a range or a list.
    pub fn sweeps(&self, setting: Setting) -> bool {
        matches!(self.value(setting), Some(Value::Range(..) | Value::List(_)))
    }

    /// Whether any input is a range.
    pub fn has_range(&self) -> bool {
        self.values.iter().any(|own| matches!(own.1, Value::Range(..)))
    }

    /// Notes on how the values were read.
    pub fn notes(&self) -> impl Iterator<Item = &Message> {
        self.notes.iter().map(|own| &own.1)
    }

    pub(super) fn value(&self, setting: Setting) -> Option<&Value> {
        self.values.iter().rfind(|own| own.0 == setting).map(|own| &own.1)
    }

    /// The input's one number. A range or a list is an error.
    pub(super) fn number(&self, setting: Setting) -> Result<Option<f64>, Error> {
        match self.value(setting) {
            Some(Value::Number(number)) => Ok(Some(*number)),
            Some(Value::Range(..) | Value::List(_)) => {
                Err(unreadable(setting)("here it takes one value, and no sweep or list".into()))
            }
            _ => Ok(None),
        }
    }

    /// The texts of an input, as paths.
    pub fn paths(&self, setting: Setting) -> impl Iterator<Item = &Path> {
        self.values.iter().filter_map(move |own| match own {
            (given, Value::Text(text)) if *given == setting => Some(Path::new(text)),
            _ => None,
        })
    }

    /// The texts of an input.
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

    /// Checks the conflicts between the inputs, and the needs that only they can meet. A request
    /// checks the rest, because its file or its engine may supply what is missing.
    pub(super) fn check(&self, ignored: &[Setting]) -> Result<(), Error> {
        use Setting::{Lines, Measured, RxGain, TxGain, Weather};
        let given = self.values.iter().fold(0, |set, own| set | own.0.bit());
        // Whether a gain conflicts depends on its value.
        let ignored = rules::set_of(ignored) | rules::set_of(&[TxGain, RxGain]);
        rules::check(given & !ignored, rules::set_of(&[Lines, Measured, Weather]))
    }

    pub(super) fn contrast(&self) -> Result<Option<Contrast>, Error> {
        let contrast = self.number(Setting::Contrast)?.map(defaults::contrast).transpose();
        contrast.map_err(|why| unreadable(Setting::Contrast)(why).of_kind(ErrorKind::OutOfRange))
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
                (Some(_), None) => (ErrorKind::Missing, "{} needs {} or {} beside it"),
                (None, Some(_)) => (ErrorKind::Conflicting, "{} as text takes no {} or {}"),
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

    /// The clouds, for [`Engine::with_clouds`].
    pub fn clouds(&self) -> Vec<Cloud> {
        self.texts(Setting::Cloud).filter_map(|text| parse_cloud(text).ok()).collect()
    }

    /// A request with all of the inputs but the ranges and the lists.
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

    /// The one link that the inputs describe.
    pub fn request(&self, engine: &Engine<'_>) -> Result<Request, Error> {
        self.values.iter().try_for_each(|own| self.number(own.0).map(drop))?;
        self.template(engine)
    }

    /// Every link that the inputs describe.
    pub fn sweep(&self, engine: &Engine<'_>) -> Result<Sweep, Error> {
        let points = self.points()?.unwrap_or(defaults::SWEEP_POINTS);
        let mut inputs = Input::ALL.to_vec();
        // Paths that differ only in elevation share most of their work, so it varies fastest.
        inputs.sort_by_key(|&input| input == Input::Elevation);
        let values = |input: Input| Some((input, self.value(input.into())?.numbers(points)));
        Sweep::of_values(self.template(engine)?, inputs.into_iter().filter_map(values))
    }
}
