//! Columns by name, however the name and its unit are spelt.

use super::{Dimension, Heading, Row, Unit, quoted};
use crate::Error;

/// A name reduced to its letters and digits: `Visibility (km)` and `visibility_km` are one key.
pub fn header_key(name: &str) -> String {
    let plain = |c: char| match c {
        'µ' | 'μ' => Some('u'),
        '³' => Some('3'),
        '¹' => Some('1'),
        '℃' => Some('c'),
        '℉' => Some('f'),
        'º' => None,
        _ => (c.is_alphanumeric() || c == '%').then_some(c),
    };
    name.chars().flat_map(char::to_lowercase).filter_map(plain).collect()
}

/// Something that a file may have a column for.
#[derive(Debug)]
pub struct Field {
    /// The keys that a column's name may have before its unit.
    pub stems: &'static [&'static str],
    pub dimension: &'static Dimension,
}

impl Field {
    pub const FREQUENCY: Self =
        Self { stems: &["frequency", "freq"], dimension: &Dimension::FREQUENCY_GHZ };
    pub const WAVELENGTH: Self =
        Self { stems: &["wavelength", "lambda", "λ", "wl"], dimension: &Dimension::WAVELENGTH_UM };
    pub const VISIBILITY: Self =
        Self { stems: &["visibility", "vis"], dimension: &Dimension::LENGTH_KM };
    pub const TEMPERATURE: Self = Self {
        stems: &["temperature", "temp", "airtemperature", "airtemp"],
        dimension: &Dimension::TEMPERATURE_C,
    };

    /// `None` if the name is not this field's; else its unit, if it gives one.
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
        // The right name with a strange unit is a fault, not some other column.
        let (stem, unit) = name.split_once(['(', '['])?;
        self.stems
            .contains(&header_key(stem).as_str())
            .then(|| self.dimension.unit(unit.trim_end_matches([')', ']'])).map(Some))
    }

    pub fn matches(&self, name: &str) -> bool {
        self.unit_in(name).is_some()
    }

    /// The field's one column, if the file has it.
    pub fn find(&self, heading: &Heading) -> Result<Option<Column>, Error> {
        let mut found = heading
            .names
            .iter()
            .enumerate()
            .filter_map(|(index, name)| Some((index, name, self.unit_in(name)?)));
        match (found.next(), found.next()) {
            (None, _) => Ok(None),
            (Some((_, first, _)), Some((_, second, _))) => Err(heading.error(format!(
                "the columns {} and {} give the same thing; keep one",
                quoted(first),
                quoted(second)
            ))),
            (Some((index, name, unit)), None) => {
                let unit = unit
                    .map_err(|fault| heading.error(format!("column {}: {fault}", quoted(name))))?;
                Ok(Some(Column { index, unit, dimension: self.dimension }))
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub index: usize,
    pub unit: Option<&'static Unit>,
    pub dimension: &'static Dimension,
}

impl Column {
    /// The row's value, or `None` if its cell is empty.
    #[inline]
    pub fn optional(&self, heading: &Heading, row: &Row) -> Result<Option<f64>, Error> {
        match row.cell(self.index) {
            "" => Ok(None),
            text => self.parse(heading, row, text).map(Some),
        }
    }

    pub fn required(&self, heading: &Heading, row: &Row) -> Result<f64, Error> {
        self.optional(heading, row)?
            .ok_or_else(|| heading.cell_error(row, self.index, "the cell is empty"))
    }

    /// `text` stands in for the row's cell.
    #[inline]
    pub fn parse(&self, heading: &Heading, row: &Row, text: &str) -> Result<f64, Error> {
        self.dimension
            .parse_cell(text, self.unit, heading.mark)
            .map_err(|fault| heading.cell_error(row, self.index, fault))
    }
}
