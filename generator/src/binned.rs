//! The efficiencies of fixed bins, worked out once and then summed for any numbers of droplets.

use crate::drops::{Distribution, G_M3_PER_UM3_PER_CM3};
use crate::integral::{Precision, Quadrature, Spheres};
use crate::sphere::Series;
use crate::water::GREEN;
use crate::{Error, RefractiveIndex, Spectrum, Water};
use fogtab::{Optics, Parameter, Quantities, Temperature, Visibility, Wave};
use std::f64::consts::PI;

/// What droplets of some radii do to one wave.
pub struct BinOptics {
    radii_um: Vec<f64>,
    quadrature: Quadrature,
    spheres: Spheres,
}

impl BinOptics {
    /// The radii must rise.
    pub fn new(radii_um: &[f64], wave: Wave, index: RefractiveIndex) -> Result<Self, Error> {
        let lines = Distribution::Lines(radii_um.iter().map(|&radius| [radius, 1.0]).collect());
        let quadrature = Quadrature::new([&lines], Precision::EXACT);
        let spheres = quadrature.spheres(wave, index, &mut Series::default())?;
        Ok(Self { radii_um: radii_um.into(), quadrature, spheres })
    }

    /// At 0.55 µm, for [`BinOptics::visibility`].
    pub fn in_green(radii_um: &[f64], water: &Water) -> Result<Self, Error> {
        Self::new(radii_um, GREEN, water.green_index()?)
    }

    /// For this many droplets per cm³ at each radius. With none, the effective radius is NaN.
    pub fn quantities(&self, concentrations_per_cm3: &[f64]) -> Quantities {
        let pairs = self.radii_um.iter().zip(concentrations_per_cm3);
        let lines: Vec<[f64; 2]> = pairs.map(|(&radius, &number)| [radius, number]).collect();
        let [area, volume] = lines.iter().fold([0.0; 2], |[area, volume], &[radius, number]| {
            [area + number * radius * radius, volume + number * radius * radius * radius]
        });
        let mut found = self.quadrature.weights_of_lines(&lines, 0).sum(&self.spheres).optics();
        (found.lwc_g_m3, found.effective_radius_um) =
            (G_M3_PER_UM3_PER_CM3 * volume, volume / area);
        found.asymmetry = found.asymmetry.filter(|_| area > 0.0);
        found
    }

    /// ln 50 over their extinction; infinite with no droplets.
    pub fn visibility(&self, concentrations_per_cm3: &[f64]) -> Visibility {
        Visibility::from_km(
            50f64.ln() / self.quantities(concentrations_per_cm3).attenuation.per_km(),
        )
    }
}

/// In the water of the built-in table for each wave.
impl Optics for Spectrum {
    fn quantities(
        &self,
        wave: Wave,
        temperature: Temperature,
    ) -> Result<Quantities, fogtab::Error> {
        let found = Water::default_for(wave)
            .and_then(|water| crate::exact_spectrum(&water, wave, self, temperature));
        found.map_err(|error| {
            // What is left is a wave too short for the series over the largest drop.
            let largest_um = self.lines.last().map_or(0.0, |line| line[0]);
            error.query_error().unwrap_or(fogtab::Error::OutOfRange {
                parameter: Parameter::Wavelength,
                value: wave.um(),
                min: 2.0 * PI * largest_um / crate::sphere::MAX_SIZE_PARAMETER,
                max: Wave::from_ghz(0.1).um(),
            })
        })
    }
}
