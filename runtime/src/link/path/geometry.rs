//! How a wave spreads between the two ends.

use crate::units::quantity;
use crate::{Distance, Error, Parameter, Wave};
use core::f64::consts::{LN_10, PI};

quantity! {
    /// A beam's full angle.
    Divergence: "milliradians" from_mrad mrad;
}

quantity! {
    /// A target's radar cross-section.
    CrossSection: "square metres" from_m2 m2;
}

/// Isotropic antennas, which is the default; or a beam; or a radar.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Geometry(Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Isotropic,
    /// With the distance at which it just fills the receiver.
    Beam {
        filled_km: f64,
    },
    Radar {
        target_km2: f64,
    },
}

/// Spreading is `db_per_e_fold` × ln(distance / `unity_km`).
#[derive(Clone, Copy)]
pub(in crate::link) struct Spreading {
    pub unity_km: f64,
    pub db_per_e_fold: f64,
}

impl Geometry {
    /// A beam that spreads evenly, onto a receiver of this diameter (after ITU-R P.1814).
    pub fn beam(divergence: Divergence, aperture: Distance) -> Result<Self, Error> {
        let mrad = Parameter::Divergence.check(divergence.mrad(), 1e-4, 1e3)?;
        let metres = Parameter::Aperture.check(aperture.m(), 1e-6, 1e2)?;
        Ok(Self(Kind::Beam { filled_km: metres / mrad }))
    }

    /// Out to a target and back, between isotropic antennas.
    pub fn radar(target: CrossSection) -> Result<Self, Error> {
        Ok(Self(Kind::Radar {
            target_km2: 1e-6 * Parameter::Target.check(target.m2(), 1e-12, 1e9)?,
        }))
    }

    /// How many times the wave crosses the distance: twice for a radar.
    pub fn passes(self) -> f64 {
        if matches!(self.0, Kind::Radar { .. }) { 2.0 } else { 1.0 }
    }

    pub(in crate::link) fn is_beam(self) -> bool {
        matches!(self.0, Kind::Beam { .. })
    }

    #[inline]
    pub(in crate::link) fn spreading(self, wave: Wave) -> Spreading {
        let isotropic_km = wave.um() * (1e-9 / (4.0 * PI));
        let unity_km = match self.0 {
            Kind::Isotropic => isotropic_km,
            Kind::Beam { filled_km } => filled_km,
            Kind::Radar { target_km2 } => {
                libm::sqrt(isotropic_km * libm::sqrt(target_km2 / (4.0 * PI)))
            }
        };
        Spreading { unity_km, db_per_e_fold: self.passes() * (20.0 / LN_10) }
    }
}
