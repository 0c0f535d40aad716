//! The tables and line lists that answer requests.

use super::answer::Output;
use super::blame::explained;
use super::request::{Plan, Request};
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::link::{Assessment, Band, Cloud, LineList, Models, Tone, Weather};
use fogtab::{Fog, Short, Table, Visibility, Wave};
use fogtab_input::{CommandLine, Syntax, message, unknown};

/// Answers requests. Threads can share one.
#[derive(Clone, Copy, Debug)]
pub struct Engine<'a> {
    tables: Models<'a>,
    lines: Option<LineList<'a>>,
    /// That of the spectrum, where there is one.
    spectrum_visibility: Option<Visibility>,
    clouds: &'a [Cloud],
    /// The set of files that the user chose in place of the built-in data.
    files: u64,
    syntax: &'static dyn Syntax,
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
        let (lines, syntax) = (tables.lines.copied(), &CommandLine);
        Self { tables, lines, spectrum_visibility: None, clouds: &[], files: 0, syntax }
    }

    /// A table that is not given is a built-in one.
    pub fn new(
        fog_table: Option<&'a Table<'a>>,
        rain_table: Option<&'a Table<'a>>,
        lines: Option<LineList<'a>>,
    ) -> Result<Self, Error> {
        Self::default().with_files(fog_table, rain_table, lines)
    }

    /// The same, with those of these that are given in place of its own.
    pub(crate) fn with_files(
        mut self,
        fog_table: Option<&'a Table<'a>>,
        rain_table: Option<&'a Table<'a>>,
        lines: Option<LineList<'a>>,
    ) -> Result<Self, Error> {
        if fog_table.is_some_and(Table::is_rain) {
            let message = message!(
                "{--table} takes a table of fog, and this is one of rain; it goes in {--rain-table}"
            );
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::Table], message));
        } else if rain_table.is_some_and(|table| !table.is_rain()) {
            let message = message!("{--rain-table} takes a table of rain, and this is one of fog");
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::RainTable], message));
        }
        self.tables = fog_table.map_or(self.tables, |table| self.tables.with_fog_table(table));
        self.tables.rain_table = rain_table.or(self.tables.rain_table);
        self.files = Setting::Table.bit_if(fog_table.is_some())
            | Setting::RainTable.bit_if(rain_table.is_some())
            | Setting::Lines.bit_if(lines.is_some());
        Ok(Self { lines: lines.or(self.lines), ..self })
    }

    /// The same, with these droplets in every request. They are of the built-in tables' water.
    #[cfg(feature = "full")]
    pub fn with_spectrum(
        mut self,
        spectrum: &'a fogtab_generator::Spectrum,
    ) -> Result<Self, Error> {
        if self.tables.optical_table.is_none() && self.tables.fog_table.is_some() {
            let message =
                message!("a link works out {--spectrum} exactly, and takes no {--table} with it");
            return Err(Error::of(
                ErrorKind::Conflicting,
                &[Setting::Spectrum, Setting::Table],
                message,
            ));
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

    /// The same, writing its notes with another front end's names for the inputs.
    #[must_use]
    pub fn with_syntax(self, syntax: &'static dyn Syntax) -> Self {
        Self { syntax, ..self }
    }

    pub(crate) fn syntax(&self) -> &'static dyn Syntax {
        self.syntax
    }

    /// The set of inputs that it holds for every request.
    #[inline]
    pub(crate) fn held(&self) -> u64 {
        self.files
            | Setting::Lines.bit_if(self.has_lines())
            | Setting::Cloud.bit_if(!self.clouds.is_empty())
    }

    /// Those of [`Engine::with_clouds`].
    pub fn clouds(&self) -> &'a [Cloud] {
        self.clouds
    }

    pub(crate) fn plan(&self, request: &Request) -> Result<Plan, Error> {
        if !request.is_slant() {
            request.check_level(self.held())?;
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
        if request.has(Input::Gas) {
            rules::check(self.files | Setting::Gas.bit(), 0)?;
        }
        let gas = request.given_gas().map_err(|error| explained(error, request))?;
        let mut models = self.tables;
        (models.lines, models.gas) = (self.lines.as_ref(), gas);
        Ok(models)
    }

    /// A line list that cannot serve is a fault, since the user meant it to.
    #[inline]
    pub(crate) fn check_lines(&self, assessment: &Assessment) -> Result<(), Error> {
        if assessment.gas.is_none() && self.has_lines() {
            return Err(lines_do_not_serve(assessment.wave));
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
            return Err(request.bands_are_level());
        }
        request.check_level(self.held())?;
        let tones = waves.into_iter().map(Tone::from).collect();
        Band::new(self.models(request)?, &self.weather(request)?, tones)
            .map_err(|fault| request.explain(fault))
    }
}

#[cold]
fn lines_do_not_serve(wave: Wave) -> Error {
    let message = message!(
        "{--lines} serves from 1 to 15 THz, not at {} GHz; give the gas loss with {--gas} instead",
        Short(wave.ghz())
    );
    Error::of(ErrorKind::OutOfRange, &[Setting::Lines], message)
}
