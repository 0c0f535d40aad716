//! Which droplets a request means.

use super::request::{FogChoice, Request};
use crate::Error;
use fogtab::{Contrast, Droplets, FogLaw, Short, Visibility};

/// How closely a redundant water content or radius must agree, as in output that is read back.
const AGREEMENT: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(super) enum Medium {
    Fog(FogChoice, Visibility),
    Droplets(Droplets),
    /// The engine's own.
    Spectrum(Visibility),
}

fn agree(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= AGREEMENT
}

impl Medium {
    #[inline]
    pub fn of(
        request: &Request,
        contrast: Contrast,
        law: impl Fn(FogChoice) -> Result<FogLaw, Error>,
    ) -> Result<Self, Error> {
        let visibility =
            request.visibility_km.map(|km| Visibility::from_km(km).reported_at(contrast));
        let Some(lwc_g_m3) = request.lwc_g_m3 else {
            return match (visibility, request.fog, request.effective_radius_um) {
                (Some(visibility), Some(fog), None) => Ok(Self::Fog(fog, visibility)),
                (.., Some(_)) => Err("--effective-radius needs a water content, --lwc".into()),
                (None, Some(fog), None) => Ok(Self::Fog(
                    fog,
                    law(fog)?.nominal_visibility().ok_or("--visibility is needed")?,
                )),
                (Some(_), None, None) => Err(crate::defaults::FOG_IS_NEEDED.into()),
                (None, None, None) => Err(
                    "say which droplets: --visibility with --fog, or --lwc with --effective-radius"
                        .into(),
                ),
            };
        };
        Droplets::new(lwc_g_m3, 1.0).checked_lwc_g_m3()?;
        let measured = request.effective_radius_um.map(|um| Droplets::new(lwc_g_m3, um));
        match (visibility, request.fog, measured) {
            (None, None, Some(droplets)) => Ok(Self::Droplets(droplets)),
            (Some(visibility), None, None) => {
                Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility)))
            }
            (None, Some(fog), None) => Ok(Self::Fog(fog, law(fog)?.visibility_at(lwc_g_m3))),
            (Some(visibility), Some(fog), _) => {
                Self::reconcile(fog, law(fog)?, visibility, lwc_g_m3, measured)
            }
            (Some(visibility), None, Some(droplets))
                if agree(droplets.visibility().km(), visibility.km()) =>
            {
                Ok(Self::Droplets(droplets))
            }
            (.., Some(_)) => Err(
                "--lwc and --effective-radius set the droplets; leave out --visibility and --fog"
                    .into(),
            ),
            (None, None, None) => {
                Err("--lwc needs --effective-radius, --visibility or --fog beside it".into())
            }
        }
    }

    /// A fog and its visibility, with a water content besides.
    fn reconcile(
        fog: FogChoice,
        law: FogLaw,
        visibility: Visibility,
        lwc_g_m3: f64,
        measured: Option<Droplets>,
    ) -> Result<Self, Error> {
        let own = law.droplets(visibility);
        let has_own_radius =
            |droplets: Droplets| agree(droplets.effective_radius_um(), own.effective_radius_um());
        match measured {
            // The measured water content takes the place of the fog's own law.
            None if !law.is_fixed() => Ok(Self::Droplets(Droplets::with_visibility(lwc_g_m3, visibility))),
            _ if agree(lwc_g_m3, own.lwc_g_m3()) && measured.is_none_or(has_own_radius) => Ok(Self::Fog(fog, visibility)),
            Some(droplets) if !law.is_fixed() && agree(droplets.visibility().km(), visibility.km()) => Ok(Self::Droplets(droplets)),
            _ => Err(format!(
                "the fog and its visibility already set the water content ({} g/m³) and effective radius ({} µm); leave one pair out",
                Short(own.lwc_g_m3()),
                Short(own.effective_radius_um())
            ).into()),
        }
    }

    pub fn visibility(self) -> Visibility {
        match self {
            Self::Fog(_, visibility) | Self::Spectrum(visibility) => visibility,
            Self::Droplets(droplets) => droplets.visibility(),
        }
    }
}
