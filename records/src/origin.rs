//! Describes where a series came from, for use in reports.

use crate::columns::names::ROLE_NAMES;
use crate::columns::role::Role;
use crate::file::File;
use crate::site::Site;
use fogtab_input::{CommandLine, Message};
use std::collections::HashSet;

/// A column that was read, and how it was interpreted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UsedColumn {
    /// The quantity in the column, as `--column` names it, such as `visibility`.
    pub role: &'static str,
    /// The column's name in the file's header.
    pub name: String,
    /// The unit or weather code table in which the column was read, if it has one.
    pub unit: Option<&'static str>,
    /// The first file that has the column, if several files were joined.
    pub file: Option<String>,
}

/// The format, station and columns from which a [`Series`](crate::Series) was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origin {
    /// The provider whose file format was read, or `plain`. Several names are joined by `+`.
    pub provider: String,
    /// The station's name or identifier, if it is known.
    pub station: Option<String>,
    /// The columns that were read, in a fixed order that starts with time and visibility.
    pub columns: Vec<UsedColumn>,
    /// The reason why a NOAA Local Climatological Data file was read as imperial or as metric.
    pub unit_evidence: Option<String>,
    /// Whether quantities that have no column are read from raw METAR reports.
    pub is_raw: bool,
    /// Whether rain was reported as amounts rather than rates.
    pub has_amounts: bool,
    /// Whether the provider's stations are airports, which may report the visual range of lights at
    /// night.
    pub is_airport: bool,
    /// Whether the station is a US airport, whose visibility at night can be converted with
    /// [`by_day_km`](crate::by_day_km).
    pub is_us_airport: bool,
    /// Whether the station's position is known, which is needed to tell day from night.
    pub has_position: bool,
    /// The pressure in hPa that is assumed from the site's elevation, for rows before the first
    /// reported pressure.
    pub pressure_by_elevation_hpa: Option<f64>,
    /// The columns that were not used, each with its number, its name and a few of its values.
    pub unused_columns: Option<String>,
    /// Notes on how the files were interpreted, in command-line syntax.
    pub notes: Vec<String>,
    /// The same notes, for a front end to render in its own syntax.
    pub messages: Vec<Message>,
}

impl Origin {
    pub(crate) fn of(files: &[File], site: Site, pressure_by_elevation_hpa: Option<f64>) -> Self {
        let mut providers: Vec<&str> = files.iter().map(|file| file.provider.name).collect();
        providers.sort_unstable();
        providers.dedup();
        let mut known = HashSet::new();
        let notes = files.iter().flat_map(|file| &file.notes).filter(|note| known.insert(*note));
        let messages: Vec<Message> = notes.cloned().collect();
        let with_fog_data = || files.iter().filter(|file| !file.layout.is_auxiliary());
        Self {
            provider: providers.join("+"),
            station: files.iter().find_map(|file| file.station.clone()),
            columns: columns(files),
            unit_evidence: files.iter().find_map(|file| file.layout.evidence.clone()),
            is_raw: files.iter().any(File::is_raw),
            has_amounts: files.iter().any(|file| file.has_amounts),
            is_airport: with_fog_data().any(|file| file.provider.has_airports),
            is_us_airport: with_fog_data().any(|file| file.is_us_airport),
            has_position: with_fog_data().all(|file| file.site.degrees.is_some())
                && site.degrees.is_some(),
            pressure_by_elevation_hpa,
            unused_columns: unused_columns(files),
            notes: messages.iter().map(|note| note.render(&CommandLine)).collect(),
            messages,
        }
    }

    /// Returns whether a column was read for `role`, such as `"visibility"` or `"dew-point"`.
    pub fn has(&self, role: &str) -> bool {
        self.columns.iter().any(|column| column.role == role)
    }
}

fn columns(files: &[File]) -> Vec<UsedColumn> {
    let column = |file: &File, role: Role, role_name| {
        let (name, unit) = if role == Role::Time {
            let indices = file.clock?.indices();
            let parts = indices.iter().filter_map(|&index| file.heading.names.get(index).cloned());
            (parts.collect::<Vec<_>>().join(" and "), None)
        } else {
            (file.name(role)?.into(), file.layout.get(role)?.unit(role))
        };
        let file = (files.len() > 1).then(|| file.heading.file.clone());
        Some(UsedColumn { role: role_name, name, unit, file })
    };
    ROLE_NAMES[..Role::Latitude as usize]
        .iter()
        .filter_map(|names| files.iter().find_map(|file| column(file, names.role, names.name)))
        .collect()
}

/// Lists the unused columns, once for all the files that have the same header.
pub(crate) fn unused_columns(files: &[File]) -> Option<String> {
    let mut known = HashSet::new();
    let distinct = files.iter().filter(|file| known.insert(&file.heading.names));
    let lists = distinct.filter_map(|File { unused, heading, .. }| match files.len() {
        1 => unused.clone(),
        _ => Some(format!("in {}: {}", heading.file, unused.as_ref()?)),
    });
    lists.reduce(|all, next| format!("{all}; {next}"))
}
