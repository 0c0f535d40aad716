//! A series of spectra: a row of the file for each time, and an answer for each row and wave.

use super::engine::Engine;
use super::keys::Key;
use super::question::Question;
use super::request::{Answer, Request};
use crate::schema::inputs::Setting;
use crate::{Carrier, Error, ErrorKind, defaults};
use fogtab::{Contrast, Short, Temperature, Wave};
use fogtab_generator::{BinColumns, BinOptics, RefractiveIndex, Water};
use fogtab_input::{
    Column, Delimited, Field, Heading, Lines, Preview, Row, header_key, message, quoted,
};

/// The efficiencies of every bin at every wave are kept, in 40 bytes each.
const MAX_EFFICIENCIES: usize = 5_000_000;
/// As for a single spectrum.
const MAX_LWC_G_M3: f64 = 1e6;

/// One wave, with its bins' efficiencies at the question's temperature.
struct Prepared {
    carrier: Carrier,
    water: Water,
    index: RefractiveIndex,
    optics: BinOptics,
}

/// Turns the rows of a series into answers. Threads can share one.
pub struct Spectra {
    heading: Heading,
    bins: BinColumns,
    temperature: Option<Column>,
    given_temperature_c: Option<f64>,
    distance_km: Option<f64>,
    contrast: Contrast,
    green: BinOptics,
    waves: Vec<Prepared>,
}

impl Spectra {
    /// `bins` is as in `--bins`, and the engine must be exact. The rows are for the caller to read.
    pub fn open(
        lines: Lines,
        bins: &str,
        question: &Question,
        engine: &Engine<'_>,
    ) -> Result<(Self, Delimited), Error> {
        let carriers = question.carriers()?;
        let preview = Preview::new(lines)?;
        let start = preview.header_by_width()?;
        let file = Delimited::starting(preview, start);
        let bins = BinColumns::find(&file.heading, bins)
            .map_err(|error| Error::from(error).blaming(&[Setting::Bins]))?;
        let radii_um = bins.radii_um();
        if carriers.len() * radii_um.len() > MAX_EFFICIENCIES {
            let message =
                message!("waves times bins may be at most {}; lower {--points}", MAX_EFFICIENCIES);
            return Err(Error::of(ErrorKind::OutOfRange, &[Setting::Points], message));
        }
        let celsius = question.temperature_c.unwrap_or(defaults::TEMPERATURE_C);
        let prepare = |carrier: Carrier| {
            let water = engine.exact_water(carrier.wave)?;
            let index = water.index(carrier.wave, Temperature::from_celsius(celsius))?;
            let optics = BinOptics::new(radii_um, carrier.wave, index)?;
            Ok::<_, Error>(Prepared { carrier, water, index, optics })
        };
        let spectra = Self {
            heading: file.heading.clone(),
            temperature: Field::TEMPERATURE.find(&file.heading)?,
            given_temperature_c: question.temperature_c,
            distance_km: question.distance_km,
            contrast: engine.contrast,
            green: BinOptics::in_green(radii_um, &engine.exact_water(Wave::from_um(0.55))?)?,
            waves: carriers.into_iter().map(prepare).collect::<Result<_, _>>()?,
            bins,
        };
        Ok((spectra, file))
    }

    /// How the file was understood.
    pub fn reading(&self) -> String {
        let temperature = self.temperature.map(|column| {
            let unit = column.unit.map_or("C, as it gives no unit", |unit| unit.symbol);
            format!(
                "; {} is the water's temperature, in {unit}",
                quoted(&self.heading.names[column.index])
            )
        });
        format!("{}{}", self.bins.reading(), temperature.unwrap_or_default())
    }

    /// The number of answers to each row.
    pub fn waves(&self) -> usize {
        self.waves.len()
    }

    /// The place and name of each column that is carried into the answers. One that is named as a
    /// key of theirs, such as an instrument's own `lwc_g_m3`, gets `input_` before its name.
    pub fn other_columns(&self) -> impl Iterator<Item = (usize, String)> {
        let names = self.heading.names.iter().enumerate();
        names.filter(|(place, _)| !self.bins.holds(*place)).filter_map(|(place, name)| {
            let is_key = Key::ALL.iter().any(|key| header_key(key.name()) == header_key(name));
            let is_echoed = is_key && self.temperature.is_some_and(|column| column.index == place);
            (!is_echoed)
                .then(|| (place, if is_key { format!("input_{name}") } else { name.clone() }))
        })
    }

    fn temperature_c(&self, row: &Row) -> Result<f64, Error> {
        let Some(column) = self.temperature else {
            return Ok(self.given_temperature_c.unwrap_or(defaults::TEMPERATURE_C));
        };
        let celsius = column.optional(&self.heading, row)?.or(self.given_temperature_c);
        let empty = "the cell is empty, and no temperature was given to fill it in";
        Ok(celsius.ok_or_else(|| self.heading.cell_error(row, column.index, empty))?)
    }

    /// Gives `each` the row's answer at every wave. A row with no droplets loses nothing, and its
    /// visibility is infinite. A fault names the line.
    pub fn answer(&self, row: &Row, mut each: impl FnMut(&Request, &Answer)) -> Result<(), Error> {
        let numbers = self.bins.concentrations_per_cm3(&self.heading, row)?;
        let (temperature_c, visibility) =
            (self.temperature_c(row)?, self.green.visibility(&numbers));
        for Prepared { carrier, water, index, optics } in &self.waves {
            let own_index = water
                .index(carrier.wave, Temperature::from_celsius(temperature_c))
                .map_err(|error| self.heading.line_error(row.line, error))?;
            let found = if own_index == *index {
                optics.quantities(&numbers)
            } else {
                BinOptics::new(self.bins.radii_um(), carrier.wave, own_index)?.quantities(&numbers)
            };
            if found.lwc_g_m3 > MAX_LWC_G_M3 {
                let fault = format!(
                    "the spectrum holds {} g/m³ of water, which no air can",
                    Short(found.lwc_g_m3)
                );
                return Err(self.heading.line_error(row.line, fault).into());
            }
            let request =
                Request { temperature_c, distance_km: self.distance_km, ..Request::new(*carrier) };
            let answer = Answer {
                visibility,
                visibility_km: defaults::as_reported_km(visibility, self.contrast),
                quantities: Some(found),
                is_out_of_range: false,
                range: None,
            };
            each(&request, &answer);
        }
        Ok(())
    }
}
