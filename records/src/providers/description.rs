//! The types that describe a provider's file format. `known.rs` defines the providers.

use crate::cell::Decode;
use crate::columns::role::Role;
use crate::site::Site;
use crate::sky::{Codes, Sky};
use fogtab_input::Row;

/// How a provider's files are recognised.
#[derive(Clone, Copy)]
pub(crate) enum Detect {
    /// The header, or the first line, has every key of one of these lists.
    Header(&'static [&'static [&'static str]]),
    /// The file starts with this text, and has no header.
    FirstLine(&'static str),
    /// The file holds raw METAR reports, in a column or one per line.
    Reports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Utc,
    /// Local standard time, with no daylight saving.
    Standard,
    /// No zone is stated, so the clocks may go back at the end of daylight saving time.
    Unknown,
}

/// The accumulation period of a rain amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RainPeriod {
    SincePreviousRow,
    /// The hour of the row, unless the row gives a longer period.
    Hour,
    /// Since the last routine report, unless the row gives a longer period.
    RunningTotal,
    /// Since the counter was last reset.
    Counter,
}

/// The definition of one column in a provider's format.
#[derive(Clone, Copy)]
pub(crate) struct ColumnSpec {
    pub role: Role,
    /// The column name, normalised by `header_key`.
    pub key: &'static str,
    /// Empty for a role that has no unit.
    pub unit: &'static str,
    /// The unit in metric files, if the provider uses the same name in both unit systems.
    pub metric_unit: Option<&'static str>,
    pub missing: &'static [f64],
    pub decode: Option<Decode>,
    /// The accumulation period of a rain column, if it is the same in every row.
    pub hours: Option<u8>,
}

pub(crate) const fn column(role: Role, key: &'static str, unit: &'static str) -> ColumnSpec {
    ColumnSpec { role, key, unit, metric_unit: None, missing: &[], decode: None, hours: None }
}

impl ColumnSpec {
    pub const fn or_metric(self, unit: &'static str) -> Self {
        Self { metric_unit: Some(unit), ..self }
    }

    pub const fn missing(self, missing: &'static [f64]) -> Self {
        Self { missing, ..self }
    }

    pub const fn over_hours(self, hours: u8) -> Self {
        Self { hours: Some(hours), ..self }
    }

    pub const fn decoded(self, decode: Decode) -> Self {
        Self { decode: Some(decode), ..self }
    }
}

pub(crate) const MAX_SKY_CELLS: usize = 9;

pub(crate) struct Provider {
    pub name: &'static str,
    pub detect: Detect,
    /// In order of preference for each role. Other roles are found by their generic names.
    pub columns: &'static [ColumnSpec],
    /// The present weather columns, followed by the function that decodes their cells together.
    pub sky_keys: &'static [&'static str],
    pub sky: fn([&str; MAX_SKY_CELLS]) -> Sky,
    pub zone: Zone,
    pub rain_period: RainPeriod,
    /// A column name that starts a second table, at which reading stops.
    pub ends_at: Option<&'static str>,
    /// Reads the named station's site from the rows above the header.
    pub site: fn(&[Row], &str) -> Site,
    /// Whether the stations are airports, which may report the visual range of lights at night.
    pub has_airports: bool,
    /// Whether the named station is a US airport, whose visibility at night can be converted.
    pub is_us_airport: fn(&str) -> bool,
}

/// The format of a generic file, which also supplies the defaults for the providers.
pub(crate) const PLAIN_FILE: Provider = Provider {
    name: "plain",
    detect: Detect::Header(&[]),
    columns: &[],
    sky_keys: &[],
    sky: |cells| Codes::Observers.sky(cells[0]),
    zone: Zone::Unknown,
    rain_period: RainPeriod::SincePreviousRow,
    ends_at: None,
    site: |_, _| Site::default(),
    has_airports: false,
    is_us_airport: |_| false,
};
