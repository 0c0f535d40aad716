//! A site's file, as a visibility and a water content for each row that has fog.

use super::options::Options;
use crate::ErrorKind;
use crate::schema::inputs::Setting;
use crate::{Error, MeasuredLoss, defaults};
use fogtab::{Attenuation, Droplets, Parameter, Table, Temperature, Visibility, Wave};
use fogtab_generator::RADIUS_RANGE_UM;
use fogtab_input::{
    Column, CommandLine, Delimited, Dimension, Field, Heading, Lines, Message, Preview, Row,
    header_key, is_gap, message, parse_number, quoted, time,
};
use fogtab_records::Progress;

const LOSS: Field = Field {
    stems: &["attenuation", "specificattenuation", "loss"],
    dimension: &Dimension::ATTENUATION_DB_PER_KM,
};
const ROWS_BETWEEN_REPORTS: usize = 4096;
const EXPECTED: &str = "a visibility, as visibility_m, and lwc_g_m3 or attenuation_db_per_km";

/// Why a row is not used.
#[derive(Clone, Copy)]
pub(super) enum Skip {
    Gap,
    BeyondFog,
    NotFog,
    Unfixed,
}

impl Skip {
    pub const ALL: [Self; 4] = [Self::Gap, Self::BeyondFog, Self::NotFog, Self::Unfixed];

    /// The words that follow the number of such rows.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Gap => "lack a value above zero",
            Self::BeyondFog => "are at 1 km of visibility or more",
            Self::NotFog => "would need droplets that no fog has",
            Self::Unfixed => "have a loss that does not fix the droplets",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    /// At 2 % contrast.
    pub visibility: Visibility,
    pub lwc_g_m3: f64,
    /// Where the water content came from it.
    pub loss: Option<(MeasuredLoss, Temperature)>,
}

pub(super) struct Measurements {
    pub file: String,
    /// In order of time.
    pub rows: Vec<Measurement>,
    pub skipped: [usize; Skip::ALL.len()],
    /// The first refusal of a loss, with its line.
    pub first_unfixed: Option<String>,
    pub notes: Vec<Message>,
}

struct Columns {
    visibility: Column,
    /// The water content's, or else the loss's.
    amount: Column,
    is_loss: bool,
    frequency: Option<Column>,
    wavelength: Option<Column>,
    temperature: Option<Column>,
    time: Option<usize>,
}

/// In `query`'s own CSV its key wins over a like column that it carried along.
fn find(heading: &Heading, field: &Field, key: &str) -> Result<Option<Column>, Error> {
    let place = |key: &str| heading.names.iter().position(|name| name == key);
    match place("beyond_fog").and(place(key)) {
        Some(index) => {
            Ok(Some(Column { index, unit: field.unit_of(key), dimension: field.dimension }))
        }
        None => Ok(field.find(heading)?),
    }
}

impl Columns {
    fn find(heading: &Heading, options: &Options, notes: &mut Vec<Message>) -> Result<Self, Error> {
        let water = find(heading, &Field::WATER_CONTENT, "lwc_g_m3")?;
        let loss = find(heading, &LOSS, "attenuation_db_per_km");
        let name = |column: Column| quoted(&heading.names[column.index]);
        if let (Some(water), Ok(Some(loss))) = (water, &loss) {
            let [water, loss] = [water, *loss].map(name);
            notes.push(message!(
                "the file has both water content and loss: the water, {}, is used, and not {}",
                water,
                loss
            ));
        }
        if water.is_some() && (options.wave.is_some() || options.temperature_c.is_some()) {
            notes.push(message!(
                "the file has water content, which needs no wave and no temperature"
            ));
        }
        let amount = if water.is_some() { water } else { loss? };
        let (visibility, amount) = find(heading, &Field::VISIBILITY, "visibility_km")?
            .zip(amount)
            .ok_or_else(|| heading.error(format!("a column is missing; expected {EXPECTED}")))?;
        let of_loss =
            |field, key| if water.is_some() { Ok(None) } else { find(heading, field, key) };
        let columns = Self {
            visibility,
            amount,
            is_loss: water.is_none(),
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
                "a loss needs the wave that it was measured at: add {--frequency} or {--wavelength}, or a column frequency_ghz"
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
            notes.push(message!("the droplets are taken to be at {} °C; {--temperature} or a column temperature_c sets it", celsius));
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
                let fault = "the frequency and the wavelength disagree; keep one";
                return Err(heading.line_error(row.line, fault).into());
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
        let preview = Preview::new(lines)?;
        let is_known = |name: &str| {
            [&Field::VISIBILITY, &Field::WATER_CONTENT, &LOSS]
                .iter()
                .any(|field| field.matches(name))
        };
        let start = preview.header(&is_known, EXPECTED)?;
        let mut file = Delimited::starting(preview, start);
        let (heading, mut notes) = (file.heading.clone(), Vec::new());
        let columns = Columns::find(&heading, options, &mut notes)?;
        let mut all = Self {
            file: heading.file.clone(),
            rows: Vec::new(),
            skipped: [0; _],
            first_unfixed: None,
            notes,
        };
        let (mut row, mut times) = (Row::default(), Vec::new());
        let mut count = 0;
        while file.read(&mut row)? {
            count += 1;
            if count % ROWS_BETWEEN_REPORTS == 0 {
                Progress::report("reading", count, watch)?;
            }
            match all.measurement(&columns, &heading, &row, options)? {
                Ok(measurement) => {
                    all.rows.push(measurement);
                    times.push(columns.time.and_then(|place| moment(row.cell(place), &heading)));
                }
                Err(cause) => all.skipped[cause as usize] += 1,
            }
        }
        all.sort_by(times);
        Ok(all)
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
            let fault = format!("the unit is not given; name the column as in {example}");
            return Err(heading.cell_error(row, columns.amount.index, fault).into());
        }
        let cell =
            |column| Ok::<_, Error>(value(column, heading, row)?.filter(|&value| value > 0.0));
        let Some((km, amount)) = cell(columns.visibility)?.zip(cell(columns.amount)?) else {
            return Ok(Err(Skip::Gap));
        };
        let visibility = Visibility::from_km(km).reported_at(options.contrast.unwrap_or_default());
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
                self.first_unfixed.get_or_insert_with(|| {
                    format!("on line {}, {}", row.line, error.message().render(&CommandLine))
                });
                Ok(Err(Skip::Unfixed))
            }
            _ => {
                let message = heading.line_error(row.line, "").then(error.message());
                Err(Error::of(error.kind(), &[], message.into()))
            }
        }
    }

    /// A count that repeats, such as the second of each day, does not order the rows.
    fn sort_by(&mut self, times: Vec<Option<Moment>>) {
        let Some(times) = times.into_iter().collect::<Option<Vec<_>>>() else {
            return self.notes.push(message!(
                "the rows have no times that can be read, and are taken to be in order of time"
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
struct Moment {
    value: f64,
    is_date: bool,
}

fn moment(text: &str, heading: &Heading) -> Option<Moment> {
    let count = parse_number(text, heading.mark).map(|value| Moment { value, is_date: false });
    count
        .or_else(|_| {
            time::seconds(text, None).map(|seconds| Moment { value: seconds as f64, is_date: true })
        })
        .ok()
}
