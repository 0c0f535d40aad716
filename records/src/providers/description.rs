//! What describes a provider's layout. `known.rs` has the descriptions.

use crate::cell::Decode;
use crate::columns::role::Role;
use crate::site::Site;
use crate::sky::{Codes, Sky};
use fogtab_input::Row;

/// How a provider's files are known.
#[derive(Clone, Copy)]
pub(crate) enum Sign {
    /// The header, or the first line, has every key of one of these lists.
    Header(&'static [&'static [&'static str]]),
    /// The file starts so, and has no header.
    FirstLine(&'static str),
    /// It holds raw METAR reports, in a column or as lines.
    Reports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Utc,
    /// The site's, with no summer time.
    Standard,
    /// A time that names no zone may be on a clock that goes back.
    Unknown,
}

/// The time that an amount of rain fell in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fall {
    SincePreviousRow,
    /// The row's own hour, unless the row gives more.
    Hour,
    /// Since the last routine report, unless the row gives a longer time.
    RunningTotal,
    /// Since the counter was last reset.
    Counter,
}

/// One of a provider's columns.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub role: Role,
    /// Its name, as `header_key` leaves it.
    pub key: &'static str,
    /// Empty where the name gives it.
    pub unit: &'static str,
    /// Where the provider also has metric files under the same names.
    pub metric_unit: Option<&'static str>,
    pub missing: &'static [f64],
    pub decode: Option<Decode>,
    /// The key of a column in which 3 or 7 marks this one as erroneous.
    pub quality_key: Option<&'static str>,
}

pub(crate) const fn known(role: Role, key: &'static str, unit: &'static str) -> Known {
    Known { role, key, unit, metric_unit: None, missing: &[], decode: None, quality_key: None }
}

impl Known {
    pub const fn or_metric(self, unit: &'static str) -> Self {
        Self { metric_unit: Some(unit), ..self }
    }

    pub const fn missing(self, missing: &'static [f64]) -> Self {
        Self { missing, ..self }
    }

    pub const fn judged_by(self, key: &'static str) -> Self {
        Self { quality_key: Some(key), ..self }
    }

    pub const fn decoded(self, decode: Decode) -> Self {
        Self { decode: Some(decode), ..self }
    }
}

pub(crate) const MAX_SKY_CELLS: usize = 9;

pub(crate) struct Provider {
    pub name: &'static str,
    pub sign: Sign,
    /// For each role, the preferred first. A role with none here may have a plain name.
    pub columns: &'static [Known],
    /// The columns of present weather, and what their cells mean together.
    pub sky_keys: &'static [&'static str],
    pub sky: fn([&str; MAX_SKY_CELLS]) -> Sky,
    pub zone: Zone,
    pub fall: Fall,
    /// The name in a second header, under which are figures of another kind.
    pub ends_at: Option<&'static str>,
    /// From the rows above the header, for the station of this name.
    pub site: fn(&[Row], &str) -> Site,
    /// Whether its stations are airports, which may report the range of lights at night.
    pub has_airports: bool,
    /// Whether the station of this name reports the range of lights at night.
    pub is_us_airport: fn(&str) -> bool,
}

/// For a file that is nobody's.
pub(crate) const PLAIN_FILE: Provider = Provider {
    name: "plain",
    sign: Sign::Header(&[]),
    columns: &[],
    sky_keys: &[],
    sky: |cells| Codes::Observers.sky(cells[0]),
    zone: Zone::Unknown,
    fall: Fall::SincePreviousRow,
    ends_at: None,
    site: |_, _| Site::default(),
    has_airports: false,
    is_us_airport: |_| false,
};
