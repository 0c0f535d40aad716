//! A measured droplet size distribution, from arrays or from a file with one row per size bin.

use super::bins::{
    CONCENTRATION_CHOICES, ConcentrationKind, DIAMETER, MAX_BINS, RADIUS, SIZE_CHOICES, check_bins,
    check_water, widths,
};
use super::distribution::Distribution;
use crate::Error;
use fogtab::Short;
use fogtab_input::{Column, CommandLine, Delimited, Dimension, Heading, Lines, Row, quoted};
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
                "cannot tell from the header whether the sizes are radii or diameters; name the size column {SIZE_CHOICES}")).into()})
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
                    "the edges of a bin must be non-negative and increasing, with the bin's size between them",
                )
                .into());
        }
        Ok((centre, Some([lower, upper])))
    }
}

/// A measured droplet size distribution (DSD): a number concentration for each of a list of radii.
///
/// It is a distribution over droplet size, not a frequency spectrum. Pass it to
/// [`exact_spectrum`](crate::exact_spectrum) to calculate its specific attenuation.
///
/// # Examples
///
/// ```
/// use fogtab::{Temperature, Wave};
/// use fogtab_generator::{Spectrum, Water, exact_spectrum};
///
/// // 100 droplets per cm³, each with a radius of 10 µm.
/// let droplets = Spectrum::new(&[10.0], &[100.0])?;
/// let water = Water::named("ellison-tkc")?;
/// let temperature = Temperature::from_celsius(10.0);
/// let result = exact_spectrum(&water, Wave::from_ghz(300.0), &droplets, temperature)?;
/// assert!((result.lwc_g_m3 - 0.41888).abs() < 1e-5); // 4/3 π r³ N × 1 g/cm³
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias("DSD", "droplet size distribution"))]
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// Pairs of radius in µm and droplets per cm³. Empty bins are omitted.
    pub(crate) bins: Vec<[f64; 2]>,
    reading: String,
}

impl Spectrum {
    /// Reads a distribution from a delimited file with one row per size bin.
    ///
    /// The size column is `radius_um` or `diameter_um`, or a pair of bin edges such as
    /// `radius_min_um` and `radius_max_um`. The concentration column is `concentration_per_cm3` for
    /// the number in each bin, or a number density such as `dN/dlogD_per_cm3`. See docs/measured.md
    /// for all accepted names.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the file cannot be read, the header does not identify one kind
    /// of size and one concentration, a cell is invalid, the bins overlap, or the values break the
    /// limits of [`Spectrum::new`].
    pub fn from_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_shape(Lines::open(path.as_ref())?)
    }

    /// Reads the concentrations that were measured in a fog, in the format of
    /// [`Spectrum::from_csv`].
    ///
    /// # Errors
    ///
    /// Fails as [`Spectrum::from_csv`] does, and also if the liquid water content exceeds 100 g/m³,
    /// which a wrong unit causes.
    pub fn read(lines: Lines) -> Result<Self, Error> {
        Self::parse(lines, true)
    }

    /// Reads a distribution whose scale does not matter.
    pub(crate) fn read_shape(lines: Lines) -> Result<Self, Error> {
        Self::parse(lines, false)
    }

    fn parse(lines: Lines, limits_water: bool) -> Result<Self, Error> {
        let is_known = |name: &str| {
            ConcentrationKind::from_name(name).is_some()
                || RADIUS.iter().chain(&DIAMETER).any(|field| field.matches(name))
        };
        let expected = format!("{SIZE_CHOICES}; and {CONCENTRATION_CHOICES}");
        let mut file = Delimited::new(lines, is_known, &expected)?;
        let heading = file.heading.clone();
        let sizes = Sizes::find(&heading)?;
        let mut concentrations = (0..heading.names.len())
            .filter_map(|index| Some((index, ConcentrationKind::under(&heading, index)?)));
        let (Some((index, concentration)), None) = (concentrations.next(), concentrations.next())
        else {
            return Err(heading
                .error(format!(
                    "cannot tell from the header whether the values are numbers per bin or a number density; name exactly one column {CONCENTRATION_CHOICES}"
                ))
                .into());
        };
        let concentration_column = Column { index, unit: None, dimension: &Dimension::NUMBER };

        let (mut bins, mut edges, mut line_numbers, mut row) =
            (Vec::new(), Vec::<[f64; 2]>::new(), Vec::new(), Row::default());
        while bins.len() <= MAX_BINS && file.read(&mut row)? {
            let (radius, bin) = sizes.read(&heading, &row)?;
            if bin.zip(edges.last()).is_some_and(|(bin, before)| bin[0] < before[1] * (1.0 - 1e-9))
            {
                return Err(heading
                    .line_error(row.line, "this bin overlaps the one before it, or is out of order")
                    .into());
            }
            edges.extend(bin);
            bins.push([radius, concentration_column.required(&heading, &row)?]);
            line_numbers.push(row.line);
        }
        let at_line = |(bin_index, reason): (usize, String)| {
            heading.line_error(line_numbers.get(bin_index).copied().unwrap_or(heading.line), reason)
        };
        check_bins(&bins).map_err(at_line)?;
        let widths = widths(&bins, &edges, concentration.per).map_err(at_line)?;
        bins.iter_mut().zip(widths).for_each(|(bin, width)| bin[1] *= concentration.factor * width);
        if limits_water {
            check_water(bins.iter().copied()).map_err(at_line)?;
        }
        let size = if sizes.to_radius == 1.0 { "radius" } else { "diameter" };
        let reading = format!(
            "the file has {} bins by {size}; {} is read as {}",
            bins.len(),
            quoted(&heading.names[index]),
            concentration.meaning
        );
        let notes = file.notes().into_iter().map(|note| note.render(&CommandLine));
        let reading = notes.fold(reading, |all, note| format!("{all}; {note}"));
        Ok(Self { reading, ..Self::from_bins(bins).map_err(at_line)? })
    }

    /// Creates a distribution from increasing radii in µm, and the number of droplets per cm³ at
    /// each radius.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if:
    ///
    /// - the slices differ in length, or do not have 1 to 100 000 elements;
    /// - the radii are not strictly increasing, or a bin with droplets is outside 0.0001 to
    ///   10 000 µm;
    /// - a concentration is negative or not finite;
    /// - the liquid water content is outside 1e-15 to 1e6 g/m³.
    pub fn new(radii_um: &[f64], concentrations_per_cm3: &[f64]) -> Result<Self, Error> {
        if radii_um.len() != concentrations_per_cm3.len() {
            return Err(format!(
                "there are {} radii but {} concentrations; give one concentration for each radius",
                radii_um.len(),
                concentrations_per_cm3.len()
            )
            .into());
        }
        let bins = radii_um
            .iter()
            .zip(concentrations_per_cm3)
            .map(|(&radius, &number)| [radius, number])
            .collect();
        Self::from_bins(bins).map_err(|(bin_index, reason)| {
            if bin_index < radii_um.len() {
                format!("bin {}: {reason}", bin_index + 1)
            } else {
                reason
            }
            .into()
        })
    }

    fn from_bins(mut bins: Vec<[f64; 2]>) -> Result<Self, (usize, String)> {
        check_bins(&bins)?;
        bins.retain(|bin| bin[1] > 0.0);
        let lwc_g_m3 = Distribution::Bins(bins.clone()).lwc_g_m3();
        if !(1e-15..=1e6).contains(&lwc_g_m3) {
            return Err((
                usize::MAX,
                format!(
                    "the droplet size distribution has a liquid water content of {} g/m³, outside the range 1e-15 to 1e6 g/m³",
                    Short(lwc_g_m3.abs())
                ),
            ));
        }
        Ok(Self { bins, reading: String::new() })
    }

    /// Returns a sentence for the user that says how the file's columns were interpreted. It is
    /// empty for a distribution from [`Spectrum::new`].
    pub fn reading(&self) -> &str {
        &self.reading
    }

    pub(crate) fn distribution(&self) -> Distribution {
        Distribution::Bins(self.bins.clone())
    }
}
