//! A record's rows as observations, with their gaps filled.

use super::cell::{self, Reading};
use super::clock::{self, Clock};
use super::counts::{Count, Counts};
use super::layout::Layout;
use super::metar::Metar;
use super::observation::{Mark, Micro, Observation};
use super::options::Options;
use super::plausibility::{Plausibility, mending};
use super::provider::{Fall, Provider, Sign, Zone};
use super::providers::is_us_code;
use super::role::Role;
use super::site::Site;
use super::sky::Sky;
use crate::defaults;
use crate::link::{Input, Request};
use fogtab::Temperature;
use fogtab::link::Humidity;
use fogtab_input::{DecimalMark, Error, Heading, Row, quoted};

/// No fog is so dense in air drier than this.
const DRIEST_FOG_PERCENT: f64 = 90.0;
const MOST_STATIONS_NAMED: usize = 8;

/// What a row says, before its gaps are filled.
#[derive(Default)]
struct Said {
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

/// Or else why there is none.
fn trusted_visibility(said: &Said, seen: &Observation) -> Result<Reading, Count> {
    let visibility = said.visibility_km.ok_or(Count::WithoutVisibility)?;
    let is_dry = said.humidity_percent.or(said.dew_point_c).is_some()
        && seen.humidity_percent.get() < DRIEST_FOG_PERCENT;
    let is_not_fog = said.sky != Sky::SILENT && !said.sky.has(Sky::FOG);
    if visibility.value == 0.0 && (is_dry || is_not_fog) {
        Err(Count::Suspect)
    } else {
        Ok(visibility)
    }
}

pub(super) struct Reader<'a> {
    heading: &'a Heading,
    layout: &'a Layout,
    provider: &'static Provider,
    fall: Option<Fall>,
    wanted_station: Option<&'a str>,
    has_given_pressure: bool,
    clock: Option<Clock>,
    /// The time on a line of its own, for the raw report under it.
    pending_seconds: Option<i64>,
    /// How far the record's clock is ahead of UTC, as its raw reports show.
    zone_seconds: Option<i64>,
    /// The flags' air, until the record gives its own.
    last_seen: Observation,
    has_impossible_value: bool,
    pub stations: Vec<String>,
    pub site: Site,
    pub is_us_airport: bool,
    pub counts: Counts,
    pub plausibility: Plausibility,
}

impl<'a> Reader<'a> {
    pub fn new(
        heading: &'a Heading,
        layout: &'a Layout,
        provider: &'static Provider,
        timing: (Option<Clock>, Option<Fall>),
        options: &'a Options,
        request: &Request,
    ) -> Self {
        let mut last_seen = Observation::default();
        [last_seen.temperature_c, last_seen.humidity_percent, last_seen.pressure_hpa] =
            [Input::Temperature, Input::Humidity, Input::Pressure]
                .map(|input| Micro::new(request.number(input)));
        Self {
            heading,
            layout,
            provider,
            clock: timing.0,
            fall: timing.1,
            wanted_station: options.station.as_deref().map(str::trim),
            has_given_pressure: request.has(Input::Pressure),
            pending_seconds: None,
            zone_seconds: None,
            last_seen,
            has_impossible_value: false,
            stations: Vec::new(),
            site: options.site.unwrap_or_default().or((provider.site)(&heading.preamble)),
            is_us_airport: false,
            counts: Counts::default(),
            plausibility: Plausibility::default(),
        }
    }

    /// A row with no visibility is still given, marked as skipped, if it has rain to spread.
    pub fn observe(&mut self, row: &Row) -> Result<Option<Observation>, Error> {
        let (report, report_type) = (
            row.cell(self.layout.place(Role::Report)),
            row.cell(self.layout.place(Role::ReportType)),
        );
        let (metar, is_raw) = (Metar::find(report), matches!(self.provider.sign, Sign::Reports));
        if is_raw && metar.is_none() && self.clock.is_none() {
            self.pending_seconds = clock::of_prefix(report).ok().or(self.pending_seconds);
            return Ok(None);
        }
        if !self.is_of_the_station(row, metar.as_ref())? {
            self.counts[Count::OtherStation] += 1;
            return Ok(None);
        } else if matches!(report_type, "SOD" | "SOM") {
            return Ok(self.skip(Count::Summary));
        }
        let mut said = self.said_in_cells(row)?;
        if let Some(metar) = &metar {
            self.add_report(&mut said, metar, is_raw);
        }
        let mut seen = self.filled(&said);
        seen.line = u32::try_from(row.line)
            .map_err(|_| self.heading.line_error(row.line, "the record is too long"))?;
        // The synoptic rows of such a record hold amounts over times that they do not give.
        let rain = said.rain.filter(|rain| rain.hours.is_some() || report_type != "FM-12");
        let is_airport_report = metar.is_some() || matches!(report_type, "FM-15" | "FM-16");
        seen.rain_hours = rain
            .and_then(|rain| rain.hours)
            .filter(|&hours| hours > 1 || !is_airport_report)
            .unwrap_or(0);
        seen.rain = Micro::new(rain.map_or(0.0, |rain| rain.value));
        seen.mark(Mark::HasRain, rain.is_some());
        seen.mark(
            Mark::Special,
            report_type == "FM-16" || metar.as_ref().is_some_and(|metar| metar.is_special),
        );

        seen.lwc_g_m3 = Micro::new(said.lwc_g_m3.unwrap_or(0.0).max(0.0));
        seen.mark(Mark::HasWater, said.lwc_g_m3.is_some());

        let visibility = trusted_visibility(&said, &seen);
        if let (Err(cause), None) = (visibility, said.lwc_g_m3) {
            self.skip::<()>(cause);
            let seconds = self
                .seconds(row, metar.as_ref())
                .ok()
                .filter(|_| rain.is_some() && self.fall.is_some());
            seen.mark(Mark::Skipped, true);
            seen.set_seconds(seconds.unwrap_or(0));
            return Ok(seconds.map(|_| seen));
        }
        seen.set_seconds(self.seconds(row, metar.as_ref())?);
        seen.mark(Mark::Unseen, visibility.is_err());
        if let Ok(Reading { value, is_upper_bound, .. }) = visibility {
            seen.visibility_km = Micro::new(if is_upper_bound { 0.5 * value } else { value });
            seen.mark(Mark::Censored, is_upper_bound || value == 0.0);
            let is_night = self.is_night(seen.seconds(), metar.as_ref());
            seen.mark(Mark::Night, is_night);
        }
        self.count_used(&said, &seen);
        seen.humidity_percent = seen.humidity_percent.min(Micro::new(100.0));
        Ok(Some(seen))
    }

    fn skip<T>(&mut self, cause: Count) -> Option<T> {
        self.counts[Count::Skipped] += 1;
        self.counts[cause] += 1;
        None
    }

    fn count_used(&mut self, said: &Said, seen: &Observation) {
        let has_altimeter =
            said.pressure_hpa.is_none() && said.altimeter_hpa.and(self.site.elevation_m).is_some();
        let counts = &mut self.counts;
        counts[Count::Used] += 1;
        counts.add_if(said.temperature_c.is_none(), Count::TemperatureFilled);
        counts.add_if(said.humidity_percent.or(said.dew_point_c).is_none(), Count::HumidityFilled);
        counts.add_if(said.pressure_hpa.is_none() && !has_altimeter, Count::PressureFilled);
        counts.add_if(has_altimeter, Count::Altimeter);
        counts.add_if(seen.humidity_percent.get() > 100.0, Count::HumidityCapped);
        counts.add_if(seen.is(Mark::Censored), Count::Censored);
        counts.add_if(seen.is(Mark::Night), Count::Night);
    }

    /// Mixed stations would be weighed as one site's weather.
    fn is_of_the_station(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<bool, Error> {
        let reported = metar.map_or("", |metar| metar.station);
        let is_unnamed = self.layout.get(Role::Station).is_none()
            && !self.layout.declined.contains(&Role::Station);
        let name = if is_unnamed { reported } else { row.cell(self.layout.place(Role::Station)) };
        if !name.is_empty()
            && self.stations.len() < MOST_STATIONS_NAMED
            && !self.stations.iter().any(|known| known.eq_ignore_ascii_case(name))
        {
            self.stations.push(name.into());
        }
        match (self.wanted_station, &self.stations[..]) {
            (Some(wanted), _)
                if !wanted.eq_ignore_ascii_case(name) && !wanted.eq_ignore_ascii_case(reported) =>
            {
                return Ok(false);
            }
            (None, [first, second, ..]) => {
                let message = format!(
                    "the station changes from {} to {}; give one site's record, or pick one, as in --station {first}",
                    quoted(first),
                    quoted(second)
                );
                return Err(self.heading.line_error(row.line, message));
            }
            _ => {}
        }
        if self.counts[Count::Used] + self.counts[Count::Skipped] == 0 {
            self.meet_station(row, name);
        }
        if !reported.is_empty() && self.provider.fall == Fall::RunningTotal {
            self.is_us_airport = is_us_code(reported);
        }
        Ok(true)
    }

    fn meet_station(&mut self, row: &Row, name: &str) {
        let [north, east, elevation] = [Role::Latitude, Role::Longitude, Role::Elevation]
            .map(|role| row.cell(self.layout.place(role)));
        self.site = self.site.or(Site::of_cells(north, east, elevation));
        self.is_us_airport = (self.provider.is_us_airport)(name);
        if let Some(hpa) =
            self.site.pressure_hpa(defaults::PRESSURE_HPA).filter(|_| !self.has_given_pressure)
        {
            self.last_seen.pressure_hpa = Micro::new(hpa);
        }
    }

    fn said_in_cells(&mut self, row: &Row) -> Result<Said, Error> {
        let mut value =
            |role| Ok::<_, Error>(self.reading(row, role)?.map(|reading| reading.value));
        let mut said = Said {
            temperature_c: value(Role::Temperature)?,
            humidity_percent: value(Role::Humidity)?,
            dew_point_c: value(Role::DewPoint)?,
            pressure_hpa: value(Role::Pressure)?,
            altimeter_hpa: value(Role::Altimeter)?,
            lwc_g_m3: value(Role::Water)?,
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
        self.counts.add_if(std::mem::take(&mut self.has_impossible_value), Count::Impossible);
        Ok(said)
    }

    /// The row's value for a role, unless it is a gap.
    #[inline]
    fn reading(&mut self, row: &Row, role: Role) -> Result<Option<Reading>, Error> {
        let Some(taken) = self.layout.get(role) else { return Ok(None) };
        let (column, text) = (&taken.column, row.cell(taken.column.index));
        if fogtab_input::is_gap(text) {
            return Ok(None);
        }
        let (unit, fault) = (
            column.unit.or(column.dimension.bare_unit().filter(|_| role != Role::Water)),
            |fault| self.heading.cell_error(row, column.index, fault),
        );
        let bare = match taken.known.and_then(|known| known.decode) {
            Some(decode) => match decode(text).map_err(fault)? {
                None => return Ok(None),
                decoded => decoded,
            },
            None if role == Role::Rain
                && ["T", "Ts", "t", "Tr", "trace", "Trace"].contains(&text) =>
            {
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
            (Some(bare), Some(unit)) => {
                Reading { value: column.dimension.convert(bare.value, unit), ..bare }
            }
            (Some(_), None) => {
                return Err(fault(format!(
                    "the unit is not given; {}",
                    mending(role, &self.heading.names[column.index], taken.typical, None)
                )));
            }
            (None, _) => cell::styled(column, text, self.heading.mark).map_err(fault)?,
        };
        let is_admitted =
            self.plausibility.admits(role, reading.value, bare.unwrap_or(reading).value);
        self.has_impossible_value |= !is_admitted;
        Ok(is_admitted.then_some(reading))
    }

    /// A raw report knows bounds and the surface's visibility, which providers drop.
    fn add_report(&mut self, said: &mut Said, metar: &Metar<'_>, is_raw: bool) {
        let is_wanted = |role| !self.layout.declined.contains(&role);
        if is_raw {
            let mut take = |role, value: Option<f64>| {
                value.filter(|&value| {
                    is_wanted(role) && self.plausibility.admits(role, value, value)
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
        if said.visibility_km.is_some() {
            let surface = metar.surface_visibility_km.filter(|reading| reading.value <= 500.0);
            self.counts.add_if(surface.is_some(), Count::Surface);
            said.visibility_km = surface
                .or(metar.visibility_km.filter(|reading| reading.is_upper_bound))
                .or(said.visibility_km);
        }
    }

    fn filled(&mut self, said: &Said) -> Observation {
        let seen = &mut self.last_seen;
        seen.temperature_c = said.temperature_c.map_or(seen.temperature_c, Micro::new);
        let from_dew_point = |celsius| {
            Humidity::from_dew_point(
                Temperature::from_celsius(celsius),
                Temperature::from_celsius(seen.temperature_c.get()),
            )
            .percent()
        };
        seen.humidity_percent = said
            .humidity_percent
            .or_else(|| said.dew_point_c.map(from_dew_point))
            .map_or(seen.humidity_percent, Micro::new);
        seen.pressure_hpa = said
            .pressure_hpa
            .or_else(|| self.site.pressure_hpa(said.altimeter_hpa?))
            .map_or(seen.pressure_hpa, Micro::new);
        seen.sky = said.sky;
        *seen
    }

    fn seconds(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<i64, Error> {
        match (&mut self.clock, metar.filter(|_| matches!(self.provider.sign, Sign::Reports))) {
            (Some(clock), _) => clock.seconds(self.heading, row),
            (None, Some(metar)) => clock::of_prefix(metar.prefix).ok().or(self.pending_seconds.take()).ok_or_else(|| {
                self.heading.line_error(row.line, "a raw report names no month or year; put its date and time before it, as in 2025-02-08 13:00")
            }),
            (None, None) => Ok(0),
        }
    }

    fn is_night(&mut self, seconds: i64, metar: Option<&Metar<'_>>) -> bool {
        let Some(zone) = self
            .clock
            .map(|clock| clock.zone)
            .or(metar.map(|_| Zone::Utc))
            .filter(|_| self.is_us_airport)
        else {
            return false;
        };
        if let Some(metar) = metar {
            self.zone_seconds =
                Some((seconds - 60 * metar.utc_minute_of_day + 43_200).rem_euclid(86_400) - 43_200);
        }
        self.site.is_night(
            seconds
                - self.zone_seconds.unwrap_or(if zone == Zone::Utc {
                    0
                } else {
                    self.site.zone_seconds()
                }),
        )
    }
}
