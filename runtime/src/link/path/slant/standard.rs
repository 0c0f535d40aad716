//! The standard atmosphere of ITU-R P.835, adjusted to the conditions at the ground.
//!
//! The adjustment is specific to fogtab, and is the largest source of error on a slant path. With h
//! the height above sea level in km, H the geopotential height, and subscript 0 for the ground:
//!
//! ```text
//! H = 6356.766 h / (6356.766 + h)
//! up to H = 11 km   T is linear in H, with slope s, from T₀ to 216.65 K
//!                   P = P₀ (T₀/T)^(34.1632/s)
//! above             T of P.835, and its P scaled to be continuous at 11 km
//! water vapour      e = max(e₀ (T/T₀) exp(-(h - h₀)/2), 2e-6 P)
//! ```
//!
//! The profile passes through the given conditions, so a short slant path agrees with a horizontal
//! one.

use crate::kernel::Number;
use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::link::air::Air;

/// The radius of the Earth that defines geopotential height.
const RADIUS_KM: f64 = 6356.766;
/// g/R: gravitational acceleration divided by the specific gas constant of air.
const HYDROSTATIC_K_PER_KM: f64 = 34.1632;
pub(super) const VAPOUR_SCALE_KM: f64 = 2.0;
/// The lowest volume mixing ratio of water vapour, which is that of the stratosphere.
pub(super) const MIN_MIXING_RATIO: f64 = 2e-6;
pub(super) const FREEZING_K: f64 = 273.15;
/// Droplets freeze of themselves at this temperature.
pub(super) const COLDEST_LIQUID_C: f64 = -40.0;
/// The lapse rate that reproduces the map of the 0 °C isotherm in ITU-R P.839. That of the profile
/// is too steep over warm ground.
const FREEZING_LAPSE_K_PER_KM: f64 = 5.8;

/// A layer with a constant lapse rate. `kelvin` and `hpa` are the values at the geopotential height
/// `base_km`.
#[derive(Clone, Copy)]
struct Stratum {
    base_km: f64,
    kelvin: f64,
    kelvin_per_km: f64,
    hpa: f64,
}

const fn stratum(base_km: f64, kelvin: f64, kelvin_per_km: f64, hpa: f64) -> Stratum {
    Stratum { base_km, kelvin, kelvin_per_km, hpa }
}

const TROPOPAUSE: Stratum = stratum(11.0, 216.65, 0.0, 226.3226);
const UPPER_STRATA: [Stratum; 7] = [
    TROPOPAUSE,
    stratum(20.0, 216.65, 1.0, 54.7498),
    stratum(32.0, 228.65, 2.8, 8.680_422),
    stratum(47.0, 270.65, 0.0, 1.109_106),
    stratum(51.0, 270.65, -2.8, 0.669_416_7),
    stratum(71.0, 214.65, -2.0, 0.039_566_49),
    stratum(84.852, 186.946, 0.0, 0.003_734),
];

impl Stratum {
    fn kelvin_at(&self, km: f64) -> f64 {
        self.kelvin + self.kelvin_per_km * (km - self.base_km)
    }

    /// ln(pressure at the base / pressure at `km`), by the hydrostatic equation.
    #[inline]
    fn scale_heights_at(&self, km: f64) -> f64 {
        match self.kelvin_per_km.abs() < 1e-6 {
            true => HYDROSTATIC_K_PER_KM / self.kelvin * (km - self.base_km),
            false => {
                HYDROSTATIC_K_PER_KM / self.kelvin_per_km
                    * scalar_ln(self.kelvin_at(km) / self.kelvin)
            }
        }
    }
}

fn geopotential_km(above_sea_km: f64) -> f64 {
    RADIUS_KM * above_sea_km / (RADIUS_KM + above_sea_km)
}

/// Atmospheric conditions as a function of height above the ground, in km.
pub(super) struct Standard {
    /// The height of the ground above sea level.
    pub ground_km: f64,
    ground_vapour_hpa: f64,
    troposphere: Stratum,
    /// The pressure at the tropopause divided by the value in P.835.
    pressure_scale: f64,
}

impl Standard {
    pub fn new(ground: Air, ground_km: f64) -> Self {
        let base_km = geopotential_km(ground_km);
        let slope = (TROPOPAUSE.kelvin - ground.kelvin) / (TROPOPAUSE.base_km - base_km);
        let troposphere = stratum(base_km, ground.kelvin, slope, ground.total_hpa());
        let pressure_scale = troposphere.hpa / TROPOPAUSE.hpa
            * scalar_exp(-troposphere.scale_heights_at(TROPOPAUSE.base_km));
        Self { ground_km, ground_vapour_hpa: ground.vapour_hpa, troposphere, pressure_scale }
    }

    /// The stratum that contains a height, and the corresponding geopotential height.
    #[inline]
    fn stratum_at(&self, km: f64) -> (Stratum, f64) {
        let km = geopotential_km(self.ground_km + km);
        let aloft = UPPER_STRATA.iter().take_while(|stratum| km > stratum.base_km).last();
        (
            aloft.map_or(self.troposphere, |&standard| Stratum {
                hpa: standard.hpa * self.pressure_scale,
                ..standard
            }),
            km,
        )
    }

    #[inline]
    pub fn kelvin_at(&self, km: f64) -> f64 {
        let (stratum, geopotential_km) = self.stratum_at(km);
        stratum.kelvin_at(geopotential_km)
    }

    pub fn air_at(&self, km: f64) -> Air {
        let mut air = [Air { kelvin: 0.0, dry_hpa: 0.0, vapour_hpa: 0.0 }];
        self.airs_at(&[km], &mut air);
        air[0]
    }

    /// The conditions at several heights. Two short loops pipeline better than one long loop.
    #[inline]
    pub fn airs_at<const N: usize>(&self, heights_km: &[f64; N], airs: &mut [Air; N]) {
        let mut scale_heights = [0.0; N];
        for ((air, ln_pressure_drop), &km) in
            airs.iter_mut().zip(&mut scale_heights).zip(heights_km)
        {
            let (stratum, geopotential_km) = self.stratum_at(km);
            (air.kelvin, air.dry_hpa) = (stratum.kelvin_at(geopotential_km), stratum.hpa);
            *ln_pressure_drop = stratum.scale_heights_at(geopotential_km);
        }
        let vapour_hpa_per_k = self.ground_vapour_hpa / self.troposphere.kelvin;
        for ((air, ln_pressure_drop), km) in airs.iter_mut().zip(scale_heights).zip(heights_km) {
            let hpa = air.dry_hpa * scalar_exp(-ln_pressure_drop);
            let exponential_hpa = vapour_hpa_per_k * air.kelvin * scalar_exp(-km / VAPOUR_SCALE_KM);
            air.vapour_hpa = exponential_hpa.at_most(hpa).max(MIN_MIXING_RATIO * hpa);
            air.dry_hpa = hpa - air.vapour_hpa;
        }
    }
}

/// The height of the 0 °C isotherm above `air`, or zero if that air is at or below 0 °C.
pub(super) fn freezing_rise_km(air: Air) -> f64 {
    (air.kelvin - FREEZING_K).max(0.0) / FREEZING_LAPSE_K_PER_KM
}
