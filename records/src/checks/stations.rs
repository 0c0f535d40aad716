//! Checks that a file holds a single site, since several would be mixed into one set of statistics.

use crate::columns::advice::flag;
use crate::columns::role::Role;
use crate::file::File;
use crate::site::Site;
use fogtab_input::{Error, Message, Row, message, quoted, unknown};

const MAX_NAMES: usize = 8;
/// About 2 km, which exceeds the drift of a receiver's reported position.
const ONE_SITE_DEGREES: f64 = 0.02;

/// The stations found in a file so far.
#[derive(Default)]
pub(crate) struct Stations<'a> {
    pub wanted: Option<&'a str>,
    pub names: Vec<String>,
    /// The first position, as text and parsed, in a file that has no station names.
    first_position: Option<([String; 2], Site)>,
}

impl Stations<'_> {
    /// Explains why a file gave no rows, if a station was selected.
    pub fn none_matched(&self) -> Option<Message> {
        self.wanted.map(|wanted| match self.names.is_empty() {
            true => {
                message!("no station column was recognised; name it with {--column station=NAME}")
            }
            false => unknown("station", wanted, self.names.iter().map(String::as_str)).into(),
        })
    }

    /// Returns the row's station, or `None` if another was selected. `reported` is the station in
    /// the row's METAR report.
    #[inline]
    pub fn admit<'r>(
        &mut self,
        file @ File { heading, layout, .. }: &File,
        row: &'r Row,
        reported: &'r str,
    ) -> Result<Option<&'r str>, Error> {
        let is_unnamed =
            layout.get(Role::Station).is_none() && !layout.declined.contains(&Role::Station);
        let name = if is_unnamed { reported } else { row.cell(layout.index(Role::Station)) };
        if name.is_empty() {
            if layout.get(Role::Latitude).is_some() {
                self.check_position(file, row)?;
            }
        } else if self.names.len() < MAX_NAMES
            && !self.names.iter().any(|known| known.eq_ignore_ascii_case(name))
        {
            self.names.push(name.into());
        }
        match (self.wanted, &self.names[..]) {
            (Some(wanted), _)
                if !wanted.eq_ignore_ascii_case(name) && !wanted.eq_ignore_ascii_case(reported) =>
            {
                Ok(None)
            }
            (None, [first, second, ..]) => Err(heading.line_error(row.line, "").then(message!(
                "the station changes from {} to {}; give data from one site only, or select a station, as in {}",
                quoted(first),
                quoted(second),
                Message::assignment("station", first)
            ))),
            _ => Ok(Some(name)),
        }
    }

    fn check_position(
        &mut self,
        File { heading, layout, .. }: &File,
        row: &Row,
    ) -> Result<(), Error> {
        let indices = [Role::Latitude, Role::Longitude].map(|role| layout.index(role));
        let cells = indices.map(|index| row.cell(index));
        if cells[0].is_empty() || self.first_position.as_ref().is_some_and(|first| first.0 == cells)
        {
            return Ok(());
        }
        let site = Site::of_cells(cells[0], cells[1], "");
        match &self.first_position {
            None => self.first_position = site.degrees.map(|_| (cells.map(Into::into), site)),
            Some((first, at)) if at.is_far_from(site, ONE_SITE_DEGREES) => {
                let axis = usize::from(first[0] == cells[0]);
                let message = message!(
                    "the position changes from {} to {}, so the file holds several sites; select one, as in {}{}",
                    first.join(", "),
                    cells.join(", "),
                    flag(Role::Station, &heading.names[indices[axis]]),
                    Message::assignment("station", &first[axis])
                );
                return Err(heading.line_error(row.line, "").then(message));
            }
            Some(_) => {}
        }
        Ok(())
    }
}
