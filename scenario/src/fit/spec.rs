//! Writes the table specification for a fitted fog model and its low and high variants.

use super::law::PowerLaw;
use fogtab::Fog;
use fogtab_generator::Spec;
use fogtab_input::{digits, quoted};

/// With these exponents, the droplet size stays plausible when extrapolated to 10 km visibility.
const PLAUSIBLE_EXPONENTS: std::ops::RangeInclusive<f64> = -2.0..=-0.8;

pub(super) fn check_name(name: &str) -> Result<(), String> {
    let longest = Fog::MAX_NAME_BYTES - "-high".len();
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    let fog = Fog::named(name);
    if !is_plain || name.len() > longest {
        Err(format!(
            "the name {} must have at most {longest} characters, start with a letter or a digit, and contain only letters from a to z, digits, `-`, `_` and `.`",
            quoted(name)
        ))
    } else if fog == Fog::ANY || Fog::BUILT_IN_NAMES.map(Fog::named).contains(&fog) {
        Err(format!("the name {} is taken by a built-in fog type; choose another", quoted(name)))
    } else {
        Ok(())
    }
}

/// `basis` describes the data. `low` and `high` are the liquid water contents of the two variants
/// at 1 km visibility.
pub(super) fn text(
    name: &str,
    law: PowerLaw,
    [low, high]: [f64; 2],
    basis: &str,
) -> Result<String, String> {
    let mut text = format!(
        "# Written by `fogtab fit`, from {basis}.\n\
         # 90 % of those rows lie between {name}-low and {name}-high, so `--fog any` gives the range for this site.\n\
         # For wavelengths below 20 µm, add: water = \"segelstein\"\n\
         visibility = {{ from = \"10 m\", to = \"{} km\" }}\n\
         fogs = [\"{name}\", \"{name}-low\", \"{name}-high\"]\n",
        if PLAUSIBLE_EXPONENTS.contains(&law.exponent) { 10 } else { 1 }
    );
    let quote = if name.contains('.') { "\"" } else { "" };
    for (suffix, g_m3) in [("", law.lwc_at_1km_g_m3), ("-low", low), ("-high", high)] {
        text += &format!(
            "\n[fog.{quote}{name}{suffix}{quote}]\nkind = \"paper\"\nlwc_at_1km = \"{} g/m3\"\nlwc_exponent = {:.6}\n",
            digits(g_m3, 7),
            law.exponent
        );
    }
    match Spec::from_toml(&text) {
        Ok(_) => Ok(text),
        Err(error) => Err(format!(
            "the fit gives W = {} g/m³ × V^{}, which is not a valid fog model: {error}",
            digits(law.lwc_at_1km_g_m3, 4),
            digits(law.exponent, 4)
        )),
    }
}
