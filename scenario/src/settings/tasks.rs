//! Converts the inputs to the options of a point query, a weather analysis or a fit.

use super::collection::{Settings, unreadable};
use super::value::Value;
use crate::link::{Note, Sources};
use crate::point::{Engine, OutOfRange, Question, Setup};
use crate::schema::Kind;
use crate::schema::inputs::Setting;
use crate::{Error, fit, names, weather};
use fogtab::{Droplets, Table};
use fogtab_input::{Message, Span, TextOptions};
use std::path::Path;

/// The number of points in a range of scattering angles, which gives steps of 1° from 0 to 180°.
const ANGLE_POINTS: usize = 181;

impl Settings {
    /// Returns every file that may be read, with the input that names it.
    pub fn files(&self) -> impl Iterator<Item = (Setting, &Path)> {
        let names_file = |setting: &Setting| {
            matches!(setting.declaration().kind, Kind::File) || *setting == Setting::Water
        };
        let inputs = Setting::ALL.iter().copied().filter(names_file);
        inputs.flat_map(|input| self.paths(input).map(move |path| (input, path)))
    }

    /// Builds the options for reading text files: their encoding, and the cells to replace.
    ///
    /// # Errors
    ///
    /// Fails if the encoding is unknown, or a replacement is not a valid `TEXT=VALUE`.
    pub fn text_options(&self) -> Result<TextOptions, Error> {
        let mut options = TextOptions::default();
        if let Some(label) = self.texts(Setting::Encoding).last() {
            options.set_encoding(label).map_err(unreadable(Setting::Encoding))?;
        }
        for rule in self.texts(Setting::Replace) {
            options.add_replacement(rule).map_err(unreadable(Setting::Replace))?;
        }
        Ok(options)
    }

    /// Opens the tables, the line list, the droplet size distribution and the profile of a link.
    ///
    /// # Errors
    ///
    /// Fails if inputs conflict, or if a file is unreadable or invalid.
    pub fn sources(&self) -> Result<Sources, Error> {
        self.check(&[])?;
        Sources::open(|input| self.paths(input).last(), &self.text_options()?)
    }

    /// Builds the configuration of a point query engine.
    ///
    /// The caller opens `table`. The caller also sets [`Setup::spectrum`] if there is a single
    /// droplet size distribution.
    ///
    /// # Errors
    ///
    /// Fails if the refractive index model is unknown or unreadable, or if the contrast threshold
    /// is not 2 or 5 %.
    pub fn setup<'a>(&self, table: Option<&'a Table<'a>>) -> Result<Setup<'a>, Error> {
        let out_of_range = match self.texts(Setting::OutOfRange).last() {
            Some("clamp") => OutOfRange::Clamp,
            Some("empty") => OutOfRange::Empty,
            _ => OutOfRange::Error,
        };
        let (water, options) = (self.texts(Setting::Water).last(), self.text_options()?);
        Ok(Setup {
            table,
            is_exact: [Setting::Exact, Setting::Spectrum, Setting::Angles]
                .into_iter()
                .any(|input| self.has(input)),
            water: water.map(|text| names::water_with(text, &options)).transpose()?,
            spectrum: None,
            contrast: self.contrast()?.unwrap_or_default(),
            out_of_range,
        })
    }

    /// Builds the inputs of a point query.
    ///
    /// # Errors
    ///
    /// Fails if inputs conflict, if the distance is a range or a list, if a measured attenuation
    /// lacks its frequency, or if a number of points is given without a range.
    pub fn question(&self) -> Result<Question, Error> {
        use Setting::{Frequency, Measured, Spectrum, Visibility, Wavelength};
        // A row of a file may set its own droplets, and then does not use the measured attenuation.
        self.check(if self.has(Spectrum) { &[] } else { &[Measured] })?;
        let span = |input| match self.value(input)? {
            Value::Range(from, to) => Some(Span::Sweep(*from, *to)),
            value => value.numbers(0).first().copied().map(Span::One),
        };
        let list = |input| match self.value(input) {
            Some(Value::List(numbers)) => Some(numbers.clone()),
            _ => None,
        };
        let has_range = [Frequency, Wavelength, Visibility]
            .into_iter()
            .any(|input| matches!(self.value(input), Some(Value::Range(..))));
        Ok(Question {
            frequency_ghz: span(Frequency),
            wavelength_um: span(Wavelength),
            visibility_km: span(Visibility),
            fogs: self.texts(Setting::Fog).map(Into::into).collect(),
            lwc_g_m3: self.number(Setting::WaterContent)?,
            effective_radius_um: self.number(Setting::EffectiveRadius)?,
            droplets_per_cm3: self.number(Setting::DropletNumber)?,
            measured: self.measured()?,
            temperature_c: self.number(Setting::Temperature)?,
            distance_km: self.number(Setting::Distance)?,
            points: self.points()?.filter(|_| has_range || !self.sweeps(Setting::Angles)),
            carrier_list: list(Frequency).or(list(Wavelength)),
            visibility_list_km: list(Visibility),
        })
    }

    /// Returns the scattering angles in degrees, of which there are none unless the phase function
    /// is wanted. The angles of a range are evenly spaced.
    ///
    /// # Errors
    ///
    /// Fails if a number of points is given without a range.
    pub fn angles_deg(&self) -> Result<Vec<f64>, Error> {
        let steps = self.points()?.unwrap_or(ANGLE_POINTS) - 1;
        Ok(match self.value(Setting::Angles) {
            Some(&Value::Range(from, to)) => {
                let inner = (0..steps).map(|step| from + (to - from) * step as f64 / steps as f64);
                inner.chain([to]).collect()
            }
            value => value.map_or(Vec::new(), |value| value.numbers(0)),
        })
    }

    /// Returns a note for each input that has no effect on a point query, followed by
    /// [`Engine::note`]. Call it after the queries.
    pub fn query_warnings(&self, engine: &Engine<'_>) -> Vec<Message> {
        use Setting::*;
        let has_any = |inputs: &[Setting]| inputs.iter().any(|&input| self.has(input));
        let names_custom_fog = self.texts(Fog).any(|name| engine.is_custom_fog(name));
        let number = |input| self.number(input).ok().flatten();
        let warnings = [
            (
                number(WaterContent).is_some_and(|g_m3| Droplets::new(g_m3, 0.0).is_empty())
                    && number(Visibility).is_some_and(|km| km <= 1.0),
                Note::NoWaterInFog.template(),
            ),
            (self.has(Bins) && !self.has(Spectrum), "{--bins} has no effect without {--spectrum}"),
            (
                self.has(Contrast)
                    && self.has(WaterContent)
                    && !has_any(&[Visibility, Fog, EffectiveRadius, DropletNumber, PointsFile]),
                Note::UnusedContrast.template(),
            ),
            (
                self.has(Fog) && self.has(WaterContent) && self.has(Visibility),
                Note::UnusedFog.template(),
            ),
            (
                self.has(Temperature) && engine.ignores_temperature(),
                "{--temperature} has no effect, because this refractive index does not depend on temperature",
            ),
            (
                self.has(Table) && self.has(Water) && !names_custom_fog && !self.has(PointsFile),
                "{--table} has no effect, because {--water} sets the refractive index and the Mie integral needs no table",
            ),
        ];
        warnings
            .into_iter()
            .filter(|warning| warning.0)
            .map(|warning| Message::new(warning.1, &[]))
            .chain(engine.note().map(|note| note.to_string().into()))
            .collect()
    }

    /// Builds the options for reading weather station data.
    ///
    /// # Errors
    ///
    /// Fails if the site is not a valid `LAT,LON[,HEIGHT]`.
    pub fn record_options(&self) -> Result<weather::Options, Error> {
        let (mut options, text) =
            (weather::Options::default(), |input| self.texts(input).last().map(Into::into));
        (options.provider, options.station) = (text(Setting::Provider), text(Setting::Station));
        options.site = self.parsed(Setting::Site, str::parse)?;
        options.columns = self.texts(Setting::Column).map(Into::into).collect();
        options.text = self.text_options()?;
        Ok(options)
    }

    /// Builds the options for fitting a fog model, which will be called `name`.
    ///
    /// # Errors
    ///
    /// Fails if inputs conflict, if the frequency or wavelength is a range or a list, or if the
    /// contrast threshold is not 2 or 5 %.
    pub fn fit_options(&self, name: Option<String>) -> Result<fit::Options, Error> {
        // The caller opens the file, with `text_options`.
        self.check(&[Setting::Encoding, Setting::Replace])?;
        Ok(fit::Options {
            name,
            contrast: self.contrast()?,
            wave: self.wave(Setting::Frequency, Setting::Wavelength)?,
            temperature_c: self.number(Setting::Temperature)?,
        })
    }
}
