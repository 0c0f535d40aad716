//! Fits a power law between liquid water content W and visibility V, and cross-validates it.
//!
//! ```text
//! ln W = ln W₁ + p ln V
//! ```
//!
//! This is the form of the fog models in Zhang, Wang and Ma, "On The Extinction Characteristics of
//! Terahertz Wave in Fog". The fit is ordinary least squares on the logarithms, so it minimises
//! relative errors.

/// The number of cross-validation blocks. Neighbouring rows are strongly correlated, so contiguous
/// blocks of time are held out, never random rows.
pub(super) const BLOCKS: usize = 4;

/// The median and the 5th and 95th percentiles of a quantity over the measurements.
#[doc(alias = "percentiles")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The median.
    pub median: f64,
    /// The 5th percentile.
    pub low: f64,
    /// The 95th percentile.
    pub high: f64,
}

impl Spread {
    /// Interpolates linearly where a percentile falls between two values.
    pub(super) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut sorted: Vec<f64> = values.into_iter().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let [low, median, high] = [0.05, 0.5, 0.95].map(|fraction| {
            let rank = fraction * sorted.len().saturating_sub(1) as f64;
            let at = |rank: f64| sorted.get(rank as usize).copied().unwrap_or(f64::NAN);
            at(rank) + rank.fract() * (at(rank.ceil()) - at(rank))
        });
        Self { median, low, high }
    }
}

#[derive(Clone, Copy)]
pub(super) struct PowerLaw {
    pub lwc_at_1km_g_m3: f64,
    pub exponent: f64,
}

impl PowerLaw {
    /// Fits `[visibility in km, liquid water content in g/m³]` points by least squares.
    pub fn fit<'a>(points: impl Iterator<Item = &'a [f64; 2]> + Clone) -> Self {
        let logs = points.map(|point| point.map(f64::ln));
        let count = logs.clone().count() as f64;
        let [mean_x, mean_y] =
            [0, 1].map(|axis| logs.clone().map(|log| log[axis]).sum::<f64>() / count);
        let (xx, xy) = logs.fold((0.0, 0.0), |(xx, xy), [x, y]| {
            (xx + (x - mean_x) * (x - mean_x), xy + (x - mean_x) * (y - mean_y))
        });
        // A single visibility gives no slope, so assume a constant droplet size, for which W ∝ 1/V.
        let exponent = if xx > 1e-12 * count { xy / xx } else { -1.0 };
        Self { lwc_at_1km_g_m3: (mean_y - exponent * mean_x).exp(), exponent }
    }

    /// The ratio of the predicted liquid water content to the measured one.
    pub fn predicted_over_measured(self, &[km, lwc_g_m3]: &[f64; 2]) -> f64 {
        self.lwc_at_1km_g_m3 * km.powf(self.exponent) / lwc_g_m3
    }
}

/// For each row in time order, the ratio of predicted to measured liquid water content, from a fit
/// to the other blocks.
pub(super) fn cross_validation_ratios(points: &[[f64; 2]]) -> impl Iterator<Item = f64> {
    (0..BLOCKS).flat_map(|block| {
        let [start, end] = [block, block + 1].map(|edge| edge * points.len() / BLOCKS);
        let law = PowerLaw::fit(points[..start].iter().chain(&points[end..]));
        points[start..end].iter().map(move |point| law.predicted_over_measured(point))
    })
}
