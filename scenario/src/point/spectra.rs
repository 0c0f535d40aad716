//! A time series of droplet size distributions, with one row of the file for each time.

use super::engine::Engine;
use super::keys::Key;
use super::phase_function::at_valid_angles;
use super::question::Question;
use super::request::{Answer, Request};
use crate::schema::inputs::Setting;
use crate::{Carrier, Error, ErrorKind, defaults};
use fogtab::{Contrast, Temperature};
use fogtab_generator::{
    BinColumns, BinOptics, RefractiveIndex, Scatterers, Spectrum, Water, phase_function,
};
use fogtab_input::{
    Column, Delimited, Field, Heading, Lines, Preview, Row, header_key, is_gap, message, quoted,
};

/// Limits the memory: the Mie efficiencies of each bin at each frequency take 40 bytes.
const MAX_EFFICIENCIES: usize = 5_000_000;

/// One frequency, with the Mie efficiencies of the bins at the question's temperature.
struct PreparedCarrier {
    carrier: Carrier,
    water: Water,
    index: RefractiveIndex,
    optics: BinOptics,
    /// The position of its visible index in [`Spectra::optics_at_550nm`].
    visible: usize,
}

/// Evaluates a time series of droplet size distributions at one or more frequencies.
///
/// The file has one row for each time and one column for each size bin. Several threads can share
/// one `Spectra`.
#[doc(alias("droplet size distribution", "DSD"))]
pub struct Spectra {
    heading: Heading,
    bins: BinColumns,
    /// Whether the first cell of the first row is a date or a time of day.
    starts_with_time: bool,
    temperature: Option<Column>,
    given_temperature_c: Option<f64>,
    distance_km: Option<f64>,
    contrast: Contrast,
    /// For each visible index, which can depend on the wavelength.
    optics_at_550nm: Vec<(RefractiveIndex, BinOptics)>,
    waves: Vec<PreparedCarrier>,
}

impl Spectra {
    /// Reads the header, and calculates the Mie efficiencies of each bin at each frequency.
    ///
    /// `bins` names the size in the header and the amount in the cells, as in
    /// `diameter_um:dN/dlogD_per_cm3`. The caller reads the rows from the returned [`Delimited`].
    ///
    /// # Errors
    ///
    /// Fails if `question` has no frequency or wavelength, if `bins` or the header is invalid, if
    /// `engine` does not run the Mie integral, or if the refractive index model does not cover a
    /// frequency or the temperature. It also fails if frequencies times bins exceeds five million.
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
            let message = message!(
                "the number of frequencies times the number of bins must be at most {}; reduce {--points}",
                MAX_EFFICIENCIES
            );
            return Err(Error::of(ErrorKind::OutOfRange, &[Setting::Points], message));
        }
        let celsius = question.temperature_c.unwrap_or(defaults::TEMPERATURE_C);
        let mut optics_at_550nm = Vec::new();
        let prepare = |carrier: Carrier| {
            let water = engine.integral()?.water_for_visibility(carrier.wave)?;
            let index = water.index(carrier.wave, Temperature::from_celsius(celsius))?;
            let optics = BinOptics::new(radii_um, carrier.wave, index)?;
            let visible_index = water.visible_index()?;
            let known = optics_at_550nm.iter().position(|(index, _)| *index == visible_index);
            let visible = known.unwrap_or(optics_at_550nm.len());
            if known.is_none() {
                optics_at_550nm.push((visible_index, BinOptics::in_green(radii_um, &water)?));
            }
            Ok::<_, Error>(PreparedCarrier { carrier, water, index, optics, visible })
        };
        let waves = carriers.into_iter().map(prepare).collect::<Result<_, _>>()?;
        let is_time =
            |text: &str| text.starts_with(char::is_numeric) && text.contains([':', '-', '/']);
        let spectra = Self {
            starts_with_time: !bins.holds(0)
                && file.peek().first().is_some_and(|row| is_time(row.cell(0))),
            heading: file.heading.clone(),
            temperature: Field::TEMPERATURE.find(&file.heading)?,
            given_temperature_c: question.temperature_c,
            distance_km: question.distance_km,
            contrast: engine.contrast,
            optics_at_550nm,
            waves,
            bins,
        };
        Ok((spectra, file))
    }

    /// Describes how the columns of the file were interpreted.
    pub fn reading(&self) -> String {
        let temperature = self.temperature.map(|column| {
            let unit = column.unit.map_or("C because its name has no unit", |unit| unit.symbol);
            format!(
                "; {} is the droplet temperature, in {unit}",
                quoted(&self.heading.names[column.index])
            )
        });
        format!("{}{}", self.bins.reading(), temperature.unwrap_or_default())
    }

    /// Returns the number of frequencies, which is the number of results for each row.
    pub fn waves(&self) -> usize {
        self.waves.len()
    }

    /// Returns the index and the name of each column that is copied to the results.
    ///
    /// A column with the same name as a result key, such as an instrument's `lwc_g_m3`, gets the
    /// prefix `input_`.
    pub fn other_columns(&self) -> impl Iterator<Item = (usize, String)> {
        let names = self.heading.names.iter().enumerate();
        names.filter(|(index, _)| !self.bins.holds(*index)).filter_map(|(index, name)| {
            let is_key = Key::ALL.iter().any(|key| header_key(key.name()) == header_key(name));
            let is_echoed = is_key && self.temperature.is_some_and(|column| column.index == index);
            (!is_echoed)
                .then(|| (index, if is_key { format!("input_{name}") } else { name.clone() }))
        })
    }

    /// Rejects a row of totals, or any row that has a word in place of its time.
    fn check_label(&self, row: &Row) -> Result<(), Error> {
        let label = row.cell(0);
        if !self.starts_with_time || label.contains(char::is_numeric) || is_gap(label) {
            return Ok(self.heading.reject_totals(row)?);
        }
        let reason = format!(
            "the row {} looks like a total or a summary, and not a measurement; remove it",
            quoted(label)
        );
        Err(self.heading.line_error(row.line, reason).into())
    }

    fn temperature_c(&self, row: &Row) -> Result<f64, Error> {
        let Some(column) = self.temperature else {
            return Ok(self.given_temperature_c.unwrap_or(defaults::TEMPERATURE_C));
        };
        let celsius = column.optional(&self.heading, row)?.or(self.given_temperature_c);
        let empty = "the cell is empty, and no other temperature was given";
        Ok(celsius.ok_or_else(|| self.heading.cell_error(row, column.index, empty))?)
    }

    /// Calls `each` with the request and the result of this row at every frequency.
    ///
    /// A row without droplets has zero attenuation and infinite visibility.
    ///
    /// # Errors
    ///
    /// Fails if a concentration is missing, negative or not a number, if the temperature is missing
    /// or outside the range of the refractive index model, or if the liquid water content exceeds
    /// 100 g/m³. It also fails for a row of totals or other statistics. The error names the line.
    pub fn answer(&self, row: &Row, mut each: impl FnMut(&Request, &Answer)) -> Result<(), Error> {
        self.check_label(row)?;
        let concentrations = self.bins.concentrations_per_cm3(&self.heading, row)?;
        let temperature_c = self.temperature_c(row)?;
        // There are at most two visible indices: the particles' own, and that of water.
        let visibilities: [_; 2] = std::array::from_fn(|visible| {
            self.optics_at_550nm.get(visible).map(|(_, optics)| optics.visibility(&concentrations))
        });
        for PreparedCarrier { carrier, water, index, optics, visible } in &self.waves {
            let visibility = visibilities[*visible].unwrap_or_default();
            let row_index = water
                .index(carrier.wave, Temperature::from_celsius(temperature_c))
                .map_err(|error| self.heading.line_error(row.line, error))?;
            let quantities = if row_index == *index {
                optics.quantities(&concentrations)
            } else {
                BinOptics::new(self.bins.radii_um(), carrier.wave, row_index)?
                    .quantities(&concentrations)
            };
            let request =
                Request { temperature_c, distance_km: self.distance_km, ..Request::new(*carrier) };
            let answer = Answer {
                visibility,
                visibility_km: defaults::as_reported_km(visibility, self.contrast),
                quantities: Some(quantities),
                is_out_of_range: false,
                range: None,
            };
            each(&request, &answer);
        }
        Ok(())
    }

    /// Calculates the phase function per steradian of this row at each scattering angle, in
    /// degrees. `request` is one that [`Spectra::answer`] gave for the row, and `engine` is the one
    /// that opened the file. The values are NaN for a row without droplets.
    ///
    /// # Errors
    ///
    /// Fails as [`Spectra::answer`] does, and if an angle is outside 0 to 180°.
    pub fn phase_function(
        &self,
        engine: &Engine<'_>,
        row: &Row,
        request: &Request,
        angles_deg: &[f64],
    ) -> Result<Vec<f64>, Error> {
        let concentrations = self.bins.concentrations_per_cm3(&self.heading, row)?;
        at_valid_angles(angles_deg, engine.out_of_range, |angles_deg| {
            let bins = self.bins.radii_um().iter().zip(&concentrations);
            let volume: f64 = bins.map(|(radius, number)| radius.powi(3) * number).sum();
            if volume == 0.0 {
                return Ok(vec![f64::NAN; angles_deg.len()]);
            }
            // Only the shape matters, and a spectrum rejects a tiny liquid water content.
            let shape: Vec<f64> = concentrations.iter().map(|number| number / volume).collect();
            let spectrum = Spectrum::new(self.bins.radii_um(), &shape)?;
            let (wave, temperature) =
                (request.carrier.wave, Temperature::from_celsius(request.temperature_c));
            let water = engine.integral()?.water(wave)?;
            Ok(phase_function(
                &water,
                wave,
                Scatterers::Spectrum(&spectrum),
                temperature,
                angles_deg,
            )?)
        })
    }
}
