//! Reads a radiosonde's or a weather model's profile of the atmosphere.

use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::link::{Humidity, Level, Pressure, Profile};
use fogtab::{BatchError, Distance, Droplets, Temperature};
use fogtab_input::{
    Column, CommandLine, Delimited, Dimension, Field, Heading, Lines, Row, digits, header_key,
    is_gap, parse_number, quoted,
};
use std::fmt::Display;

const HEIGHT: Field = Field {
    stems: &["height", "geopotentialheight", "geometricheight", "altitude", "hght"],
    dimension: &Dimension::LENGTH_KM,
};
const PRESSURE: Field =
    Field { stems: &["pressure", "airpressure", "pres"], dimension: &Dimension::PRESSURE_HPA };
const DEW_POINT: Field = Field {
    stems: &["dewpoint", "dewpointtemperature", "dwpt"],
    dimension: &Dimension::TEMPERATURE_C,
};
const SPECIFIC_HUMIDITY: Field =
    Field { stems: &["specifichumidity"], dimension: &Dimension::MIXING_RATIO_KG_KG };
const RELATIVE_HUMIDITY: Field = Field {
    stems: &["relativehumidity", "humidity", "rh", "relh"],
    dimension: &Dimension::HUMIDITY_PERCENT,
};
const CLOUD_WATER: Field = Field {
    stems: &["cloudwater", "cloudwatermixingratio", "cloudliquidwater", "clwc"],
    dimension: &Dimension::MIXING_RATIO_KG_KG,
};
/// Each field, with a valid name for messages.
const FIELDS: [(Field, &str); 10] = [
    (HEIGHT, "height_m"),
    (PRESSURE, "pressure_hpa"),
    (Field::TEMPERATURE, "temperature_c"),
    (DEW_POINT, "dew_point_c"),
    (SPECIFIC_HUMIDITY, "specific_humidity_kg_kg"),
    (RELATIVE_HUMIDITY, "humidity_percent"),
    (Field::WATER_CONTENT, "lwc_g_m3"),
    (CLOUD_WATER, "cloud_water_kg_kg"),
    (Field::EFFECTIVE_RADIUS, "effective_radius_um"),
    (Field::DROPLET_NUMBER, "droplets_per_cm3"),
];
const EXPECTED: &str = "height_m, pressure_hpa, temperature_c, and one of dew_point_c, specific_humidity_kg_kg and humidity_percent";

/// The index of a field in `FIELDS`.
#[derive(Clone, Copy)]
enum Role {
    Height,
    Pressure,
    Temperature,
    DewPoint,
    SpecificHumidity,
    RelativeHumidity,
    WaterContent,
    CloudWater,
    Radius,
    Number,
}

/// In order of preference. Soundings round the relative humidity to a whole percent.
const HUMIDITIES: [Role; 3] = [Role::DewPoint, Role::SpecificHumidity, Role::RelativeHumidity];
const WATERS: [Role; 2] = [Role::WaterContent, Role::CloudWater];

/// The levels of a profile that was read from a file or from columns in memory, for
/// [`Engine::with_profile`](super::Engine::with_profile).
///
/// A level needs a height above sea level, a pressure, a temperature and a humidity. Incomplete
/// levels are skipped and counted. Every column needs a unit, as in `height_m`.
///
/// # Examples
///
/// ```
/// use fogtab_input::{Lines, Values};
/// use fogtab_scenario::link::ProfileData;
///
/// let data = ProfileData::read(Lines::of_columns(&[
///     ("height_m", Values::Numbers(&[100.0, 1450.0, 3000.0])),
///     ("pressure_hpa", Values::Numbers(&[1000.0, 850.0, 700.0])),
///     ("temperature_c", Values::Numbers(&[12.0, 6.0, -2.0])),
///     ("dew_point_c", Values::Numbers(&[10.0, f64::NAN, -14.0])),
/// ])?)?;
/// assert!(data.summary().starts_with("2 levels used, 1 skipped"));
/// # Ok::<(), fogtab_scenario::Error>(())
/// ```
#[doc(alias("radiosonde", "sounding"))]
#[derive(Clone, Debug)]
pub struct ProfileData {
    levels: Vec<Level>,
    pub(super) skipped: usize,
    pub(super) has_cloud: bool,
    summary: String,
}

struct Reader<'a> {
    heading: &'a Heading,
    columns: [Option<Column>; FIELDS.len()],
    is_used: [bool; FIELDS.len()],
    levels_without_water: usize,
}

impl<'a> Reader<'a> {
    fn new(heading: &'a Heading) -> Result<Self, Error> {
        let mut columns = [None; FIELDS.len()];
        for (column, (field, _)) in columns.iter_mut().zip(&FIELDS) {
            *column = field.find(heading)?;
        }
        let reader = Self { heading, columns, is_used: [false; _], levels_without_water: 0 };
        let required: [&[Role]; 4] =
            [&[Role::Height], &[Role::Pressure], &[Role::Temperature], &HUMIDITIES];
        if let Some(roles) = required.into_iter().find(|roles| !reader.has_any(roles)) {
            let names: Vec<_> = roles.iter().map(|&role| FIELDS[role as usize].1).collect();
            let found: Vec<_> = reader.other_names().map(quoted).collect();
            return Err(heading
                .error(format!(
                    "the profile needs a column {}, or the same with another unit; the columns that were not recognised are: {}",
                    names.join(" or "),
                    if found.is_empty() { "none".into() } else { found.join(", ") }
                ))
                .into());
        }
        // Cloud that was passed over would give a result that looks valid.
        let names_water = |name: &&str| {
            let stems = WATERS.iter().flat_map(|&role| FIELDS[role as usize].0.stems);
            stems.into_iter().any(|stem| header_key(name).starts_with(stem))
        };
        let unread = reader.other_names().find(names_water).filter(|_| !reader.has_any(&WATERS));
        match unread {
            Some(name) => Err(heading
                .error(format!(
                    "the column {} does not end in a unit for its quantity; name it lwc_g_m3 or cloud_water_kg_kg",
                    quoted(name)
                ))
                .into()),
            None => Ok(reader),
        }
    }

    fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.columns[role as usize].is_some())
    }

    /// The names of the columns that hold no field. Columns in memory end with one called `_`.
    fn other_names(&self) -> impl Iterator<Item = &str> {
        let names = self.heading.names.iter().enumerate().filter(|(index, name)| {
            *name != "_" && self.columns.iter().flatten().all(|column| column.index != *index)
        });
        names.map(|(_, name)| name.as_str())
    }

    fn value(&self, row: &Row, role: Role) -> Result<Option<f64>, Error> {
        let Some(column) = &self.columns[role as usize] else { return Ok(None) };
        let text = row.cell(column.index);
        if is_gap(text) {
            return Ok(None);
        } else if column.unit.is_none() && parse_number(text, self.heading.mark).is_ok() {
            let name = quoted(&self.heading.names[column.index]);
            let example = FIELDS[role as usize].1;
            let message =
                format!("the column {name} has no unit; add it to the name, as in {example}");
            return Err(self.heading.error(message).into());
        }
        Ok(Some(column.parse(self.heading, row, text)?))
    }

    /// The first of `roles` that has a value in this row.
    fn first(&self, row: &Row, roles: &[Role]) -> Result<Option<(Role, f64)>, Error> {
        for &role in roles {
            if let Some(value) = self.value(row, role)? {
                return Ok(Some((role, value)));
            }
        }
        Ok(None)
    }

    fn impossible(&self, row: &Row, role: Role, cause: impl Display) -> Error {
        let index = self.columns[role as usize].map_or(0, |column| column.index);
        let message = format!("{} is not possible: {cause}", quoted(row.cell(index)));
        self.heading.cell_error(row, index, message).into()
    }

    /// Returns `None` for an incomplete level.
    fn level(&mut self, row: &Row) -> Result<Option<Level>, Error> {
        let (Some(km), Some(hpa), Some(celsius), Some((humidity_role, value))) = (
            self.value(row, Role::Height)?,
            self.value(row, Role::Pressure)?,
            self.value(row, Role::Temperature)?,
            self.first(row, &HUMIDITIES)?,
        ) else {
            return Ok(None);
        };
        let (temperature, pressure) = (Temperature::from_celsius(celsius), Pressure::from_hpa(hpa));
        let humidity = match humidity_role {
            Role::DewPoint => {
                Humidity::from_dew_point(Temperature::from_celsius(value), temperature)
            }
            Role::SpecificHumidity => {
                Humidity::from_specific_humidity(value, temperature, pressure)
            }
            _ => Humidity::from_percent(value),
        };
        let level = Level::new(Distance::from_km(km), temperature, humidity, pressure);
        let level = level.map_err(|error| {
            use fogtab::{Error::OutOfRange, Parameter};
            let role = match error {
                OutOfRange { parameter: Parameter::Height, .. } => Role::Height,
                OutOfRange { parameter: Parameter::Pressure, .. } => Role::Pressure,
                OutOfRange { parameter: Parameter::Temperature, .. } => Role::Temperature,
                _ => {
                    let [celsius, hpa] = [celsius, hpa].map(|number| digits(number, 6));
                    let cause = format!("at {celsius} °C and {hpa} hPa, {error}");
                    return self.impossible(row, humidity_role, cause);
                }
            };
            self.impossible(row, role, error)
        })?;
        for role in [Role::Height, Role::Pressure, Role::Temperature, humidity_role] {
            self.is_used[role as usize] = true;
        }
        self.with_cloud(row, level).map(Some)
    }

    fn with_cloud(&mut self, row: &Row, level: Level) -> Result<Level, Error> {
        let Some((role, value)) = self.first(row, &WATERS)? else {
            self.levels_without_water += 1;
            return Ok(level);
        };
        self.is_used[role as usize] = true;
        let lwc_g_m3 =
            if let Role::CloudWater = role { level.air().lwc_g_m3(value) } else { value };
        let without_size =
            level.with_cloud(lwc_g_m3, None).map_err(|error| self.impossible(row, role, error))?;
        if Droplets::new(lwc_g_m3, 0.0).is_empty() {
            return Ok(without_size);
        }
        let Some((role, value)) = self.first(row, &[Role::Radius, Role::Number])? else {
            return Ok(without_size);
        };
        self.is_used[role as usize] = true;
        let radius_um = match role {
            Role::Number => Droplets::with_number(lwc_g_m3, value).effective_radius_um(),
            _ => value,
        };
        level
            .with_cloud(lwc_g_m3, Some(radius_um))
            .map_err(|error| self.impossible(row, role, error))
    }

    fn summary(&self, profile: Profile<'_>, used: usize, skipped: usize) -> String {
        let columns = self.columns.into_iter().zip(self.is_used).filter(|column| column.1);
        let names = columns.filter_map(|column| Some(quoted(&self.heading.names[column.0?.index])));
        let [ground, top] =
            [profile.ground(), profile.top()].map(|at| digits(at.altitude().m(), 6));
        let cloud = match self.levels_without_water {
            _ if !self.has_any(&WATERS) => "; there is no column of cloud water".into(),
            0 => String::new(),
            count => format!("; no cloud is assumed at the {count} levels with no value for it"),
        };
        format!(
            "{used} levels used, {skipped} skipped as incomplete; ground at {ground} m and top at {top} m above sea level; columns {}{cloud}",
            names.collect::<Vec<_>>().join(", ")
        )
    }
}

impl ProfileData {
    /// Reads a delimited file, or the columns of [`Lines::of_columns`].
    ///
    /// # Errors
    ///
    /// Fails if a required column is missing, if a column has no unit, if a value is unreadable or
    /// impossible, if a height is repeated or out of order, or if fewer than two levels are
    /// complete. The error names the line.
    pub fn read(lines: Lines) -> Result<Self, Error> {
        Self::parse(lines).map_err(|error| error.concerning(Setting::Profile))
    }

    fn parse(lines: Lines) -> Result<Self, Error> {
        let is_known = |name: &str| FIELDS.iter().any(|(field, _)| field.matches(name));
        let mut file = Delimited::new(lines, is_known, EXPECTED)?;
        let (heading, mut row) = (file.heading.clone(), Row::default());
        let mut reader = Reader::new(&heading)?;
        let (mut levels, mut line_numbers, mut skipped) = (Vec::new(), Vec::new(), 0);
        while file.read(&mut row)? {
            match reader.level(&row)? {
                Some(level) => {
                    levels.push(level);
                    line_numbers.push(row.line);
                }
                None => skipped += 1,
            }
        }
        let profile = Profile::new(&levels).map_err(|error| match error {
            BatchError::Point { index, error: error @ fogtab::Error::OutOfRange { .. } } => heading
                .line_error(line_numbers[index], format!("this lowest level is the ground, where {error}")),
            BatchError::Point { index, error } if levels.len() > 1 => {
                heading.line_error(line_numbers[index], error)
            }
            _ => heading.error(format!(
                "a profile needs at least two levels with a height, a pressure, a temperature and a humidity, but this one has {}",
                levels.len()
            )),
        })?;
        let notes = file.notes().into_iter().map(|note| note.render(&CommandLine));
        let summary = notes.fold(reader.summary(profile, levels.len(), skipped), |all, note| {
            format!("{all}; {note}")
        });
        Ok(Self { levels, skipped, has_cloud: reader.has_any(&WATERS), summary })
    }

    /// Returns one line that names the columns used, the levels skipped, the ground and the top.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    pub(super) fn profile(&self) -> Profile<'_> {
        Profile::new(&self.levels).expect("the levels were checked when they were read")
    }
}
