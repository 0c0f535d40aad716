//! Free-space, gas and path losses.

use crate::table::Table;
use crate::{Array, Column, Flat, exception, exception_at};
use fogtab::link::{self, Air, Humidity, Link, Pressure, Stretch};
use fogtab::{Attenuation, Distance, Error, Fog, Loss, Temperature, Visibility, Wave};
use fogtab_generator::input::unknown;
use numpy::PyArray1;
use pyo3::prelude::*;

/// The results of `function` at each of `size` points, one after another.
fn map<'py, const IN: usize, const OUT: usize>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; IN],
    function: impl Fn([f64; IN]) -> Result<[f64; OUT], Error> + Sync,
) -> PyResult<Flat<'py>> {
    let columns =
        arrays.iter().map(|array| Column::new(array, size)).collect::<PyResult<Vec<_>>>()?;
    let point = |place| {
        function(std::array::from_fn(|column| columns[column].at(place)))
            .map_err(|error| exception_at(place, size, error))
    };
    let rows: Vec<[f64; OUT]> = py.detach(|| (0..size).map(point).collect::<PyResult<_>>())?;
    Ok(PyArray1::from_vec(py, rows.into_flattened()))
}

#[pyfunction]
pub fn free_space_loss<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 2],
) -> PyResult<Flat<'py>> {
    map(py, size, arrays, |[ghz, km]| {
        Ok([link::free_space_loss(Wave::from_ghz(ghz), Distance::from_km(km))?.db()])
    })
}

#[pyfunction]
pub fn gas_attenuation<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 4],
) -> PyResult<Flat<'py>> {
    map(py, size, arrays, |[ghz, celsius, percent, hpa]| {
        let air = Air::new(
            Temperature::from_celsius(celsius),
            Humidity::from_percent(percent),
            Pressure::from_hpa(hpa),
        )?;
        Ok([link::gas_attenuation(Wave::from_ghz(ghz), air)?.db_per_km()])
    })
}

/// For each point: free-space, gas, fog and total loss, the margin, and the longest range in m.
#[pyfunction]
pub fn link_losses<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 5],
) -> PyResult<Flat<'py>> {
    map(py, size, arrays, |[ghz, gas, fog, km, budget_db]| {
        let link = Link::new(
            Wave::from_ghz(ghz),
            Attenuation::from_db_per_km(gas),
            Attenuation::from_db_per_km(fog),
        )?;
        let (losses, budget) = (link.losses(Distance::from_km(km))?, Loss::from_db(budget_db));
        Ok([
            losses.free_space.db(),
            losses.gas.db(),
            losses.fog.db(),
            losses.total.db(),
            (budget - losses.total).db(),
            link.max_range(budget)?.m(),
        ])
    })
}

#[pyfunction]
pub fn fog_loss<'py>(
    py: Python<'py>,
    size: usize,
    arrays: [Array<'py>; 1],
    stretches: Vec<(f64, f64, String, f64)>,
    table: Option<&Bound<'py, Table>>,
) -> PyResult<Flat<'py>> {
    let table = table.map(|table| table.get().inner());
    let (named, mut path) = (table.unwrap_or(fogtab::Table::thz()), Vec::new());
    for (length_km, visibility_km, name, celsius) in stretches {
        named
            .fog_law(Fog::named(&name))
            .map_err(|_| exception(unknown("fog", &name, named.fog_names())))?;
        path.push(Stretch::new(
            Distance::from_km(length_km),
            Visibility::from_km(visibility_km),
            Fog::named(&name),
            Temperature::from_celsius(celsius),
        ));
    }
    map(py, size, arrays, |[ghz]| {
        let wave = Wave::from_ghz(ghz);
        Ok([link::fog_loss(
            table.unwrap_or_else(|| fogtab::Table::built_in_for(wave)),
            wave,
            path.iter().copied(),
        )?
        .db()])
    })
}
