//! A spec's keys, and the defaults that fill them in.

use super::axes::{self, AxisSpec};
use super::section::{self, Section};
use super::{fogs, rain};
use crate::fog::Kind;
use crate::water::{IndexTable, Model};
use crate::{Error, FogModel, RefractiveIndex, Water};
use fogtab::{Fog, Quantity};
use fogtab_input::{quoted, read_text, unknown};
use std::path::{Path, PathBuf};
use toml::{Table, Value};

const KEYS: [&str; 11] = [
    "water",
    "tolerance",
    "frequency",
    "wavelength",
    "visibility",
    "temperature",
    "fogs",
    "quantities",
    "fog",
    "rain",
    "rain_models",
];
const PRESETS: [(&str, &str); 4] = [
    ("thz", fogtab_tables::THZ_SPEC),
    ("optical", fogtab_tables::OPTICAL_SPEC),
    ("paper", fogtab_tables::PAPER_SPEC),
    ("rain", fogtab_tables::RAIN_SPEC),
];

/// A checked description of a table. docs/specs.md gives the keys.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) water: Water,
    pub(crate) tolerance: f64,
    /// Wavelength, visibility and temperature.
    pub(crate) axes: [AxisSpec; 3],
    pub(crate) fogs: Vec<FogModel>,
    pub(crate) quantities: Vec<Quantity>,
    /// The same spec with its defaults and its files' contents written out, to be stored.
    pub(crate) whole_toml: String,
    files: Vec<PathBuf>,
}

impl Spec {
    /// The spec of `thz`, `optical`, `paper` or `rain`.
    pub fn preset(name: &str) -> Result<Self, Error> {
        let preset = PRESETS.iter().find(|preset| preset.0.eq_ignore_ascii_case(name));
        Self::from_toml(
            preset.ok_or_else(|| unknown("preset", name, PRESETS.map(|preset| preset.0)))?.1,
        )
    }

    /// From a file. Files that it names are found from its folder.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::parse(&read_text(path)?, path.parent())
            .map_err(|fault| format!("{}: {fault}", path.display()).into())
    }

    /// From text. Files that it names are found from the current folder.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text, Some(Path::new("")))?)
    }

    /// The spec that a table was built from. It may name no file.
    pub fn of_table(table: &fogtab::Table<'_>) -> Result<Self, Error> {
        Self::parse(table.spec(), None)
            .map_err(|fault| format!("the table's own spec: {fault}").into())
    }

    pub(crate) fn is_rain(&self) -> bool {
        self.fogs.iter().any(|fog| matches!(fog.kind, Kind::Rain(_)))
    }

    /// The files that were read with the spec: a refractive index, and droplet size distributions.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The droplets' refractive index.
    pub fn water(&self) -> &Water {
        &self.water
    }

    /// One of the spec's fogs, for [`exact`](crate::exact).
    pub fn fog(&self, name: &str) -> Result<&FogModel, Error> {
        let found = self.fogs.iter().find(|fog| Fog::named(fog.name()) == Fog::named(name.trim()));
        found.ok_or_else(|| unknown("fog", name, self.fogs.iter().map(FogModel::name)).into())
    }

    fn parse(text: &str, folder: Option<&Path>) -> Result<Self, String> {
        let mut whole = parse_toml(text)?;
        Section::root(&whole).allow(&KEYS)?;
        let files = named_files(&whole, folder.unwrap_or(Path::new("")));
        let is_rain = rain::is_asked_for(&whole)?;
        let rain_defaults = is_rain.then(|| parse_toml(fogtab_tables::RAIN_SPEC)).transpose()?;
        if let Some(defaults) = &rain_defaults {
            whole.entry("water").or_insert_with(|| defaults["water"].clone());
        }
        let water = read_water(&mut whole, folder)?;
        let defaults = rain_defaults.map_or_else(|| parse_toml(default_spec(&water)), Ok)?;
        for key in ["water", "tolerance", "fogs", "quantities", "rain_models"] {
            if let Some(default) = defaults.get(key) {
                whole.entry(key).or_insert_with(|| default.clone());
            }
        }
        let axes = axes::read(&mut whole, &defaults, &water)?;
        let fogs = if is_rain {
            rain::read_models(&whole)?
        } else {
            fogs::read(&mut whole, &axes[1], folder)?
        };
        let root = Section::root(&whole);
        let tolerance = root.number("tolerance", f64::MIN_POSITIVE, 0.5)?;
        let mut asked = vec![Quantity::Attenuation];
        for name in if is_rain { Vec::new() } else { root.names("quantities")? } {
            let found = Quantity::ALL
                .into_iter()
                .find(|quantity| quantity.name().eq_ignore_ascii_case(name));
            asked.push(found.ok_or_else(|| {
                root.fault(
                    "quantities",
                    unknown("quantity", name, Quantity::ALL.map(Quantity::name)),
                )
            })?);
        }
        let quantities = Quantity::ALL
            .into_iter()
            .filter(|&quantity| asked.iter().any(|asked| asked.brings(quantity)))
            .collect();
        let whole_toml =
            KEYS.iter().filter_map(|&key| Some(format!("{key} = {}\n", whole.get(key)?))).collect();
        Ok(Self { water, tolerance, axes, fogs, quantities, whole_toml, files })
    }
}

fn parse_toml(text: &str) -> Result<Table, String> {
    text.parse().map_err(|error: toml::de::Error| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        let (line, column) = (
            before.split('\n').count(),
            before.rsplit('\n').next().unwrap_or_default().chars().count() + 1,
        );
        let shown = quoted(text.lines().nth(line - 1).unwrap_or_default());
        format!(
            "line {line}, column {column}: {}, in {shown}",
            error.message().trim().replace('\n', "; ")
        )
    })
}

fn named_files(whole: &Table, folder: &Path) -> Vec<PathBuf> {
    let fogs = whole.get("fog").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let sections = fogs.chain(whole.get("water"));
    sections
        .filter_map(|section| Some(folder.join(section.get("file")?.as_str()?.trim())))
        .collect()
}

/// The built-in table with this water, or `thz`, or `optical` for an index that stops short of `thz`.
fn default_spec(water: &Water) -> &'static str {
    match water.name() {
        "paper" => fogtab_tables::PAPER_SPEC,
        name if name == "segelstein" || water.range_um().1 <= 20.0 => fogtab_tables::OPTICAL_SPEC,
        _ => fogtab_tables::THZ_SPEC,
    }
}

/// A file's rows replace its name in `whole`.
fn read_water(whole: &mut Table, folder: Option<&Path>) -> Result<Water, String> {
    let root = Section::root(whole);
    let fault = |fault: Error| root.fault("water", fault);
    let section = match whole.get("water") {
        None => return Water::named("ellison-tkc").map_err(fault),
        Some(Value::String(name)) => return Water::named(name).map_err(fault),
        Some(_) => root.section("water")?,
    };
    section.allow(&["file", "wavelength_um", "n", "k"])?;
    if section.has("file") {
        section.allow(&["file"])?;
        let water = Water::from_csv(section.path("file", folder)?).map_err(fault)?;
        if let Model::Tabulated(table) = &water.model {
            whole.insert(
                "water".into(),
                section::columns(["wavelength_um", "n", "k"], &table.rows).into(),
            );
        }
        Ok(water)
    } else if section.has("wavelength_um") {
        let table = IndexTable::new(section.rows(["wavelength_um", "n", "k"])?);
        table.map(Water::tabulated).map_err(|(_, message)| root.fault("water", message))
    } else {
        let [n, k] = ["n", "k"].map(|key| section.number(key, f64::MIN, f64::MAX));
        RefractiveIndex::new(n?, k?).map(Water::constant).map_err(fault)
    }
}
