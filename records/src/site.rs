//! A station's position and elevation, which determine night time and station pressure.
//!
//! The solar elevation comes from the Astronomical Almanac's low-precision formulas, which are
//! accurate to 0.01°. The conversion of visibility at night is Rasmussen's, as used in NOAA's
//! Unified Post Processor (UPP).

use fogtab_input::{Dimension, quoted};
use std::str::FromStr;

pub(crate) const MILE_KM: f64 = 1.609_344;
/// The solar elevation halfway through civil twilight, when a station changes from daytime
/// visibility to the visual range of lights.
const NIGHT_BELOW_DEGREES: f64 = -3.0;
/// Noon on 1 January 2000.
const J2000_SECONDS: f64 = 946_728_000.0;

/// The position of a site, and optionally its elevation.
///
/// Parse it from `LAT,LON` in degrees north and east, or from `LAT,LON,HEIGHT`. The height above
/// sea level needs a unit, and must be from -450 to 9000 m.
///
/// ```
/// use fogtab_records::Site;
///
/// let denver: Site = "39.8,-104.7,1655m".parse()?;
/// assert_eq!(denver.elevation_m(), Some(1655.0));
/// assert!("39.8,-104.7,1655".parse::<Site>().is_err());
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site {
    pub(crate) degrees: Option<[f64; 2]>,
    pub(crate) elevation_m: Option<f64>,
    /// How far a file's times are ahead of UTC, if its header says.
    pub(crate) utc_offset_seconds: Option<i32>,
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
                "{} is not a valid site; give latitude and longitude in degrees north and east, as in 40.64,-73.78, and optionally a height, as in 39.8,-104.7,1655m",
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
    /// Returns the height above sea level in metres, if it was given.
    pub fn elevation_m(self) -> Option<f64> {
        self.elevation_m
    }

    /// A position or elevation that cannot be parsed, or is out of range, is left unknown.
    pub(crate) fn of_cells(north: &str, east: &str, elevation_m: &str) -> Self {
        let within = |text: &str, most: f64| {
            text.replace(',', ".").parse().ok().filter(|degrees: &f64| degrees.abs() <= most)
        };
        Self {
            degrees: within(north, 90.0).zip(within(east, 360.0)).map(Into::into),
            elevation_m: elevation_m.parse().ok().filter(is_on_land),
            utc_offset_seconds: None,
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            degrees: self.degrees.or(other.degrees),
            elevation_m: self.elevation_m.or(other.elevation_m),
            utc_offset_seconds: self.utc_offset_seconds.or(other.utc_offset_seconds),
        }
    }

    /// Whether both positions are known and are more than `degrees` of arc apart.
    pub(crate) fn is_far_from(self, other: Self, degrees: f64) -> bool {
        self.degrees.zip(other.degrees).is_some_and(|([north, east], [other_north, other_east])| {
            let across = (east - other_east + 180.0).rem_euclid(360.0) - 180.0;
            (north - other_north).hypot(across * north.to_radians().cos()) > degrees
        })
    }

    /// The UTC offset of the nominal time zone at this longitude.
    pub(crate) fn zone_seconds(self) -> i64 {
        self.degrees.map_or(0, |[_, east]| 3600 * (east / 15.0).round() as i64)
    }

    /// Whether the sun is below `NIGHT_BELOW_DEGREES`. It is never night at an unknown position.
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

    /// Converts an altimeter setting to station pressure, using the standard atmosphere.
    pub(crate) fn pressure_hpa(self, altimeter_hpa: f64) -> Option<f64> {
        let height = fogtab::Distance::from_m(self.elevation_m?);
        Some(fogtab::link::Pressure::from_hpa(altimeter_hpa).at_height(height).hpa())
    }
}

/// Converts the visual range of lights at night to the equivalent daytime visibility, both in km.
///
/// US airports report the visual range of lights at night. This inverts Rasmussen's relation night
/// = 1.69 day^0.86, with both in statute miles, as used in NOAA's Unified Post Processor.
/// `night_km` must not be negative.
///
/// ```
/// // A quarter of a mile at night corresponds to 0.108 miles by day.
/// let mile_km = 1.609344;
/// let day_miles = fogtab_records::by_day_km(0.25 * mile_km) / mile_km;
/// assert!((day_miles - 0.108).abs() < 0.001);
/// ```
pub fn by_day_km(night_km: f64) -> f64 {
    MILE_KM * (night_km / MILE_KM / 1.69).powf(1.0 / 0.86)
}
