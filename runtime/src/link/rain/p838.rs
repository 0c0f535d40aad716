//! Specific attenuation by rain, following Recommendation ITU-R P.838-3 (1 to 1000 GHz).
//!
//! With the rain rate R in mm/h, the path elevation θ and the polarisation tilt τ:
//!
//! ```text
//! γ = k R^α  in dB/km
//! k = (kH + kV + (kH - kV) cos²θ cos 2τ) / 2
//! α = (kH αH + kV αV + (kH αH - kV αV) cos²θ cos 2τ) / 2k
//! ```
//!
//! Each of log₁₀ kH, αH, log₁₀ kV and αV is a sum of Gaussians in log₁₀ f plus a straight line. The
//! Gaussians of the four fits are interleaved, so that one vectorised loop evaluates them all.

use crate::kernel::double::{decay, exp, scalar_exp, scalar_ln};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::link::weather::{Polarisation, Rain};
use crate::{Attenuation, Wave};
use core::f64::consts::{LN_10, LOG10_E};

/// Σ a exp(-((x - b) / c)²) + slope x + offset, where x is log10 of the frequency in GHz.
struct Fit {
    terms: &'static [[f64; 3]],
    slope: f64,
    offset: f64,
}

/// The fits of log₁₀ k and α, from tables 1 to 4 of the Recommendation.
const HORIZONTAL: [Fit; 2] = [
    Fit {
        terms: &[
            [-5.33980, -0.10008, 1.13098],
            [-0.35351, 1.26970, 0.45400],
            [-0.23789, 0.86036, 0.15354],
            [-0.94158, 0.64552, 0.16817],
        ],
        slope: -0.18961,
        offset: 0.71147,
    },
    Fit {
        terms: &[
            [-0.14318, 1.82442, -0.55187],
            [0.29591, 0.77564, 0.19822],
            [0.32177, 0.63773, 0.13164],
            [-5.37610, -0.96230, 1.47828],
            [16.1721, -3.29980, 3.43990],
        ],
        slope: 0.67849,
        offset: -1.95537,
    },
];
const VERTICAL: [Fit; 2] = [
    Fit {
        terms: &[
            [-3.80595, 0.56934, 0.81061],
            [-3.44965, -0.22911, 0.51059],
            [-0.39902, 0.73042, 0.11899],
            [0.50167, 1.07319, 0.27195],
        ],
        slope: -0.16398,
        offset: 0.63297,
    },
    Fit {
        terms: &[
            [-0.07771, 2.33840, -0.76284],
            [0.56727, 0.95545, 0.54039],
            [-0.20238, 1.14520, 0.26809],
            [-48.2991, 0.791669, 0.116226],
            [48.5833, 0.791459, 0.116479],
        ],
        slope: -0.053739,
        offset: 0.83433,
    },
];

const FITS: [&Fit; 4] = [&HORIZONTAL[0], &HORIZONTAL[1], &VERTICAL[0], &VERTICAL[1]];
/// The highest number of terms in a fit, rounded up so that the four fits fill whole vectors.
const TERMS: usize = 6;

/// Columns of a, b and 1/c. Term `t` of fit `f` is at index `4 * t + f`.
static COLUMNS: [[f64; 4 * TERMS]; 3] = {
    let (mut columns, mut index) = ([[0.0; 4 * TERMS]; 3], 0);
    while index < 4 * TERMS {
        if index / 4 < FITS[index % 4].terms.len() {
            let [a, b, c] = FITS[index % 4].terms[index / 4];
            (columns[0][index], columns[1][index], columns[2][index]) = (a, b, 1.0 / c);
        }
        index += 1;
    }
    columns
};

/// Computes `[[kH, αH], [kV, αV]]` from log₁₀ of the frequency in GHz.
struct Coefficients(f64);

impl Task for Coefficients {
    type Output = [[f64; 2]; 2];

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Self::Output {
        let (x, [a, b, inverse_c], mut gaussians) = (self.0, &COLUMNS, [0.0; 4 * TERMS]);
        for i in 0..4 * TERMS {
            let distance = (x - b[i]) * inverse_c[i];
            gaussians[i] = a[i] * decay::<L>(-distance * distance);
        }
        let mut sums = FITS.map(|fit| fit.slope * x + fit.offset);
        for terms in gaussians.as_chunks::<4>().0 {
            for fit in 0..4 {
                sums[fit] += terms[fit];
            }
        }
        [[exp::<L>(LN_10 * sums[0]), sums[1]], [exp::<L>(LN_10 * sums[2]), sums[3]]]
    }
}

/// The power law k R^α for one frequency, rain rate and polarisation, at any elevation.
#[derive(Clone, Copy, Debug)]
pub(in crate::link) struct PowerLaw {
    coefficients: [[f64; 2]; 2],
    ln_mm_h: f64,
    /// cos 2τ, where τ is the polarisation tilt from the horizontal.
    cos_2_tilt: f64,
}

impl PowerLaw {
    #[inline]
    pub fn new(wave: Wave, rain: Rain) -> Self {
        Self {
            coefficients: kernel::dispatch(
                Coefficients(LOG10_E * scalar_ln(wave.ghz())),
                NO_INPUTS,
            ),
            ln_mm_h: scalar_ln(rain.rate.mm_h()),
            cos_2_tilt: match rain.polarisation {
                Polarisation::Circular => 0.0,
                Polarisation::Horizontal => 1.0,
                Polarisation::Vertical => -1.0,
            },
        }
    }

    /// The coefficients k and α on a path at the given elevation.
    #[inline]
    pub fn k_and_alpha(&self, cos_elevation: f64) -> [f64; 2] {
        let ([[k_h, alpha_h], [k_v, alpha_v]], anisotropy) =
            (self.coefficients, self.cos_2_tilt * cos_elevation * cos_elevation);
        let (h, v) = (0.5 * (1.0 + anisotropy) * k_h, 0.5 * (1.0 - anisotropy) * k_v);
        [h + v, (h * alpha_h + v * alpha_v) / (h + v)]
    }

    /// The specific attenuation on a path at the given elevation.
    #[inline]
    pub fn attenuation(&self, cos_elevation: f64) -> Attenuation {
        let [k, alpha] = self.k_and_alpha(cos_elevation);
        Attenuation::from_db_per_km(k * scalar_exp(alpha * self.ln_mm_h))
    }
}
