//! The straight line through ln W against ln V, and how far rows lie from it.

/// Neighbouring rows are nearly the same, so rows are left out in this many runs, and never at random.
pub(super) const BLOCKS: usize = 4;

/// How a ratio is spread over the rows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// Half of the rows are below it.
    pub median: f64,
    /// The 5th percentile.
    pub low: f64,
    /// The 95th.
    pub high: f64,
}

impl Spread {
    /// A percentile that falls between two values is linear between them.
    pub(super) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut sorted: Vec<f64> = values.into_iter().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let [low, median, high] = [0.05, 0.5, 0.95].map(|part| {
            let place = part * sorted.len().saturating_sub(1) as f64;
            let at = |place: f64| sorted.get(place as usize).copied().unwrap_or(f64::NAN);
            at(place) + place.fract() * (at(place.ceil()) - at(place))
        });
        Self { median, low, high }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Law {
    pub lwc_at_1km_g_m3: f64,
    pub exponent: f64,
}

impl Law {
    /// By least squares, through visibilities in km and water contents.
    pub fn through<'a>(points: impl Iterator<Item = &'a [f64; 2]> + Clone) -> Self {
        let logs = points.map(|point| point.map(f64::ln));
        let count = logs.clone().count() as f64;
        let [mean_x, mean_y] =
            [0, 1].map(|axis| logs.clone().map(|log| log[axis]).sum::<f64>() / count);
        let (xx, xy) = logs.fold((0.0, 0.0), |(xx, xy), [x, y]| {
            (xx + (x - mean_x) * (x - mean_x), xy + (x - mean_x) * (y - mean_y))
        });
        // Rows at one visibility show no slope, and are taken as droplets of one size.
        let exponent = if xx > 1e-12 * count { xy / xx } else { -1.0 };
        Self { lwc_at_1km_g_m3: (mean_y - exponent * mean_x).exp(), exponent }
    }

    /// Its water content over a row's.
    pub fn over(self, &[km, lwc_g_m3]: &[f64; 2]) -> f64 {
        self.lwc_at_1km_g_m3 * km.powf(self.exponent) / lwc_g_m3
    }
}

/// For each row, in order of time: the law of the other blocks, over the row's own water content.
pub(super) fn left_out_ratios(points: &[[f64; 2]]) -> impl Iterator<Item = f64> {
    (0..BLOCKS).flat_map(|block| {
        let [start, end] = [block, block + 1].map(|edge| edge * points.len() / BLOCKS);
        let law = Law::through(points[..start].iter().chain(&points[end..]));
        points[start..end].iter().map(move |point| law.over(point))
    })
}
