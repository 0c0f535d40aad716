//! Checks that single values, and whole columns, are physically plausible.

use crate::cell::{is_code, is_nines};
use crate::columns::advice::{leaving_out, naming};
use crate::columns::finder::Taken;
use crate::columns::layout::Layout;
use crate::columns::names::Plain;
use crate::columns::role::Role;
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
const FEWEST_ROWS: usize = 4;
/// A value such as 99 is a missing-value code if it is this many times every other value.
const FAR_ABOVE: f64 = 3.0;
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
        Role::Water => -0.05..=10.0,
        Role::DewPoint => -95.0..=60.0,
        _ => -90.0..=60.0,
    }
}

/// Statistics of the values in one column.
#[derive(Clone, Default)]
struct Gauge {
    sound: usize,
    highest: f64,
    /// The number of impossible values that are not missing-value codes, and the first few distinct
    /// ones as written.
    odd: usize,
    distinct_odd: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Sound,
    /// The value may be a missing-value code.
    Doubtful,
    Impossible,
}

#[derive(Default)]
pub(crate) struct Plausibility {
    gauges: [Gauge; Role::Water as usize + 1],
}

impl Plausibility {
    /// `written` is the number in the cell before unit conversion, if the cell has no unit.
    #[inline(always)]
    pub fn judge(&mut self, role: Role, value: f64, written: f64) -> Verdict {
        let gauge = &mut self.gauges[role as usize];
        // 9999 m is a real visibility, but 99999 m is a missing-value code.
        let is_hidden_code = written <= -99.0
            || (role == Role::Visibility && (written == 99_999.0 || written == 99_999.9));
        if possible(role).contains(&value) && !is_hidden_code {
            gauge.sound += 1;
            if value > 50.0 && matches!(role, Role::Visibility | Role::Rain) && is_nines(written) {
                return Verdict::Doubtful;
            }
            gauge.highest = gauge.highest.max(value);
            return Verdict::Sound;
        }
        if !is_code(written) {
            gauge.odd += 1;
            if gauge.distinct_odd.len() < 3 && !gauge.distinct_odd.contains(&written) {
                gauge.distinct_odd.push(written);
            }
        }
        Verdict::Impossible
    }

    /// Whether a doubtful value is a missing-value code. Call this after the whole column is read.
    pub fn is_far_above_the_rest(&self, role: Role, value: f64) -> bool {
        value > FAR_ABOVE * self.gauges[role as usize].highest
    }

    /// Rejects implausible data, with an error that names the cause and the option that fixes it.
    pub fn check(
        &self,
        heading: &Heading,
        layout: &Layout,
        rows: &[Observation],
    ) -> Result<(), Error> {
        let refuse = |role: Role, cause: &str| match layout.get(role) {
            Some(taken) => {
                Err(refusal(heading, role, taken, cause, &self.gauges[role as usize].distinct_odd))
            }
            None => Ok(()),
        };
        for role in [
            Role::Visibility,
            Role::Temperature,
            Role::Humidity,
            Role::DewPoint,
            Role::Pressure,
            Role::Rain,
            Role::Altimeter,
            Role::Water,
        ] {
            let Gauge { sound, odd, distinct_odd, .. } = &self.gauges[role as usize];
            if (distinct_odd.len() >= 3 && odd * 100 > *sound)
                || (*odd > 0 && *sound == 0)
                || (*odd >= FEWEST_ROWS && odd > sound && distinct_odd.len() > 1)
            {
                refuse(role, &format!("it has impossible values ({odd} of {})", odd + sound))?;
            }
        }
        let count =
            |holds: &dyn Fn(&Observation) -> bool| rows.iter().filter(|row| holds(row)).count();
        let seen = count(&|row| row.visibility_km.is_known());
        let is_typical = |holds: &dyn Fn(f64, &Observation) -> bool| {
            seen >= FEWEST_ROWS
                && 2 * count(&|row| row.visibility_km.get().is_some_and(|km| holds(km, row))) > seen
        };
        let farthest = self.gauges[Role::Visibility as usize].highest;
        if farthest > 150.0 && is_typical(&|km, _| km > 150.0) {
            refuse(Role::Visibility, "most values exceed 150 km, and no air is that clear")?;
        } else if is_typical(&|km, row| km <= 0.010 && !(km == 0.0 && row.sky.obscures()))
            || (seen >= 24
                && farthest < 0.1
                && is_typical(&|_, row| {
                    row.own_humidity_percent().is_some_and(|percent| percent < 90.0)
                }))
        {
            refuse(Role::Visibility, "most values are a few metres, and no site is that foggy")?;
        }
        let humidity = &self.gauges[Role::Humidity as usize];
        if humidity.highest > 0.0 && humidity.highest <= 1.1 {
            refuse(Role::Humidity, "its values are never much above 1")?;
        }
        let steamy = count(&has_impossible_dew_point);
        if (steamy > 1 && steamy * 200 > rows.len()) || (steamy > 0 && steamy == rows.len()) {
            let is_dew_at_fault = layout.get(Role::DewPoint).is_some()
                && layout.get(Role::Temperature).is_none_or(|taken| taken.column.unit.is_some());
            refuse(
                if is_dew_at_fault { Role::DewPoint } else { Role::Temperature },
                &format!("it implies a dew point above any on Earth (rows affected: {steamy})"),
            )?;
        }
        let bare = |role| {
            layout
                .get(role)
                .filter(|taken| taken.column.unit.is_none())
                .and_then(|taken| taken.typical)
        };
        let is_in = |role, symbols: &[&str]| {
            layout
                .get(role)
                .and_then(|taken| taken.column.unit)
                .is_some_and(|unit| symbols.contains(&unit.symbol))
        };
        let is_imperial = is_in(Role::Visibility, &["mi", "ft"])
            || is_in(Role::Pressure, &["inHg"])
            || is_in(Role::DewPoint, &["F"])
            || is_in(Role::Rain, &["in", "in/h"]);
        if bare(Role::Temperature).is_some_and(|typical| {
            typical > 38.0
                || (is_imperial
                    && (typical > 25.0 || self.gauges[Role::Temperature as usize].highest > 40.0))
        }) {
            refuse(Role::Temperature, "it has no unit, and its values are too high for °C")?;
        } else if bare(Role::DewPoint).is_some() && is_in(Role::Temperature, &["F"]) {
            refuse(Role::DewPoint, "it has no unit, and the temperature is in °F")?;
        }
        Ok(())
    }
}

fn has_impossible_dew_point(row: &Observation) -> bool {
    match (row.moisture.get(), row.temperature_c.get()) {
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
    let (heading, place) = (source.heading(), layout.place(Role::Visibility));
    let unit = layout.get(Role::Visibility).and_then(|taken| taken.column.unit);
    if heading.mark != DecimalMark::Unknown
        || unit.is_none_or(|unit| !["m", "ft"].contains(&unit.symbol))
    {
        return Ok(());
    }
    let mut numbers = source
        .sample(place)
        .filter(|text| text.ends_with('0') && text.parse().is_ok_and(f64::is_finite));
    numbers.try_for_each(|text| match parse_number(text, DecimalMark::Comma) {
        Ok(_) => Ok(()),
        Err(fault) => {
            Err(format!("{}: column {}: {fault}", heading.file, quoted(&heading.names[place]))
                .into())
        }
    })
}

/// Rejects a pressure that must have been reduced to sea level, at a site well above sea level.
pub(crate) fn check_pressure(heading: &Heading, layout: &Layout, site: Site) -> Result<(), Error> {
    let found = layout
        .get(Role::Pressure)
        .filter(|taken| taken.known.is_none_or(|known| known.decode.is_none()));
    let (Some(Taken { column, typical: Some(typical), .. }), Some(standard)) =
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
        leaving_out(Role::Pressure)
    )
    .into())
}

/// `invalid` holds some of the column's impossible values.
fn refusal(heading: &Heading, role: Role, taken: &Taken, cause: &str, odd: &[f64]) -> Error {
    let name = &heading.names[taken.column.index];
    let mends = |spelling: &&str| {
        let Ok((dimension, unit)) = role.unit(spelling) else { return true };
        let mut numbers = odd.iter().chain(&taken.typical);
        numbers.all(|&number| possible(role).contains(&dimension.convert(number, unit)))
    };
    message!(
        "{}: column {} is not plausible as {} (unit: {}), because {}{}; {}",
        heading.file,
        quoted(name),
        Plain::of(role).name,
        taken.unit(role).unwrap_or_default(),
        cause,
        taken.typical.map_or(String::new(), |typical| format!(
            "; its typical value is {}",
            digits(typical, 6)
        )),
        if role.choices().iter().any(mends) { naming(role, name, None) } else { leaving_out(role) }
    )
    .into()
}
