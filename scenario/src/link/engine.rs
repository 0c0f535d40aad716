//! The tables and line lists that answer requests.

use super::answer::Output;
use super::input::Input;
use super::notes::no_total_reason;
use super::request::{Plan, Request};
use crate::{Error, defaults};
use fogtab::link::{Assessment, Band, Cloud, LineList, Models, Tone, Weather};
use fogtab::{BatchError, Contrast, Fog, Parameter, Short, Table, Visibility, Wave};
use fogtab_input::unknown;

/// Answers requests. Threads can share one.
#[derive(Clone, Copy, Debug)]
pub struct Engine<'a> {
    tables: Models<'a>,
    lines: Option<LineList<'a>>,
    /// That of the spectrum, where there is one.
    spectrum_visibility: Option<Visibility>,
    clouds: &'a [Cloud],
}

/// With the built-in tables, and no line list.
impl Default for Engine<'_> {
    #[inline]
    fn default() -> Self {
        Self::with_tables(Models::built_in())
    }
}

impl<'a> Engine<'a> {
    /// With these tables alone, so that the built-in ones need not be linked in.
    pub fn with_tables(tables: Models<'a>) -> Self {
        Self { tables, lines: tables.lines.copied(), spectrum_visibility: None, clouds: &[] }
    }

    /// A table that is not given is a built-in one.
    pub fn new(
        fog_table: Option<&'a Table<'a>>,
        rain_table: Option<&'a Table<'a>>,
        lines: Option<LineList<'a>>,
    ) -> Result<Self, Error> {
        if fog_table.is_some_and(Table::is_rain) {
            return Err(
                "--table takes a table of fog, and this is one of rain; it goes in --rain-table"
                    .into(),
            );
        } else if rain_table.is_some_and(|table| !table.is_rain()) {
            return Err("--rain-table takes a table of rain, and this is one of fog".into());
        }
        let mut tables =
            fog_table.map_or(Models::built_in(), |table| Models::built_in().with_fog_table(table));
        tables.rain_table = rain_table.or(tables.rain_table);
        Ok(Self { tables, lines, spectrum_visibility: None, clouds: &[] })
    }

    /// The same, with these droplets in every request. They are of the built-in tables' water.
    #[cfg(feature = "full")]
    pub fn with_spectrum(
        mut self,
        spectrum: &'a fogtab_generator::Spectrum,
    ) -> Result<Self, Error> {
        if self.tables.optical_table.is_none() && self.tables.fog_table.is_some() {
            return Err("a link works out --spectrum exactly, and takes no --table with it".into());
        }
        let water = fogtab_generator::Water::default_for(Wave::from_um(0.55))?;
        self.spectrum_visibility = Some(spectrum.visibility(&water)?);
        self.tables.spectrum = Some(spectrum);
        Ok(self)
    }

    /// The same, with these clouds on every request's slant path.
    #[must_use]
    pub fn with_clouds(self, clouds: &'a [Cloud]) -> Self {
        Self { clouds, ..self }
    }

    /// Those of [`Engine::with_clouds`].
    pub fn clouds(&self) -> &'a [Cloud] {
        self.clouds
    }

    pub(crate) fn plan(&self, request: &Request) -> Result<Plan, Error> {
        if !request.is_slant() {
            request.check_level(!self.clouds.is_empty())?;
        }
        request.plan()
    }

    /// At 2 % contrast.
    pub(super) fn visibility(&self, weather: &Weather) -> Option<Visibility> {
        weather.medium().and_then(|medium| medium.visibility()).or(self.spectrum_visibility)
    }

    /// Whether a report on `request` has this key.
    pub fn reports(&self, output: Output, request: &Request) -> bool {
        match output {
            Output::WaterContent | Output::EffectiveRadius if self.has_spectrum() => true,
            Output::CloudLow | Output::CloudHigh => {
                self.clouds.iter().any(|cloud| cloud.effective_radius_um.is_none())
            }
            _ => output.is_asked_by(request),
        }
    }

    pub(crate) fn has_spectrum(&self) -> bool {
        self.tables.spectrum.is_some()
    }

    /// The weather that a request describes, for the runtime.
    pub fn weather(&self, request: &Request) -> Result<Weather, Error> {
        request.weather_in(&self.tables)
    }

    fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.tables.fog_table.into_iter().flat_map(Table::fog_names).chain(["any"])
    }

    /// The fog of this name, or a message that lists the choices.
    pub fn find_fog(&self, name: &str) -> Result<Fog, String> {
        let fog = Fog::named(name.trim());
        self.fog_name(fog).map(|_| fog).ok_or_else(|| unknown("fog", name, self.fog_names()))
    }

    /// A fog's own name, whichever it was found by.
    pub fn fog_name(&self, fog: Fog) -> Option<&str> {
        self.fog_names().find(|name| Fog::named(name) == fog)
    }

    pub(crate) fn has_lines(&self) -> bool {
        self.lines.is_some()
    }

    #[inline]
    pub(crate) fn models(&self, request: &Request) -> Result<Models<'_>, Error> {
        if self.has_lines() && request.has(Input::Gas) {
            return Err("--gas and --lines both give the gas loss; leave one out".into());
        }
        let mut models = self.tables;
        (models.lines, models.gas) = (self.lines.as_ref(), request.given_gas()?);
        Ok(models)
    }

    /// A line list that cannot serve is a fault, since the user meant it to.
    #[inline]
    pub(crate) fn check_lines(&self, assessment: &Assessment) -> Result<(), Error> {
        if assessment.gas.is_none() && self.has_lines() {
            return Err(format!("--lines serves from 1 to 15 THz, not at {} GHz; give the gas loss with --gas instead", Short(assessment.wave.ghz())).into());
        }
        Ok(())
    }

    /// The request's weather across these waves, each of which needs a gas model.
    pub fn band(
        &self,
        request: &Request,
        waves: impl IntoIterator<Item = Wave>,
    ) -> Result<Band<'_, Vec<Tone>>, Error> {
        if request.is_slant() {
            return Err(defaults::BANDS_ARE_LEVEL.into());
        }
        request.check_level(!self.clouds.is_empty())?;
        let tones = waves.into_iter().map(Tone::from).collect();
        Band::new(self.models(request)?, &self.weather(request)?, tones).map_err(
            |fault| match fault {
                BatchError::Point { error: fogtab::Error::NoGasModel(wave), .. } => {
                    no_total_reason(wave).into()
                }
                BatchError::Point { error, .. } => explained(error, request),
                other => other.into(),
            },
        )
    }
}

/// Says where a limit or a value that the user did not type came from.
pub(super) fn explained(error: fogtab::Error, request: &Request) -> Error {
    let fogtab::Error::OutOfRange { parameter, value, min, .. } = error else {
        return error.into();
    };
    match (parameter, request.get(Input::Visibility)) {
        (Parameter::Visibility, Some(km)) if request.contrast == Some(Contrast::FivePercent) => {
            Error::from(error)
                .advising(format_args!("that is {} km at 5 % contrast, taken to 2 %", Short(km)))
        }
        (Parameter::Elevation, _) if value < min => {
            Error::from(error).advising("a lower path is level, and takes --distance alone")
        }
        (Parameter::EffectiveRadius, _) if !request.has_droplets() => error.into(),
        (Parameter::Visibility, None) => {
            Error::from(error).advising("it follows from the fog's water content")
        }
        (Parameter::EffectiveRadius, visibility) if !request.has(Input::EffectiveRadius) => {
            Error::from(error).advising(match visibility {
                Some(_) => "it follows from the water content and the visibility",
                None => "a water content alone spans 3 to 20 µm",
            })
        }
        (Parameter::Temperature, _) if min == 0.0 && request.number(Input::Rain) > 0.0 => {
            Error::from(error).advising("that is the range of the rain table")
        }
        _ => error.into(),
    }
}
