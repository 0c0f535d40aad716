//! What is in the air along a link.

use super::air::Air;
use crate::{Fog, Medium, RainModel, RainRate, Visibility};

/// Of a wave, for the rain model `p838`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarisation {
    /// Or slanted at 45°.
    #[default]
    Circular,
    /// It loses most, as drops are flattened.
    Horizontal,
    /// It loses least.
    Vertical,
}

impl Polarisation {
    /// Every polarisation.
    pub const ALL: [Self; 3] = [Self::Circular, Self::Horizontal, Self::Vertical];

    /// The name in flags.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Circular => "circular",
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
        }
    }
}

/// Rain, uniform along the path.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rain {
    /// From 0 to 200 mm/h.
    pub rate: RainRate,
    /// `None` takes `p838` up to 1 THz, and `weibull` above.
    pub model: Option<RainModel>,
    /// Of the wave.
    pub polarisation: Polarisation,
}

/// The air, the fog and the rain, uniform along the path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weather {
    /// It sets the droplets' temperature too.
    pub air: Air,
    /// At 2 % contrast. The kind may be [`Fog::ANY`]. [`Weather::medium`] has other droplets too.
    pub fog: Option<(Visibility, Fog)>,
    /// With a rate of zero where there is none.
    pub rain: Rain,
    /// Droplets that are not a kind of fog. They count where `fog` is `None`.
    pub(super) measured: Option<Medium>,
}

impl Weather {
    /// With no fog and no rain.
    pub fn clear(air: Air) -> Self {
        Self { air, fog: None, rain: Rain::default(), measured: None }
    }

    /// The same, in this fog.
    #[must_use]
    pub fn with_fog(self, visibility: Visibility, fog: Fog) -> Self {
        Self { fog: Some((visibility, fog)), measured: None, ..self }
    }

    /// The same, in these droplets.
    #[must_use]
    #[inline]
    pub fn with_medium(self, medium: Medium) -> Self {
        match medium {
            Medium::Fog(visibility, fog) => self.with_fog(visibility, fog),
            measured => Self { fog: None, measured: Some(measured), ..self },
        }
    }

    /// Its droplets, if it has any.
    #[inline]
    pub fn medium(&self) -> Option<Medium> {
        self.fog.map(|(visibility, fog)| Medium::Fog(visibility, fog)).or(self.measured)
    }

    /// The same, in rain of this rate.
    #[must_use]
    pub fn with_rain(self, rate: RainRate) -> Self {
        Self { rain: Rain { rate, ..self.rain }, ..self }
    }
}
