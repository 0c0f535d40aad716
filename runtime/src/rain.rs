//! Rain rates and rain attenuation models.

use crate::Fog;
use crate::units::quantity;

quantity! {
    /// A rain rate, in mm/h.
    RainRate: "millimetres per hour" from_mm_h mm_h;
}

/// A model of rain attenuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RainModel {
    /// The power law of ITU-R P.838-3, for 1 to 1000 GHz.
    P838,
    /// Mie theory integrated over the Weibull drop size distribution of Sekine and Lind (1982).
    Weibull,
    /// Mie theory integrated over the drop size distribution of Marshall and Palmer (1948).
    MarshallPalmer,
}

impl RainModel {
    /// All the rain models.
    pub const ALL: [Self; 3] = [Self::P838, Self::Weibull, Self::MarshallPalmer];

    /// Returns the name of the model in command-line flags, specs and reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::P838 => "p838",
            Self::Weibull => "weibull",
            Self::MarshallPalmer => "marshall-palmer",
        }
    }

    /// The identifier of the model in a rain table; P.838 needs no table. No fog name hashes to
    /// these numbers.
    pub(crate) const fn entry(self) -> Option<Fog> {
        match self {
            Self::P838 => None,
            Self::Weibull => Some(Fog(6)),
            Self::MarshallPalmer => Some(Fog(7)),
        }
    }

    pub(crate) fn entry_named(name: &[u8]) -> Option<Fog> {
        // Names are compared by hash, so that firmware does not store the strings.
        const fn name_hash(model: RainModel) -> Fog {
            Fog::from_name_bytes(model.name().as_bytes())
        }
        match Fog::from_name_bytes(name) {
            named if named == const { name_hash(Self::Weibull) } => Self::Weibull.entry(),
            named if named == const { name_hash(Self::MarshallPalmer) } => {
                Self::MarshallPalmer.entry()
            }
            _ => None,
        }
    }
}
