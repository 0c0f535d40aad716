//! What a laser loses outside fog: to the air's own scattering, and to haze.

use super::air::Air;
use crate::{Attenuation, Parameter, Visibility, Wave};
use libm::{log, pow};

/// In nm: where LOWTRAN 7's standard atmosphere absorbs under 0.1 dB in a kilometre, over 60 /cm or more.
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

fn lies_in(wave: Wave, shortest_nm: f64, longest_nm: f64) -> bool {
    Parameter::Wavelength.check(wave.nm(), shortest_nm, longest_nm).is_ok()
}

/// Rayleigh's scattering by the molecules, in the windows where they absorb next to nothing.
pub(super) fn clear_air_attenuation(wave: Wave, air: Air) -> Option<Attenuation> {
    let density = air.total_hpa() / 1013.25 * 288.15 / air.kelvin;
    WINDOWS_NM
        .iter()
        .any(|&(from, to)| lies_in(wave, from.into(), to.into()))
        .then(|| Attenuation::from_db_per_km(0.0499 * pow(550.0 / wave.nm(), 4.04) * density))
}

pub(super) fn kim_reaches(wave: Wave) -> bool {
    lies_in(wave, 380.0, 2500.0)
}

/// The loss to haze by Kim, McArthur and Korevaar's formula; `None` outside 0.38 to 2.5 µm.
///
/// Their power of the wavelength jumps from 1.3 to 1.6 at 50 km. Here it gets there by 56 km, so
/// that the loss has no step, and never rises with visibility.
pub fn haze_attenuation(wave: Wave, visibility: Visibility) -> Option<Attenuation> {
    let km = visibility.km();
    let q = match km {
        ..0.5 => 0.0,
        ..1.0 => km - 0.5,
        ..6.0 => 0.16 * km + 0.34,
        ..50.0 => 1.3,
        ..56.0 => 1.3 + 0.3 * log(km / 50.0) / log(56.0 / 50.0),
        _ => 1.6,
    };
    (kim_reaches(wave) && km > 0.0)
        .then(|| Attenuation::from_per_km(3.91 / km * pow(wave.um() / 0.55, -q)))
}
