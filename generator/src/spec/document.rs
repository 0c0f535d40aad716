//! The top-level keys of a spec, and their defaults.

use super::axes::{self, AxisSpec};
use super::section::{Folder, Section};
use super::{fogs, radius, rain, water};
use crate::fog::Kind;
use crate::{Error, FogModel, Water};
use fogtab::{Fog, Quantity, Wave};
use fogtab_input::{TextOptions, quoted, unknown};
use std::path::{Path, PathBuf};
use toml::{Table, Value};

const KEYS: [&str; 13] = [
    "water",
    "visible_index",
    "tolerance",
    "frequency",
    "wavelength",
    "visibility",
    "effective_radius",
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

/// A validated description of a table, parsed from TOML. Pass it to [`generate`](crate::generate).
///
/// Every key is optional. Defaults come from the preset that suits the water model. docs/specs.md
/// is the full reference.
///
/// | key | value |
/// |---|---|
/// | `frequency` or `wavelength`, `visibility`, `temperature` | a range `{ from, to }`, a list, or one value |
/// | `water` | the name of a [`Water`] model, or a refractive index |
/// | `visible_index` | the refractive index `{ n, k }` at 550 nm, which sets the visibility |
/// | `effective_radius` | a range `{ from, to }` of droplet sizes, in place of `visibility` and `fogs` |
/// | `fogs`, `[fog.NAME]` | the fog types to include, and definitions of custom ones |
/// | `quantities` | what to store in addition to specific attenuation |
/// | `tolerance` | the relative error allowed in specific attenuation, at most 0.5 |
/// | `rain`, `rain_models` | the rain rates and raindrop size distributions of a rain table |
///
/// # Examples
///
/// ```
/// use fogtab_generator::Spec;
///
/// let spec = Spec::from_toml(
///     r#"
///     frequency = { from = "100 GHz", to = "1 THz" }
///     fogs = ["advection"]
///
///     [fog.harbour]
///     kind = "log-normal"
///     median_radius = "5 um"
///     geometric_sd = 1.5
///     "#,
/// )?;
/// assert_eq!(spec.water().name(), "ellison-tkc");
/// assert!(spec.fog("harbour").is_ok() && spec.fog("radiation").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) water: Water,
    pub(crate) tolerance: f64,
    /// Wavelength, visibility (or rain rate) and temperature.
    pub(crate) axes: [AxisSpec; 3],
    pub(crate) fogs: Vec<FogModel>,
    pub(crate) quantities: Vec<Quantity>,
    /// The spec with its defaults and the contents of its files written out, as the table stores
    /// it.
    pub(crate) resolved_toml: String,
    files: Vec<PathBuf>,
    note: Option<&'static str>,
}

impl Spec {
    /// Returns the spec of a preset table: `thz`, `optical`, `paper` or `rain`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], with the list of choices, if the name is unknown.
    pub fn preset(name: &str) -> Result<Self, Error> {
        let preset = PRESETS.iter().find(|preset| preset.0.eq_ignore_ascii_case(name));
        Self::from_toml(
            preset.ok_or_else(|| unknown("preset", name, PRESETS.map(|preset| preset.0)))?.1,
        )
    }

    /// Reads a spec from a TOML file. Relative paths in the spec start from that file's folder.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the file cannot be read as text, or for any reason that
    /// [`Spec::from_toml`] fails.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_path_with(path.as_ref(), &TextOptions::default())
    }

    /// Like [`Spec::from_path`], but reads the spec and the files that it names with `options`.
    ///
    /// # Errors
    ///
    /// Fails as [`Spec::from_path`] does.
    pub fn from_path_with(path: &Path, options: &TextOptions) -> Result<Self, Error> {
        let folder = path.parent().map(|path| Folder { path, options });
        Self::parse(&options.open(path)?.text()?, folder)
            .map_err(|reason| format!("{}: {reason}", path.display()).into())
    }

    /// Parses a spec from TOML text. Relative paths in the spec start from the current directory.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], naming the line or key, if the text is not valid TOML, a key or
    /// name is unknown, a value is malformed or out of range, the water model does not cover the
    /// axes, or a file that the spec names is unreadable or invalid.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::from_toml_with(text, &TextOptions::default())
    }

    /// Like [`Spec::from_toml`], but reads the files that the spec names with `options`.
    ///
    /// # Errors
    ///
    /// Fails as [`Spec::from_toml`] does.
    pub fn from_toml_with(text: &str, options: &TextOptions) -> Result<Self, Error> {
        Ok(Self::parse(text, Some(Folder { path: Path::new(""), options }))?)
    }

    /// Parses the spec that is stored in a table. No files are read.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the stored spec is invalid or refers to a file.
    pub fn of_table(table: &fogtab::Table<'_>) -> Result<Self, Error> {
        Self::parse(table.spec(), None)
            .map_err(|reason| format!("the spec stored in the table is invalid: {reason}").into())
    }

    pub(crate) fn is_rain(&self) -> bool {
        self.fogs.iter().any(|fog| matches!(fog.kind, Kind::Rain(_)))
    }

    /// Returns the paths of the refractive index and droplet size distribution files that the spec
    /// names.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Returns a note for the user, if the spec leaves an assumption to be made about the
    /// refractive index at 550 nm, or gives one that has no effect.
    pub fn note(&self) -> Option<&'static str> {
        self.note
    }

    /// Returns the water model, which gives the refractive index of the droplets.
    pub fn water(&self) -> &Water {
        &self.water
    }

    /// Returns one of the spec's fog types, for use with [`exact`](crate::exact).
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], with the list of choices, if the spec has no fog type with this
    /// name.
    pub fn fog(&self, name: &str) -> Result<&FogModel, Error> {
        let found = self.fogs.iter().find(|fog| Fog::named(fog.name()) == Fog::named(name.trim()));
        found.ok_or_else(|| unknown("fog type", name, self.fogs.iter().map(FogModel::name)).into())
    }

    fn parse(text: &str, folder: Option<Folder<'_>>) -> Result<Self, String> {
        let mut document = parse_toml(text)?;
        Section::root(&document).reject_unknown_keys(&KEYS)?;
        let files = named_files(&document, folder.map_or(Path::new(""), |folder| folder.path));
        let is_rain = rain::is_rain_spec(&document)?;
        let is_by_radius = radius::is_radius_spec(&document)?;
        let rain_defaults = is_rain.then(|| parse_toml(fogtab_tables::RAIN_SPEC)).transpose()?;
        if let Some(defaults) = &rain_defaults {
            document.entry("water").or_insert_with(|| defaults["water"].clone());
        }
        let water = water::read(&mut document, folder)?;
        let defaults = rain_defaults.map_or_else(|| parse_toml(default_spec(&water)), Ok)?;
        for key in ["water", "tolerance", "fogs", "quantities", "rain_models"] {
            if let Some(default) = defaults.get(key).filter(|_| !(is_by_radius && key == "fogs")) {
                document.entry(key).or_insert_with(|| default.clone());
            }
        }
        let axes = axes::read(&mut document, &defaults, &water)?;
        let fogs = if is_rain {
            rain::read_models(&document)?
        } else if is_by_radius {
            vec![radius::fog()?]
        } else {
            fogs::read(&mut document, &axes[1], folder)?
        };
        let (water, note) = match is_rain || is_by_radius {
            true => (water, None),
            false => {
                let shortest = Wave::from_um(axes[0].ends()[0]);
                // A stored spec without the key was written before a constant index could be the
                // visible index.
                let water = if folder.is_some() { water.at_wavelength(shortest) } else { water };
                water::choose_visible_index(&mut document, water, &fogs)?
            }
        };
        let root = Section::root(&document);
        let tolerance = root.number("tolerance", f64::MIN_POSITIVE, 0.5)?;
        let mut requested = vec![Quantity::Attenuation];
        for name in if is_rain { Vec::new() } else { root.names("quantities")? } {
            let found = Quantity::ALL
                .into_iter()
                .find(|quantity| quantity.name().eq_ignore_ascii_case(name));
            requested.push(found.ok_or_else(|| {
                root.key_error(
                    "quantities",
                    unknown("quantity", name, Quantity::ALL.map(Quantity::name)),
                )
            })?);
        }
        let quantities = Quantity::ALL
            .into_iter()
            .filter(|&quantity| requested.iter().any(|requested| requested.brings(quantity)))
            .collect();
        let resolved_toml = KEYS
            .iter()
            .filter_map(|&key| Some(format!("{key} = {}\n", document.get(key)?)))
            .collect();
        Ok(Self { water, tolerance, axes, fogs, quantities, resolved_toml, files, note })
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

fn named_files(document: &Table, folder: &Path) -> Vec<PathBuf> {
    let fogs = document.get("fog").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let sections = fogs.chain(document.get("water"));
    sections
        .filter_map(|section| Some(folder.join(section.get("file")?.as_str()?.trim())))
        .collect()
}

/// The preset that supplies the defaults: the one with this water model, else `optical` for a
/// refractive index that ends at or below 20 µm, else `thz`.
fn default_spec(water: &Water) -> &'static str {
    match water.name() {
        "paper" => fogtab_tables::PAPER_SPEC,
        name if name == "segelstein" || water.range_um().1 <= 20.0 => fogtab_tables::OPTICAL_SPEC,
        _ => fogtab_tables::THZ_SPEC,
    }
}
