//! The optical properties of fog, and the transformed values ("surfaces") that a table stores for
//! them.

use crate::kernel::double::scalar_ln;
use crate::{Attenuation, Wave};
use core::f64::consts::{LOG10_E, PI};

/// An optical property that a table can contain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The specific attenuation, in dB/km.
    Attenuation,
    /// The extinction coefficient, in 1/km.
    Extinction,
    /// The scattering coefficient, in 1/km.
    Scattering,
    /// The absorption coefficient, in 1/km.
    Absorption,
    /// The backscatter coefficient, in 1/km/sr.
    Backscatter,
    /// The asymmetry parameter g, which is the mean cosine of the scattering angle.
    Asymmetry,
    /// The excess phase per unit length, in rad/km. It is positive for a delay.
    Phase,
}

impl Quantity {
    /// All the quantities, in the order that table files use.
    pub const ALL: [Self; 7] = [
        Self::Attenuation,
        Self::Extinction,
        Self::Scattering,
        Self::Absorption,
        Self::Backscatter,
        Self::Asymmetry,
        Self::Phase,
    ];

    /// Returns the name of the quantity in specs and HDF5 files.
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

    /// Returns the name with its unit, which is the key in reports and in the C and Python APIs.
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

    /// Returns whether every table that contains this quantity also contains `other`.
    ///
    /// All tables contain attenuation and extinction. Scattering and absorption come together.
    #[doc(alias = "implies")]
    pub fn brings(self, other: Self) -> bool {
        other.surface() == self.surface() || other.surface() == Surface::Attenuation
    }

    pub(crate) const fn surface(self) -> Surface {
        match self {
            Self::Attenuation | Self::Extinction => Surface::Attenuation,
            Self::Scattering | Self::Absorption => Surface::ScatteringRatio,
            Self::Backscatter => Surface::Backscatter,
            Self::Asymmetry => Surface::Asymmetry,
            Self::Phase => Surface::Phase,
        }
    }
}

/// A function that a table stores and interpolates. Each is smoother than the quantity that it
/// encodes, and independent of the number of droplets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// log2(attenuation × visibility)
    Attenuation,
    /// log2(scattering / absorption). However unequal the two are, they decode to positive values
    /// that sum to the extinction.
    ScatteringRatio,
    /// log2(backscatter / extinction)
    Backscatter,
    /// The asymmetry itself.
    Asymmetry,
    /// asinh(phase / extinction), which is logarithmic for large values but can change sign.
    Phase,
}

impl Surface {
    pub const ALL: [Self; 5] =
        [Self::Attenuation, Self::ScatteringRatio, Self::Backscatter, Self::Asymmetry, Self::Phase];

    pub const fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// The value of [`Surface::ScatteringRatio`] that stands for zero absorption.
pub(crate) const LOSSLESS_LOG2_RATIO: f32 = 100.0;

/// The microphysics and optical properties of a fog at one frequency.
///
/// [`Table::quantities`](crate::Table::quantities) returns it. A field is `None` if the table does
/// not contain that quantity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quantities {
    /// The liquid water content, in g/m³.
    pub lwc_g_m3: f64,
    /// The effective radius in µm, which is the third moment of the droplet size distribution
    /// divided by the second.
    pub effective_radius_um: f64,
    /// The specific attenuation of the direct beam. All scattered power counts as lost.
    pub attenuation: Attenuation,
    /// The scattering coefficient, in 1/km.
    pub scattering_per_km: Option<f64>,
    /// The absorption coefficient, in 1/km.
    pub absorption_per_km: Option<f64>,
    /// The backscatter coefficient that a lidar or radar measures, in 1/km/sr.
    pub backscatter_per_km_sr: Option<f64>,
    /// The asymmetry parameter g, which is the mean cosine of the scattering angle.
    pub asymmetry: Option<f64>,
    /// The excess phase relative to clear air, in rad/km. It is positive for a delay.
    pub phase_rad_per_km: Option<f64>,
    /// Whether the absorption coefficient may be in error by more than 10 %. See
    /// [`Table::is_absorption_rough`](crate::Table::is_absorption_rough).
    pub absorption_is_rough: bool,
}

impl Quantities {
    /// Returns one quantity in the unit that [`Quantity`] states, or `None` if the table does not
    /// contain it.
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

    /// Returns the equivalent radar reflectivity factor in dBZ, or `None` without a backscatter
    /// coefficient.
    ///
    /// `wave` must be the frequency at which these quantities were calculated. As for a weather
    /// radar, the dielectric factor |K|² of water is taken as 0.93.
    pub fn reflectivity_dbz(&self, wave: Wave) -> Option<f64> {
        let (reflectivity_per_m, wavelength_squared_m2) =
            (4.0 * PI * 1e-3 * self.backscatter_per_km_sr?, wave.um() * wave.um() * 1e-12);
        Some(
            10.0 * LOG10_E
                * scalar_ln(
                    1e18 * wavelength_squared_m2 * wavelength_squared_m2 * reflectivity_per_m
                        / (0.93 * PI * PI * PI * PI * PI),
                ),
        )
    }

    /// Returns the lidar ratio (extinction / backscatter) in sr, or `None` without a backscatter
    /// coefficient.
    pub fn lidar_ratio_sr(&self) -> Option<f64> {
        Some(self.attenuation.per_km() / self.backscatter_per_km_sr?)
    }

    /// Returns the quantities for `factor` times as many droplets of the same sizes.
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
