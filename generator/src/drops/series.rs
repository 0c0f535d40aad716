//! A series of spectra as instruments export them: a column for each bin, and a row for each time.

use super::bins::{AMOUNT_CHOICES, Amount, DIAMETER, RADIUS, check_bins, widths};
use crate::Error;
use fogtab_input::{Column, Dimension, Heading, Row, Unit, is_gap, parse_number, quoted};

const DASHES: [&str; 7] = ["-", "–", "—", "..", " to ", "_", ":"];

/// The columns of a series that hold its bins.
#[derive(Clone, Debug)]
pub struct BinColumns {
    /// Each column's place, and the droplets per cm³ that a 1 in it stands for.
    columns: Vec<(usize, f64)>,
    /// The same places, rising.
    places: Vec<usize>,
    radii_um: Vec<f64>,
    reading: String,
}

/// What a header's numbers measure.
struct Sizes {
    unit: &'static Unit,
    to_radius: f64,
    /// Whether they are named as one edge of the bins.
    is_edge: bool,
}

impl Sizes {
    fn named(name: &str) -> Result<Self, String> {
        let mut fields =
            [(&RADIUS, 1.0), (&DIAMETER, 0.5)].into_iter().flat_map(|(fields, to_radius)| {
                fields.iter().enumerate().map(move |(place, field)| (field, to_radius, place > 0))
            });
        let found = fields.find_map(|(field, to_radius, is_edge)| {
            Some(Self { unit: field.unit_of(name)?, to_radius, is_edge })
        });
        found.ok_or_else(|| {
            format!(
                "{} must say radius or diameter, with its unit, as in diameter_um or radius_um",
                quoted(name)
            )
        })
    }

    /// The radii in µm that a header's cell gives: one twice, or the two of a range.
    fn radii_in(&self, cell: &str, heading: &Heading) -> Option<[f64; 2]> {
        let radius = |text: &str, unit| {
            let text = Some(text.trim()).filter(|text| !text.starts_with('-'))?;
            Some(
                Dimension::SIZE_UM.parse_cell(text, Some(unit), heading.mark).ok()?
                    * self.to_radius,
            )
        };
        // In `2-3 nm` the unit is that of both ends.
        let spelling = cell.rsplit(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
        let unit = Dimension::SIZE_UM.unit(spelling.trim()).unwrap_or(self.unit);
        let mut cuts = DASHES.iter().flat_map(|dash| cell.match_indices(dash));
        radius(cell, unit).map(|um| [um; 2]).or_else(|| {
            cuts.find_map(|(at, dash)| {
                Some([radius(&cell[..at], unit)?, radius(&cell[at + dash.len()..], unit)?])
            })
        })
    }

    /// The place and radii of each bin. What only looks like one is refused, since its water would be lost.
    fn bins(&self, heading: &Heading) -> Result<Vec<(usize, [f64; 2])>, String> {
        let radii: Vec<_> = heading.names.iter().map(|name| self.radii_in(name, heading)).collect();
        let bins: Vec<_> = radii
            .iter()
            .enumerate()
            .filter_map(|(place, radii)| Some((place, (*radii)?)))
            .collect();
        let (Some(first), Some(last)) = (bins.first(), bins.last()) else {
            return Err(
                "no cell of the header is a size, such as 2.5, or a range, such as 2-3".into()
            );
        };
        let looks_like_a_bin = |place: usize, name: &str| {
            let bare = name.trim_end_matches(char::is_alphabetic);
            let is_figure =
                !bare.contains(char::is_alphabetic) && bare.len() + 2 >= name.chars().count();
            // pandas gives its index no name.
            let is_lost = (is_gap(name) && (place > 0 || !name.is_empty()))
                || name.starts_with('#') && name.ends_with(['!', '?'])
                || name.parse::<f64>().is_ok();
            is_lost
                || name.contains(char::is_numeric)
                    && (is_figure || (first.0..last.0).contains(&place))
        };
        let mut names = heading.names.iter().enumerate();
        match names.find(|&(place, name)| radii[place].is_none() && looks_like_a_bin(place, name)) {
            None => Ok(bins),
            Some((_, name)) => Err(format!(
                "the header's {} looks like a bin, and is neither a size nor a range such as 2-3; give its sizes, or take the column out",
                quoted(name)
            )),
        }
    }
}

/// Empty for bins that are named by their size.
fn edges_of(bins: &[(usize, [f64; 2])], is_edge: bool) -> Result<Vec<[f64; 2]>, (usize, String)> {
    let edges: Vec<[f64; 2]> = bins.iter().map(|bin| bin.1).collect();
    let is_size = |[lower, upper]: [f64; 2]| lower == upper;
    for (place, &[lower, upper]) in edges.iter().enumerate() {
        let fault = if is_size([lower, upper]) != is_size(edges[0]) {
            "the bins must all be sizes, or all be ranges"
        } else if is_edge && lower == upper {
            "one edge does not place a bin; write each as a range, such as 2-3"
        } else if upper < lower {
            "a bin's edges must rise"
        } else if place > 0
            && (lower < edges[place - 1][1] * (1.0 - 1e-9) || lower == edges[place - 1][0])
        {
            "this bin overlaps another, or comes twice"
        } else {
            continue;
        };
        return Err((place, fault.into()));
    }
    Ok(if is_size(edges[0]) { Vec::new() } else { edges })
}

impl BinColumns {
    /// `names` says what the header's sizes and the cells' amounts are, by the names that a single
    /// spectrum's columns have: `diameter_um:dN/dlogD_per_cm3`.
    pub fn find(heading: &Heading, names: &str) -> Result<Self, Error> {
        let (size_name, amount_name) = names.split_once(':').ok_or_else(|| {
            format!(
                "{} needs a size and an amount, as in diameter_um:dN/dlogD_per_cm3",
                quoted(names)
            )
        })?;
        let sizes = Sizes::named(size_name.trim())?;
        let amount = Amount::from_name(amount_name).ok_or_else(|| {
            format!(
                "{} leaves count or density in doubt; use {AMOUNT_CHOICES}",
                quoted(amount_name)
            )
        })?;
        let mut bins = sizes.bins(heading).map_err(|fault| heading.error(fault))?;
        let places = bins.iter().map(|bin| bin.0).collect();
        // A pivot table puts 10-12 before 2-3.
        bins.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        for &(index, _) in &bins {
            // A row of units may be the sizes' or the amounts', and only the first can be checked.
            if heading.unit_below(index).is_some_and(|unit| Dimension::SIZE_UM.unit(unit).is_ok()) {
                Column::under(heading, index, Some(sizes.unit), &Dimension::SIZE_UM)?;
            }
        }
        let at_bin = |(place, fault): (usize, String)| match bins.get(place) {
            Some(bin) => heading.error(format!("bin {}: {fault}", quoted(&heading.names[bin.0]))),
            None => heading.error(fault),
        };
        let edges = edges_of(&bins, sizes.is_edge).map_err(at_bin)?;
        let lines: Vec<_> = bins.iter().map(|(_, [low, high])| [0.5 * (low + high), 1.0]).collect();
        check_bins(&lines).map_err(at_bin)?;
        let widths = widths(&lines, &edges, amount.per).map_err(at_bin)?;
        let [first, last] = [0, bins.len() - 1].map(|place| quoted(&heading.names[bins[place].0]));
        Ok(Self {
            columns: bins
                .iter()
                .zip(widths)
                .map(|(bin, width)| (bin.0, amount.factor * width))
                .collect(),
            places,
            radii_um: lines.iter().map(|line| line[0]).collect(),
            reading: format!(
                "{} bins by {}, from {first} to {last}; each cell is {}",
                bins.len(),
                if sizes.to_radius == 1.0 { "radius" } else { "diameter" },
                amount.meaning
            ),
        })
    }

    /// Each bin's, rising.
    pub fn radii_um(&self) -> &[f64] {
        &self.radii_um
    }

    /// Whether the column at this place is a bin.
    pub fn holds(&self, place: usize) -> bool {
        self.places.binary_search(&place).is_ok()
    }

    /// How the header was understood.
    pub fn reading(&self) -> &str {
        &self.reading
    }

    /// A row's droplets per cm³ in each bin.
    pub fn concentrations_per_cm3(&self, heading: &Heading, row: &Row) -> Result<Vec<f64>, Error> {
        let mut numbers = Vec::with_capacity(self.columns.len());
        for &(place, factor) in &self.columns {
            let text = row.cell(place);
            // Most bins are empty.
            let amount = if text == "0" { Ok(0.0) } else { parse_number(text, heading.mark) };
            let fault = match amount {
                Ok(amount) if amount >= 0.0 => {
                    numbers.push(amount * factor);
                    continue;
                }
                Ok(_) => format!("the count {} is negative", quoted(text)),
                Err(_) if is_gap(text) => "the count is missing; an empty bin holds 0".into(),
                Err(fault) => fault,
            };
            return Err(heading.cell_error(row, place, fault).into());
        }
        Ok(numbers)
    }
}
