//! Reads a tabulated refractive index or permittivity from a file.

use super::tabulated::{FileRows, IndexTable, MAX_ROWS};
use super::yaml;
use crate::Error;
use fogtab::{Short, Wave};
use fogtab_input::{Column, Delimited, Dimension, Field, Heading, Lines, Row};
use num_complex::Complex64;
use std::path::Path;

const fn number_field(stems: &'static [&'static str]) -> Field {
    Field { stems, dimension: &Dimension::NUMBER }
}

const N: Field = number_field(&["n", "real", "realindex", "nreal"]);
const K: Field = number_field(&["k", "imag", "imaginary", "imagindex", "nimag", "kappa"]);
const EPS_REAL: Field = number_field(&["epsreal", "epsre", "epsilonreal", "permittivityreal"]);
const EPS_IMAG: Field = number_field(&["epsimag", "epsim", "epsilonimag", "permittivityimag"]);
const EXPECTED: &str = "wavelength_um (or frequency_ghz), and n and k or eps_real and eps_imag";

pub(super) fn read(mut lines: Lines) -> Result<IndexTable, Error> {
    let text = lines.text()?;
    if yaml::is_record(Path::new(&lines.name), &text) {
        return yaml::read(&lines.name, &text);
    }
    let is_known = |name: &str| {
        let fields = [Field::WAVELENGTH, Field::FREQUENCY, N, K, EPS_REAL, EPS_IMAG];
        fields.iter().any(|field| field.matches(name))
    };
    read_delimited(Delimited::new(lines, is_known, EXPECTED)?)
}

/// The column of wavelengths or frequencies.
#[derive(Clone, Copy)]
struct Carriers {
    column: Column,
    is_wavelength: bool,
}

impl Carriers {
    fn find(heading: &Heading) -> Result<Self, Error> {
        let wavelength = Field::WAVELENGTH.find(heading)?;
        let column = wavelength.or(Field::FREQUENCY.find(heading)?);
        let column = column.ok_or_else(|| missing_column(heading))?;
        Ok(Self { column, is_wavelength: wavelength.is_some() })
    }

    fn wavelength_um(self, heading: &Heading, row: &Row) -> Result<f64, Error> {
        let value = self.column.required(heading, row)?;
        Ok(if self.is_wavelength { value } else { Wave::from_ghz(value).um() })
    }
}

fn missing_column(heading: &Heading) -> Error {
    heading.error(format!("a refractive index file needs the columns {EXPECTED}")).into()
}

fn read_delimited(mut file: Delimited) -> Result<IndexTable, Error> {
    let heading = file.heading.clone();
    let carriers = Carriers::find(&heading)?;
    let [n, k] = [N.find(&heading)?, K.find(&heading)?];
    let (parts, is_permittivity) = match (n, k) {
        (Some(n), Some(k)) => ([n, k], false),
        _ => match (EPS_REAL.find(&heading)?.zip(EPS_IMAG.find(&heading)?), n) {
            (Some(parts), _) => (parts.into(), true),
            (None, Some(n)) => return read_blocks(file, carriers, n),
            (None, None) => return Err(missing_column(&heading)),
        },
    };
    let (mut rows, mut row) = (FileRows::default(), Row::default());
    while rows.rows.len() <= MAX_ROWS && file.read(&mut row)? {
        let um = carriers.wavelength_um(&heading, &row)?;
        let real = parts[0].required(&heading, &row)?;
        let imaginary = parts[1].required(&heading, &row)?;
        if is_permittivity && imaginary < 0.0 {
            let reason = format!(
                "{} is negative; give the loss factor as a positive number, whatever the sign convention of the source is",
                Short(imaginary)
            );
            return Err(heading.cell_error(&row, parts[1].index, reason).into());
        }
        let given = Complex64::new(real, imaginary);
        // `abs` turns -0 into 0, which keeps the root of a negative number above the real axis.
        let index =
            if is_permittivity { Complex64::new(real, imaginary.abs()).sqrt() } else { given };
        rows.push(row.line, [um, index.re, index.im]);
    }
    rows.into_table(&heading.file, heading.line)
}

/// Reads the export of refractiveindex.info: rows under `wl,n`, and then rows under `wl,k`.
fn read_blocks(
    mut file: Delimited,
    mut carriers: Carriers,
    n: Column,
) -> Result<IndexTable, Error> {
    let heading = file.heading.clone();
    let carrier_name = &heading.names[carriers.column.index];
    if carrier_name.eq_ignore_ascii_case("wl") && carriers.column.unit.is_none() {
        // That database gives every wavelength in µm.
        carriers.column.unit = Some(Dimension::WAVELENGTH_UM.unit("um")?);
    }
    let (mut of_n, mut of_k, mut row) = (FileRows::default(), FileRows::default(), Row::default());
    let mut k_heading: Option<Heading> = None;
    while of_n.rows.len().max(of_k.rows.len()) <= MAX_ROWS && file.read(&mut row)? {
        if k_heading.is_none()
            && row.cell(carriers.column.index).eq_ignore_ascii_case(carrier_name)
            && K.matches(row.cell(n.index))
        {
            let second = k_heading.insert(heading.clone());
            second.line = row.line;
            second.names[n.index] = row.cell(n.index).into();
            continue;
        }
        let current = k_heading.as_ref().unwrap_or(&heading);
        let um = carriers.wavelength_um(current, &row)?;
        let value = n.required(current, &row)?;
        match k_heading {
            None => of_n.push(row.line, [um, value, 0.0]),
            Some(_) => of_k.push(row.line, [um, 1.0, value]),
        }
    }
    let of_n = of_n.into_table(&heading.file, heading.line)?;
    let k_heading = k_heading.ok_or_else(|| {
        heading.error(format!(
            "the file gives n but not k, which is never assumed to be zero; a refractive index file needs the columns {EXPECTED}"
        ))
    })?;
    let of_k = of_k.into_table(&heading.file, k_heading.line)?;
    Ok(of_n.with_k_from(&of_k).map_err(|reason| k_heading.error(reason))?)
}
