//! A weather record, read whole.

use super::clock::Clock;
use super::counts::{Count, Counts};
use super::layout::Layout;
use super::observation::{Mark, Micro, Observation};
use super::options::{Choice, Options, Progress, Watch, report};
use super::plausibility::mending;
use super::provider::{Sign, Zone};
use super::reader::Reader;
use super::role::{PLAIN, Role};
use super::site::Site;
use super::source::Source;
use super::timeline::{self, Timing};
use super::{cell, rain};
use crate::Error;
use crate::link::Request;
use fogtab_input::{Heading, Lines, Row, Values, quoted};
use std::collections::BTreeSet;
use std::fs::File;
use std::path::Path;

pub(super) const PROGRESS_ROWS: usize = 1 << 16;
/// A visibility of zero is less than this, or than the record's least other value.
const ZERO_IS_BELOW_KM: f64 = 0.1;

/// A site's weather, read and found plausible, for the link of one request.
pub struct Record {
    pub(super) request: Request,
    /// By time.
    pub(super) rows: Vec<Observation>,
    pub(super) timing: Timing,
    pub(super) counts: Counts,
    pub(super) origin: Origin,
}

/// How a record was read.
pub(super) struct Origin {
    pub provider: &'static str,
    pub heading: Heading,
    pub layout: Layout,
    pub time_places: Vec<usize>,
    /// Whether raw reports give what has no column.
    pub is_raw: bool,
    pub has_amounts: bool,
    pub station: Option<String>,
    pub site: Site,
    pub is_site_given: bool,
    pub is_us_airport: bool,
    /// What is said of each column that looks useful and was left.
    pub unused: Vec<String>,
}

impl Record {
    /// Reads a file, or standard input for `-`. The request's air fills the gaps before the record's first.
    pub fn open(
        path: &Path,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::read(Lines::open(path)?, options, request, watch);
        }
        let file = File::open(path).map_err(|error| Error::unreadable(path, error))?;
        Self::read(Lines::new(path.display().to_string(), Box::new(file))?, options, request, watch)
    }

    /// From columns under the names that a file would give them. A fault counts the names as line 1.
    pub fn from_columns(
        columns: &[(&str, Values<'_>)],
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::read(Lines::of_columns(columns)?, options, request, watch)
    }

    /// From text that need be in no file.
    pub fn read(
        lines: Lines,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        request.clear_weather()?;
        let choices = Choice::parse_all(&options.columns)?;
        let mut source = Source::open(lines, options.provider.as_deref(), &choices)?;
        let mut layout = Layout::find(&mut source, &choices)?;
        let (clock, is_raw) =
            (Clock::find(&mut source, &layout)?, matches!(source.provider.sign, Sign::Reports));
        let timing = match clock {
            None if !is_raw => Timing::None,
            Some(Clock { zone: Zone::Unknown, .. }) => Timing::Local,
            _ => Timing::Steady,
        };
        let (fall, time_places) =
            (layout.fall(&source), clock.map_or(Vec::new(), |clock| clock.places()));
        let unused = left_unused(&source, &mut layout, timing, is_raw)?;
        let (heading, station_column) =
            (source.heading().clone(), likely_station_column(&source, &layout, &time_places));

        let mut reader =
            Reader::new(&heading, &layout, source.provider, (clock, fall), options, request);
        let mut rows = read_rows(&mut source, &mut reader, watch)?;
        let Reader { stations, site, is_us_airport, mut counts, plausibility, .. } = reader;
        timeline::sort(&mut rows);
        fall.inspect(|&fall| rain::spread(&mut rows, fall));
        rows.retain(|row| !row.is(Mark::Skipped));
        bound_zeros(&mut rows);
        plausibility.check(&heading, &layout, &rows)?;
        if rows.is_empty() {
            return Err(nothing_read(&heading, options, &stations, &counts).into());
        }
        counts[Count::SharedTime] = shared_rows(&rows, timing, layout.get(Role::ReportType).is_some()).map_err(|cause| {
            let flag = station_column.map_or("--column station=NAME --station ID".into(), |(name, first)| format!("--column station={name} --station {first}"));
            format!("{}: {cause}; if it holds several sites, say which, as in {flag}; if the time of day is in another column, add --column hour=NAME", heading.file)
        })?;
        let origin = Origin {
            provider: source.provider.name,
            has_amounts: fall.is_some() && rows.iter().any(|row| row.is(Mark::HasRain)),
            station: options.station.clone().or(stations.into_iter().next()),
            is_site_given: options.site.is_some(),
            heading,
            layout,
            time_places,
            is_raw,
            site,
            is_us_airport,
            unused,
        };
        Ok(Self { request: *request, rows, timing, counts, origin })
    }
}

fn read_rows(
    source: &mut Source,
    reader: &mut Reader<'_>,
    watch: Watch<'_>,
) -> Result<Vec<Observation>, Error> {
    let (mut rows, mut row, mut count) = (Vec::new(), Row::default(), 0_usize);
    // Open-Meteo puts its daily figures under a second header.
    while source.read(&mut row)? && !(source.provider.name == "open-meteo" && row.cell(0) == "time")
    {
        if rows.len() == rows.capacity() {
            // Doubling would reserve up to twice what a long record needs.
            rows.reserve_exact(rows.len() / 8 + 1024);
        }
        rows.extend(reader.observe(&row)?);
        count += 1;
        if count.is_multiple_of(PROGRESS_ROWS) {
            report(watch, "reading", count)?;
        }
    }
    Ok(rows)
}

/// Names the columns that look useful, and refuses a record with no visibility.
fn left_unused(
    source: &Source,
    layout: &mut Layout,
    timing: Timing,
    is_raw: bool,
) -> Result<Vec<String>, Error> {
    let (heading, mut notes) = (source.heading(), Vec::new());
    let advice =
        |role, place: usize| mending(role, &heading.names[place], source.typical(place), None);
    if layout.get(Role::Visibility).or(layout.get(Role::Water)).is_none() && !is_raw {
        let first = |role| Some((role, *layout.unused(heading, role).first()?));
        let hint = match first(Role::Visibility).or_else(|| first(Role::Water)) {
            Some((role, place)) => {
                format!("{} may: {}", quoted(&heading.names[place]), advice(role, place))
            }
            None => "name it and its unit, as in --column visibility=NAME:UNIT".into(),
        };
        return Err(heading
            .error(format!("no column is known to hold visibility or water content; {hint}"))
            .into());
    }
    if let Some(taken) =
        layout.get(Role::Rain).filter(|_| timing == Timing::None && layout.fall(source).is_some())
    {
        notes.push(format!(
            "{} is not used: an amount of rain needs times, and the record has none",
            quoted(&heading.names[taken.column.index])
        ));
        layout.drop(Role::Rain);
        layout.declined.push(Role::Rain);
    }
    let has_moisture = layout.get(Role::Humidity).or(layout.get(Role::DewPoint)).is_some();
    for role in PLAIN.iter().map(|plain| plain.role).filter(|_| !is_raw) {
        let is_served = match role {
            Role::Time => timing != Timing::None,
            Role::Humidity | Role::DewPoint => has_moisture,
            _ => false,
        };
        let places = layout.unused(heading, role).into_iter().filter(|&place| {
            !is_served && source.sample(place).any(|text| !fogtab_input::is_gap(text))
        });
        notes.extend(places.take(2).map(|place| {
            format!(
                "{} is not used, and may be the {}: {}",
                quoted(&heading.names[place]),
                role.name(),
                advice(role, place)
            )
        }));
    }
    Ok(notes)
}

/// The name and first value of an unused column that holds a few words.
fn likely_station_column(
    source: &Source,
    layout: &Layout,
    time_places: &[usize],
) -> Option<(String, String)> {
    let names = &source.heading().names;
    (0..names.len()).filter(|place| !layout.uses(*place) && !time_places.contains(place)).find_map(
        |place| {
            let words: BTreeSet<&str> = source.sample(place).collect();
            let first = source.sample(place).next().filter(|first| {
                words.len() <= 50 && cell::number(first).is_err() && !fogtab_input::is_gap(first)
            })?;
            Some((names[place].clone(), first.into()))
        },
    )
}

fn bound_zeros(rows: &mut [Observation]) {
    let zero = Micro::default();
    let stated = rows
        .iter()
        .filter(|row| row.visibility_km > zero)
        .map(|row| row.visibility_km.get() * if row.is(Mark::Censored) { 2.0 } else { 1.0 });
    let half_bound = Micro::new(0.5 * stated.fold(ZERO_IS_BELOW_KM, f64::min));
    rows.iter_mut()
        .filter(|row| row.visibility_km == zero && !row.is(Mark::Unseen))
        .for_each(|row| row.visibility_km = half_bound);
}

fn nothing_read(
    heading: &Heading,
    options: &Options,
    stations: &[String],
    counts: &Counts,
) -> String {
    match &options.station {
        Some(_) if stations.is_empty() => format!(
            "{}: no column is known to hold the station; name it, as in --column station=NAME",
            heading.file
        ),
        Some(wanted) if counts[Count::Skipped] == 0 => format!(
            "{}: {}",
            heading.file,
            fogtab_input::unknown("station", wanted, stations.iter().map(String::as_str))
        ),
        _ => format!(
            "{}: no row has a visibility ({} were skipped)",
            heading.file,
            counts[Count::Skipped]
        ),
    }
}

/// How many rows share their time. One station's reports of different types may well do so.
fn shared_rows(
    rows: &[Observation],
    timing: Timing,
    has_report_types: bool,
) -> Result<usize, String> {
    let (mut times, mut repeated, mut shared) = (0, 0, 0);
    for moment in timeline::moments(rows) {
        times += 1;
        if timing.sharers(moment) > 1 {
            (repeated, shared) = (repeated + 1, shared + moment.len());
        }
    }
    if 2 * repeated > times && rows.len() >= 4 && !has_report_types {
        Err(format!("{repeated} of its {times} times repeat"))
    } else {
        Ok(shared)
    }
}
