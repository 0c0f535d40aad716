//! The key `effective_radius`, which makes a spec describe a table by droplet size.
//!
//! Such a table needs no format of its own. Advection fog has the size distribution r² exp(-b r)
//! that a query by radius assumes, and its effective radius is a power of visibility. The table
//! therefore holds advection fog, over the visibilities that give the requested radii.

use super::section::Section;
use crate::FogModel;
use crate::fog::Kind;
use toml::Table;

pub(super) const KEY: &str = "effective_radius";

pub(super) fn is_radius_spec(document: &Table) -> Result<bool, String> {
    let root = Section::root(document);
    let others = ["visibility", "fogs", "fog", "visible_index"];
    match others.into_iter().find(|key| root.has(KEY) && root.has(key)) {
        Some(key) => Err(root.key_error(
            key,
            "a table by `effective_radius` needs no visibility and no fog type; remove one key or the other",
        )),
        None => Ok(root.has(KEY)),
    }
}

pub(super) fn fog() -> Result<FogModel, String> {
    FogModel::named("advection").map_err(|error| error.to_string())
}

/// The visibility in km at which the table's fog type has this effective radius.
pub(super) fn visibility_km(radius_um: f64) -> f64 {
    let Ok(FogModel { kind: Kind::PowerLaw(law), .. }) = fog() else { return f64::NAN };
    let [_, _, radius_at_1km_um, exponent, _] = law.numbers();
    libm::pow(radius_um / radius_at_1km_um, 1.0 / exponent)
}
