//! The fog types of a spec: built-in ones by name, and custom ones defined under `[fog.NAME]`.

use super::axes::AxisSpec;
use super::section::{Folder, Section, columns};
use crate::drops::{Distribution, Mode};
use crate::exact::RADIUS_RANGE_UM;
use crate::fog::Kind;
use crate::{FogModel, Spectrum};
use fogtab::grid::MAX_FOGS;
use fogtab::{Fog, Parameter, Visibility};
use fogtab_input::{Dimension, unknown};
use toml::Table;

const KINDS: [&str; 5] = ["modified-gamma", "log-normal", "modes", "spectrum", "paper"];
const BIN_COLUMNS: [&str; 2] = ["radius_um", "concentration_per_cm3"];
const MAX_MODES: usize = 64;

/// Returns the fog types that `fogs` lists, followed by any others that the spec defines. In
/// `document`, the name of a distribution's file is replaced by its contents.
pub(super) fn read(
    document: &mut Table,
    visibility: &AxisSpec,
    folder: Option<Folder<'_>>,
) -> Result<Vec<FogModel>, String> {
    let root = Section::root(document);
    let (mut defined, mut resolved) = (Vec::new(), Table::new());
    if root.has("fog") {
        if root.value("fog")?.as_table().is_none() {
            return Err(root.key_error(
                "fog",
                "this key defines custom fog types, as [fog.NAME]; did you mean `fogs`?",
            ));
        }
        let all = root.section("fog")?;
        for name in all.table.keys().take(MAX_FOGS + 1) {
            check_name(name, &defined).map_err(|reason| all.key_error(name, reason))?;
            let section = all.section(name)?;
            let kind = read_kind(&section, folder)?;
            let mut definition = section.table.clone();
            if let Kind::FixedShape(Distribution::Bins(bins)) = &kind {
                definition.remove("file");
                definition.remove("diameter_um");
                definition.extend(columns(BIN_COLUMNS, bins));
            }
            let fog = FogModel::new(&name.to_lowercase(), kind);
            check_droplets(&fog, visibility).map_err(|reason| all.key_error(name, reason))?;
            resolved.insert(name.clone(), definition.into());
            defined.push(fog);
        }
    }

    let mut fogs: Vec<FogModel> = Vec::new();
    for name in root.names("fogs")? {
        let custom = defined.iter().find(|fog| fog.name().eq_ignore_ascii_case(name)).cloned();
        let choices = FogModel::NAMES.into_iter().chain(defined.iter().map(FogModel::name));
        let fog = custom
            .or_else(|| FogModel::named(name).ok())
            .ok_or_else(|| root.key_error("fogs", unknown("fog type", name, choices)))?;
        if fogs.iter().any(|other| other.name() == fog.name()) {
            return Err(root.key_error("fogs", format!("`{}` is listed twice", fog.name())));
        }
        fogs.push(fog);
    }
    defined.retain(|custom| fogs.iter().all(|fog| fog.name() != custom.name()));
    fogs.extend(defined);
    if fogs.len() > MAX_FOGS {
        return Err(root.key_error("fogs", format!("a table holds at most {MAX_FOGS} fog types")));
    }
    if !resolved.is_empty() {
        document.insert("fog".into(), resolved.into());
    }
    Ok(fogs)
}

fn check_name(name: &str, defined: &[FogModel]) -> Result<(), String> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    if !is_plain || name.len() > Fog::MAX_NAME_BYTES {
        Err(format!(
            "the name of a fog type must start with a letter or digit, and have at most {} characters from a to z, 0 to 9, `-`, `_` and `.`",
            Fog::MAX_NAME_BYTES
        ))
    } else if FogModel::named(name).is_ok()
        || defined.iter().any(|fog| Fog::named(fog.name()) == Fog::named(name))
    {
        Err("that name is taken by a built-in fog type or an earlier definition; choose another"
            .into())
    } else {
        Ok(())
    }
}

fn check_droplets(fog: &FogModel, visibility: &AxisSpec) -> Result<(), String> {
    for km in visibility.ends() {
        let droplets = fog.droplets(Visibility::from_km(km));
        if !(1e-25..=1e25).contains(&droplets.lwc_g_m3()) {
            return Err("the liquid water content of the distribution is outside the range 1e-25 to 1e25 g/m³; check its parameters".into());
        }
        let radius = Parameter::EffectiveRadius.check(
            droplets.effective_radius_um(),
            RADIUS_RANGE_UM.0,
            RADIUS_RANGE_UM.1,
        );
        radius.map_err(|error| format!("at a visibility of {km} km, the {error}"))?;
    }
    Ok(())
}

fn read_kind(section: &Section<'_>, folder: Option<Folder<'_>>) -> Result<Kind, String> {
    let modes = match section.text("kind")? {
        "paper" => {
            section.reject_unknown_keys(&["kind", "lwc_at_1km", "lwc_exponent"])?;
            let lwc_at_1km_g_m3 =
                section.quantity("lwc_at_1km", &Dimension::WATER_G_M3, 1e-6, 10.0)?;
            return Ok(Kind::from_lwc_power_law(
                lwc_at_1km_g_m3,
                section.number("lwc_exponent", -4.0, -0.1)?,
            ));
        }
        "spectrum" if section.has("file") => {
            section.reject_unknown_keys(&["kind", "file"])?;
            let spectrum = Spectrum::read_shape(section.file("file", folder)?)
                .map_err(|error| section.key_error("file", error))?;
            return Ok(Kind::FixedShape(spectrum.distribution()));
        }
        "spectrum" => {
            section.reject_unknown_keys(&[
                "kind",
                "file",
                BIN_COLUMNS[0],
                "diameter_um",
                BIN_COLUMNS[1],
            ])?;
            let (key, to_radius) = size_key(section, [BIN_COLUMNS[0], "diameter_um"])?;
            let (radii, numbers): (Vec<_>, Vec<_>) = section
                .rows([key, BIN_COLUMNS[1]])?
                .into_iter()
                .map(|[size, number]| (size * to_radius, number))
                .unzip();
            let spectrum = Spectrum::new(&radii, &numbers)
                .map_err(|error| section.key_error(BIN_COLUMNS[1], error))?;
            return Ok(Kind::FixedShape(spectrum.distribution()));
        }
        "modes" => {
            section.reject_unknown_keys(&["kind", "modes"])?;
            let items = section.items("modes")?;
            if items.len() > MAX_MODES {
                return Err(section.key_error(
                    "modes",
                    format!("a droplet size distribution may have at most {MAX_MODES} modes"),
                ));
            }
            let mode = |(index, item)| {
                read_mode(&section.nested(&format!("modes[{index}]"), item)?, &KINDS[..2], None)
            };
            items.iter().enumerate().map(mode).collect::<Result<_, _>>()?
        }
        // Visibility sets the number concentration, so it is optional for a single mode.
        _ => vec![read_mode(section, &KINDS, Some(100.0))?],
    };
    Ok(Kind::FixedShape(Distribution::Modes(modes)))
}

/// Returns whichever of the radius and diameter keys is present, and the factor that converts its
/// value to a radius.
fn size_key<'k>(
    section: &Section<'_>,
    [radius, diameter]: [&'k str; 2],
) -> Result<(&'k str, f64), String> {
    match (section.has(radius), section.has(diameter)) {
        (true, true) => {
            Err(section.key_error(diameter, format!("give this key or `{radius}`, not both")))
        }
        (false, true) => Ok((diameter, 0.5)),
        _ => Ok((radius, 1.0)),
    }
}

fn read_mode(
    section: &Section<'_>,
    choices: &[&str],
    default_number: Option<f64>,
) -> Result<Mode, String> {
    let number = || match default_number.filter(|_| !section.has("number_per_cm3")) {
        Some(number) => Ok(number),
        None => section.number("number_per_cm3", f64::MIN_POSITIVE, 1e9),
    };
    match section.text("kind")? {
        "modified-gamma" => {
            section.reject_unknown_keys(&["kind", "alpha", "b", "gamma", "number_per_cm3"])?;
            let finite = |key, min, max| {
                section.number(key, min, max).map_err(|reason| {
                    if section.has(key) {
                        reason + ", so that the number concentration and liquid water content are finite"
                    } else {
                        reason
                    }
                })
            };
            let gamma = if section.has("gamma") { finite("gamma", 0.1, 20.0)? } else { 1.0 };
            Ok(Mode::Gamma {
                number_per_cm3: number()?,
                alpha: finite("alpha", -0.99, 500.0)?,
                b: finite("b", f64::MIN_POSITIVE, 1e12)?,
                gamma,
            })
        }
        "log-normal" => {
            section.reject_unknown_keys(&[
                "kind",
                "median_radius",
                "median_diameter",
                "geometric_sd",
                "number_per_cm3",
            ])?;
            let median_radius_um = {
                let (key, to_radius) = size_key(section, ["median_radius", "median_diameter"])?;
                to_radius
                    * section.quantity(
                        key,
                        &Dimension::SIZE_UM,
                        1e-3 / to_radius,
                        1e3 / to_radius,
                    )?
            };
            Ok(Mode::LogNormal {
                number_per_cm3: number()?,
                median_radius_um,
                sigma: section.number("geometric_sd", 1.01, 4.0)?.ln(),
            })
        }
        other => Err(section
            .key_error("kind", unknown("kind of distribution", other, choices.iter().copied()))),
    }
}
