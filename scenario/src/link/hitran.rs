//! Reads the 160-column records of HITRAN `.par` files and HAPI `.data` files.

use fogtab::link::Line;
use fogtab_input::{Error, Lines, quoted};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

const ROW_COLUMNS: usize = 160;
/// The last column that is read. Some catalogues stop short of 160, in every row alike.
const NEEDED_COLUMNS: usize = 67;
/// The columns that hold the quantum numbers of the upper and lower states.
const QUANTA: Range<usize> = 67..127;
/// The largest difference, in cm⁻¹, between two HITRAN editions of the same absorption line.
const SAME_LINE_PER_CM: f64 = 0.01;
const WATER: u8 = 1;
const OXYGEN: u8 = 7;

#[derive(Debug, Default)]
pub(super) struct Catalogue {
    /// The absorption lines, in order of increasing wavenumber.
    pub lines: Vec<Line>,
    pub other_molecules: usize,
    pub unknown_energies: usize,
    pub repeats: usize,
}

/// An absorption line, with the fields that distinguish it from its neighbours.
struct Entry {
    line: Line,
    isotopologue: u8,
    /// A hash of its quantum numbers, where the file has them.
    quanta: Option<u64>,
}

impl Entry {
    /// Compares quantum numbers where there are any, because distinct lines can have identical
    /// parameters and two editions of one line can differ in all of them.
    fn duplicates(&self, other: &Self) -> bool {
        let (line, other_line) = (&self.line, &other.line);
        let is_within = |fraction: f64| {
            (line.strength_cm - other_line.strength_cm).abs() <= fraction * line.strength_cm
        };
        (line.is_oxygen, self.isotopologue) == (other_line.is_oxygen, other.isotopologue)
            && (line.energy_per_cm - other_line.energy_per_cm).abs() < SAME_LINE_PER_CM
            && match self.quanta.zip(other.quanta) {
                Some((quanta, other_quanta)) => quanta == other_quanta && is_within(0.25),
                None => line.wavenumber_per_cm == other_line.wavenumber_per_cm && is_within(0.0),
            }
    }
}

impl Catalogue {
    pub fn read(mut file: Lines) -> Result<Self, Error> {
        let (mut catalogue, mut row, mut first_length) = (Self::default(), String::new(), None);
        let mut entries = Vec::new();
        while file.read(&mut row)? {
            if !row.trim_start().is_empty() && !row.starts_with('#') {
                let usual = *first_length.get_or_insert(row.trim_end().len());
                let entry = catalogue
                    .entry(&row, usual)
                    .map_err(|reason| format!("{}, line {}: {reason}", file.name, file.number))?;
                entries.extend(entry);
            }
            row.clear();
        }
        catalogue.deduplicate(entries);
        Ok(catalogue)
    }

    fn deduplicate(&mut self, mut entries: Vec<Entry>) {
        /// Bounds the search. No real line list has this many lines so close together.
        const NEIGHBOURS: usize = 256;
        entries.sort_by(|a, b| a.line.wavenumber_per_cm.total_cmp(&b.line.wavenumber_per_cm));
        for (index, entry) in entries.iter().enumerate() {
            let lowest = entry.line.wavenumber_per_cm - SAME_LINE_PER_CM;
            let before = entries[..index].iter().rev().take(NEIGHBOURS);
            let mut near = before.take_while(|other| other.line.wavenumber_per_cm > lowest);
            if near.any(|other| entry.duplicates(other)) {
                self.repeats += 1;
            } else {
                self.lines.push(entry.line);
            }
        }
    }

    /// Parses a row. A skipped row is counted, and gives `None`.
    fn entry(&mut self, row: &str, usual_length: usize) -> Result<Option<Entry>, String> {
        // HAPI puts any further parameters after a comma.
        let length = if row.as_bytes().get(ROW_COLUMNS) == Some(&b',') {
            ROW_COLUMNS
        } else {
            row.trim_end().len()
        };
        let is_complete = length == ROW_COLUMNS
            || row.len() == ROW_COLUMNS
            || (length == usual_length && (NEEDED_COLUMNS..ROW_COLUMNS).contains(&length));
        if !is_complete || !row.is_ascii() {
            return Err(format!(
                "a HITRAN row has {ROW_COLUMNS} columns of plain text, and {} has {}",
                quoted(row),
                row.chars().count()
            ));
        }
        let molecule = row[..2].trim().parse().ok().filter(|&number: &u8| number > 0);
        let molecule = molecule.ok_or_else(|| {
            format!(
                "columns 1 to 2 hold {}, which is not a HITRAN molecule number",
                quoted(&row[..2])
            )
        })?;
        let mut line = Line::default();
        line.wavenumber_per_cm = number(row, 3..15, "wavenumber")?;
        if molecule != WATER && molecule != OXYGEN {
            self.other_molecules += 1;
            return Ok(None);
        }
        line.is_oxygen = molecule == OXYGEN;
        line.strength_cm = number(row, 15..25, "intensity")?;
        line.air_width_per_cm_atm = number(row, 35..40, "air-broadened half-width")?;
        line.self_width_per_cm_atm = number(row, 40..45, "self-broadened half-width")?;
        line.energy_per_cm = number(row, 45..55, "lower-state energy")?;
        line.width_exponent = number(row, 55..59, "temperature exponent of the half-width")?;
        line.shift_per_cm_atm = number(row, 59..67, "pressure shift")?;
        if line.energy_per_cm < 0.0 {
            self.unknown_energies += 1;
            return Ok(None);
        } else if !line.is_sensible() {
            return Err(format!(
                "the parameters in {} are implausible for an absorption line of water vapour or oxygen",
                quoted(&row[3..NEEDED_COLUMNS])
            ));
        }
        let quanta = row.get(QUANTA).filter(|text| !text.trim().is_empty()).map(|text| {
            let mut hasher = DefaultHasher::new();
            text.hash(&mut hasher);
            hasher.finish()
        });
        Ok(Some(Entry { line, isotopologue: row.as_bytes()[2], quanta }))
    }
}

fn number(row: &str, columns: Range<usize>, name: &str) -> Result<f64, String> {
    let text = row[columns.clone()].trim();
    // Fortran drops the E of a three-digit exponent, as in 2.700-164.
    let without_e = || {
        let (mantissa, exponent) = text.split_at(text.len().checked_sub(4)?);
        format!("{mantissa}e{exponent}").parse().ok().filter(|_| exponent.starts_with("-1"))
    };
    text.parse().ok().or_else(without_e).filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        format!(
            "the {name}, in columns {} to {}, is {}, which is not a number",
            columns.start + 1,
            columns.end,
            quoted(text)
        )
    })
}
