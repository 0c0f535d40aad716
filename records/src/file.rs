//! Reads and checks one file, and converts its rain amounts to rates. Gaps are filled later.

use crate::checks::plausibility::{check_pressure, check_thousands};
use crate::checks::stations::{self, Stations};
use crate::columns::advice::flag;
use crate::columns::choice::Choice;
use crate::columns::layout::Layout;
use crate::columns::names::is_at_sea_level;
use crate::columns::role::Role;
use crate::columns::unused;
use crate::counts::Counts;
use crate::observation::{Fixed, Mark, Observation};
use crate::options::{Options, Progress};
use crate::providers::{Detect, Provider, RainPeriod, Zone};
use crate::rain::{spread::spread, totals::are_totals};
use crate::reader::{Findings, Reader};
use crate::site::Site;
use crate::sky::Sky;
use crate::source::Source;
use crate::time::clock::Clock;
use crate::time::timeline::{self, DAY, Intervals, Step, Timing};
use fogtab_input::{Error, Heading, Lines, Message, Row, message, quoted, unknown};

const PROGRESS_ROWS: usize = 1 << 16;

/// The format, columns and metadata that were found in one file.
pub(crate) struct File {
    pub provider: &'static Provider,
    pub heading: Heading,
    pub layout: Layout,
    pub time_indices: Vec<usize>,
    pub timing: Timing,
    pub zone: Zone,
    pub step: Step,
    /// Whether rain was reported as amounts rather than rates.
    pub has_amounts: bool,
    pub station: Option<String>,
    pub site: Site,
    pub is_us_airport: bool,
    /// Notes on how the columns were interpreted.
    pub notes: Vec<Message>,
    /// Notes on unused columns, which are shown only if no file has a column for that role.
    pub unused: Vec<(Role, Message)>,
}

/// The state that is shared while the files of one series are read.
pub(crate) struct Loader<'a> {
    pub options: &'a Options,
    pub choices: Vec<Choice>,
    /// For each choice, `Ok` once its column has been found in any file.
    pub sought: Vec<Option<Result<(), Error>>>,
    pub is_one_file: bool,
    pub counts: Counts,
    pub rows_read: usize,
    pub watch: &'a mut dyn FnMut(Progress) -> bool,
}

impl Loader<'_> {
    /// The choices that apply to this file. With several files, only one needs to have each column.
    fn choices_in(&mut self, heading: &Heading) -> Vec<Choice> {
        let mut applicable = Vec::new();
        for (choice, sought) in self.choices.iter().zip(&mut self.sought) {
            let found = choice.find(heading).map(drop);
            applicable.extend((found.is_ok() || self.is_one_file).then(|| choice.clone()));
            if found.is_ok() || sought.is_none() {
                *sought = Some(found);
            }
        }
        applicable
    }

    /// Reads one file, and returns its rows sorted by time.
    pub fn file(&mut self, lines: Lines) -> Result<(File, Vec<Observation>), Error> {
        let options = self.options;
        let mut source = Source::open(lines, options.provider.as_deref(), &self.choices)?;
        let (heading, provider) = (source.heading().clone(), source.provider);
        let mut layout = Layout::find(&mut source, &self.choices_in(&heading))?;
        check_thousands(&source, &layout)?;
        let (clock, is_raw) =
            (Clock::find(&mut source, &layout)?, matches!(provider.detect, Detect::Reports));
        let zone = clock.map_or(provider.zone, |clock| clock.zone);
        let timing = match (clock, zone) {
            (None, _) if !is_raw => Timing::None,
            (_, Zone::Unknown) => Timing::Local,
            _ => Timing::Steady,
        };
        let mut notes = Vec::from_iter(drop_untimed_rain(&source, &mut layout, timing));
        if layout.is_auxiliary() && self.is_one_file {
            return Err(heading.error("").then(no_visibility(&source, &layout)));
        }
        let (rain_period, time_indices) =
            (layout.rain_period(&source), clock.map_or(Vec::new(), |clock| clock.indices()));
        let unused = if is_raw { Vec::new() } else { unused::notes(&source, &layout) };
        let site_advice = stations::site_advice(&source, &layout, &time_indices);

        let names_stations = layout.get(Role::Station).or(layout.get(Role::Report)).is_some();
        let wanted = options
            .station
            .as_deref()
            .map(str::trim)
            .filter(|_| self.is_one_file || names_stations);
        let given = Findings {
            stations: Stations::wanting(wanted),
            site: options.site.unwrap_or_default(),
            ..Findings::default()
        };
        let mut reader = Reader::new(&heading, &layout, provider, clock, given, &mut self.counts);
        let mut row = Row::default();
        while source.read(&mut row)?
            && !provider.ends_at.is_some_and(|name| row.cells().take(2).any(|cell| cell == name))
        {
            reader.observe(&row)?;
            self.rows_read += 1;
            if self.rows_read.is_multiple_of(PROGRESS_ROWS) {
                Progress::report("reading", self.rows_read, self.watch)?;
            }
        }
        let (mut rows, found) = reader.finish();
        timeline::sort(&mut rows);
        let in_file = |fault: Message| Error::from(message!("{}: {}", heading.file, fault));
        check_station(&rows, &found.stations).map_err(in_file)?;
        found.values.plausibility.check(&heading, &layout, &rows)?;
        check_pressure(&heading, &layout, found.site)?;
        let step = check_times(&mut rows, &layout, timing, site_advice).map_err(in_file)?;
        if !found.values.has_amount && rows.iter().any(|row| row.sky.has(Sky::RAIN)) {
            // Rain is reported but never measured, so the zeros mean that there is no rain gauge.
            rows.iter_mut().for_each(|row| row.rain = Fixed::GAP);
        } else if let Some(rain_period) = rain_period {
            check_amounts(&heading, &layout, &rows, rain_period, step).map_err(in_file)?;
            spread(&mut rows, rain_period, step);
        }
        notes.extend(assumptions(&heading, &layout, &found));
        let (station, site, is_us_airport) = (
            wanted.map(Into::into).or(found.stations.names.first().cloned()),
            found.site,
            found.is_us_airport,
        );
        let has_amounts = rain_period.is_some() && rows.iter().any(|row| row.rain.is_known());
        let file = File {
            provider,
            heading,
            layout,
            time_indices,
            timing,
            zone,
            step,
            has_amounts,
            station,
            site,
            is_us_airport,
            notes,
            unused,
        };
        Ok((file, rows))
    }
}

fn drop_untimed_rain(source: &Source, layout: &mut Layout, timing: Timing) -> Option<Message> {
    let mapped = layout
        .get(Role::Rain)
        .filter(|_| timing == Timing::None && layout.rain_period(source).is_some())?;
    let name = quoted(&source.heading().names[mapped.column.index]);
    layout.drop(Role::Rain);
    layout.declined.push(Role::Rain);
    Some(message!("{} is not used, because rain amounts need timestamps to give a rain rate", name))
}

fn no_visibility(source: &Source, layout: &Layout) -> Message {
    let hints =
        [Role::Visibility, Role::Lwc].map(|role| unused::candidates(source, layout, role)).concat();
    let hint = if hints.is_empty() {
        message!(
            "name the column and its unit, as in {--column visibility=NAME:UNIT}, or add the file that has it to {--weather}"
        )
    } else {
        Message::join(hints, "; ")
    };
    message!("no visibility or liquid water content column was recognised; {}", hint)
}

fn check_station(rows: &[Observation], stations: &Stations<'_>) -> Result<(), Message> {
    match stations.wanted.filter(|_| rows.is_empty()) {
        Some(_) if stations.names.is_empty() => {
            Err(message!("no station column was recognised; name it with {--column station=NAME}"))
        }
        Some(wanted) => {
            Err(unknown("station", wanted, stations.names.iter().map(String::as_str)).into())
        }
        None => Ok(()),
    }
}

/// Marks the rows that represent no time interval, checks the timestamps and returns the time step.
fn check_times(
    rows: &mut [Observation],
    layout: &Layout,
    timing: Timing,
    site_advice: Message,
) -> Result<Step, Message> {
    let is_auxiliary = layout.is_auxiliary();
    for row in rows.iter_mut() {
        row.mark(Mark::Auxiliary, is_auxiliary);
        row.mark(Mark::Skipped, !is_auxiliary && !row.has_fog_data() && !row.rain.is_known());
    }
    // Reports of different types from one station often have the same timestamp.
    let repeats = stations::repeats(rows, timing, |row| is_auxiliary || row.has_fog_data());
    if let Some(cause) = repeats.filter(|_| layout.get(Role::ReportType).is_none()) {
        return Err(message!(
            "{}; if the file holds several sites, select one, as in {}; if the time of day is in another column, add {--column hour=NAME}",
            cause,
            site_advice
        ));
    }
    let intervals = Intervals::between(rows.iter().filter(|row| !row.is(Mark::Skipped)));
    if intervals.are_days()
        && (intervals.count() > 1 || rows.iter().all(|row| row.seconds() % DAY == 0))
    {
        return Err(message!(
            "the rows are whole days apart, and a daily mean hides fog, which seldom lasts a day; use hourly or more frequent observations"
        ));
    }
    Ok(intervals.step())
}

fn check_amounts(
    heading: &Heading,
    layout: &Layout,
    rows: &[Observation],
    rain_period: RainPeriod,
    step: Step,
) -> Result<(), Message> {
    match layout.get(Role::Rain) {
        Some(mapped)
            if rain_period == RainPeriod::SincePreviousRow
                && mapped.spec.is_none()
                && are_totals(rows, step.0) =>
        {
            let name = &heading.names[mapped.column.index];
            let unit = mapped.column.unit.map_or("UNIT", |unit| unit.symbol);
            Err(message!(
                "column {} looks like a running total of rain, because it only falls when it is reset; add {}, unless it holds rain rates in mm/h",
                quoted(name),
                flag(Role::Rain, &format!("{name}:{unit}-total"))
            ))
        }
        _ => Ok(()),
    }
}

fn assumptions(heading: &Heading, layout: &Layout, found: &Findings<'_>) -> Vec<Message> {
    let name = |role| heading.names.get(layout.index(role)).map(String::as_str);
    let bare = [Role::Temperature, Role::DewPoint].into_iter().filter_map(|role| {
        layout
            .get(role)
            .filter(|mapped| mapped.column.unit.is_none() && mapped.typical.is_some())?;
        Some(message!("{} has no unit, so °C is assumed", quoted(name(role)?)))
    });
    let codes = name(Role::Weather).filter(|_| found.has_unnamed_codes).map(|name| {
        message!("the numbers in {} are read as manual observations (WMO code table 4677); for an automatic station, give the unit wmo4680 in {--column}", quoted(name))
    });
    let sea_level = name(Role::Pressure).filter(|name| is_at_sea_level(name)).map(|name| {
        message!(
            "{} is used as the station pressure, which is valid only near sea level",
            quoted(name)
        )
    });
    bare.chain(codes).chain(sea_level).collect()
}
