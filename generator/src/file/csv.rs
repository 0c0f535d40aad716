//! CSV output: cells, and a table's nodes as rows.

use crate::input::{DecimalMark, parse_number};
use fogtab::internal::Grid;
use fogtab::{Visibility, Wave};
use std::io::{self, Write};

/// The shortest text that reads back as the same number.
#[inline]
pub fn push_number(line: &mut String, value: impl zmij::Float) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(value);
    line.push_str(text.strip_suffix(".0").unwrap_or(text));
}

/// A cell that a spreadsheet will show as text, and never run as a formula.
pub fn push_text(line: &mut String, text: &str) {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && text.len() > 1
        && parse_number(text, DecimalMark::Point).is_err();
    let guard = if is_formula { "'" } else { "" };
    if text.starts_with('#') || text.contains([',', '"', '\n', '\r', ';']) {
        line.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        line.extend([guard, text]);
    }
}

pub(super) fn write(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let keys: Vec<&str> = grid.quantities().map(fogtab::Quantity::key).collect();
    writeln!(
        out,
        "frequency_ghz,wavelength_um,visibility_km,fog,temperature_c,lwc_g_m3,effective_radius_um,{}",
        keys.join(",")
    )?;
    let (mut line, mut node) = (String::new(), 0);
    let push_numbers = |line: &mut String, numbers: &[f64]| {
        for &number in numbers {
            push_number(line, number);
            line.push(',');
        }
    };
    for &um in &grid.axes[0].nodes {
        for (&km, fog) in
            grid.axes[1].nodes.iter().flat_map(|km| grid.fogs.iter().map(move |fog| (km, fog)))
        {
            let (lwc_g_m3, radius_um) = fog.law.lwc_and_radius(Visibility::from_km(km));
            for &celsius in &grid.axes[2].nodes {
                line.clear();
                push_numbers(&mut line, &[Wave::from_um(um).ghz(), um, km]);
                push_text(&mut line, &fog.name);
                line.push(',');
                push_numbers(&mut line, &[celsius, lwc_g_m3, radius_um]);
                for quantity in grid.quantities() {
                    push_number(&mut line, grid.values[quantity as usize][node]);
                    line.push(',');
                }
                line.pop();
                writeln!(out, "{line}")?;
                node += 1;
            }
        }
    }
    Ok(())
}
