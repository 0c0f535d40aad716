//! The air aloft: that of ITU-R P.835, tied to the ground's weather.

use crate::kernel::Number;
use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::link::air::Air;

/// For geopotential heights.
const RADIUS_KM: f64 = 6356.766;
/// Gravity over the gas constant of air.
const KELVIN_PER_KM: f64 = 34.1632;
const VAPOUR_SCALE_KM: f64 = 2.0;
/// The least share of vapour, which is the stratosphere's.
const DRIEST: f64 = 2e-6;

/// A layer in which the temperature runs straight, from its base's geopotential height.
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
const ALOFT: [Stratum; 7] = [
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

    #[inline]
    fn scale_heights_at(&self, km: f64) -> f64 {
        match self.kelvin_per_km.abs() < 1e-6 {
            true => KELVIN_PER_KM / self.kelvin * (km - self.base_km),
            false => {
                KELVIN_PER_KM / self.kelvin_per_km * scalar_ln(self.kelvin_at(km) / self.kelvin)
            }
        }
    }
}

fn geopotential_km(above_sea_km: f64) -> f64 {
    RADIUS_KM * above_sea_km / (RADIUS_KM + above_sea_km)
}

/// Its heights are in km above the ground.
pub(super) struct Profile {
    /// Above the sea.
    pub ground_km: f64,
    ground_vapour_hpa: f64,
    troposphere: Stratum,
    /// The pressure at the tropopause, over P.835's.
    excess: f64,
}

impl Profile {
    pub fn new(ground: Air, ground_km: f64) -> Self {
        let base_km = geopotential_km(ground_km);
        let slope = (TROPOPAUSE.kelvin - ground.kelvin) / (TROPOPAUSE.base_km - base_km);
        let troposphere = stratum(base_km, ground.kelvin, slope, ground.total_hpa());
        let excess = troposphere.hpa / TROPOPAUSE.hpa
            * scalar_exp(-troposphere.scale_heights_at(TROPOPAUSE.base_km));
        Self { ground_km, ground_vapour_hpa: ground.vapour_hpa, troposphere, excess }
    }

    /// With the geopotential height.
    #[inline]
    fn stratum_at(&self, km: f64) -> (Stratum, f64) {
        let km = geopotential_km(self.ground_km + km);
        let aloft = ALOFT.iter().take_while(|stratum| km > stratum.base_km).last();
        (aloft.map_or(self.troposphere, |&own| Stratum { hpa: own.hpa * self.excess, ..own }), km)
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

    /// In two passes, since the processor overlaps the turns of a short loop better.
    #[inline]
    pub fn airs_at<const N: usize>(&self, heights_km: &[f64; N], airs: &mut [Air; N]) {
        let mut scale_heights = [0.0; N];
        for ((air, own), &km) in airs.iter_mut().zip(&mut scale_heights).zip(heights_km) {
            let (stratum, geopotential_km) = self.stratum_at(km);
            (air.kelvin, air.dry_hpa) = (stratum.kelvin_at(geopotential_km), stratum.hpa);
            *own = stratum.scale_heights_at(geopotential_km);
        }
        let vapour_hpa_per_k = self.ground_vapour_hpa / self.troposphere.kelvin;
        for ((air, own), km) in airs.iter_mut().zip(scale_heights).zip(heights_km) {
            let hpa = air.dry_hpa * scalar_exp(-own);
            let thinned_hpa = vapour_hpa_per_k * air.kelvin * scalar_exp(-km / VAPOUR_SCALE_KM);
            air.vapour_hpa = thinned_hpa.at_most(hpa).max(DRIEST * hpa);
            air.dry_hpa = hpa - air.vapour_hpa;
        }
    }

    /// Where the air is at 0 °C; the ground, if that is no warmer.
    pub fn freezing_km(&self) -> f64 {
        let Stratum { base_km, kelvin, kelvin_per_km, .. } = self.troposphere;
        let km =
            if kelvin > 273.15 { base_km + (273.15 - kelvin) / kelvin_per_km } else { base_km };
        RADIUS_KM * km / (RADIUS_KM - km) - self.ground_km
    }
}
