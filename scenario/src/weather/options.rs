//! What the user says about a record.

use super::role::{PLAIN, Role, stem_key};
use super::site::Site;
use fogtab_input::{Error, Heading, header_key, quoted, unknown};

/// What a record cannot always say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whose layout it has, or `plain` for nobody's. By default the header tells.
    pub provider: Option<String>,
    /// Which of several stations to take.
    pub station: Option<String>,
    /// In place of the file's.
    pub site: Option<Site>,
    /// Each as `ROLE=NAME[:UNIT]`, `ROLE=#25` or `ROLE=none`.
    pub columns: Vec<String>,
}

/// How far the work has come. A callback that returns false stops it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// `reading`, `writing` or `working`.
    pub activity: &'static str,
    /// So far.
    pub rows: usize,
}

pub(super) type Watch<'a> = &'a mut dyn FnMut(Progress) -> bool;

pub(super) fn report(
    watch: Watch<'_>,
    activity: &'static str,
    rows: usize,
) -> Result<(), crate::Error> {
    if watch(Progress { activity, rows }) { Ok(()) } else { Err("stopped".into()) }
}

/// A `--column ROLE=NAME[:UNIT]`.
pub(super) struct Choice {
    pub role: Role,
    target: String,
}

impl Choice {
    pub fn parse_all(texts: &[String]) -> Result<Vec<Self>, String> {
        let mut choices: Vec<Self> = Vec::new();
        for text in texts {
            let (role, target) = text.split_once('=').ok_or_else(|| {
                format!(
                    "--column {} lacks its `=`; write it as in visibility=visib:mi",
                    quoted(text)
                )
            })?;
            let known = PLAIN.iter().find(|known| header_key(known.name) == header_key(role));
            let role = known
                .ok_or_else(|| {
                    unknown("role in --column", role, PLAIN.iter().map(|known| known.name))
                })?
                .role;
            if choices.iter().any(|choice| choice.role == role) {
                return Err(format!("--column gives {} twice", role.name()));
            }
            choices.push(Self { role, target: target.trim().into() });
        }
        Ok(choices)
    }

    /// The ways to read the target: all of it as a name, since a name may hold a colon, or with a unit.
    fn readings(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let with_unit =
            self.target.rsplit_once(':').map(|(name, unit)| (name.trim(), Some(unit.trim())));
        [(self.target.as_str(), None)].into_iter().chain(with_unit)
    }

    pub fn names(&self, name: &str) -> bool {
        self.number().is_none()
            && self.readings().any(|reading| header_key(reading.0) == header_key(name))
    }

    /// The place and unit of a column given by its number.
    pub fn number(&self) -> Option<(usize, Option<&str>)> {
        self.readings().find_map(|(name, unit)| {
            Some((name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)?, unit))
        })
    }

    /// The column's place and unit; `None` for `none`.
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
            (_, Some((place, _))) if place >= heading.names.len() => Err(heading.error(format!(
                "--column asks for column {}, and there are {}",
                place + 1,
                heading.names.len()
            ))),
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
