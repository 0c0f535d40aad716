//! A link through a record: each row's losses, and the figures over them all.

use super::counts::{Count, Counts};
use super::losses::{Path, RowLosses};
use super::observation::{Mark, Observation};
use super::options::{Progress, report};
use super::record::{Origin, PROGRESS_ROWS, Record};
use super::role::Role;
use super::statistics::{Availability, Part, Sample, Samples};
use super::timeline::{self, Timing};
use super::{notes, site};
use crate::link::{Engine, Request, left_out, no_total_reason};
use crate::{Carrier, Error};
use chrono::{DateTime, Datelike};
use fogtab::link::{Caveats, GasModel, Losses};
use fogtab::{Contrast, Distance, Loss, RainModel};
use fogtab_input::push_number;
use rayon::prelude::*;
use std::fmt::Write;

const PERCENTS: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
const PIECE_ROWS: usize = 2048;
const QUARTER_MILE_KM: f64 = 0.402_336;
const ROWS_HEADER: &str = "line,time,visibility_km,temperature_c,humidity_percent,pressure_hpa,free_space_db,gas_db,fog_db,total_db,clamped,\
    spreading_db,rain_mm_h,rain_db,reported_visibility_km,censored,night,snow,lwc_g_m3\n";

/// The losses that are exceeded for a part of the time, each ranked on its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// Of the time.
    pub percent: f64,
    /// To fog.
    pub fog_db: f64,
    /// To rain.
    pub rain_db: f64,
    /// `None` where no model gives the gas.
    pub total_db: Option<f64>,
    /// Whether the true level may be higher: it rests on bounded or clamped rows, or leaves out
    /// snow or rain that was reported.
    pub is_bound: bool,
}

/// What a record says of a link.
#[non_exhaustive]
pub struct Analysis {
    /// The wave.
    pub carrier: Carrier,
    /// The path's length.
    pub distance: Distance,
    /// Of the record's visibilities.
    pub contrast: Contrast,
    /// The fog that it is taken to be; `measured` where water contents stand in for one.
    pub fog: String,
    /// The loss that the link tolerates.
    pub budget: Option<Loss>,
    /// The losses in a vacuum.
    pub clear: Losses,
    /// `None` without a budget, or a gas model.
    pub availability: Option<Availability>,
    /// As [`Level::is_bound`], for the availability.
    pub is_bound: bool,
    /// The time covered; `None` where there are no times.
    pub hours: Option<f64>,
    /// Of the time.
    pub snow_percent: f64,
    /// The worst rows' losses.
    pub worst: Level,
    /// From 10 % down, as far as the record is long enough to say.
    pub exceeded: Vec<Level>,
    /// The next percentage down, where the record is too short for it.
    pub too_rare_percent: Option<f64>,
    /// Why there are no totals.
    pub no_total_reason: Option<String>,
    /// What the totals do not count.
    pub left_out: String,
    /// What to say beside the figures.
    pub notes: Vec<String>,
    pub(super) request: Request,
    pub(super) origin: Origin,
    pub(super) gas_model: Option<GasModel>,
    pub(super) rain_model: Option<RainModel>,
    counts: Counts,
    samples: Samples,
}

impl Record {
    /// Finds what is wrong with a request before a long record is read for it.
    pub fn check(engine: &Engine<'_>, request: &Request) -> Result<(), Error> {
        Path::new(engine, request).map(drop)
    }

    fn path<'a>(&self, engine: &'a Engine<'_>) -> Result<Path<'a>, Error> {
        if self.request.fog.is_none() && self.origin.layout.get(Role::Water).is_none() {
            return Err(crate::defaults::FOG_IS_NEEDED.into());
        }
        Path::new(engine, &self.request)
    }

    /// Gives `write` each row's losses as CSV, in the file's order.
    pub fn write_rows(
        &mut self,
        engine: &Engine<'_>,
        write: &mut dyn FnMut(&str) -> bool,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<(), Error> {
        let path = self.path(engine)?;
        self.rows.sort_unstable_by_key(|row| row.line);
        let piece_text = |piece: &[Observation]| {
            let (mut text, mut counts) = (String::new(), Counts::default());
            for seen in piece {
                push_row(
                    &mut text,
                    seen,
                    &self.losses(&path, seen, &mut counts)?,
                    path.gas_model.is_some(),
                    self.timing,
                );
            }
            Ok::<_, Error>(text)
        };
        let mut is_wanted = write(ROWS_HEADER);
        let outcome =
            self.rows.chunks(PROGRESS_ROWS / 4).enumerate().try_for_each(|(place, rows)| {
                let texts: Vec<_> = if is_wanted {
                    rows.par_chunks(PIECE_ROWS).map(piece_text).collect()
                } else {
                    Vec::new()
                };
                for text in texts {
                    is_wanted = is_wanted && write(&text?);
                }
                report(watch, "writing", place * PROGRESS_ROWS / 4)
            });
        timeline::sort(&mut self.rows);
        outcome
    }

    fn losses(
        &self,
        path: &Path<'_>,
        seen: &Observation,
        counts: &mut Counts,
    ) -> Result<RowLosses, Error> {
        Ok(path
            .losses(seen, counts)
            .map_err(|error| self.origin.heading.line_error(seen.line.into(), error))?)
    }

    /// The figures over the whole record.
    pub fn analyse(
        mut self,
        engine: &Engine<'_>,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Analysis, Error> {
        let path = self.path(engine)?;
        let has_rain = self.rows.iter().any(|row| row.is(Mark::HasRain));
        let (samples, caveats) = self.take_samples(&path, watch)?;
        let mut samples = Samples::new(samples, path.clear.spreading.db());
        let Self { request, timing, counts, origin, .. } = self;
        let (budget, has_total, has_times) =
            (path.plan.budget.tolerated(), path.gas_model.is_some(), timing != Timing::None);
        let availability =
            budget.filter(|_| has_total).map(|budget| samples.availability(budget.db(), has_times));
        // A percentage that is less than one row's share of the record says nothing.
        let (percents, too_rare): (Vec<f64>, Vec<f64>) = PERCENTS
            .into_iter()
            .partition(|percent| counts[Count::Used] as f64 * percent >= 100.0 - 1e-9);
        let mut exceeded = levels(&mut samples, &[&[0.0], &percents[..]].concat(), has_total);
        let worst = exceeded.remove(0);
        exceeded.reverse();
        let night_factor = path.fog_db_per_km(site::by_day_km(QUARTER_MILE_KM))?
            / path.fog_db_per_km(QUARTER_MILE_KM)?;
        let snow_percent = samples.snow_percent();
        let facts = notes::Facts {
            origin: &origin,
            request: &request,
            counts: &counts,
            path: &path,
            caveats,
            snow_percent,
            night_factor,
        };
        Ok(Analysis {
            carrier: path.plan.carrier,
            distance: path.plan.distance,
            contrast: path.contrast,
            fog: path.fog.and_then(|fog| engine.fog_name(fog)).unwrap_or("measured").into(),
            clear: path.clear,
            is_bound: worst.is_bound,
            hours: has_times.then_some(samples.total_seconds / 3600.0),
            too_rare_percent: too_rare.last().copied(),
            no_total_reason: (!has_total).then(|| no_total_reason(path.plan.carrier.wave)),
            left_out: left_out(&request, has_rain || path.is_laser, path.is_laser),
            notes: facts.notes(),
            gas_model: path.gas_model,
            rain_model: (has_rain && !path.is_laser).then_some(path.rain_model),
            budget,
            availability,
            snow_percent,
            worst,
            exceeded,
            request,
            origin,
            counts,
            samples,
        })
    }

    /// Works from the end, and gives the rows' memory back as the samples take it.
    fn take_samples(
        &mut self,
        path: &Path<'_>,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<(Vec<Sample>, Caveats), Error> {
        let (mut samples, mut caveats, mut next_seconds) =
            (Vec::with_capacity(self.rows.len()), Caveats::default(), None);
        while !self.rows.is_empty() {
            let (first, mut start) = (samples.len(), self.rows.len());
            if self.timing == Timing::None {
                start = start.saturating_sub(PROGRESS_ROWS);
                samples.resize(
                    first + self.rows.len() - start,
                    Sample { seconds: 3600.0, ..Sample::default() },
                );
            } else {
                for moment in timeline::moments(&self.rows).rev().take(PROGRESS_ROWS) {
                    let now = moment[0].seconds();
                    let seconds = timeline::span_seconds(now, next_seconds.replace(now)) as f32
                        / self.timing.sharers(moment) as f32;
                    samples.extend(moment.iter().map(|_| Sample { seconds, ..Sample::default() }));
                    start -= moment.len();
                }
                samples[first..].reverse();
            }
            let pieces = samples[first..]
                .par_chunks_mut(PIECE_ROWS)
                .zip(self.rows[start..].par_chunks(PIECE_ROWS));
            let tallies: Vec<_> = match self.rows.len() - start > PIECE_ROWS {
                true => pieces.map(|(samples, rows)| self.fill(path, samples, rows)).collect(),
                false => vec![self.fill(path, &mut samples[first..], &self.rows[start..])],
            };
            for tally in tallies {
                let (counts, noted) = tally?;
                self.counts += counts;
                caveats |= noted;
            }
            self.rows.truncate(start);
            self.rows.shrink_to_fit();
            report(watch, "working", samples.len())?;
        }
        Ok((samples, caveats))
    }

    fn fill(
        &self,
        path: &Path<'_>,
        samples: &mut [Sample],
        rows: &[Observation],
    ) -> Result<(Counts, Caveats), Error> {
        let (mut counts, mut caveats, mut day_and_month) =
            (Counts::default(), Caveats::default(), (i64::MAX, 0));
        for (sample, seen) in samples.iter_mut().zip(rows) {
            let RowLosses { losses, is_bound, has_snow, caveats: noted, .. } =
                self.losses(path, seen, &mut counts)?;
            if day_and_month.0 != seen.seconds().div_euclid(86_400) {
                let date = DateTime::from_timestamp(seen.seconds(), 0).unwrap_or_default();
                day_and_month = (
                    seen.seconds().div_euclid(86_400),
                    (12 * date.year() as u32 + date.month0()) as u16,
                );
            }
            let (total_db, fog_db, rain_db) =
                (losses.total.db(), losses.fog.db(), losses.rain.db());
            *sample = Sample {
                total_db,
                fog_db,
                rain_db,
                seconds: sample.seconds,
                month: day_and_month.1,
                is_bound,
                has_snow,
            };
            caveats |= noted;
        }
        Ok((counts, caveats))
    }
}

fn levels(samples: &mut Samples, percents: &[f64], has_total: bool) -> Vec<Level> {
    let [fog, rain, total] =
        [Part::Fog, Part::Rain, Part::Total].map(|part| samples.exceeded(part, percents));
    let least_bound_db = samples.least_bound_db(Part::Total);
    let level = |place: usize| Level {
        percent: percents[place],
        fog_db: fog[place],
        rain_db: rain[place],
        total_db: has_total.then_some(total[place]),
        is_bound: least_bound_db.is_some_and(|least| least <= total[place]),
    };
    (0..percents.len()).map(level).collect()
}

fn push_row(
    text: &mut String,
    seen: &Observation,
    found: &RowLosses,
    has_gas: bool,
    timing: Timing,
) {
    let numbers = |text: &mut String, numbers: &[Option<f64>]| {
        for number in numbers {
            number.inspect(|&number| push_number(text, number));
            text.push(',');
        }
    };
    let Losses { free_space, spreading, gas, fog, rain, total, .. } = found.losses;
    // Writing to a string cannot fail.
    let _ = match DateTime::from_timestamp(seen.seconds(), 0).filter(|_| timing != Timing::None) {
        Some(time) => write!(text, "{},{},", seen.line, time.naive_utc()),
        None => write!(text, "{},,", seen.line),
    };
    numbers(text, &[seen.daytime_visibility_km()]);
    numbers(
        text,
        &[
            seen.temperature_c.get(),
            seen.humidity_percent.get(),
            seen.pressure_hpa.get(),
            free_space.db(),
        ]
        .map(Some),
    );
    numbers(text, &[has_gas.then_some(gas.db()), Some(fog.db()), has_gas.then_some(total.db())]);
    let _ = write!(text, "{},", found.is_clamped);
    numbers(text, &[spreading.db(), found.rain_mm_h, rain.db()].map(Some));
    numbers(text, &[seen.reported_visibility_km()]);
    let _ =
        write!(text, "{},{},{},", seen.is(Mark::Censored), seen.is(Mark::Night), found.has_snow);
    seen.water_g_m3().inspect(|&g_m3| push_number(text, g_m3));
    text.push('\n');
}

impl Analysis {
    /// How many rows are of a kind.
    pub fn count(&self, count: Count) -> usize {
        self.counts[count]
    }

    /// The loss that is exceeded for each of `percents` of the time, which rise. `None` for what has no model.
    pub fn exceeded_db(&mut self, part: Part, percents: &[f64]) -> Option<Vec<f64>> {
        (self.gas_model.is_some() || matches!(part, Part::Fog | Part::Rain))
            .then(|| self.samples.exceeded(part, percents))
    }
}
