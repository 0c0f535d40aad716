//! The providers whose files are read with no flags. A new one is a description here, and its
//! name in [`PROVIDERS`].

use super::cell::{Reading, number};
use super::provider::{Fall, PLAIN_FILE, Provider, Sign, Zone, known};
use super::role::Role::*;
use super::site::Site;
use super::sky::Sky;

pub(super) static PROVIDERS: [Provider; 10] =
    [IOWA, NOAA_LCD, NOAA_ISD, ECCC, DWD, KNMI, OPEN_METEO, EPW, METAR, PLAIN_FILE];

/// The Iowa Environmental Mesonet's archive of airport reports.
const IOWA: Provider = Provider {
    name: "iowa",
    sign: Sign::Header(&[&["vsby"]]),
    columns: &[
        known(Visibility, "vsby", "mi"),
        known(Temperature, "tmpf", "F"),
        known(Temperature, "tmpc", "C"),
        known(Humidity, "relh", "%"),
        known(DewPoint, "dwpf", "F"),
        known(DewPoint, "dwpc", "C"),
        known(Altimeter, "alti", "inHg"),
        known(Rain, "p01i", "in"),
        known(Rain, "p01m", "mm"),
        known(Report, "metar", ""),
        known(Latitude, "lat", ""),
        known(Longitude, "lon", ""),
        known(Elevation, "elevation", ""),
    ],
    zone: Zone::Utc,
    fall: Fall::RunningTotal,
    is_us_airport: |station| station.len() != 4 || is_us_code(station),
    ..PLAIN_FILE
};

/// NOAA's Local Climatological Data.
const NOAA_LCD: Provider = Provider {
    name: "noaa-lcd",
    sign: Sign::Header(&[&["hourlyvisibility"]]),
    columns: &[
        known(Visibility, "hourlyvisibility", "mi").or_metric("km"),
        known(Temperature, "hourlydrybulbtemperature", "F").or_metric("C"),
        known(Humidity, "hourlyrelativehumidity", "%"),
        known(DewPoint, "hourlydewpointtemperature", "F").or_metric("C"),
        known(Pressure, "hourlystationpressure", "inHg").or_metric("hPa"),
        known(Altimeter, "hourlyaltimetersetting", "inHg").or_metric("hPa"),
        known(Rain, "hourlyprecipitation", "in").or_metric("mm"),
        known(Report, "rem", ""),
        known(Latitude, "latitude", ""),
        known(Longitude, "longitude", ""),
        known(Elevation, "elevation", ""),
    ],
    sky_keys: &["hourlypresentweathertype"],
    zone: Zone::Standard,
    fall: Fall::RunningTotal,
    is_us_airport: is_us_number,
    ..PLAIN_FILE
};

/// NOAA's Integrated Surface Database, as CSV. A cell has several parts, with a quality after each value.
const NOAA_ISD: Provider = Provider {
    name: "noaa-isd",
    sign: Sign::Header(&[
        &["vis", "tmp", "wnd"],
        &["vis", "tmp", "reporttype"],
        &["vis", "tmp", "dew", "station"],
    ]),
    columns: &[
        known(Visibility, "vis", "m").decoded(|cell| isd_part(cell, 0, 1, 1.0)),
        known(Temperature, "tmp", "C").decoded(|cell| isd_part(cell, 0, 1, 10.0)),
        known(DewPoint, "dew", "C").decoded(|cell| isd_part(cell, 0, 1, 10.0)),
        known(Pressure, "ma1", "hPa").decoded(|cell| isd_part(cell, 2, 3, 10.0)),
        known(Altimeter, "ma1", "hPa").decoded(|cell| isd_part(cell, 0, 1, 10.0)),
        known(Rain, "aa1", "mm").decoded(|cell| {
            let hours = cell
                .split(',')
                .next()
                .and_then(|hours| hours.parse().ok())
                .filter(|hours| (1..=24).contains(hours));
            Ok(isd_part(cell, 1, 3, 10.0)?
                .filter(|_| hours.is_some())
                .map(|amount| Reading { hours, ..amount }))
        }),
        known(Report, "rem", ""),
        known(Latitude, "latitude", ""),
        known(Longitude, "longitude", ""),
        known(Elevation, "elevation", ""),
    ],
    sky_keys: &["mw1", "mw2", "mw3", "aw1", "aw2", "aw3"],
    sky: |cells| {
        let code = |cell: &&str| cell.get(..2)?.parse().ok();
        Sky::any_of(cells[..3].iter().filter_map(code).map(Sky::of_observer))
            | Sky::any_of(cells[3..].iter().filter_map(code).map(Sky::of_automaton))
    },
    zone: Zone::Utc,
    fall: Fall::RunningTotal,
    is_us_airport: is_us_number,
    ..PLAIN_FILE
};

/// Environment and Climate Change Canada. Its columns have plain names.
const ECCC: Provider = Provider {
    name: "eccc",
    sign: Sign::Header(&[&["visibilitykm", "stnpresskpa"], &["visibilitykm", "visibilityflag"]]),
    columns: &[
        known(Rain, "precipamountmm", "mm"),
        known(Latitude, "latitudey", ""),
        known(Longitude, "longitudex", ""),
    ],
    zone: Zone::Standard,
    fall: Fall::Hour,
    site: |rows| {
        let given =
            |name| rows.iter().find(|row| row.cell(0) == name).map_or("", |row| row.cell(1));
        Site::of_cells(given("Latitude"), given("Longitude"), given("Elevation"))
    },
    ..PLAIN_FILE
};

/// The German weather service's Climate Data Center.
const DWD: Provider = Provider {
    name: "dwd",
    sign: Sign::Header(&[&["messdatum"], &["vvv"]]),
    columns: &[
        known(Visibility, "vvv", "m"),
        known(Temperature, "tttu", "C"),
        known(Temperature, "tt10", "C"),
        known(Temperature, "tt", "C"),
        known(Humidity, "rftu", "%"),
        known(Humidity, "rf10", "%"),
        known(Humidity, "rfstd", "%"),
        known(DewPoint, "td10", "C"),
        known(DewPoint, "td", "C"),
        known(Pressure, "p0", "hPa"),
        known(Pressure, "pp10", "hPa"),
        known(Rain, "r1", "mm"),
        known(Rain, "rws10", "mm"),
    ],
    sky_keys: &["ww"],
    // An automatic station's codes have 100 added.
    sky: |[ww, ..]| {
        ww.parse().map_or(Sky::SILENT, |code: u8| {
            code.checked_sub(100).map_or(Sky::of_observer(code), Sky::of_automaton)
        })
    },
    zone: Zone::Utc,
    ..PLAIN_FILE
};

/// The Dutch weather service's hourly data. Its pressure is at sea level, and so is the country.
const KNMI: Provider = Provider {
    name: "knmi",
    sign: Sign::Header(&[&["stn", "yyyymmdd"]]),
    columns: &[
        known(Time, "yyyymmdd", ""),
        known(Hour, "hh", ""),
        known(Hour, "h", ""),
        known(Station, "stn", ""),
        known(Visibility, "vv", "km").decoded(visibility_class),
        known(Temperature, "t", "C").decoded(tenths),
        known(Humidity, "u", "%"),
        known(DewPoint, "td", "C").decoded(tenths),
        known(Pressure, "p", "hPa").decoded(tenths),
        known(Rain, "rh", "mm").decoded(|cell| tenths(if cell == "-1" { "0" } else { cell })),
    ],
    sky_keys: &["ww", "ix", "m", "r", "s"],
    sky: |[ww, ix, fog, rain, snow, _]| {
        let now = ww
            .parse()
            .map_or(Sky::SILENT, if ix == "7" { Sky::of_automaton } else { Sky::of_observer });
        now | Sky::FOG.when(fog == "1") | Sky::RAIN.when(rain == "1") | Sky::SNOW.when(snow == "1")
    },
    zone: Zone::Utc,
    fall: Fall::Hour,
    ..PLAIN_FILE
};

/// Open-Meteo's forecasts and their archive. Its names are plain, with their units in brackets.
const OPEN_METEO: Provider = Provider {
    name: "open-meteo",
    sign: Sign::Header(&[
        &["time", "temperature2m"],
        &["time", "relativehumidity2m"],
        &["time", "dewpoint2m"],
        &["time", "weathercodewmocode"],
    ]),
    site: |rows| match rows {
        [names, place, ..] if names.cell(0) == "latitude" => {
            Site::of_cells(place.cell(0), place.cell(1), place.cell(2))
        }
        _ => Site::default(),
    },
    columns: &[known(Station, "locationid", "")],
    zone: Zone::Standard,
    ..PLAIN_FILE
};

/// EnergyPlus weather files. Their columns have numbers alone.
const EPW: Provider = Provider {
    name: "epw",
    sign: Sign::FirstLine("LOCATION,"),
    columns: &[
        known(Temperature, "7", "C").missing(&[99.9]),
        known(DewPoint, "8", "C").missing(&[99.9]),
        known(Humidity, "9", "%").missing(&[999.0]),
        known(Pressure, "10", "Pa").missing(&[999_999.0]),
        // 777.7 is "unlimited".
        known(Visibility, "25", "km").decoded(|cell| {
            Ok(Some(number(if cell == "777.7" { "100" } else { cell })?)
                .filter(|&km| km < 999.0)
                .map(Into::into))
        }),
        known(Rain, "34", "mm").missing(&[999.0]),
        known(RainHours, "35", ""),
    ],
    sky_keys: &["27", "28"],
    sky: |[is_observed, codes, ..]| {
        let codes = format!("{:0>9}", codes.trim_matches('\''));
        let &[_, rain, drizzle, snow, showers, sleet, fog, _, pellets] = codes.as_bytes() else {
            return Sky::SILENT;
        };
        let sky = Sky::RAIN.when([rain, drizzle] != *b"99")
            | Sky::SNOW.when([snow, showers, sleet, pellets] != *b"9999")
            | Sky::FOG.when(!b"349".contains(&fog));
        sky.when(is_observed == "0")
    },
    zone: Zone::Standard,
    fall: Fall::Hour,
    site: |rows| {
        rows.first()
            .map_or(Site::default(), |row| Site::of_cells(row.cell(6), row.cell(7), row.cell(9)))
    },
    ..PLAIN_FILE
};

/// Raw reports, each with its date.
const METAR: Provider = Provider {
    name: "metar",
    sign: Sign::Reports,
    columns: &[
        known(Report, "metar", ""),
        known(Report, "rawtext", ""),
        known(Report, "rawob", ""),
        known(Time, "observationtime", ""),
        known(Latitude, "lat", ""),
        known(Longitude, "lon", ""),
        known(Elevation, "elevation", ""),
    ],
    zone: Zone::Utc,
    fall: Fall::RunningTotal,
    is_us_airport: is_us_code,
    ..PLAIN_FILE
};

/// By its ICAO code.
pub(super) fn is_us_code(station: &str) -> bool {
    ["K", "PA", "PH", "PF", "PO", "PP", "PG", "TJ", "TI"]
        .iter()
        .any(|start| station.starts_with(start))
}

/// By its number: GHCN's, or the Air Force's and the Weather Bureau's joined.
fn is_us_number(station: &str) -> bool {
    let has_bureau_number = !station.ends_with("99999") && !station.starts_with("71");
    station.starts_with("US")
        || (!station.starts_with(char::is_alphabetic) && has_bureau_number)
        || ["70", "72", "74"].iter().any(|block| station.starts_with(block))
}

fn tenths(cell: &str) -> Result<Option<Reading>, String> {
    Ok(Some((number(cell)? / 10.0).into()))
}

/// A row of nines is a gap, and so is a value whose quality is "erroneous".
fn isd_part(
    cell: &str,
    place: usize,
    quality: usize,
    divisor: f64,
) -> Result<Option<Reading>, String> {
    let part = |place| cell.split(',').nth(place).unwrap_or_default();
    if part(place).trim_start_matches('+').bytes().all(|digit| digit == b'9')
        || ["3", "7"].contains(&part(quality))
    {
        return Ok(None);
    }
    Ok(Some((number(part(place))? / divisor).into()))
}

/// WMO code table 4377: each class counts as its middle.
fn visibility_class(cell: &str) -> Result<Option<Reading>, String> {
    let km = match number(cell)? {
        0.0 => return Ok(Some(Reading { is_upper_bound: true, ..0.1.into() })),
        class @ 1.0..=49.0 => (class + 0.5) / 10.0,
        50.0 => 5.5,
        class @ 56.0..=79.0 => class - 49.5,
        class @ 80.0..=87.0 => 32.5 + 5.0 * (class - 80.0),
        88.0..=89.0 => 70.0,
        _ => return Ok(None),
    };
    Ok(Some(km.into()))
}
