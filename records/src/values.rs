//! Parses the values in one row, from its cells and from its raw METAR report.

use crate::cell::{self, Reading};
use crate::checks::plausibility::{Plausibility, Verdict};
use crate::columns::advice::naming;
use crate::columns::finder::Mapped;
use crate::columns::role::Role;
use crate::counts::Counts;
use crate::file::File;
use crate::metar::Metar;
use crate::observation::{Fixed, Mark, Observation};
use crate::providers::ghcnh;
use crate::rain::totals::MM_PER_STORED;
use crate::sky::Sky;
use fogtab_input::{Error, Row, parse_number};

/// A value such as 99 is a missing-value code if it is this many times every other value.
const FAR_ABOVE: f64 = 3.0;
const TRACES: [&str; 6] = ["T", "Ts", "t", "Tr", "trace", "Trace"];

#[derive(Default)]
pub(crate) struct ParsedRow {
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
}

pub(crate) struct Values<'a> {
    file: &'a File,
    pub counts: &'a mut Counts,
    index: usize,
    has_impossible_value: bool,
    /// The rows whose visibility or rain may be a missing-value code.
    doubtful: Vec<(usize, Role)>,
    tally: Tally,
}

impl<'a> Values<'a> {
    pub fn new(file: &'a File, counts: &'a mut Counts) -> Self {
        let tally = Tally::default();
        Self { file, counts, index: 0, has_impossible_value: false, doubtful: Vec::new(), tally }
    }

    /// Removes the values that the whole column reveals to be missing-value codes.
    pub fn finish(mut self, rows: &mut [Observation]) -> Tally {
        for (index, role) in self.doubtful {
            let Some(row) = rows.get_mut(index) else { continue };
            let value = if role == Role::Rain { &mut row.rain } else { &mut row.visibility_km };
            let limit = FAR_ABOVE * self.tally.plausibility.highest(role);
            if value.get().is_some_and(|value| value > limit) {
                *value = Fixed::GAP;
                self.counts.impossible += 1;
            }
        }
        self.tally.has_amount |= rows.iter().any(|row| row.rain.is_above_zero());
        self.tally
    }

    /// `index` is the position that the row will have among the observations.
    pub fn parse_cells(&mut self, row: &Row, index: usize) -> Result<ParsedRow, Error> {
        self.index = index;
        let value = |reading: Option<Reading>| reading.map(|reading| reading.value);
        let mut parsed = ParsedRow {
            temperature_c: value(self.reading(row, Role::Temperature)?),
            humidity_percent: value(self.reading(row, Role::Humidity)?),
            dew_point_c: value(self.reading(row, Role::DewPoint)?),
            pressure_hpa: value(self.reading(row, Role::Pressure)?),
            altimeter_hpa: value(self.reading(row, Role::Altimeter)?),
            lwc_g_m3: value(self.reading(row, Role::Lwc)?),
            visibility_km: self.reading(row, Role::Visibility)?,
            rain: self.reading(row, Role::Rain)?,
            sky: self.file.layout.sky(row),
        };
        // The total over the shortest period hides the fewest peaks.
        for mapped in &self.file.layout.more_rain {
            if parsed.rain.is_none_or(|rain| rain.hours > Some(1)) {
                let other = self.any_reading(row, Role::Rain, mapped)?;
                parsed.rain = parsed.rain.into_iter().chain(other).min_by_key(|rain| rain.hours);
            }
        }
        if let (Some(rain), Some(hours)) = (&mut parsed.rain, self.file.layout.get(Role::RainHours))
        {
            rain.hours = cell::number(row.cell(hours.column.index))
                .ok()
                .filter(|hours| (1.0..=24.0).contains(hours))
                .map(|hours| hours as u8);
        }
        self.counts.impossible += usize::from(std::mem::take(&mut self.has_impossible_value));
        Ok(parsed)
    }

    /// The row's value for a role, or `None` if it is missing.
    #[inline(always)]
    fn reading(&mut self, row: &Row, role: Role) -> Result<Option<Reading>, Error> {
        let Some(mapped) = self.file.layout.get(role) else { return Ok(None) };
        let (column, text) = (&mapped.column, row.cell(mapped.column.index));
        if let Some(unit) = column.unit
            && text.as_bytes().last().is_some_and(u8::is_ascii_digit)
            && mapped.is_plain()
            && self.file.layout.flag_indices.is_empty()
            && let Ok(written) = parse_number(text, self.file.heading.mark)
        {
            return Ok(self.checked(role, column.dimension.convert(written, unit).into(), written));
        }
        self.any_reading(row, role, mapped)
    }

    #[inline(never)]
    fn any_reading(
        &mut self,
        row: &Row,
        role: Role,
        mapped: &Mapped,
    ) -> Result<Option<Reading>, Error> {
        let (column, text) = (&mapped.column, row.cell(mapped.column.index));
        if cell::is_missing(text) {
            return Ok(None);
        }
        let flags = self.file.layout.flags(row, column.index);
        if ghcnh::is_rejected(role, flags) {
            self.counts.rain_skipped += usize::from(flags == ghcnh::OPEN_TOTAL);
            return Ok(None);
        }
        let unit = column.unit.or(column.dimension.bare_unit().filter(|_| role != Role::Lwc));
        let fault = |fault| self.file.heading.unreadable_cell(row, column.index, fault);
        let bare = match mapped.spec.and_then(|spec| spec.decode) {
            Some(decode) => match decode(text).map_err(fault)? {
                None => return Ok(None),
                decoded => decoded,
            },
            None if role == Role::Rain && TRACES.contains(&text) => {
                self.tally.has_amount = true;
                Some(0.0.into())
            }
            None => parse_number(text, self.file.heading.mark).ok().map(Into::into),
        };
        let reading = match (bare, unit) {
            (Some(bare), _)
                if mapped.spec.is_some_and(|spec| spec.missing.contains(&bare.value)) =>
            {
                return Ok(None);
            }
            (Some(bare), _) if bare.is_converted => bare,
            (Some(bare), Some(unit)) => {
                let hours = bare.hours.or(mapped.spec.and_then(|spec| spec.hours));
                Reading { value: column.dimension.convert(bare.value, unit), hours, ..bare }
            }
            (Some(_), None) => {
                let advice = naming(role, &self.file.heading.names[column.index]);
                return Err(fault("the unit is not given; ".into()).then(advice));
            }
            (None, _) => cell::styled(column, text, self.file.heading.mark).map_err(fault)?,
        };
        let written = bare.unwrap_or(reading).value;
        if mapped.is_total {
            let is_total =
                (0.0..1e6).contains(&reading.value) && (written < 999.0 || !cell::is_code(written));
            return Ok(
                is_total.then_some(Reading { value: reading.value / MM_PER_STORED, ..reading })
            );
        }
        Ok(self.checked(role, reading, written))
    }

    #[inline(always)]
    fn checked(&mut self, role: Role, reading: Reading, written: f64) -> Option<Reading> {
        match self.tally.plausibility.classify(role, reading.value, written) {
            Verdict::Valid => {}
            Verdict::Doubtful => self.doubtful.push((self.index, role)),
            Verdict::Impossible => {
                self.has_impossible_value = true;
                return None;
            }
        }
        Some(reading)
    }

    /// Adds values from a raw METAR report, which has the bounds and surface visibility that
    /// providers omit from their columns.
    pub fn add_report(&mut self, parsed: &mut ParsedRow, metar: &Metar<'_>, is_raw: bool) {
        let is_wanted = |role| !self.file.layout.declined.contains(&role);
        if is_raw {
            let mut take = |role, value: Option<f64>| {
                value.filter(|&value| {
                    is_wanted(role)
                        && self.tally.plausibility.classify(role, value, value)
                            != Verdict::Impossible
                })
            };
            parsed.temperature_c =
                parsed.temperature_c.or(take(Role::Temperature, metar.temperature_c));
            parsed.dew_point_c = parsed.dew_point_c.or(take(Role::DewPoint, metar.dew_point_c));
            parsed.altimeter_hpa =
                parsed.altimeter_hpa.or(take(Role::Altimeter, metar.altimeter_hpa));
            if self.file.layout.get(Role::Rain).is_none() {
                parsed.rain = take(Role::Rain, metar.rain_mm).map(Into::into);
            }
            parsed.visibility_km = parsed
                .visibility_km
                .or(metar.visibility_km.filter(|reading| reading.value <= 500.0));
        }
        if is_wanted(Role::Weather) && parsed.sky == Sky::NONE {
            parsed.sky = metar.sky;
        }
        if let Some(visibility) = &mut parsed.visibility_km {
            let surface = metar.surface_visibility_km.filter(|reading| reading.value <= 500.0);
            self.counts.surface += usize::from(surface.is_some());
            visibility.is_lower_bound |=
                metar.visibility_km.is_some_and(|reading| reading.is_lower_bound);
            *visibility = surface
                .or(metar.visibility_km.filter(|reading| reading.is_upper_bound))
                .unwrap_or(*visibility);
        }
    }
}

#[inline]
pub(crate) fn observation(
    parsed: &ParsedRow,
    report_type: &str,
    metar: Option<&Metar<'_>>,
) -> Observation {
    // The report type is written as `FM-15` or as `FM15-METAR`.
    let form =
        report_type.strip_prefix("FM").and_then(|rest| rest.trim_start_matches('-').get(..2));
    // Ignore the rain amount of a SYNOP (FM-12) row unless its accumulation period is known.
    let rain = parsed.rain.filter(|rain| rain.hours.is_some() || form != Some("12"));
    let is_airport_report = metar.is_some() || matches!(form, Some("15" | "16"));
    let mut obs = Observation::default();
    obs.rain_hours = rain
        .and_then(|rain| rain.hours)
        .filter(|&hours| hours > 1 || !is_airport_report)
        .unwrap_or(0);
    obs.rain = Fixed::of(rain.map(|rain| rain.value));
    obs.mark(Mark::Special, form == Some("16") || metar.is_some_and(|metar| metar.is_special));
    obs.temperature_c = Fixed::of(parsed.temperature_c);
    obs.humidity_or_dew_point = Fixed::of(parsed.humidity_percent.or(parsed.dew_point_c));
    obs.mark(Mark::DewPoint, parsed.humidity_percent.is_none());
    obs.pressure_hpa = Fixed::of(parsed.pressure_hpa.or(parsed.altimeter_hpa));
    obs.mark(Mark::Altimeter, parsed.pressure_hpa.is_none());
    obs.lwc_g_m3 = Fixed::of(parsed.lwc_g_m3.map(|g_m3| g_m3.max(0.0)));
    obs.sky = parsed.sky;
    if let Some(Reading { value, is_upper_bound, is_lower_bound, .. }) = parsed.visibility_km {
        obs.visibility_km = Fixed::new(if is_upper_bound { 0.5 * value } else { value });
        obs.mark(Mark::Censored, is_upper_bound || value == 0.0);
        obs.mark(Mark::Capped, is_lower_bound);
    }
    obs
}
