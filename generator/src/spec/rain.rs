//! The keys that make a spec one of rain.

use super::section::Section;
use crate::FogModel;
use crate::fog::Kind;
use fogtab::RainModel;
use fogtab_input::unknown;
use toml::Table;

const MIE_MODELS: [RainModel; 2] = [RainModel::Weibull, RainModel::MarshallPalmer];

pub(super) fn is_asked_for(whole: &Table) -> Result<bool, String> {
    let root = Section::root(whole);
    let is_rain = root.has("rain") || root.has("rain_models");
    match ["visibility", "fogs", "fog", "quantities"].into_iter().find(|key| is_rain && root.has(key)) {
        Some(key) => Err(root.fault(key, "a table holds fog or rain, and `rain` or `rain_models` makes this one rain's attenuation")),
        None => Ok(is_rain),
    }
}

pub(super) fn read_models(whole: &Table) -> Result<Vec<FogModel>, String> {
    let (root, mut models) = (Section::root(whole), Vec::<FogModel>::new());
    for name in root.names("rain_models")? {
        let model = MIE_MODELS.into_iter().find(|model| model.name().eq_ignore_ascii_case(name));
        let model = model.ok_or_else(|| {
            root.fault(
                "rain_models",
                unknown("Mie model of rain", name, MIE_MODELS.map(RainModel::name)),
            )
        })?;
        if models.iter().any(|listed| listed.name() == model.name()) {
            return Err(root.fault("rain_models", format!("{} is listed twice", model.name())));
        }
        models.push(FogModel::new(model.name(), Kind::Rain(model)));
    }
    Ok(models)
}
