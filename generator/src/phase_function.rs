//! The scattering phase function of a fog or of one sphere.
//!
//! ```text
//! p(θ) = ∫ dσ/dΩ (θ, r) n(r) dr / ∫ σsca(r) n(r) dr
//! ```
//!
//! The mean cosine of p is the asymmetry parameter, and p(180°) times the scattering coefficient is
//! the backscatter coefficient.

use crate::drops::Distribution;
use crate::exact::{RADIUS_RANGE_UM, VISIBILITY_RANGE_KM};
use crate::integral::converged_spheres;
use crate::sphere::{LANES, WeightedSpheres, check_size_parameter, phase_function_of_spheres};
use crate::{Error, FogModel, RefractiveIndex, Spectrum, Water};
use fogtab::{Droplets, Parameter, Short, Temperature, Visibility, Wave};

/// The droplet size distribution for [`phase_function`]. Only its shape matters, and not the number
/// of droplets.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Scatterers<'a> {
    /// A fog type at a visibility, as for [`exact`](crate::exact).
    Fog(&'a FogModel, Visibility),
    /// The distribution of [`exact_droplets`](crate::exact_droplets), with this effective radius
    /// in µm.
    EffectiveRadiusUm(f64),
    /// A measured distribution, as for [`exact_spectrum`](crate::exact_spectrum).
    Spectrum(&'a Spectrum),
}

impl Scatterers<'_> {
    fn distribution(self) -> Result<Distribution, Error> {
        Ok(match self {
            Self::Fog(fog, visibility) => {
                let (min_km, max_km) = VISIBILITY_RANGE_KM;
                Parameter::Visibility.check(visibility.km(), min_km, max_km)?;
                fog.droplets(visibility)
            }
            Self::EffectiveRadiusUm(um) => {
                let um =
                    Parameter::EffectiveRadius.check(um, RADIUS_RANGE_UM.0, RADIUS_RANGE_UM.1)?;
                Distribution::zhang_wang_ma(Droplets::new(1.0, um))
            }
            Self::Spectrum(spectrum) => spectrum.distribution(),
        })
    }
}

/// Calculates the scattering phase function of a fog at each angle, by direct Mie integration.
///
/// The angles are in degrees, from 0 (forward) to 180 (backward). The phase function is per
/// steradian, for unpolarised light, and integrates to 1 over all directions. It is NaN if the
/// droplets scatter nothing, which happens with a refractive index of exactly 1.
///
/// # Errors
///
/// Fails with:
///
/// - [`Error::Query`] if the visibility or the effective radius is out of range;
/// - [`Error::Water`] if `water` does not cover the frequency or temperature;
/// - [`Error::Input`] if an angle is outside 0 to 180°, or the largest droplets exceed a size
///   parameter of 2e5.
///
/// # Examples
///
/// ```
/// use fogtab::{Temperature, Visibility, Wave};
/// use fogtab_generator::{FogModel, Scatterers, Water, phase_function};
///
/// let fog = FogModel::named("advection")?;
/// let per_sr = phase_function(
///     &Water::named("ellison-tkc")?,
///     Wave::from_um(21.2),
///     Scatterers::Fog(&fog, Visibility::from_m(89.0)),
///     Temperature::from_celsius(10.0),
///     &[0.0, 90.0],
/// )?;
/// // The expected values come from miepython.
/// assert!((per_sr[0] - 3.1537).abs() < 1e-4 && (per_sr[1] - 0.008_542).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias("scattering angle", "angular distribution"))]
pub fn phase_function(
    water: &Water,
    wave: Wave,
    scatterers: Scatterers<'_>,
    temperature: Temperature,
    angles_deg: &[f64],
) -> Result<Vec<f64>, Error> {
    let cosines = cosines(angles_deg)?;
    let index = water.index(wave, temperature)?;
    let spheres = converged_spheres(&scatterers.distribution()?, wave, index)?;
    Ok(phase_function_of_spheres(index, &spheres, &cosines))
}

/// Calculates the [phase function](phase_function) of one sphere with size parameter `x` = 2π
/// radius / wavelength.
///
/// # Errors
///
/// Returns [`Error::Input`] if `x` is outside 1e-12 to 2e5, or an angle is outside 0 to 180°.
///
/// # Examples
///
/// A small sphere follows Rayleigh's 3 (1 + cos² θ) / 16π:
///
/// ```
/// use fogtab_generator::{RefractiveIndex, sphere_phase_function};
///
/// let per_sr = sphere_phase_function(RefractiveIndex::new(1.33, 0.0)?, 1e-4, &[90.0])?;
/// assert!((per_sr[0] * 16.0 * std::f64::consts::PI - 3.0).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sphere_phase_function(
    index: RefractiveIndex,
    x: f64,
    angles_deg: &[f64],
) -> Result<Vec<f64>, Error> {
    check_size_parameter(x)?;
    let weights = std::array::from_fn(|lane| f64::from(lane == 0));
    let sphere = WeightedSpheres { sizes: [x; LANES], weights };
    Ok(phase_function_of_spheres(index, &[sphere], &cosines(angles_deg)?))
}

fn cosines(angles_deg: &[f64]) -> Result<Vec<f64>, Error> {
    let cosine = |&deg: &f64| match (0.0..=180.0).contains(&deg) {
        true => Ok(deg.to_radians().cos()),
        false => {
            Err(format!("scattering angle {}° is outside the range 0 to 180°", Short(deg)).into())
        }
    };
    angles_deg.iter().map(cosine).collect()
}
