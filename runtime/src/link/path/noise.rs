//! The brightness temperature of thermal emission, by Planck's law.
//!
//! ```text
//! B(T) = (hf/k) / (exp(hf/kT) - 1)
//! ```
//!
//! The noise power is k B times the bandwidth. A uniform path with transmittance t has a noise
//! temperature of B (1 - t). The Rayleigh-Jeans approximation B = T is not used, because it is too
//! high by 7 K at 300 GHz and by 74 K at 3.4 THz.

use crate::Wave;
use crate::kernel::double::scalar_exp;

/// 15 THz. Noise temperature is not reported at shorter wavelengths, where emission is weak.
const SHORTEST_THERMAL_UM: f64 = 19.98;
/// h/k, the Planck constant divided by the Boltzmann constant.
const KELVIN_PER_GHZ: f64 = 0.047_992_430_7;

pub(super) fn is_thermal(wave: Wave) -> bool {
    wave.um() >= SHORTEST_THERMAL_UM
}

/// B(T) for a black body at `kelvin`.
#[inline]
pub(super) fn brightness_k(wave: Wave, kelvin: f64) -> f64 {
    let quantum_k = KELVIN_PER_GHZ * wave.ghz();
    let x = quantum_k / kelvin;
    // For small x (up to about 1 THz in air) the series is as accurate, and faster.
    match x < 0.25 {
        true => kelvin - quantum_k * (0.5 - x * (1.0 / 12.0 - x * x * (1.0 / 720.0))),
        false => quantum_k / (scalar_exp(x) - 1.0),
    }
}
