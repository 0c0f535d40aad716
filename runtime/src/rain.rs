//! How a query names rain.

use crate::Fog;
use crate::units::quantity;

quantity! {
    /// How fast rain falls.
    RainRate: "millimetres an hour" from_mm_h mm_h;
}

/// What gives the loss to rain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RainModel {
    /// The power law of ITU-R P.838-3, for 1 to 1000 GHz.
    P838,
    /// The Mie integral over Sekine and Lind's drops.
    Weibull,
    /// The Mie integral over Marshall and Palmer's drops.
    MarshallPalmer,
}

impl RainModel {
    /// Every model.
    pub const ALL: [Self; 3] = [Self::P838, Self::Weibull, Self::MarshallPalmer];

    /// The name in flags, specs and reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::P838 => "p838",
            Self::Weibull => "weibull",
            Self::MarshallPalmer => "marshall-palmer",
        }
    }

    /// Its entry in a rain table, if it can have one. No fog's name gives these numbers.
    pub(crate) const fn entry(self) -> Option<Fog> {
        match self {
            Self::P838 => None,
            Self::Weibull => Some(Fog(6)),
            Self::MarshallPalmer => Some(Fog(7)),
        }
    }

    pub(crate) fn entry_named(name: &[u8]) -> Option<Fog> {
        // By hash, as fogs' names are, so that firmware needs no text for it.
        const fn hashed(model: RainModel) -> Fog {
            Fog::from_name_bytes(model.name().as_bytes())
        }
        match Fog::from_name_bytes(name) {
            named if named == const { hashed(Self::Weibull) } => Self::Weibull.entry(),
            named if named == const { hashed(Self::MarshallPalmer) } => {
                Self::MarshallPalmer.entry()
            }
            _ => None,
        }
    }
}
