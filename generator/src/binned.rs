//! Mie efficiencies of fixed size bins, calculated once and reused for many sets of concentrations.
//!
//! The integral over droplet size becomes the sum Σ π r² N Q over the bins, with the efficiency Q
//! taken at each bin's radius r.

use crate::drops::{Distribution, G_M3_PER_UM3_PER_CM3};
use crate::integral::{NodeEfficiencies, Precision, Quadrature};
use crate::sphere::Series;
use crate::water::VISIBILITY_WAVELENGTH;
use crate::{Error, RefractiveIndex, Spectrum, Water};
use fogtab::{Optics, Parameter, Quantities, Temperature, Visibility, Wave};
use std::f64::consts::PI;

/// The Mie efficiencies of a fixed set of droplet radii at one frequency.
///
/// Use it for a time series from a droplet spectrometer: the Mie series is solved once, and each
/// set of concentrations then costs only a weighted sum.
///
/// # Examples
///
/// ```
/// use fogtab::Wave;
/// use fogtab_generator::{BinOptics, RefractiveIndex};
///
/// // Radius 15 µm at a wavelength of 30 µm has x = π, where Qext is 2.81437.
/// let bins = BinOptics::new(&[15.0], Wave::from_um(30.0), RefractiveIndex::new(1.551, 0.328)?)?;
/// let extinction_per_km = bins.quantities(&[10.0]).attenuation.per_km();
/// let expected = 2.81437 * std::f64::consts::PI * 15.0 * 15.0 * 10.0 * 1e-3;
/// assert!((extinction_per_km / expected - 1.0).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BinOptics {
    radii_um: Vec<f64>,
    quadrature: Quadrature,
    spheres: NodeEfficiencies,
}

impl BinOptics {
    /// Solves the Mie series for each radius at the frequency or wavelength `wave`. The radii are
    /// in µm, and must be positive and increasing; this is not checked.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the size parameter 2πr/λ of the largest radius exceeds 2e5.
    pub fn new(radii_um: &[f64], wave: Wave, index: RefractiveIndex) -> Result<Self, Error> {
        let bins = Distribution::Bins(radii_um.iter().map(|&radius| [radius, 1.0]).collect());
        let quadrature = Quadrature::new([&bins], Precision::EXACT);
        let spheres = quadrature.spheres(wave, index, &mut Series::default())?;
        Ok(Self { radii_um: radii_um.into(), quadrature, spheres })
    }

    /// Solves the Mie series at 0.55 µm, the wavelength that [`BinOptics::visibility`] needs.
    ///
    /// The refractive index is [`Water::visible_index`].
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if a radius exceeds about 17 500 µm, where the size parameter
    /// reaches 2e5.
    pub fn in_green(radii_um: &[f64], water: &Water) -> Result<Self, Error> {
        Self::new(radii_um, VISIBILITY_WAVELENGTH, water.visible_index()?)
    }

    /// Returns the specific attenuation and the other bulk properties for these concentrations, in
    /// droplets per cm³ at each radius.
    ///
    /// If every concentration is zero, the effective radius is NaN and the asymmetry parameter is
    /// `None`.
    pub fn quantities(&self, concentrations_per_cm3: &[f64]) -> Quantities {
        let pairs = self.radii_um.iter().zip(concentrations_per_cm3);
        let bins: Vec<[f64; 2]> = pairs.map(|(&radius, &number)| [radius, number]).collect();
        let [area, volume] = bins.iter().fold([0.0; 2], |[area, volume], &[radius, number]| {
            [area + number * radius * radius, volume + number * radius * radius * radius]
        });
        let mut result = self.quadrature.weights_of_bins(&bins, 0).sum(&self.spheres).optics();
        (result.lwc_g_m3, result.effective_radius_um) =
            (G_M3_PER_UM3_PER_CM3 * volume, volume / area);
        result.asymmetry = result.asymmetry.filter(|_| area > 0.0);
        result
    }

    /// Returns the visibility at 2 % contrast, which is ln 50 divided by the extinction
    /// coefficient. It is infinite if there are no droplets.
    ///
    /// The result is a visibility only if `self` came from [`BinOptics::in_green`].
    pub fn visibility(&self, concentrations_per_cm3: &[f64]) -> Visibility {
        Visibility::from_km(
            50f64.ln() / self.quantities(concentrations_per_cm3).attenuation.per_km(),
        )
    }
}

/// Uses the water model that [`Water::default_for`] selects for each frequency.
impl Optics for Spectrum {
    fn quantities(
        &self,
        wave: Wave,
        temperature: Temperature,
    ) -> Result<Quantities, fogtab::Error> {
        let result = Water::default_for(wave)
            .and_then(|water| crate::exact_spectrum(&water, wave, self, temperature));
        result.map_err(|error| {
            // The only other error is a size parameter above the limit, for the largest droplet.
            let largest_um = self.bins.last().map_or(0.0, |bin| bin[0]);
            error.query_error().unwrap_or(fogtab::Error::OutOfRange {
                parameter: Parameter::Wavelength,
                value: wave.um(),
                min: 2.0 * PI * largest_um / crate::sphere::MAX_SIZE_PARAMETER,
                max: Wave::from_ghz(0.1).um(),
            })
        })
    }
}
