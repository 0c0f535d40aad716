//! HITRAN's 160-column rows, as in its `.par` files and HAPI's `.data`.

use fogtab::link::Line;
use fogtab_input::{Error, Lines, quoted};
use std::ops::Range;

const ROW_COLUMNS: usize = 160;
/// The last column that is read. Some catalogues stop short of 160, in every row alike.
const NEEDED_COLUMNS: usize = 67;
const WATER: u8 = 1;
const OXYGEN: u8 = 7;

#[derive(Debug, Default)]
pub(super) struct Catalogue {
    /// By rising wavenumber.
    pub lines: Vec<Line>,
    pub other_molecules: usize,
    pub unknown_energies: usize,
}

impl Catalogue {
    pub fn read(mut file: Lines) -> Result<Self, Error> {
        let (mut catalogue, mut row, mut first_length) = (Self::default(), String::new(), None);
        while file.read(&mut row)? {
            if !row.trim_start().is_empty() && !row.starts_with('#') {
                let usual = *first_length.get_or_insert(row.trim_end().len());
                catalogue
                    .add(&row, usual)
                    .map_err(|fault| format!("{}, line {}: {fault}", file.name, file.number))?;
            }
            row.clear();
        }
        catalogue.lines.sort_by(|a, b| a.wavenumber_per_cm.total_cmp(&b.wavenumber_per_cm));
        Ok(catalogue)
    }

    fn add(&mut self, row: &str, usual_length: usize) -> Result<(), String> {
        // HAPI puts any further parameters after a comma.
        let length = if row.as_bytes().get(ROW_COLUMNS) == Some(&b',') {
            ROW_COLUMNS
        } else {
            row.trim_end().len()
        };
        let is_whole = length == ROW_COLUMNS
            || row.len() == ROW_COLUMNS
            || (length == usual_length && (NEEDED_COLUMNS..ROW_COLUMNS).contains(&length));
        if !is_whole || !row.is_ascii() {
            return Err(format!(
                "a HITRAN row has {ROW_COLUMNS} columns of plain text, and {} has {}",
                quoted(row),
                row.chars().count()
            ));
        }
        let molecule = row[..2].trim().parse().ok().filter(|&number: &u8| number > 0);
        let molecule = molecule.ok_or_else(|| {
            format!("columns 1 to 2 hold {}, which is no molecule's number", quoted(&row[..2]))
        })?;
        let mut line = Line::default();
        line.wavenumber_per_cm = number(row, 3..15, "wavenumber")?;
        if molecule != WATER && molecule != OXYGEN {
            self.other_molecules += 1;
            return Ok(());
        }
        line.is_oxygen = molecule == OXYGEN;
        line.strength_cm = number(row, 15..25, "intensity")?;
        line.air_width_per_cm_atm = number(row, 35..40, "air width")?;
        line.self_width_per_cm_atm = number(row, 40..45, "self width")?;
        line.energy_per_cm = number(row, 45..55, "lower state's energy")?;
        line.width_exponent = number(row, 55..59, "width's exponent")?;
        line.shift_per_cm_atm = number(row, 59..67, "shift")?;
        if line.energy_per_cm < 0.0 {
            self.unknown_energies += 1;
        } else if line.is_sensible() {
            self.lines.push(line);
        } else {
            return Err(format!(
                "no line of water or oxygen has the numbers in {}",
                quoted(&row[3..NEEDED_COLUMNS])
            ));
        }
        Ok(())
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
