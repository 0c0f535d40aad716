//! The refractivity N = 1e6 (n - 1) of air, which bends a ray.
//!
//! With the total pressure P and the vapour pressure e in hPa, T in K and λ in µm:
//!
//! ```text
//! from 20 µm    N = 77.6 (P - e)/T + 72 e/T + 3.75e5 e/T²      ITU-R P.453
//! below 20 µm   N = 77.6 (1 + 0.00752/λ²) P/T
//! ```
//!
//! The last radio term comes from the rotation of water molecules, which cannot follow light.

use crate::Wave;
use crate::link::air::Air;
use crate::link::path::noise::is_thermal;

pub(super) const EARTH_RADIUS_KM: f64 = 6371.0;
/// The height of the top of the atmosphere above sea level.
pub(super) const TOP_OF_AIR_KM: f64 = 100.0;

/// The coefficients of (P - e)/T, e/T and e/T².
#[derive(Clone, Copy)]
pub(super) struct Refractivity {
    dry: f64,
    vapour: f64,
    rotation: f64,
}

impl Refractivity {
    pub const RADIO: Self = Self { dry: 77.6, vapour: 72.0, rotation: 3.75e5 };

    pub fn at(wave: Wave) -> Self {
        if is_thermal(wave) {
            return Self::RADIO;
        }
        // The formula diverges in the far ultraviolet, where no other model applies either.
        let um = wave.um().max(0.1);
        let optical = Self::RADIO.dry * (1.0 + 0.00752 / (um * um));
        Self { dry: optical, vapour: optical, rotation: 0.0 }
    }

    #[inline]
    pub fn ppm(self, air: Air) -> f64 {
        let per_k = 1.0 / air.kelvin;
        (self.dry * air.dry_hpa + (self.vapour + self.rotation * per_k) * air.vapour_hpa) * per_k
    }
}
