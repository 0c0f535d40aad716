//! The tables, line lists and cloud layers with which link requests are evaluated.

use super::answer::Output;
use super::blame::with_inputs_named;
use super::profile::ProfileData;
use super::request::{Plan, Request};
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::link::{Assessment, Band, Cloud, LineList, LinkTable, Models, Profile, Tone, Weather};
use fogtab::{Fog, Short, Table, Visibility, Wave};
use fogtab_input::{CommandLine, Syntax, message, unknown};
use std::borrow::Cow;

/// Evaluates link requests with a set of tables and absorption models.
///
/// Several threads can share one engine. The [module documentation](super) has an example.
#[derive(Clone, Copy, Debug)]
pub struct Engine<'a> {
    tables: Models<'a>,
    lines: Option<LineList<'a>>,
    /// The visibility of the droplet size distribution, if there is one.
    spectrum_visibility: Option<Visibility>,
    clouds: &'a [Cloud],
    profile: Option<(&'a ProfileData, Profile<'a>)>,
    /// The set of files that the user chose in place of the built-in data.
    files: u64,
    /// A bit for each output that need not be calculated.
    skipped_outputs: u32,
    syntax: &'static dyn Syntax,
}

/// Uses the built-in tables and gaseous absorption models.
impl Default for Engine<'_> {
    #[inline]
    fn default() -> Self {
        Self::with_tables(Models::built_in())
    }
}

impl<'a> Engine<'a> {
    /// Creates an engine with only these tables and models, so that the built-in ones need not be
    /// linked into the program.
    pub fn with_tables(tables: Models<'a>) -> Self {
        let (lines, syntax) = (tables.lines.copied(), &CommandLine);
        Self {
            tables,
            lines,
            spectrum_visibility: None,
            clouds: &[],
            profile: None,
            files: 0,
            skipped_outputs: 0,
            syntax,
        }
    }

    /// Creates an engine with your own tables or line list. The built-in data replaces each `None`.
    ///
    /// # Errors
    ///
    /// Fails if `fog_table` is a rain table, or `rain_table` is a fog table.
    pub fn new(
        fog_table: Option<&'a Table<'a>>,
        rain_table: Option<&'a Table<'a>>,
        lines: Option<LineList<'a>>,
    ) -> Result<Self, Error> {
        Self::default().with_files(fog_table, rain_table, lines)
    }

    /// Replaces the engine's tables and line list with those that are given.
    pub(crate) fn with_files(
        mut self,
        fog_table: Option<&'a Table<'a>>,
        rain_table: Option<&'a Table<'a>>,
        lines: Option<LineList<'a>>,
    ) -> Result<Self, Error> {
        if fog_table.is_some_and(Table::is_rain) {
            let message = message!(
                "{--table} needs a fog table, but this is a rain table; give it as {--rain-table}"
            );
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::Table], message));
        } else if rain_table.is_some_and(|table| !table.is_rain()) {
            let message = message!("{--rain-table} needs a rain table, but this is a fog table");
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::RainTable], message));
        }
        self.tables = fog_table.map_or(self.tables, |table| self.tables.with_fog_table(table));
        self.tables.rain_table = rain_table.or(self.tables.rain_table);
        self.files = Setting::Table.bit_if(fog_table.is_some())
            | Setting::RainTable.bit_if(rain_table.is_some())
            | Setting::Lines.bit_if(lines.is_some());
        Ok(Self { lines: lines.or(self.lines), ..self })
    }

    /// Uses a droplet size distribution as the fog of every request, with the refractive index
    /// models of the built-in tables.
    ///
    /// # Errors
    ///
    /// Fails if the engine has a custom fog table, or if the visibility of the distribution cannot
    /// be calculated.
    #[doc(alias("droplet size distribution", "DSD"))]
    #[cfg(feature = "full")]
    pub fn with_spectrum(
        mut self,
        spectrum: &'a fogtab_generator::Spectrum,
    ) -> Result<Self, Error> {
        if self.tables.optical_table.is_none() && self.tables.fog_table.is_some() {
            let message = message!(
                "{--table} cannot be used with {--spectrum}, because a link runs the Mie integral for a droplet size distribution; leave one out"
            );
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

    /// Puts these cloud layers on the path of every request, which must then be a slant path.
    #[must_use]
    pub fn with_clouds(self, clouds: &'a [Cloud]) -> Self {
        Self { clouds, ..self }
    }

    /// Uses a measured atmosphere for every request, which must then be a slant path and must not
    /// give the conditions at the ground.
    #[must_use]
    pub fn with_profile(self, data: &'a ProfileData) -> Self {
        Self { profile: Some((data, data.profile())), ..self }
    }

    pub(crate) fn profile(&self) -> Option<Profile<'a>> {
        self.profile.map(|profile| profile.1)
    }

    /// Returns the profile that [`Engine::with_profile`] set.
    pub fn profile_data(&self) -> Option<&'a ProfileData> {
        self.profile.map(|profile| profile.0)
    }

    /// Returns whether a cloud layer or the profile puts cloud on the path.
    pub fn has_cloud(&self) -> bool {
        !self.clouds.is_empty() || self.profile_data().is_some_and(|data| data.has_cloud)
    }

    /// Returns `request` with the conditions at the ground of this engine's profile.
    #[inline]
    pub(super) fn completed<'r>(&self, request: &'r Request) -> Cow<'r, Request> {
        if self.profile.is_none() && !request.has_profile() {
            return Cow::Borrowed(request);
        }
        Cow::Owned(request.on_ground(self.profile().map(|profile| profile.ground())))
    }

    /// Skips the calculations that no `wanted` output needs. The other outputs of later results are
    /// then meaningless.
    ///
    /// The notes on a result are complete only if [`Output::EffectiveRadius`] and
    /// [`Output::SkyTemperature`] are wanted.
    pub fn limit_to(&mut self, wanted: impl Fn(Output) -> bool) {
        let skipped = Output::ALL.iter().filter(|&&output| !wanted(output));
        self.skipped_outputs = skipped.fold(0, |bits, &output| bits | 1 << output as u32);
    }

    #[inline]
    pub(super) fn wants_any(&self, outputs: &[Output]) -> bool {
        outputs.iter().any(|&output| self.skipped_outputs >> output as u32 & 1 == 0)
    }

    pub(super) fn clamping_to_tables(mut self) -> Self {
        self.tables.clamps = true;
        self
    }

    /// Writes the notes with another front end's names for the inputs.
    #[must_use]
    pub fn with_syntax(self, syntax: &'static dyn Syntax) -> Self {
        Self { syntax, ..self }
    }

    pub(crate) fn syntax(&self) -> &'static dyn Syntax {
        self.syntax
    }

    /// The set of inputs that the engine supplies to every request.
    #[inline]
    pub(crate) fn given_inputs(&self) -> u64 {
        self.files
            | Setting::Lines.bit_if(self.has_lines())
            | Setting::Cloud.bit_if(!self.clouds.is_empty())
            | Setting::Profile.bit_if(self.profile.is_some())
    }

    /// Returns the cloud layers that [`Engine::with_clouds`] set.
    pub fn clouds(&self) -> &'a [Cloud] {
        self.clouds
    }

    pub(crate) fn plan(&self, request: &Request) -> Result<Plan, Error> {
        if self.profile.is_some() {
            rules::check(request.inputs() | Setting::Profile.bit(), 0)?;
        }
        if !request.is_slant() {
            request.check_horizontal(self.given_inputs())?;
        }
        request.plan()
    }

    /// The visibility at 2 % contrast, if it is known and finite.
    pub(super) fn visibility(&self, weather: &Weather) -> Option<Visibility> {
        let medium = weather.medium().filter(|medium| !medium.is_empty());
        medium.and_then(|medium| medium.visibility()).or(self.spectrum_visibility)
    }

    /// Returns whether the report for `request` includes this output.
    pub fn reports(&self, output: Output, request: &Request) -> bool {
        match output {
            Output::WaterContent | Output::EffectiveRadius if self.has_spectrum() => true,
            Output::CloudLow | Output::CloudHigh => {
                self.clouds.iter().any(|cloud| cloud.effective_radius_um.is_none())
                    || self.profile().is_some_and(|profile| profile.has_cloud_range())
            }
            _ => output.is_asked_by(request),
        }
    }

    pub(crate) fn has_spectrum(&self) -> bool {
        self.tables.spectrum.is_some()
    }

    /// Returns the atmospheric conditions, the fog and the rain of a request as the runtime's
    /// [`Weather`].
    ///
    /// # Errors
    ///
    /// Fails if inputs conflict, if the description of the fog is incomplete, if a measured
    /// attenuation does not determine the droplet size, or if the temperature, the humidity or the
    /// pressure is out of range.
    pub fn weather(&self, request: &Request) -> Result<Weather, Error> {
        self.completed(request).weather_in(&self.tables)
    }

    fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.tables.fog_table.into_iter().flat_map(Table::fog_names).chain(["any"])
    }

    /// Finds a fog type by name, ignoring case. `sea` means advection, `inland` means radiation,
    /// and `any` means all types.
    ///
    /// # Errors
    ///
    /// Returns a message that suggests valid names if the fog table has no such fog type.
    pub fn find_fog(&self, name: &str) -> Result<Fog, String> {
        let fog = Fog::named(name.trim());
        self.fog_name(fog).map(|_| fog).ok_or_else(|| unknown("fog", name, self.fog_names()))
    }

    /// Returns the canonical name of a fog type, such as `advection` for `sea`, or `None` if the
    /// fog table does not have it.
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
        let gas = request.given_gas().map_err(|error| with_inputs_named(error, request))?;
        let mut models = self.tables;
        (models.lines, models.gas) = (self.lines.as_ref(), gas);
        Ok(models)
    }

    /// Names the fog table in an error, if its limits were exceeded.
    #[cold]
    pub(super) fn naming_table(&self, error: Error, wave: Wave, weather: &Weather) -> Error {
        let uses_table = weather.medium().is_some() && !self.has_spectrum();
        let Some(table) = self.tables.fog_table_for(wave).filter(|_| uses_table) else {
            return error;
        };
        error.naming_table(table, self.files & Setting::Table.bit() != 0)
    }

    /// Rejects a frequency that the user's line list cannot cover, since they expected it to be
    /// used.
    #[inline]
    pub(crate) fn check_lines(&self, assessment: &Assessment) -> Result<(), Error> {
        if assessment.gas.is_none() && self.has_lines() {
            return Err(outside_line_list_range(assessment.wave));
        }
        Ok(())
    }

    /// Evaluates the weather of a request at each of the frequencies in `waves`, for a wideband
    /// channel on a horizontal path.
    ///
    /// # Errors
    ///
    /// Fails if the request or the engine has a slant path input, if [`Engine::weather`] fails, or
    /// if a frequency has no gaseous absorption model or a value is outside a table.
    pub fn band(
        &self,
        request: &Request,
        waves: impl IntoIterator<Item = Wave>,
    ) -> Result<Band<'_, Vec<Tone>>, Error> {
        if request.is_slant() {
            return Err(request.band_needs_horizontal_path());
        }
        request.check_horizontal(self.given_inputs())?;
        let tones = waves.into_iter().map(Tone::from).collect();
        Band::new(self.models(request)?, &self.weather(request)?, tones)
            .map_err(|error| request.explain(error))
    }

    /// Prepares a [`LinkTable`] for the frequency, rain model, polarisation and given gaseous
    /// absorption of a request. Its other inputs are not used.
    ///
    /// # Errors
    ///
    /// Fails if the frequency is missing or outside 1 GHz to 15 THz, or if the engine's line list
    /// does not cover it.
    pub fn link_table(&self, request: &Request) -> Result<LinkTable<'_>, Error> {
        let (models, wave) = (self.models(request)?, request.carrier()?.wave);
        let polarisation = request.polarisation.unwrap_or_default();
        LinkTable::with_rain_model(models, wave, request.rain_model, polarisation)
            .map_err(|error| with_inputs_named(error, request))
    }
}

#[cold]
fn outside_line_list_range(wave: Wave) -> Error {
    let message = message!(
        "{--lines} applies from 1 to 15 THz, not at {} GHz; give the gaseous absorption with {--gas} instead",
        Short(wave.ghz())
    );
    Error::of(ErrorKind::OutOfRange, &[Setting::Lines], message)
}
