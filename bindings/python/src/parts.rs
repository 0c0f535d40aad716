//! Free-space path loss, gaseous absorption and fog attenuation as separate functions.

use crate::arrays::{Array, Column};
use crate::fault::{exception, exception_at};
use crate::lines::Lines;
use crate::table::Table;
use crate::threads::{Rows, fill};
use fogtab::link::{self, Air, Humidity, Models, Pressure, Stretch, Weather};
use fogtab::{Distance, Error, Fog, Temperature, Visibility, Wave};
use fogtab_input::unknown;
use fogtab_scenario::schema::Setting;
use pyo3::prelude::*;

const CHUNK: usize = 4096;

/// The Python code converts a wavelength to a frequency, so an error cannot name either argument.
fn without_carrier_input(error: Error) -> fogtab_scenario::Error {
    fogtab_scenario::Error::from(error)
        .among(|input| !matches!(input, Setting::Frequency | Setting::Wavelength))
}

/// Evaluates `function` at each of `size` points, in parallel chunks of `chunk` points.
fn map<'py, const IN: usize>(
    py: Python<'py>,
    [size, chunk]: [usize; 2],
    arrays: [Array<'py>; IN],
    function: impl Fn([f64; IN]) -> Result<f64, Error> + Sync,
) -> PyResult<Rows<'py>> {
    let columns =
        arrays.iter().map(|array| Column::new(array, size)).collect::<PyResult<Vec<_>>>()?;
    fill(py, [1, size], [chunk, chunk], |start, mut out, _| {
        for (index, out) in (start..).zip(out.row_mut(0)) {
            *out = function(std::array::from_fn(|column| columns[column].at(index)))
                .map_err(|error| exception_at(index, size, without_carrier_input(error)))?;
        }
        Ok(())
    })
}

#[pyfunction]
pub fn free_space_loss<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 2],
) -> PyResult<Rows<'py>> {
    map(py, [size, CHUNK], arrays, |[ghz, km]| {
        Ok(link::free_space_loss(Wave::from_ghz(ghz), Distance::from_km(km))?.db())
    })
}

#[pyfunction]
pub fn gas_attenuation<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 4],
    lines: Option<&Bound<'py, Lines>>,
) -> PyResult<Rows<'py>> {
    let list = lines.map(|lines| lines.get().files.list()).transpose().map_err(exception)?;
    map(
        py,
        [size, if list.is_some() { CHUNK / 16 } else { CHUNK }],
        arrays,
        |[ghz, celsius, percent, hpa]| {
            let air = Air::new(
                Temperature::from_celsius(celsius),
                Humidity::from_percent(percent),
                Pressure::from_hpa(hpa),
            )?;
            let (wave, mut models) = (Wave::from_ghz(ghz), Models::default());
            models.lines = list.as_ref();
            let by_lines = |error| match list {
                Some(_) => {
                    models.assess(wave, &Weather::clear(air))?.gas.map(|gas| gas.0).ok_or(error)
                }
                None => Err(error),
            };
            Ok(link::gas_attenuation(wave, air).or_else(by_lines)?.db_per_km())
        },
    )
}

#[pyfunction]
pub fn fog_loss<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 1],
    stretches: Vec<(f64, f64, String, f64)>,
    table: Option<&Bound<'py, Table>>,
) -> PyResult<Rows<'py>> {
    let table = table.map(|table| table.get().inner());
    let (fog_table, mut path) = (table.unwrap_or(fogtab::Table::thz()), Vec::new());
    for (length_km, visibility_km, name, celsius) in stretches {
        fog_table
            .fog_law(Fog::named(&name))
            .map_err(|_| exception(unknown("fog", &name, fog_table.fog_names())))?;
        path.push(Stretch::new(
            Distance::from_km(length_km),
            Visibility::from_km(visibility_km),
            Fog::named(&name),
            Temperature::from_celsius(celsius),
        ));
    }
    map(py, [size, CHUNK.div_ceil(path.len() / 256 + 1)], arrays, |[ghz]| {
        let wave = Wave::from_ghz(ghz);
        Ok(link::fog_loss(
            table.unwrap_or_else(|| fogtab::Table::built_in_for(wave)),
            wave,
            path.iter().copied(),
        )?
        .db())
    })
}
