//! Whether a value, and a record as a whole, can be weather.

use super::cell::is_code;
use super::layout::{Layout, Taken};
use super::observation::{Mark, Observation};
use super::role::Role;
use fogtab::Temperature;
use fogtab::link::Humidity;
use fogtab_input::{Error, Heading, digits, quoted};
use std::ops::RangeInclusive;

/// The highest on record is 35 °C.
const HIGHEST_DEW_POINT_C: f64 = 36.0;
/// Fewer rows than this have no typical value.
const FEWEST_ROWS: usize = 4;

fn possible(role: Role) -> RangeInclusive<f64> {
    match role {
        Role::Visibility => 0.0..=500.0,
        // Sensors read a little over 100 % in fog.
        Role::Humidity => 0.0..=110.0,
        Role::Pressure => 300.0..=1200.0,
        Role::Altimeter => 850.0..=1100.0,
        Role::Rain => 0.0..=600.0,
        // A probe drifts a little below zero in clear air.
        Role::Water => -0.05..=10.0,
        Role::DewPoint => -95.0..=60.0,
        _ => -90.0..=60.0,
    }
}

/// The units in which a column's typical value would be ordinary.
fn fitting_units(role: Role, typical: f64) -> impl Iterator<Item = &'static str> {
    let units: &[(&str, f64, f64)] = match role {
        Role::Visibility => &[("m", 150.0, 150e3), ("km", 0.02, 149.9), ("mi", 0.02, 60.0)],
        Role::Temperature | Role::DewPoint => {
            &[("C", -60.0, 38.0), ("F", -40.0, 115.0), ("K", 200.0, 330.0)]
        }
        Role::Humidity => &[("%", 1.1, 110.0), ("fraction", 0.0, 1.1)],
        Role::Pressure | Role::Altimeter => &[
            ("hPa", 500.0, 1100.0),
            ("Pa", 5e4, 11e4),
            ("kPa", 50.0, 110.0),
            ("inHg", 15.0, 33.0),
            ("bar", 0.5, 1.1),
        ],
        Role::Rain => {
            &[("mm", 0.0, 100.0), ("in", 0.0, 4.0), ("mm/h", 0.0, 200.0), ("in/h", 0.0, 8.0)]
        }
        Role::Water => &[("g/m3", -1.0, 5.0), ("mg/m3", -1e3, 5e3), ("kg/m3", -1.0, 5e-3)],
        _ => &[],
    };
    units
        .iter()
        .filter(move |(_, least, most)| (*least..=*most).contains(&typical))
        .map(|unit| unit.0)
}

/// The flag that would give a column its role, in a unit other than `wrong` that fits its typical value.
pub(super) fn mending(role: Role, name: &str, typical: Option<f64>, wrong: Option<&str>) -> String {
    let flag =
        |unit: &str| match format!("{}={name}{unit}", role.name()).replace(char::is_control, " ") {
            value if value.contains([' ', '(', '[', '#']) => format!("--column '{value}'"),
            value => format!("--column {value}"),
        };
    let Some(typical) = typical.filter(|_| !role.dimensions().is_empty()) else {
        return format!("add {}", flag(""));
    };
    let units: Vec<&str> =
        fitting_units(role, typical).filter(|&unit| Some(unit) != wrong).collect();
    let advice = match &units[..] {
        [] => format!("{} sets the unit", flag(":UNIT")),
        [only] => format!("if that is in {only}, add {}", flag(&format!(":{only}"))),
        [first, others @ ..] => format!(
            "if that is in {first}, add {} (or :{})",
            flag(&format!(":{first}")),
            others.join(", :")
        ),
    };
    format!("its typical value is {}; {advice}", digits(typical, 6))
}

/// What one column has held.
#[derive(Clone, Default)]
struct Gauge {
    sound: usize,
    highest: f64,
    /// Impossible values that are no code for a gap, and the first few that differ.
    odd: usize,
    distinct_odd: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Plausibility {
    gauges: [Gauge; Role::Water as usize + 1],
}

impl Plausibility {
    /// Whether a value can be weather. `written` is the cell's own number, where it is bare.
    #[inline]
    pub fn admits(&mut self, role: Role, value: f64, written: f64) -> bool {
        let gauge = &mut self.gauges[role as usize];
        // 9999 m is weather, and 99999 m is not.
        let is_hidden_code = written <= -99.0
            || (role == Role::Visibility && (written == 99_999.0 || written == 99_999.9));
        if possible(role).contains(&value) && !is_hidden_code {
            gauge.sound += 1;
            gauge.highest = gauge.highest.max(value);
            return true;
        }
        if !is_code(written) {
            gauge.odd += 1;
            if gauge.distinct_odd.len() < 3 && !gauge.distinct_odd.contains(&value) {
                gauge.distinct_odd.push(value);
            }
        }
        false
    }

    /// Refuses a record that cannot be weather, with the cause and the flag that mends it.
    pub fn check(
        &self,
        heading: &Heading,
        layout: &Layout,
        rows: &[Observation],
    ) -> Result<(), Error> {
        let refuse = |role: Role, cause: &str| match layout.get(role) {
            Some(taken) => Err(refusal(heading, role, taken, cause)),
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
                refuse(role, &format!("{odd} of its {} values cannot be weather", odd + sound))?;
            }
        }
        let count =
            |holds: &dyn Fn(&Observation) -> bool| rows.iter().filter(|row| holds(row)).count();
        let is_typical = |holds: &dyn Fn(&Observation) -> bool| {
            rows.len() >= FEWEST_ROWS && 2 * count(holds) > rows.len()
        };
        if is_typical(&|row| row.visibility_km.get() > 150.0) {
            refuse(
                Role::Visibility,
                "most of it is over 150 km, which no air is clear enough for",
            )?;
        } else if is_typical(&|row| !row.is(Mark::Unseen) && row.visibility_km.get() <= 0.010)
            || (rows.len() >= 24
                && self.gauges[Role::Visibility as usize].highest < 0.1
                && is_typical(&|row| row.humidity_percent.get() < 90.0))
        {
            refuse(
                Role::Visibility,
                "most of it is a few metres, which no site is foggy enough for",
            )?;
        }
        let humidity = &self.gauges[Role::Humidity as usize];
        if humidity.highest > 0.0 && humidity.highest <= 1.1 {
            refuse(Role::Humidity, "it never passes 1")?;
        }
        let is_humidity_known = humidity.sound + self.gauges[Role::DewPoint as usize].sound > 0;
        let steamy = count(&|row| is_humidity_known && has_impossible_dew_point(row));
        if (steamy > 1 && steamy * 200 > rows.len()) || (steamy > 0 && steamy == rows.len()) {
            let is_dew_at_fault = layout.get(Role::DewPoint).is_some()
                && layout.get(Role::Temperature).is_none_or(|taken| taken.column.unit.is_some());
            refuse(
                if is_dew_at_fault { Role::DewPoint } else { Role::Temperature },
                &format!("{steamy} rows have a dew point above any on Earth"),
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
            refuse(
                Role::Temperature,
                "it gives no unit, and is too warm to be taken so unless :C confirms it",
            )?;
        } else if bare(Role::DewPoint).is_some() && is_in(Role::Temperature, &["F"]) {
            refuse(Role::DewPoint, "it gives no unit, beside a temperature in °F")?;
        }
        Ok(())
    }
}

fn has_impossible_dew_point(row: &Observation) -> bool {
    let [highest, air] =
        [HIGHEST_DEW_POINT_C, row.temperature_c.get()].map(Temperature::from_celsius);
    air > highest && row.humidity_percent.get() > Humidity::from_dew_point(highest, air).percent()
}

fn refusal(heading: &Heading, role: Role, taken: &Taken, cause: &str) -> Error {
    let (name, unit) = (
        &heading.names[taken.column.index],
        taken.column.unit.or(taken.column.dimension.bare_unit()).map(|unit| unit.symbol),
    );
    let read_as = unit.map_or(String::new(), |unit| format!(" in {unit}"));
    format!(
        "{}: column {} cannot be {}{read_as}: {cause}; {}",
        heading.file,
        quoted(name),
        role.name(),
        mending(role, name, taken.typical, unit)
    )
    .into()
}
