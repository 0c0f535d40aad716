//! Turns the rows of one file into observations. Gaps are filled later.

use crate::checks::stations::Stations;
use crate::columns::advice::naming;
use crate::columns::role::Role;
use crate::counts::Counts;
use crate::file::File;
use crate::metar::Metar;
use crate::observation::{MIN_FOG_HUMIDITY_PERCENT, Mark, Observation};
use crate::providers::{RainPeriod, Zone, is_us_code};
use crate::site::Site;
use crate::time::clock::{self, Clock};
use crate::time::timeline::{self, DAY};
use crate::values::{Tally, Values, observation};
use fogtab_input::{Error, Row};
use std::collections::VecDeque;

/// A correction is looked for within this many reports of the one that it replaces.
const RECENT_REPORTS: usize = 8;

/// A recent METAR report, which a correction may still replace.
struct Recent {
    stamp: i64,
    is_correction: bool,
    index: usize,
}

/// What the rows of a file show about its station and its codes.
#[derive(Default)]
pub(crate) struct Findings<'a> {
    pub stations: Stations<'a>,
    pub site: Site,
    pub is_us_airport: bool,
    pub has_unnamed_codes: bool,
}

pub(crate) struct Reader<'a, 's> {
    file: &'a File,
    clock: Option<Clock>,
    /// A timestamp on a separate line, which belongs to the METAR report below it.
    pending_seconds: Option<i64>,
    /// The offset of the file's timestamps from UTC, derived from its METAR reports.
    zone_seconds: Option<i64>,
    has_met_station: bool,
    recent: VecDeque<Recent>,
    values: Values<'a>,
    rows: Vec<Observation>,
    found: Findings<'s>,
}

impl<'a, 's> Reader<'a, 's> {
    pub fn new(file: &'a File, wanted_station: Option<&'s str>, counts: &'a mut Counts) -> Self {
        let mut found = Findings { site: file.site, ..Findings::default() };
        found.stations.wanted = wanted_station;
        Self {
            file,
            clock: file.clock,
            pending_seconds: None,
            zone_seconds: None,
            has_met_station: false,
            recent: VecDeque::new(),
            values: Values::new(file, counts),
            rows: Vec::new(),
            found,
        }
    }

    /// Returns the rows, sorted by time.
    pub fn finish(mut self) -> (Vec<Observation>, Findings<'s>, Tally) {
        let tally = self.values.finish(&mut self.rows);
        for row in self.rows.iter_mut().filter(|row| !row.is(Mark::Auxiliary)) {
            row.mark(Mark::Skipped, !row.has_fog_data() && !row.rain.is_known());
        }
        timeline::sort(&mut self.rows);
        (self.rows, self.found, tally)
    }

    pub fn observe(&mut self, row: &Row) -> Result<(), Error> {
        let [report, report_type] =
            [Role::Report, Role::ReportType].map(|role| row.cell(self.file.layout.index(role)));
        let metar = if report.is_empty() { None } else { Metar::find(report) };
        let is_raw = self.file.is_raw();
        if is_raw && metar.is_none() && self.clock.is_none() {
            self.pending_seconds = clock::of_prefix(report).ok().or(self.pending_seconds);
            return Ok(());
        } else if self.is_a_stray_line(row) {
            self.values.counts.without_visibility += 1;
            return Ok(());
        } else if !self.is_of_the_station(row, metar.as_ref())? {
            self.values.counts.other_stations += 1;
            return Ok(());
        } else if matches!(report_type, "SOD" | "SOM") {
            self.values.counts.summaries += 1;
            return Ok(());
        }
        let mut parsed = self.values.parse_cells(row, self.rows.len())?;
        if let Some(metar) = &metar {
            self.values.add_report(&mut parsed, metar, is_raw);
        }
        let mut obs = observation(&parsed, report_type, metar.as_ref());
        obs.line = u32::try_from(row.line)
            .map_err(|_| self.file.heading.line_error(row.line, "the file has too many lines"))?;
        self.check_code(row, &obs)?;
        let is_auxiliary = self.file.layout.is_auxiliary();
        match self.seconds(row, metar.as_ref()) {
            Ok(seconds) => obs.set_seconds(seconds),
            Err(fault) if obs.has_fog_data() || is_auxiliary => {
                return Err(fault);
            }
            Err(_) => {
                self.values.counts.without_visibility += 1;
                return Ok(());
            }
        }
        let is_night = obs.visibility_km.is_known() && self.is_night(obs.seconds(), metar.as_ref());
        obs.mark(Mark::Night, is_night);
        obs.mark(Mark::Auxiliary, is_auxiliary);
        self.keep(obs, metar.as_ref());
        Ok(())
    }

    /// Recognises a line that is not data, such as `end data` or a truncated row.
    #[inline]
    fn is_a_stray_line(&self, row: &Row) -> bool {
        let measured = [Role::Visibility, Role::Lwc, Role::Report];
        row.cell(1).is_empty()
            && self.file.heading.names.len() > 2
            && row.cells().skip(2).all(str::is_empty)
            && measured.iter().all(|&role| self.file.layout.index(role) != 0)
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
                self.values.counts.corrected += 1;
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
        let Some(code) = self.file.layout.unnamed_code(row) else {
            return Ok(());
        };
        self.found.has_unnamed_codes = true;
        let is_dry =
            || obs.row_humidity_percent().is_some_and(|percent| percent < MIN_FOG_HUMIDITY_PERCENT);
        if !(30..=35).contains(&code) || is_dry() {
            return Ok(());
        }
        let index = self.file.layout.index(Role::Weather);
        let advice = naming(Role::Weather, &self.file.heading.names[index]);
        let fault = fogtab_input::message!(
            "weather code {} means a dust storm in manual observations (wmo4677) but fog at an automatic station (wmo4680); {}",
            code,
            advice
        );
        Err(self.file.heading.cell_error(row, index, "").then(fault))
    }

    fn is_of_the_station(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<bool, Error> {
        let reported = metar.map_or("", |metar| metar.station);
        let Some(name) = self.found.stations.admit(self.file, row, reported)? else {
            return Ok(false);
        };
        if !std::mem::replace(&mut self.has_met_station, true) {
            let [north, east, elevation] = [Role::Latitude, Role::Longitude, Role::Elevation]
                .map(|role| row.cell(self.file.layout.index(role)));
            let above = (self.file.provider.site)(&self.file.heading.preamble, name);
            self.found.site = self.found.site.or(above).or(Site::of_cells(north, east, elevation));
            self.found.is_us_airport = (self.file.provider.is_us_airport)(name);
        }
        if !reported.is_empty() && self.file.provider.rain_period == RainPeriod::RunningTotal {
            self.found.is_us_airport = is_us_code(reported);
        }
        Ok(true)
    }

    fn seconds(&mut self, row: &Row, metar: Option<&Metar<'_>>) -> Result<i64, Error> {
        match (&mut self.clock, metar.filter(|_| self.file.is_raw())) {
            (Some(clock), _) => clock.seconds(&self.file.heading, row),
            (None, Some(metar)) => clock::of_prefix(metar.prefix).ok().or(self.pending_seconds.take()).ok_or_else(|| {
                self.file.heading.line_error(row.line, "a raw METAR report has no month or year; put its date and time before it, as in 2025-02-08 13:00")
            }),
            (None, None) => self.file.heading.reject_totals(row).map(|()| 0),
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
