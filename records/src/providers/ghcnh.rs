//! NOAA's hourly Global Historical Climatology Network, as its documentation, version 1.1.0,
//! describes it.

use super::description::{Detect, PLAIN_FILE, Provider, RainPeriod, Zone, column};
use crate::columns::role::Role::{self, *};
use crate::sky::{Codes, Sky};

pub(crate) const NAME: &str = "noaa-ghcnh";
/// The quality code and source code of a rain total over several hours, whose start is not given.
pub(crate) const OPEN_TOTAL: [&str; 2] = ["A", "382"];

pub(super) const NOAA_GHCNH: Provider = Provider {
    name: NAME,
    detect: Detect::Header(&[&["visibilityqualitycode"], &["stationname", "stationlevelpressure"]]),
    columns: &[
        column(Visibility, "visibility", "km"),
        column(Temperature, "temperature", "C"),
        column(Humidity, "relativehumidity", "%"),
        column(DewPoint, "dewpointtemperature", "C"),
        column(Pressure, "stationlevelpressure", "hPa"),
        column(Altimeter, "altimeter", "hPa"),
        column(Rain, "precipitation", "mm").over_hours(1),
        column(Rain, "precipitation3hour", "mm").over_hours(3),
        column(Rain, "precipitation6hour", "mm").over_hours(6),
        column(Rain, "precipitation9hour", "mm").over_hours(9),
        column(Rain, "precipitation12hour", "mm").over_hours(12),
        column(Rain, "precipitation15hour", "mm").over_hours(15),
        column(Rain, "precipitation18hour", "mm").over_hours(18),
        column(Rain, "precipitation21hour", "mm").over_hours(21),
        column(Rain, "precipitation24hour", "mm").over_hours(24),
        column(Report, "remarks", ""),
        column(Report, "rem", ""),
        column(ReportType, "temperaturereporttype", ""),
        column(Elevation, "elevation", ""),
    ],
    sky_keys: &[
        "preswxmw1",
        "preswxmw2",
        "preswxmw3",
        "preswxaw1",
        "preswxaw2",
        "preswxaw3",
        "preswxau1",
        "preswxau2",
        "preswxau3",
    ],
    // A cell is a WMO code, optionally after a METAR group, as in `FG:45`. The last three columns
    // use other codes, so only their text is read.
    sky: |cells| {
        let coded =
            |codes: Codes, cell: &str| codes.sky(cell.rsplit(':').next().unwrap_or_default());
        Sky::any_of(cells[..3].iter().map(|cell| coded(Codes::Observers, cell)))
            | Sky::any_of(cells[3..6].iter().map(|cell| coded(Codes::Automatic, cell)))
            | Sky::any_of(cells[6..].iter().map(|cell| Sky::of_text(cell)))
    },
    zone: Zone::Utc,
    rain_period: RainPeriod::RunningTotal,
    has_airports: true,
    // Cooperative and climate stations have other prefixes.
    is_us_airport: |station| station.starts_with("USW") || station.starts_with("USI"),
    ..PLAIN_FILE
};

/// Whether a value's quality code and source code say that it cannot be used.
pub(crate) fn is_rejected(role: Role, [quality, source]: [&str; 2]) -> bool {
    match (quality.as_bytes(), role) {
        (b"3" | b"7", _) | (b"f" | b"o", Humidity) => true,
        // From the other sources, 5 means that the value passed its checks.
        (b"5", _) => ["220", "221", "222", "223", "347", "348"].contains(&source),
        ([b'a'..=b'z', ..], Temperature | DewPoint | Pressure | Altimeter) => true,
        _ => role == Rain && [quality, source] == OPEN_TOTAL,
    }
}
