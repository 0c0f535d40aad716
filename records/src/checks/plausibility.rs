//! Checks that single values, and whole columns, are physically plausible.

use crate::cell::{is_code, is_nines};
use crate::columns::advice::{ignoring, naming};
use crate::columns::finder::Mapped;
use crate::columns::layout::Layout;
use crate::columns::names::{ROLE_NAMES, RoleNames};
use crate::columns::role::Role;
use crate::file::File;
use crate::observation::{Mark, Observation};
use crate::site::Site;
use crate::source::Source;
use fogtab::Temperature;
use fogtab::link::Humidity;
use fogtab_input::{DecimalMark, Error, Heading, digits, message, parse_number, quoted};
use std::ops::RangeInclusive;

/// The highest on record is 35 °C.
const HIGHEST_DEW_POINT_C: f64 = 36.0;
/// A column needs this many rows before its typical value is judged.
const MIN_ROWS: usize = 4;
/// No weather keeps the pressure this far above that of the standard atmosphere.
const HIGHEST_PRESSURE_RATIO: f64 = 1.05;

fn possible(role: Role) -> RangeInclusive<f64> {
    match role {
        Role::Visibility => 0.0..=500.0,
        // Sensors read a little over 100 % in fog.
        Role::Humidity => 0.0..=110.0,
        Role::Pressure => 300.0..=1200.0,
        Role::Altimeter => 850.0..=1100.0,
        Role::Rain => 0.0..=600.0,
        // A probe drifts slightly below zero in clear air.
        Role::Lwc => -0.05..=10.0,
        Role::DewPoint => -95.0..=60.0,
        _ => -90.0..=60.0,
    }
}

/// Statistics of the values in one column.
#[derive(Clone, Default)]
struct ColumnStats {
    valid: usize,
    highest: f64,
    /// The number of impossible values that are not missing-value codes, and the first few distinct
    /// ones as written.
    bad: usize,
    distinct: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Valid,
    /// The value may be a missing-value code.
    Doubtful,
    Impossible,
}

#[derive(Default)]
pub(crate) struct Plausibility {
    stats: [ColumnStats; Role::Lwc as usize + 1],
}

impl Plausibility {
    /// `written` is the number in the cell before unit conversion, if the cell has no unit.
    #[inline(always)]
    pub fn classify(&mut self, role: Role, value: f64, written: f64) -> Verdict {
        let stats = &mut self.stats[role as usize];
        // 9999 m is a real visibility, but 99999 m is a missing-value code.
        let is_hidden_code = written <= -99.0
            || (role == Role::Visibility && (written == 99_999.0 || written == 99_999.9));
        if possible(role).contains(&value) && !is_hidden_code {
            stats.valid += 1;
            if value > 50.0 && matches!(role, Role::Visibility | Role::Rain) && is_nines(written) {
                return Verdict::Doubtful;
            }
            stats.highest = stats.highest.max(value);
            return Verdict::Valid;
        }
        if !is_code(written) {
            stats.bad += 1;
            stats.highest = stats.highest.max(if role == Role::Lwc { value } else { 0.0 });
            if stats.distinct.len() < 3 && !stats.distinct.contains(&written) {
                stats.distinct.push(written);
            }
        }
        Verdict::Impossible
    }

    /// The highest of a column's possible values, or of any liquid water content.
    pub fn highest(&self, role: Role) -> f64 {
        self.stats[role as usize].highest
    }

    /// Rejects implausible data, with an error that names the cause and the option that fixes it.
    pub fn check(&self, file: &File, rows: &[Observation]) -> Result<(), Error> {
        let File { heading, layout, .. } = file;
        let reject = |role: Role, cause: &str| match layout.get(role) {
            Some(mapped) => {
                Err(rejection(heading, role, mapped, cause, &self.stats[role as usize].distinct))
            }
            None => Ok(()),
        };
        for (RoleNames { role, .. }, stats) in ROLE_NAMES.iter().zip(&self.stats) {
            let ColumnStats { valid, bad, distinct, .. } = stats;
            if (distinct.len() >= 3 && bad * 100 > *valid)
                || (*bad > 0 && *valid == 0)
                || (*bad >= MIN_ROWS && bad > valid && distinct.len() > 1)
            {
                reject(*role, &format!("it has impossible values ({bad} of {})", bad + valid))?;
            }
        }
        let count =
            |holds: &dyn Fn(&Observation) -> bool| rows.iter().filter(|row| holds(row)).count();
        let reported = count(&|row| row.visibility_km.is_known());
        let is_typical = |holds: &dyn Fn(f64, &Observation) -> bool| {
            reported >= MIN_ROWS
                && 2 * count(&|row| row.visibility_km.get().is_some_and(|km| holds(km, row)))
                    > reported
        };
        let highest_km = self.highest(Role::Visibility);
        if highest_km > 150.0 && is_typical(&|km, _| km > 150.0) {
            reject(Role::Visibility, "most values exceed 150 km, and no air is that clear")?;
        } else if is_typical(&|km, row| km <= 0.010 && !(km == 0.0 && row.sky.obscures()))
            || (reported >= 24
                && highest_km < 0.1
                && is_typical(&|_, row| {
                    row.row_humidity_percent().is_some_and(|percent| percent < 90.0)
                }))
        {
            reject(Role::Visibility, "most values are a few metres, and no site is that foggy")?;
        }
        if self.highest(Role::Humidity) > 0.0 && self.highest(Role::Humidity) <= 1.1 {
            reject(Role::Humidity, "its values are never much above 1")?;
        }
        let humid = count(&has_impossible_dew_point);
        if (humid > 1 && humid * 200 > rows.len()) || (humid > 0 && humid == rows.len()) {
            let is_dew_at_fault = layout.get(Role::DewPoint).is_some()
                && layout.get(Role::Temperature).is_none_or(|mapped| mapped.column.unit.is_some());
            reject(
                if is_dew_at_fault { Role::DewPoint } else { Role::Temperature },
                &format!("it implies a dew point above any on Earth (rows affected: {humid})"),
            )?;
        }
        let bare = |role| layout.get(role)?.typical_without_unit();
        let is_in = |role, symbols: &[&str]| {
            let unit = layout.get(role).and_then(|mapped| mapped.column.unit);
            unit.is_some_and(|unit| symbols.contains(&unit.symbol))
        };
        let is_imperial = is_in(Role::Visibility, &["mi", "ft"])
            || is_in(Role::Pressure, &["inHg"])
            || is_in(Role::DewPoint, &["F"])
            || is_in(Role::Rain, &["in", "in/h"]);
        if bare(Role::Temperature).is_some_and(|typical| {
            typical > 38.0
                || (is_imperial && (typical > 25.0 || self.highest(Role::Temperature) > 40.0))
        }) {
            reject(Role::Temperature, "it has no unit, and its values are too high for °C")?;
        } else if bare(Role::DewPoint).is_some() && is_in(Role::Temperature, &["F"]) {
            reject(Role::DewPoint, "it has no unit, and the temperature is in °F")?;
        }
        check_pressure(heading, layout, file.site)
    }
}

fn has_impossible_dew_point(row: &Observation) -> bool {
    match (row.humidity_or_dew_point.get(), row.temperature_c.get()) {
        (Some(dew_point), air) if row.is(Mark::DewPoint) => {
            dew_point.min(air.unwrap_or(dew_point)) > HIGHEST_DEW_POINT_C
        }
        (Some(percent), Some(air)) if air > HIGHEST_DEW_POINT_C => {
            let [highest, air] = [HIGHEST_DEW_POINT_C, air].map(Temperature::from_celsius);
            percent > Humidity::from_dew_point(highest, air).percent()
        }
        _ => false,
    }
}

/// Rejects `9.000` metres in a file with no other decimals, where it may equally mean nine
/// thousand.
pub(crate) fn check_thousands(source: &Source, layout: &Layout) -> Result<(), Error> {
    let (heading, index) = (source.heading(), layout.index(Role::Visibility));
    let unit = layout.get(Role::Visibility).and_then(|mapped| mapped.column.unit);
    if heading.mark != DecimalMark::Unknown
        || unit.is_none_or(|unit| !["m", "ft"].contains(&unit.symbol))
    {
        return Ok(());
    }
    let mut numbers = source
        .sample(index)
        .filter(|text| text.ends_with('0') && text.parse().is_ok_and(f64::is_finite));
    let fault = numbers.find_map(|text| parse_number(text, DecimalMark::Comma).err());
    let name = quoted(&heading.names[index]);
    fault.map_or(Ok(()), |fault| Err(format!("{}: column {name}: {fault}", heading.file).into()))
}

/// Rejects a pressure that must have been reduced to sea level, at a site well above sea level.
fn check_pressure(heading: &Heading, layout: &Layout, site: Site) -> Result<(), Error> {
    let found = layout
        .get(Role::Pressure)
        .filter(|mapped| mapped.spec.is_none_or(|spec| spec.decode.is_none()));
    let (Some(Mapped { column, typical: Some(typical), .. }), Some(standard)) =
        (found, site.pressure_hpa(1013.25))
    else {
        return Ok(());
    };
    let hpa = column.unit.map_or(*typical, |unit| column.dimension.convert(*typical, unit));
    if hpa <= HIGHEST_PRESSURE_RATIO * standard || !possible(Role::Pressure).contains(&hpa) {
        return Ok(());
    }
    Err(message!(
        "{}: column {} is about {} hPa, but the site's elevation implies {} hPa, so it is a pressure reduced to sea level and not the station pressure; {}",
        heading.file,
        quoted(&heading.names[column.index]),
        digits(hpa, 4),
        digits(standard, 4),
        ignoring(Role::Pressure)
    )
    .into())
}

/// `bad` holds some of the column's impossible values.
fn rejection(heading: &Heading, role: Role, mapped: &Mapped, cause: &str, bad: &[f64]) -> Error {
    let name = &heading.names[mapped.column.index];
    let fits = |spelling: &&str| {
        let Ok((dimension, unit)) = role.unit(spelling) else { return true };
        let mut numbers = bad.iter().chain(&mapped.typical);
        numbers.all(|&number| possible(role).contains(&dimension.convert(number, unit)))
    };
    message!(
        "{}: column {} is not plausible as {} (unit: {}), because {}{}; {}",
        heading.file,
        quoted(name),
        RoleNames::of(role).name,
        mapped.unit(role).unwrap_or_default(),
        cause,
        mapped.typical.map_or(String::new(), |typical| format!(
            "; its typical value is {}",
            digits(typical, 6)
        )),
        if role.choices().iter().any(fits) { naming(role, name) } else { ignoring(role) }
    )
    .into()
}
