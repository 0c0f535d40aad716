//! Haze attenuation on FSO links, by the model of Kim, McArthur and Korevaar.
//!
//! With the visibility V in km, the extinction coefficient in 1/km is
//!
//! ```text
//! β = (3.91 / V) (λ / 0.55 µm)^-q
//! q = 0 below 0.5 km,  V - 0.5 to 1 km,  0.16 V + 0.34 to 6 km,  1.3 to 50 km,  1.6 above
//! ```
//!
//! The model is used from 0.38 to 2.5 µm. Outside that range, down to 0.35 µm and up to 20 µm, its
//! value at the nearer limit is scaled by the extinction spectrum of the LOWTRAN 7 rural aerosol.
//! That aerosol is a typical haze, not an upper bound.

use crate::kernel::double::{scalar_ln, scalar_pow};
use crate::{Attenuation, Parameter, Visibility, Wave};

const KIM_UM: [f64; 2] = [0.38, 2.5];
const HAZE_UM: [f64; 2] = [0.35, 20.0];

/// The LOWTRAN 7 rural aerosol at 70 % relative humidity (Kneizys and others, AFGL-TR-88-0177):
/// wavelengths in µm, then extinction relative to 0.55 µm. Rows that only the range of the Kim
/// model would use are omitted.
const RURAL_UM: [f32; 30] = [
    0.3371, 0.55, 2.5, 2.7, 3.0, 3.3923, 3.75, 4.5, 5.0, 5.5, 6.0, 6.2, 6.5, 7.2, 7.9, 8.2, 8.7,
    9.0, 9.2, 10.0, 10.591, 11.0, 11.5, 12.5, 14.8, 15.0, 16.4, 17.2, 18.5, 21.3,
];
const RURAL_EXTINCTION: [f32; 30] = [
    1.59981, 1.0, 0.1243, 0.13222, 0.13823, 0.11076, 0.10323, 0.09475, 0.08728, 0.08076, 0.07639,
    0.07797, 0.07576, 0.07943, 0.04899, 0.04525, 0.12165, 0.12741, 0.12778, 0.09032, 0.07962,
    0.0738, 0.0688, 0.06329, 0.05791, 0.06646, 0.06639, 0.07443, 0.06304, 0.06443,
];

fn lies_in(wave: Wave, [shortest_um, longest_um]: [f64; 2]) -> bool {
    Parameter::Wavelength.check(wave.um(), shortest_um, longest_um).is_ok()
}

pub(super) fn kim_covers(wave: Wave) -> bool {
    lies_in(wave, KIM_UM)
}

pub(in crate::link) fn covers(wave: Wave) -> bool {
    lies_in(wave, HAZE_UM)
}

fn rural_extinction(um: f64) -> f64 {
    let (um, mut extinction) = (um as f32, 0.0);
    for (ends, values) in RURAL_UM.windows(2).zip(RURAL_EXTINCTION.windows(2)) {
        if um >= ends[0] {
            extinction = values[0] + (values[1] - values[0]) * (um - ends[0]) / (ends[1] - ends[0]);
        }
    }
    extinction.into()
}

/// The Kim model, extended outside its wavelength range with the rural aerosol.
pub(super) fn db_per_km(wave: Wave, visibility: Visibility) -> f64 {
    let end_um = wave.um().clamp(KIM_UM[0], KIM_UM[1]);
    let at_end = haze_attenuation(Wave::from_um(end_um), visibility).unwrap_or_default();
    let is_within = end_um == wave.um();
    at_end.db_per_km()
        * if is_within { 1.0 } else { rural_extinction(wave.um()) / rural_extinction(end_um) }
}

/// Returns the specific attenuation in haze by the Kim model (Kim, McArthur and Korevaar).
///
/// The visibility is at 2 % contrast. The result is `None` if the wavelength is outside 0.38 to
/// 2.5 µm, or the visibility is not positive.
///
/// In the published model, the wavelength exponent jumps from 1.3 to 1.6 at 50 km visibility. Here
/// it rises gradually between 50 and 56 km, so that the attenuation is continuous and never
/// increases with visibility.
///
/// # Examples
///
/// ```
/// use fogtab::link::haze_attenuation;
/// use fogtab::{Visibility, Wave};
///
/// let visibility = Visibility::from_km(10.0);
/// let haze = haze_attenuation(Wave::from_nm(1550.0), visibility).unwrap();
/// let expected_per_km = 3.91 / 10.0 * (1550.0_f64 / 550.0).powf(-1.3);
/// assert!((haze.per_km() / expected_per_km - 1.0).abs() < 1e-9);
///
/// assert_eq!(haze_attenuation(Wave::from_um(10.6), visibility), None);
/// ```
#[doc(alias = "Kim")]
pub fn haze_attenuation(wave: Wave, visibility: Visibility) -> Option<Attenuation> {
    let km = visibility.km();
    let q = match km {
        ..0.5 => 0.0,
        ..1.0 => km - 0.5,
        ..6.0 => 0.16 * km + 0.34,
        ..50.0 => 1.3,
        ..56.0 => 1.3 + 0.3 * scalar_ln(km / 50.0) / scalar_ln(56.0 / 50.0),
        _ => 1.6,
    };
    (kim_covers(wave) && km > 0.0)
        .then(|| Attenuation::from_per_km(3.91 / km * scalar_pow(wave.um() / 0.55, -q)))
}
