//! What a request says of a path that climbs.

use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::Distance;
use fogtab::link::{Aim, Air, Cloud, Elevation, Layers};
use fogtab_input::{Dimension, message};

/// A cloud as people type it: `1km..1.5km:0.3g/m3`, and perhaps `:8um`.
pub fn parse_cloud(text: &str) -> Result<Cloud, String> {
    const FORM: &str =
        "a cloud is BASE..TOP:WATER or BASE..TOP:WATER:RADIUS, as in 1km..1.5km:0.3g/m3:8um";
    let mut parts = text.split(':');
    let (base, top) = parts.next().and_then(|heights| heights.split_once("..")).ok_or(FORM)?;
    let (water, radius, None) = (parts.next().ok_or(FORM)?, parts.next(), parts.next()) else {
        return Err(FORM.into());
    };
    let height = |text| Dimension::LENGTH_KM.parse(text).map(Distance::from_km);
    Ok(Cloud::new(
        height(base)?,
        height(top)?,
        Input::WaterContent.parse(water)?,
        radius.map(|text| Input::EffectiveRadius.parse(text)).transpose()?,
    ))
}

impl Request {
    /// `has_fog` if there are, or may be, droplets at the ground.
    pub(crate) fn layers<'a>(
        &self,
        clouds: &'a [Cloud],
        has_fog: bool,
    ) -> Result<Layers<'a>, Error> {
        let ends = [Input::Elevation, Input::Height, Input::Distance];
        if ends.into_iter().filter(|&input| self.has(input)).count() != 2 {
            let message = message!(
                "a slant path takes two of {--elevation}, {--height} and {--distance}, as in {--elevation 30deg}{--height 20km}"
            );
            let lacking: Vec<_> =
                ends.into_iter().filter(|&input| !self.has(input)).map(Setting::from).collect();
            return Err(match lacking.is_empty() {
                true => Error::of(ErrorKind::Conflicting, &ends.map(Setting::from), message),
                false => Error::of(ErrorKind::Missing, &lacking, message),
            });
        } else if has_fog && !self.has(Input::FogTop) {
            let message = message!(
                "fog on a slant path needs {--fog-top}, as in {--fog-top 200m}; it has no default, since the loss is in proportion to it"
            );
            return Err(Error::of(ErrorKind::Missing, &[Setting::FogTop], message));
        } else if !has_fog && self.has(Input::FogTop) {
            return Err(rules::fault(Setting::FogTop, self.inputs()));
        }
        let (mut layers, height) =
            (Layers::default(), |input| self.get(input).map(Distance::from_km));
        (layers.ground, layers.clouds) = (height(Input::Ground).unwrap_or_default(), clouds);
        (layers.fog_top, layers.rain_top) = (height(Input::FogTop), height(Input::RainTop));
        Ok(layers)
    }

    /// From any two of the elevation, the height and the distance.
    pub(crate) fn aim(&self, layers: &Layers<'_>, air: Air) -> Result<Aim, fogtab::Error> {
        let elevation = self.get(Input::Elevation).map(Elevation::from_deg);
        let [height, length] =
            [Input::Height, Input::Distance].map(|input| self.get(input).map(Distance::from_km));
        layers.aim(air, elevation, height, length)
    }
}
