//! Everything about one link in one weather: what each front end reports.

use super::budget::{Budget, Power};
use super::geometry::Geometry;
use super::models::{Assessment, Models};
use super::weather::Weather;
use crate::{Distance, Error, Loss, Wave};

/// Below this wavelength, the air no longer radiates a temperature's worth of noise.
const SHORTEST_THERMAL_UM: f64 = 19.98;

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
    /// Spreading, gas, fog and rain.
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
    /// What gas, fog and rain radiate into the receiver, at 20 µm and longer.
    pub noise_temperature_k: Option<f64>,
}

impl Models<'_> {
    /// A wave with no gas model still gets its spreading, fog and rain.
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
            noise_temperature_k: total
                .filter(|_| wave.um() >= SHORTEST_THERMAL_UM)
                .map(|_| link.noise_temperature_k(distance, weather.air.temperature())),
        })
    }
}
