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
    quantum_k / (scalar_exp(quantum_k / kelvin) - 1.0)
}
