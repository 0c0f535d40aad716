//! Molecular (Rayleigh) scattering by air.
//!
//! ```text
//! γ = 0.0499 (550 nm / λ)^4.04  dB/km  at 15 °C and 1013.25 hPa, proportional to air density
//! ```
//!
//! This power law is accurate to 5 %. It is the only gas term below 413 nm, and in the atmospheric
//! windows when a program does not include the band model.

use crate::kernel::double::scalar_pow;
use crate::link::air::Air;
use crate::{Attenuation, Parameter, Wave};

/// The windows, at least 60 cm⁻¹ wide, in which the LOWTRAN 7 standard atmosphere absorbs less than
/// 0.1 dB over 1 km.
const WINDOWS_NM: [(u16, u16); 14] = [
    (350, 588),
    (596, 647),
    (649, 686),
    (711, 714),
    (739, 758),
    (769, 789),
    (792, 795),
    (804, 810),
    (839, 892),
    (987, 1077),
    (1229, 1261),
    (1538, 1568),
    (1581, 1598),
    (1613, 1697),
];

/// Whether absorption is low enough that scattering alone may represent the gases.
pub(super) fn is_in_window(wave: Wave) -> bool {
    let contains_wave = |&(from, to): &(u16, u16)| {
        Parameter::Wavelength.check(wave.nm(), from.into(), to.into()).is_ok()
    };
    WINDOWS_NM.iter().any(contains_wave)
}

pub(in crate::link) fn attenuation(wave: Wave, air: Air) -> Attenuation {
    let density = air.total_hpa() / 1013.25 * 288.15 / air.kelvin;
    Attenuation::from_db_per_km(0.0499 * scalar_pow(550.0 / wave.nm(), 4.04) * density)
}
