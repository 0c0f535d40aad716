//! Droplet spectra as fog monitors and their users write them.

use super::bins::{
    AMOUNT_CHOICES, Amount, DIAMETER, MAX_BINS, RADIUS, SIZE_CHOICES, check_bins, widths,
};
use super::distribution::Distribution;
use crate::Error;
use fogtab::Short;
use fogtab_input::{Column, Delimited, Dimension, Heading, Row, quoted};
use std::path::Path;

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
    /// `concentration_per_cm3`. Bin edges and densities are taken too: see docs/measured.md.
    pub fn from_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        let is_known = |name: &str| {
            Amount::from_name(name).is_some()
                || RADIUS.iter().chain(&DIAMETER).any(|field| field.matches(name))
        };
        let expected = format!("{SIZE_CHOICES}; and {AMOUNT_CHOICES}");
        let mut file = Delimited::open(path.as_ref(), is_known, &expected)?;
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
