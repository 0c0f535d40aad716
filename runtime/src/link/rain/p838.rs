//! Rain by ITU-R P.838-3.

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

/// The Recommendation's tables 1 to 4: log10 k and α.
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
/// The most terms in a fit, rounded up so that those of all four fill whole vectors.
const TERMS: usize = 6;

/// a, b and 1/c of every term, a term of each fit in turn.
static COLUMNS: [[f64; 4 * TERMS]; 3] = {
    let (mut columns, mut place) = ([[0.0; 4 * TERMS]; 3], 0);
    while place < 4 * TERMS {
        if place / 4 < FITS[place % 4].terms.len() {
            let [a, b, c] = FITS[place % 4].terms[place / 4];
            (columns[0][place], columns[1][place], columns[2][place]) = (a, b, 1.0 / c);
        }
        place += 1;
    }
    columns
};

/// k and α of the horizontal wave, and of the vertical, at this log10 of the frequency in GHz.
struct Coefficients(f64);

impl Task for Coefficients {
    type Output = [[f64; 2]; 2];

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Self::Output {
        let (x, [a, b, inverse_c], mut bumps) = (self.0, &COLUMNS, [0.0; 4 * TERMS]);
        for i in 0..4 * TERMS {
            let distance = (x - b[i]) * inverse_c[i];
            bumps[i] = a[i] * decay::<L>(-distance * distance);
        }
        let mut sums = FITS.map(|fit| fit.slope * x + fit.offset);
        for terms in bumps.as_chunks::<4>().0 {
            for fit in 0..4 {
                sums[fit] += terms[fit];
            }
        }
        [[exp::<L>(LN_10 * sums[0]), sums[1]], [exp::<L>(LN_10 * sums[2]), sums[3]]]
    }
}

/// One wave in one rain.
#[derive(Clone, Copy, Debug)]
pub(in crate::link) struct Laws {
    coefficients: [[f64; 2]; 2],
    ln_mm_h: f64,
    /// The cosine of twice the polarisation's tilt.
    lean: f64,
}

impl Laws {
    #[inline]
    pub fn new(wave: Wave, rain: Rain) -> Self {
        Self {
            coefficients: kernel::dispatch(
                Coefficients(LOG10_E * scalar_ln(wave.ghz())),
                NO_INPUTS,
            ),
            ln_mm_h: scalar_ln(rain.rate.mm_h()),
            lean: match rain.polarisation {
                Polarisation::Circular => 0.0,
                Polarisation::Horizontal => 1.0,
                Polarisation::Vertical => -1.0,
            },
        }
    }

    /// k R^α, on a path whose elevation has this cosine.
    #[inline]
    pub fn attenuation(&self, cosine: f64) -> Attenuation {
        let ([[k_h, alpha_h], [k_v, alpha_v]], lean) =
            (self.coefficients, self.lean * cosine * cosine);
        let (h, v) = (0.5 * (1.0 + lean) * k_h, 0.5 * (1.0 - lean) * k_v);
        let alpha = (h * alpha_h + v * alpha_v) / (h + v);
        Attenuation::from_db_per_km((h + v) * scalar_exp(alpha * self.ln_mm_h))
    }
}
