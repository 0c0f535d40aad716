//! What an answer rests on, for the caller to say beside it.

use core::ops::BitOrAssign;

/// One thing to know about an answer. Its number is its bit in [`Caveats::bits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caveat {
    /// The visibility is over 1 km, and the fog laws gave the loss.
    BeyondFog,
    /// Kim's formula gave some or all of the fog's loss.
    Haze,
    /// The visibility is over the table's highest.
    PastTable,
    /// The visibility was clamped up to the table's lowest.
    VisibilityRaised,
    /// The visibility was clamped down to the highest of a table that stops within fog.
    VisibilityLowered,
    /// The temperature was clamped to a table's.
    TemperatureClamped,
    /// LOWTRAN 7's continuum is over a fifth of the gas loss.
    WeakContinuum,
    /// The wave is within 25 /cm of an end of the line list.
    NearEndOfLines,
    /// The line list is far stronger here than water is.
    SurplusLines,
    /// The gas loss is Rayleigh's scattering.
    ScatteringOnly,
    /// Rain's loss at an optical wave is an upper bound.
    LaserInRain,
    /// A Mie rain model was asked for a linear polarisation.
    PolarisationIgnored,
    /// A part of the phase has no model, and H(f) takes it as zero.
    PartialPhase,
    /// Only the water content is known, so the fog's loss is the top of a range.
    WaterAlone,
    /// The droplets' water content gave the loss of a wave that the visibility serves better.
    LaserByWater,
    /// The built-in lines of water gave the gas.
    ComputedLines,
    /// The gas is a band's mean, which a narrow laser can be far from.
    BandMean,
    /// The haze is at a wave that Kim's formula does not reach.
    RuralHaze,
    /// The air aloft is a standard profile, tied to the ground's weather.
    StandardProfile,
    /// The path climbs past 5 km, with a gas model that was made for the low air.
    NoOzoneLayer,
}

impl Caveat {
    const ALL: [Self; 20] = [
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
    ];

    /// For a report.
    pub const fn text(self) -> &'static str {
        match self {
            Self::BeyondFog => {
                "past 1 km this is mist or haze, for which the fog laws are only extrapolated"
            }
            Self::Haze => {
                "past 1 km of visibility the fog's loss hands over to Kim's formula for haze, which alone gives it from 3 km"
            }
            Self::PastTable => {
                "past the table's highest visibility the loss is taken to fall as 1 / visibility"
            }
            Self::VisibilityRaised => {
                "the visibility was raised to the table's lowest, which understates the loss"
            }
            Self::VisibilityLowered => {
                "the visibility was lowered to the table's highest, which overstates the loss"
            }
            Self::TemperatureClamped => "the temperature was moved to the edge of the table's",
            Self::WeakContinuum => {
                "over a fifth of the gas loss is LOWTRAN 7's continuum, the weak part: above 2 THz it can double the loss between lines, and MT_CKD's does better"
            }
            Self::NearEndOfLines => {
                "the line list ends within 25 /cm (750 GHz), so lines beyond it are missing and the gas loss may be too low"
            }
            Self::SurplusLines => {
                "the line list is far stronger here than water is known to be, as if lines came twice, so the gas loss may be too high"
            }
            Self::ScatteringOnly => {
                "gas is the air's own scattering; in this window absorption averages under 0.1 dB/km and is left out, though a narrow laser on a line loses more"
            }
            Self::LaserInRain => {
                "a laser's rain loss is an upper bound, since a receiver wins back some of what drops scatter forward"
            }
            Self::PolarisationIgnored => {
                "this rain model takes drops as spheres, so polarisation makes no difference"
            }
            Self::PartialPhase => {
                "the gas or the fog has no model of its phase here, so H(f) lacks that part"
            }
            Self::WaterAlone => {
                "water content alone gives a range, over effective radii of 3 to 20 µm; the highest is taken"
            }
            Self::LaserByWater => {
                "below 2.5 µm a measured visibility alone is the better guide: in cloud, water content with it gave 8 % too much at 1550 nm"
            }
            Self::ComputedLines => {
                "gas is from computed lines of water: mostly within 10 % of the model am in the windows, but up to 76 % from it on a line"
            }
            Self::BandMean => {
                "gas is a mean over 20 /cm, and a narrow laser can be far from it: many times more on a line, and far less between lines"
            }
            Self::RuralHaze => {
                "outside 0.38 to 2.5 µm Kim's haze is carried on by the spectrum of LOWTRAN 7's rural aerosol; a wet sea haze loses several times more"
            }
            Self::StandardProfile => {
                "the air aloft is a standard profile (ITU-R P.835) tied to the ground's weather; the gas's loss is up to 18 % below that of regional profiles, and 39 % below polar winter's"
            }
            Self::NoOzoneLayer => {
                "above 1 THz the gas models have no ozone layer and no Doppler widths, which matter on a path that ends above 5 km"
            }
        }
    }
}

/// A set of [`Caveat`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Caveats(u32);

impl Caveats {
    /// Whether it holds this one.
    pub const fn contains(self, caveat: Caveat) -> bool {
        self.0 >> caveat as u32 & 1 == 1
    }

    /// Those that it holds.
    pub fn iter(self) -> impl Iterator<Item = Caveat> {
        // Most answers have none, and so cost no search.
        let reach = (u32::BITS - self.0.leading_zeros()) as usize;
        Caveat::ALL.iter().copied().take(reach).filter(move |&caveat| self.contains(caveat))
    }

    /// The set as a number, for C.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The inverse of [`Caveats::bits`].
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    #[inline]
    pub(super) fn add_if(&mut self, holds: bool, caveat: Caveat) {
        self.0 |= u32::from(holds) << caveat as u32;
    }
}

impl BitOrAssign for Caveats {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
