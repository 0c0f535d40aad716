//! What the air radiates into a receiver.

use crate::Wave;
use crate::kernel::double::scalar_exp;

/// Below this wavelength, next to nothing.
const SHORTEST_THERMAL_UM: f64 = 19.98;
/// Planck's constant over Boltzmann's.
const KELVIN_PER_GHZ: f64 = 0.047_992_430_7;

pub(super) fn is_thermal(wave: Wave) -> bool {
    wave.um() >= SHORTEST_THERMAL_UM
}

/// Planck's brightness: a black body's noise power over k B, which is less than its temperature.
#[inline]
pub(super) fn brightness_k(wave: Wave, kelvin: f64) -> f64 {
    let quantum_k = KELVIN_PER_GHZ * wave.ghz();
    let x = quantum_k / kelvin;
    // Up to 1 THz the series is as good, and quicker.
    match x < 0.25 {
        true => kelvin - quantum_k * (0.5 - x * (1.0 / 12.0 - x * x * (1.0 / 720.0))),
        false => quantum_k / (scalar_exp(x) - 1.0),
    }
}
