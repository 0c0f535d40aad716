//! Decides which droplets the inputs of a point query or a link describe.

use super::measured_loss::MeasuredLoss;
use crate::schema::inputs::Setting;
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::{Attenuation, Droplets, Fog, FogLaw, Medium, Short, Visibility, Wave};
use fogtab_input::message;

pub(crate) fn missing_fog_type() -> Error {
    let message = message!(
        "{--fog} is needed, and has no default because the fog type can change the attenuation severalfold; use any for the range of all types, or name one such as advection or radiation"
    );
    Error::of(ErrorKind::Missing, &[Setting::Fog], message)
}

pub(crate) fn any_fog_conflict() -> Error {
    let message = message!(
        "{--fog any} compares the fog types at one {--visibility}, and cannot be used with {--lwc}, {--effective-radius} or {--measured}; leave out {--fog any} to use the measurement"
    );
    Error::of(ErrorKind::Conflicting, &[Setting::Fog], message)
}

/// Explains an effective radius that the user did not type.
pub(crate) fn radius_origin(droplets_per_cm3: f64) -> String {
    format!(
        "this value is derived from the liquid water content and {} droplets per cm³",
        Short(droplets_per_cm3)
    )
}

/// A source of fog models and specific attenuation at one temperature: a table or the Mie integral.
pub(crate) trait Model {
    fn law(&self, fog: Fog) -> Result<FogLaw, Error>;
    fn loss(&self, wave: Wave, droplets: Droplets) -> Result<Attenuation, Error>;
}

/// The inputs that describe the droplets.
#[derive(Clone, Copy)]
pub(crate) struct DropletInputs {
    /// At 2 % contrast.
    pub visibility: Option<Visibility>,
    pub fog: Option<Fog>,
    pub lwc_g_m3: Option<f64>,
    pub effective_radius_um: Option<f64>,
    pub droplets_per_cm3: Option<f64>,
    pub measured: Option<MeasuredLoss>,
}

impl DropletInputs {
    /// Returns `None` if no input sets the amount of fog.
    #[inline]
    pub fn medium(&self, model: &impl Model) -> Result<Option<Medium>, Error> {
        match *self {
            Self { measured: Some(loss), .. } => self.medium_of_measurement(loss, model).map(Some),
            Self { lwc_g_m3: Some(lwc_g_m3), .. } => self.medium_of_lwc(lwc_g_m3, model).map(Some),
            Self { effective_radius_um: Some(_), .. } => {
                Err(rules::violation(Setting::EffectiveRadius, self.inputs()))
            }
            Self { droplets_per_cm3: Some(_), .. } => {
                Err(rules::violation(Setting::DropletNumber, self.inputs()))
            }
            Self { visibility: Some(visibility), fog: Some(fog), .. } => {
                Ok(Some(Medium::Fog(visibility, fog)))
            }
            // Without fog, its type does not matter.
            Self { visibility: Some(visibility), .. } if visibility.km() == f64::INFINITY => {
                Ok(Some(Medium::Fog(visibility, Fog::ADVECTION)))
            }
            Self { visibility: Some(_), .. } => Err(missing_fog_type()),
            _ => Ok(None),
        }
    }

    fn medium_of_lwc(&self, lwc_g_m3: f64, model: &impl Model) -> Result<Medium, Error> {
        let mut radius_um = self.effective_radius_um;
        if let Some(per_cm3) = self.droplets_per_cm3 {
            rules::check(self.inputs(), 0)?;
            radius_um = Some(Droplets::with_number(lwc_g_m3, per_cm3).effective_radius_um());
        }
        let with_law = |fog| match model.law(fog) {
            // `any` is an error only here, because a table may define a fog type of that name.
            Err(_) if fog == Fog::ANY => Err(any_fog_conflict()),
            law => law.map(|law| (fog, law)),
        };
        let fog = self.fog.map(with_law).transpose()?;
        Medium::of_water(lwc_g_m3, radius_um, self.visibility, fog)
            .map_err(|error| self.explain_conflict(error))
    }

    #[cold]
    fn explain_conflict(&self, error: fogtab::Error) -> Error {
        if error != fogtab::Error::ConflictingDroplets(None) {
            return error.into();
        }
        let inputs: Vec<_> = rules::members(self.inputs() & !Setting::WaterContent.bit()).collect();
        let message = message!(
            "{--lwc} and {--effective-radius} determine the droplets; leave out {--visibility} and {--fog}, or leave out {--effective-radius}"
        );
        Error::of(ErrorKind::Conflicting, &inputs, message)
    }

    fn medium_of_measurement(
        &self,
        loss: MeasuredLoss,
        model: &impl Model,
    ) -> Result<Medium, Error> {
        rules::check(self.inputs(), 0)?;
        let visibility =
            self.visibility.ok_or_else(|| rules::violation(Setting::Measured, self.inputs()))?;
        loss.droplets(visibility, |droplets| model.loss(loss.wave, droplets)).map(Medium::Droplets)
    }

    fn inputs(&self) -> u64 {
        Setting::Visibility.bit_if(self.visibility.is_some())
            | Setting::Fog.bit_if(self.fog.is_some())
            | Setting::WaterContent.bit_if(self.lwc_g_m3.is_some())
            | Setting::EffectiveRadius.bit_if(self.effective_radius_um.is_some())
            | Setting::DropletNumber.bit_if(self.droplets_per_cm3.is_some())
            | Setting::Measured.bit_if(self.measured.is_some())
    }
}
