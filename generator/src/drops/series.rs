//! Reads a time series of droplet size distributions as instruments export it, with one column per
//! size bin and one row per time.

use super::bins::{
    CONCENTRATION_CHOICES, ConcentrationKind, DIAMETER, RADII_UM, RADIUS, check_bins, check_water,
    widths,
};
use crate::Error;
use fogtab_input::{
    Column, Dimension, Heading, Row, Unit, header_key, is_gap, parse_number, quoted,
};

const DASHES: [&str; 7] = ["-", "–", "—", "..", " to ", "_", ":"];
/// Words that make a size into an open-ended bin, as in `over 35`.
const BOUND_WORDS: &str =
    "over above under below more less greater larger smaller bigger than up plus gt ge lt le inf";
/// What loggers write in every bin when they have no data.
const MISSING_CODES: [f64; 6] = [999.0, 999.9, 9999.0, 9999.9, 99_999.0, 999_999.0];

/// The size-bin columns of a file that has one droplet size distribution per row.
///
/// The header names each bin by its size, such as `2.5`, or by its range, such as `2-3`. Other
/// columns, such as a timestamp, are ignored. Use [`BinOptics`](crate::BinOptics) to convert each
/// row to a specific attenuation.
#[derive(Clone, Debug)]
pub struct BinColumns {
    /// Each bin's column index, and the factor that converts its cells to droplets per cm³.
    columns: Vec<(usize, f64)>,
    /// The columns of the bins that are too large or too small to calculate, and must be empty.
    out_of_range: Vec<usize>,
    /// The column indices of all the bins, sorted.
    column_indices: Vec<usize>,
    radii_um: Vec<f64>,
    reading: String,
}

/// How to interpret the sizes in the header.
struct Sizes {
    unit: &'static Unit,
    to_radius: f64,
    /// Whether the sizes are declared to be a lower or upper bin edge.
    is_edge: bool,
}

impl Sizes {
    fn named(name: &str) -> Result<Self, String> {
        let mut fields =
            [(&RADIUS, 1.0), (&DIAMETER, 0.5)].into_iter().flat_map(|(fields, to_radius)| {
                fields.iter().enumerate().map(move |(index, field)| (field, to_radius, index > 0))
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

    /// The lower and upper radius, in µm, in a header cell. They are equal if the cell has a single
    /// size.
    fn radii_in(&self, cell: &str, heading: &Heading) -> Option<[f64; 2]> {
        let radius = |text: &str, unit| {
            let text = Some(text.trim()).filter(|text| !text.starts_with('-'))?;
            Some(
                Dimension::SIZE_UM.parse_cell(text, Some(unit), heading.mark).ok()?
                    * self.to_radius,
            )
        };
        // In `2-3 nm`, the unit applies to both ends.
        let spelling = cell.rsplit(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
        let unit = Dimension::SIZE_UM.unit(spelling.trim()).unwrap_or(self.unit);
        let mut cuts = DASHES.iter().flat_map(|dash| cell.match_indices(dash));
        radius(cell, unit).map(|um| [um; 2]).or_else(|| {
            cuts.find_map(|(at, dash)| {
                Some([radius(&cell[..at], unit)?, radius(&cell[at + dash.len()..], unit)?])
            })
        })
    }

    /// The column index and radii of each bin. A column that resembles a bin but cannot be parsed
    /// is rejected, because skipping it would drop part of the liquid water content.
    fn bins(&self, heading: &Heading) -> Result<Vec<(usize, [f64; 2])>, String> {
        let radii: Vec<_> = heading.names.iter().map(|name| self.radii_in(name, heading)).collect();
        let bins: Vec<_> = radii
            .iter()
            .enumerate()
            .filter_map(|(index, radii)| Some((index, (*radii)?)))
            .collect();
        let (Some(first), Some(last)) = (bins.first(), bins.last()) else {
            return Err(
                "no cell of the header is a size, such as 2.5, or a range, such as 2-3".into()
            );
        };
        let looks_like_a_bin = |index: usize, name: &str| {
            let bare = name.trim_end_matches(char::is_alphabetic);
            let is_numeric =
                !bare.contains(char::is_alphabetic) && bare.len() + 2 >= name.chars().count();
            // An unnamed first column is allowed, because pandas writes its index that way.
            let is_corrupted = (is_gap(name) && (index > 0 || !name.is_empty()))
                || name.starts_with('#') && name.ends_with(['!', '?'])
                || name.parse::<f64>().is_ok();
            is_corrupted
                || name.contains(char::is_numeric)
                    && (is_numeric || (first.0..last.0).contains(&index))
        };
        let largest_um = bins.iter().map(|bin| bin.1[0]).fold(0.0, f64::max);
        let smallest_um = bins.iter().map(|bin| bin.1[1]).fold(f64::INFINITY, f64::min);
        let is_open_ended = |index: usize, name: &str| {
            let mut words = name.split(|c: char| !c.is_alphabetic()).map(header_key);
            let is_bound = |word: String| BOUND_WORDS.split(' ').any(|bound| bound == word);
            // In any language, it is a column beside the bins that names a size beyond them. The
            // first column is the label of the row.
            let mut sizes = name.split(' ').filter_map(|word| self.radii_in(word, heading));
            (name.contains(char::is_numeric) && words.any(is_bound))
                || (index == last.0 + 1 && sizes.any(|[um, _]| um > largest_um))
                || (index > 0 && index + 1 == first.0 && sizes.any(|[um, _]| um < smallest_um))
        };
        let is_suspect = |index, name| looks_like_a_bin(index, name) || is_open_ended(index, name);
        let mut names = heading.names.iter().enumerate();
        match names.find(|&(index, name)| radii[index].is_none() && is_suspect(index, name)) {
            None => Ok(bins),
            Some((_, name)) => Err(format!(
                "the column {} looks like a bin, but its name is neither a size nor a range such as 2-3; rename it with its sizes, or remove it",
                quoted(name)
            )),
        }
    }
}

/// Checks the bins and returns their edges. The result is empty if the bins are named by single
/// sizes.
fn edges_of(bins: &[(usize, [f64; 2])], is_edge: bool) -> Result<Vec<[f64; 2]>, (usize, String)> {
    let edges: Vec<[f64; 2]> = bins.iter().map(|bin| bin.1).collect();
    let is_size = |[lower, upper]: [f64; 2]| lower == upper;
    for (index, &[lower, upper]) in edges.iter().enumerate() {
        let reason = if is_size([lower, upper]) != is_size(edges[0]) {
            "the bins must all be sizes, or all be ranges"
        } else if is_edge && lower == upper {
            "one edge does not define a bin; write each bin as a range, such as 2-3"
        } else if upper < lower {
            "the upper edge of a bin must be above its lower edge"
        } else if index > 0
            && (lower < edges[index - 1][1] * (1.0 - 1e-9) || lower == edges[index - 1][0])
        {
            "this bin overlaps another, or is repeated"
        } else {
            continue;
        };
        return Err((index, reason.into()));
    }
    Ok(if is_size(edges[0]) { Vec::new() } else { edges })
}

impl BinColumns {
    /// Finds the size bins in a header.
    ///
    /// `names` has the form `SIZE:CONCENTRATION`, such as `diameter_um:dN/dlogD_per_cm3`. It says
    /// what the sizes in the header and the values in the cells are, using the column names of
    /// [`Spectrum::from_csv`](crate::Spectrum::from_csv).
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if:
    ///
    /// - `names` does not give both a size with its unit and a kind of concentration;
    /// - the header has no bins, or a column looks like a bin but cannot be parsed;
    /// - the bins overlap, mix sizes with ranges, or all lie outside radii of 0.0001 to 10 000 µm;
    /// - a row of units contradicts the size unit, or a number density has no bin width.
    pub fn find(heading: &Heading, names: &str) -> Result<Self, Error> {
        let (size_name, concentration_name) = names.split_once(':').ok_or_else(|| {
            format!(
                "{} must name a size and a concentration, as in diameter_um:dN/dlogD_per_cm3",
                quoted(names)
            )
        })?;
        let sizes = Sizes::named(size_name.trim())?;
        let concentration = ConcentrationKind::from_name(concentration_name).ok_or_else(|| {
            format!(
                "cannot tell whether {} is a number per bin or a number density; use {CONCENTRATION_CHOICES}",
                quoted(concentration_name)
            )
        })?;
        let mut bins = sizes.bins(heading).map_err(|reason| heading.error(reason))?;
        let column_indices = bins.iter().map(|bin| bin.0).collect();
        // Sort by size, because a pivot table sorts as text and puts 10-12 before 2-3.
        bins.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        for &(index, _) in &bins {
            // A row of units may refer to the sizes or to the concentrations. Only a size unit can
            // be checked.
            if heading.unit_below(index).is_some_and(|unit| Dimension::SIZE_UM.unit(unit).is_ok()) {
                Column::under(heading, index, Some(sizes.unit), &Dimension::SIZE_UM)?;
            }
        }
        let at_bin = |(index, reason): (usize, String)| match bins.get(index) {
            Some(bin) => heading.error(format!("bin {}: {reason}", quoted(&heading.names[bin.0]))),
            None => heading.error(reason),
        };
        let edges = edges_of(&bins, sizes.is_edge).map_err(at_bin)?;
        let centres: Vec<_> =
            bins.iter().map(|(_, [low, high])| [0.5 * (low + high), 0.0]).collect();
        check_bins(&centres).map_err(at_bin)?;
        let widths = widths(&centres, &edges, concentration.per).map_err(at_bin)?;
        let [first, last] = [0, bins.len() - 1].map(|index| quoted(&heading.names[bins[index].0]));
        let (in_range, out_of_range): (Vec<usize>, Vec<usize>) =
            (0..bins.len()).partition(|&bin| RADII_UM.contains(&centres[bin][0]));
        if in_range.is_empty() {
            check_bins(&[[centres[0][0], 1.0]]).map_err(at_bin)?;
        }
        let column = |&bin: &usize| (bins[bin].0, concentration.factor * widths[bin]);
        Ok(Self {
            columns: in_range.iter().map(column).collect(),
            out_of_range: out_of_range.iter().map(|&bin| bins[bin].0).collect(),
            column_indices,
            radii_um: in_range.iter().map(|&bin| centres[bin][0]).collect(),
            reading: format!(
                "the file has {} bins by {}, from {first} to {last}; each cell is read as {}",
                bins.len(),
                if sizes.to_radius == 1.0 { "radius" } else { "diameter" },
                concentration.meaning
            ),
        })
    }

    /// Returns the centre radius of each bin in µm, in increasing order. Bins outside 0.0001 to
    /// 10 000 µm are left out.
    pub fn radii_um(&self) -> &[f64] {
        &self.radii_um
    }

    /// Returns whether the column at index `place`, counted from 0, is a size bin.
    pub fn holds(&self, place: usize) -> bool {
        self.column_indices.binary_search(&place).is_ok()
    }

    /// Returns a sentence for the user that says how the header was interpreted.
    pub fn reading(&self) -> &str {
        &self.reading
    }

    /// Reads the droplets per cm³ in each bin of one row, in the order of [`BinColumns::radii_um`].
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], naming the line, if a value is missing, negative or not a finite
    /// number, if a bin outside 0.0001 to 10 000 µm has droplets, or if the liquid water content
    /// exceeds 100 g/m³.
    pub fn concentrations_per_cm3(&self, heading: &Heading, row: &Row) -> Result<Vec<f64>, Error> {
        let mut numbers = Vec::with_capacity(self.columns.len());
        let mut codes = 0;
        for &(index, factor) in &self.columns {
            let count = count_in(heading, row, index)?;
            codes += usize::from(count >= MISSING_CODES[0] && MISSING_CODES.contains(&count));
            numbers.push(count * factor);
        }
        for &index in &self.out_of_range {
            if count_in(heading, row, index)? > 0.0 {
                let reason =
                    "this bin has droplets, but its radius is outside the range 0.0001 to 10000 µm";
                return Err(heading.cell_error(row, index, reason).into());
            }
        }
        let bins = self.radii_um.iter().zip(&numbers).map(|(&radius, &number)| [radius, number]);
        check_water(bins).map_err(|(_, reason)| heading.line_error(row.line, reason))?;
        if codes == numbers.len() && codes > 1 {
            let reason = "every bin holds a logger's code for a missing value; remove this row";
            return Err(heading.line_error(row.line, reason).into());
        }
        Ok(numbers)
    }
}

#[inline(always)]
fn count_in(heading: &Heading, row: &Row, index: usize) -> Result<f64, fogtab_input::Error> {
    let text = row.cell(index);
    // Most bins are empty.
    match if text == "0" { Ok(0.0) } else { parse_number(text, heading.mark) } {
        Ok(count) if count >= 0.0 => Ok(count),
        other => Err(bad_count(heading, row, index, other.err())),
    }
}

#[cold]
fn bad_count(
    heading: &Heading,
    row: &Row,
    index: usize,
    unreadable: Option<String>,
) -> fogtab_input::Error {
    let text = row.cell(index);
    let reason = match unreadable {
        None => format!("the count {} is negative", quoted(text)),
        Some(_) if is_gap(text) => "the count is missing; write 0 for an empty bin".into(),
        Some(reason) => reason,
    };
    heading.unreadable_cell(row, index, reason)
}
