//! Which column of a weather record holds what, and in which unit.

use super::timestamp::TimeStyle;
use fogtab_generator::Error;
use fogtab_generator::input::{Column, Dimension, Field, Heading, header_key, quoted, unknown};

pub const VISIBILITY: usize = 0;
pub const TEMPERATURE: usize = 1;
pub const HUMIDITY: usize = 2;
pub const DEW_POINT: usize = 3;
pub const PRESSURE: usize = 4;

/// Something measured.
pub struct Role {
    pub name: &'static str,
    /// Columns that say their own unit, or need none.
    field: Field,
    /// Weather services' columns and their units, the preferred first: Iowa Mesonet's, then the
    /// German weather service's. Pressures reduced to sea level are not the link's, and are absent.
    services: &'static [(&'static str, &'static str)],
    /// The column in NOAA's Local Climatological Data.
    noaa: &'static str,
    /// Its unit there, in imperial and in metric files.
    pub noaa_units: [&'static str; 2],
}

pub const ROLES: [Role; 5] = [
    Role {
        name: "visibility",
        field: Field::VISIBILITY,
        services: &[("vsby", "mi"), ("vvv", "m")],
        noaa: "hourlyvisibility",
        noaa_units: ["mi", "km"],
    },
    Role {
        name: "temperature",
        field: Field::TEMPERATURE,
        services: &[("tmpf", "F"), ("tmpc", "C"), ("tttu", "C"), ("tt10", "C"), ("tt", "C")],
        noaa: "hourlydrybulbtemperature",
        noaa_units: ["F", "C"],
    },
    Role {
        name: "humidity",
        field: Field {
            stems: &["relativehumidity", "relhumidity", "humidity", "relhum", "rh"],
            dimension: &Dimension::PERCENT,
        },
        services: &[("relh", "%"), ("rftu", "%"), ("rf10", "%"), ("rfstd", "%")],
        noaa: "hourlyrelativehumidity",
        noaa_units: ["%", "%"],
    },
    Role {
        name: "dew-point",
        field: Field {
            stems: &["dewpointtemperature", "dewpointtemp", "dewpoint"],
            dimension: &Dimension::TEMPERATURE_C,
        },
        services: &[("dwpf", "F"), ("dwpc", "C"), ("td10", "C"), ("td", "C")],
        noaa: "hourlydewpointtemperature",
        noaa_units: ["F", "C"],
    },
    Role {
        name: "pressure",
        field: Field {
            stems: &["stationpressure", "airpressure", "stnpress", "pressure"],
            dimension: &Dimension::PRESSURE_HPA,
        },
        services: &[("p0", "hPa"), ("pp10", "hPa")],
        noaa: "hourlystationpressure",
        noaa_units: ["inHg", "hPa"],
    },
];

/// The preferred first. A `date` takes a `time` beside it as its other half.
const TIME_KEYS: [&str; 7] =
    ["datetime", "timestamp", "valid", "validtime", "messdatum", "date", "time"];
const STATION_KEYS: [&str; 4] = ["station", "stationsid", "stationid", "climateid"];
/// Pressures near 30 are inches of mercury and those near 1000 hectopascals, so they tell NOAA's files apart.
const NOAA_EVIDENCE_KEYS: [&str; 3] =
    ["hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure"];

/// A `--column ROLE=NAME[:UNIT]`.
pub struct Choice {
    role: String,
    target: String,
}

impl Choice {
    pub fn parse_all(texts: &[String]) -> Result<Vec<Self>, String> {
        let mut choices: Vec<Self> = Vec::new();
        for text in texts {
            let (role, target) = text.split_once('=').ok_or_else(|| {
                format!(
                    "--column {} lacks its `=`; write it as in visibility=visib:mi",
                    quoted(text)
                )
            })?;
            let roles = || ROLES.iter().map(|role| role.name).chain(["time"]);
            let role = roles()
                .find(|known| header_key(known) == header_key(role))
                .ok_or_else(|| unknown("role in --column", role, roles()))?;
            if choices.iter().any(|choice| choice.role == role) {
                return Err(format!("--column gives {role} twice"));
            }
            choices.push(Self { role: role.into(), target: target.trim().into() });
        }
        Ok(choices)
    }

    /// The ways to read the target: all of it as a name, since a name may hold a colon, or with a unit.
    fn readings(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        [(self.target.as_str(), None)].into_iter().chain(
            self.target.rsplit_once(':').map(|(name, unit)| (name.trim(), Some(unit.trim()))),
        )
    }

    fn find(&self, heading: &Heading) -> Result<(usize, Option<&str>), Error> {
        let names = || heading.names.iter().map(String::as_str);
        let exactly = self
            .readings()
            .find_map(|(wanted, unit)| Some((names().position(|name| name == wanted)?, unit)));
        let loosely = || {
            self.readings().find_map(|(wanted, unit)| {
                Some((names().position(|name| header_key(name) == header_key(wanted))?, unit))
            })
        };
        let wanted = self.readings().last().map_or("", |reading| reading.0);
        exactly
            .or_else(loosely)
            .ok_or_else(|| heading.error(unknown("column", wanted, names().take(40))))
    }
}

/// Without a zone's name at its end, as in `Date/Time (LST)`.
fn time_key(name: &str) -> String {
    let key = header_key(name);
    ["utc", "lst", "gmt", "local"]
        .iter()
        .find_map(|zone| key.strip_suffix(zone))
        .unwrap_or(&key)
        .into()
}

pub fn is_known(name: &str, choices: &[Choice]) -> bool {
    let key = header_key(name);
    let is_roles = |role: &Role| {
        role.noaa == key
            || role.services.iter().any(|known| known.0 == key)
            || role.field.matches(name)
    };
    let is_chosen = |choice: &Choice| choice.readings().any(|reading| header_key(reading.0) == key);
    !key.is_empty()
        && (ROLES.iter().any(is_roles)
            || TIME_KEYS.contains(&time_key(name).as_str())
            || choices.iter().any(is_chosen))
}

#[derive(Clone, Copy)]
pub struct TimeColumns {
    pub index: usize,
    /// The time of day, where it has a column of its own.
    pub clock: Option<usize>,
    pub style: Option<TimeStyle>,
}

pub struct Columns {
    /// In the order of [`ROLES`].
    pub measured: [Option<Column>; 5],
    /// The roles whose units wait on whether this NOAA file is imperial or metric.
    pub undecided: Vec<usize>,
    pub noaa_evidence: Vec<usize>,
    pub time: Option<TimeColumns>,
    pub station: Option<usize>,
    pub report_type: Option<usize>,
}

impl Columns {
    pub fn find(heading: &Heading, choices: &[Choice]) -> Result<Self, Error> {
        let keys: Vec<String> = heading.names.iter().map(|name| header_key(name)).collect();
        let place = |wanted: &str| keys.iter().position(|key| key == wanted);
        let choice = |role: &str| {
            choices
                .iter()
                .find(|choice| choice.role == role)
                .map(|choice| choice.find(heading))
                .transpose()
        };
        let (mut measured, mut undecided) = ([None; 5], Vec::new());
        for (number, role) in ROLES.iter().enumerate() {
            if number == DEW_POINT && measured[HUMIDITY].is_some() {
                choice(role.name)?;
                continue;
            }
            let service =
                || role.services.iter().map(|known| known.0).chain([role.noaa]).find_map(place);
            let Some((index, given_unit)) = choice(role.name)?.or_else(|| Some((service()?, None)))
            else {
                measured[number] = role.field.find(heading)?;
                continue;
            };
            let dimension = role.field.dimension;
            let unit = match given_unit.or(role
                .services
                .iter()
                .find(|known| known.0 == keys[index])
                .map(|known| known.1))
            {
                Some(spelling) => Some(
                    dimension
                        .unit(spelling)
                        .map_err(|fault| format!("--column {}: {fault}", role.name))?,
                ),
                None => heading.names[index]
                    .trim_end_matches([')', ']'])
                    .rsplit_once(['(', '[', '_', ' '])
                    .and_then(|(_, last)| dimension.unit(last).ok()),
            };
            if unit.is_none()
                && keys[index] == role.noaa
                && role.noaa_units[0] != role.noaa_units[1]
            {
                undecided.push(number);
            }
            measured[number] = Some(Column { index, unit, dimension });
        }
        if measured[VISIBILITY].is_none() {
            return Err(heading.error("no column is known to hold visibility; name it, as in --column visibility=visib:mi"));
        }
        Ok(Self {
            measured,
            undecided,
            noaa_evidence: NOAA_EVIDENCE_KEYS.into_iter().filter_map(place).collect(),
            time: find_time(heading, choice("time")?)?,
            station: STATION_KEYS.into_iter().find_map(place),
            report_type: place("reporttype"),
        })
    }

    /// Every column that is read.
    pub fn places(&self) -> Vec<usize> {
        let times = self.time.into_iter().flat_map(|time| [Some(time.index), time.clock]);
        let others = times
            .chain([self.station, self.report_type])
            .flatten()
            .chain(self.noaa_evidence.iter().copied());
        self.measured.iter().flatten().map(|column| column.index).chain(others).collect()
    }
}

fn find_time(
    heading: &Heading,
    chosen: Option<(usize, Option<&str>)>,
) -> Result<Option<TimeColumns>, Error> {
    let place = |wanted: &str| heading.names.iter().position(|name| time_key(name) == wanted);
    let Some((index, style)) =
        chosen.or_else(|| Some((TIME_KEYS.into_iter().find_map(place)?, None)))
    else {
        return Ok(None);
    };
    let named = |text: &str| {
        let style = TimeStyle::NAMES.into_iter().find(|known| known.0.eq_ignore_ascii_case(text));
        style.map(|known| known.1).ok_or_else(|| {
            unknown("style of time in --column", text, TimeStyle::NAMES.map(|known| known.0))
        })
    };
    let clock = place("time").filter(|_| place("date") == Some(index));
    Ok(Some(TimeColumns { index, clock, style: style.map(named).transpose()? }))
}
