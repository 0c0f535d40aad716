//! A spectrum's bins: what their sizes and amounts are called, and how wide they are.

use fogtab::Short;
use fogtab_input::{Dimension, Field, Heading, header_key};
use std::f64::consts::LN_10;

pub(super) const MAX_BINS: usize = 100_000;
pub(super) const SIZE_CHOICES: &str = "radius_um or diameter_um, or the edges radius_min_um and radius_max_um, or diameter_min_um and diameter_max_um";
pub(super) const AMOUNT_CHOICES: &str = "concentration_per_cm3 for the number in each bin, or one of the densities \
    dN/dr_per_cm3_per_um, dN/dD_per_cm3_per_um, dN/dlogD_per_cm3 and dN/dlnD_per_cm3";

/// The fields for a size at a bin's centre, its lower edge and its upper edge.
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

/// What a bin's amount must be multiplied by to give its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Per {
    Bin,
    /// Its width in radius, times this.
    Width(f64),
    /// Its width in ln r, times this.
    LnWidth(f64),
}

const AMOUNTS: [(&[&str], Per, &str); 5] = [
    (
        &["numberconcentration", "concentration", "conc", "counts", "count", "number", "n"],
        Per::Bin,
        "the number in each bin",
    ),
    (&["dndr"], Per::Width(1.0), "number per µm of radius"),
    (&["dnddp", "dndd"], Per::Width(2.0), "number per µm of diameter"),
    (
        &["dndlog10dp", "dndlog10d", "dndlog10r", "dndlogdp", "dndlogd", "dndlogr"],
        Per::LnWidth(1.0 / LN_10),
        "number per decade of size",
    ),
    (&["dndlndp", "dndlnd", "dndlnr"], Per::LnWidth(1.0), "number per unit of ln size"),
];

pub(super) struct Amount {
    pub per: Per,
    /// To per cm³, and to per µm.
    pub factor: f64,
    pub meaning: String,
}

impl Amount {
    /// A row of units may finish the name, or repeat it.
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
        let candidates = AMOUNTS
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

/// A fault comes with the place of its bin.
pub(super) fn check_bins(lines: &[[f64; 2]]) -> Result<(), (usize, String)> {
    if !(1..=MAX_BINS).contains(&lines.len()) {
        return Err((MAX_BINS, format!("a spectrum needs 1 to {MAX_BINS} bins")));
    }
    for (place, &[radius, number]) in lines.iter().enumerate() {
        let fault = if !(1e-4..=1e4).contains(&radius) {
            format!("radius {} µm is outside the range 0.0001 to 10000 µm", Short(radius))
        } else if !(0.0..f64::INFINITY).contains(&number) {
            format!("the concentration {} is negative or not a number", Short(number))
        } else if place > 0 && radius <= lines[place - 1][0] {
            "the sizes are unsorted or repeated; they must rise from each bin to the next".into()
        } else {
            continue;
        };
        return Err((place, fault));
    }
    Ok(())
}

/// Without edges, a bin reaches halfway to its neighbours, and an end bin as far out as in.
pub(super) fn widths(
    lines: &[[f64; 2]],
    edges: &[[f64; 2]],
    per: Per,
) -> Result<Vec<f64>, (usize, String)> {
    let (coordinate, factor): (fn(f64) -> f64, f64) = match per {
        Per::Bin => return Ok(vec![1.0; lines.len()]),
        Per::Width(factor) => (|radius| radius, factor),
        Per::LnWidth(factor) => (f64::ln, factor),
    };
    let width = |place: usize| {
        let (before, after) = (place.saturating_sub(1), (place + 1).min(lines.len() - 1));
        let width = match edges.get(place) {
            Some(&[lower, upper]) => coordinate(upper) - coordinate(lower),
            None => {
                (coordinate(lines[after][0]) - coordinate(lines[before][0]))
                    / (after - before) as f64
            }
        };
        let fault = || {
            (
                place,
                "a density needs its bin's width: give two bins or more, or edges above zero"
                    .to_string(),
            )
        };
        width.is_finite().then_some(width * factor).ok_or_else(fault)
    };
    (0..lines.len()).map(width).collect()
}
