//! The geometry and the layers of a slant path.

use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::link::{Aim, Air, Cloud, Elevation, Layers, Profile};
use fogtab::{Distance, Medium, Wave};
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
    /// `fog` is the fog that there is, or may be, at the ground.
    pub(crate) fn layers<'a>(
        &self,
        clouds: &'a [Cloud],
        profile: Option<Profile<'a>>,
        fog: Option<Medium>,
    ) -> Result<Layers<'a>, Error> {
        let path_inputs = [Input::Elevation, Input::Height, Input::Distance];
        let count = path_inputs.into_iter().filter(|&input| self.has(input)).count();
        let has_fog = fog.is_some_and(|fog| !fog.is_empty());
        if count != 2 && !self.is_between_antennas() {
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
                "fog on a slant path or between two antennas needs {--fog-top}, as in {--fog-top 200m}; it has no default, because the fog attenuation is proportional to it"
            );
            return Err(Error::of(ErrorKind::Missing, &[Setting::FogTop], message));
        } else if fog.is_none() && self.has(Input::FogTop) {
            return Err(rules::violation(Setting::FogTop, self.inputs()));
        }
        let (mut layers, height) =
            (Layers::default(), |input| self.get(input).map(Distance::from_km));
        (layers.clouds, layers.profile) = (clouds, profile);
        layers.ground = height(Input::Ground).filter(|_| profile.is_none()).unwrap_or_default();
        // Where a field has no fog, its fog top is often zero or NaN.
        layers.fog_top = height(Input::FogTop).filter(|_| has_fog);
        layers.rain_top = height(Input::RainTop);
        Ok(layers)
    }

    /// Solves the path geometry from the antenna heights and the distance, or from any two of the
    /// elevation angle, the height and the distance.
    pub(crate) fn aim(
        &self,
        layers: &Layers<'_>,
        wave: Wave,
        air: Air,
    ) -> Result<Aim, fogtab::Error> {
        if self.is_between_antennas() {
            let heights = [Input::TxHeight, Input::RxHeight]
                .map(|input| Distance::from_m(self.number(input)));
            let distance = Distance::from_km(self.number(Input::Distance));
            return layers.aim_between(wave, air, heights, distance);
        }
        let elevation = self.get(Input::Elevation).map(Elevation::from_deg);
        let [height, length] =
            [Input::Height, Input::Distance].map(|input| self.get(input).map(Distance::from_km));
        layers.aim_at(wave, air, elevation, height, length)
    }
}
