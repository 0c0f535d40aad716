//! The observations from one station's files, and the time interval that each represents.

use crate::columns::advice::with_unused;
use crate::columns::choice::Choice;
use crate::counts::Counts;
use crate::file::File;
use crate::loader::Loader;
use crate::observation::{Mark, Observation};
use crate::options::{Assumed, Options, Progress};
use crate::origin::{Origin, unused_columns};
use crate::site::Site;
use crate::time::timeline::{self, HOUR, Intervals, Step, Timing};
use crate::{gaps, join, usable};
use fogtab_input::{Error, Lines, message};

/// A checked time series of observations from one site.
///
/// The [crate documentation](crate) has an example.
pub struct Series {
    /// Sorted by time.
    rows: Vec<Observation>,
    timing: Timing,
    step: Step,
    /// The time step for each file: `step`, unless the file's step differs more than threefold.
    file_steps: Vec<Step>,
    /// The time of the earliest row that `take_last` has removed.
    next_seconds: Option<i64>,
    file_names: Vec<String>,
    /// The numbers of rows that were used, skipped or repaired.
    pub counts: Counts,
    /// The format, station and columns that were read.
    pub origin: Origin,
}

impl Series {
    /// Reads the files that [`unpack`](crate::unpack) returned, and joins them by time.
    ///
    /// A missing temperature, humidity or pressure is filled with the last reported value, or from
    /// `assumed` if there is none yet. `watch` receives progress reports, and cancels reading by
    /// returning `false`.
    ///
    /// # Errors
    ///
    /// Returns an error if:
    ///
    /// - `texts` is empty or has more than 65535 files;
    /// - `options` has a malformed column assignment, or an unknown provider, station, column or
    ///   unit;
    /// - a line, value or timestamp cannot be read, or a unit or weather code is ambiguous;
    /// - no row has a visibility or a liquid water content;
    /// - a column is implausible in its unit, or rain amounts look like a running total;
    /// - a file holds several sites, most of its timestamps repeat, or its rows are whole days
    ///   apart;
    /// - files to be joined lack timestamps, or differ in station, position, time zone or most of
    ///   their shared visibilities;
    /// - `watch` returns `false`.
    pub fn read(
        texts: Vec<Lines>,
        options: &Options,
        assumed: Assumed,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        let (files, mut rows, mut counts) = read_files(texts, options, watch)?;
        let site = files.iter().fold(Site::default(), |site, file| site.or(file.site));
        let unsteady = files.iter().map(File::timing).find(|&timing| timing != Timing::Steady);
        let timing = unsteady.unwrap_or(Timing::Steady);
        let file_names: Vec<String> = files.iter().map(|file| file.heading.file.clone()).collect();
        let has_fog_data = rows.iter().any(|row| row.has_fog_data());
        usable::pick(&mut rows, timing, &mut counts);
        let by_elevation =
            site.pressure_hpa(assumed.pressure_hpa).filter(|_| !assumed.is_pressure_given);
        let pressure_hpa = by_elevation.unwrap_or(assumed.pressure_hpa);
        let first = [assumed.temperature_c, assumed.humidity_percent, pressure_hpa];
        gaps::fill(&mut rows, first, site, timing, &mut counts);
        rows.retain(|row| !row.is(Mark::Skipped));
        if !has_fog_data || rows.is_empty() {
            let skipped =
                counts.used + counts.without_visibility + counts.suspect + counts.summaries;
            let fault = message!(
                "{}: no row has a visibility (rows skipped: {}); name its column with {--column visibility=NAME:UNIT}",
                file_names.join(", "),
                skipped
            );
            return Err(with_unused(fault, unused_columns(&files).as_ref()).into());
        }
        counts.shared_time = timeline::moments(&rows)
            .filter(|moment| timing.rows_sharing(moment) > 1)
            .map(<[_]>::len)
            .sum();
        let (step, origin) =
            (Intervals::between(&rows).step(), Origin::of(&files, site, by_elevation));
        let file_steps = file_steps(&rows, files.len(), step);
        Ok(Self { rows, timing, step, file_steps, next_seconds: None, file_names, counts, origin })
    }

    /// Returns the time step in seconds, or `None` if the data have no timestamps.
    ///
    /// The step is the 90th percentile of the intervals between rows, or one hour for a single row.
    pub fn step_seconds(&self) -> Option<i64> {
        (self.timing != Timing::None).then_some(self.step.0)
    }

    /// Returns the observations, sorted by time.
    pub fn rows(&self) -> &[Observation] {
        &self.rows
    }

    /// Calls `work` with the rows in file order, and then restores time order.
    ///
    /// Rows that were joined from several files stay in time order.
    pub fn in_file_order<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        if self.file_names.len() == 1 {
            self.rows.sort_unstable_by_key(|row| row.line);
        }
        let outcome = work(self);
        timeline::sort(&mut self.rows);
        outcome
    }

    /// Creates an error whose message is `fault`, prefixed with the file and line of `row`.
    ///
    /// `row` must come from this series.
    pub fn error_at(&self, row: &Observation, fault: impl std::fmt::Display) -> Error {
        format!("{}, line {}: {fault}", self.file_names[usize::from(row.file)], row.line).into()
    }

    /// Removes the rows of the last `times` distinct timestamps, and frees their memory.
    ///
    /// Returns those rows in time order, and the number of seconds that each represents. A row
    /// represents the time until the next row if that is within three [time
    /// steps](Self::step_seconds), and one step otherwise. Rows with the same timestamp share that
    /// time. If the data have no timestamps, up to `times` rows are removed, and each represents
    /// one hour.
    pub fn take_last(&mut self, times: usize) -> (Vec<Observation>, Vec<f32>) {
        let mut seconds = Vec::new();
        if self.timing == Timing::None {
            seconds.resize(times.min(self.rows.len()), HOUR as f32);
        } else {
            for moment in timeline::moments(&self.rows).rev().take(times) {
                let now = moment[0].seconds();
                let span = self.file_steps[usize::from(moment[0].file)]
                    .span(now, self.next_seconds.replace(now));
                seconds.extend(
                    moment.iter().map(|_| span as f32 / self.timing.rows_sharing(moment) as f32),
                );
            }
            seconds.reverse();
        }
        let rows = self.rows.split_off(self.rows.len() - seconds.len());
        self.rows.shrink_to_fit();
        (rows, seconds)
    }
}

/// Hourly data that are joined to one-minute data must keep their hourly step.
fn file_steps(rows: &[Observation], files: usize, step: Step) -> Vec<Step> {
    let of_file = |intervals: &Intervals| {
        let is_far = intervals.count() > 0
            && (intervals.step().0 > step.max_span() || step.0 > intervals.step().max_span());
        if is_far { intervals.step() } else { step }
    };
    if files == 1 {
        vec![step]
    } else {
        Intervals::in_each_file(rows, files).iter().map(of_file).collect()
    }
}

fn read_files(
    texts: Vec<Lines>,
    options: &Options,
    watch: &mut dyn FnMut(Progress) -> bool,
) -> Result<(Vec<File>, Vec<Observation>, Counts), Error> {
    if !(1..=usize::from(u16::MAX)).contains(&texts.len()) {
        return Err(format!("give between 1 and {} weather files", u16::MAX).into());
    }
    let choices = Choice::parse_all(&options.columns)?;
    let (sought, is_one_file) = (vec![None; choices.len()], texts.len() == 1);
    let mut loader = Loader {
        options,
        choices,
        sought,
        is_one_file,
        counts: Counts::default(),
        rows_read: 0,
        watch,
    };
    let (mut files, mut rows) = (Vec::new(), Vec::new());
    for (index, lines) in (0..=u16::MAX).zip(texts) {
        let (file, mut file_rows) = loader.file(lines)?;
        files.push(file);
        if index == 0 {
            rows = file_rows;
        } else {
            file_rows.iter_mut().for_each(|row| row.file = index);
            rows.append(&mut file_rows);
        }
    }
    loader.sought.into_iter().flatten().collect::<Result<(), _>>()?;
    if !is_one_file {
        join::check(&files)?;
        rows = join::join(&mut files, rows)?;
    }
    Ok((files, rows, loader.counts))
}
