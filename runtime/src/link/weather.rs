//! The weather on a link: atmospheric conditions, fog and rain.

use super::air::Air;
use crate::{Fog, Medium, RainModel, RainRate, Visibility};

/// The polarisation of the signal. Only the ITU-R P.838 rain model depends on it.
#[doc(alias = "polarization")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarisation {
    /// Circular polarisation, or linear polarisation tilted at 45°.
    #[default]
    Circular,
    /// Horizontal linear polarisation. It usually has the highest rain attenuation, because falling
    /// raindrops are flattened.
    Horizontal,
    /// Vertical linear polarisation. It usually has the lowest rain attenuation.
    Vertical,
}

impl Polarisation {
    /// All polarisations.
    pub const ALL: [Self; 3] = [Self::Circular, Self::Horizontal, Self::Vertical];

    /// Returns the name that command-line flags use, such as `circular`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Circular => "circular",
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
        }
    }
}

/// Rain that is uniform along the path, and the model for its attenuation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rain {
    /// The rain rate, from 0 to 200 mm/h.
    pub rate: RainRate,
    /// The rain model. `None` selects [`RainModel::P838`] up to 1 THz and [`RainModel::Weibull`]
    /// above.
    pub model: Option<RainModel>,
    /// The polarisation of the signal.
    pub polarisation: Polarisation,
}

/// Atmospheric conditions, fog and rain.
///
/// The weather is uniform along a horizontal path. For a slant path it is the weather at the
/// ground, and [`Layers`](crate::link::Layers) gives its vertical extent.
///
/// # Examples
///
/// Rain attenuation by ITU-R P.838-3, for horizontal polarisation:
///
/// ```
/// use fogtab::link::{Air, Humidity, Models, Polarisation, Pressure, Weather};
/// use fogtab::{RainRate, Temperature, Wave};
///
/// let air = Air::new(
///     Temperature::from_celsius(7.0),
///     Humidity::from_percent(95.0),
///     Pressure::from_hpa(1013.25),
/// )?;
/// let mut weather = Weather::clear(air).with_rain(RainRate::from_mm_h(6.11));
/// weather.rain.polarisation = Polarisation::Horizontal;
///
/// let specific = Models::built_in().assess(Wave::from_ghz(206.47), &weather)?;
/// assert!((specific.rain.db_per_km() - 5.198).abs() < 1e-3);
/// assert_eq!(specific.fog.db_per_km(), 0.0);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weather {
    /// The atmospheric conditions. Fog droplets and raindrops are at the air temperature.
    pub air: Air,
    /// The visibility at 2 % contrast and the fog type, which may be [`Fog::ANY`].
    ///
    /// This is `None` in clear air, and also when the droplets are described in another way.
    /// [`Weather::medium`] covers every description.
    pub fog: Option<(Visibility, Fog)>,
    /// The rain. Its rate is zero in dry weather.
    pub rain: Rain,
    /// Droplets described by measurements instead of a fog type. Ignored unless `fog` is `None`.
    pub(super) measured: Option<Medium>,
}

impl Weather {
    /// Creates weather with no fog and no rain.
    pub fn clear(air: Air) -> Self {
        Self { air, fog: None, rain: Rain::default(), measured: None }
    }

    /// Returns this weather with fog of the given visibility (at 2 % contrast) and type, in place
    /// of any droplets that it had. An infinite visibility means no fog.
    #[must_use]
    pub fn with_fog(self, visibility: Visibility, fog: Fog) -> Self {
        Self { fog: Some((visibility, fog)), measured: None, ..self }
    }

    /// Returns this weather with the given droplets, in place of any that it had.
    ///
    /// Use this for a measured liquid water content, effective radius or droplet size distribution.
    #[must_use]
    #[inline]
    pub fn with_medium(self, medium: Medium) -> Self {
        match medium {
            Medium::Fog(visibility, fog) => self.with_fog(visibility, fog),
            measured => Self { fog: None, measured: Some(measured), ..self },
        }
    }

    /// Returns the description of the fog droplets, or `None` if there is no fog.
    #[inline]
    pub fn medium(&self) -> Option<Medium> {
        self.fog.map(|(visibility, fog)| Medium::Fog(visibility, fog)).or(self.measured)
    }

    /// Returns this weather with the given rain rate. The rain model and polarisation are kept.
    #[must_use]
    pub fn with_rain(self, rate: RainRate) -> Self {
        Self { rain: Rain { rate, ..self.rain }, ..self }
    }
}
