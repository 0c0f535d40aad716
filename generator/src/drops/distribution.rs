//! Droplet size distributions n(r). Radii are in µm, and number concentrations are per cm³.
//!
//! An analytic distribution is a sum of modified gamma modes, n(r) ∝ r^α exp(-b r^γ), and
//! log-normal modes. Each mode is normalised by its number concentration, and the gamma function is
//! evaluated as a logarithm so that narrow modes do not overflow. Rain follows Marshall and Palmer
//! (1948) or the Weibull distribution of Sekine and Lind (1982); both are modified gamma modes.

use fogtab::{Droplets, RainModel};
use libm::lgamma;
use std::f64::consts::{PI, TAU};

/// The liquid water content, in g/m³, of one droplet of radius 1 µm per cm³.
pub(crate) const G_M3_PER_UM3_PER_CM3: f64 = 4.0 / 3.0 * PI * 1e-6;

/// The radius above which raindrops break up.
pub(crate) const LARGEST_DROP_UM: f64 = 3500.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    /// n(r) ∝ r^alpha exp(-b r^gamma)
    Gamma { number_per_cm3: f64, alpha: f64, b: f64, gamma: f64 },
    /// `sigma` is the standard deviation of ln r.
    LogNormal { number_per_cm3: f64, median_radius_um: f64, sigma: f64 },
}

impl Mode {
    /// ∫ r^power n(r) dr
    pub fn moment(&self, power: f64) -> f64 {
        match *self {
            Self::Gamma { number_per_cm3, alpha, b, gamma } => {
                number_per_cm3
                    * (lgamma((alpha + 1.0 + power) / gamma)
                        - lgamma((alpha + 1.0) / gamma)
                        - power / gamma * b.ln())
                    .exp()
            }
            Self::LogNormal { number_per_cm3, median_radius_um, sigma } => {
                number_per_cm3
                    * median_radius_um.powf(power)
                    * (0.5 * (power * sigma).powi(2)).exp()
            }
        }
    }

    /// Adds r² dN/d(ln r) at each ln r to `sums`.
    pub fn add_area_density(&self, ln_radii: &[f64], sums: &mut [f64]) {
        let pairs = ln_radii.iter().zip(sums);
        match *self {
            Self::Gamma { number_per_cm3, alpha, b, gamma } => {
                let shape = (alpha + 1.0) / gamma;
                let ln_scale = (number_per_cm3 * gamma).ln() - lgamma(shape) + shape * b.ln();
                pairs.for_each(|(ln_r, sum)| {
                    *sum += (ln_scale + (alpha + 3.0) * ln_r - b * (gamma * ln_r).exp()).exp()
                });
            }
            Self::LogNormal { number_per_cm3, median_radius_um, sigma } => {
                let (scale, ln_median) =
                    (number_per_cm3 / (sigma * TAU.sqrt()), median_radius_um.ln());
                pairs.for_each(|(ln_r, sum)| {
                    *sum += scale * (2.0 * ln_r - 0.5 * ((ln_r - ln_median) / sigma).powi(2)).exp()
                });
            }
        }
    }

    /// The values of ln r, below and above the peak, at which r^power dN/d(ln r) has fallen by a
    /// factor of exp(`e_folds`).
    pub fn ln_limits(&self, power: f64, e_folds: f64) -> (f64, f64) {
        match *self {
            Self::Gamma { alpha, b, gamma, .. } => {
                // With b r^gamma = shape e^t, the logarithm falls by shape (e^t - 1 - t). Newton's
                // method finds t.
                let shape = (alpha + 1.0 + power) / gamma;
                let fall = e_folds / shape;
                let root = |start: f64| {
                    (0..12).fold(start, |t: f64, _| t - (t.exp_m1() - t - fall) / t.exp_m1())
                };
                let ln_radius = |t: f64| (t + (shape / b).ln()) / gamma;
                (ln_radius(root(-1.0 - fall)), ln_radius(root((2.0 + 2.0 * fall).ln())))
            }
            Self::LogNormal { median_radius_um, sigma, .. } => {
                let (peak, half_width) =
                    (median_radius_um.ln() + power * sigma * sigma, sigma * (2.0 * e_folds).sqrt());
                (peak - half_width, peak + half_width)
            }
        }
    }

    /// The smallest scale in ln r on which the mode varies, over the radii that contribute to the
    /// integral.
    pub fn ln_width(&self) -> f64 {
        match *self {
            Self::Gamma { alpha, gamma, .. } => {
                1.0 / (gamma * ((alpha + 9.0) / gamma).max(9.0).sqrt())
            }
            Self::LogNormal { sigma, .. } => sigma,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Distribution {
    Modes(Vec<Mode>),
    /// One mode, cut off at [`LARGEST_DROP_UM`].
    Rain([Mode; 1]),
    /// Measured bins: pairs of radius and number concentration, in order of increasing radius.
    Bins(Vec<[f64; 2]>),
}

impl Distribution {
    /// The shape of Zhang, Wang and Ma, n(r) ∝ r² exp(-b r). Its effective radius is 5 / b, and the
    /// mean of r³ is 60 / b³.
    pub fn zhang_wang_ma(droplets: Droplets) -> Self {
        let b = 5.0 / droplets.effective_radius_um();
        let number_per_cm3 = droplets.lwc_g_m3() * b.powi(3) / (60.0 * G_M3_PER_UM3_PER_CM3);
        Self::Modes(vec![Mode::Gamma { number_per_cm3, alpha: 2.0, b, gamma: 1.0 }])
    }

    /// The raindrop size distribution at a rain rate. The sources use diameters in mm and
    /// concentrations per m³.
    pub fn rain(model: RainModel, mm_h: f64) -> Self {
        const MM_PER_UM_OF_RADIUS: f64 = 2e-3;
        let (per_m3, shape, scale_mm) = if model == RainModel::Weibull {
            // Sekine and Lind 1982.
            (1000.0, 0.95 * mm_h.powf(0.14), 0.26 * mm_h.powf(0.44))
        } else {
            // Marshall and Palmer 1948.
            let scale_mm = mm_h.powf(0.21) / 4.1;
            (8000.0 * scale_mm, 1.0, scale_mm)
        };
        let b = (MM_PER_UM_OF_RADIUS / scale_mm).powf(shape);
        Self::Rain([Mode::Gamma {
            number_per_cm3: 1e-6 * per_m3,
            alpha: shape - 1.0,
            b,
            gamma: shape,
        }])
    }

    /// The analytic modes. Measured bins have none.
    pub fn modes(&self) -> &[Mode] {
        match self {
            Self::Modes(modes) => modes,
            Self::Rain(mode) => mode,
            Self::Bins(_) => &[],
        }
    }

    fn moment(&self, power: f64) -> f64 {
        match self {
            Self::Modes(modes) => modes.iter().map(|mode| mode.moment(power)).sum(),
            Self::Rain(_) => f64::NAN,
            Self::Bins(bins) => {
                bins.iter().map(|[radius, number]| number * radius.powf(power)).sum()
            }
        }
    }

    pub fn lwc_g_m3(&self) -> f64 {
        G_M3_PER_UM3_PER_CM3 * self.moment(3.0)
    }

    pub fn effective_radius_um(&self) -> f64 {
        self.moment(3.0) / self.moment(2.0)
    }
}
