//! A link through a record: each row's losses, and the figures over them all.

use super::counts::{Count, Counts};
use super::losses::{Path, RowLosses};
use super::notes;
use super::record::{Record, in_row};
use super::statistics::{Availability, Part, Sample, Samples};
use crate::link::{Counted, Engine, Notes, Request, no_total};
use crate::{Carrier, Error};
use chrono::{DateTime, Datelike};
use fogtab::link::Aim;
use fogtab::link::{Caveats, GasModel, Losses};
use fogtab::{Contrast, Distance, Fog, Loss, RainModel};
use fogtab_records::{Observation, Origin, Progress, Series, by_day_km};
use rayon::prelude::*;

const PERCENTS: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
const PIECES_AT_ONCE: usize = 32;
const TIMES_AT_ONCE: usize = 1 << 16;
const QUARTER_MILE_KM: f64 = 0.402_336;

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
    /// snow, dust or rain that was reported.
    pub is_bound: bool,
}

/// What a record says of a link.
#[non_exhaustive]
pub struct Analysis {
    /// The wave.
    pub carrier: Carrier,
    /// The path's length.
    pub distance: Distance,
    /// Where a slant path leads.
    pub aim: Option<Aim>,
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
    /// The availability at the low end of a range of fogs, or of a water content alone.
    pub best_percent: Option<f64>,
    /// Whether a figure is only a bound: either of the next two holds, or a laser's worst row is at the cap.
    pub is_bound: bool,
    /// As [`Level::is_bound`], for the availability.
    pub may_be_lower: bool,
    /// Whether a laser fails in rows whose visibility is at the station's cap, and so may have been better.
    pub may_be_higher: bool,
    /// Whether most rows have no temperature, or no moisture, from the record.
    pub air_is_assumed: bool,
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
    /// Those of the notes that say that an input has no effect, or is probably wrong.
    pub warnings: Notes,
    pub(super) request: Request,
    pub(super) has_range: bool,
    pub(super) origin: Origin,
    pub(super) gas_model: Option<GasModel>,
    pub(super) rain_model: Option<RainModel>,
    counts: Counts,
    samples: Samples,
}

/// What is summed over the rows, besides their samples.
#[derive(Clone, Copy, Default)]
struct Tally {
    counts: Counts,
    caveats: Caveats,
    /// The time lost even at the low end of each row's range.
    surely_lost_seconds: f64,
    /// Whether a row fails only by the loss of a visibility that is at the cap.
    fails_at_cap: bool,
    /// The highest such loss.
    fog_at_cap_db: f64,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.counts += other.counts;
        self.caveats |= other.caveats;
        self.surely_lost_seconds += other.surely_lost_seconds;
        self.fails_at_cap |= other.fails_at_cap;
        self.fog_at_cap_db = self.fog_at_cap_db.max(other.fog_at_cap_db);
    }
}

impl Record {
    /// The figures over the whole record.
    pub fn analyse(
        mut self,
        engine: &Engine<'_>,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Analysis, Error> {
        let path = self.path(engine)?;
        let has_rain = self.series.rows().iter().any(|row| row.rain_mm_h().is_some());
        let (samples, tally) = take_samples(&mut self.series, &path, watch)?;
        let mut samples = Samples::new(samples, path.clear.spreading.db());
        let (Self { request, series, is_site_given, is_on_site }, counts) = (self, tally.counts);
        let (budget, has_total) = (path.plan.budget.tolerated(), path.gas_model.is_some());
        let has_times = series.step_seconds().is_some();
        let availability =
            budget.filter(|_| has_total).map(|budget| samples.availability(budget.db(), has_times));
        // A percentage that is less than one row's share of the record says nothing.
        let (percents, too_rare): (Vec<f64>, Vec<f64>) = PERCENTS
            .into_iter()
            .partition(|percent| counts[Count::Used] as f64 * percent >= 100.0 - 1e-9);
        let mut exceeded = levels(&mut samples, &[&[0.0], &percents[..]].concat(), has_total);
        let worst = exceeded.remove(0);
        exceeded.reverse();
        let facts = notes::Facts {
            series: &series,
            request: &request,
            counts: &counts,
            path: &path,
            caveats: tally.caveats,
            is_site_given,
            is_on_site,
            engine,
            snow_percent: samples.snow_percent(),
            night_factor: path.fog_db_per_km(by_day_km(QUARTER_MILE_KM))?
                / path.fog_db_per_km(QUARTER_MILE_KM)?,
        };
        let has_range = request.fog == Some(Fog::ANY) || counts[Count::WaterAlone] > 0;
        let best_percent = 100.0 * (samples.total_seconds - tally.surely_lost_seconds).max(0.0)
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
                .then(|| no_total(path.plan.carrier.wave).render(engine.syntax())),
            left_out: Counted {
                rain: has_rain || path.sees_all(),
                snow: path.sees_all(),
                cloud: false,
            }
            .left_out(&request),
            notes: facts.notes(),
            warnings: facts.on_inputs().warnings(),
            gas_model: path.gas_model,
            rain_model: (has_rain && (!path.sees_all() || counts[Count::Rain] > 0))
                .then_some(path.rain_model),
            snow_percent: facts.snow_percent,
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

/// Works from the end, so that the rows give their memory back as the samples take it.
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
    for (sample, seen) in samples.iter_mut().zip(rows) {
        let RowLosses { losses, is_bound, caveats, spared_db, .. } =
            path.losses(seen, &mut tally.counts).map_err(|error| in_row(series, seen, &error))?;
        if day_and_month.0 != seen.seconds().div_euclid(86_400) {
            let date = DateTime::from_timestamp(seen.seconds(), 0).unwrap_or_default();
            day_and_month = (
                seen.seconds().div_euclid(86_400),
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
            has_snow: seen.has_snow(),
        };
        tally.caveats |= caveats;
        tally.surely_lost_seconds +=
            if total_db - spared_db > budget_db { f64::from(seconds) } else { 0.0 };
        if path.is_laser && seen.is_capped() {
            tally.fails_at_cap |= total_db > budget_db && total_db - fog_db <= budget_db;
            tally.fog_at_cap_db = tally.fog_at_cap_db.max(fog_db);
        }
    }
    Ok(tally)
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
