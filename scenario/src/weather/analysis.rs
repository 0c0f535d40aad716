//! Evaluates a link for every row of weather station data, and summarises the losses as statistics.

use super::counts::{Count, Counts};
use super::losses::{Path, RowLosses};
use super::notes;
use super::record::{Record, at_row};
use super::statistics::{Availability, Part, Sample, Samples};
use crate::link::{Engine, IncludedLosses, Notes, Request, missing_gas_model};
use crate::{Carrier, Error};
use chrono::{DateTime, Datelike};
use fogtab::link::Aim;
use fogtab::link::{Caveats, GasModel, Losses};
use fogtab::{Contrast, Distance, Fog, Loss, RainModel};
use fogtab_records::{Observation, Origin, Progress, Series, by_day_km};
use rayon::prelude::*;

/// The time percentages for which the attenuation exceeded is reported.
const PERCENTS: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
/// The number of parallel tasks in one batch of rows.
const PIECES_AT_ONCE: usize = 32;
const TIMES_AT_ONCE: usize = 1 << 16;
const QUARTER_MILE_KM: f64 = 0.402_336;

/// The attenuation that is exceeded for a given percentage of the time.
///
/// Each loss is ranked separately, so the fog, rain and total values may come from different rows.
#[doc(alias = "exceedance")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// The percentage of the time for which these losses are exceeded. It is 0 for the worst case.
    pub percent: f64,
    /// The fog attenuation, in dB.
    pub fog_db: f64,
    /// The rain attenuation, in dB.
    pub rain_db: f64,
    /// The total path loss, in dB, or `None` if no model gives the gaseous absorption.
    pub total_db: Option<f64>,
    /// Whether the true loss may be higher. That is so if it depends on rows whose visibility is
    /// only an upper limit, on clamped rows, or on rows with snow, hail, dust or rain that is not
    /// included. It is also so if any rain was skipped.
    pub is_bound: bool,
}

/// The availability and attenuation statistics of a link, calculated from weather station data.
///
/// [`Record::analyse`] returns it. The [module documentation](super) has an example.
#[non_exhaustive]
pub struct Analysis {
    /// The carrier frequency and wavelength.
    pub carrier: Carrier,
    /// The path length.
    pub distance: Distance,
    /// The elevation angle and end height of a slant path, or `None` for a horizontal path.
    pub aim: Option<Aim>,
    /// The contrast threshold at which the reported visibilities are defined. The default is 5 %.
    pub contrast: Contrast,
    /// The name of the fog type, or `measured` if none was given and the data have a liquid water
    /// content.
    pub fog: String,
    /// The link budget, which is the maximum path loss, if the request gives one.
    pub budget: Option<Loss>,
    /// The losses in a vacuum: free-space path loss or geometric loss only.
    pub clear: Losses,
    /// The availability, or `None` if there is no link budget or no model of gaseous absorption.
    pub availability: Option<Availability>,
    /// The availability, in percent, at the low end of the fog attenuation range.
    ///
    /// There is a range with [`Fog::ANY`], and for rows that have a liquid water content but no
    /// matching visibility. All other results use the high end of that range.
    pub best_percent: Option<f64>,
    /// Whether any result is only a bound.
    ///
    /// It is true if [`may_be_lower`](Self::may_be_lower) or [`may_be_higher`](Self::may_be_higher)
    /// is, or if the worst case of an FSO link occurs at the station's maximum reportable
    /// visibility.
    pub is_bound: bool,
    /// Whether the true availability may be lower, for the reasons given at [`Level::is_bound`].
    pub may_be_lower: bool,
    /// Whether the true availability may be higher, because an FSO link has outages in rows at the
    /// station's maximum reportable visibility.
    pub may_be_higher: bool,
    /// Whether the atmospheric conditions are mostly assumed: more than half of the rows have no
    /// temperature, or no humidity, reported within the previous 6 hours.
    pub air_is_assumed: bool,
    /// The time that the data cover, in hours, or `None` if they have no timestamps.
    pub hours: Option<f64>,
    /// The percentage of the time with falling or blowing snow.
    pub snow_percent: f64,
    /// The highest fog attenuation, rain attenuation and total path loss of any row.
    pub worst: Level,
    /// The attenuation exceeded for 10, 1, 0.1 and 0.01 % of the time, in that order. The entry for
    /// p % is present only if there are at least 100/p rows.
    pub exceeded: Vec<Level>,
    /// The highest percentage that is missing from [`exceeded`](Self::exceeded) because there are
    /// too few rows.
    pub too_rare_percent: Option<f64>,
    /// The reason why the total path loss is unknown, if it is.
    pub no_total_reason: Option<String>,
    /// The effects that the total path loss does not include, as text.
    pub left_out: String,
    /// Notes on the assumptions and limits of the results, to be shown with them.
    pub notes: Vec<String>,
    /// The notes that warn that an input has no effect or is probably wrong.
    pub warnings: Notes,
    /// The list of the unused columns, with advice on using them. If there is one, the first of the
    /// [`notes`](Self::notes) repeats it after the assumptions that those columns might replace.
    pub unused_columns: Option<String>,
    pub(super) assumptions: Vec<String>,
    pub(super) request: Request,
    pub(super) has_range: bool,
    pub(super) origin: Origin,
    pub(super) gas_model: Option<GasModel>,
    pub(super) rain_model: Option<RainModel>,
    counts: Counts,
    samples: Samples,
}

/// Totals that are accumulated over the rows.
#[derive(Clone, Copy, Default)]
struct Tally {
    counts: Counts,
    caveats: Caveats,
    /// The outage time at the low end of each row's fog attenuation range.
    best_case_outage_seconds: f64,
    /// Whether fog attenuation causes an outage in a row at the maximum reportable visibility.
    fails_at_cap: bool,
    /// The highest fog attenuation of any row at that visibility.
    fog_at_cap_db: f64,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.counts += other.counts;
        self.caveats |= other.caveats;
        self.best_case_outage_seconds += other.best_case_outage_seconds;
        self.fails_at_cap |= other.fails_at_cap;
        self.fog_at_cap_db = self.fog_at_cap_db.max(other.fog_at_cap_db);
    }
}

impl Record {
    /// Evaluates the link for every row, and returns its availability and attenuation statistics.
    ///
    /// `watch` receives progress reports, and cancels the calculation by returning `false`. The
    /// [module documentation](super) has an example.
    ///
    /// # Errors
    ///
    /// Returns an error if:
    ///
    /// - [`Record::check`] rejects the request;
    /// - the request has no fog type, and a row without a liquid water content needs one;
    /// - the conditions in a row are outside the range of the models and cannot be clamped to it,
    ///   in which case the message names the file and line;
    /// - `watch` returns `false`.
    pub fn analyse(
        mut self,
        engine: &Engine<'_>,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Analysis, Error> {
        let path = self.path(engine)?;
        let has_rain = self.series.rows().iter().any(|row| row.rain_mm_h().is_some());
        let (samples, tally) = take_samples(&mut self.series, &path, watch)?;
        let mut samples = Samples::new(samples, path.clear.spreading.db());
        let (Self { request, series, is_site_given, ground_is_from_site }, counts) =
            (self, tally.counts);
        let (budget, has_total) = (path.plan.budget.tolerated(), path.gas_model.is_some());
        let has_times = series.step_seconds().is_some();
        let availability =
            budget.filter(|_| has_total).map(|budget| samples.availability(budget.db(), has_times));
        // A percentage below one row's share of the data cannot be estimated.
        let (percents, too_rare): (Vec<f64>, Vec<f64>) = PERCENTS
            .into_iter()
            .partition(|percent| counts[Count::Used] as f64 * percent >= 100.0 - 1e-9);
        let mut exceeded = levels(&mut samples, &[&[0.0], &percents[..]].concat(), has_total);
        exceeded.iter_mut().for_each(|level| level.is_bound |= counts[Count::RainSkipped] > 0);
        let worst = exceeded.remove(0);
        exceeded.reverse();
        let context = notes::NoteContext {
            series: &series,
            request: &request,
            counts: &counts,
            path: &path,
            caveats: tally.caveats,
            is_site_given,
            ground_is_from_site,
            engine,
            snow_percent: samples.snow_percent(),
            night_factor: path.fog_db_per_km(by_day_km(QUARTER_MILE_KM))?
                / path.fog_db_per_km(QUARTER_MILE_KM)?,
        };
        let assumptions = context.assumptions(has_rain);
        let unused_columns = context.unused_columns(!assumptions.is_empty());
        let first_note = unused_columns
            .as_ref()
            .map(|list| [&assumptions[..], std::slice::from_ref(list)].concat().join("; "));
        let has_range = request.fog == Some(Fog::ANY) || counts[Count::WaterAlone] > 0;
        let best_percent = 100.0
            * (samples.total_seconds - tally.best_case_outage_seconds).max(0.0)
            / samples.total_seconds;
        let may_be_higher = has_total && tally.fails_at_cap;
        let is_worst_at_cap = worst.fog_db > 0.0 && tally.fog_at_cap_db >= worst.fog_db;
        Ok(Analysis {
            carrier: path.plan.carrier,
            distance: path.distance,
            aim: path.slant.map(|slant| slant.0),
            contrast: path.contrast,
            fog: path.fog.and_then(|fog| engine.fog_name(fog)).unwrap_or("measured").into(),
            clear: path.clear,
            best_percent: availability
                .as_ref()
                .filter(|_| has_range)
                .map(|found| best_percent.max(found.percent)),
            is_bound: worst.is_bound || may_be_higher || is_worst_at_cap,
            may_be_lower: worst.is_bound,
            may_be_higher,
            air_is_assumed: 2 * series.counts.air_assumed > series.counts.used,
            hours: has_times.then_some(samples.total_seconds / 3600.0),
            too_rare_percent: too_rare.last().copied(),
            no_total_reason: (!has_total)
                .then(|| missing_gas_model(path.plan.carrier.wave).render(engine.syntax())),
            left_out: IncludedLosses {
                rain: has_rain || path.visibility_covers_all_loss(),
                snow: path.visibility_covers_all_loss(),
                cloud: false,
            }
            .left_out(&request),
            notes: first_note.into_iter().chain(context.notes()).collect(),
            unused_columns,
            assumptions,
            warnings: context.on_inputs().warnings(),
            gas_model: path.gas_model,
            rain_model: (has_rain
                && (!path.visibility_covers_all_loss() || counts[Count::Rain] > 0))
                .then_some(path.rain_model),
            snow_percent: context.snow_percent,
            origin: series.origin,
            budget,
            availability,
            worst,
            exceeded,
            request,
            has_range,
            counts,
            samples,
        })
    }
}

/// Consumes the rows from the end, so that their memory is freed as the samples grow.
fn take_samples(
    series: &mut Series,
    path: &Path<'_>,
    watch: &mut dyn FnMut(Progress) -> bool,
) -> Result<(Vec<Sample>, Tally), Error> {
    let mut samples = Vec::with_capacity(series.rows().len());
    let mut tally = Tally { counts: Counts::of(&series.counts), ..Tally::default() };
    while !series.rows().is_empty() {
        let ((rows, seconds), first) = (series.take_last(TIMES_AT_ONCE), samples.len());
        samples.extend(seconds.into_iter().map(|seconds| Sample { seconds, ..Sample::default() }));
        // Costly rows come in smaller batches, so that the watcher can stop the work soon.
        let batch_rows = TIMES_AT_ONCE / path.relative_cost();
        let (piece_rows, mut done) = (batch_rows / PIECES_AT_ONCE, first);
        for (samples, rows) in samples[first..].chunks_mut(batch_rows).zip(rows.chunks(batch_rows))
        {
            let tallies: Vec<_> = match rows.len() > piece_rows {
                true => (samples.par_chunks_mut(piece_rows).zip(rows.par_chunks(piece_rows)))
                    .map(|(samples, rows)| fill(series, path, samples, rows))
                    .collect(),
                false => vec![fill(series, path, samples, rows)],
            };
            for piece in tallies {
                tally.add(piece?);
            }
            done += rows.len();
            Progress::report("working", done, watch)?;
        }
    }
    Ok((samples, tally))
}

fn fill(
    series: &Series,
    path: &Path<'_>,
    samples: &mut [Sample],
    rows: &[Observation],
) -> Result<Tally, Error> {
    let (mut tally, mut day_and_month) = (Tally::default(), (i64::MAX, 0));
    let budget_db = path.plan.budget.tolerated().map_or(f64::INFINITY, Loss::db);
    for (sample, row) in samples.iter_mut().zip(rows) {
        let RowLosses { losses, is_bound, caveats, fog_range_db, .. } =
            path.losses(row, &mut tally.counts).map_err(|error| at_row(series, row, &error))?;
        if day_and_month.0 != row.seconds().div_euclid(86_400) {
            let date = DateTime::from_timestamp(row.seconds(), 0).unwrap_or_default();
            day_and_month = (
                row.seconds().div_euclid(86_400),
                (12 * date.year() as u32 + date.month0()) as u16,
            );
        }
        let (total_db, fog_db, rain_db) = (losses.total.db(), losses.fog.db(), losses.rain.db());
        let (seconds, month) = (sample.seconds, day_and_month.1);
        *sample = Sample {
            total_db,
            fog_db,
            rain_db,
            seconds,
            month,
            is_bound,
            has_snow: row.has_snow(),
        };
        tally.caveats |= caveats;
        tally.best_case_outage_seconds +=
            if total_db - fog_range_db > budget_db { f64::from(seconds) } else { 0.0 };
        if path.is_fso && row.is_capped() {
            tally.fails_at_cap |= total_db > budget_db && total_db - fog_db <= budget_db;
            tally.fog_at_cap_db = tally.fog_at_cap_db.max(fog_db);
        }
    }
    Ok(tally)
}

fn levels(samples: &mut Samples, percents: &[f64], has_total: bool) -> Vec<Level> {
    let [fog, rain, total] =
        [Part::Fog, Part::Rain, Part::Total].map(|part| samples.exceeded(part, percents));
    let lowest_bound_db = samples.lowest_bound_db(Part::Total);
    let level = |index: usize| Level {
        percent: percents[index],
        fog_db: fog[index],
        rain_db: rain[index],
        total_db: has_total.then_some(total[index]),
        is_bound: lowest_bound_db.is_some_and(|lowest| lowest <= total[index]),
    };
    (0..percents.len()).map(level).collect()
}

impl Analysis {
    /// Returns the number of rows in a category.
    pub fn count(&self, count: Count) -> usize {
        self.counts[count]
    }

    /// Returns the loss, in dB, that is exceeded for each of `percents` of the time.
    ///
    /// `percents` must be in ascending order, from 0 to 100. The result is `None` for [`Part::Gas`]
    /// and [`Part::Total`] if no model gives the gaseous absorption.
    pub fn exceeded_db(&mut self, part: Part, percents: &[f64]) -> Option<Vec<f64>> {
        (self.gas_model.is_some() || matches!(part, Part::Fog | Part::Rain))
            .then(|| self.samples.exceeded(part, percents))
    }
}
