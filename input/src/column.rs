//! Finds a quantity's column in a header, under any accepted spelling of its name and unit.

use crate::heading::Heading;
use crate::message::{Error, quoted};
use crate::name::header_key;
use crate::row::Row;
use crate::units::{Dimension, Unit};

/// A quantity that a file may have a column for, and the names that the column may have.
///
/// A column's name is one of the stems, optionally followed by a unit. Case, spaces and punctuation
/// are ignored.
///
/// # Examples
///
/// ```
/// use fogtab_input::Field;
///
/// assert!(Field::VISIBILITY.matches("Visibility (m)"));
/// assert_eq!(Field::VISIBILITY.unit_of("vis_km").map(|unit| unit.symbol), Some("km"));
/// assert!(!Field::VISIBILITY.matches("visitors"));
/// ```
#[derive(Debug)]
pub struct Field {
    /// The accepted names without a unit, in the form that [`header_key`] returns.
    pub stems: &'static [&'static str],
    /// The kind of quantity in the column, which sets the accepted units.
    pub dimension: &'static Dimension,
}

impl Field {
    /// A frequency column, read in GHz.
    pub const FREQUENCY: Self =
        Self { stems: &["frequency", "freq"], dimension: &Dimension::FREQUENCY_GHZ };
    /// A wavelength column, read in µm.
    pub const WAVELENGTH: Self =
        Self { stems: &["wavelength", "lambda", "λ", "wl"], dimension: &Dimension::WAVELENGTH_UM };
    /// A visibility column, read in km.
    pub const VISIBILITY: Self =
        Self { stems: &["visibility", "vis"], dimension: &Dimension::LENGTH_KM };
    /// A temperature column, read in °C.
    pub const TEMPERATURE: Self = Self {
        stems: &["temperature", "temp", "airtemperature", "airtemp"],
        dimension: &Dimension::TEMPERATURE_C,
    };
    /// A liquid water content column, read in g/m³.
    #[doc(alias = "LWC")]
    pub const WATER_CONTENT: Self = Self {
        stems: &["lwc", "watercontent", "liquidwatercontent"],
        dimension: &Dimension::WATER_G_M3,
    };

    /// An effective radius column, read in µm.
    pub const EFFECTIVE_RADIUS: Self =
        Self { stems: &["effectiveradius", "reff"], dimension: &Dimension::SIZE_UM };
    /// A column with the number concentration of droplets, read per cm³.
    pub const DROPLET_NUMBER: Self = Self {
        stems: &["droplets", "dropletnumber", "cdnc"],
        dimension: &Dimension::NUMBER_PER_CM3,
    };

    /// Returns `None` if `name` is not a name of this field, and otherwise the unit in it, if any.
    fn unit_in(&self, name: &str) -> Option<Result<Option<&'static Unit>, String>> {
        let key = header_key(name);
        for rest in self.stems.iter().filter_map(|stem| key.strip_prefix(stem)) {
            let unit = self
                .dimension
                .unit_by_key(rest)
                .or_else(|| self.dimension.unit_by_key(rest.strip_prefix("in")?));
            if rest.is_empty() || unit.is_some() {
                return Some(Ok(unit));
            }
        }
        // A known name with an unknown unit in brackets is an error, not an unrelated column.
        let (stem, unit) = name.split_once(['(', '['])?;
        self.stems
            .contains(&header_key(stem).as_str())
            .then(|| self.dimension.unit(unit.trim_end_matches([')', ']'])).map(Some))
    }

    /// Returns whether a column with this name holds the field.
    ///
    /// A known name with an unknown unit in brackets also matches, so that [`Field::find`] can
    /// report the unit.
    pub fn matches(&self, name: &str) -> bool {
        self.unit_in(name).is_some()
    }

    /// Returns the unit in a column's name, or `None` if the name does not match this field or has
    /// no valid unit.
    pub fn unit_of(&self, name: &str) -> Option<&'static Unit> {
        self.unit_in(name)?.ok()?
    }

    /// Finds the field's column in a header. Returns `None` if there is no such column.
    ///
    /// # Errors
    ///
    /// Fails if more than one column matches, if the column's unit is not a unit of this quantity,
    /// or if its name and the row of units give different units.
    pub fn find(&self, heading: &Heading) -> Result<Option<Column>, Error> {
        let mut found = heading
            .names
            .iter()
            .enumerate()
            .filter_map(|(index, name)| Some((index, name, self.unit_in(name)?)));
        match (found.next(), found.next()) {
            (None, _) => Ok(None),
            (Some((_, first, _)), Some((_, second, _))) => Err(heading.error(format!(
                "the columns {} and {} hold the same quantity; keep one",
                quoted(first),
                quoted(second)
            ))),
            (Some((index, name, unit)), None) => {
                let unit = unit.map_err(|reason| {
                    heading.error(format!("column {}: {reason}", quoted(name)))
                })?;
                Column::under(heading, index, unit, self.dimension).map(Some)
            }
        }
    }
}

/// The position and unit of a quantity's column in a delimited file.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// The column's index, counted from 0.
    pub index: usize,
    /// The unit from the column's name or the row of units, if either gives one.
    pub unit: Option<&'static Unit>,
    /// The kind of quantity in the column, which sets the unit of the returned values.
    pub dimension: &'static Dimension,
}

impl Column {
    /// Describes the column at `index`. Its unit is `named`, the unit found in its name, or else
    /// the one in the row of units under the header.
    ///
    /// # Errors
    ///
    /// Fails if the two units differ, or if the row of units gives one that does not belong to
    /// `dimension`. For [`Dimension::NUMBER`], an unknown unit in that row is ignored.
    pub fn under(
        heading: &Heading,
        index: usize,
        named: Option<&'static Unit>,
        dimension: &'static Dimension,
    ) -> Result<Self, Error> {
        let column_error = |reason: String| {
            heading.error(format!("column {}: {reason}", quoted(&heading.names[index])))
        };
        let from_units_row =
            match heading.unit_below(index).map(|spelling| dimension.unit(spelling)) {
                Some(Err(_)) if dimension.bare_unit() == Dimension::NUMBER.bare_unit() => None,
                from_units_row => from_units_row.transpose().map_err(column_error)?,
            };
        match (named, from_units_row) {
            (Some(named), Some(from_units_row)) if named != from_units_row => {
                Err(column_error(format!(
                    "the column name gives the unit {}, but the row of units says {}",
                    named.symbol, from_units_row.symbol
                )))
            }
            _ => Ok(Self { index, unit: named.or(from_units_row), dimension }),
        }
    }

    /// Returns this column's value in `row`, or `None` if the cell is empty.
    ///
    /// # Errors
    ///
    /// Fails if the cell has text that [`Column::parse`] rejects. This includes missing-value
    /// markers such as `NA`.
    #[inline(always)]
    pub fn optional(&self, heading: &Heading, row: &Row) -> Result<Option<f64>, Error> {
        match row.cell(self.index) {
            "" => Ok(None),
            text => self.parse(heading, row, text).map(Some),
        }
    }

    /// Returns this column's value in `row`.
    ///
    /// # Errors
    ///
    /// Fails if the cell is empty, or has text that [`Column::parse`] rejects.
    pub fn required(&self, heading: &Heading, row: &Row) -> Result<f64, Error> {
        self.optional(heading, row)?
            .ok_or_else(|| heading.cell_error(row, self.index, "the cell is empty"))
    }

    /// Parses `text` as if it were this column's cell in `row`.
    ///
    /// # Errors
    ///
    /// Fails as [`Dimension::parse_cell`] does. The error names the file, line and column.
    #[inline]
    pub fn parse(&self, heading: &Heading, row: &Row, text: &str) -> Result<f64, Error> {
        self.dimension
            .parse_cell(text, self.unit, heading.mark)
            .map_err(|reason| heading.unreadable_cell(row, self.index, reason))
    }
}
