//! The Mie integral at a single point, without a table.
//!
//! Each coefficient is ∫ Q π r² n(r) dr, for a Mie efficiency Q and a droplet size distribution
//! n(r). The `integral` module evaluates it, at its highest precision.

use crate::drops::Distribution;
use crate::fog::concentration_factor;
use crate::integral::{Precision, integrate};
use crate::{Error, FogModel, Spectrum, Water};
use fogtab::{Droplets, Parameter, Quantities, Temperature, Visibility, Wave};

/// The lowest and highest visibility that [`exact`] accepts, in km.
pub const VISIBILITY_RANGE_KM: (f64, f64) = (1e-3, 1e3);
/// The lowest and highest effective radius that [`exact_droplets`] accepts, in µm.
pub const RADIUS_RANGE_UM: (f64, f64) = (1e-2, 1e3);

/// Calculates the specific attenuation and other bulk properties of a fog type by direct Mie
/// integration.
///
/// `wave` is the frequency or wavelength. `visibility` is defined at 2 % contrast, and may be from
/// 1 m to 1000 km.
///
/// Where water absorbs strongly, the relative error of the integral is within 1e-8, or 1e-7 for
/// backscatter. In the visible and near infrared, narrow resonances prevent full convergence, and
/// the specific attenuation is within 1e-3.
///
/// # Errors
///
/// Fails with:
///
/// - [`Error::Query`] if the visibility is out of range;
/// - [`Error::Water`] if `water` does not cover the frequency or temperature;
/// - [`Error::Input`] if the largest droplets exceed a size parameter of 2e5, or [`FogModel::law`]
///   fails for `fog`.
///
/// # Examples
///
/// For advection fog with 100 m visibility, at a wavelength of 100 µm, Zhang, Wang and Ma give
/// 149.3 dB/km:
///
/// ```
/// use fogtab::{Temperature, Visibility, Wave};
/// use fogtab_generator::{FogModel, Water, exact};
///
/// let result = exact(
///     &Water::named("paper")?,
///     Wave::from_um(100.0),
///     Visibility::from_m(100.0),
///     &FogModel::named("advection")?,
///     Temperature::from_celsius(10.0),
/// )?;
/// assert!((result.attenuation.db_per_km() - 149.3).abs() < 0.05);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "Mie")]
pub fn exact(
    water: &Water,
    wave: Wave,
    visibility: Visibility,
    fog: &FogModel,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    Parameter::Visibility.check(visibility.km(), VISIBILITY_RANGE_KM.0, VISIBILITY_RANGE_KM.1)?;
    Ok(integrate_distribution(water, wave, &fog.droplets(visibility), temperature)?
        .scaled(concentration_factor(&fog.law(&water.at_wavelength(wave))?, visibility)))
}

/// Calculates the bulk properties for a given liquid water content and effective radius, by direct
/// Mie integration.
///
/// The droplet size distribution is n(r) ∝ r² exp(-b r), as in Zhang, Wang and Ma. The accuracy is
/// that of [`exact`]. With [no droplets](Droplets::is_empty) every coefficient is zero, and in a
/// [trace of water](Droplets::is_trace) a radius that is out of range moves to the nearest limit.
///
/// # Errors
///
/// Fails with:
///
/// - [`Error::Query`] if the liquid water content is outside -0.001 to 100 g/m³, or the effective
///   radius is outside 0.01 to 1000 µm;
/// - [`Error::Water`] if `water` does not cover the frequency or temperature;
/// - [`Error::Input`] if the largest droplets exceed a size parameter of 2e5.
///
/// # Examples
///
/// ```
/// use fogtab::{Droplets, Temperature, Wave};
/// use fogtab_generator::{Water, exact_droplets};
///
/// let water = Water::named("ellison-tkc")?;
/// let droplets = Droplets::new(1.4864, 1.702); // g/m³ and µm
/// let temperature = Temperature::from_celsius(10.0);
/// let result = exact_droplets(&water, Wave::from_ghz(586.66), droplets, temperature)?;
/// assert!((result.attenuation.db_per_km() - 38.6466).abs() < 1e-4); // from miepython
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn exact_droplets(
    water: &Water,
    wave: Wave,
    droplets: Droplets,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
    if droplets.is_empty() {
        return without_droplets(water, wave, temperature);
    }
    let (min_um, max_um) = RADIUS_RANGE_UM;
    let radius_um = match droplets.effective_radius_um() {
        um @ 0.0.. if droplets.is_trace() => um.clamp(min_um, max_um),
        um => um,
    };
    let effective_radius_um = Parameter::EffectiveRadius.check(radius_um, min_um, max_um)?;
    let droplets = Droplets::new(lwc_g_m3, effective_radius_um);
    let mut result =
        integrate_distribution(water, wave, &Distribution::zhang_wang_ma(droplets), temperature)?;
    (result.lwc_g_m3, result.effective_radius_um) = (lwc_g_m3, effective_radius_um);
    Ok(result)
}

/// Air without droplets may be colder than the model of water covers.
fn without_droplets(
    water: &Water,
    wave: Wave,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    let is_of_air = (-100.0..=70.0).contains(&temperature.celsius());
    water.index(wave, if is_of_air { Temperature::from_celsius(10.0) } else { temperature })?;
    let mut zero = Quantities::default();
    zero.effective_radius_um = f64::NAN;
    (zero.scattering_per_km, zero.absorption_per_km) = (Some(0.0), Some(0.0));
    (zero.backscatter_per_km_sr, zero.phase_rad_per_km) = (Some(0.0), Some(0.0));
    Ok(zero)
}

/// Calculates the bulk properties of a measured droplet size distribution, by summing the Mie
/// cross-sections of its bins.
///
/// # Errors
///
/// Returns [`Error::Water`] if `water` does not cover the frequency or temperature, and
/// [`Error::Input`] if the largest droplets exceed a size parameter of 2e5.
#[doc(alias = "DSD")]
pub fn exact_spectrum(
    water: &Water,
    wave: Wave,
    spectrum: &Spectrum,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    integrate_distribution(water, wave, &spectrum.distribution(), temperature)
}

fn integrate_distribution(
    water: &Water,
    wave: Wave,
    droplets: &Distribution,
    temperature: Temperature,
) -> Result<Quantities, Error> {
    let index = water.index(wave, temperature)?;
    let mut result = integrate(droplets, wave, index, Precision::EXACT)?.optics();
    // In weakly absorbing water, the integral only samples the narrow resonances, so absorption is
    // less accurate. Measured bins are summed exactly, and have no such error.
    result.absorption_is_rough =
        wave.um() < 1.4 && index.k() > 0.0 && index.k() < 2e-4 && !droplets.modes().is_empty();
    (result.lwc_g_m3, result.effective_radius_um) =
        (droplets.lwc_g_m3(), droplets.effective_radius_um());
    Ok(result)
}
