//! The rows of one file, with detection of its provider and look-ahead over its first rows.

use crate::columns::choice::Choice;
use crate::columns::names::{ROLE_NAMES, RoleNames, stem_key};
use crate::columns::role::Role;
use crate::metar::Metar;
use crate::providers::{Detect, PROVIDERS, Provider};
use fogtab_input::{
    Delimited, Error, Heading, Lines, Preview, Row, Start, header_key, parse_number, time, unknown,
};
use std::collections::VecDeque;

/// Enough rows to show what a column typically holds.
const SAMPLE_ROWS: usize = 2000;
/// The furthest look-ahead when the header is ambiguous: a month of one-minute data.
const LOOKAHEAD_ROWS: usize = 45_000;
const LOOKAHEAD_BYTES: usize = 64 << 20;
/// The most continuation lines that are joined to one METAR report.
const MAX_WRAPS: usize = 8;

pub(crate) struct Source {
    pub provider: &'static Provider,
    /// Whether the file is raw METAR reports, one per line, with no header.
    is_lines: bool,
    pub file: Delimited,
    ahead: VecDeque<Row>,
    bytes_ahead: usize,
    /// An error found during look-ahead, which is returned when reading reaches its row.
    fault: Option<Error>,
}

impl Source {
    pub fn open(lines: Lines, provider: Option<&str>, choices: &[Choice]) -> Result<Self, Error> {
        let named = |name: &str| {
            let found = PROVIDERS.iter().find(|known| {
                header_key(known.name) == header_key(name)
                    || known.name.strip_prefix("noaa-") == Some(name)
            });
            found.ok_or_else(|| unknown("provider", name, PROVIDERS.iter().map(|known| known.name)))
        };
        let (given, preview) = (provider.map(named).transpose()?, Preview::new(lines)?);
        let (provider, start) = recognise(&preview, given, choices)?;
        let mut source = Self {
            provider,
            is_lines: matches!(provider.detect, Detect::Reports) && start.names().len() == 1,
            file: Delimited::starting(preview, start),
            ahead: VecDeque::new(),
            bytes_ahead: 0,
            fault: None,
        };
        while source.ahead.len() < SAMPLE_ROWS && source.look_further() {}
        Ok(source)
    }

    pub fn heading(&self) -> &Heading {
        &self.file.heading
    }

    fn look_further(&mut self) -> bool {
        let mut row = Row::default();
        if self.fault.is_some()
            || self.ahead.len() >= LOOKAHEAD_ROWS
            || self.bytes_ahead >= LOOKAHEAD_BYTES
        {
            return false;
        }
        match self.file.read(&mut row) {
            Ok(true) => {
                self.bytes_ahead += row.bytes();
                self.ahead.push_back(row);
                return true;
            }
            outcome => self.fault = outcome.err(),
        }
        false
    }

    /// Returns the first `Some` that `ask` gives for a row, looking ahead as far as needed.
    pub fn first<T>(&mut self, ask: impl Fn(&Heading, &Row) -> Option<T>) -> Option<T> {
        let mut index = 0;
        while index < self.ahead.len() || self.look_further() {
            if let Some(answer) = ask(&self.file.heading, &self.ahead[index]) {
                return Some(answer);
            }
            index += 1;
        }
        None
    }

    /// The non-empty cells of a column in the first rows.
    pub fn sample(&self, index: usize) -> impl Iterator<Item = &str> {
        self.ahead
            .iter()
            .take(SAMPLE_ROWS)
            .map(move |row| row.cell(index))
            .filter(|cell| !cell.is_empty())
    }

    /// Describes the columns that `is_unused` accepts, with a few values of each.
    pub fn list(&self, is_unused: impl Fn(&usize) -> bool) -> Option<String> {
        let indices = (0..self.heading().names.len()).filter(is_unused);
        self.heading().list_columns(indices, self.ahead.iter())
    }

    /// The median of a column's first numbers, before unit conversion.
    pub fn typical(&self, index: usize) -> Option<f64> {
        let numbers =
            self.sample(index).filter_map(|cell| parse_number(cell, self.heading().mark).ok());
        let mut numbers: Vec<f64> = numbers.filter(|&number| number > -90.0).collect();
        numbers.sort_by(f64::total_cmp);
        numbers.get(numbers.len() / 2).copied()
    }

    /// Reads the next row, joining the continuation lines of a raw METAR report.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        let has_row = self.next(row)?;
        if has_row && self.is_lines && Metar::find(row.cell(0)).is_some() {
            for _ in 0..MAX_WRAPS {
                let is_open =
                    !row.cell(0).contains('=') && (!self.ahead.is_empty() || self.look_further());
                let Some(more) =
                    self.ahead.front().filter(|next| is_open && continues(next.cell(0)))
                else {
                    break;
                };
                row.continue_with(more.cell(0));
                self.pop();
            }
        }
        Ok(has_row)
    }

    fn pop(&mut self) -> Option<Row> {
        self.ahead.pop_front().inspect(|row| self.bytes_ahead -= row.bytes())
    }

    #[inline]
    fn next(&mut self, row: &mut Row) -> Result<bool, Error> {
        match self.pop() {
            Some(next) => {
                *row = next;
                Ok(true)
            }
            None => self.fault.take().map_or_else(|| self.file.read(row), Err),
        }
    }
}

/// Whether a line continues a METAR report, rather than being a new report, a forecast or a date.
fn continues(line: &str) -> bool {
    let is_stamp = |group: &str| {
        group.len() == 7 && group.ends_with('Z') && group.starts_with(|c: char| c.is_ascii_digit())
    };
    !line.contains(char::is_lowercase)
        && !line
            .split_ascii_whitespace()
            .any(|group| is_stamp(group) || ["TAF", "METAR", "SPECI"].contains(&group))
        && time::seconds(line, None).is_err()
}

fn is_known(name: &str, choices: &[Choice]) -> bool {
    let key = header_key(name);
    // A number or a single letter is too common in data rows to identify a header.
    let is_providers = |provider: &Provider| {
        provider.columns.iter().any(|known| {
            known.key == key
                && key.len() > 1
                && !matches!(
                    known.role,
                    Role::Latitude | Role::Longitude | Role::Elevation | Role::ReportType
                )
        })
    };
    // Latitude and longitude may also appear above the header, so they do not identify it.
    let is_plain =
        || ROLE_NAMES[..Role::Latitude as usize].iter().any(|plain| plain.matches(name).is_some());
    key.contains(char::is_alphabetic) && (PROVIDERS.iter().any(is_providers) || is_plain())
        || choices.iter().any(|choice| !key.is_empty() && choice.names(name))
}

fn recognise(
    preview: &Preview,
    given: Option<&'static Provider>,
    choices: &[Choice],
) -> Result<(&'static Provider, Start), Error> {
    let candidates = || given.map_or(&PROVIDERS[..], std::slice::from_ref).iter();
    let is_number = |cell: &str| cell.parse::<f64>().is_ok();
    let first_line = preview.lines().next().unwrap_or_default();
    let by_first_line = candidates().find(|provider| matches!(provider.detect, Detect::FirstLine(start) if given.is_some() || first_line.starts_with(start)));
    if let Some(found) = by_first_line.and_then(|provider| {
        Some((
            provider,
            preview.numbered(&|row| is_number(row.cell(0)) && is_number(row.cell(24)))?,
        ))
    }) {
        return Ok(found);
    }
    let plain = &PROVIDERS[PROVIDERS.len() - 1];
    let of_reports = candidates().find(|provider| matches!(provider.detect, Detect::Reports));
    let has_reports = preview.lines().any(|line| Metar::find(line).is_some());
    let header = preview
        .any_header(&|name| is_known(name, choices), "a visibility column")
        .map_err(|error| {
            error.then(fogtab_input::message!("; name it, as in {--column visibility=NAME:UNIT}"))
        });
    let start = match (header, of_reports.filter(|_| has_reports)) {
        (Ok(start), None) => preview.past_captions(start),
        (Ok(start), _) if Metar::find(&start.names().join(" ")).is_none() => start,
        (_, Some(provider)) => return Ok((provider, preview.whole_lines("metar"))),
        (header, None) => {
            // A file with no header is read by column number, or else its columns are listed.
            let chosen = choices.iter().find(|choice| choice.role == Role::Visibility);
            let numbered = preview.numbered(&|row| match chosen.and_then(Choice::number) {
                Some((index, _)) => is_number(row.cell(index)),
                None => row.cells().skip(1).any(is_number),
            });
            return Ok((given.unwrap_or(plain), numbered.map_or(header, Ok)?));
        }
    };
    let has = |key: &&str| {
        let mut names = start.names().iter().map(String::as_str).chain(first_line.split(','));
        names.any(|name| header_key(name) == *key || stem_key(name) == *key)
    };
    let has_visibility = choices.iter().any(|choice| choice.role == Role::Visibility)
        || start.names().iter().any(|name| RoleNames::of(Role::Visibility).matches(name).is_some());
    let fits = |provider: &&Provider| match provider.detect {
        Detect::Header(lists) => lists.iter().any(|keys| keys.iter().all(has)),
        Detect::Reports => has_reports && !has_visibility,
        Detect::FirstLine(_) => false,
    };
    Ok((given.or_else(|| PROVIDERS.iter().find(fits)).unwrap_or(plain), start))
}
