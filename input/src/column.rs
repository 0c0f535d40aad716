//! Columns by name, however the name and its unit are spelt.

use crate::heading::Heading;
use crate::message::{Error, quoted};
use crate::name::header_key;
use crate::quantity::{Dimension, Unit};
use crate::row::Row;

/// Something that a file may have a column for.
#[derive(Debug)]
pub struct Field {
    /// The keys that a column's name may have before its unit.
    pub stems: &'static [&'static str],
    /// What its cells hold.
    pub dimension: &'static Dimension,
}

impl Field {
    /// In GHz.
    pub const FREQUENCY: Self =
        Self { stems: &["frequency", "freq"], dimension: &Dimension::FREQUENCY_GHZ };
    /// In µm.
    pub const WAVELENGTH: Self =
        Self { stems: &["wavelength", "lambda", "λ", "wl"], dimension: &Dimension::WAVELENGTH_UM };
    /// In km.
    pub const VISIBILITY: Self =
        Self { stems: &["visibility", "vis"], dimension: &Dimension::LENGTH_KM };
    /// In °C.
    pub const TEMPERATURE: Self = Self {
        stems: &["temperature", "temp", "airtemperature", "airtemp"],
        dimension: &Dimension::TEMPERATURE_C,
    };
    /// In g/m³.
    pub const WATER_CONTENT: Self = Self {
        stems: &["lwc", "watercontent", "liquidwatercontent"],
        dimension: &Dimension::WATER_G_M3,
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

    /// Whether a column of this name holds the field.
    pub fn matches(&self, name: &str) -> bool {
        self.unit_in(name).is_some()
    }

    /// The unit that a column of this name is in, if it holds the field and says.
    pub fn unit_of(&self, name: &str) -> Option<&'static Unit> {
        self.unit_in(name)?.ok()?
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
                Column::under(heading, index, unit, self.dimension).map(Some)
            }
        }
    }
}

/// Where a quantity is in each row.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// From 0.
    pub index: usize,
    /// As the header gives it.
    pub unit: Option<&'static Unit>,
    /// What its cells hold.
    pub dimension: &'static Dimension,
}

impl Column {
    /// With the unit that its name gives, or else a row of units. The two must agree.
    pub fn under(
        heading: &Heading,
        index: usize,
        named: Option<&'static Unit>,
        dimension: &'static Dimension,
    ) -> Result<Self, Error> {
        let fault = |fault: String| {
            heading.error(format!("column {}: {fault}", quoted(&heading.names[index])))
        };
        let below = match heading.unit_below(index).map(|spelling| dimension.unit(spelling)) {
            Some(Err(_)) if dimension.bare_unit() == Dimension::NUMBER.bare_unit() => None,
            below => below.transpose().map_err(fault)?,
        };
        match (named, below) {
            (Some(named), Some(below)) if named != below => Err(fault(format!(
                "its name says {}, and the row of units says {}",
                named.symbol, below.symbol
            ))),
            _ => Ok(Self { index, unit: named.or(below), dimension }),
        }
    }

    /// The row's value, or `None` if its cell is empty.
    #[inline(always)]
    pub fn optional(&self, heading: &Heading, row: &Row) -> Result<Option<f64>, Error> {
        match row.cell(self.index) {
            "" => Ok(None),
            text => self.parse(heading, row, text).map(Some),
        }
    }

    /// The row's value, which must be there.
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
