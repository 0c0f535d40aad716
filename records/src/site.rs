//! Where a station is: whether it is night there, and how thin its air is.

use fogtab_input::{Dimension, quoted};
use std::str::FromStr;

const MILE_KM: f64 = 1.609_344;
/// Halfway through civil twilight, when a station changes from contrast to lights.
const NIGHT_BELOW_DEGREES: f64 = -3.0;
/// Noon on 1 January 2000.
const J2000_SECONDS: f64 = 946_728_000.0;

/// A place. As text it is `LAT,LON` in degrees north and east, or `LAT,LON,HEIGHT` as in `39.8,-104.7,1655m`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site {
    pub(crate) degrees: Option<[f64; 2]>,
    pub(crate) elevation_m: Option<f64>,
}

impl FromStr for Site {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let mut site = match parts[..] {
            [north, east] | [north, east, _] => Self::of_cells(north, east, ""),
            _ => Self::default(),
        };
        if site.degrees.is_none() {
            return Err(format!(
                "{} is no site; give degrees north and east, as in 40.64,-73.78, and perhaps a height, as in 39.8,-104.7,1655m",
                quoted(text)
            ));
        }
        if let Some(height) = parts.get(2) {
            let metres = Dimension::LENGTH_M.parse(height).map_err(|_| {
                format!("{} is not a height with a unit, such as 1655m", quoted(height))
            });
            let metres = Some(metres?).filter(is_on_land);
            site.elevation_m = Some(metres.ok_or("a site's height must be from -450 to 9000 m")?);
        }
        Ok(site)
    }
}

fn is_on_land(metres: &f64) -> bool {
    (-450.0..=9000.0).contains(metres)
}

impl Site {
    /// The height above sea level, if it was given.
    pub fn elevation_m(self) -> Option<f64> {
        self.elevation_m
    }

    /// What does not read as degrees or metres is unknown.
    pub(crate) fn of_cells(north: &str, east: &str, elevation_m: &str) -> Self {
        let within = |text: &str, most: f64| {
            text.replace(',', ".").parse().ok().filter(|degrees: &f64| degrees.abs() <= most)
        };
        Self {
            degrees: within(north, 90.0).zip(within(east, 360.0)).map(Into::into),
            elevation_m: elevation_m.parse().ok().filter(is_on_land),
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            degrees: self.degrees.or(other.degrees),
            elevation_m: self.elevation_m.or(other.elevation_m),
        }
    }

    /// Whether both have a position, and those are over `degrees` apart.
    pub(crate) fn is_far_from(self, other: Self, degrees: f64) -> bool {
        self.degrees.zip(other.degrees).is_some_and(|([north, east], [other_north, other_east])| {
            let across = (east - other_east + 180.0).rem_euclid(360.0) - 180.0;
            (north - other_north).hypot(across * north.to_radians().cos()) > degrees
        })
    }

    /// How far the zone of its longitude is ahead of UTC.
    pub(crate) fn zone_seconds(self) -> i64 {
        self.degrees.map_or(0, |[_, east]| 3600 * (east / 15.0).round() as i64)
    }

    /// By the Astronomical Almanac's short formulas for the sun, good to a hundredth of a degree.
    pub(crate) fn is_night(self, utc_seconds: i64) -> bool {
        let Some([north, east]) = self.degrees.map(|degrees| degrees.map(f64::to_radians)) else {
            return false;
        };
        let days = (utc_seconds as f64 - J2000_SECONDS) / 86_400.0;
        let anomaly = (357.528 + 0.985_600_3 * days).to_radians();
        let ecliptic =
            (280.460 + 0.985_647_4 * days + 1.915 * anomaly.sin() + 0.020 * (2.0 * anomaly).sin())
                .to_radians();
        let (sidereal, tilt) =
            ((280.460_6 + 360.985_647_37 * days).to_radians() + east, 23.439_f64.to_radians());
        let towards_meridian =
            sidereal.cos() * ecliptic.cos() + sidereal.sin() * tilt.cos() * ecliptic.sin();
        north.sin() * tilt.sin() * ecliptic.sin() + north.cos() * towards_meridian
            < NIGHT_BELOW_DEGREES.to_radians().sin()
    }

    /// An altimeter setting is the station's pressure, taken down through the standard atmosphere.
    pub(crate) fn pressure_hpa(self, altimeter_hpa: f64) -> Option<f64> {
        let height = fogtab::Distance::from_m(self.elevation_m?);
        Some(fogtab::link::Pressure::from_hpa(altimeter_hpa).at_height(height).hpa())
    }
}

/// The visibility by contrast, from the range of lights: night = 1.69 day^0.86, in miles (Rasmussen).
pub fn by_day_km(night_km: f64) -> f64 {
    MILE_KM * (night_km / MILE_KM / 1.69).powf(1.0 / 0.86)
}
