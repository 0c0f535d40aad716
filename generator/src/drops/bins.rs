//! The size bins of a measured distribution: accepted column names, validation and bin widths.

use fogtab::Short;
use fogtab_input::{Dimension, Field, Heading, header_key};
use std::f64::consts::LN_10;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

pub(super) const MAX_BINS: usize = 100_000;
pub(super) const RADII_UM: RangeInclusive<f64> = 1e-4..=1e4;
/// The limit on a liquid water content everywhere else. The densest clouds hold about 5 g/m³.
const MAX_LWC_G_M3: f64 = 100.0;
pub(super) const SIZE_CHOICES: &str = "radius_um or diameter_um, or the edges radius_min_um and radius_max_um, or diameter_min_um and diameter_max_um";
pub(super) const CONCENTRATION_CHOICES: &str = "concentration_per_cm3 for the number in each bin, or one of the densities \
    dN/dr_per_cm3_per_um, dN/dD_per_cm3_per_um, dN/dlogD_per_cm3 and dN/dlnD_per_cm3";

/// The fields for a bin's centre, lower edge and upper edge.
macro_rules! size_fields {
    ($long:literal, $($name:literal),*) => {
        [
            Field { stems: &[$long, concat!("bin", $long), concat!("droplet", $long), concat!("mid", $long), concat!($long, "mid"), $($name),*], dimension: &Dimension::SIZE_UM },
            size_fields!(@edge [$long, $($name),*] "min" "lower" "low" "from"),
            size_fields!(@edge [$long, $($name),*] "max" "upper" "high" "to"),
        ]
    };
    (@edge [$($name:literal),*] $a:literal $b:literal $c:literal $d:literal) => {
        Field {
            stems: &[$(concat!($name, $a), concat!($name, $b), concat!($name, $c), concat!($name, $d), concat!($a, $name), concat!($b, $name)),*],
            dimension: &Dimension::SIZE_UM,
        }
    };
}
pub(super) const RADIUS: [Field; 3] = size_fields!("radius", "r");
pub(super) const DIAMETER: [Field; 3] = size_fields!("diameter", "d", "dp", "diam");

/// What a concentration is normalised by. Multiplying by that gives the number in the bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Per {
    Bin,
    /// The bin's width in radius, times this factor.
    Width(f64),
    /// The bin's width in ln r, times this factor.
    LnWidth(f64),
}

const CONCENTRATION_NAMES: [(&[&str], Per, &str); 5] = [
    (
        &["numberconcentration", "concentration", "conc", "counts", "count", "number", "n"],
        Per::Bin,
        "the number of droplets in each bin",
    ),
    (&["dndr"], Per::Width(1.0), "the number of droplets per µm of radius"),
    (&["dnddp", "dndd"], Per::Width(2.0), "the number of droplets per µm of diameter"),
    (
        &["dndlog10dp", "dndlog10d", "dndlog10r", "dndlogdp", "dndlogd", "dndlogr"],
        Per::LnWidth(1.0 / LN_10),
        "the number of droplets per decade of size",
    ),
    (
        &["dndlndp", "dndlnd", "dndlnr"],
        Per::LnWidth(1.0),
        "the number of droplets per unit of ln(size)",
    ),
];

/// The meaning of a concentration column, as its name and unit give it.
pub(super) struct ConcentrationKind {
    pub per: Per,
    /// Converts the column's unit to per cm³, and to per µm for a density.
    pub factor: f64,
    pub meaning: String,
}

impl ConcentrationKind {
    /// Interprets a column's name together with the row of units, which may complete or repeat it.
    pub fn under(heading: &Heading, index: usize) -> Option<Self> {
        let name = &heading.names[index];
        let Some(unit) = heading.unit_below(index) else { return Self::from_name(name) };
        let is_repeated = header_key(name).ends_with(header_key(unit).trim_start_matches('1'));
        if is_repeated {
            Self::from_name(name)
        } else {
            Self::from_name(&format!("{name} ({unit})"))
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let key = header_key(name);
        let candidates = CONCENTRATION_NAMES
            .iter()
            .flat_map(|(stems, per, meaning)| stems.iter().map(move |stem| (stem, *per, meaning)));
        candidates.into_iter().find_map(|(stem, per, meaning)| {
            let unit = key.strip_prefix(stem)?.replace("per", "").replace('1', "");
            let volumes = [
                ("cm3", 1.0),
                ("cc", 1.0),
                ("m3", 1e-6),
                ("litre", 1e-3),
                ("liter", 1e-3),
                ("l", 1e-3),
            ];
            let volume = volumes
                .into_iter()
                .find_map(|(volume, factor)| Some((volume, factor, unit.strip_prefix(volume)?)));
            let (volume, factor) = match (per, volume) {
                (Per::Width(_), Some((volume, factor, "um")))
                | (Per::Bin | Per::LnWidth(_), Some((volume, factor, ""))) => (volume, factor),
                (Per::Width(_), Some((volume, factor, "mm"))) => (volume, factor * 1e-3),
                (Per::Width(_) | Per::LnWidth(_), None) if unit.is_empty() => {
                    ("cm3 (the header gives no unit)", 1.0)
                }
                _ => return None,
            };
            Some(Self { per, factor, meaning: format!("{meaning}, per {volume}") })
        })
    }
}

/// Checks pairs of radius and concentration. An error includes the index of the bin. An empty bin
/// may have any size.
pub(super) fn check_bins(bins: &[[f64; 2]]) -> Result<(), (usize, String)> {
    if !(1..=MAX_BINS).contains(&bins.len()) {
        return Err((MAX_BINS, format!("a droplet size distribution needs 1 to {MAX_BINS} bins")));
    }
    for (index, &[radius, number]) in bins.iter().enumerate() {
        let reason = if !RADII_UM.contains(&radius)
            && (number != 0.0 || !(0.0..f64::INFINITY).contains(&radius))
        {
            format!("radius {} µm is outside the range 0.0001 to 10000 µm", Short(radius))
        } else if !(0.0..f64::INFINITY).contains(&number) {
            format!("the concentration {} is negative or not a number", Short(number))
        } else if index > 0 && radius <= bins[index - 1][0] {
            "the sizes are unsorted or repeated; they must increase from each bin to the next"
                .into()
        } else {
            continue;
        };
        return Err((index, reason));
    }
    Ok(())
}

/// Rejects pairs of radius and droplets per cm³ that hold more liquid water than any weather. The
/// error includes the index of the bin that holds the most.
pub(super) fn check_water(
    bins: impl Iterator<Item = [f64; 2]> + Clone,
) -> Result<(), (usize, String)> {
    let each_g_m3 = bins.map(|[radius, number]| 4e-6 / 3.0 * PI * radius.powi(3) * number);
    let lwc_g_m3: f64 = each_g_m3.clone().sum();
    if lwc_g_m3 <= MAX_LWC_G_M3 {
        return Ok(());
    }
    let heaviest = each_g_m3.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    let reason = format!(
        "the droplets add up to a liquid water content of {} g/m³, above the limit of {MAX_LWC_G_M3} g/m³; check the units, such as per_m3 in place of per_cm3, and look for a missing-value code such as 9999",
        Short(lwc_g_m3)
    );
    Err((heaviest.map_or(0, |bin| bin.0), reason))
}

/// The factor that converts each bin's value to a number concentration. Without `edges`, a bin
/// extends halfway to its neighbours, and the first and last bins are symmetric about their
/// centres.
pub(super) fn widths(
    bins: &[[f64; 2]],
    edges: &[[f64; 2]],
    per: Per,
) -> Result<Vec<f64>, (usize, String)> {
    let (coordinate, factor): (fn(f64) -> f64, f64) = match per {
        Per::Bin => return Ok(vec![1.0; bins.len()]),
        Per::Width(factor) => (|radius| radius, factor),
        Per::LnWidth(factor) => (f64::ln, factor),
    };
    let width = |index: usize| {
        let (before, after) = (index.saturating_sub(1), (index + 1).min(bins.len() - 1));
        let width = match edges.get(index) {
            Some(&[lower, upper]) => coordinate(upper) - coordinate(lower),
            None => {
                (coordinate(bins[after][0]) - coordinate(bins[before][0])) / (after - before) as f64
            }
        };
        let reason = || {
            (
                index,
                "a number density needs a bin width; give two or more bins, or bin edges above zero"
                    .to_string(),
            )
        };
        width.is_finite().then_some(width * factor).ok_or_else(reason)
    };
    (0..bins.len()).map(width).collect()
}
