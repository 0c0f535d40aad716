//! A type for each quantity, so that swapped arguments do not compile and every number names its unit.
//!
//! Constructors take any number. The call that uses a quantity checks it.

use core::f64::consts::LN_10;
use core::ops::{Add, Mul, Sub};

/// Limits stretch by this part of themselves, so that an edge stays inside after a unit
/// conversion or a trip through `f32`.
pub(crate) const EDGE_SLACK: f64 = 1e-7;

const LIGHT_SPEED_UM_GHZ: f64 = 299_792.458;
const ZERO_CELSIUS_K: f64 = 273.15;
const DB_PER_NEPER: f64 = 10.0 / LN_10;

/// Defines a quantity, with a constructor and a getter for each unit. The first unit is the one
/// stored; each other gives the conversions to and from it.
macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident: $unit:literal $from:ident $get:ident;
     $($other:literal $other_from:ident $other_get:ident |$x:ident| $to_stored:expr, $from_stored:expr;)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        #[repr(transparent)]
        pub struct $name(f64);

        impl $name {
            #[doc = concat!("From ", $unit, ".")]
            #[inline]
            pub const fn $from(value: f64) -> Self {
                Self(value)
            }

            #[doc = concat!("In ", $unit, ".")]
            #[inline]
            pub const fn $get(self) -> f64 {
                self.0
            }
            $(
                #[doc = concat!("From ", $other, ".")]
                #[inline]
                pub const fn $other_from($x: f64) -> Self {
                    Self($to_stored)
                }

                #[doc = concat!("In ", $other, ".")]
                #[inline]
                pub const fn $other_get(self) -> f64 {
                    let $x = self.0;
                    $from_stored
                }
            )*
        }
    };
}
pub(crate) use quantity;

quantity! {
    /// A carrier, by frequency or by wavelength in vacuum. Waves compare by wavelength.
    Wave: "micrometres" from_um um;
    "nanometres" from_nm nm |value| value / 1e3, value * 1e3;
    "hertz" from_hz hz |value| LIGHT_SPEED_UM_GHZ * 1e9 / value, LIGHT_SPEED_UM_GHZ * 1e9 / value;
    "gigahertz" from_ghz ghz |value| LIGHT_SPEED_UM_GHZ / value, LIGHT_SPEED_UM_GHZ / value;
    "terahertz" from_thz thz |value| LIGHT_SPEED_UM_GHZ / 1e3 / value, LIGHT_SPEED_UM_GHZ / 1e3 / value;
}

quantity! {
    /// The distance at which contrast falls to 2 %. For a weather station's figure, see
    /// [`Visibility::reported_at`].
    Visibility: "kilometres" from_km km;
    "metres" from_m m |value| value / 1e3, value * 1e3;
}

quantity! {
    /// The length of a path.
    Distance: "kilometres" from_km km;
    "metres" from_m m |value| value / 1e3, value * 1e3;
}

quantity! {
    /// The temperature of the air and its droplets.
    Temperature: "degrees Celsius" from_celsius celsius;
    "kelvin" from_kelvin kelvin |value| value - ZERO_CELSIUS_K, value + ZERO_CELSIUS_K;
}

quantity! {
    /// One-way loss for each length of path. Times a [`Distance`], it is a [`Loss`].
    Attenuation: "dB/km" from_db_per_km db_per_km;
    "1/km, as an extinction coefficient" from_per_km per_km |value| value * DB_PER_NEPER, value / DB_PER_NEPER;
}

quantity! {
    /// One-way loss over a path.
    Loss: "decibels" from_db db;
}

/// The contrast threshold that defines a visibility.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contrast {
    /// Koschmieder's threshold, which the fog laws use.
    #[default]
    TwoPercent,
    /// Meteorological optical range, which weather stations report.
    FivePercent,
}

impl Contrast {
    /// The visibility at 2 % over the visibility at this contrast.
    const fn stretch(self) -> f64 {
        match self {
            Self::TwoPercent => 1.0,
            // ln 50 / ln 20
            Self::FivePercent => 3.912_023_005_428_146 / 2.995_732_273_553_991,
        }
    }
}

impl Visibility {
    /// Takes this distance as a report made at `contrast`, and gives the visibility at 2 %.
    #[inline]
    #[must_use]
    pub const fn reported_at(self, contrast: Contrast) -> Self {
        Self(self.0 * contrast.stretch())
    }

    /// Whether the air holds mist or haze rather than fog: above 1 km the fog laws are an
    /// extrapolation.
    pub const fn is_beyond_fog(self) -> bool {
        self.0 > 1.0 + EDGE_SLACK
    }
}

impl Mul<Distance> for Attenuation {
    type Output = Loss;

    #[inline]
    fn mul(self, distance: Distance) -> Loss {
        Loss(self.0 * distance.0)
    }
}

impl Add for Loss {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Loss {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}
