//! One line in one air, in either precision.

use crate::kernel::double::{exp, scalar_ln, sqrt};
use crate::kernel::{Exponential, Lanes, Real};
use crate::link::air::Air;
use crate::{Parameter, Wave};
use core::f64::consts::FRAC_1_PI;

/// How far a line reaches.
pub(super) const CUT_OFF_PER_CM: f64 = 25.0;
/// hc/k, in cm K.
const C2: f64 = 1.438_777;
const REFERENCE_K: f64 = 296.0;

/// Whether lines could serve: past 15 THz, other gases matter.
pub(in crate::link) fn suits(wave: Wave) -> bool {
    Parameter::Wavelength
        .check(wave.um(), Wave::from_thz(15.0).um(), Wave::from_thz(1.0).um())
        .is_ok()
}

pub(super) fn per_cm(wave: Wave) -> f64 {
    1e4 / wave.um()
}

/// What every line needs of the air.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub atm: f64,
    /// Its share of the molecules.
    pub vapour: f64,
    pub theta: f64,
    pub ln_theta: f64,
}

impl Conditions {
    #[inline(always)]
    pub fn of(air: Air) -> Self {
        let (hpa, theta) = (air.total_hpa(), REFERENCE_K / air.kelvin);
        Self { atm: hpa / 1013.25, vapour: air.vapour_hpa / hpa, theta, ln_theta: scalar_ln(theta) }
    }

    /// Water's share of the air, times the change in its partition function.
    #[inline(always)]
    pub fn of_water(&self) -> f64 {
        self.vapour * self.theta * sqrt(self.theta)
    }

    /// Likewise.
    #[inline(always)]
    pub fn of_oxygen(&self) -> f64 {
        0.209_46 * (1.0 - self.vapour) * self.theta
    }

    /// What a continuum's coefficient adds to the sum over the lines.
    #[inline(always)]
    pub fn of_continuum(&self, coefficient: f64) -> f64 {
        self.vapour * self.theta * coefficient
    }

    /// From Σ x S L(ν - νc) / R(νc), where R(ν) = ν tanh(c2 ν / 2T).
    #[inline(always)]
    pub fn db_per_km<L: Lanes>(&self, per_cm: f64, sum: f64) -> f64 {
        let molecules_per_cm3 = 7.242_971e18 * 1013.25 / REFERENCE_K * self.atm * self.theta;
        let boltzmann = exp::<L>(per_cm * self.theta * (-C2 / REFERENCE_K));
        434_294.48 * molecules_per_cm3 * per_cm * (1.0 - boltzmann) / (1.0 + boltzmann) * sum
    }
}

/// A line at 296 K and one atmosphere.
pub(super) struct Parameters<F> {
    pub vacuum_per_cm: F,
    /// As the pressure has shifted it.
    pub centre_per_cm: F,
    /// Times its gas's share, as in [`Conditions::of_water`].
    pub strength: F,
    pub energy_per_cm: F,
    /// In this mixture of air and vapour.
    pub width_per_cm_atm: F,
    pub width_exponent: F,
}

#[derive(Clone, Copy)]
pub(super) struct Profile<F> {
    pub squared_width: F,
    pub weight: F,
    /// Its height at the cut-off, which the continuum counts.
    pub plinth: F,
}

impl<F: Real> Profile<F> {
    #[inline(always)]
    pub fn of<L: Lanes>(line: Parameters<F>, air: &Conditions) -> Self {
        let (one, warm) = (F::of(1.0), -C2 / REFERENCE_K);
        let (cooling, own) = (F::of(warm * (air.theta - 1.0)), F::of(warm * air.theta));
        let width = F::of(air.atm)
            * F::exp::<L>(line.width_exponent * F::of(air.ln_theta))
            * line.width_per_cm_atm;
        let strength = line.strength * F::decay::<L>(line.energy_per_cm * cooling);
        // Stimulated emission at either temperature, and R(νc), over one denominator.
        let boltzmann = F::exp::<L>(line.centre_per_cm * own);
        let above = (one - F::exp::<L>(line.vacuum_per_cm * own)) * (one + boltzmann);
        let below = (one - F::exp::<L>(line.vacuum_per_cm * F::of(warm))) * (one - boltzmann);
        Self {
            squared_width: width * width,
            weight: strength * width * F::of(FRAC_1_PI) * above / (below * line.centre_per_cm),
            plinth: one / F::fma::<L>(width, width, F::of(CUT_OFF_PER_CM * CUT_OFF_PER_CM)),
        }
    }

    /// Adds x S L(ν - νc) / R(νc). Above 1 THz, a line's mirror image is out of reach.
    #[inline(always)]
    pub fn add<L: Lanes>(self, detuning_per_cm: F, sum: F) -> F {
        let squared = F::fma::<L>(detuning_per_cm, detuning_per_cm, self.squared_width);
        let (shape, zero) = (F::of(1.0) / squared - self.plinth, F::default());
        F::fma::<L>(self.weight, if shape > zero { shape } else { zero }, sum)
    }
}
