//! A station's files as one series, and how much time each row of it stands for.

use crate::columns::choice::Choice;
use crate::columns::role::Role;
use crate::counts::Counts;
use crate::file::{File, Reading};
use crate::observation::{Mark, Observation};
use crate::options::{Assumed, Options, Progress};
use crate::origin::Origin;
use crate::site::Site;
use crate::time::timeline::{self, HOUR, Intervals, Step, Timing};
use crate::{gaps, join, usable};
use fogtab_input::{Error, Lines, Message, message};

/// One site's weather, read and found plausible.
pub struct Series {
    /// By time.
    rows: Vec<Observation>,
    timing: Timing,
    step: Step,
    /// The same for each file, but for one whose own step is far from it.
    file_steps: Vec<Step>,
    /// The time of the row after the last, once that has been taken.
    next_seconds: Option<i64>,
    file_names: Vec<String>,
    /// What was skipped and repaired.
    pub counts: Counts,
    /// How it was read.
    pub origin: Origin,
}

impl Series {
    /// Several files are joined by time. `watch` is told of the progress, and may stop it.
    pub fn read(
        texts: Vec<Lines>,
        options: &Options,
        assumed: Assumed,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        let (files, mut rows, mut counts) = read_files(texts, options, watch)?;
        let site = files.iter().fold(Site::default(), |site, file| site.or(file.site));
        let timing = files
            .iter()
            .map(|file| file.timing)
            .find(|&timing| timing != Timing::Steady)
            .unwrap_or(Timing::Steady);
        let file_names: Vec<String> = files.iter().map(|file| file.heading.file.clone()).collect();
        let sees = rows.iter().any(|row| row.sees());
        usable::pick(&mut rows, timing, &mut counts);
        let by_elevation =
            site.pressure_hpa(assumed.pressure_hpa).filter(|_| !assumed.is_pressure_given);
        let first = [
            assumed.temperature_c,
            assumed.humidity_percent,
            by_elevation.unwrap_or(assumed.pressure_hpa),
        ];
        gaps::fill(&mut rows, first, site, timing, &mut counts);
        rows.retain(|row| !row.is(Mark::Skipped));
        if !sees || rows.is_empty() {
            let skipped =
                counts.used + counts.without_visibility + counts.suspect + counts.summaries;
            let hints = files
                .iter()
                .flat_map(|file| &file.unused)
                .filter(|(role, _)| *role == Role::Visibility);
            return Err(message!(
                "{}: no row has a visibility ({} were skipped){}",
                file_names.join(", "),
                skipped,
                Message::join(hints.map(|(_, hint)| message!("; {}", *hint)), "")
            )
            .into());
        }
        counts.shared_time = timeline::moments(&rows)
            .filter(|moment| timing.sharers(moment) > 1)
            .map(<[_]>::len)
            .sum();
        let (step, origin) =
            (Intervals::between(&rows).step(), Origin::of(&files, site, by_elevation));
        let file_steps = file_steps(&rows, files.len(), step);
        Ok(Self { rows, timing, step, file_steps, next_seconds: None, file_names, counts, origin })
    }

    /// The record's own step, or `None` if it has no times.
    pub fn step_seconds(&self) -> Option<i64> {
        (self.timing != Timing::None).then_some(self.step.0)
    }

    /// By time.
    pub fn rows(&self) -> &[Observation] {
        &self.rows
    }

    /// Lends the series with its rows in their file's order; those of several files stay in order of time.
    pub fn in_file_order<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        if self.file_names.len() == 1 {
            self.rows.sort_unstable_by_key(|row| row.line);
        }
        let outcome = work(self);
        timeline::sort(&mut self.rows);
        outcome
    }

    /// A fault, at a row's file and line.
    pub fn error_at(&self, row: &Observation, fault: impl std::fmt::Display) -> Error {
        format!("{}, line {}: {fault}", self.file_names[usize::from(row.file)], row.line).into()
    }

    /// Takes the rows of up to `times` last times, each with the seconds that it stands for, and gives
    /// their memory back. Without times, each row stands for an hour.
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
                    moment.iter().map(|_| span as f32 / self.timing.sharers(moment) as f32),
                );
            }
            seconds.reverse();
        }
        let rows = self.rows.split_off(self.rows.len() - seconds.len());
        self.rows.shrink_to_fit();
        (rows, seconds)
    }
}

/// A year of hours that is joined to a week of minutes must keep its hours.
fn file_steps(rows: &[Observation], files: usize, step: Step) -> Vec<Step> {
    let of_file = |own: &Intervals| {
        let is_far =
            own.count() > 0 && (own.step().0 > step.reach() || step.0 > own.step().reach());
        if is_far { own.step() } else { step }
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
        return Err(format!("a record is 1 to {} files", u16::MAX).into());
    }
    let choices = Choice::parse_all(&options.columns)?;
    let (sought, is_one_file) = (vec![None; choices.len()], texts.len() == 1);
    let mut reading = Reading {
        options,
        choices,
        sought,
        is_one_file,
        counts: Counts::default(),
        rows_read: 0,
        watch,
    };
    let (mut files, mut rows) = (Vec::new(), Vec::new());
    for (place, lines) in (0..=u16::MAX).zip(texts) {
        let (file, mut own) = reading.file(lines)?;
        files.push(file);
        if place == 0 {
            rows = own;
        } else {
            own.iter_mut().for_each(|row| row.file = place);
            rows.append(&mut own);
        }
    }
    reading.sought.into_iter().flatten().collect::<Result<(), _>>()?;
    if !is_one_file {
        join::check(&files)?;
        rows = join::join(&files, rows)?;
    }
    Ok((files, rows, reading.counts))
}
