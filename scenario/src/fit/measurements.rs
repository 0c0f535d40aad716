//! Reads a site's measurements as a visibility and a liquid water content for each row with fog.

use super::options::Options;
use crate::ErrorKind;
use crate::schema::inputs::Setting;
use crate::{Error, MeasuredLoss, defaults};
use fogtab::{Attenuation, Droplets, Parameter, Table, Temperature, Visibility, Wave};
use fogtab_generator::RADIUS_RANGE_UM;
use fogtab_input::{
    Column, CommandLine, Delimited, Dimension, Field, Heading, Lines, Message, Row, header_key,
    is_gap, message, parse_number, quoted, time,
};
use fogtab_records::Progress;

const ATTENUATION: Field = Field {
    stems: &["attenuation", "specificattenuation", "loss"],
    dimension: &Dimension::ATTENUATION_DB_PER_KM,
};
const ROWS_BETWEEN_REPORTS: usize = 4096;
const EXPECTED: &str = "a visibility, as visibility_m, and lwc_g_m3 or attenuation_db_per_km; or else lwc_g_m3 and effective_radius_um";

/// Why a row is not used.
#[derive(Clone, Copy)]
pub(super) enum Skip {
    Gap,
    BeyondFog,
    NotFog,
    Undetermined,
}

impl Skip {
    pub const ALL: [Self; 4] = [Self::Gap, Self::BeyondFog, Self::NotFog, Self::Undetermined];

    /// The words that follow the number of such rows.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Gap => "have a value that is missing or not above zero",
            Self::BeyondFog => "have a visibility of 1 km or more",
            Self::NotFog => "imply a droplet size that is implausible for fog",
            Self::Undetermined => "have an attenuation that does not determine the droplet size",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    /// At 2 % contrast.
    pub visibility: Visibility,
    pub lwc_g_m3: f64,
    /// The measured attenuation, if the liquid water content was retrieved from one.
    pub loss: Option<(MeasuredLoss, Temperature)>,
}

pub(super) struct Measurements {
    pub file: String,
    /// The usable rows, in time order.
    pub rows: Vec<Measurement>,
    pub skipped: [usize; Skip::ALL.len()],
    /// The error for the first attenuation that did not determine the droplet size, with its line.
    pub first_undetermined: Option<String>,
    pub is_visibility_derived: bool,
    pub notes: Vec<Message>,
}

struct Columns {
    /// The visibility, or the effective radius if the file has no visibility.
    visibility: Column,
    is_radius: bool,
    /// The liquid water content, or the specific attenuation if the file has only that.
    amount: Column,
    is_loss: bool,
    frequency: Option<Column>,
    wavelength: Option<Column>,
    temperature: Option<Column>,
    time: Option<usize>,
}

/// Finds a column. In the CSV output of `fogtab query`, the result column `key` takes precedence
/// over a similar column that was copied from the input.
fn find(heading: &Heading, field: &Field, key: &str) -> Result<Option<Column>, Error> {
    let index_of = |key: &str| heading.names.iter().position(|name| name == key);
    match index_of("beyond_fog").and(index_of(key)) {
        Some(index) => {
            Ok(Some(Column { index, unit: field.unit_of(key), dimension: field.dimension }))
        }
        None => Ok(field.find(heading)?),
    }
}

impl Columns {
    fn find(heading: &Heading, options: &Options, notes: &mut Vec<Message>) -> Result<Self, Error> {
        let lwc = find(heading, &Field::WATER_CONTENT, "lwc_g_m3")?;
        let loss = find(heading, &ATTENUATION, "attenuation_db_per_km");
        let name = |column: Column| quoted(&heading.names[column.index]);
        if let (Some(lwc), Ok(Some(loss))) = (lwc, &loss) {
            let [lwc, loss] = [lwc, *loss].map(name);
            notes.push(message!(
                "the file has both liquid water content and attenuation; the fit uses {} and ignores {}",
                lwc,
                loss
            ));
        }
        if lwc.is_some() && (options.wave.is_some() || options.temperature_c.is_some()) {
            notes.push(message!(
                "the frequency and the temperature have no effect, because the file has liquid water content"
            ));
        }
        let amount = if lwc.is_some() { lwc } else { loss? };
        let measured = find(heading, &Field::VISIBILITY, "visibility_km")?;
        let radius = match measured.is_none() && lwc.is_some() {
            true => find(heading, &Field::EFFECTIVE_RADIUS, "effective_radius_um")?,
            false => None,
        };
        let (visibility, amount) = measured
            .or(radius)
            .zip(amount)
            .ok_or_else(|| heading.error(format!("a column is missing; expected {EXPECTED}")))?;
        let of_loss = |field, key| if lwc.is_some() { Ok(None) } else { find(heading, field, key) };
        let columns = Self {
            visibility,
            is_radius: radius.is_some(),
            amount,
            is_loss: lwc.is_none(),
            frequency: of_loss(&Field::FREQUENCY, "frequency_ghz")?,
            wavelength: of_loss(&Field::WAVELENGTH, "wavelength_um")?,
            temperature: of_loss(&Field::TEMPERATURE, "temperature_c")?,
            time: heading.names.iter().map(|name| header_key(name)).position(|key| {
                ["time", "date", "second", "valid"].iter().any(|stem| key.starts_with(stem))
            }),
        };
        if columns.is_loss
            && columns.frequency.or(columns.wavelength).is_none()
            && options.wave.is_none()
        {
            let advice = message!(
                "an attenuation needs the frequency or wavelength of the measurement; add {--frequency} or {--wavelength}, or a column frequency_ghz"
            );
            let inputs = [Setting::Frequency, Setting::Wavelength];
            return Err(Error::of(
                ErrorKind::Missing,
                &inputs,
                heading.error("").then(advice).into(),
            ));
        }
        for (what, column) in [
            ("frequency or wavelength", options.wave.and(columns.frequency.or(columns.wavelength))),
            ("temperature", options.temperature_c.and(columns.temperature)),
        ] {
            notes.extend(column.map(|column| {
                message!(
                    "the {} that you gave has no effect where the column {} has a value",
                    what,
                    name(column)
                )
            }));
        }
        if columns.is_loss && columns.temperature.is_none() && options.temperature_c.is_none() {
            let celsius = defaults::TEMPERATURE_C;
            notes.push(message!("the droplet temperature is assumed to be {} °C; set it with {--temperature} or a column temperature_c", celsius));
        }
        Ok(columns)
    }

    fn loss(
        &self,
        heading: &Heading,
        row: &Row,
        options: &Options,
        db_per_km: f64,
    ) -> Result<Option<(MeasuredLoss, Temperature)>, Error> {
        let cell =
            |column: Option<Column>| column.map_or(Ok(None), |column| value(column, heading, row));
        let by_frequency = cell(self.frequency)?.map(Wave::from_ghz);
        let wave = match (by_frequency, cell(self.wavelength)?.map(Wave::from_um)) {
            (Some(one), Some(other)) if (one.um() / other.um() - 1.0).abs() > 1e-3 => {
                let reason = "the frequency and the wavelength disagree; keep one";
                return Err(heading.line_error(row.line, reason).into());
            }
            (one, other) => one.or(other).or(options.wave),
        };
        let celsius = cell(self.temperature)?
            .or(options.temperature_c)
            .or(self.temperature.is_none().then_some(defaults::TEMPERATURE_C));
        let loss = wave.map(|wave| MeasuredLoss::new(Attenuation::from_db_per_km(db_per_km), wave));
        Ok(loss.zip(celsius.map(Temperature::from_celsius)))
    }
}

fn value(column: Column, heading: &Heading, row: &Row) -> Result<Option<f64>, Error> {
    let text = row.cell(column.index);
    let is_infinite = text.parse().is_ok_and(f64::is_infinite);
    Ok((!is_gap(text) && !is_infinite).then(|| column.parse(heading, row, text)).transpose()?)
}

impl Measurements {
    pub fn read(
        lines: Lines,
        options: &Options,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        let is_known = |name: &str| {
            [&Field::VISIBILITY, &Field::WATER_CONTENT, &ATTENUATION]
                .iter()
                .any(|field| field.matches(name))
        };
        let mut file = Delimited::new(lines, is_known, EXPECTED)?;
        let (heading, mut notes) = (file.heading.clone(), Vec::new());
        let columns = Columns::find(&heading, options, &mut notes)?;
        let mut measurements = Self {
            file: heading.file.clone(),
            rows: Vec::new(),
            skipped: [0; _],
            first_undetermined: None,
            is_visibility_derived: columns.is_radius,
            notes,
        };
        let (mut row, mut times) = (Row::default(), Vec::new());
        let mut count = 0;
        while file.read(&mut row)? {
            count += 1;
            if count % ROWS_BETWEEN_REPORTS == 0 {
                Progress::report("reading", count, watch)?;
            }
            match measurements.measurement(&columns, &heading, &row, options)? {
                Ok(measurement) => {
                    measurements.rows.push(measurement);
                    times.push(
                        columns.time.and_then(|index| parse_timestamp(row.cell(index), &heading)),
                    );
                }
                Err(cause) => measurements.skipped[cause as usize] += 1,
            }
        }
        measurements.notes.extend(file.notes());
        measurements.sort_by(times);
        Ok(measurements)
    }

    fn measurement(
        &mut self,
        columns: &Columns,
        heading: &Heading,
        row: &Row,
        options: &Options,
    ) -> Result<Result<Measurement, Skip>, Error> {
        let text = row.cell(columns.amount.index);
        if columns.amount.unit.is_none() && parse_number(text, heading.mark).is_ok() {
            let example = if columns.is_loss { "attenuation_db_per_km" } else { "lwc_g_m3" };
            let reason = format!("the unit is not given; name the column as in {example}");
            return Err(heading.cell_error(row, columns.amount.index, reason).into());
        }
        let cell =
            |column| Ok::<_, Error>(value(column, heading, row)?.filter(|&value| value > 0.0));
        let Some((value, amount)) = cell(columns.visibility)?.zip(cell(columns.amount)?) else {
            return Ok(Err(Skip::Gap));
        };
        let visibility = match columns.is_radius {
            true => Droplets::new(amount, value).visibility(),
            false => Visibility::from_km(value).reported_at(options.contrast.unwrap_or_default()),
        };
        if visibility.km() >= 1.0 {
            return Ok(Err(Skip::BeyondFog));
        } else if !columns.is_loss {
            let radius_um = Droplets::with_visibility(amount, visibility).effective_radius_um();
            let is_fog = (RADIUS_RANGE_UM.0..RADIUS_RANGE_UM.1).contains(&radius_um);
            return Ok(Some(Measurement { visibility, lwc_g_m3: amount, loss: None })
                .filter(|_| is_fog)
                .ok_or(Skip::NotFog));
        }
        let Some((loss, temperature)) = columns.loss(heading, row, options, amount)? else {
            return Ok(Err(Skip::Gap));
        };
        let table = Table::built_in_for(loss.wave);
        let found = loss.droplets(visibility, |droplets| {
            Ok(table.droplet_attenuation(loss.wave, droplets, temperature)?)
        });
        let error = match found {
            Ok(droplets) => {
                let (lwc_g_m3, loss) = (droplets.lwc_g_m3(), Some((loss, temperature)));
                return Ok(Ok(Measurement { visibility, lwc_g_m3, loss }));
            }
            Err(error) => error,
        };
        match error.query_error() {
            Some(fogtab::Error::OutOfRange { parameter: Parameter::Attenuation, .. }) => {
                self.first_undetermined.get_or_insert_with(|| {
                    format!("on line {}, {}", row.line, error.message().render(&CommandLine))
                });
                Ok(Err(Skip::Undetermined))
            }
            _ => {
                let message = heading.line_error(row.line, "").then(error.message());
                Err(Error::of(error.kind(), &[], message.into()))
            }
        }
    }

    /// Sorts the rows by time, unless the times are plain numbers that repeat, such as the second
    /// of the day.
    fn sort_by(&mut self, times: Vec<Option<Timestamp>>) {
        let Some(times) = times.into_iter().collect::<Option<Vec<_>>>() else {
            return self.notes.push(message!(
                "the rows have no readable times, so they are assumed to be in time order"
            ));
        };
        let mut timed: Vec<_> = times.into_iter().zip(self.rows.iter().copied()).collect();
        timed.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
        if timed.windows(2).all(|pair| pair[0].0.is_date || pair[0].0.value < pair[1].0.value) {
            self.rows = timed.into_iter().map(|(_, row)| row).collect();
        }
    }
}

#[derive(Clone, Copy)]
struct Timestamp {
    value: f64,
    is_date: bool,
}

fn parse_timestamp(text: &str, heading: &Heading) -> Option<Timestamp> {
    let count = parse_number(text, heading.mark).map(|value| Timestamp { value, is_date: false });
    count
        .or_else(|_| {
            time::seconds(text, None)
                .map(|seconds| Timestamp { value: seconds as f64, is_date: true })
        })
        .ok()
}
