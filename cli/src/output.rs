//! The flags that say how an answer is printed.

use crate::failure::Outcome;
use crate::terminal;
use clap::{Args, ValueEnum};
use fogtab_input::{CommandLine, unknown};
use fogtab_scenario::link::Notes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For reading
    Text,
    /// At full precision: an object for one result, a list for several
    Json,
    /// At full precision, under a header
    Csv,
}

#[derive(Args)]
pub struct Output {
    /// How results are printed [default: text; csv for --input, --bins and --keys]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Keep only these keys of the CSV or JSON, in this order
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    keys: Vec<String>,
}

impl Output {
    pub fn format_or(&self, default: Format) -> Outcome<Format> {
        match self.format {
            Some(Format::Text) if self.has_keys() => {
                Err("--keys picks from CSV or JSON, and takes no --format text".into())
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

    /// The places in `names` of the keys that are kept. Of two with one name, the last is taken.
    pub fn choose(&self, names: &[&str]) -> Outcome<Vec<usize>> {
        if !self.has_keys() {
            return Ok((0..names.len()).collect());
        }
        let mut places = Vec::new();
        for key in &self.keys {
            let place = names.iter().rposition(|&name| name == key.trim());
            let place = place
                .ok_or_else(|| format!("--keys: {}", unknown("key", key, names.iter().copied())))?;
            places.extend((!places.contains(&place)).then_some(place));
        }
        Ok(places)
    }
}
