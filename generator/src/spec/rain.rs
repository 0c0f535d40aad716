//! The keys `rain` and `rain_models`, which make a spec describe a rain attenuation table.

use super::section::Section;
use crate::FogModel;
use crate::fog::Kind;
use fogtab::RainModel;
use fogtab_input::unknown;
use toml::Table;

const MIE_MODELS: [RainModel; 2] = [RainModel::Weibull, RainModel::MarshallPalmer];

pub(super) fn is_rain_spec(document: &Table) -> Result<bool, String> {
    let root = Section::root(document);
    let is_rain = root.has("rain") || root.has("rain_models");
    match ["visibility", "effective_radius", "fogs", "fog", "quantities", "visible_index"].into_iter().find(|key| is_rain && root.has(key)) {
        Some(key) => Err(root.key_error(key, "this key is only for fog tables, but `rain` or `rain_models` makes this a rain attenuation table; remove one or the other")),
        None => Ok(is_rain),
    }
}

pub(super) fn read_models(document: &Table) -> Result<Vec<FogModel>, String> {
    let (root, mut models) = (Section::root(document), Vec::<FogModel>::new());
    for name in root.names("rain_models")? {
        let model = MIE_MODELS.into_iter().find(|model| model.name().eq_ignore_ascii_case(name));
        let model = model.ok_or_else(|| {
            root.key_error(
                "rain_models",
                unknown("raindrop size distribution", name, MIE_MODELS.map(RainModel::name)),
            )
        })?;
        if models.iter().any(|listed| listed.name() == model.name()) {
            return Err(root.key_error("rain_models", format!("{} is listed twice", model.name())));
        }
        models.push(FogModel::new(model.name(), Kind::Rain(model)));
    }
    Ok(models)
}
