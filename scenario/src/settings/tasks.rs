//! What the inputs mean for a query, a weather record and a fit.

use super::collection::Settings;
use super::value::Value;
use crate::link::{Note, Sources};
use crate::point::{Engine, OutOfRange, Question, Setup};
use crate::schema::Kind;
use crate::schema::inputs::Setting;
use crate::{Error, fit, names, weather};
use fogtab::Table;
use fogtab_input::{Message, Span};
use std::path::Path;

impl Settings {
    /// Every file that the inputs may read, with the input that names it.
    pub fn files(&self) -> impl Iterator<Item = (Setting, &Path)> {
        let names_file =
            |own: &Setting| matches!(own.declaration().kind, Kind::File) || *own == Setting::Water;
        let inputs = Setting::ALL.iter().copied().filter(names_file);
        inputs.flat_map(|input| self.paths(input).map(move |path| (input, path)))
    }

    /// Opens the tables, the line list and the spectrum of a link.
    pub fn sources(&self) -> Result<Sources, Error> {
        self.check(&[])?;
        Sources::open(|input| self.paths(input).last())
    }

    /// How a query is answered. The caller opens the table, and the spectrum unless it is a series.
    pub fn setup<'a>(&self, table: Option<&'a Table<'a>>) -> Result<Setup<'a>, Error> {
        let out_of_range = match self.texts(Setting::OutOfRange).last() {
            Some("clamp") => OutOfRange::Clamp,
            Some("empty") => OutOfRange::Empty,
            _ => OutOfRange::Error,
        };
        Ok(Setup {
            table,
            is_exact: self.has(Setting::Exact) || self.has(Setting::Spectrum),
            water: self.texts(Setting::Water).last().map(names::water).transpose()?,
            spectrum: None,
            contrast: self.contrast()?.unwrap_or_default(),
            out_of_range,
        })
    }

    /// What a query asks.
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
        Ok(Question {
            frequency_ghz: span(Frequency),
            wavelength_um: span(Wavelength),
            visibility_km: span(Visibility),
            fogs: self.texts(Setting::Fog).map(Into::into).collect(),
            lwc_g_m3: self.number(Setting::WaterContent)?,
            effective_radius_um: self.number(Setting::EffectiveRadius)?,
            measured: self.measured()?,
            temperature_c: self.number(Setting::Temperature)?,
            distance_km: self.number(Setting::Distance)?,
            points: self.points()?,
            carrier_list: list(Frequency).or(list(Wavelength)),
            visibility_list_km: list(Visibility),
        })
    }

    /// The notes on the inputs that have no effect on a query.
    pub fn query_warnings(&self, engine: &Engine<'_>) -> Vec<Message> {
        use Setting::*;
        let has_any = |inputs: &[Setting]| inputs.iter().any(|&input| self.has(input));
        let names_own_fog = self.texts(Fog).any(|name| engine.is_own_fog(name));
        let warnings = [
            (self.has(Bins) && !self.has(Spectrum), "{--bins} has no effect without {--spectrum}"),
            (
                self.has(Contrast)
                    && self.has(WaterContent)
                    && !has_any(&[Visibility, Fog, EffectiveRadius, PointsFile]),
                Note::IdleContrast.template(),
            ),
            (
                self.has(Fog) && self.has(WaterContent) && self.has(Visibility),
                Note::IdleFog.template(),
            ),
            (
                self.has(Temperature) && engine.ignores_temperature(),
                "{--temperature} has no effect, because this refractive index does not depend on temperature",
            ),
            (
                self.has(Table) && self.has(Water) && !names_own_fog && !self.has(PointsFile),
                "{--table} has no effect, because {--water} sets the refractive index and the Mie integral needs no table",
            ),
        ];
        warnings.into_iter().filter(|own| own.0).map(|own| Message::new(own.1, &[])).collect()
    }

    /// How a weather record is read.
    pub fn record_options(&self) -> Result<weather::Options, Error> {
        let (mut options, text) =
            (weather::Options::default(), |input| self.texts(input).last().map(Into::into));
        (options.provider, options.station) = (text(Setting::Provider), text(Setting::Station));
        options.site = self.parsed(Setting::Site, str::parse)?;
        options.columns = self.texts(Setting::Column).map(Into::into).collect();
        Ok(options)
    }

    /// How measurements are read for a fit.
    pub fn fit_options(&self, name: Option<String>) -> Result<fit::Options, Error> {
        self.check(&[])?;
        Ok(fit::Options {
            name,
            contrast: self.contrast()?,
            wave: self.wave(Setting::Frequency, Setting::Wavelength)?,
            temperature_c: self.number(Setting::Temperature)?,
        })
    }
}
