//! Which droplets the flags of a query or a link mean.

use super::measured_loss::MeasuredLoss;
use crate::{Error, defaults};
use fogtab::{Attenuation, Droplets, Fog, FogLaw, Medium, Visibility, Wave};

/// A table or the integral, at one temperature.
pub(crate) trait Model {
    fn law(&self, fog: Fog) -> Result<FogLaw, Error>;
    fn loss(&self, wave: Wave, droplets: Droplets) -> Result<Attenuation, Error>;
}

/// What is said of the droplets.
#[derive(Clone, Copy)]
pub(crate) struct Given {
    /// At 2 % contrast.
    pub visibility: Option<Visibility>,
    pub fog: Option<Fog>,
    pub lwc_g_m3: Option<f64>,
    pub effective_radius_um: Option<f64>,
    pub measured: Option<MeasuredLoss>,
}

impl Given {
    /// `None` where nothing says how dense they are.
    #[inline]
    pub fn medium(&self, model: &impl Model) -> Result<Option<Medium>, Error> {
        match *self {
            Self { measured: Some(loss), .. } => self.by_loss(loss, model).map(Some),
            Self { lwc_g_m3: Some(lwc_g_m3), .. } => self.by_water(lwc_g_m3, model).map(Some),
            Self { effective_radius_um: Some(_), .. } => {
                Err("--effective-radius needs a water content, --lwc".into())
            }
            Self { visibility: Some(visibility), fog: Some(fog), .. } => {
                Ok(Some(Medium::Fog(visibility, fog)))
            }
            Self { visibility: Some(_), .. } => Err(defaults::FOG_IS_NEEDED.into()),
            _ => Ok(None),
        }
    }

    fn by_water(&self, lwc_g_m3: f64, model: &impl Model) -> Result<Medium, Error> {
        let with_law = |fog| match model.law(fog) {
            // A table may have a fog of its own by that name.
            Err(_) if fog == Fog::ANY => Err(defaults::ANY_NEEDS_A_VISIBILITY.into()),
            law => law.map(|law| (fog, law)),
        };
        let fog = self.fog.map(with_law).transpose()?;
        Medium::of_water(lwc_g_m3, self.effective_radius_um, self.visibility, fog).map_err(|error| {
            if error == fogtab::Error::ConflictingDroplets(None) {
                "--lwc and --effective-radius set the droplets; leave out --visibility and --fog".into()
            } else {
                error.into()
            }
        })
    }

    fn by_loss(&self, loss: MeasuredLoss, model: &impl Model) -> Result<Medium, Error> {
        if self.fog.is_some() || self.lwc_g_m3.or(self.effective_radius_um).is_some() {
            return Err("--measured and --visibility set the droplets; leave out --fog, --lwc and --effective-radius".into());
        }
        let visibility =
            self.visibility.ok_or("--measured needs the --visibility that went with it")?;
        loss.droplets(visibility, |droplets| model.loss(loss.wave, droplets)).map(Medium::Droplets)
    }
}
