//! Notes on the assumptions and accuracy of a result, which front ends show beside it.

use crate::{Fog, Wave};
use core::ops::BitOrAssign;

/// An assumption or a limit of accuracy that applies to a result.
///
/// [`Caveat::text`] gives the note to show to a user. The discriminant of a variant is its bit
/// position in [`Caveats::bits`].
#[doc(alias = "note", alias = "warning")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caveat {
    /// The visibility is above 1 km (mist or haze), and the fog models were extrapolated to it.
    BeyondFog,
    /// The visibility is above 1 km, and the Kim haze model gave some or all of the fog
    /// attenuation. See [`haze_attenuation`](crate::link::haze_attenuation).
    Haze,
    /// The visibility is above the range of the table, so the attenuation was extrapolated in
    /// proportion to 1 / visibility.
    PastTable,
    /// The visibility was clamped up to the lowest value in the table.
    VisibilityRaised,
    /// The visibility was clamped down to the highest value in a table that ends below 1 km.
    VisibilityLowered,
    /// The temperature was clamped to the range of the fog table or the rain table.
    TemperatureClamped,
    /// More than 20 % of the gaseous absorption comes from the LOWTRAN 7 water vapour continuum,
    /// which is the least accurate part of the model.
    WeakContinuum,
    /// The frequency is within 25 cm⁻¹ of an end of the line list, so absorption lines that would
    /// contribute may be missing.
    NearEndOfLines,
    /// Near this frequency the line list is much stronger than the known spectrum of water vapour.
    /// It may contain duplicate lines.
    SurplusLines,
    /// The attenuation by gases is molecular (Rayleigh) scattering only, with no absorption.
    ScatteringOnly,
    /// The wavelength is below 20 µm, where rain attenuation is an upper bound because the receiver
    /// collects some forward-scattered light.
    LaserInRain,
    /// A linear polarisation was given, but the Mie rain model treats drops as spheres.
    PolarisationIgnored,
    /// The excess phase of the gases or of the fog has no model at this frequency, and H(f) takes
    /// it as zero.
    PartialPhase,
    /// Only the liquid water content is known, so the fog attenuation is the highest value over
    /// effective radii of 3 to 20 µm.
    WaterAlone,
    /// Liquid water content was used at 0.38 to 2.5 µm, where a measured visibility alone predicts
    /// the attenuation better.
    LaserByWater,
    /// The gaseous absorption comes from the built-in [`WaterLines`](crate::link::WaterLines).
    ComputedLines,
    /// The gaseous absorption is an average over 20 cm⁻¹. The value for a narrow-linewidth laser
    /// can be very different.
    BandMean,
    /// The wavelength is outside the range of the Kim haze model, which was extended with the
    /// LOWTRAN 7 rural aerosol.
    RuralHaze,
    /// The atmosphere along a slant path is the ITU-R P.835 standard profile, adjusted to the
    /// conditions at the ground.
    StandardProfile,
    /// The frequency is above 1 THz and the path ends more than 5 km above sea level, where the gas
    /// models lack the ozone layer and Doppler broadening.
    NoOzoneLayer,
    /// In visible light, advection and radiation fog attenuate more than their visibility implies,
    /// because those models assume an extinction efficiency of 2.
    ExceedsVisibility,
    /// The frequency is from 1 to 10 GHz, below the fog table, which was extended in the Rayleigh
    /// limit.
    RayleighLimit,
    /// Liquid water from -40 °C up to the lowest temperature of the table was given the value at
    /// that temperature.
    ColdCloud,
    /// Liquid water colder than -40 °C in a [`Profile`](crate::link::Profile) was left out.
    FrozenCloud,
    /// A cloud layer lies in air that is far from saturated.
    CloudInDryAir,
    /// The path rises above a [`Profile`](crate::link::Profile) that ends in the troposphere.
    AboveProfile,
    /// A low ray crosses a ducting layer, whose refraction was limited.
    DuctingLayer,
    /// A ray below 1° elevation is optical or longer than 90 km, so its height depends strongly on
    /// refraction.
    GrazingRay,
}

impl Caveat {
    const ALL: [Self; 28] = [
        Self::BeyondFog,
        Self::Haze,
        Self::PastTable,
        Self::VisibilityRaised,
        Self::VisibilityLowered,
        Self::TemperatureClamped,
        Self::WeakContinuum,
        Self::NearEndOfLines,
        Self::SurplusLines,
        Self::ScatteringOnly,
        Self::LaserInRain,
        Self::PolarisationIgnored,
        Self::PartialPhase,
        Self::WaterAlone,
        Self::LaserByWater,
        Self::ComputedLines,
        Self::BandMean,
        Self::RuralHaze,
        Self::StandardProfile,
        Self::NoOzoneLayer,
        Self::ExceedsVisibility,
        Self::RayleighLimit,
        Self::ColdCloud,
        Self::FrozenCloud,
        Self::CloudInDryAir,
        Self::AboveProfile,
        Self::DuctingLayer,
        Self::GrazingRay,
    ];

    /// Returns the caveat of a fog type at this wavelength, if it has one.
    ///
    /// A link's assessment already includes it. Use this function with [`Table`](crate::Table)
    /// queries, which return no caveats.
    #[inline]
    pub fn of_fog(fog: Fog, wave: Wave) -> Option<Self> {
        let is_visible = (0.38..=0.78).contains(&wave.um());
        (is_visible && (fog == Fog::ADVECTION || fog == Fog::RADIATION))
            .then_some(Self::ExceedsVisibility)
    }

    /// Returns the note to show beside a result: one line, with no final full stop.
    pub const fn text(self) -> &'static str {
        match self {
            Self::BeyondFog => {
                "visibility above 1 km (766 m at 5 % contrast) is mist or haze, for which the fog models are only extrapolated"
            }
            Self::Haze => {
                "at visibility above 1 km (mist or haze), attenuation is interpolated between the fog model at 1 km and the Kim haze model at 3 km; from 3 km the Kim model is used alone"
            }
            Self::PastTable => {
                "the visibility is above the range of the table, so fog attenuation is extrapolated in proportion to 1 / visibility"
            }
            Self::VisibilityRaised => {
                "the visibility was raised to the lowest value in the table, so fog attenuation is underestimated"
            }
            Self::VisibilityLowered => {
                "the visibility was lowered to the highest value in the table, so fog attenuation is overestimated"
            }
            Self::TemperatureClamped => {
                "the temperature is outside the range of the fog or rain table, so the nearest temperature in that table was used"
            }
            Self::WeakContinuum => {
                "more than 20 % of the gaseous absorption comes from the LOWTRAN 7 water vapour continuum, the least accurate part of the model: above 2 THz it can double the absorption between lines; the MT_CKD continuum is more accurate"
            }
            Self::NearEndOfLines => {
                "the line list ends within 25 cm⁻¹ (750 GHz) of this frequency, so nearby absorption lines are missing and gaseous absorption may be underestimated"
            }
            Self::SurplusLines => {
                "near this frequency the line list is much stronger than the known spectrum of water vapour, so gaseous absorption may be overestimated; check the list for duplicate lines"
            }
            Self::ScatteringOnly => {
                "attenuation by gases is molecular (Rayleigh) scattering only; absorption averages less than 0.1 dB/km in this atmospheric window and is not included, but it is higher for a narrow-linewidth laser on an absorption line"
            }
            Self::LaserInRain => {
                "rain attenuation on an FSO link is an upper bound, because the receiver collects some of the light that raindrops scatter forward"
            }
            Self::PolarisationIgnored => {
                "this rain model treats raindrops as spheres, so rain attenuation does not depend on polarisation"
            }
            Self::PartialPhase => {
                "there is no model for the excess phase of the gases or of the fog in this case, so H(f) does not include that part of the phase"
            }
            Self::WaterAlone => {
                "liquid water content alone gives a range of attenuation, for effective radii of 3 to 20 µm; the highest value is used"
            }
            Self::LaserByWater => {
                "at wavelengths below 2.5 µm, the liquid water content does not improve on a measured visibility; in measured cloud, using both overestimated the attenuation at 1550 nm by 8 %"
            }
            Self::ComputedLines => {
                "gaseous absorption is calculated from computed water vapour lines: it is mostly within 10 % of the am atmospheric model between absorption lines, but differs by up to 76 % on a line"
            }
            Self::BandMean => {
                "gaseous absorption is an average over 20 cm⁻¹; for a narrow-linewidth laser it can be many times higher on an absorption line, and much lower between lines"
            }
            Self::RuralHaze => {
                "the Kim haze model covers 0.38 to 2.5 µm and is extended to this wavelength with the LOWTRAN 7 rural aerosol; attenuation in humid maritime haze is several times higher"
            }
            Self::StandardProfile => {
                "the atmosphere is a standard profile (ITU-R P.835) adjusted to the conditions at the ground; its error grows with height, and through the whole atmosphere gaseous absorption is up to 18 % lower than with the regional profiles of P.835, or 39 % for high-latitude winter"
            }
            Self::NoOzoneLayer => {
                "above 1 THz, gaseous absorption does not include the ozone layer or Doppler broadening, which matter on a path that ends more than 5 km above sea level"
            }
            Self::ExceedsVisibility => {
                "the radiation and advection fog models assume an extinction efficiency of 2, so in visible light they attenuate more than the visibility implies: radiation fog by 9 % at 100 m and 26 % at 1 km, advection fog by 3 % and 7 %"
            }
            Self::RayleighLimit => {
                "at this low frequency, the attenuation by droplets is calculated from the fog table in the Rayleigh limit"
            }
            Self::ColdCloud => {
                "some liquid water is colder than the fog table covers, so the attenuation at the table's coldest temperature is used for it, down to -40 °C"
            }
            Self::FrozenCloud => {
                "the profile has liquid water that is colder than -40 °C; it is left out, because such droplets freeze and ice is not modelled"
            }
            Self::CloudInDryAir => {
                "a cloud layer lies in air that is far from saturated, so the water vapour inside the cloud, and its gaseous absorption, are understated"
            }
            Self::AboveProfile => {
                "the profile ends less than 10 km above sea level; the atmosphere above its top is the standard profile of ITU-R P.835, without cloud"
            }
            Self::DuctingLayer => {
                "the ray crosses a ducting layer at a low elevation angle; ducting and multipath are not modelled, so the result is less accurate"
            }
            Self::GrazingRay => {
                "this ray is below 1° elevation, and is optical or longer than 90 km; its height depends strongly on refraction, and such paths have been checked only against ray tracing in the same model atmosphere"
            }
        }
    }
}

/// The set of [`Caveat`]s that apply to a result.
///
/// # Examples
///
/// ```
/// use fogtab::link::{Air, Caveat, Humidity, Models, Pressure, Weather};
/// use fogtab::{Fog, Temperature, Visibility, Wave};
///
/// # let air = Air::new(Temperature::from_celsius(10.0), Humidity::from_percent(90.0), Pressure::from_hpa(1013.25))?;
/// let mist = Weather::clear(air).with_fog(Visibility::from_km(2.0), Fog::RADIATION);
/// let caveats = Models::built_in().assess(Wave::from_ghz(300.0), &mist)?.caveats;
///
/// assert!(caveats.contains(Caveat::BeyondFog));
/// for caveat in caveats.iter() {
///     println!("note: {}", caveat.text());
/// }
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Caveats(u32);

impl Caveats {
    /// Returns whether `caveat` is in the set.
    pub const fn contains(self, caveat: Caveat) -> bool {
        self.0 >> caveat as u32 & 1 == 1
    }

    /// Iterates over the caveats in the set, in order of bit position.
    pub fn iter(self) -> impl Iterator<Item = Caveat> {
        // Most results have no caveats, so stop at the highest bit that is set.
        let used_bits = (u32::BITS - self.0.leading_zeros()) as usize;
        Caveat::ALL.iter().copied().take(used_bits).filter(move |&caveat| self.contains(caveat))
    }

    /// Returns the set as a bit mask, as the C API reports it.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// Creates a set from a bit mask that [`Caveats::bits`] returned.
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub(super) const fn without(self, caveat: Caveat) -> Self {
        Self(self.0 & !(1 << caveat as u32))
    }

    #[inline]
    pub(super) fn add_if(&mut self, applies: bool, caveat: Caveat) {
        self.0 |= u32::from(applies) << caveat as u32;
    }
}

impl BitOrAssign for Caveats {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
