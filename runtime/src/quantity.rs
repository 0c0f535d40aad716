//! The optical quantities of a fog, and the surfaces that a table stores them as.

use crate::kernel::double::scalar_ln;
use crate::{Attenuation, Wave};
use core::f64::consts::{LOG10_E, PI};

/// A quantity that a table can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// In dB/km.
    Attenuation,
    /// In 1/km.
    Extinction,
    /// In 1/km.
    Scattering,
    /// In 1/km.
    Absorption,
    /// In 1/km/sr.
    Backscatter,
    /// The mean cosine of the scattering angle.
    Asymmetry,
    /// In rad/km.
    Phase,
}

impl Quantity {
    /// Every quantity, in the order of the formats.
    pub const ALL: [Self; 7] = [
        Self::Attenuation,
        Self::Extinction,
        Self::Scattering,
        Self::Absorption,
        Self::Backscatter,
        Self::Asymmetry,
        Self::Phase,
    ];

    /// The name in specs and HDF5 files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Attenuation => "attenuation",
            Self::Extinction => "extinction",
            Self::Scattering => "scattering",
            Self::Absorption => "absorption",
            Self::Backscatter => "backscatter",
            Self::Asymmetry => "asymmetry",
            Self::Phase => "phase",
        }
    }

    /// The name with its unit: the key in reports, and in C and Python.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Attenuation => "attenuation_db_per_km",
            Self::Extinction => "extinction_per_km",
            Self::Scattering => "scattering_per_km",
            Self::Absorption => "absorption_per_km",
            Self::Backscatter => "backscatter_per_km_sr",
            Self::Asymmetry => "asymmetry",
            Self::Phase => "phase_rad_per_km",
        }
    }

    /// Whether a table that holds this quantity holds `other` too.
    pub fn brings(self, other: Self) -> bool {
        other.surface() == self.surface() || other.surface() == Surface::Attenuation
    }

    pub(crate) const fn surface(self) -> Surface {
        match self {
            Self::Attenuation | Self::Extinction => Surface::Attenuation,
            Self::Scattering | Self::Absorption => Surface::Split,
            Self::Backscatter => Surface::Backscatter,
            Self::Asymmetry => Surface::Asymmetry,
            Self::Phase => Surface::Phase,
        }
    }
}

/// What is interpolated. Each is smoother than its quantity, and none changes with the number
/// of droplets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// log2(attenuation × visibility)
    Attenuation,
    /// log2(scattering / absorption): both stay positive and sum to extinction, however unequal.
    Split,
    /// log2(backscatter / extinction)
    Backscatter,
    /// The asymmetry itself.
    Asymmetry,
    /// asinh(phase / extinction): a logarithm for large values that can still change sign.
    Phase,
}

impl Surface {
    pub const ALL: [Self; 5] =
        [Self::Attenuation, Self::Split, Self::Backscatter, Self::Asymmetry, Self::Phase];

    pub const fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// The split that stands for no absorption at all.
pub(crate) const LOSSLESS_SPLIT: f32 = 100.0;

/// A fog's droplets and all that they do to a wave. `None` marks what the table does not hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quantities {
    /// Liquid water content.
    pub lwc_g_m3: f64,
    /// The droplets' third moment of radius over their second.
    pub effective_radius_um: f64,
    /// The loss from the direct beam.
    pub attenuation: Attenuation,
    /// The part of extinction that is scattered.
    pub scattering_per_km: Option<f64>,
    /// The part of extinction that is absorbed.
    pub absorption_per_km: Option<f64>,
    /// What a lidar or radar gets back.
    pub backscatter_per_km_sr: Option<f64>,
    /// The mean cosine of the scattering angle.
    pub asymmetry: Option<f64>,
    /// The phase shift over that of clear air; positive for a delay.
    pub phase_rad_per_km: Option<f64>,
    /// See [`Table::is_absorption_rough`](crate::Table::is_absorption_rough).
    pub absorption_is_rough: bool,
}

impl Quantities {
    /// One quantity, in the unit that [`Quantity`] gives.
    #[inline]
    pub fn get(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::Attenuation => Some(self.attenuation.db_per_km()),
            Quantity::Extinction => Some(self.attenuation.per_km()),
            Quantity::Scattering => self.scattering_per_km,
            Quantity::Absorption => self.absorption_per_km,
            Quantity::Backscatter => self.backscatter_per_km_sr,
            Quantity::Asymmetry => self.asymmetry,
            Quantity::Phase => self.phase_rad_per_km,
        }
    }

    /// What a weather radar at `wave` would show, for water's |K|² of 0.93.
    pub fn reflectivity_dbz(&self, wave: Wave) -> Option<f64> {
        let (per_m, squared_m2) =
            (4.0 * PI * 1e-3 * self.backscatter_per_km_sr?, wave.um() * wave.um() * 1e-12);
        Some(
            10.0 * LOG10_E
                * scalar_ln(
                    1e18 * squared_m2 * squared_m2 * per_m / (0.93 * PI * PI * PI * PI * PI),
                ),
        )
    }

    /// Extinction over backscatter.
    pub fn lidar_ratio_sr(&self) -> Option<f64> {
        Some(self.attenuation.per_km() / self.backscatter_per_km_sr?)
    }

    /// The same droplets, `factor` times as many.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let scale = |value: Option<f64>| value.map(|value| value * factor);
        Self {
            lwc_g_m3: self.lwc_g_m3 * factor,
            attenuation: Attenuation::from_db_per_km(self.attenuation.db_per_km() * factor),
            scattering_per_km: scale(self.scattering_per_km),
            absorption_per_km: scale(self.absorption_per_km),
            backscatter_per_km_sr: scale(self.backscatter_per_km_sr),
            phase_rad_per_km: scale(self.phase_rad_per_km),
            ..self
        }
    }
}
