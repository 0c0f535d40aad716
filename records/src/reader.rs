//! Turns the rows of one file into observations. Gaps are filled later.

use crate::checks::stations::Stations;
use crate::columns::advice::naming;
use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::counts::Counts;
use crate::metar::Metar;
use crate::observation::{MIN_FOG_HUMIDITY_PERCENT, Mark, Observation};
use crate::providers::{Detect, Provider, RainPeriod, Zone, is_us_code};
use crate::site::Site;
use crate::time::clock::{self, Clock};
use crate::time::timeline::DAY;
use crate::values::{Tally, Values, observation};
use fogtab_input::{Error, Heading, Row};
use std::collections::VecDeque;

/// A correction is looked for within this many reports of the one that it replaces.
const RECENT_REPORTS: usize = 8;

/// A recent METAR report, which a correction may still replace.
struct Recent {
    stamp: i64,
    is_correction: bool,
    index: usize,
}

/// The metadata and totals that are collected while a file is read.
#[derive(Default)]
pub(crate) struct Findings<'a> {
    pub stations: Stations<'a>,
    pub site: Site,
    pub is_us_airport: bool,
    pub has_unnamed_codes: bool,
    pub values: Tally,
}

pub(crate) struct Reader<'a> {
    heading: &'a Heading,
    layout: &'a Layout,
    provider: &'static Provider,
    clock: Option<Clock>,
    /// A timestamp on a separate line, which belongs to the METAR report below it.
    pending_seconds: Option<i64>,
    /// The offset of the file's timestamps from UTC, derived from its METAR reports.
    zone_seconds: Option<i64>,
    has_met_station: bool,
    recent: VecDeque<Recent>,
    values: Values<'a>,
    rows: Vec<Observation>,
    counts: &'a mut Counts,
    found: Findings<'a>,
}

impl<'a> Reader<'a> {
    /// `found` starts with the station and site that the user gave.
    pub fn new(
        heading: &'a Heading,
        layout: &'a Layout,
        provider: &'static Provider,
        clock: Option<Clock>,
        found: Findings<'a>,
        counts: &'a mut Counts,
    ) -> Self {
        Self {
            heading,
            layout,
            provider,
            clock,
            pending_seconds: None,
            zone_seconds: None,
            has_met_station: false,
            recent: VecDeque::new(),
            values: Values::new(heading, layout),
            rows: Vec::new(),
            counts,
            found,
        }
    }

    /// Returns the rows in file order.
    pub fn finish(mut self) -> (Vec<Observation>, Findings<'a>) {
        self.found.values = self.values.finish(&mut self.rows);
        self.counts.impossible += self.found.values.impossible;
        self.counts.surface += self.found.values.surface;
        (self.rows, self.found)
    }

    pub fn observe(&mut self, row: &Row) -> Result<(), Error> {
        let [report, report_type] =
            [Role::Report, Role::ReportType].map(|role| row.cell(self.layout.index(role)));
        let metar = if report.is_empty() { None } else { Metar::find(report) };
        let is_raw = matches!(self.provider.detect, Detect::Reports);
        if is_raw && metar.is_none() && self.clock.is_none() {
            self.pending_seconds = clock::of_prefix(report).ok().or(self.pending_seconds);
            return Ok(());
        } else if self.is_a_stray_line(row) {
            self.counts.without_visibility += 1;
            return Ok(());
        } else if !self.is_of_the_station(row, metar.as_ref())? {
            self.counts.other_stations += 1;
            return Ok(());
        } else if matches!(report_type, "SOD" | "SOM") {
            self.counts.summaries += 1;
            return Ok(());
        }
        let mut parsed = self.values.parse_cells(row, self.rows.len())?;
        if let Some(metar) = &metar {
            self.values.add_report(&mut parsed, metar, is_raw);
        }
        let mut obs = observation(&parsed, report_type, metar.as_ref());
        obs.line = u32::try_from(row.line)
            .map_err(|_| self.heading.line_error(row.line, "the file has too many lines"))?;
        self.check_code(row, &obs)?;
        match self.seconds(row, metar.as_ref()) {
            Ok(seconds) => obs.set_seconds(seconds),
            Err(fault) if obs.has_fog_data() || self.layout.is_auxiliary() => {
                return Err(fault);
            }
            Err(_) => {
                self.counts.without_visibility += 1;
                return Ok(());
            }
        }
        let is_night = obs.visibility_km.is_known() && self.is_night(obs.seconds(), metar.as_ref());
        obs.mark(Mark::Night, is_night);
        self.keep(obs, metar.as_ref());
        Ok(())
    }

    /// Recognises a line that is not data, such as `end data` or a truncated row.
    #[inline]
    fn is_a_stray_line(&self, row: &Row) -> bool {
        let is_measured = || {
            [Role::Visibility, Role::Lwc, Role::Report]
                .iter()
                .any(|&role| self.layout.index(role) == 0)
        };
        row.cell(1).is_empty()
            && self.heading.names.len() > 2
            && row.cells().skip(2).all(str::is_empty)
            && !is_measured()
    }

    /// Stores a row. A correction replaces the report with the same time, whichever comes first.
    fn keep(&mut self, mut obs: Observation, metar: Option<&Metar<'_>>) {
        if let Some(&Metar { stamp, is_correction, .. }) = metar {
            let is_same = |other: &&mut Recent| {
                other.stamp == stamp
                    && (is_correction || other.is_correction)
                    && (self.rows[other.index].seconds() - obs.seconds()).abs() < DAY
            };
            if let Some(other) = self.recent.iter_mut().find(is_same) {
                if is_correction {
                    obs.set_seconds(obs.seconds().min(self.rows[other.index].seconds()));
                    (self.rows[other.index], other.is_correction) = (obs, true);
                }
                self.counts.corrected += 1;
                return;
            }
            self.recent.truncate(RECENT_REPORTS);
            self.recent.push_front(Recent { stamp, is_correction, index: self.rows.len() });
        }
        if self.rows.len() == self.rows.capacity() {
            // Doubling would reserve up to twice the memory that a large file needs.
            self.rows.reserve_exact(self.rows.len() / 8 + 1024);
        }
        self.rows.push(obs);
    }

    /// Codes 30 to 35 mean dust in WMO table 4677 and fog in 4680. Only dry air resolves the
    /// ambiguity.
    fn check_code(&mut self, row: &Row, obs: &Observation) -> Result<(), Error> {
        let Some(code) = self.layout.unnamed_code(row) else {
            return Ok(());
        };
        self.found.has_unnamed_codes = true;
        let is_dry =
            || obs.row_humidity_percent().is_some_and(|percent| percent < MIN_FOG_HUMIDITY_PERCENT);
        if !(30..=35).contains(&code) || is_dry() {
            return Ok(());
        }
        let index = self.layout.index(Role::Weather);
        let advice = naming(Role::Weather, &self.heading.names[index], None);
        let fault = fogtab_input::message!(
            "weather code {} means a dust storm in manual observations (wmo4677) but fog at an automatic station (wmo4680); {}",
            code,
            advice
        );
        Err(self.heading.cell_error(row, index, "").then(fault))
    }

    fn is_of_the_station(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<bool, Error> {
        let reported = metar.map_or("", |metar| metar.station);
        let Some(name) = self.found.stations.admit(self.heading, self.layout, row, reported)?
        else {
            return Ok(false);
        };
        if !std::mem::replace(&mut self.has_met_station, true) {
            let [north, east, elevation] = [Role::Latitude, Role::Longitude, Role::Elevation]
                .map(|role| row.cell(self.layout.index(role)));
            let above = (self.provider.site)(&self.heading.preamble, name);
            self.found.site = self.found.site.or(above).or(Site::of_cells(north, east, elevation));
            self.found.is_us_airport = (self.provider.is_us_airport)(name);
        }
        if !reported.is_empty() && self.provider.rain_period == RainPeriod::RunningTotal {
            self.found.is_us_airport = is_us_code(reported);
        }
        Ok(true)
    }

    fn seconds(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<i64, Error> {
        match (&mut self.clock, metar.filter(|_| matches!(self.provider.detect, Detect::Reports))) {
            (Some(clock), _) => clock.seconds(self.heading, row),
            (None, Some(metar)) => clock::of_prefix(metar.prefix).ok().or(self.pending_seconds.take()).ok_or_else(|| {
                self.heading.line_error(row.line, "a raw METAR report has no month or year; put its date and time before it, as in 2025-02-08 13:00")
            }),
            (None, None) => Ok(0),
        }
    }

    fn is_night(&mut self, seconds: i64, metar: Option<&Metar<'_>>) -> bool {
        let zone = self.clock.map(|clock| clock.zone).or(metar.map(|_| Zone::Utc));
        let Some(zone) = zone.filter(|_| self.found.is_us_airport) else { return false };
        if let Some(metar) = metar {
            self.zone_seconds =
                Some((seconds - 60 * metar.utc_minute_of_day + DAY / 2).rem_euclid(DAY) - DAY / 2);
        }
        let by_site = || if zone == Zone::Utc { 0 } else { self.found.site.zone_seconds() };
        self.found.site.is_night(seconds - self.zone_seconds.unwrap_or_else(by_site))
    }
}
