//! Column assignments that the user gives.

use super::names::{ROLE_NAMES, RoleNames, stem_key};
use super::role::Role;
use fogtab_input::{Error, Heading, Message, header_key, message, quoted, unknown};

/// One `--column ROLE=NAME[:UNIT]` option.
#[derive(Clone)]
pub(crate) struct Choice {
    pub role: Role,
    target: String,
}

impl Choice {
    pub fn parse_all(texts: &[String]) -> Result<Vec<Self>, Message> {
        let mut choices: Vec<Self> = Vec::new();
        for text in texts {
            let (role, target) = text.split_once('=').ok_or_else(|| {
                message!("{--column} {} has no `=`; write it as ROLE=NAME:UNIT", quoted(text))
            })?;
            let known = ROLE_NAMES.iter().find(|known| header_key(known.name) == header_key(role));
            let RoleNames { role, name: known_name, .. } = *known.ok_or_else(|| {
                message!(
                    "{--column}: {}",
                    unknown("role", role, ROLE_NAMES.iter().map(|known| known.name))
                )
            })?;
            if choices.iter().any(|choice| choice.role == role) {
                return Err(message!("{--column} assigns {} twice; give it only once", known_name));
            }
            choices.push(Self { role, target: target.trim().into() });
        }
        Ok(choices)
    }

    /// The target as a whole name, since a name may contain a colon, and then as a name and a unit.
    fn readings(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let with_unit =
            self.target.rsplit_once(':').map(|(name, unit)| (name.trim(), Some(unit.trim())));
        [(self.target.as_str(), None)].into_iter().chain(with_unit)
    }

    pub fn names(&self, name: &str) -> bool {
        self.number().is_none()
            && self.readings().any(|reading| header_key(reading.0) == header_key(name))
    }

    /// The index and unit of a column that is given by its number.
    pub fn number(&self) -> Option<(usize, Option<&str>)> {
        self.readings().find_map(|(name, unit)| {
            Some((name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)?, unit))
        })
    }

    /// The column's index and unit, or `None` for `ROLE=none`.
    pub fn find(&self, heading: &Heading) -> Result<Option<(usize, Option<&str>)>, Error> {
        let names = || heading.names.iter().map(String::as_str);
        let by = |key: fn(&str) -> String| {
            self.readings().find_map(|(wanted, unit)| {
                Some((names().position(|name| key(name) == key(wanted))?, unit))
            })
        };
        match (by(str::to_string), self.number()) {
            (Some(found), _) => Ok(Some(found)),
            _ if self.target.eq_ignore_ascii_case("none") => Ok(None),
            (_, Some((index, _))) if index >= heading.names.len() => {
                Err(heading.error("").then(message!(
                    "{--column} asks for column {}, but the last column is number {}",
                    index + 1,
                    heading.names.len()
                )))
            }
            (_, Some(found)) => Ok(Some(found)),
            _ => {
                let wanted = self.readings().last().map_or("", |reading| reading.0);
                let found = by(header_key).or_else(|| by(stem_key));
                found
                    .map(Some)
                    .ok_or_else(|| heading.error(unknown("column", wanted, names().take(40))))
            }
        }
    }
}
