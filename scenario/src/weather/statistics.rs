//! Time-weighted availability and exceedance statistics.
//!
//! The attenuation exceeded for p % of the time is the lowest loss of any row such that the rows
//! with a higher loss represent at most p % of the time. Every row is kept, so the percentiles are
//! exact and need no histogram or interpolation.

use std::collections::BTreeMap;

/// A component of the path loss, for [`Analysis::exceeded_db`](super::Analysis::exceeded_db).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Gaseous absorption by oxygen and water vapour.
    Gas,
    /// Fog attenuation. On an FSO link, it is the attenuation by whatever reduced the visibility.
    Fog,
    /// Rain attenuation.
    Rain,
    /// The total path loss: the other three, plus the free-space path loss or geometric loss.
    Total,
}

/// The share of the time for which the total path loss is within the link budget, and the causes of
/// the outages.
///
/// If the data have no timestamps, each row counts as one hour.
#[doc(alias = "outage")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Availability {
    /// The availability over all the data, in percent.
    pub percent: f64,
    /// The outage hours in which the link budget is exceeded even without fog and rain.
    pub hours_lost_to_gas: f64,
    /// The remaining outage hours in which fog attenuation is at least as high as rain attenuation.
    pub hours_lost_to_fog: f64,
    /// The remaining outage hours in which rain attenuation is higher than fog attenuation.
    pub hours_lost_to_rain: f64,
    /// The month with the lowest availability, such as `2025-02`, and that availability in percent.
    ///
    /// A month is ignored if its data cover less than a day and less than half as long as those of
    /// the best-covered month. The value is `None` if the data have no timestamps.
    pub worst_month: Option<(String, f64)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    /// Excludes gaseous absorption if that is unknown.
    pub total_db: f64,
    pub fog_db: f64,
    pub rain_db: f64,
    pub seconds: f32,
    /// Months since January of year 0.
    pub month: u16,
    /// Whether the true loss may be higher, as for `Level::is_bound`.
    pub is_bound: bool,
    pub has_snow: bool,
}

const _: () = assert!(size_of::<Sample>() == 32);

#[derive(Debug)]
pub(super) struct Samples {
    all: Vec<Sample>,
    spreading_db: f64,
    pub total_seconds: f64,
}

impl Sample {
    #[inline]
    fn loss_db(&self, part: Part, spreading_db: f64) -> f64 {
        match part {
            Part::Gas => self.total_db - spreading_db - self.fog_db - self.rain_db,
            Part::Fog => self.fog_db,
            Part::Rain => self.rain_db,
            Part::Total => self.total_db,
        }
    }
}

fn seconds_of<'a>(samples: impl IntoIterator<Item = &'a Sample>) -> f64 {
    samples.into_iter().fold(0.0, |sum, sample| sum + f64::from(sample.seconds))
}

impl Samples {
    pub fn new(all: Vec<Sample>, spreading_db: f64) -> Self {
        Self { total_seconds: seconds_of(&all), all, spreading_db }
    }

    pub fn snow_percent(&self) -> f64 {
        100.0 * seconds_of(self.all.iter().filter(|sample| sample.has_snow)) / self.total_seconds
    }

    /// The lowest loss among the rows whose true loss may be higher.
    pub fn lowest_bound_db(&self, part: Part) -> Option<f64> {
        self.all
            .iter()
            .filter(|sample| sample.is_bound)
            .map(|sample| sample.loss_db(part, self.spreading_db))
            .reduce(f64::min)
    }

    pub fn availability(&self, budget_db: f64, has_times: bool) -> Availability {
        let ([mut gas, mut fog, mut rain], mut months) =
            ([0.0; 3], BTreeMap::<u16, [f64; 2]>::new());
        for run in self.all.chunk_by(|a, b| a.month == b.month) {
            let [all, lost] = months.entry(run[0].month).or_default();
            *all += seconds_of(run);
            for sample in run.iter().filter(|sample| sample.total_db > budget_db) {
                let is_due_to_gas = sample.total_db - sample.fog_db - sample.rain_db > budget_db;
                let cause = if is_due_to_gas {
                    &mut gas
                } else if sample.fog_db >= sample.rain_db {
                    &mut fog
                } else {
                    &mut rain
                };
                *cause += f64::from(sample.seconds);
                *lost += f64::from(sample.seconds);
            }
        }
        let fullest = months.values().map(|month| month[0]).fold(0.0, f64::max);
        let percents = months
            .iter()
            .filter(|(_, [all, _])| has_times && *all >= (0.5 * fullest).min(86_400.0))
            .map(|(month, [all, lost])| (month, 100.0 * (all - lost) / all));
        Availability {
            percent: 100.0 * (self.total_seconds - (gas + fog + rain)).max(0.0)
                / self.total_seconds,
            hours_lost_to_gas: gas / 3600.0,
            hours_lost_to_fog: fog / 3600.0,
            hours_lost_to_rain: rain / 3600.0,
            worst_month: percents
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(month, percent)| (format!("{}-{:02}", month / 12, month % 12 + 1), percent)),
        }
    }

    /// The loss exceeded for each of `percents` of the time. `percents` must be in ascending order.
    pub fn exceeded(&mut self, part: Part, percents: &[f64]) -> Vec<f64> {
        let (spreading_db, total_seconds) = (self.spreading_db, self.total_seconds);
        let descending = |a: &Sample, b: &Sample| {
            b.loss_db(part, spreading_db).total_cmp(&a.loss_db(part, spreading_db))
        };
        // The 1e-14 keeps a time that equals the percentage exactly from rounding below it.
        let allowed = |percent: f64| total_seconds * percent / 100.0 * (1.0 + 1e-14);
        // Only the worst rows need sorting. Select more of them until they cover the longest time.
        let (longest, mut count) =
            (allowed(percents.last().copied().unwrap_or(0.0)), self.all.len() / 8);
        while count > 0 && count < self.all.len() {
            self.all.select_nth_unstable_by(count, descending);
            if seconds_of(&self.all[..count]) > longest {
                break;
            }
            count *= 3;
        }
        let count = if count == 0 { self.all.len() } else { count.min(self.all.len()) };
        let worst = &mut self.all[..count];
        worst.sort_unstable_by(descending);
        let (mut index, mut seconds_above) = (0, 0.0);
        let level = |&percent: &f64| {
            while index + 1 < count
                && seconds_above + f64::from(worst[index].seconds) <= allowed(percent)
            {
                seconds_above += f64::from(worst[index].seconds);
                index += 1;
            }
            worst[index].loss_db(part, spreading_db)
        };
        percents.iter().map(level).collect()
    }
}
