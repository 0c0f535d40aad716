//! Parses the values in one row, from its cells and from its raw METAR report.

use crate::cell::{self, Reading};
use crate::checks::plausibility::{Plausibility, Verdict};
use crate::columns::advice::naming;
use crate::columns::finder::Taken;
use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::metar::Metar;
use crate::observation::{Mark, Micro, Observation};
use crate::rain::totals::MM_PER_STORED;
use crate::sky::Sky;
use fogtab_input::{DecimalMark, Error, Heading, Row};

const TRACES: [&str; 6] = ["T", "Ts", "t", "Tr", "trace", "Trace"];

#[derive(Default)]
pub(crate) struct Said {
    visibility_km: Option<Reading>,
    temperature_c: Option<f64>,
    humidity_percent: Option<f64>,
    dew_point_c: Option<f64>,
    pressure_hpa: Option<f64>,
    altimeter_hpa: Option<f64>,
    rain: Option<Reading>,
    lwc_g_m3: Option<f64>,
    sky: Sky,
}

/// Statistics of the values that have been parsed.
#[derive(Default)]
pub(crate) struct Tally {
    /// Whether the rain gauge ever reports rain, even a trace.
    pub has_amount: bool,
    pub plausibility: Plausibility,
    /// The number of rows with a physically impossible value.
    pub impossible: usize,
    /// The number of rows that use the surface visibility.
    pub surface: usize,
}

pub(crate) struct Values<'a> {
    heading: &'a Heading,
    layout: &'a Layout,
    place: usize,
    has_impossible_value: bool,
    /// The rows whose visibility or rain may be a missing-value code.
    doubtful: Vec<(usize, Role)>,
    tally: Tally,
}

impl<'a> Values<'a> {
    pub fn new(heading: &'a Heading, layout: &'a Layout) -> Self {
        Self {
            heading,
            layout,
            place: 0,
            has_impossible_value: false,
            doubtful: Vec::new(),
            tally: Tally::default(),
        }
    }

    /// Removes the values that the whole column reveals to be missing-value codes.
    pub fn finish(mut self, rows: &mut [Observation]) -> Tally {
        for (place, role) in self.doubtful {
            let Some(row) = rows.get_mut(place) else { continue };
            let value = if role == Role::Rain { &mut row.rain } else { &mut row.visibility_km };
            if value
                .get()
                .is_some_and(|value| self.tally.plausibility.is_far_above_the_rest(role, value))
            {
                *value = Micro::GAP;
                self.tally.impossible += 1;
            }
        }
        self.tally.has_amount |= rows.iter().any(|row| row.rain.is_above_zero());
        self.tally
    }

    /// `index` is the position that the row will have among the observations.
    pub fn said_in_cells(&mut self, row: &Row, place: usize) -> Result<Said, Error> {
        self.place = place;
        let value = |reading: Option<Reading>| reading.map(|reading| reading.value);
        let mut said = Said {
            temperature_c: value(self.reading(row, Role::Temperature)?),
            humidity_percent: value(self.reading(row, Role::Humidity)?),
            dew_point_c: value(self.reading(row, Role::DewPoint)?),
            pressure_hpa: value(self.reading(row, Role::Pressure)?),
            altimeter_hpa: value(self.reading(row, Role::Altimeter)?),
            lwc_g_m3: value(self.reading(row, Role::Water)?),
            visibility_km: self.reading(row, Role::Visibility)?,
            rain: self.reading(row, Role::Rain)?,
            sky: self.layout.sky(row),
        };
        if let (Some(rain), Some(hours)) = (&mut said.rain, self.layout.get(Role::RainHours)) {
            rain.hours = cell::number(row.cell(hours.column.index))
                .ok()
                .filter(|hours| (1.0..=24.0).contains(hours))
                .map(|hours| hours as u8);
        }
        self.tally.impossible += usize::from(std::mem::take(&mut self.has_impossible_value));
        Ok(said)
    }

    /// The row's value for a role, or `None` if it is missing.
    #[inline(always)]
    fn reading(&mut self, row: &Row, role: Role) -> Result<Option<Reading>, Error> {
        let Some(taken) = self.layout.get(role) else { return Ok(None) };
        let is_plain = self.heading.mark != DecimalMark::Comma && taken.is_plain();
        match (cell::short_decimal(row.cell(taken.column.index)), taken.column.unit) {
            (Some(written), Some(unit)) if is_plain => {
                Ok(self.judged(role, taken.column.dimension.convert(written, unit).into(), written))
            }
            _ => self.any_reading(row, role, taken),
        }
    }

    #[inline(never)]
    fn any_reading(
        &mut self,
        row: &Row,
        role: Role,
        taken: &Taken,
    ) -> Result<Option<Reading>, Error> {
        let (column, text) = (&taken.column, row.cell(taken.column.index));
        if cell::is_missing(text) || matches!(row.cell(taken.quality), "3" | "7") {
            return Ok(None);
        }
        let unit = column.unit.or(column.dimension.bare_unit().filter(|_| role != Role::Water));
        let fault = |fault| self.heading.cell_error(row, column.index, fault);
        let bare = match taken.known.and_then(|known| known.decode) {
            Some(decode) => match decode(text).map_err(fault)? {
                None => return Ok(None),
                decoded => decoded,
            },
            None if role == Role::Rain && TRACES.contains(&text) => {
                self.tally.has_amount = true;
                Some(0.0.into())
            }
            None if self.heading.mark == DecimalMark::Comma => {
                fogtab_input::parse_number(text, self.heading.mark).ok().map(Into::into)
            }
            None => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Reading::from),
        };
        let reading = match (bare, unit) {
            (Some(bare), _)
                if taken.known.is_some_and(|known| known.missing.contains(&bare.value)) =>
            {
                return Ok(None);
            }
            (Some(bare), _) if bare.is_converted => bare,
            (Some(bare), Some(unit)) => {
                Reading { value: column.dimension.convert(bare.value, unit), ..bare }
            }
            (Some(_), None) => {
                let advice = naming(role, &self.heading.names[column.index], None);
                return Err(fault("the unit is not given; ".into()).then(advice));
            }
            (None, _) => cell::styled(column, text, self.heading.mark).map_err(fault)?,
        };
        let written = bare.unwrap_or(reading).value;
        if taken.is_total {
            let is_total =
                (0.0..1e6).contains(&reading.value) && (written < 999.0 || !cell::is_code(written));
            return Ok(
                is_total.then_some(Reading { value: reading.value / MM_PER_STORED, ..reading })
            );
        }
        Ok(self.judged(role, reading, written))
    }

    #[inline(always)]
    fn judged(&mut self, role: Role, reading: Reading, written: f64) -> Option<Reading> {
        match self.tally.plausibility.judge(role, reading.value, written) {
            Verdict::Sound => {}
            Verdict::Doubtful => self.doubtful.push((self.place, role)),
            Verdict::Impossible => {
                self.has_impossible_value = true;
                return None;
            }
        }
        Some(reading)
    }

    /// Adds values from a raw METAR report, which has the bounds and surface visibility that
    /// providers omit from their columns.
    pub fn add_report(&mut self, said: &mut Said, metar: &Metar<'_>, is_raw: bool) {
        let is_wanted = |role| !self.layout.declined.contains(&role);
        if is_raw {
            let mut take = |role, value: Option<f64>| {
                value.filter(|&value| {
                    is_wanted(role)
                        && self.tally.plausibility.judge(role, value, value) != Verdict::Impossible
                })
            };
            said.temperature_c =
                said.temperature_c.or(take(Role::Temperature, metar.temperature_c));
            said.dew_point_c = said.dew_point_c.or(take(Role::DewPoint, metar.dew_point_c));
            said.altimeter_hpa = said.altimeter_hpa.or(take(Role::Altimeter, metar.altimeter_hpa));
            if self.layout.get(Role::Rain).is_none() {
                said.rain = take(Role::Rain, metar.rain_mm).map(Into::into);
            }
            said.visibility_km =
                said.visibility_km.or(metar.visibility_km.filter(|reading| reading.value <= 500.0));
        }
        if is_wanted(Role::Weather) && said.sky == Sky::SILENT {
            said.sky = metar.sky;
        }
        if let Some(own) = &mut said.visibility_km {
            let surface = metar.surface_visibility_km.filter(|reading| reading.value <= 500.0);
            self.tally.surface += usize::from(surface.is_some());
            own.is_lower_bound |= metar.visibility_km.is_some_and(|reading| reading.is_lower_bound);
            *own = surface
                .or(metar.visibility_km.filter(|reading| reading.is_upper_bound))
                .unwrap_or(*own);
        }
    }
}

#[inline]
pub(crate) fn observation(
    said: &Said,
    report_type: &str,
    metar: Option<&Metar<'_>>,
) -> Observation {
    // The report type is written as `FM-15` or as `FM15-METAR`.
    let form =
        report_type.strip_prefix("FM").and_then(|rest| rest.trim_start_matches('-').get(..2));
    // Ignore the rain amount of a SYNOP (FM-12) row unless it gives its accumulation period.
    let rain = said.rain.filter(|rain| rain.hours.is_some() || form != Some("12"));
    let is_airport_report = metar.is_some() || matches!(form, Some("15" | "16"));
    let mut seen = Observation::default();
    seen.rain_hours = rain
        .and_then(|rain| rain.hours)
        .filter(|&hours| hours > 1 || !is_airport_report)
        .unwrap_or(0);
    seen.rain = Micro::of(rain.map(|rain| rain.value));
    seen.mark(Mark::Special, form == Some("16") || metar.is_some_and(|metar| metar.is_special));
    seen.temperature_c = Micro::of(said.temperature_c);
    seen.moisture = Micro::of(said.humidity_percent.or(said.dew_point_c));
    seen.mark(Mark::DewPoint, said.humidity_percent.is_none());
    seen.pressure_hpa = Micro::of(said.pressure_hpa.or(said.altimeter_hpa));
    seen.mark(Mark::Altimeter, said.pressure_hpa.is_none());
    seen.lwc_g_m3 = Micro::of(said.lwc_g_m3.map(|g_m3| g_m3.max(0.0)));
    seen.sky = said.sky;
    if let Some(Reading { value, is_upper_bound, is_lower_bound, .. }) = said.visibility_km {
        seen.visibility_km = Micro::new(if is_upper_bound { 0.5 * value } else { value });
        seen.mark(Mark::Censored, is_upper_bound || value == 0.0);
        seen.mark(Mark::Capped, is_lower_bound);
    }
    seen
}
