//! Converts the CSV files of gaseous absorption data into the arrays that `src/gas.rs` includes.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// Coefficients are stored as integer logarithms with this many steps per decade, which keeps them
/// within 0.08 %.
const STEPS_PER_DECADE: f64 = 1500.0;
/// The number of leading absorber columns in `bands.csv` that are already logarithms, and that have
/// rows in `exponents.csv`.
const BAND_MODEL_COLUMNS: usize = 7;

struct Csv {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Csv {
    fn read(path: &str) -> Self {
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(path).expect(path);
        let mut rows = text.lines().map(|line| line.split(',').map(String::from).collect());
        Self { names: rows.next().expect(path), rows: rows.collect() }
    }
}

fn number(cell: &str) -> f64 {
    cell.parse().expect(cell)
}

fn water_lines(code: &mut String) -> std::fmt::Result {
    let lines = Csv::read("water/lines.csv");
    let count = lines.rows.len().next_multiple_of(8);
    let column = |index: usize, scale: f64| -> Vec<f32> {
        // The padding repeats the last absorption line, with zero strength.
        let cell = |row: usize| match lines.rows.get(row) {
            None if index == 1 => 0.0,
            row => number(&row.or(lines.rows.last()).expect("a line")[index]),
        };
        (0..count).map(|row| (cell(row) * scale) as f32).collect()
    };
    let columns = [1e4, 1e20, 1.0, 1.0, 1.0, 1.0].into_iter().enumerate();
    let columns: Vec<_> = columns.map(|(index, scale)| column(index, scale)).collect();
    writeln!(code, "const WATER_COLUMNS: [[f32; {count}]; 6] = {columns:?};")?;
    writeln!(code, "const WATER_ROWS: usize = {count};")
}

fn bands(code: &mut String) -> std::fmt::Result {
    let (bands, exponents) = (Csv::read("lowtran7/bands.csv"), Csv::read("lowtran7/exponents.csv"));
    let (mut runs, mut logarithms) = (String::new(), Vec::new());
    for (absorber, name) in bands.names[1..].iter().enumerate() {
        // The wavenumber, log₁₀ coefficient and exponents of each row in which this gas absorbs.
        let cells = bands.rows.iter().map(|row| {
            let (per_cm, cell) = (number(&row[0]), row[absorber + 1].parse::<f64>().ok()?);
            if absorber >= BAND_MODEL_COLUMNS {
                return (cell > 0.0).then(|| (per_cm, cell.log10(), [1.0, 0.0, 0.0]));
            }
            let region = exponents.rows.iter().find(|region| {
                region[0] == *name && (number(&region[1])..=number(&region[2])).contains(&per_cm)
            });
            Some((per_cm, cell, [3, 4, 5].map(|index| number(&region.expect(name)[index]))))
        });
        let cells: Vec<_> = cells.flatten().collect();
        for run in cells.chunk_by(|a, b| b.0 - a.0 == 5.0 && a.2 == b.2) {
            writeln!(
                runs,
                "Run {{ absorber: {absorber}, first_row: {}, rows: {}, start: {}, exponents: {:?} }},",
                run[0].0 / 5.0,
                run.len(),
                logarithms.len(),
                run[0].2
            )?;
            logarithms.extend(run.iter().map(|cell| (cell.1 * STEPS_PER_DECADE).round() as i64));
        }
    }
    writeln!(code, "const RUNS: &[Run] = &[{runs}];")?;
    writeln!(code, "const LOGARITHMS: &[i16] = &{logarithms:?};")?;
    writeln!(code, "const STEPS: f64 = {STEPS_PER_DECADE:?};")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut code = String::from("// Made by build.rs.\n");
    water_lines(&mut code)?;
    bands(&mut code)?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("gas.rs"), code)?)
}
