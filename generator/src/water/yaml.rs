//! Reads a record of the refractiveindex.info database.
//!
//! Its key `DATA` lists entries. Each has a `type`, which is a formula or one of `tabulated nk`,
//! `tabulated n` and `tabulated k`. A table's rows are in `data`, and each starts with a
//! wavelength in µm.

use super::tabulated::{FileRows, IndexTable};
use crate::Error;
use fogtab_input::{DecimalMark, parse_number, quoted};
use std::path::Path;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::ScanError;

#[derive(Default)]
struct Entry {
    kind: String,
    data: String,
    /// The line on which `data` starts.
    line: u64,
}

pub(super) fn is_record(path: &Path, text: &str) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    extension == "yml" || extension == "yaml" || text.lines().any(|line| line.trim_end() == "DATA:")
}

pub(super) fn read(file: &str, text: &str) -> Result<IndexTable, Error> {
    let in_file = |reason: &str| Error::from(format!("{file}: {reason}"));
    let entries = entries(text).map_err(|error| {
        format!("{file}, line {}: the YAML is invalid: {}", error.marker().line(), error.info())
    })?;
    let [nk, n, k] = ["tabulated nk", "tabulated n", "tabulated k"]
        .map(|kind| entries.iter().filter(|entry| entry.kind == kind).collect::<Vec<_>>());
    match (&nk[..], &n[..], &k[..]) {
        ([nk], [], []) => nk.table(file, &[1, 2]),
        ([], [n], [k]) => {
            let joined = n.table(file, &[1])?.with_k_from(&k.table(file, &[2])?);
            joined.map_err(|reason| in_file(&reason))
        }
        ([], [], _) if entries.iter().any(|entry| entry.kind.starts_with("formula")) => {
            Err(in_file(
                "this record gives n only as a dispersion formula, which fogtab does not evaluate; choose a record with tabulated n and k, or write a table with the columns wavelength_um, n and k",
            ))
        }
        ([], [_], []) => Err(in_file(
            "this record gives n but not k, which is never assumed to be zero; choose a record with both, or write a table with the columns wavelength_um, n and k",
        )),
        _ => {
            let kinds: Vec<String> =
                entries.iter().take(4).map(|entry| quoted(&entry.kind)).collect();
            let found = if kinds.is_empty() { "nothing".into() } else { kinds.join(", ") };
            Err(in_file(&format!(
                "expected a refractiveindex.info record, whose key DATA lists either one `tabulated nk`, or one `tabulated n` and one `tabulated k`; it lists {found}"
            )))
        }
    }
}

/// Follows the parser's events. Loading the whole document would lose the line numbers, and would
/// expand aliases without limit.
fn entries(text: &str) -> Result<Vec<Entry>, ScanError> {
    let (mut parser, mut entries) = (Parser::new_from_str(text), Vec::<Entry>::new());
    // For each open mapping, the key whose value comes next. An open list has the key `-`.
    let mut keys: Vec<Option<String>> = Vec::new();
    loop {
        let (event, marker) = parser.next_token()?;
        let path: Vec<&str> =
            keys.iter().take(4).map(|key| key.as_deref().unwrap_or_default()).collect();
        match (event, &path[..], entries.last_mut()) {
            (Event::StreamEnd, ..) => return Ok(entries),
            (Event::MappingStart(..), path, _) => {
                entries.extend((path == ["DATA", "-"]).then(Entry::default));
                keys.push(None);
                continue;
            }
            (Event::SequenceStart(..), ..) => {
                keys.push(Some("-".into()));
                continue;
            }
            (Event::Scalar(key, ..), ..) if keys.last() == Some(&None) => {
                keys.pop();
                keys.push(Some(key));
                continue;
            }
            (Event::Scalar(kind, ..), ["DATA", "-", "type"], Some(entry)) => entry.kind = kind,
            (Event::Scalar(data, ..), ["DATA", "-", "data"], Some(entry)) => {
                // The marker is on the first row, after any blank lines.
                entry.data = data.trim_start().into();
                entry.line = marker.line() as u64;
            }
            (Event::MappingEnd | Event::SequenceEnd, ..) => drop(keys.pop()),
            _ => {}
        }
        // A value has ended, so a mapping now waits for its next key.
        if let Some(key) = keys.last_mut() {
            key.take_if(|key| key != "-");
        }
    }
}

impl Entry {
    /// `columns` says where each value after the wavelength goes in a row of wavelength, n and k.
    fn table(&self, file: &str, columns: &[usize]) -> Result<IndexTable, Error> {
        let mut rows = FileRows::default();
        let lines = (self.line..).zip(self.data.lines());
        for (line, text) in lines.filter(|(_, text)| !text.trim().is_empty()) {
            let on_line = |reason: String| format!("{file}, line {line}: {reason}");
            let cells: Vec<&str> = text.split_whitespace().collect();
            if cells.len() != 1 + columns.len() {
                let (count, kind) = (1 + columns.len(), &self.kind);
                let reason = format!(
                    "a row of `{kind}` needs {count} numbers, but this is {}",
                    quoted(text.trim())
                );
                return Err(on_line(reason).into());
            }
            let mut row = [0.0, 1.0, 0.0];
            for (&column, cell) in [0].iter().chain(columns).zip(cells) {
                row[column] = parse_number(cell, DecimalMark::Point).map_err(on_line)?;
            }
            rows.push(line, row);
        }
        rows.into_table(file, self.line)
    }
}
