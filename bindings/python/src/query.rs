//! Attenuation and all quantities, from a table or the integral.

use crate::table::Table;
use crate::{Array, Column, Flat, exception, exception_at};
use fogtab::{Attenuation, Contrast, Fog, Point, Quantity, Temperature, Visibility, Wave};
use fogtab_generator::internal::{Answer, Carrier, Engine, OutOfRange, Request, Setup};
use fogtab_generator::{Error, Spectrum, Water};
use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;
use std::path::PathBuf;

const PIECE: usize = 256;

/// The Python half's `Query`.
#[derive(FromPyObject)]
pub struct Query<'py> {
    size: usize,
    is_wavelength: bool,
    wave: Array<'py>,
    temperature_c: Array<'py>,
    visibility_km: Option<Array<'py>>,
    /// Places in `fog_names`.
    fog: Option<Array<'py>>,
    lwc_g_m3: Option<Array<'py>>,
    effective_radius_um: Option<Array<'py>>,
    fog_names: Vec<String>,
    contrast_percent: f64,
    out_of_range: String,
    table: Option<Bound<'py, Table>>,
}

#[derive(FromPyObject)]
pub enum SpectrumSource {
    File(PathBuf),
    Bins(Vec<f64>, Vec<f64>),
}

/// A query in a form that needs no Python.
struct Points<'a> {
    size: usize,
    is_wavelength: bool,
    wave: Column<'a>,
    temperature_c: Column<'a>,
    /// Visibility, fog, water content and effective radius.
    droplets: [Option<Column<'a>>; 4],
    /// The engine's place for each of the query's names.
    fogs: Vec<usize>,
    engine: Engine<'a>,
}

impl Query<'_> {
    fn points(
        &self,
        is_exact: bool,
        water: Option<Water>,
        spectrum: Option<Spectrum>,
    ) -> PyResult<Points<'_>> {
        let contrast = match self.contrast_percent {
            2.0 => Contrast::TwoPercent,
            5.0 => Contrast::FivePercent,
            other => {
                return Err(PyValueError::new_err(format!(
                    "contrast_percent must be 2 or 5, not {other}"
                )));
            }
        };
        let out_of_range = match self.out_of_range.as_str() {
            "error" => OutOfRange::Error,
            "clamp" => OutOfRange::Clamp,
            "nan" => OutOfRange::Empty,
            other => {
                return Err(PyValueError::new_err(format!(
                    "out_of_range must be 'error', 'clamp' or 'nan', not '{other}'"
                )));
            }
        };
        let (table, names) = (
            self.table.as_ref().map(|table| table.get().inner()),
            ["visibility_km", "fog", "lwc_g_m3", "effective_radius_um"],
        );
        let engine =
            Engine::new(Setup { table, is_exact, water, spectrum, contrast, out_of_range, names })
                .map_err(exception)?;
        let mut droplets = [None; 4];
        for (column, array) in droplets.iter_mut().zip([
            &self.visibility_km,
            &self.fog,
            &self.lwc_g_m3,
            &self.effective_radius_um,
        ]) {
            *column = array.as_ref().map(|array| Column::new(array, self.size)).transpose()?;
        }
        Ok(Points {
            size: self.size,
            is_wavelength: self.is_wavelength,
            wave: Column::new(&self.wave, self.size)?,
            temperature_c: Column::new(&self.temperature_c, self.size)?,
            droplets,
            fogs: self
                .fog_names
                .iter()
                .map(|name| engine.find_fog(name))
                .collect::<Result<_, _>>()
                .map_err(exception)?,
            engine,
        })
    }
}

impl Points<'_> {
    /// `None` for a point with no answer, if NaN was asked for.
    fn answer(&self, place: usize) -> PyResult<Option<(Request, Answer)>> {
        let [visibility_km, fog, lwc_g_m3, effective_radius_um] =
            self.droplets.map(|column| column.map(|column| column.at(place)));
        let carrier = if self.is_wavelength { Carrier::from_um } else { Carrier::from_ghz }(
            self.wave.at(place),
        );
        let fog = fog.map(|code| self.fogs[code as usize]);
        let request = Request {
            carrier,
            visibility_km,
            fog,
            lwc_g_m3,
            effective_radius_um,
            temperature_c: self.temperature_c.at(place),
            distance_km: None,
        };
        match self.engine.answer(&request) {
            Ok(answer) => Ok(Some((request, answer))),
            Err(error)
                if self.engine.out_of_range == OutOfRange::Empty
                    && error.query_error().is_some() =>
            {
                Ok(None)
            }
            Err(error) => Err(exception_at(place, self.size, error)),
        }
    }

    /// Answers by the runtime's batch call where it can, and leaves NaN elsewhere.
    fn fill_by_batches(&self, table: Option<&fogtab::Table<'_>>, out: &mut [f64]) {
        let [Some(visibility_km), Some(fog), None, None] = self.droplets else {
            return out.fill(f64::NAN);
        };
        let fogs: Vec<Fog> =
            self.fogs.iter().map(|&place| Fog::named(self.engine.fog_name(place))).collect();
        let (mut points, mut answers) =
            (Vec::with_capacity(PIECE), [Attenuation::default(); PIECE]);
        for (piece, out) in out.chunks_mut(PIECE).enumerate() {
            points.clear();
            points.extend((piece * PIECE..piece * PIECE + out.len()).map(|place| {
                let wave = if self.is_wavelength {
                    Wave::from_um(self.wave.at(place))
                } else {
                    Wave::from_ghz(self.wave.at(place))
                };
                let visibility =
                    Visibility::from_km(visibility_km.at(place)).reported_at(self.engine.contrast);
                Point::new(
                    wave,
                    visibility,
                    fogs[fog.at(place) as u32 as usize],
                    Temperature::from_celsius(self.temperature_c.at(place)),
                )
            }));
            let table = table.unwrap_or_else(|| fogtab::Table::built_in_for(points[0].wave));
            // A fault shows as NaN, and is dealt with point by point.
            let _ = table.attenuation_batch(&points, &mut answers[..out.len()]);
            out.iter_mut().zip(&answers).for_each(|(out, answer)| *out = answer.db_per_km());
        }
    }
}

/// The commonest call, without arrays. `None` sends the caller the long way, which names any fault.
#[pyfunction]
pub fn attenuation_scalar(
    wave: f64,
    is_wavelength: bool,
    visibility_km: f64,
    fog: &str,
    temperature_c: f64,
    table: Option<&Bound<'_, Table>>,
) -> Option<f64> {
    let wave = if is_wavelength { Wave::from_um(wave) } else { Wave::from_ghz(wave) };
    let table =
        table.map_or_else(|| fogtab::Table::built_in_for(wave), |table| table.get().inner());
    let found = table.attenuation(
        wave,
        Visibility::from_km(visibility_km),
        Fog::named(fog),
        Temperature::from_celsius(temperature_c),
    );
    found.ok().map(Attenuation::db_per_km)
}

#[pyfunction]
pub fn attenuation(
    py: Python<'_>,
    query: Query<'_>,
    out: &Bound<'_, PyArray1<f64>>,
) -> PyResult<()> {
    let (points, table) =
        (query.points(false, None, None)?, query.table.as_ref().map(|table| table.get().inner()));
    let mut out = out.try_readwrite()?;
    let out = out.as_slice_mut()?;
    py.detach(|| {
        points.fill_by_batches(table, out);
        for (place, out) in out.iter_mut().enumerate().filter(|(_, out)| out.is_nan()) {
            *out = points
                .answer(place)?
                .and_then(|(_, answer)| answer.quantities)
                .map_or(f64::NAN, |found| found.attenuation.db_per_km());
        }
        Ok(())
    })
}

const LEADING_KEYS: [&str; 4] = ["beyond_fog", "visibility_km", "lwc_g_m3", "effective_radius_um"];
const KEYS: usize = LEADING_KEYS.len() + Quantity::ALL.len();

/// Each key, with its value at every point.
#[pyfunction]
pub fn quantities<'py>(
    py: Python<'py>,
    query: Query<'py>,
    is_exact: bool,
    water: Option<&str>,
    spectrum: Option<SpectrumSource>,
) -> PyResult<Vec<(&'static str, Flat<'py>)>> {
    let read = |source| match source {
        SpectrumSource::File(path) => Spectrum::from_csv(path),
        SpectrumSource::Bins(radii_um, concentrations_per_cm3) => {
            Spectrum::new(&radii_um, &concentrations_per_cm3)
        }
    };
    let inputs = || {
        Ok::<_, Error>((water.map(Water::from_text).transpose()?, spectrum.map(read).transpose()?))
    };
    let (water, spectrum) = inputs().map_err(exception)?;
    let points = query.points(is_exact, water, spectrum)?;
    let row = |place: usize| {
        let mut row = [f64::NAN; KEYS];
        if let Some((request, answer)) = points.answer(place)? {
            row[..2].copy_from_slice(&[
                f64::from(u8::from(answer.visibility.is_beyond_fog())),
                points.engine.visibility_km(&request, &answer),
            ]);
            if let Some(found) = answer.quantities {
                row[2..4].copy_from_slice(&[found.lwc_g_m3, found.effective_radius_um]);
                row[4..].copy_from_slice(
                    &Quantity::ALL.map(|quantity| found.get(quantity).unwrap_or(f64::NAN)),
                );
            }
        }
        Ok(row)
    };
    let mut columns: [Vec<f64>; KEYS] = Default::default();
    let piece = if is_exact { 32 } else { 1 << 16 };
    for start in (0..points.size).step_by(piece) {
        let places = start..points.size.min(start + piece);
        let rows: Vec<PyResult<_>> = py.detach(|| {
            if is_exact && places.len() > 1 {
                places.into_par_iter().map(row).collect()
            } else {
                places.map(row).collect()
            }
        });
        for row in rows {
            columns.iter_mut().zip(row?).for_each(|(column, value)| column.push(value));
        }
        py.check_signals()?;
    }
    let keys = LEADING_KEYS.into_iter().chain(Quantity::ALL.map(Quantity::key));
    Ok(keys.zip(columns).map(|(key, column)| (key, PyArray1::from_vec(py, column))).collect())
}
