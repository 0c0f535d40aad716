//! How much of the time a loss is exceeded.
//!
//! Stations report more often in fog, so rows cannot count alike: each stands for the time until
//! the next. Every row is kept, at 24 bytes, so that the percentiles are exact.

const LONGEST_ROW_SECONDS: i64 = 3 * 3600;
const LAST_ROW_SECONDS: i64 = 3600;

/// A row's place in the file takes the low bits of its key, so that rows of one time keep their order.
const PLACE_BITS: u32 = 28;
pub const MAX_ROWS: usize = 1 << PLACE_BITS;

#[derive(Clone, Copy)]
pub enum Part {
    Fog,
    Total,
}

struct Sample {
    /// The sort key of its time; after [`Samples::weigh`], its weight.
    key: i64,
    losses_db: [f64; 2],
}

#[derive(Default)]
pub struct Samples(Vec<Sample>);

impl Samples {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, seconds: i64, fog_db: f64, total_db: f64) {
        if self.0.len() == self.0.capacity() {
            // Doubling would reserve up to twice what a long record needs.
            self.0.reserve_exact(self.0.len() / 8 + 1024);
        }
        self.0.push(Sample {
            key: seconds << PLACE_BITS | self.0.len() as i64,
            losses_db: [fog_db, total_db],
        });
    }

    /// Without times, the rows weigh the same.
    pub fn weigh(mut self, has_times: bool) -> Weighed {
        self.0.sort_unstable_by_key(|sample| sample.key);
        let mut next_seconds = None;
        for sample in self.0.iter_mut().rev() {
            let seconds = sample.key >> PLACE_BITS;
            sample.key = next_seconds
                .filter(|_| has_times)
                .map_or(LAST_ROW_SECONDS, |next: i64| (next - seconds).min(LONGEST_ROW_SECONDS));
            next_seconds = Some(seconds);
        }
        Weighed { total_seconds: self.0.iter().map(|sample| sample.key).sum(), samples: self.0 }
    }
}

pub struct Weighed {
    samples: Vec<Sample>,
    pub total_seconds: i64,
}

impl Weighed {
    /// The part of the time for which the total loss is within `budget_db`.
    pub fn availability(&self, budget_db: f64) -> f64 {
        let within = self
            .samples
            .iter()
            .filter(|sample| sample.losses_db[Part::Total as usize] <= budget_db);
        within.map(|sample| sample.key).sum::<i64>() as f64 / self.total_seconds as f64
    }

    /// For each of `percents`, which rise: the smallest row's loss that is exceeded for no more
    /// than that much of the time. The worst loss comes with them.
    pub fn exceeded(&mut self, part: Part, percents: &[f64]) -> (f64, Vec<f64>) {
        let loss = |sample: &Sample| sample.losses_db[part as usize];
        self.samples.sort_unstable_by(|a, b| loss(b).total_cmp(&loss(a)));
        let (mut place, mut seconds_above) = (0, 0);
        let level = |percent: &f64| {
            // The nudge keeps a time that is exactly the percentage from rounding below it.
            let allowed_seconds = self.total_seconds as f64 * percent / 100.0 * (1.0 + 1e-14);
            while place + 1 < self.samples.len()
                && (seconds_above + self.samples[place].key) as f64 <= allowed_seconds
            {
                seconds_above += self.samples[place].key;
                place += 1;
            }
            loss(&self.samples[place])
        };
        (loss(&self.samples[0]), percents.iter().map(level).collect())
    }
}
