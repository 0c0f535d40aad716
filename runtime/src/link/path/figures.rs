//! Everything about one link in one weather: what each front end reports.

use super::geometry::Geometry;
use super::noise::{brightness_k, is_thermal};
use crate::kernel::double::scalar_exp;
use crate::link::budget::{Budget, Power};
use crate::link::models::{Assessment, Models};
use crate::link::weather::Weather;
use crate::{Distance, Error, Loss, Wave};
use core::f64::consts::LN_10;

/// `None` marks what was not asked, or what no model gives. For a radar, all but `free_space` and
/// the noise are out and back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// Each part for a kilometre, with its model and its caveats.
    pub assessment: Assessment,
    /// Friis's, one way, whatever the geometry.
    pub free_space: Loss,
    /// Friis's, a beam's or a radar's.
    pub spreading: Loss,
    /// To oxygen and water vapour.
    pub gas: Option<Loss>,
    /// To droplets; with a range, the highest.
    pub fog: Loss,
    /// With [`Fog::ANY`](crate::Fog::ANY) or a water content alone, the lowest.
    pub fog_low: Option<Loss>,
    /// To rain.
    pub rain: Loss,
    /// Spreading, gas, fog, cloud and rain.
    pub total: Option<Loss>,
    /// The power and the gains, less the total.
    pub received: Option<Power>,
    /// Negative where the link fails.
    pub margin: Option<Loss>,
    /// Where the margin is zero.
    pub max_range: Option<Distance>,
    /// Of gas and fog, over that of a constant refractivity; positive for a delay.
    pub phase_rad: Option<f64>,
    /// The phase's slope against angular frequency.
    pub excess_delay_ps: Option<f64>,
    /// What gas, fog and rain radiate into the receiver, by Planck's law, at 20 µm and longer.
    pub noise_temperature_k: Option<f64>,
    /// The path's length, one way.
    pub distance: Distance,
    /// To clouds, on a slant path; with a range, the highest.
    pub cloud: Option<Loss>,
    /// Where a cloud has a water content alone, the lowest.
    pub cloud_low: Option<Loss>,
}

impl Models<'_> {
    /// A wave with no gas model still gets its spreading, fog and rain.
    #[inline]
    pub fn figures(
        &self,
        wave: Wave,
        weather: &Weather,
        distance: Distance,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        let assessment = self.assess(wave, weather)?;
        let link = assessment.link_of_known_parts()?.with_geometry(geometry);
        let (losses, dispersion) = (link.losses(distance)?, self.dispersion(wave, weather)?);
        let (travelled, total) = (
            Distance::from_km(distance.km() * geometry.passes()),
            assessment.gas.and(Some(losses.total)),
        );
        Ok(Figures {
            assessment,
            distance,
            cloud: None,
            cloud_low: None,
            free_space: losses.free_space,
            spreading: losses.spreading,
            gas: total.and(Some(losses.gas)),
            fog: losses.fog,
            fog_low: assessment.fog_range.map(|range| range.low * travelled),
            rain: losses.rain,
            total,
            received: total.and_then(|total| budget.received(total)),
            margin: total.and_then(|total| budget.margin(total)),
            max_range: total.and_then(|_| budget.max_range(&link)),
            phase_rad: dispersion.map(|found| found.phase_rad_per_km * travelled.km()),
            excess_delay_ps: dispersion.map(|found| found.excess_delay_ps_per_km * travelled.km()),
            noise_temperature_k: total.filter(|_| is_thermal(wave)).map(|_| {
                let [gas, fog, rain] = link.parts(distance);
                let through = scalar_exp(-0.1 * LN_10 * (gas + fog + rain).db());
                brightness_k(wave, weather.air.kelvin) * (1.0 - through)
            }),
        })
    }
}
