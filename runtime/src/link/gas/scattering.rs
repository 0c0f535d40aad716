//! What the air's molecules scatter.

use crate::kernel::double::scalar_pow;
use crate::link::air::Air;
use crate::{Attenuation, Parameter, Wave};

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

/// Whether the air absorbs so little that its scattering may stand for all of its loss.
pub(super) fn is_in_window(wave: Wave) -> bool {
    let holds = |&(from, to): &(u16, u16)| {
        Parameter::Wavelength.check(wave.nm(), from.into(), to.into()).is_ok()
    };
    WINDOWS_NM.iter().any(holds)
}

/// Rayleigh's.
pub(in crate::link) fn attenuation(wave: Wave, air: Air) -> Attenuation {
    let density = air.total_hpa() / 1013.25 * 288.15 / air.kelvin;
    Attenuation::from_db_per_km(0.0499 * scalar_pow(550.0 / wave.nm(), 4.04) * density)
}
