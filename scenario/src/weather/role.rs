//! What a record's columns can hold, and the plain names that any file may use.

use fogtab_input::{Dimension, Field, Unit, header_key};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Time,
    Visibility,
    Temperature,
    Humidity,
    DewPoint,
    Pressure,
    Rain,
    Weather,
    Station,
    Hour,
    Altimeter,
    Water,
    // The rest come from providers alone.
    RainHours,
    Report,
    ReportType,
    Latitude,
    Longitude,
    Elevation,
}

/// A role as users meet it.
pub(super) struct Plain {
    pub role: Role,
    /// In `--column` and in reports.
    pub name: &'static str,
    /// Whole names, before any unit; the preferred first.
    stems: &'static [&'static str],
    /// Pieces of a name that make an unused column worth a mention.
    hints: &'static [&'static str],
}

const fn plain(
    role: Role,
    name: &'static str,
    stems: &'static [&'static str],
    hints: &'static [&'static str],
) -> Plain {
    Plain { role, name, stems, hints }
}

pub(super) const PLAIN: [Plain; 12] = [
    plain(
        Role::Time,
        "time",
        &["datetime", "timestamp", "valid", "validtime", "messdatum", "date", "time", "timehour"],
        &["time", "date"],
    ),
    plain(Role::Visibility, "visibility", &["visibility", "vis"], &["vis", "sicht", "mor"]),
    plain(
        Role::Temperature,
        "temperature",
        &["temperature", "temp", "airtemperature", "airtemp"],
        &["temp", "tmp", "drybulb"],
    ),
    plain(
        Role::Humidity,
        "humidity",
        &["relativehumidity", "relhumidity", "humidity", "relhum", "rh"],
        &["hum", "relh"],
    ),
    plain(
        Role::DewPoint,
        "dew-point",
        &["dewpointtemperature", "dewpointtemp", "dewpoint"],
        &["dew", "dwp"],
    ),
    plain(
        Role::Pressure,
        "pressure",
        &["stationpressure", "airpressure", "stnpress", "surfacepressure", "pressure"],
        &["press", "baro"],
    ),
    plain(
        Role::Rain,
        "rain",
        &[
            "rainrate",
            "precipitationrate",
            "preciprate",
            "precipitation",
            "precip",
            "precipamount",
            "rainfall",
            "rain",
        ],
        &["rain", "precip", "prcp"],
    ),
    plain(
        Role::Weather,
        "weather",
        &["weather", "presentweather", "wxcodes", "wx", "weathercode", "conditions"],
        &["weather", "conds"],
    ),
    plain(Role::Station, "station", &["station", "stationsid", "stationid", "climateid"], &[]),
    plain(Role::Hour, "hour", &["hour", "hh", "hr", "time"], &[]),
    plain(Role::Altimeter, "altimeter", &["altimeter", "altimetersetting", "qnh"], &[]),
    plain(Role::Water, "lwc", Field::WATER_CONTENT.stems, &["lwc", "watercontent"]),
];

impl Role {
    pub const COUNT: usize = Self::Elevation as usize + 1;

    pub fn name(self) -> &'static str {
        PLAIN.get(self as usize).map_or("", |plain| plain.name)
    }

    /// Rain has two: amounts, and rates.
    pub fn dimensions(self) -> &'static [&'static Dimension] {
        match self {
            Self::Visibility => &[&Dimension::VISIBILITY_KM],
            Self::Temperature | Self::DewPoint => &[&Dimension::TEMPERATURE_C],
            Self::Humidity => &[&Dimension::HUMIDITY_PERCENT],
            Self::Pressure | Self::Altimeter => &[&Dimension::PRESSURE_HPA],
            Self::Rain => &[&Dimension::RAIN_MM, &Dimension::RAIN_MM_H],
            Self::Water => &[&Dimension::WATER_G_M3],
            _ => &[],
        }
    }

    pub fn unit(self, spelling: &str) -> Result<(&'static Dimension, &'static Unit), String> {
        let mut tries =
            self.dimensions().iter().map(|&dimension| Ok((dimension, dimension.unit(spelling)?)));
        match self {
            Self::Rain => tries.find(Result::is_ok).unwrap_or_else(|| {
                Err(format!("the unit `{spelling}` does not fit rain; use mm, in, mm/h or in/h"))
            }),
            _ => tries.next().unwrap_or_else(|| Err(format!("{} takes no unit", self.name()))),
        }
    }

    /// The unit at the end of any name, where brackets or a separator set it apart.
    pub fn unit_ending(self, name: &str) -> Option<&'static str> {
        let (outside, inside) = bracketed(name);
        // Without brackets, 10m is as likely a height.
        let last = outside
            .rsplit_once(['_', ' '])
            .map(|(_, last)| last)
            .filter(|last| !last.starts_with(|c: char| c.is_ascii_digit()));
        let rate = outside
            .match_indices(['_', ' '])
            .map(|(at, _)| &outside[at + 1..])
            .find(|rest| self.unit(&header_key(rest)).is_ok());
        let spelling = inside
            .map(String::from)
            .or(rate.filter(|_| self == Self::Rain).or(last).map(header_key))?;
        self.unit(&spelling).ok().map(|found| found.1.symbol)
    }
}

/// A name's parts outside and inside brackets.
fn bracketed(name: &str) -> (&str, Option<&str>) {
    match name.split_once(['(', '[']) {
        Some((outside, inside)) => (
            outside.trim_end(),
            Some(inside.trim_end_matches([')', ']']).trim()).filter(|inside| !inside.is_empty()),
        ),
        None => (name, None),
    }
}

/// A name's key without its brackets, or a zone at its end.
pub(super) fn stem_key(name: &str) -> String {
    let key = header_key(bracketed(name).0);
    let stem = ["utc", "lst", "gmt", "local"].iter().find_map(|zone| key.strip_suffix(zone));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(&key).into()
}

/// A column that has one of a role's plain names.
pub(super) struct Match {
    /// Lower is preferred.
    pub rank: usize,
    pub unit: Option<String>,
}

impl Plain {
    pub fn matches(&self, name: &str) -> Option<Match> {
        let (key, (outside, inside)) = (stem_key(name), bracketed(name));
        let is_measured = !self.role.dimensions().is_empty();
        self.stems.iter().enumerate().find_map(|(rank, stem)| {
            let rest = key.strip_prefix(stem)?;
            let rest =
                rest.strip_prefix("2m").filter(|_| self.role != Role::Visibility).unwrap_or(rest);
            if rest.is_empty() {
                return Some(Match { rank, unit: inside.filter(|_| is_measured).map(Into::into) });
            }
            let spelling = [Some(rest), rest.strip_prefix("in")]
                .into_iter()
                .flatten()
                .find(|rest| self.role.unit(rest).is_ok())?;
            let is_doubtful = spelling.starts_with(|c: char| c.is_ascii_digit())
                || (rest == "m" && ends_in_one_word(outside));
            (!is_doubtful).then(|| Match { rank, unit: Some(spelling.into()) })
        })
    }

    pub fn is_hinted_by(&self, name: &str) -> bool {
        let key = header_key(name);
        let is_aside =
            ["flag", "daily", "monthly", "probab", "soil"].iter().any(|word| key.contains(word));
        !is_aside
            && self.hints.iter().any(|hint| {
                if hint.len() <= 3 {
                    key.starts_with(hint) || name.to_lowercase().contains(&format!("_{hint}"))
                } else {
                    key.contains(hint)
                }
            })
    }
}

/// The last letter of `vism` stands for "metric", and only that of `vis_m` or `visM` for metres.
fn ends_in_one_word(name: &str) -> bool {
    matches!(name.as_bytes(), [.., before, last] if before.is_ascii_alphabetic() && before.is_ascii_uppercase() == last.is_ascii_uppercase())
}
