//! Reads and checks one file, and converts its rain amounts to rates. Gaps are filled later.

use crate::checks::{plausibility::check_thousands, times};
use crate::columns::advice::{flag, with_unused};
use crate::columns::{choice::Choice, layout::Layout, names::is_at_sea_level, role::Role};
use crate::counts::Counts;
use crate::file::File;
use crate::observation::{Fixed, Observation};
use crate::options::{Options, Progress};
use crate::providers::RainPeriod;
use crate::rain::{spread::spread, totals::are_totals};
use crate::reader::Reader;
use crate::sky::Sky;
use crate::source::Source;
use crate::time::clock::Clock;
use crate::time::timeline::{HOUR, Intervals, Step, Timing};
use fogtab_input::{Error, Heading, Lines, Message, Row, digits, message, quoted};

const PROGRESS_ROWS: usize = 1 << 16;
/// Even a storm cloud seldom holds more.
const MAX_USUAL_LWC_G_M3: f64 = 3.0;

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

    /// Finds the columns of a file, from its header and its first rows.
    fn describe(&mut self, source: &mut Source) -> Result<File, Error> {
        let heading = source.heading().clone();
        let layout = Layout::find(source, &self.choices_in(&heading))?;
        check_thousands(source, &layout)?;
        let mut file = File {
            clock: Clock::find(source, &layout)?,
            provider: source.provider,
            heading,
            layout,
            site: self.options.site.unwrap_or_default(),
            step: Step(HOUR),
            has_amounts: false,
            station: None,
            is_us_airport: false,
            notes: Vec::new(),
            unused: None,
        };
        let has_amounts = file.layout.rain_period(file.provider).is_some();
        if let (Some(name), Timing::None, true) =
            (file.name(Role::Rain), file.timing(), has_amounts)
        {
            let why = "is not used, because rain amounts need timestamps to give a rain rate";
            file.notes.push(message!("{} {}", quoted(name), why));
            file.layout.drop(Role::Rain);
            file.layout.declined.push(Role::Rain);
        }
        // The clock may have found no use for the hour column.
        file.layout.drop(Role::Hour);
        let time_indices = file.clock.map_or(Vec::new(), |clock| clock.indices());
        file.unused =
            source.list(|index| !file.layout.uses(*index) && !time_indices.contains(index));
        if file.layout.is_auxiliary() && self.is_one_file {
            let fault = message!(
                "no column was recognised as a visibility or a liquid water content with its unit; name each column that you need with {--column ROLE=NAME:UNIT}, starting with {--column visibility=NAME:UNIT}, or add the file that has it to {--weather}"
            );
            return Err(file.heading.error("").then(with_unused(fault, file.unused.as_ref())));
        }
        Ok(file)
    }

    /// Reads one file, and returns its rows sorted by time.
    pub fn file(&mut self, lines: Lines) -> Result<(File, Vec<Observation>), Error> {
        let Options { provider, station, text, .. } = self.options;
        let mut source = Source::open(lines.with(text)?, provider.as_deref(), &self.choices)?;
        let mut file = self.describe(&mut source)?;
        let names_stations = file.name(Role::Station).or(file.name(Role::Report)).is_some();
        let wanted =
            station.as_deref().map(str::trim).filter(|_| self.is_one_file || names_stations);
        let mut reader = Reader::new(&file, wanted, &mut self.counts);
        let (mut row, ends_at) = (Row::default(), file.provider.ends_at);
        while source.read(&mut row)?
            && !ends_at.is_some_and(|name| row.cells().take(2).any(|cell| cell == name))
        {
            reader.observe(&row)?;
            self.rows_read += 1;
            if self.rows_read.is_multiple_of(PROGRESS_ROWS) {
                Progress::report("reading", self.rows_read, self.watch)?;
            }
        }
        let (mut rows, found, tally) = reader.finish();
        file.station = wanted.map(Into::into).or(found.stations.names.first().cloned());
        (file.site, file.is_us_airport) = (found.site, found.is_us_airport);
        let in_file =
            |fault| message!("{}: {}", file.heading.file, with_unused(fault, file.unused.as_ref()));
        if let Some(fault) = found.stations.none_matched().filter(|_| rows.is_empty()) {
            return Err(in_file(fault).into());
        }
        tally.plausibility.check(&file, &rows)?;
        file.step = times::check(&file, &rows).map_err(in_file)?;
        if !tally.has_amount && rows.iter().any(|row| row.sky.has(Sky::RAIN)) {
            // Rain is reported but never measured, so the zeros mean that there is no rain gauge.
            rows.iter_mut().for_each(|row| row.rain = Fixed::GAP);
        } else if let Some(rain_period) = file.layout.rain_period(file.provider) {
            file.notes.extend(check_amounts(&file, &rows, rain_period)?);
            spread(&mut rows, rain_period, file.step);
            file.has_amounts = rows.iter().any(|row| row.rain.is_known());
        }
        let highest_lwc_g_m3 = tally.plausibility.highest(Role::Lwc);
        file.notes.extend(assumptions(&file, found.has_unnamed_codes, highest_lwc_g_m3));
        file.notes.extend(source.file.notes());
        Ok((file, rows))
    }
}

/// Rejects amounts that look like a running total, and states their period if it is under an hour.
fn check_amounts(
    file: &File,
    rows: &[Observation],
    period: RainPeriod,
) -> Result<Option<Message>, Error> {
    let mapped = file.layout.get(Role::Rain).filter(|mapped| mapped.spec.is_none());
    let Some(mapped) = mapped.filter(|_| period == RainPeriod::SincePreviousRow) else {
        return Ok(None);
    };
    let name = &file.heading.names[mapped.column.index];
    let unit = mapped.column.unit.map_or("UNIT", |unit| unit.symbol);
    let [total, rate] =
        ["-total", "/h"].map(|end| flag(Role::Rain, &format!("{name}:{unit}{end}")));
    let (name, hourly) =
        (quoted(name), message!("if it holds the last hour's total, add {}", rate));
    if are_totals(rows, file.step.0) {
        let cause = "looks like a running total of rain, because it only falls when it is reset";
        let fault = message!("column {} {}; if it is one, add {}; {}", name, cause, total, hourly);
        return Err(file.heading.error("").then(fault));
    }
    Ok(Intervals::between(rows).usual(HOUR).map(|(seconds, _)| {
        let minutes = digits(seconds as f64 / 60.0, 3);
        message!("each amount in {} is taken as the rain that fell since the previous row, for example in {} minutes; {}", name, minutes, hourly)
    }))
}

fn assumptions(file: &File, has_unnamed_codes: bool, highest_lwc_g_m3: f64) -> Vec<Message> {
    let is_bare =
        |role| file.layout.get(role).and_then(|mapped| mapped.typical_without_unit()).is_some();
    let bare = message!("has no unit, so °C is assumed");
    let codes = message!(
        "is assumed to use WMO code table 4677, except where that would rule out fog in humid air; to name the table, give the unit wmo4677 or wmo4680 (automatic stations) in {--column}; for any other codes, add {--column weather=none}"
    );
    let is_reduced = file.name(Role::Pressure).is_some_and(is_at_sea_level);
    let reduced = message!("is used as the station pressure, which is valid only near sea level");
    let highest = digits(highest_lwc_g_m3, 3);
    let wet =
        message!("reaches {} g/m³, but fog seldom holds over 1 g/m³; check its unit", highest);
    let notes = [
        (Role::Temperature, is_bare(Role::Temperature), &bare),
        (Role::DewPoint, is_bare(Role::DewPoint), &bare),
        (Role::Weather, has_unnamed_codes, &codes),
        (Role::Pressure, is_reduced, &reduced),
        (Role::Lwc, highest_lwc_g_m3 > MAX_USUAL_LWC_G_M3, &wet),
    ];
    let applying = notes.into_iter().filter(|note| note.1);
    applying
        .filter_map(|(role, _, words)| Some(message!("{} {}", quoted(file.name(role)?), *words)))
        .collect()
}
