//! The keys `water` and `visible_index`, which give the refractive index of the particles.

use super::section::{Folder, Section, columns};
use crate::fog::Kind;
use crate::water::{IndexTable, Model};
use crate::{Error, FogModel, RefractiveIndex, Water};
use toml::{Table, Value};

const COLUMNS: [&str; 3] = ["wavelength_um", "n", "k"];
const VISIBLE_INDEX: &str = "visible_index";

/// Reads the water model. In `document`, the name of a refractive index file is replaced by its
/// contents.
pub(super) fn read(document: &mut Table, folder: Option<Folder<'_>>) -> Result<Water, String> {
    let root = Section::root(document);
    let water_error = |error: Error| root.key_error("water", error);
    let section = match document.get("water") {
        None => return Water::named("ellison-tkc").map_err(water_error),
        Some(Value::String(name)) => return Water::named(name).map_err(water_error),
        Some(_) => root.section("water")?,
    };
    section.reject_unknown_keys(&["file", "wavelength_um", "n", "k"])?;
    if section.has("file") {
        section.reject_unknown_keys(&["file"])?;
        let water = Water::read(section.file("file", folder)?).map_err(water_error)?;
        if let Model::Tabulated(table) = &water.model {
            document.insert("water".into(), columns(COLUMNS, &table.rows).into());
        }
        Ok(water)
    } else if section.has("wavelength_um") {
        let table = IndexTable::new(section.rows(COLUMNS)?);
        table.map(Water::tabulated).map_err(|(_, message)| root.key_error("water", message))
    } else {
        read_index(&root, "water").map(Water::constant)
    }
}

fn read_index(root: &Section<'_>, key: &str) -> Result<RefractiveIndex, String> {
    let section = root.section(key)?;
    section.reject_unknown_keys(&["n", "k"])?;
    let [n, k] = ["n", "k"].map(|part| section.number(part, f64::MIN, f64::MAX));
    RefractiveIndex::new(n?, k?).map_err(|error| root.key_error(key, error))
}

/// Fixes the visible index of `water`, and returns it with any note for the user. The choice is
/// written into `document`, unless the name of a water model implies it.
pub(super) fn choose_visible_index(
    document: &mut Table,
    water: Water,
    fogs: &[FogModel],
) -> Result<(Water, Option<&'static str>), String> {
    let root = Section::root(document);
    if root.has(VISIBLE_INDEX) {
        let is_unused = !fogs.iter().any(|fog| matches!(fog.kind, Kind::FixedShape(_)));
        let note = is_unused.then_some(
            "`visible_index` has no effect, because every fog type in the table sets its liquid water content by a power law of visibility",
        );
        return Ok((water.with_visible_index(Some(read_index(&root, VISIBLE_INDEX)?)), note));
    }
    let index = water.visible_index().map_err(|error| error.to_string())?;
    if !water.is_built_in() {
        let parts = [("n", index.n()), ("k", index.k())];
        let choice: Table =
            parts.into_iter().map(|(key, part)| (key.into(), part.into())).collect();
        document.insert(VISIBLE_INDEX.into(), choice.into());
    }
    let note = water.visible_index_note();
    Ok((water.with_visible_index(Some(index)), note))
}
