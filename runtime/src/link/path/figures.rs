//! The complete result for one link, which every front end reports.

use super::geometry::Geometry;
use super::horizontal::Link;
use super::noise::{brightness_k, is_thermal};
use crate::kernel::double::scalar_exp;
use crate::link::budget::{Budget, Power};
use crate::link::models::{Assessment, Models};
use crate::link::weather::Weather;
use crate::{Distance, Error, Loss, Wave};
use core::f64::consts::LN_10;

/// The complete result for one link: path loss and its terms, link budget, excess phase and noise
/// temperature.
///
/// [`Models::figures`] returns it for a horizontal path, and
/// [`Slant::figures`](crate::link::Slant::figures) for a slant path. A field is `None` if its
/// inputs were not given or no model covers it. For a radar, the losses, phase and delay are
/// two-way, except `free_space`. The noise temperature is always one-way.
#[doc(alias = "result")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The specific attenuations (dB/km), the models that gave them, and the caveats.
    pub assessment: Assessment,
    /// The one-way free-space path loss between isotropic antennas, for every [`Geometry`].
    pub free_space: Loss,
    /// The loss that the [`Geometry`] causes: free-space path loss, the geometric loss of a beam,
    /// or the two-way loss of the radar equation.
    #[doc(alias = "geometric loss")]
    pub spreading: Loss,
    /// The gaseous absorption, or `None` if no gas model covers the frequency.
    pub gas: Option<Loss>,
    /// The fog attenuation. If `fog_low` is set, this is the highest value of the range.
    pub fog: Loss,
    /// The lowest fog attenuation, if the fog type is [`Fog::ANY`](crate::Fog::ANY) or only the
    /// liquid water content is known.
    pub fog_low: Option<Loss>,
    /// The rain attenuation.
    pub rain: Loss,
    /// The total path loss: the sum of `spreading`, `gas`, `fog`, `cloud` and `rain`. It is `None`
    /// if `gas` is, and so are the received power, link margin and maximum range.
    pub total: Option<Loss>,
    /// The received power: transmit power plus antenna gains, minus the total path loss.
    pub received: Option<Power>,
    /// The link margin, which is negative if the link does not close.
    pub margin: Option<Loss>,
    /// The maximum range: the distance at which the link margin is zero. Horizontal paths only.
    pub max_range: Option<Distance>,
    /// The excess phase of gases and fog in radians, positive for a delay.
    ///
    /// The non-dispersive refractivity of air and the phase of rain are not included. It is given
    /// only on horizontal paths with the ITU-R P.676 gas model.
    pub phase_rad: Option<f64>,
    /// The excess group delay in ps: the derivative of `phase_rad` with respect to angular
    /// frequency.
    pub excess_delay_ps: Option<f64>,
    /// The noise temperature in K of the thermal emission by gases, fog, cloud and rain, at
    /// wavelengths of 20 µm and longer.
    ///
    /// It follows Planck's law, so the noise power is this value times Boltzmann's constant and the
    /// bandwidth. On a slant path it is the emission that reaches the lower end, with only the
    /// cosmic background behind the upper end.
    ///
    /// An antenna also sees the atmosphere behind the upper end. For a noise budget, use the sky
    /// temperature, which is this value for the same ray continued to a height above 100 km.
    #[doc(alias = "brightness temperature")]
    pub noise_temperature_k: Option<f64>,
    /// The one-way path length.
    pub distance: Distance,
    /// The cloud attenuation, on slant paths only. If `cloud_low` is set, this is the highest value
    /// of the range.
    pub cloud: Option<Loss>,
    /// The lowest cloud attenuation, if a cloud layer has no effective radius.
    pub cloud_low: Option<Loss>,
}

impl Models<'_> {
    /// Calculates the complete result for a link on a horizontal path.
    ///
    /// If no gas model covers the frequency, the result still has the free-space path loss and the
    /// fog and rain attenuation, but no total. See [`Budget`] for an example with a link margin.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Models::assess`] and [`Assessment::link_of_known_parts`], and
    /// [`Error::OutOfRange`] for a distance that [`Link::losses`](crate::link::Link::losses)
    /// rejects.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::link::{Air, Budget, Geometry, Humidity, Models, Pressure, Weather};
    /// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
    ///
    /// let air = Air::new(
    ///     Temperature::from_celsius(25.0),
    ///     Humidity::from_percent(77.0),
    ///     Pressure::from_hpa(865.0),
    /// )?;
    /// let result = Models::built_in().figures(
    ///     Wave::from_ghz(157.17),
    ///     &Weather::clear(air).with_fog(Visibility::from_m(57.0), Fog::RADIATION),
    ///     Distance::from_km(1.0),
    ///     Geometry::default(),
    ///     Budget::default(),
    /// )?;
    ///
    /// assert!((result.excess_delay_ps.unwrap() - 14.82).abs() < 0.05);
    /// assert!((result.noise_temperature_k.unwrap() - 199.9).abs() < 0.1);
    /// assert_eq!(result.margin, None); // No link budget was given.
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    #[inline]
    pub fn figures(
        &self,
        wave: Wave,
        weather: &Weather,
        distance: Distance,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        let (figures, link) = self.figures_and_link(wave, weather, distance, geometry, budget)?;
        let (dispersion, travelled_km) =
            (self.dispersion(wave, weather)?, distance.km() * geometry.passes());
        Ok(Figures {
            max_range: figures.total.and_then(|_| budget.max_range(&link)),
            phase_rad: dispersion.map(|per_km| per_km.phase_rad_per_km * travelled_km),
            excess_delay_ps: dispersion.map(|per_km| per_km.excess_delay_ps_per_km * travelled_km),
            ..figures
        })
    }

    /// Like [`Models::figures`], but leaves out the excess phase, the excess delay and the maximum
    /// range, which take most of the time.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Models::figures`].
    #[inline]
    pub fn loss_figures(
        &self,
        wave: Wave,
        weather: &Weather,
        distance: Distance,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        Ok(self.figures_and_link(wave, weather, distance, geometry, budget)?.0)
    }

    #[inline(always)]
    fn figures_and_link(
        &self,
        wave: Wave,
        weather: &Weather,
        distance: Distance,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<(Figures, Link), Error> {
        let assessment = self.assess(wave, weather)?;
        let link = assessment.link_of_known_parts()?.with_geometry(geometry);
        let losses = link.losses(distance)?;
        let (travelled, total) = (
            Distance::from_km(distance.km() * geometry.passes()),
            assessment.gas.and(Some(losses.total)),
        );
        let figures = Figures {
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
            max_range: None,
            phase_rad: None,
            excess_delay_ps: None,
            noise_temperature_k: total.filter(|_| is_thermal(wave)).map(|_| {
                let [gas, fog, rain] = link.parts(distance);
                let transmittance = scalar_exp(-0.1 * LN_10 * (gas + fog + rain).db());
                brightness_k(wave, weather.air.kelvin) * (1.0 - transmittance)
            }),
        };
        Ok((figures, link))
    }
}
