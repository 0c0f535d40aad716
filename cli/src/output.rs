//! The `--format` and `--keys` flags, which control how results are printed.

use crate::failure::Outcome;
use crate::terminal;
use clap::{Args, ValueEnum};
use fogtab_input::{CommandLine, unknown};
use fogtab_scenario::link::Notes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Rounded values, for people to read
    Text,
    /// Full precision: an object for one result, or an array for several
    Json,
    /// Full precision, with a header row
    Csv,
}

#[derive(Args)]
pub struct Output {
    /// The output format [default: text, or csv with --keys or a file of points]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Print only these CSV columns or JSON keys, in this order
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    keys: Vec<String>,
}

impl Output {
    pub fn format_or(&self, default: Format) -> Outcome<Format> {
        match self.format {
            Some(Format::Text) if self.has_keys() => {
                Err("--keys cannot be used with --format text; use --format csv or --format json"
                    .into())
            }
            None if self.has_keys() => Ok(Format::Csv),
            format => Ok(format.unwrap_or(default)),
        }
    }

    pub fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    pub fn keeps(&self, name: &str) -> bool {
        !self.has_keys() || self.keys.iter().any(|key| key.trim() == name)
    }

    /// Writes the warnings to standard error if `--keys` leaves the notes out of the report.
    pub fn warn_if_hidden(&self, notes: Notes) {
        if !self.keeps("notes") {
            notes.warnings().texts(&CommandLine).for_each(|text| terminal::note(&text));
        }
    }

    /// Returns the indices in `names` of the keys to print.
    pub fn choose(&self, names: &[&str]) -> Outcome<Vec<usize>> {
        if !self.has_keys() {
            return Ok((0..names.len()).collect());
        }
        let mut indices = Vec::new();
        for key in &self.keys {
            let index = names.iter().rposition(|&name| name == key.trim());
            let index = index
                .ok_or_else(|| format!("--keys: {}", unknown("key", key, names.iter().copied())))?;
            indices.extend((!indices.contains(&index)).then_some(index));
        }
        Ok(indices)
    }
}
