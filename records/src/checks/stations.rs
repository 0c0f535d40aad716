//! Whether a file holds one site. Several would be weighed as one site's weather.

use crate::cell;
use crate::columns::advice::flag;
use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::observation::Observation;
use crate::site::Site;
use crate::source::Source;
use crate::time::timeline::{Timing, moments};
use fogtab_input::{Error, Heading, Message, Row, message, quoted};
use std::collections::BTreeSet;

const MOST_NAMED: usize = 8;
/// About 2 km, which is more than a receiver's position wanders.
const ONE_SITE_DEGREES: f64 = 0.02;

/// The stations that a file has named so far.
#[derive(Default)]
pub(crate) struct Stations<'a> {
    pub wanted: Option<&'a str>,
    pub names: Vec<String>,
    /// Of a file that names no station: its cells, and what they read as.
    first_position: Option<([String; 2], Site)>,
}

impl<'a> Stations<'a> {
    pub fn wanting(wanted: Option<&'a str>) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// The row's station, unless it is not the one that is wanted. `reported` is its raw report's.
    #[inline]
    pub fn admit<'r>(
        &mut self,
        heading: &Heading,
        layout: &Layout,
        row: &'r Row,
        reported: &'r str,
    ) -> Result<Option<&'r str>, Error> {
        let is_unnamed =
            layout.get(Role::Station).is_none() && !layout.declined.contains(&Role::Station);
        let name = if is_unnamed { reported } else { row.cell(layout.place(Role::Station)) };
        if name.is_empty() {
            if layout.get(Role::Latitude).is_some() {
                self.check_position(heading, layout, row)?;
            }
        } else if self.names.len() < MOST_NAMED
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
                "the station changes from {} to {}; give one site's record, or pick one, as in {}",
                quoted(first),
                quoted(second),
                Message::assignment("station", first)
            ))),
            _ => Ok(Some(name)),
        }
    }

    fn check_position(
        &mut self,
        heading: &Heading,
        layout: &Layout,
        row: &Row,
    ) -> Result<(), Error> {
        let places = [Role::Latitude, Role::Longitude].map(|role| layout.place(role));
        let cells = places.map(|place| row.cell(place));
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
                    "the position moves from {} to {}, so the file holds several sites; pick one, as in {}{}",
                    first.join(", "),
                    cells.join(", "),
                    flag(Role::Station, &heading.names[places[axis]]),
                    Message::assignment("station", &first[axis])
                );
                return Err(heading.line_error(row.line, "").then(message));
            }
            Some(_) => {}
        }
        Ok(())
    }
}

/// The flags that would pick one site, by an unused column that holds a few words if there is one.
pub(crate) fn picking_one(source: &Source, layout: &Layout, time_places: &[usize]) -> Message {
    let names = &source.heading().names;
    let mut places =
        (0..names.len()).filter(|place| !layout.uses(*place) && !time_places.contains(place));
    let found = places.find_map(|place| {
        let words: BTreeSet<&str> = source.sample(place).collect();
        let is_name = |first: &&str| {
            (2..=50).contains(&words.len())
                && cell::number(first).is_err()
                && !cell::is_missing(first)
                && !first.contains(':')
        };
        let first = source.sample(place).next().filter(is_name)?;
        Some(message!(
            "{}{}",
            flag(Role::Station, &names[place]),
            Message::assignment("station", first)
        ))
    });
    found.unwrap_or_else(|| message!("{--column station=NAME}{--station ID}"))
}

/// Says so if most times come more than once, among the rows that `counts`.
pub(crate) fn repeats(
    rows: &[Observation],
    timing: Timing,
    counts: impl Fn(&Observation) -> bool,
) -> Option<String> {
    let (mut times, mut repeated, mut all) = (0, 0, 0);
    for moment in moments(rows) {
        let count = moment.iter().filter(|row| counts(row)).count();
        times += usize::from(count > 0);
        repeated += usize::from(count > 1 && timing.sharers(moment) > 1);
        all += count;
    }
    (2 * repeated > times && all >= 4).then(|| format!("{repeated} of its {times} times repeat"))
}
