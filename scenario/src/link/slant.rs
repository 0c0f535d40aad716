//! The geometry and the layers of a slant path.

use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::Distance;
use fogtab::link::{Aim, Air, Cloud, Elevation, Layers};
use fogtab_input::{Dimension, message};

/// Parses a cloud layer written as `BASE..TOP:LWC[:RADIUS]`, such as `1km..1.5km:0.3g/m3:8um`.
///
/// The parts are the base and top heights above the ground, the liquid water content and the
/// effective radius.
///
/// # Errors
///
/// Returns a message if the text does not have this form, or if a part is not a number in an
/// accepted unit.
pub fn parse_cloud(text: &str) -> Result<Cloud, String> {
    const FORM: &str =
        "a cloud is BASE..TOP:LWC or BASE..TOP:LWC:RADIUS, as in 1km..1.5km:0.3g/m3:8um";
    let mut parts = text.split(':');
    let (base, top) = parts.next().and_then(|heights| heights.split_once("..")).ok_or(FORM)?;
    let (lwc, radius, None) = (parts.next().ok_or(FORM)?, parts.next(), parts.next()) else {
        return Err(FORM.into());
    };
    let height = |text| Dimension::LENGTH_KM.parse(text).map(Distance::from_km);
    Ok(Cloud::new(
        height(base)?,
        height(top)?,
        Input::WaterContent.parse(lwc)?,
        radius.map(|text| Input::EffectiveRadius.parse(text)).transpose()?,
    ))
}

impl Request {
    /// `has_fog` is true if there is, or may be, fog at the ground.
    pub(crate) fn layers<'a>(
        &self,
        clouds: &'a [Cloud],
        has_fog: bool,
    ) -> Result<Layers<'a>, Error> {
        let path_inputs = [Input::Elevation, Input::Height, Input::Distance];
        if path_inputs.into_iter().filter(|&input| self.has(input)).count() != 2 {
            let message = message!(
                "a slant path takes two of {--elevation}, {--height} and {--distance}, as in {--elevation 30deg}{--height 20km}"
            );
            let missing: Vec<_> = path_inputs
                .into_iter()
                .filter(|&input| !self.has(input))
                .map(Setting::from)
                .collect();
            return Err(match missing.is_empty() {
                true => Error::of(ErrorKind::Conflicting, &path_inputs.map(Setting::from), message),
                false => Error::of(ErrorKind::Missing, &missing, message),
            });
        } else if has_fog && !self.has(Input::FogTop) {
            let message = message!(
                "fog on a slant path needs {--fog-top}, as in {--fog-top 200m}; it has no default, because the fog attenuation is proportional to it"
            );
            return Err(Error::of(ErrorKind::Missing, &[Setting::FogTop], message));
        } else if !has_fog && self.has(Input::FogTop) {
            return Err(rules::violation(Setting::FogTop, self.inputs()));
        }
        let (mut layers, height) =
            (Layers::default(), |input| self.get(input).map(Distance::from_km));
        (layers.ground, layers.clouds) = (height(Input::Ground).unwrap_or_default(), clouds);
        (layers.fog_top, layers.rain_top) = (height(Input::FogTop), height(Input::RainTop));
        Ok(layers)
    }

    /// Solves the path geometry from any two of the elevation angle, the height and the distance.
    pub(crate) fn aim(&self, layers: &Layers<'_>, air: Air) -> Result<Aim, fogtab::Error> {
        let elevation = self.get(Input::Elevation).map(Elevation::from_deg);
        let [height, length] =
            [Input::Height, Input::Distance].map(|input| self.get(input).map(Distance::from_km));
        layers.aim(air, elevation, height, length)
    }
}
