//! Generic column names that any file may use, and name fragments that only suggest a role.

use super::role::Role;
use fogtab_input::{Field, header_key};

/// Prefixes that do not change the meaning of a name.
const ADJECTIVES: [&str; 11] = [
    "horizontal",
    "prevailing",
    "ambient",
    "outdoor",
    "outside",
    "observed",
    "observation",
    "measured",
    "instantaneous",
    "current",
    "drybulb",
];
/// Name fragments that indicate metadata or a long-term statistic rather than an observation.
const METADATA_HINTS: [&str; 14] = [
    "flag",
    "quality",
    "source",
    "reporttype",
    "measurementcode",
    "status",
    "daily",
    "monthly",
    "probab",
    "soil",
    "indicator",
    "stdev",
    "uncertain",
    "forecast",
];
const SEA_LEVEL_PIECES: [&str; 6] = ["sealevel", "msl", "slp", "qff", "reduced", "seapress"];

/// The names by which a role is recognised and shown.
pub(crate) struct RoleNames {
    pub role: Role,
    /// The name in `--column` and in reports.
    pub name: &'static str,
    /// Complete column names without a unit, in order of preference.
    stems: &'static [&'static str],
    /// Name fragments for which an unused column is suggested. A fragment of up to three letters
    /// must be a whole word.
    hints: &'static [&'static str],
    /// Name fragments that indicate a different quantity, matched in the same way.
    others: &'static [&'static str],
}

const fn plain(role: Role, name: &'static str, stems: &'static [&'static str]) -> RoleNames {
    RoleNames { role, name, stems, hints: &[], others: &[] }
}

impl RoleNames {
    const fn hinted(self, hints: &'static [&'static str], others: &'static [&'static str]) -> Self {
        Self { hints, others, ..self }
    }
}

/// In the order of [`Role`].
pub(crate) const ROLE_NAMES: [RoleNames; 14] = [
    plain(
        Role::Time,
        "time",
        &[
            "datetime",
            "timestamp",
            "valid",
            "validtime",
            "obtime",
            "messdatum",
            "date",
            "datum",
            "time",
            "timehour",
        ],
    )
    .hinted(&["time", "date"], &["zone"]),
    plain(Role::Visibility, "visibility", &["visibility", "vis", "meteorologicalopticalrange"])
        .hinted(
            &["visib", "vis", "vism", "visi", "viskm", "vsby", "sicht", "mor", "vv"],
            &["vert", "qc", "code", "id"],
        ),
    plain(Role::Temperature, "temperature", &["temperature", "temp", "airtemperature", "airtemp"])
        .hinted(
            &["temp", "tmp", "atmp", "drybulb", "airt", "tair", "t", "ta", "tt", "t2m"],
            &[
                "dew",
                "wet",
                "water",
                "wtmp",
                "sea",
                "sst",
                "ground",
                "grass",
                "road",
                "surface",
                "skin",
                "feel",
                "apparent",
                "chill",
                "heat",
                "max",
                "min",
                "panel",
                "ptemp",
                "internal",
                "virtual",
                "potential",
                "qc",
                "q",
            ],
        ),
    plain(
        Role::Humidity,
        "humidity",
        &["relativehumidity", "relhumidity", "humidity", "relhum", "rh"],
    )
    .hinted(
        &["humid", "hum", "relh", "rh", "rf", "feuchte"],
        &["abs", "absol", "specific", "humidex", "max", "min", "qc", "q"],
    ),
    plain(Role::DewPoint, "dew-point", &["dewpointtemperature", "dewpointtemp", "dewpoint"])
        .hinted(
            &["dewp", "dew", "dwp", "dwpt", "td", "tdew", "d2m", "taupunkt"],
            &["depress", "max", "min", "qc", "q"],
        ),
    plain(
        Role::Pressure,
        "pressure",
        &[
            "stationpressure",
            "stationlevelpressure",
            "airpressure",
            "stnpress",
            "stnpres",
            "surfacepressure",
            "pressure",
        ],
    )
    .hinted(
        &["press", "pres", "baro", "bp", "qfe", "druck"],
        &["present", "wx", "vapo", "tend", "change", "depress", "altim", "max", "min", "qc", "q"],
    ),
    plain(
        Role::Rain,
        "rain",
        &[
            "rainrate",
            "precipitationrate",
            "preciprate",
            "precipitationintensity",
            "precipitation",
            "precip",
            "precipamount",
            "precipitationamount",
            "rainfall",
            "rain",
        ],
    )
    .hinted(
        &["rain", "precip", "prcp", "niederschlag"],
        &["type", "duration", "snow", "cover", "chance", "terrain", "precipitable", "qc", "q"],
    ),
    plain(
        Role::Weather,
        "weather",
        &["weather", "presentweather", "wxcodes", "wx", "weathercode", "conditions", "ww", "wawa"],
    )
    .hinted(&["weather", "conds", "wx", "wawa", "ww"], &["past", "qc", "q"]),
    plain(
        Role::Station,
        "station",
        &[
            "station",
            "stationsid",
            "stationid",
            "climateid",
            "stationname",
            "site",
            "siteid",
            "sitename",
            "icao",
        ],
    ),
    plain(Role::Hour, "hour", &["hour", "hh", "hr", "time", "uhrzeit"]),
    plain(Role::Altimeter, "altimeter", &["altimeter", "altimetersetting", "qnh"])
        .hinted(&["altim", "qnh"], &[]),
    plain(Role::Lwc, "lwc", Field::WATER_CONTENT.stems).hinted(&["lwc", "watercontent"], &["ice"]),
    plain(Role::Latitude, "latitude", &["latitude", "lat", "latitudedeg", "latdeg"]),
    plain(
        Role::Longitude,
        "longitude",
        &["longitude", "lon", "long", "lng", "longitudedeg", "londeg"],
    ),
];

/// A name's parts outside and inside its last brackets.
fn bracketed(name: &str) -> (&str, Option<&str>) {
    let inside =
        name.rsplit_once(['(', '[']).map(|(_, inside)| inside.trim_end_matches([')', ']']).trim());
    (
        name.split(['(', '[']).next().unwrap_or_default().trim_end(),
        inside.filter(|inside| !inside.is_empty()),
    )
}

/// A name's `header_key`, without brackets or a trailing time zone.
pub(crate) fn stem_key(name: &str) -> String {
    let key = header_key(bracketed(name).0);
    let stem = ["utc", "lst", "gmt", "local"].iter().find_map(|zone| key.strip_suffix(zone));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(&key).into()
}

fn has_piece(name: &str, pieces: &[&str]) -> bool {
    let (key, lower) = (header_key(name), bracketed(name).0.to_lowercase());
    pieces.iter().any(|piece| match piece.len() {
        ..=3 => lower.split(|c: char| !c.is_alphanumeric()).any(|word| word == *piece),
        _ => key.contains(piece),
    })
}

/// Whether the name indicates a pressure reduced to sea level, rather than station pressure.
pub(crate) fn is_at_sea_level(name: &str) -> bool {
    let key = header_key(name);
    SEA_LEVEL_PIECES.iter().any(|piece| key.contains(piece))
}

/// Whether the name is a multi-hour total, such as `precip_24h`, whose periods overlap between
/// rows.
fn is_over_hours(name: &str) -> bool {
    let key = header_key(bracketed(name).0);
    key.match_indices('h').any(|(at, _)| {
        let before = &key[..at];
        before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
            .parse()
            .is_ok_and(|hours: u32| hours > 1)
    })
}

/// A column that has one of a role's generic names.
pub(crate) struct Match {
    /// Lower is preferred.
    pub rank: usize,
    pub unit: Option<String>,
}

impl RoleNames {
    pub fn of(role: Role) -> &'static Self {
        &ROLE_NAMES[(role as usize).min(ROLE_NAMES.len() - 1)]
    }

    pub fn matches(&self, name: &str) -> Option<Match> {
        let (whole, (outside, inside)) = (stem_key(name), bracketed(name));
        if self.role == Role::Pressure && is_at_sea_level(name) {
            return None;
        }
        let is_measured = !self.role.dimensions().is_empty();
        let bare = ADJECTIVES.iter().filter_map(|adjective| whole.strip_prefix(adjective));
        let keys: Vec<&str> = std::iter::once(&*whole).chain(bare).collect();
        let mut rests = self.stems.iter().enumerate().flat_map(|(rank, stem)| {
            keys.iter().filter_map(move |key| Some((rank, key.strip_prefix(stem)?)))
        });
        rests.find_map(|(rank, rest)| {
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
        let is_another_kind = match self.role {
            Role::Pressure => is_at_sea_level(name),
            Role::Rain => is_over_hours(name),
            _ => false,
        };
        let is_other =
            is_another_kind || has_piece(name, self.others) || has_piece(name, &METADATA_HINTS);
        has_piece(name, self.hints) && !is_other
    }

    /// The unit at the end of any name, if brackets or a separator set it apart.
    pub fn unit_ending(&self, name: &str) -> Option<&'static str> {
        let (outside, inside) = bracketed(name);
        // Without brackets, `10m` or `2_m` is as likely to be a sensor height as a unit.
        let is_figure = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let mut words = outside.rsplit(['_', ' ']);
        let last = words
            .next()
            .zip(words.next())
            .filter(|(last, before)| !is_figure(last) && !is_figure(before));
        let whole = outside
            .match_indices(['_', ' '])
            .map(|(at, _)| &outside[at + 1..])
            .find(|rest| self.role.unit(&header_key(rest)).is_ok())
            .filter(|_| matches!(self.role, Role::Rain | Role::Lwc));
        let spelling =
            inside.map(String::from).or(whole.or(last.map(|last| last.0)).map(header_key))?;
        self.role.unit(&spelling).ok().map(|found| found.1.symbol)
    }
}

/// The `m` in `vism` means "metric". It means metres only if set apart, as in `vis_m` or `visM`.
fn ends_in_one_word(name: &str) -> bool {
    matches!(name.as_bytes(), [.., before, last] if before.is_ascii_alphabetic() && before.is_ascii_uppercase() == last.is_ascii_uppercase())
}
