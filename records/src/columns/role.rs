//! The quantities that a column can hold, and their units.

use fogtab_input::{Dimension, Unit, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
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
    Lwc,
    Latitude,
    Longitude,
    Year,
    Month,
    Day,
    Minute,
    // Only provider formats assign the remaining roles.
    RainHours,
    Report,
    ReportType,
    Elevation,
}

impl Role {
    pub const COUNT: usize = Self::Elevation as usize + 1;

    /// The physical dimensions of the role. Rain has two: amount and rate.
    pub fn dimensions(self) -> &'static [&'static Dimension] {
        match self {
            Self::Visibility => &[&Dimension::VISIBILITY_KM],
            Self::Temperature | Self::DewPoint => &[&Dimension::TEMPERATURE_C],
            Self::Humidity => &[&Dimension::HUMIDITY_PERCENT],
            Self::Pressure | Self::Altimeter => &[&Dimension::PRESSURE_HPA],
            Self::Rain => &[&Dimension::RAIN_MM, &Dimension::RAIN_MM_H],
            Self::Lwc => &[&Dimension::WATER_G_M3],
            _ => &[],
        }
    }

    /// The units that messages list for this role in `--column`.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::Visibility => &["m", "dam", "km", "ft", "mi", "nmi"],
            Self::Temperature | Self::DewPoint => &["C", "F", "K"],
            Self::Humidity => &["%", "fraction"],
            Self::Pressure | Self::Altimeter => &["hPa", "kPa", "Pa", "bar", "inHg", "mmHg"],
            Self::Rain => &["mm", "in", "mm/h", "in/h", "mm-total", "in-total"],
            Self::Lwc => &["g/m3", "mg/m3", "kg/m3"],
            Self::Weather => &["wmo4677", "wmo4680"],
            _ => &[],
        }
    }

    pub fn unit(self, spelling: &str) -> Result<(&'static Dimension, &'static Unit), String> {
        let mut tries =
            self.dimensions().iter().map(|&dimension| Ok((dimension, dimension.unit(spelling)?)));
        match self {
            Self::Rain => tries.find(Result::is_ok).unwrap_or_else(|| {
                Err(format!(
                    "{} is not a unit of rain amount or rain rate; use one of {}",
                    quoted(spelling),
                    self.choices().join(", ")
                ))
            }),
            _ => tries.next().unwrap_or_else(|| Err("this role takes no unit".into())),
        }
    }
}
