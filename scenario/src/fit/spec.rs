//! The spec of a site's own fog and its range.

use super::law::Law;
use fogtab::Fog;
use fogtab_generator::Spec;
use fogtab_input::{digits, quoted};

/// Between these exponents the droplets' size stays believable well past fog.
const TAME_EXPONENTS: std::ops::RangeInclusive<f64> = -2.0..=-0.8;

pub(super) fn check_name(name: &str) -> Result<(), String> {
    let longest = Fog::MAX_NAME_BYTES - "-high".len();
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    let fog = Fog::named(name);
    if !is_plain || name.len() > longest {
        Err(format!(
            "the name {} must be up to {longest} letters from a to z, digits, `-`, `_` and `.`",
            quoted(name)
        ))
    } else if fog == Fog::ANY || Fog::BUILT_IN_NAMES.map(Fog::named).contains(&fog) {
        Err(format!("the name {} is taken by a built-in fog", quoted(name)))
    } else {
        Ok(())
    }
}

/// `basis` says what the law rests on. The ends are the water contents at 1 km of the site's range.
pub(super) fn text(
    name: &str,
    law: Law,
    [low, high]: [f64; 2],
    basis: &str,
) -> Result<String, String> {
    let mut text = format!(
        "# Written by `fogtab fit`, from {basis}.\n\
         # {name}-low and {name}-high hold nine in ten of those rows between them, so `--fog any` is the site's own range.\n\
         # For waves shorter than 20 µm, add: water = \"segelstein\"\n\
         visibility = {{ from = \"10 m\", to = \"{} km\" }}\n\
         fogs = [\"{name}\", \"{name}-low\", \"{name}-high\"]\n",
        if TAME_EXPONENTS.contains(&law.exponent) { 10 } else { 1 }
    );
    let quote = if name.contains('.') { "\"" } else { "" };
    for (ending, g_m3) in [("", law.lwc_at_1km_g_m3), ("-low", low), ("-high", high)] {
        text += &format!(
            "\n[fog.{quote}{name}{ending}{quote}]\nkind = \"paper\"\nlwc_at_1km = \"{} g/m3\"\nlwc_exponent = {:.6}\n",
            digits(g_m3, 7),
            law.exponent
        );
    }
    match Spec::from_toml(&text) {
        Ok(_) => Ok(text),
        Err(error) => Err(format!(
            "its rows give {} g/m³ × V^{}, which is no law of fog: {error}",
            digits(law.lwc_at_1km_g_m3, 4),
            digits(law.exponent, 4)
        )),
    }
}
