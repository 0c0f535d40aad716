//! Droplet spectra as fog monitors and their users write them.

use super::distribution::Distribution;
use crate::Error;
use fogtab::Short;
use fogtab_input::{Column, Delimited, Dimension, Field, Heading, Row, header_key, quoted};
use std::f64::consts::LN_10;
use std::path::Path;

const MAX_BINS: usize = 100_000;
const SIZE_CHOICES: &str = "radius_um or diameter_um, or the edges radius_min_um and radius_max_um, or diameter_min_um and diameter_max_um";
const AMOUNT_CHOICES: &str = "concentration_per_cm3 for the number in each bin, or one of the densities \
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
const RADIUS: [Field; 3] = size_fields!("radius", "r");
const DIAMETER: [Field; 3] = size_fields!("diameter", "d", "dp", "diam");

/// What a bin's amount must be multiplied by to give its number.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Per {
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

struct Amount {
    per: Per,
    /// To per cm³, and to per µm.
    factor: f64,
    meaning: String,
}

impl Amount {
    /// A row of units may finish the name, or repeat it.
    fn under(heading: &Heading, index: usize) -> Option<Self> {
        let name = &heading.names[index];
        let Some(unit) = heading.unit_below(index) else { return Self::from_name(name) };
        let is_repeated = header_key(name).ends_with(header_key(unit).trim_start_matches('1'));
        if is_repeated {
            Self::from_name(name)
        } else {
            Self::from_name(&format!("{name} ({unit})"))
        }
    }

    fn from_name(name: &str) -> Option<Self> {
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

/// The columns that give a bin's size.
struct Sizes {
    centre: Option<Column>,
    edges: Option<[Column; 2]>,
    to_radius: f64,
}

impl Sizes {
    fn find(heading: &Heading) -> Result<Self, Error> {
        let mut found = Vec::new();
        for (fields, to_radius) in [(&RADIUS, 1.0), (&DIAMETER, 0.5)] {
            match [fields[0].find(heading)?, fields[1].find(heading)?, fields[2].find(heading)?] {
                [None, None, None] => {}
                [centre, Some(lower), Some(upper)] => {
                    found.push(Self { centre, edges: Some([lower, upper]), to_radius })
                }
                [centre, None, None] => found.push(Self { centre, edges: None, to_radius }),
                _ => {
                    return Err(heading
                        .error(format!(
                            "one edge of the bins is missing; name the size columns {SIZE_CHOICES}"
                        ))
                        .into());
                }
            }
        }
        let only = found.pop().filter(|_| found.is_empty());
        only.ok_or_else(|| {
            heading.error(format!(
                "the header leaves radius or diameter in doubt; name the size column {SIZE_CHOICES}")).into()})
    }

    /// The bin's radius, and its edges if the file gives them.
    fn read(&self, heading: &Heading, row: &Row) -> Result<(f64, Option<[f64; 2]>), Error> {
        let radius =
            |column: Column| Ok::<_, Error>(column.required(heading, row)? * self.to_radius);
        let centre = self.centre.map(radius).transpose()?;
        let Some([lower, upper]) = self.edges else {
            return Ok((centre.unwrap_or(f64::NAN), None));
        };
        let (lower, upper) = (radius(lower)?, radius(upper)?);
        let centre = centre.unwrap_or(0.5 * (lower + upper));
        if lower < 0.0 || upper <= lower || !(lower..=upper).contains(&centre) {
            return Err(heading
                .line_error(
                    row.line,
                    "a bin's edges must not be negative, and must rise on either side of its size",
                )
                .into());
        }
        Ok((centre, Some([lower, upper])))
    }
}

/// Measured droplets: a number for each of a list of radii.
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub(crate) lines: Vec<[f64; 2]>,
    reading: String,
}

impl Spectrum {
    /// From a delimited file with the columns `radius_um` or `diameter_um`, and
    /// `concentration_per_cm3`. Bin edges and densities are taken too: see docs/fogs.md.
    pub fn from_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        let is_known = |name: &str| {
            Amount::from_name(name).is_some()
                || RADIUS.iter().chain(&DIAMETER).any(|field| field.matches(name))
        };
        let mut file = Delimited::open(
            path.as_ref(),
            is_known,
            &format!("{SIZE_CHOICES}; and {AMOUNT_CHOICES}"),
        )?;
        let heading = file.heading.clone();
        let sizes = Sizes::find(&heading)?;
        let mut amounts = (0..heading.names.len())
            .filter_map(|index| Some((index, Amount::under(&heading, index)?)));
        let (Some((index, amount)), None) = (amounts.next(), amounts.next()) else {
            return Err(heading
                .error(format!(
                    "the header leaves count or density in doubt; name one column {AMOUNT_CHOICES}"
                ))
                .into());
        };
        let amount_column = Column { index, unit: None, dimension: &Dimension::NUMBER };

        let (mut lines, mut edges, mut line_numbers, mut row) =
            (Vec::new(), Vec::<[f64; 2]>::new(), Vec::new(), Row::default());
        while lines.len() <= MAX_BINS && file.read(&mut row)? {
            let (radius, bin) = sizes.read(&heading, &row)?;
            if bin.zip(edges.last()).is_some_and(|(bin, before)| bin[0] < before[1] * (1.0 - 1e-9))
            {
                return Err(heading
                    .line_error(row.line, "this bin overlaps the one before it, or is out of order")
                    .into());
            }
            edges.extend(bin);
            lines.push([radius, amount_column.required(&heading, &row)?]);
            line_numbers.push(row.line);
        }
        let at_line = |(place, fault): (usize, String)| {
            heading.line_error(line_numbers.get(place).copied().unwrap_or(heading.line), fault)
        };
        check_bins(&lines).map_err(at_line)?;
        let widths = widths(&lines, &edges, amount.per).map_err(at_line)?;
        lines.iter_mut().zip(widths).for_each(|(line, width)| line[1] *= amount.factor * width);
        let size = if sizes.to_radius == 1.0 { "radius" } else { "diameter" };
        let reading = format!(
            "{} bins by {size}; {} is {}",
            lines.len(),
            quoted(&heading.names[index]),
            amount.meaning
        );
        Ok(Self { reading, ..Self::from_lines(lines).map_err(at_line)? })
    }

    /// From rising radii in µm, each with its number of droplets per cm³.
    pub fn new(radii_um: &[f64], concentrations_per_cm3: &[f64]) -> Result<Self, Error> {
        if radii_um.len() != concentrations_per_cm3.len() {
            return Err(format!(
                "{} radii but {} concentrations",
                radii_um.len(),
                concentrations_per_cm3.len()
            )
            .into());
        }
        let lines = radii_um
            .iter()
            .zip(concentrations_per_cm3)
            .map(|(&radius, &number)| [radius, number])
            .collect();
        Self::from_lines(lines).map_err(|(place, fault)| {
            if place < radii_um.len() { format!("bin {}: {fault}", place + 1) } else { fault }
                .into()
        })
    }

    fn from_lines(mut lines: Vec<[f64; 2]>) -> Result<Self, (usize, String)> {
        check_bins(&lines)?;
        lines.retain(|line| line[1] > 0.0);
        let lwc_g_m3 = Distribution::Lines(lines.clone()).lwc_g_m3();
        if !(1e-15..=1e6).contains(&lwc_g_m3) {
            return Err((
                usize::MAX,
                format!(
                    "the spectrum holds {} g/m³ of water, outside the range 1e-15 to 1e6",
                    Short(lwc_g_m3.abs())
                ),
            ));
        }
        Ok(Self { lines, reading: String::new() })
    }

    /// How the file's columns were understood.
    pub fn reading(&self) -> &str {
        &self.reading
    }

    pub(crate) fn distribution(&self) -> Distribution {
        Distribution::Lines(self.lines.clone())
    }
}

/// A fault comes with the place of its bin.
fn check_bins(lines: &[[f64; 2]]) -> Result<(), (usize, String)> {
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
fn widths(lines: &[[f64; 2]], edges: &[[f64; 2]], per: Per) -> Result<Vec<f64>, (usize, String)> {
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
