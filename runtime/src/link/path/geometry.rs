//! Free-space path loss, the geometric loss of a beam, and the radar equation.
//!
//! For a distance d, the losses in dB are
//!
//! ```text
//! isotropic   20 log₁₀(4π d / λ)                               Friis
//! beam        20 log₁₀(divergence × d / aperture), at least 0   after ITU-R P.1814
//! radar       10 log₁₀((4π)³ d⁴ / (λ² σ))                      σ is the radar cross-section
//! ```
//!
//! Each is a multiple of ln(d / d₀), so one form serves all three, and one solver finds the maximum
//! range.

use crate::units::quantity;
use crate::{Distance, Error, Parameter, Wave};
use core::f64::consts::{LN_10, PI};

quantity! {
    /// The divergence of a beam, as a full angle.
    Divergence: "milliradians" from_mrad mrad;
}

quantity! {
    /// The radar cross-section of a target.
    #[doc(alias = "RCS")]
    CrossSection: "square metres" from_m2 m2;
}

/// How the signal spreads with distance: between isotropic antennas (the default), as a narrow
/// beam, or to a radar target and back.
///
/// # Examples
///
/// A beam with 1 mrad divergence is 1 m wide after 1 km, so a 10 cm aperture collects 1 % of it:
///
/// ```
/// use fogtab::link::{Divergence, Geometry, Link};
/// use fogtab::{Attenuation, Distance, Wave};
///
/// let beam = Geometry::beam(Divergence::from_mrad(1.0), Distance::from_m(0.1))?;
/// let zero = Attenuation::default();
/// let link = Link::new(Wave::from_nm(1550.0), zero, zero)?.with_geometry(beam);
///
/// let geometric_loss = link.losses(Distance::from_km(1.0))?.spreading;
/// assert!((geometric_loss.db() - 20.0).abs() < 1e-9);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Geometry(Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Isotropic,
    /// `filled_km` is the distance at which the beam is as wide as the receiver aperture.
    Beam {
        filled_km: f64,
    },
    Radar {
        target_km2: f64,
    },
}

/// A loss in dB of the form `db_per_e_fold` × ln(distance / `zero_loss_km`).
#[derive(Clone, Copy)]
pub(in crate::link) struct Spreading {
    pub zero_loss_km: f64,
    pub db_per_e_fold: f64,
}

impl Geometry {
    /// Creates the geometry of an FSO link: a beam of uniform intensity and a receiver whose
    /// diameter is `aperture`.
    ///
    /// The geometric loss is 20 log₁₀(divergence × distance / aperture), after ITU-R P.1814. It is
    /// zero while the beam is narrower than the aperture.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] unless the divergence is 0.0001 to 1000 mrad and the aperture
    /// is 1 µm to 100 m.
    #[doc(alias = "FSO")]
    pub fn beam(divergence: Divergence, aperture: Distance) -> Result<Self, Error> {
        let mrad = Parameter::Divergence.check(divergence.mrad(), 1e-4, 1e3)?;
        let metres = Parameter::Aperture.check(aperture.m(), 1e-6, 1e2)?;
        Ok(Self(Kind::Beam { filled_km: metres / mrad }))
    }

    /// Creates the geometry of a monostatic radar with an isotropic antenna. The signal crosses the
    /// weather twice.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the cross-section is outside 10⁻¹² to 10⁹ m².
    pub fn radar(target: CrossSection) -> Result<Self, Error> {
        Ok(Self(Kind::Radar {
            target_km2: 1e-6 * Parameter::Target.check(target.m2(), 1e-12, 1e9)?,
        }))
    }

    /// Returns how many times the signal travels the path: 2 for a radar, and otherwise 1.
    pub fn passes(self) -> f64 {
        if matches!(self.0, Kind::Radar { .. }) { 2.0 } else { 1.0 }
    }

    pub(in crate::link) fn is_beam(self) -> bool {
        matches!(self.0, Kind::Beam { .. })
    }

    #[inline]
    pub(in crate::link) fn spreading(self, wave: Wave) -> Spreading {
        let isotropic_km = wave.um() * (1e-9 / (4.0 * PI));
        let zero_loss_km = match self.0 {
            Kind::Isotropic => isotropic_km,
            Kind::Beam { filled_km } => filled_km,
            Kind::Radar { target_km2 } => {
                libm::sqrt(isotropic_km * libm::sqrt(target_km2 / (4.0 * PI)))
            }
        };
        Spreading { zero_loss_km, db_per_e_fold: self.passes() * (20.0 / LN_10) }
    }
}
