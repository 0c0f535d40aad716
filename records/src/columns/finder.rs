//! Finds the column for one role, from the provider's format, the user's choice or a generic name.

use super::advice::flag;
use super::names::RoleNames;
use super::role::Role;
use crate::providers::{ColumnSpec, Detect, PROVIDERS};
use crate::sky::Codes;
use crate::source::Source;
use fogtab_input::{Column, Dimension, Error, Heading, message, quoted, unknown};

/// Providers whose column names for measured quantities are also recognised in other files.
const SHARED_NAME_PROVIDERS: [&str; 3] = ["iowa", "dwd", "noaa-lcd"];

/// A column that is mapped to a role.
#[derive(Clone)]
pub(crate) struct Mapped {
    pub column: Column,
    pub spec: Option<ColumnSpec>,
    /// The date format, if `--column` gave one.
    pub style: Option<String>,
    /// The median of the first numbers, before unit conversion.
    pub typical: Option<f64>,
    /// Whether the column is a running total of rain.
    pub is_total: bool,
    /// The code table of a present weather column, if it is stated.
    pub codes: Option<Codes>,
}

impl Mapped {
    /// Whether the numbers need no decoding and no missing-value check.
    #[inline]
    pub fn is_plain(&self) -> bool {
        let is_coded = |spec: &ColumnSpec| spec.decode.is_some() || !spec.missing.is_empty();
        !self.is_total && !self.spec.as_ref().is_some_and(is_coded)
    }

    /// The typical value, if the column has no unit.
    pub fn typical_without_unit(&self) -> Option<f64> {
        self.typical.filter(|_| self.column.unit.is_none())
    }

    /// The unit, as reports show it.
    pub fn unit(&self, role: Role) -> Option<&'static str> {
        let unit = self.column.unit.or(self.column.dimension.bare_unit()).map(|unit| unit.symbol);
        match unit {
            _ if role.dimensions().is_empty() => self.codes.map(Codes::symbol),
            Some("mm") if self.is_total => Some("mm-total"),
            Some("in") if self.is_total => Some("in-total"),
            unit => unit.or(Some("each cell's unit")),
        }
    }
}

/// A column's unit as stated outside its name: in a row of units, or at the end of a row above the
/// header that names the column.
fn unit_beside(heading: &Heading, role: Role, index: usize) -> Option<&str> {
    let name = heading.names[index].as_str();
    let described = heading.preamble.iter().filter(|row| row.cells().any(|cell| cell == name));
    let mut ends = described.filter_map(|row| row.cells().filter(|cell| !cell.is_empty()).last());
    heading.unit_below(index).or_else(|| ends.find(|end| *end != name && role.unit(end).is_ok()))
}

pub(super) struct Finder<'a> {
    pub source: &'a Source,
    pub keys: &'a [String],
}

impl Finder<'_> {
    pub fn index(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|other| other == key)
    }

    /// The providers' column definitions for a role that apply to this file.
    fn descriptions(&self, role: Role) -> impl Iterator<Item = ColumnSpec> {
        let is_shared = role != Role::Time
            && role as usize <= Role::Pressure as usize
            && !matches!(self.source.provider.detect, Detect::FirstLine(_));
        let others = PROVIDERS
            .iter()
            .filter(move |provider| is_shared && SHARED_NAME_PROVIDERS.contains(&provider.name));
        [self.source.provider]
            .into_iter()
            .chain(others)
            .flat_map(|provider| provider.columns)
            .copied()
            .filter(move |spec| spec.role == role)
    }

    pub fn take(
        &self,
        role: Role,
        index: usize,
        spec: Option<ColumnSpec>,
        named_unit: Option<&str>,
    ) -> Result<Mapped, Error> {
        let heading = self.source.heading();
        let mut mapped = Mapped {
            column: Column { index, unit: None, dimension: &Dimension::NUMBER },
            spec,
            style: None,
            typical: None,
            is_total: false,
            codes: None,
        };
        if role == Role::Weather {
            mapped.codes = Codes::named_by(&heading.names[index])
                .or_else(|| Codes::named_by(heading.unit_below(index)?));
        }
        if let Some(&dimension) = role.dimensions().first() {
            let spelling =
                named_unit.or(spec.filter(|spec| spec.metric_unit.is_none()).map(|spec| spec.unit));
            let fault =
                |fault| heading.error(format!("column {}: {fault}", quoted(&heading.names[index])));
            let found = spelling
                .or(unit_beside(heading, role, index))
                .map(|spelling| role.unit(spelling))
                .transpose()
                .map_err(fault)?;
            mapped.column = Column::under(
                heading,
                index,
                found.map(|found| found.1),
                found.map_or(dimension, |found| found.0),
            )?;
            mapped.typical = self.source.typical(index);
        }
        Ok(mapped)
    }

    pub fn chosen(&self, role: Role, index: usize, unit: Option<&str>) -> Result<Mapped, Error> {
        let (spec, name) = (
            self.descriptions(role).find(|spec| spec.key == self.keys[index]),
            &self.source.heading().names[index],
        );
        match unit {
            Some(style) if role == Role::Time => {
                Ok(Mapped { style: Some(style.into()), ..self.take(role, index, spec, None)? })
            }
            Some(spelling) if role == Role::Weather => {
                let codes = Codes::named_by(spelling).ok_or_else(|| {
                    message!(
                        "{--column}: {}",
                        unknown("weather code table", spelling, role.choices().iter().copied())
                    )
                })?;
                Ok(Mapped { codes: Some(codes), ..self.take(role, index, spec, None)? })
            }
            Some(spelling) => {
                let of_total = spelling.strip_suffix("-total").filter(|_| role == Role::Rain);
                let found = match of_total {
                    Some(depth) => {
                        Dimension::RAIN_MM.unit(depth).map(|unit| (&Dimension::RAIN_MM, unit))
                    }
                    None => role.unit(spelling),
                };
                let (dimension, unit) = found.map_err(|fault| {
                    message!("{--column} {}: {}", RoleNames::of(role).name, fault)
                })?;
                Ok(Mapped {
                    column: Column { index, unit: Some(unit), dimension },
                    typical: self.source.typical(index),
                    is_total: of_total.is_some(),
                    // The user's unit overrides the file's, so use a role that reads no unit.
                    ..self.take(Role::Station, index, spec, None)?
                })
            }
            None => {
                let plain_unit = RoleNames::of(role).matches(name).and_then(|found| found.unit);
                self.take(
                    role,
                    index,
                    spec,
                    plain_unit
                        .as_deref()
                        .or(RoleNames::of(role).unit_ending(name))
                        .filter(|_| spec.is_none()),
                )
            }
        }
    }

    pub fn by_name(
        &self,
        role: Role,
        is_free: impl Fn(usize) -> bool,
    ) -> Result<Option<Mapped>, Error> {
        let heading = self.source.heading();
        let is_free = |&index: &usize| is_free(index);
        if let Some((index, spec)) = self
            .descriptions(role)
            .find_map(|spec| Some((self.index(spec.key).filter(is_free)?, spec)))
        {
            return self.take(role, index, Some(spec), None).map(Some);
        }
        let matches = (0..self.keys.len()).filter(is_free).filter_map(|index| {
            // Only time columns are matched by caption, because they need no unit.
            let captions =
                heading.captions(index).filter(|_| matches!(role, Role::Time | Role::Hour));
            let mut names = [heading.names[index].as_str()].into_iter().chain(captions);
            Some((index, names.find_map(|name| RoleNames::of(role).matches(name))?))
        });
        let mut matches: Vec<_> = matches.collect();
        if let [(first, _), (second, _), ..] = matches[..]
            && ((1..=Role::Pressure as usize).contains(&(role as usize)) || role == Role::Lwc)
        {
            let [first, second] = [first, second].map(|index| quoted(&heading.names[index]));
            return Err(heading.error("").then(message!(
                "the columns {} and {} hold the same quantity; select one with {}",
                first,
                second,
                flag(role, "NAME")
            )));
        }
        matches.sort_by_key(|(_, found)| found.rank);
        let mut mapped = matches
            .iter()
            .map(|(index, found)| self.take(role, *index, None, found.unit.as_deref()));
        match role {
            // These are optional, so a column with no clear unit is left unused.
            Role::Rain | Role::Altimeter | Role::Lwc => {
                Ok(mapped.flatten().find(|mapped| mapped.column.unit.is_some()))
            }
            _ => mapped.next().transpose(),
        }
    }
}
