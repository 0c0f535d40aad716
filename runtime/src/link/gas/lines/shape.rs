//! The strength and shape of one absorption line from its HITRAN parameters, in either precision.
//!
//! With ν the wavenumber, θ = 296 K / T, p the pressure in atm, N the number density of air, x the
//! mixing ratio of the gas and s its self-broadening fraction:
//!
//! ```text
//! S = S₀ θ^q exp(c₂ E (1/296 - 1/T)) (1 - exp(-c₂ν₀/T)) / (1 - exp(-c₂ν₀/296))
//! γ = p θⁿ ((1 - s) γair + s γself)      νc = ν₀ + δ p      R(ν) = ν tanh(c₂ν / 2T)
//! L(d) = (γ/π) (1/(d² + γ²) - 1/(25² + γ²))  within 25 cm⁻¹, and 0 beyond
//! extinction in 1/cm = N R(ν) [Σ x S L(ν - νc) / R(νc) + x_water θ C]
//! ```
//!
//! The partition function exponent q is 1.5 for water vapour and 1 for oxygen. The Lorentz profile
//! is cut off at 25 cm⁻¹ and its value there is subtracted, because the continuum C is defined for
//! that convention. There is no line mixing or Doppler broadening.

use crate::kernel::double::{exp, scalar_ln, sqrt};
use crate::kernel::{Exponential, Lanes, Real};
use crate::link::air::Air;
use crate::{Parameter, Wave};
use core::f64::consts::FRAC_1_PI;

/// The distance from a line centre beyond which the line contributes nothing.
pub(super) const CUT_OFF_PER_CM: f64 = 25.0;
/// The second radiation constant hc/k, in cm K.
const C2: f64 = 1.438_777;
const REFERENCE_K: f64 = 296.0;

/// Whether the frequency is from 1 to 15 THz. Above that, other gases matter.
pub(in crate::link) fn covers(wave: Wave) -> bool {
    Parameter::Wavelength
        .check(wave.um(), Wave::from_thz(15.0).um(), Wave::from_thz(1.0).um())
        .is_ok()
}

pub(super) fn per_cm(wave: Wave) -> f64 {
    1e4 / wave.um()
}

/// The atmospheric conditions in the form that every line needs.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub atm: f64,
    /// The volume mixing ratio of water vapour.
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

    /// x θ^q for water vapour: its mixing ratio times the ratio of its partition functions.
    #[inline(always)]
    pub fn water_factor(&self) -> f64 {
        self.vapour * self.theta * sqrt(self.theta)
    }

    /// x θ^q for oxygen.
    #[inline(always)]
    pub fn oxygen_factor(&self) -> f64 {
        0.209_46 * (1.0 - self.vapour) * self.theta
    }

    /// The term that a continuum coefficient adds to the sum over the lines.
    #[inline(always)]
    pub fn continuum_term(&self, coefficient: f64) -> f64 {
        self.vapour * self.theta * coefficient
    }

    /// Converts the sum of the line and continuum terms to specific attenuation, by the factor N
    /// R(ν).
    #[inline(always)]
    pub fn db_per_km<L: Lanes>(&self, per_cm: f64, sum: f64) -> f64 {
        let molecules_per_cm3 = 7.242_971e18 * 1013.25 / REFERENCE_K * self.atm * self.theta;
        let boltzmann = exp::<L>(per_cm * self.theta * (-C2 / REFERENCE_K));
        434_294.48 * molecules_per_cm3 * per_cm * (1.0 - boltzmann) / (1.0 + boltzmann) * sum
    }
}

/// The parameters of a line at 296 K and 1 atm, adjusted for the gas mixture.
pub(super) struct Parameters<F> {
    pub vacuum_per_cm: F,
    /// The line centre including the pressure shift.
    pub centre_per_cm: F,
    /// S₀ times [`Conditions::water_factor`] or [`Conditions::oxygen_factor`].
    pub strength: F,
    pub energy_per_cm: F,
    /// The half width in this mixture of air and water vapour.
    pub width_per_cm_atm: F,
    pub width_exponent: F,
}

/// The cut-off Lorentz profile of a line in given atmospheric conditions.
#[derive(Clone, Copy)]
pub(super) struct Profile<F> {
    pub squared_width: F,
    pub weight: F,
    /// 1/(25² + γ²): the profile at the cut-off, which is counted in the continuum instead.
    pub plinth: F,
}

impl<F: Real> Profile<F> {
    #[inline(always)]
    pub fn of<L: Lanes>(line: Parameters<F>, air: &Conditions) -> Self {
        let (one, exponent_at_296k) = (F::of(1.0), -C2 / REFERENCE_K);
        let (exponent_change, exponent_at_t) =
            (F::of(exponent_at_296k * (air.theta - 1.0)), F::of(exponent_at_296k * air.theta));
        let width = F::of(air.atm)
            * F::exp::<L>(line.width_exponent * F::of(air.ln_theta))
            * line.width_per_cm_atm;
        let strength = line.strength * F::decay::<L>(line.energy_per_cm * exponent_change);
        // Stimulated emission at both temperatures and R(νc), combined into one division.
        let boltzmann = F::exp::<L>(line.centre_per_cm * exponent_at_t);
        let numerator = (one - F::exp::<L>(line.vacuum_per_cm * exponent_at_t)) * (one + boltzmann);
        let denominator =
            (one - F::exp::<L>(line.vacuum_per_cm * F::of(exponent_at_296k))) * (one - boltzmann);
        Self {
            squared_width: width * width,
            weight: strength * width * F::of(FRAC_1_PI) * numerator
                / (denominator * line.centre_per_cm),
            plinth: one / F::fma::<L>(width, width, F::of(CUT_OFF_PER_CM * CUT_OFF_PER_CM)),
        }
    }

    /// Adds x S L(ν - νc) / R(νc) to `sum`. Above 1 THz the negative-frequency resonance at -νc is
    /// beyond the cut-off, so it is omitted.
    #[inline(always)]
    pub fn add<L: Lanes>(self, detuning_per_cm: F, sum: F) -> F {
        let squared = F::fma::<L>(detuning_per_cm, detuning_per_cm, self.squared_width);
        let (shape, zero) = (F::of(1.0) / squared - self.plinth, F::default());
        F::fma::<L>(self.weight, if shape > zero { shape } else { zero }, sum)
    }
}
