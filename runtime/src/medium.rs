//! The description of the droplets that queries, links and all the front ends share.

use crate::{Droplets, Error, Fog, FogLaw, Quantities, Temperature, Visibility, Wave};
use core::fmt::Debug;
use core::panic::RefUnwindSafe;

/// The relative tolerance on redundant inputs, such as rounded output that is read back in.
const AGREEMENT_TOLERANCE: f64 = 1e-3;

/// The highest finite visibility that a link accepts.
pub(crate) const MAX_VISIBILITY_KM: f64 = 1e6;

/// A description of the droplets on a path, in whichever terms are known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Medium {
    /// A fog type, with a visibility at 2 % contrast. For a link, the type may be [`Fog::ANY`], and
    /// an infinite visibility means no fog.
    Fog(Visibility, Fog),
    /// A liquid water content with an effective radius.
    Droplets(Droplets),
    /// A liquid water content alone, which gives a range of attenuation: see
    /// [`Droplets::extremes`]. Zero means clear air.
    Water {
        /// The liquid water content, in g/m³.
        lwc_g_m3: f64,
    },
    /// A measured droplet size distribution (DSD). Supply its [`Optics`] in
    /// [`Models::spectrum`](crate::link::Models::spectrum).
    #[doc(alias("DSD", "droplet size distribution"))]
    Spectrum,
}

/// A source of optical properties for droplets that no table describes.
///
/// `fogtab_generator::Spectrum`, a measured droplet size distribution, implements it with the Mie
/// integral.
pub trait Optics: Debug + Sync + RefUnwindSafe {
    /// Calculates the optical properties of the droplets at this frequency and temperature.
    ///
    /// # Errors
    ///
    /// Fails if the implementation does not cover the frequency or the temperature, usually with
    /// [`Error::OutOfRange`].
    fn quantities(&self, wave: Wave, temperature: Temperature) -> Result<Quantities, Error>;
}

fn agree(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= AGREEMENT_TOLERANCE
}

impl Medium {
    /// Creates a medium from a liquid water content in g/m³ and any other known properties.
    ///
    /// `fog` is a fog type with its law from [`Table::fog_law`](crate::Table::fog_law). With a fog
    /// type alone, the visibility follows from that law. With a visibility, the effective radius
    /// follows from the liquid water content, as in [`Droplets::with_visibility`]. Redundant inputs
    /// must agree within 0.1 %. If there are [no droplets](Droplets::is_empty), the other inputs
    /// are ignored.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] if the liquid water content is outside -0.001 to 100 g/m³.
    /// - [`Error::ConflictingDroplets`] if redundant inputs disagree, or if an effective radius and
    ///   a fog type are given without a visibility.
    pub fn of_water(
        lwc_g_m3: f64,
        effective_radius_um: Option<f64>,
        visibility: Option<Visibility>,
        fog: Option<(Fog, FogLaw)>,
    ) -> Result<Self, Error> {
        let lwc_g_m3 = Droplets::new(lwc_g_m3, 0.0).checked_lwc_g_m3()?;
        let with_radius = effective_radius_um.map(|um| Droplets::new(lwc_g_m3, um));
        match (visibility, fog, with_radius) {
            (None, None, None) => Ok(Self::Water { lwc_g_m3 }),
            _ if lwc_g_m3 == 0.0 => Ok(Self::Droplets(Droplets::new(0.0, 0.0))),
            (None, None, Some(droplets)) => Ok(Self::Droplets(droplets)),
            (Some(visibility), None, None) => {
                Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility)))
            }
            (None, Some((fog, law)), None) => {
                let km = law.visibility_at(lwc_g_m3).km().min(MAX_VISIBILITY_KM);
                Ok(Self::Fog(Visibility::from_km(km), fog))
            }
            (Some(visibility), Some(fog), _) => {
                Self::reconcile(visibility, fog, lwc_g_m3, with_radius)
            }
            (Some(visibility), None, Some(droplets))
                if agree(droplets.visibility().km(), visibility.km()) =>
            {
                Ok(Self::Droplets(droplets))
            }
            (.., Some(_)) => Err(Error::ConflictingDroplets(None)),
        }
    }

    /// A liquid water content in g/m³, with an effective radius in µm if it is known.
    pub(crate) fn of_cloud(lwc_g_m3: f64, effective_radius_um: Option<f64>) -> Self {
        let sized = |um| Self::Droplets(Droplets::new(lwc_g_m3, um));
        effective_radius_um.map_or(Self::Water { lwc_g_m3 }, sized)
    }

    /// Resolves a fog type and a visibility that come with a liquid water content too.
    fn reconcile(
        visibility: Visibility,
        (fog, law): (Fog, FogLaw),
        lwc_g_m3: f64,
        with_radius: Option<Droplets>,
    ) -> Result<Self, Error> {
        let modelled = law.droplets(visibility);
        let has_modelled_radius = |droplets: Droplets| {
            agree(droplets.effective_radius_um(), modelled.effective_radius_um())
        };
        match with_radius {
            // The measured liquid water content replaces the one from the fog model.
            None if !law.is_fixed() => {
                Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility)))
            }
            _ if agree(lwc_g_m3, modelled.lwc_g_m3())
                && with_radius.is_none_or(has_modelled_radius) =>
            {
                Ok(Self::Fog(visibility, fog))
            }
            Some(droplets)
                if !law.is_fixed() && agree(droplets.visibility().km(), visibility.km()) =>
            {
                Ok(Self::Droplets(droplets))
            }
            _ => Err(Error::ConflictingDroplets(Some([
                modelled.lwc_g_m3(),
                modelled.effective_radius_um(),
            ]))),
        }
    }

    /// Returns whether the medium has no droplets, because its visibility is infinite or it has
    /// [no liquid water](Droplets::is_empty).
    #[inline]
    pub const fn is_empty(self) -> bool {
        match self {
            Self::Fog(visibility, _) => visibility.km() == f64::INFINITY,
            Self::Droplets(droplets) => droplets.is_empty(),
            Self::Water { lwc_g_m3 } => Droplets::new(lwc_g_m3, 0.0).is_empty(),
            Self::Spectrum => false,
        }
    }

    /// Returns the visibility at 2 % contrast, or `None` for [`Medium::Water`] and
    /// [`Medium::Spectrum`].
    pub const fn visibility(self) -> Option<Visibility> {
        match self {
            Self::Fog(visibility, _) => Some(visibility),
            Self::Droplets(droplets) => Some(droplets.visibility()),
            Self::Water { .. } | Self::Spectrum => None,
        }
    }
}
