//! A type for each physical quantity, so that swapped arguments do not compile and every number
//! names its unit.
//!
//! Constructors accept any number. The function that uses a quantity checks its range.

use core::f64::consts::LN_10;
use core::ops::{Add, Mul, Sub};

/// The relative amount by which limits are widened, so that a value on a limit is still accepted
/// after a unit conversion or rounding to `f32`.
pub(crate) const EDGE_SLACK: f64 = 1e-7;

const LIGHT_SPEED_UM_GHZ: f64 = 299_792.458;
pub(crate) const ZERO_CELSIUS_K: f64 = 273.15;
/// The air temperatures that links accept, in °C.
pub(crate) const AIR_CELSIUS: [f64; 2] = [-100.0, 70.0];
const DB_PER_NEPER: f64 = 10.0 / LN_10;

/// Defines a quantity, with a constructor and a getter for each unit. The first unit is the stored
/// one. Each further unit gives its conversions to and from the stored unit.
macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident: $unit:literal $from:ident $get:ident;
     $($other:literal $other_from:ident $other_get:ident |$x:ident| $to_stored:expr, $from_stored:expr;)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        #[repr(transparent)]
        pub struct $name(f64);

        impl $name {
            #[doc = concat!("Creates the quantity from a value in ", $unit, ".")]
            #[inline]
            pub const fn $from(value: f64) -> Self {
                Self(value)
            }

            #[doc = concat!("Returns the value in ", $unit, ".")]
            #[inline]
            pub const fn $get(self) -> f64 {
                self.0
            }
            $(
                #[doc = concat!("Creates the quantity from a value in ", $other, ".")]
                #[inline]
                pub const fn $other_from($x: f64) -> Self {
                    Self($to_stored)
                }

                #[doc = concat!("Returns the value in ", $other, ".")]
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
    /// A carrier frequency, or the equivalent wavelength in vacuum.
    ///
    /// Comparisons are by wavelength, so a higher frequency compares as less.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::Wave;
    ///
    /// assert!((Wave::from_ghz(300.0).um() - 999.308).abs() < 0.001);
    /// assert!((Wave::from_nm(1550.0).thz() - 193.414).abs() < 0.001);
    /// assert!(Wave::from_thz(1.0) < Wave::from_ghz(300.0));
    /// ```
    #[doc(alias("frequency", "wavelength"))]
    Wave: "micrometres" from_um um;
    "nanometres" from_nm nm |value| value / 1e3, value * 1e3;
    "hertz" from_hz hz |value| LIGHT_SPEED_UM_GHZ * 1e9 / value, LIGHT_SPEED_UM_GHZ * 1e9 / value;
    "gigahertz" from_ghz ghz |value| LIGHT_SPEED_UM_GHZ / value, LIGHT_SPEED_UM_GHZ / value;
    "terahertz" from_thz thz |value| LIGHT_SPEED_UM_GHZ / 1e3 / value, LIGHT_SPEED_UM_GHZ / 1e3 / value;
}

quantity! {
    /// A visibility, defined as the distance at which contrast falls to 2 %.
    ///
    /// Weather stations report the meteorological optical range (MOR), which is defined at 5 %
    /// contrast. Convert it with [`Visibility::reported_at`].
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Contrast, Visibility};
    ///
    /// // The factor is ln 50 / ln 20.
    /// let visibility = Visibility::from_m(100.0).reported_at(Contrast::FivePercent);
    /// assert!((visibility.m() - 130.59).abs() < 0.01);
    /// ```
    Visibility: "kilometres" from_km km;
    "metres" from_m m |value| value / 1e3, value * 1e3;
}

quantity! {
    /// A length, such as a path length or a height.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::Distance;
    ///
    /// assert_eq!(Distance::from_m(250.0).km(), 0.25);
    /// ```
    #[doc(alias = "path length")]
    Distance: "kilometres" from_km km;
    "metres" from_m m |value| value / 1e3, value * 1e3;
}

quantity! {
    /// The temperature of the air, which the droplets are taken to share.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::Temperature;
    ///
    /// assert!((Temperature::from_kelvin(283.15).celsius() - 10.0).abs() < 1e-9);
    /// ```
    Temperature: "degrees Celsius" from_celsius celsius;
    "kelvin" from_kelvin kelvin |value| value - ZERO_CELSIUS_K, value + ZERO_CELSIUS_K;
}

quantity! {
    /// A specific attenuation: the one-way power loss per unit of path length.
    ///
    /// Multiply it by a [`Distance`] to get a [`Loss`].
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Attenuation, Distance, Loss};
    ///
    /// let attenuation = Attenuation::from_db_per_km(6.0);
    /// assert_eq!(attenuation * Distance::from_m(500.0), Loss::from_db(3.0));
    ///
    /// // An extinction coefficient of 1/km is 10 / ln 10 dB/km.
    /// assert!((Attenuation::from_per_km(1.0).db_per_km() - 4.343).abs() < 0.001);
    /// ```
    #[doc(alias("specific attenuation", "extinction coefficient"))]
    Attenuation: "dB/km" from_db_per_km db_per_km;
    "1/km, as an extinction coefficient" from_per_km per_km |value| value * DB_PER_NEPER, value / DB_PER_NEPER;
}

quantity! {
    /// A path loss or attenuation, in dB. Losses can be added and subtracted.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::Loss;
    ///
    /// let path_loss = Loss::from_db(142.0) + Loss::from_db(6.5);
    /// let link_margin = Loss::from_db(155.0) - path_loss;
    /// assert_eq!(link_margin.db(), 6.5);
    /// ```
    #[doc(alias = "path loss")]
    Loss: "decibels" from_db db;
}

/// The optical depth at which the contrast falls to 2 %.
pub(crate) const LN_50: f64 = 3.912_023_005_428_146;

/// The contrast threshold that defines a visibility.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contrast {
    /// Koschmieder's threshold of 2 %, which the fog models and the tables use.
    #[default]
    TwoPercent,
    /// The 5 % threshold of the meteorological optical range (MOR), which weather stations report.
    #[doc(alias("MOR", "meteorological optical range"))]
    FivePercent,
}

impl Contrast {
    /// The visibility at 2 % contrast divided by the visibility at this contrast.
    const fn factor_to_two_percent(self) -> f64 {
        match self {
            Self::TwoPercent => 1.0,
            // ln 50 / ln 20
            Self::FivePercent => LN_50 / 2.995_732_273_553_991,
        }
    }
}

impl Visibility {
    /// Treats this distance as a visibility reported at `contrast`, and returns the equivalent
    /// visibility at 2 % contrast.
    #[inline]
    #[must_use]
    pub const fn reported_at(self, contrast: Contrast) -> Self {
        Self(self.0 * contrast.factor_to_two_percent())
    }

    /// Returns the extinction of visible light that this visibility implies, ln 50 / V.
    ///
    /// Particles far larger than the wavelength, such as raindrops and snowflakes, attenuate
    /// infrared light equally.
    #[doc(alias = "Koschmieder")]
    pub fn extinction(self) -> Attenuation {
        Attenuation::from_per_km(LN_50 / self.0)
    }

    /// Returns whether the visibility is above 1 km (mist or haze), where the fog models are
    /// extrapolations.
    #[doc(alias("mist", "haze"))]
    pub const fn is_beyond_fog(self) -> bool {
        self.0 > 1.0 + EDGE_SLACK
    }
}

impl Temperature {
    pub(crate) fn is_of_air(self) -> bool {
        (AIR_CELSIUS[0]..=AIR_CELSIUS[1]).contains(&self.0)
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
