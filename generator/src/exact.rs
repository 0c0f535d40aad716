//! The integral itself, for one point, with no table in between.
//!
//! Where water absorbs it is good to 1e-8, and backscatter to 1e-7. In the visible and near infrared, narrow resonances
//! never quite converge, and attenuation is good to 1e-3.

use crate::drops::Distribution;
use crate::fog::number_factor;
use crate::integral::{Precision, integrate};
use crate::{Error, FogModel, Spectrum, Water};
use fogtab::{Droplets, Parameter, Quantities, Temperature, Visibility, Wave};

/// The lowest and highest visibility that [`exact`] takes.
pub const VISIBILITY_RANGE_KM: (f64, f64) = (1e-3, 1e3);
/// The smallest and largest effective radius that [`exact_droplets`] takes.
pub const RADIUS_RANGE_UM: (f64, f64) = (1e-2, 1e3);

/// A kind of fog at a visibility from 1 m to 1000 km.
pub fn exact(
    water: &Water,
    wave: Wave,
    visibility: Visibility,
    fog: &FogModel,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    Parameter::Visibility.check(visibility.km(), VISIBILITY_RANGE_KM.0, VISIBILITY_RANGE_KM.1)?;
    Ok(of_distribution(water, wave, &fog.droplets(visibility), temperature)?
        .scaled(number_factor(&fog.law(water)?, visibility)))
}

/// Droplets of the paper's shape, with an effective radius from 0.01 to 1000 µm.
pub fn exact_droplets(
    water: &Water,
    wave: Wave,
    droplets: Droplets,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
    let effective_radius_um = Parameter::EffectiveRadius.check(
        droplets.effective_radius_um(),
        RADIUS_RANGE_UM.0,
        RADIUS_RANGE_UM.1,
    )?;
    let mut found =
        of_distribution(water, wave, &Distribution::paper_shape(droplets), temperature)?;
    (found.lwc_g_m3, found.effective_radius_um) = (lwc_g_m3, effective_radius_um);
    Ok(found)
}

/// Measured droplets.
pub fn exact_spectrum(
    water: &Water,
    wave: Wave,
    spectrum: &Spectrum,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    of_distribution(water, wave, &spectrum.distribution(), temperature)
}

fn of_distribution(
    water: &Water,
    wave: Wave,
    droplets: &Distribution,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    let index = water.index(wave, temperature)?;
    let mut found = integrate(droplets, wave, index, Precision::EXACT)?.optics();
    // The integral too only samples the resonances of clear water. Measured bins have no integral.
    found.absorption_is_rough =
        wave.um() < 1.4 && index.k() > 0.0 && index.k() < 2e-4 && !droplets.modes().is_empty();
    (found.lwc_g_m3, found.effective_radius_um) =
        (droplets.lwc_g_m3(), droplets.effective_radius_um());
    Ok(found)
}
