//! What the droplets are: the one description that queries, links and every front end share.

use crate::{Droplets, Error, Fog, FogLaw, Quantities, Temperature, Visibility, Wave};
use core::fmt::Debug;
use core::panic::RefUnwindSafe;

/// How closely a redundant water content or radius must agree, as in output that is read back.
const AGREEMENT: f64 = 1e-3;

/// The droplets in the air, as far as they are known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Medium {
    /// A kind of fog, at a visibility at 2 % contrast. For a link the kind may be [`Fog::ANY`].
    Fog(Visibility, Fog),
    /// Their water content and their size.
    Droplets(Droplets),
    /// Their water content alone, which gives a range: see [`Droplets::extremes`]. Zero is clear air.
    Water {
        /// Liquid water content.
        lwc_g_m3: f64,
    },
    /// A measured spectrum, whose [`Optics`] are given beside the tables.
    Spectrum,
}

/// Droplets that no table describes. The generator's `Spectrum` is one.
pub trait Optics: Debug + Sync + RefUnwindSafe {
    /// All that they do to this wave.
    fn quantities(&self, wave: Wave, temperature: Temperature) -> Result<Quantities, Error>;
}

fn agree(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= AGREEMENT
}

impl Medium {
    /// From a water content, and whatever else is known. A fog comes with its
    /// [law](crate::Table::fog_law). What is said twice must agree.
    pub fn of_water(
        lwc_g_m3: f64,
        effective_radius_um: Option<f64>,
        visibility: Option<Visibility>,
        fog: Option<(Fog, FogLaw)>,
    ) -> Result<Self, Error> {
        let sized = effective_radius_um.map(|um| Droplets::new(lwc_g_m3, um));
        if lwc_g_m3 != 0.0 || sized.is_some() || visibility.is_some() || fog.is_some() {
            Droplets::new(lwc_g_m3, 1.0).checked_lwc_g_m3()?;
        }
        match (visibility, fog, sized) {
            (None, None, None) => Ok(Self::Water { lwc_g_m3 }),
            (None, None, Some(droplets)) => Ok(Self::Droplets(droplets)),
            (Some(visibility), None, None) => {
                Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility)))
            }
            (None, Some((fog, law)), None) => Ok(Self::Fog(law.visibility_at(lwc_g_m3), fog)),
            (Some(visibility), Some(fog), _) => Self::reconcile(visibility, fog, lwc_g_m3, sized),
            (Some(visibility), None, Some(droplets))
                if agree(droplets.visibility().km(), visibility.km()) =>
            {
                Ok(Self::Droplets(droplets))
            }
            (.., Some(_)) => Err(Error::ConflictingDroplets(None)),
        }
    }

    /// A fog and its visibility, with a water content besides.
    fn reconcile(
        visibility: Visibility,
        (fog, law): (Fog, FogLaw),
        lwc_g_m3: f64,
        sized: Option<Droplets>,
    ) -> Result<Self, Error> {
        let own = law.droplets(visibility);
        let has_own_radius =
            |droplets: Droplets| agree(droplets.effective_radius_um(), own.effective_radius_um());
        match sized {
            // The measured water content takes the place of the fog's own law.
            None if !law.is_fixed() => {
                Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility)))
            }
            _ if agree(lwc_g_m3, own.lwc_g_m3()) && sized.is_none_or(has_own_radius) => {
                Ok(Self::Fog(visibility, fog))
            }
            Some(droplets)
                if !law.is_fixed() && agree(droplets.visibility().km(), visibility.km()) =>
            {
                Ok(Self::Droplets(droplets))
            }
            _ => Err(Error::ConflictingDroplets(Some([own.lwc_g_m3(), own.effective_radius_um()]))),
        }
    }

    /// At 2 % contrast, where the description gives one.
    pub const fn visibility(self) -> Option<Visibility> {
        match self {
            Self::Fog(visibility, _) => Some(visibility),
            Self::Droplets(droplets) => Some(droplets.visibility()),
            Self::Water { .. } | Self::Spectrum => None,
        }
    }
}
