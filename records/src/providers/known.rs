//! The providers whose files are read without options. To add one, define it here and list it in
//! [`PROVIDERS`].

use super::description::{Detect, PLAIN_FILE, Provider, RainPeriod, Zone, column};
use super::ghcnh::NOAA_GHCNH;
use crate::cell::{Reading, number};
use crate::columns::role::Role::*;
use crate::site::Site;
use crate::sky::Sky;

pub(crate) static PROVIDERS: [Provider; 11] =
    [IOWA, NOAA_LCD, NOAA_ISD, NOAA_GHCNH, ECCC, DWD, KNMI, OPEN_METEO, EPW, METAR, PLAIN_FILE];

/// The Iowa Environmental Mesonet's archive of airport reports.
const IOWA: Provider = Provider {
    name: "iowa",
    detect: Detect::Header(&[&["vsby"]]),
    columns: &[
        column(Visibility, "vsby", "mi"),
        column(Temperature, "tmpf", "F"),
        column(Temperature, "tmpc", "C"),
        column(Humidity, "relh", "%"),
        column(DewPoint, "dwpf", "F"),
        column(DewPoint, "dwpc", "C"),
        column(Altimeter, "alti", "inHg"),
        column(Rain, "p01i", "in"),
        column(Rain, "p01m", "mm"),
        column(Report, "metar", ""),
        column(Elevation, "elevation", ""),
    ],
    zone: Zone::Utc,
    rain_period: RainPeriod::RunningTotal,
    has_airports: true,
    is_us_airport: |station| station.len() != 4 || is_us_code(station),
    ..PLAIN_FILE
};

/// NOAA's Local Climatological Data.
const NOAA_LCD: Provider = Provider {
    name: "noaa-lcd",
    detect: Detect::Header(&[&["hourlyvisibility"]]),
    columns: &[
        column(Visibility, "hourlyvisibility", "mi").or_metric("km"),
        column(Temperature, "hourlydrybulbtemperature", "F").or_metric("C"),
        column(Humidity, "hourlyrelativehumidity", "%"),
        column(DewPoint, "hourlydewpointtemperature", "F").or_metric("C"),
        column(Pressure, "hourlystationpressure", "inHg").or_metric("hPa"),
        column(Altimeter, "hourlyaltimetersetting", "inHg").or_metric("hPa"),
        column(Rain, "hourlyprecipitation", "in").or_metric("mm"),
        column(Report, "rem", ""),
        column(Elevation, "elevation", ""),
    ],
    sky_keys: &["hourlypresentweathertype"],
    zone: Zone::Standard,
    rain_period: RainPeriod::RunningTotal,
    has_airports: true,
    is_us_airport: is_us_number,
    ..PLAIN_FILE
};

/// NOAA's Integrated Surface Database, as CSV. A cell has several parts, with a quality code after
/// each value.
const NOAA_ISD: Provider = Provider {
    name: "noaa-isd",
    detect: Detect::Header(&[
        &["vis", "tmp", "wnd"],
        &["vis", "tmp", "reporttype"],
        &["vis", "tmp", "dew", "station"],
    ]),
    columns: &[
        column(Visibility, "vis", "m").decoded(|cell| isd_field(cell, 0, 1, 1.0)),
        column(Temperature, "tmp", "C").decoded(|cell| isd_field(cell, 0, 1, 10.0)),
        column(DewPoint, "dew", "C").decoded(|cell| isd_field(cell, 0, 1, 10.0)),
        column(Pressure, "ma1", "hPa").decoded(|cell| isd_field(cell, 2, 3, 10.0)),
        column(Altimeter, "ma1", "hPa").decoded(|cell| isd_field(cell, 0, 1, 10.0)),
        column(Rain, "aa1", "mm").decoded(isd_rain),
        column(Rain, "aa2", "mm").decoded(isd_rain),
        column(Rain, "aa3", "mm").decoded(isd_rain),
        column(Rain, "aa4", "mm").decoded(isd_rain),
        column(Report, "rem", ""),
        column(Elevation, "elevation", ""),
    ],
    sky_keys: &["mw1", "mw2", "mw3", "aw1", "aw2", "aw3"],
    sky: |cells| {
        let code = |cell: &&str| cell.get(..2)?.parse().ok();
        Sky::any_of(cells[..3].iter().filter_map(code).map(Sky::of_wmo4677))
            | Sky::any_of(cells[3..6].iter().filter_map(code).map(Sky::of_wmo4680))
    },
    zone: Zone::Utc,
    rain_period: RainPeriod::RunningTotal,
    has_airports: true,
    is_us_airport: is_us_number,
    ..PLAIN_FILE
};

/// Environment and Climate Change Canada. Most of its columns have generic names.
const ECCC: Provider = Provider {
    name: "eccc",
    detect: Detect::Header(&[
        &["visibilitykm", "stnpresskpa"],
        &["visibilitykm", "visibilityflag"],
    ]),
    columns: &[column(Rain, "precipamountmm", "mm")],
    zone: Zone::Standard,
    rain_period: RainPeriod::Hour,
    site: |rows, _| {
        let given =
            |name| rows.iter().find(|row| row.cell(0) == name).map_or("", |row| row.cell(1));
        Site::of_cells(given("Latitude"), given("Longitude"), given("Elevation"))
    },
    ..PLAIN_FILE
};

/// The Climate Data Center of the German weather service (DWD).
const DWD: Provider = Provider {
    name: "dwd",
    detect: Detect::Header(&[&["messdatum"], &["vvv"]]),
    columns: &[
        column(Visibility, "vvv", "m"),
        column(Temperature, "tttu", "C"),
        column(Temperature, "tt10", "C"),
        column(Temperature, "tt", "C"),
        column(Temperature, "ttstd", "C"),
        column(Humidity, "rftu", "%"),
        column(Humidity, "rf10", "%"),
        column(Humidity, "rfstd", "%"),
        column(DewPoint, "td10", "C"),
        column(DewPoint, "td", "C"),
        column(DewPoint, "tdstd", "C"),
        column(Pressure, "p0", "hPa"),
        column(Pressure, "pstd", "hPa"),
        column(Pressure, "pp10", "hPa"),
        column(Rain, "r1", "mm"),
        column(Rain, "rws10", "mm"),
    ],
    sky_keys: &["ww"],
    zone: Zone::Utc,
    ..PLAIN_FILE
};

/// Hourly data from the Dutch weather service (KNMI). Its sea-level pressure is used as station
/// pressure, because the country is near sea level.
const KNMI: Provider = Provider {
    name: "knmi",
    detect: Detect::Header(&[&["stn", "yyyymmdd"]]),
    columns: &[
        column(Time, "yyyymmdd", ""),
        column(Hour, "hh", ""),
        column(Hour, "h", ""),
        column(Station, "stn", ""),
        column(Visibility, "vv", "km").decoded(visibility_class),
        column(Temperature, "t", "C").decoded(tenths),
        column(Humidity, "u", "%"),
        column(DewPoint, "td", "C").decoded(tenths),
        column(Pressure, "p", "hPa").decoded(tenths),
        column(Rain, "rh", "mm").decoded(|cell| tenths(if cell == "-1" { "0" } else { cell })),
    ],
    sky_keys: &["ww", "ix", "m", "r", "s"],
    sky: |[ww, ix, fog, rain, snow, ..]| {
        let now =
            ww.parse().map_or(Sky::NONE, if ix == "7" { Sky::of_wmo4680 } else { Sky::of_wmo4677 });
        now | Sky::FOG.when(fog == "1") | Sky::RAIN.when(rain == "1") | Sky::SNOW.when(snow == "1")
    },
    zone: Zone::Utc,
    rain_period: RainPeriod::Hour,
    ..PLAIN_FILE
};

/// Open-Meteo's forecasts and their archive. The columns have generic names, with units in
/// brackets.
const OPEN_METEO: Provider = Provider {
    name: "open-meteo",
    detect: Detect::Header(&[
        &["time", "utcoffsetseconds", "timezoneabbreviation"],
        &["time", "temperature2m"],
        &["time", "relativehumidity2m"],
        &["time", "dewpoint2m"],
        &["time", "weathercodewmocode"],
    ]),
    site: |rows, station| {
        let Some((names, locations)) = rows.split_first() else { return Site::default() };
        let (location, first) = match names.cell(0) {
            "latitude" => (locations.first(), 0),
            "location_id" => (locations.iter().find(|row| row.cell(0) == station), 1),
            _ => (None, 0),
        };
        let offset = names.cells().position(|name| name == "utc_offset_seconds");
        location.map_or(Site::default(), |row| Site {
            utc_offset_seconds: offset.and_then(|index| row.cell(index).parse::<i32>().ok()),
            ..Site::of_cells(row.cell(first), row.cell(first + 1), row.cell(first + 2))
        })
    },
    columns: &[column(Station, "locationid", "")],
    // A table of daily values follows the hourly one.
    ends_at: Some("time"),
    zone: Zone::Standard,
    ..PLAIN_FILE
};

/// EnergyPlus weather files, whose columns are identified by number.
const EPW: Provider = Provider {
    name: "epw",
    detect: Detect::FirstLine("LOCATION,"),
    columns: &[
        column(Temperature, "7", "C").missing(&[99.9]),
        column(DewPoint, "8", "C").missing(&[99.9]),
        column(Humidity, "9", "%").missing(&[999.0]),
        column(Pressure, "10", "Pa").missing(&[999_999.0]),
        // 777.7 means "unlimited", whatever the column's unit is.
        column(Visibility, "25", "km").missing(&[9999.0]).decoded(|cell| match number(cell)? {
            777.7 => Ok(Some(Reading { is_converted: true, is_lower_bound: true, ..100.0.into() })),
            other => Ok(Some(other.into())),
        }),
        column(Rain, "34", "mm").missing(&[999.0]),
        column(RainHours, "35", ""),
    ],
    sky_keys: &["27", "28"],
    sky: |[is_observed, codes, ..]| {
        let codes = format!("{:0>9}", codes.trim_matches('\''));
        let &[_, rain, drizzle, snow, showers, sleet, fog, smoke, pellets] = codes.as_bytes()
        else {
            return Sky::NONE;
        };
        let sky = Sky::RAIN.when([rain, drizzle] != *b"99")
            | Sky::SNOW.when([snow, showers, pellets] != *b"999" || !b"49".contains(&sleet))
            | Sky::HAIL.when(sleet == b'4')
            | Sky::FOG.when(!b"349".contains(&fog))
            | Sky::DUST.when(b"34".contains(&fog) || b"367".contains(&smoke))
            | Sky::HAZE.when(b"012".contains(&smoke))
            | Sky::BLOWN_SNOW.when(smoke == b'4');
        sky.when(is_observed == "0")
    },
    zone: Zone::Standard,
    rain_period: RainPeriod::Hour,
    site: |rows, _| {
        rows.first()
            .map_or(Site::default(), |row| Site::of_cells(row.cell(6), row.cell(7), row.cell(9)))
    },
    ..PLAIN_FILE
};

/// Raw METAR reports, each with its date.
const METAR: Provider = Provider {
    name: "metar",
    detect: Detect::Reports,
    columns: &[
        column(Report, "metar", ""),
        column(Report, "rawtext", ""),
        column(Report, "rawob", ""),
        column(Time, "observationtime", ""),
        column(Elevation, "elevation", ""),
    ],
    zone: Zone::Utc,
    rain_period: RainPeriod::RunningTotal,
    has_airports: true,
    is_us_airport: is_us_code,
    ..PLAIN_FILE
};

/// Whether an ICAO code belongs to the US or its territories.
pub(crate) fn is_us_code(station: &str) -> bool {
    ["K", "PA", "PH", "PF", "PO", "PP", "PG", "TJ", "TI"]
        .iter()
        .any(|start| station.starts_with(start))
}

/// Whether a station number is in the US. It is a GHCN identifier, or the Air Force and Weather
/// Bureau numbers joined.
fn is_us_number(station: &str) -> bool {
    let has_bureau_number = !station.ends_with("99999") && !station.starts_with("71");
    station.starts_with("US")
        || (!station.starts_with(char::is_alphabetic) && has_bureau_number)
        || ["70", "72", "74"].iter().any(|block| station.starts_with(block))
}

fn tenths(cell: &str) -> Result<Option<Reading>, String> {
    Ok(Some((number(cell)? / 10.0).into()))
}

/// Reads one part of an ISD cell. A value is missing if it is all nines or is flagged as erroneous.
fn isd_field(
    cell: &str,
    index: usize,
    quality: usize,
    divisor: f64,
) -> Result<Option<Reading>, String> {
    let part = |index| cell.split(',').nth(index).unwrap_or_default();
    if part(index).trim_start_matches('+').bytes().all(|digit| digit == b'9')
        || ["3", "7"].contains(&part(quality))
    {
        return Ok(None);
    }
    Ok(Some((number(part(index))? / divisor).into()))
}

/// Reads an ISD rain group, which starts with its period in hours.
fn isd_rain(cell: &str) -> Result<Option<Reading>, String> {
    let hours = cell.split(',').next().and_then(|hours| hours.parse().ok());
    let is_known = hours.is_some_and(|hours| (1..=24).contains(&hours));
    Ok(isd_field(cell, 1, 3, 10.0)?.filter(|_| is_known).map(|amount| Reading { hours, ..amount }))
}

/// Decodes WMO code table 4377, using the midpoint of each visibility class.
fn visibility_class(cell: &str) -> Result<Option<Reading>, String> {
    let km = match number(cell)? {
        0.0 => return Ok(Some(Reading { is_upper_bound: true, ..0.1.into() })),
        class @ 1.0..=49.0 => (class + 0.5) / 10.0,
        50.0 => 5.5,
        class @ 56.0..=79.0 => class - 49.5,
        class @ 80.0..=87.0 => 32.5 + 5.0 * (class - 80.0),
        88.0..=89.0 => return Ok(Some(Reading { is_lower_bound: true, ..70.0.into() })),
        _ => return Ok(None),
    };
    Ok(Some(km.into()))
}
