//! The generic column names that any file may use.

use super::role::Role;
use fogtab_input::header_key;

/// Prefixes that do not change the meaning of a name.
const ADJECTIVES: &str = "horizontal prevailing ambient outdoor outside observed observation measured instantaneous current drybulb";
const SEA_LEVEL_PIECES: [&str; 6] = ["sealevel", "msl", "slp", "qff", "reduced", "seapress"];

/// The names by which a role is recognised and shown.
pub(crate) struct RoleNames {
    pub role: Role,
    /// The name in `--column` and in reports.
    pub name: &'static str,
    /// Complete column names without a unit, separated by spaces, in order of preference.
    stems: &'static str,
}

const fn plain(role: Role, name: &'static str, stems: &'static str) -> RoleNames {
    RoleNames { role, name, stems }
}

/// In the order of [`Role`].
pub(crate) const ROLE_NAMES: [RoleNames; 18] = [
    plain(
        Role::Time,
        "time",
        "datetime timestamp valid validtime obtime messdatum date datum time timehour",
    ),
    plain(Role::Visibility, "visibility", "visibility vis meteorologicalopticalrange"),
    plain(Role::Temperature, "temperature", "temperature temp airtemperature airtemp"),
    plain(Role::Humidity, "humidity", "relativehumidity relhumidity humidity relhum rh"),
    plain(Role::DewPoint, "dew-point", "dewpointtemperature dewpointtemp dewpoint"),
    plain(
        Role::Pressure,
        "pressure",
        "stationpressure stationlevelpressure airpressure stnpress stnpres surfacepressure pressure",
    ),
    plain(
        Role::Rain,
        "rain",
        "rainrate precipitationrate preciprate precipitationintensity precipitation precip precipamount precipitationamount rainfall rain",
    ),
    plain(
        Role::Weather,
        "weather",
        "weather presentweather wxcodes wx weathercode conditions ww wawa",
    ),
    plain(
        Role::Station,
        "station",
        "station stationsid stationid climateid stationname site siteid sitename icao",
    ),
    plain(Role::Hour, "hour", "hour hh hr time uhrzeit"),
    plain(Role::Altimeter, "altimeter", "altimeter altimetersetting qnh"),
    plain(Role::Lwc, "lwc", "lwc watercontent liquidwatercontent"),
    plain(Role::Latitude, "latitude", "latitude lat latitudedeg latdeg"),
    plain(Role::Longitude, "longitude", "longitude lon long lng longitudedeg londeg"),
    // `Clock` finds these by name, because a name such as `mm` or `dd` depends on its neighbours.
    plain(Role::Year, "year", ""),
    plain(Role::Month, "month", ""),
    plain(Role::Day, "day", ""),
    plain(Role::Minute, "minute", ""),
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

/// Whether the name indicates a pressure reduced to sea level, rather than station pressure.
pub(crate) fn is_at_sea_level(name: &str) -> bool {
    let key = header_key(name);
    SEA_LEVEL_PIECES.iter().any(|piece| key.contains(piece))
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
        let bare = ADJECTIVES.split(' ').filter_map(|adjective| whole.strip_prefix(adjective));
        let keys: Vec<&str> = std::iter::once(&*whole).chain(bare).collect();
        let mut rests = self.stems.split_whitespace().enumerate().flat_map(|(rank, stem)| {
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
