//! A weather record, as a stream of observations with their gaps filled.

use super::columns::{
    self, Choice, Columns, DEW_POINT, HUMIDITY, PRESSURE, ROLES, TEMPERATURE, VISIBILITY,
};
use super::timestamp::{self, TimeStyle};
use crate::args::LinkArgs;
use fogtab::link::Humidity;
use fogtab::{Parameter, Temperature};
use fogtab_generator::Error;
use fogtab_generator::input::{Delimited, Heading, Row, parse_number, quoted};
use std::collections::VecDeque;
use std::path::Path;

/// How far ahead the units and the order of day and month are looked for: a month of minutes.
const LOOKAHEAD_ROWS: usize = 45_000;
const LOOKAHEAD_BYTES: usize = 64 << 20;

const MISSING_WORDS: [&str; 12] =
    ["", "m", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "*", "///"];
const MISSING_NUMBERS: [f64; 5] = [-99.9, -999.0, -999.9, -9999.0, -9999.9];

/// Sensors read a little over 100 % in fog.
const MAX_HUMIDITY_PERCENT: f64 = 110.0;

#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub line: u64,
    pub seconds: Option<i64>,
    /// As reported.
    pub visibility_km: f64,
    pub temperature_c: f64,
    pub humidity_percent: f64,
    pub pressure_hpa: f64,
}

/// What was done about the rows that were not whole.
#[derive(Clone, Copy, Default)]
pub struct Repairs {
    /// Rows with no visibility, summaries among them.
    pub skipped: usize,
    pub summaries: usize,
    /// Used rows that lacked temperature, humidity and pressure.
    pub filled: [usize; 3],
    pub humidity_capped: usize,
}

pub struct Record {
    file: Delimited,
    pub columns: Columns,
    pub repairs: Repairs,
    /// Why a NOAA file was taken as imperial or as metric.
    pub evidence: Option<String>,
    looked_ahead: VecDeque<Row>,
    row: Row,
    station: Option<String>,
    /// Temperature, humidity and pressure: the flags' until the record gives its own.
    last_seen: [f64; 3],
}

impl Record {
    pub fn open(path: &Path, args: &LinkArgs) -> Result<Self, Error> {
        let choices = Choice::parse_all(&args.column)?;
        let expected = "a visibility column; name it, as in --column visibility=visib:mi";
        let file = Delimited::open(path, |name| columns::is_known(name, &choices), expected)?;
        let mut record = Self {
            columns: Columns::find(&file.heading, &choices)?,
            file,
            repairs: Repairs::default(),
            evidence: None,
            looked_ahead: VecDeque::new(),
            row: Row::default(),
            station: None,
            last_seen: [args.temperature, args.humidity, args.pressure],
        };
        record.look_ahead()?;
        Ok(record)
    }

    pub fn heading(&self) -> &Heading {
        &self.file.heading
    }

    /// Reads on until the rows have settled what the header leaves open.
    fn look_ahead(&mut self) -> Result<(), Error> {
        let (places, mut bytes) = (self.columns.places(), 0);
        let mut time_is_open = self.columns.time.is_some_and(|time| time.style.is_none());
        while (time_is_open || !self.columns.undecided.is_empty())
            && self.looked_ahead.len() < LOOKAHEAD_ROWS
            && bytes < LOOKAHEAD_BYTES
            && self.file.read(&mut self.row)?
        {
            let row = self.row.keeping(&places);
            if let Some(time) = self.columns.time.as_mut().filter(|_| time_is_open) {
                time_is_open = timestamp::seconds(row.cell(time.index), None).is_err();
                time.style = TimeStyle::shown_by(row.cell(time.index)).filter(|_| time_is_open);
                time_is_open &= time.style.is_none();
            }
            let pressure = |&place: &usize| {
                parse_number(row.cell(place).trim_end_matches('s'), self.file.heading.mark).ok()
            };
            let system = |pressure: f64| {
                [15.0..33.0, 500.0..1100.0]
                    .iter()
                    .position(|range| range.contains(&pressure))
                    .map(|system| (pressure, system))
            };
            if let Some((pressure, system)) =
                self.columns.noaa_evidence.iter().filter_map(pressure).find_map(system)
            {
                self.decide_noaa_units(
                    system,
                    &format!("the pressure on line {} is {pressure}", row.line),
                )?;
            }
            bytes += row.bytes();
            self.looked_ahead.push_back(row);
        }
        let visibility_unit = self.columns.measured[VISIBILITY].and_then(|column| column.unit);
        match ROLES[VISIBILITY].noaa_units.iter().position(|&symbol| visibility_unit.is_some_and(|unit| unit.symbol == symbol)) {
            Some(system) => self.decide_noaa_units(system, "--column gives the visibility's unit"),
            None if self.columns.undecided.is_empty() => Ok(()),
            None => Err(self.heading().error(
                "NOAA uses these names for miles and °F and for kilometres and °C, and no pressure here tells which; \
                 add --column visibility=HourlyVisibility:mi or --column visibility=HourlyVisibility:km",
            )),
        }
    }

    /// `system` is 0 for imperial and 1 for metric.
    fn decide_noaa_units(&mut self, system: usize, because: &str) -> Result<(), Error> {
        for role in std::mem::take(&mut self.columns.undecided) {
            if let Some(column) = &mut self.columns.measured[role] {
                column.unit = Some(column.dimension.unit(ROLES[role].noaa_units[system])?);
            }
            self.evidence =
                Some(format!("NOAA's {} units, because {because}", ["imperial", "metric"][system]));
        }
        Ok(())
    }

    /// The row's value for a role, unless it is missing.
    fn value(&self, role: usize) -> Result<Option<f64>, Error> {
        let Some(column) = &self.columns.measured[role] else { return Ok(None) };
        let (heading, text) = (self.heading(), self.row.cell(column.index));
        if !text.ends_with(|c: char| c.is_ascii_digit())
            && MISSING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        {
            return Ok(None);
        }
        if text.starts_with(['-', '\u{2212}'])
            && parse_number(text, heading.mark)
                .is_ok_and(|number| MISSING_NUMBERS.contains(&number))
        {
            return Ok(None);
        }
        // NOAA marks a variable value with V, and a suspect one with s.
        let unmarked = Some(text.trim_end_matches(['V', 's', '*']))
            .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
        let value = column.parse(heading, &self.row, unmarked.unwrap_or(text)).map_err(
            |error| match column.unit {
                None if role == VISIBILITY && parse_number(text, heading.mark).is_ok() => {
                    let name = &heading.names[column.index];
                    heading.cell_error(
                        &self.row,
                        column.index,
                        format!(
                            "the unit is not given; add it, as in --column visibility={name}:km"
                        ),
                    )
                }
                _ => error,
            },
        )?;
        let checked = match role {
            VISIBILITY => Parameter::Visibility.check(value, 0.0, 1e6),
            HUMIDITY => Parameter::Humidity.check(value, 0.0, MAX_HUMIDITY_PERCENT),
            PRESSURE => Parameter::Pressure.check(value, 100.0, 1200.0),
            _ => Parameter::Temperature.check(value, -100.0, 70.0),
        };
        let fault = |error| {
            format!(
                "{} cannot be weather: {error}; --column {}=NAME:UNIT sets the unit",
                quoted(text),
                ROLES[role].name
            )
        };
        checked.map(Some).map_err(|error| heading.cell_error(&self.row, column.index, fault(error)))
    }

    fn seconds(&self) -> Result<Option<i64>, Error> {
        let Some(time) = self.columns.time else { return Ok(None) };
        let date = self.row.cell(time.index);
        let seconds = match time.clock.filter(|_| !date.contains(':')) {
            Some(clock) => {
                timestamp::seconds(&format!("{date} {}", self.row.cell(clock)), time.style)
            }
            None => timestamp::seconds(date, time.style),
        };
        seconds.map(Some).map_err(|fault| self.heading().cell_error(&self.row, time.index, fault))
    }

    /// Mixed stations would be weighed as one site's weather.
    fn check_station(&mut self) -> Result<(), Error> {
        let Some((place, name)) = self
            .columns
            .station
            .map(|place| (place, self.row.cell(place)))
            .filter(|(_, name)| !name.is_empty())
        else {
            return Ok(());
        };
        let first = self.station.get_or_insert_with(|| name.into());
        if first.eq_ignore_ascii_case(name) {
            return Ok(());
        }
        Err(self.file.heading.cell_error(
            &self.row,
            place,
            format!(
                "the station changes from {} to {}; give one site's record",
                quoted(first),
                quoted(name)
            ),
        ))
    }

    /// The next row that has a visibility.
    pub fn next(&mut self) -> Result<Option<Observation>, Error> {
        loop {
            match self.looked_ahead.pop_front() {
                Some(row) => self.row = row,
                None if self.file.read(&mut self.row)? => {}
                None => return Ok(None),
            }
            if self
                .columns
                .report_type
                .is_some_and(|place| matches!(self.row.cell(place), "SOD" | "SOM"))
            {
                self.repairs.summaries += 1;
                self.repairs.skipped += 1;
                continue;
            }
            let (temperature_c, pressure_hpa) = (self.value(TEMPERATURE)?, self.value(PRESSURE)?);
            let air = Temperature::from_celsius(temperature_c.unwrap_or(self.last_seen[0]));
            let from_dew_point = self.value(DEW_POINT)?.map(|celsius| {
                Humidity::from_dew_point(Temperature::from_celsius(celsius), air).percent()
            });
            let seen = [temperature_c, self.value(HUMIDITY)?.or(from_dew_point), pressure_hpa];
            self.last_seen = std::array::from_fn(|i| seen[i].unwrap_or(self.last_seen[i]));
            let Some(visibility_km) = self.value(VISIBILITY)? else {
                self.repairs.skipped += 1;
                continue;
            };
            self.check_station()?;
            let [temperature_c, humidity_percent, pressure_hpa] = self.last_seen;
            self.repairs
                .filled
                .iter_mut()
                .zip(seen)
                .for_each(|(count, seen)| *count += usize::from(seen.is_none()));
            self.repairs.humidity_capped += usize::from(humidity_percent > 100.0 + 1e-9);
            let (line, seconds) = (self.row.line, self.seconds()?);
            return Ok(Some(Observation {
                line,
                seconds,
                visibility_km,
                temperature_c,
                humidity_percent: humidity_percent.min(100.0),
                pressure_hpa,
            }));
        }
    }
}
