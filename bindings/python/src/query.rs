//! Attenuation and all quantities, from a table or the integral.

use crate::arrays::{Array, Column};
use crate::fault::{exception, exception_at};
use crate::table::Table;
use crate::threads::{Rows, fill};
use fogtab::{Attenuation, Contrast, Fog, Point, Quantity, Temperature, Visibility, Wave};
use fogtab_generator::{Spectrum, Water};
use fogtab_scenario::point::{Answer, Engine, FogChoice, OutOfRange, Request, Setup};
use fogtab_scenario::{Carrier, Error, defaults, names};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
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
    visibility_km: Option<Column<'a>>,
    /// Places in `fogs`.
    fog: Option<Column<'a>>,
    lwc_g_m3: Option<Column<'a>>,
    effective_radius_um: Option<Column<'a>>,
    fogs: Vec<FogChoice>,
    contrast: Contrast,
    out_of_range: OutOfRange,
    engine: Engine<'a>,
}

impl Query<'_> {
    fn points(
        &self,
        is_exact: bool,
        water: Option<Water>,
        spectrum: Option<Spectrum>,
    ) -> PyResult<Points<'_>> {
        let contrast = defaults::contrast(self.contrast_percent).map_err(exception)?;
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
        let mut setup = Setup::default();
        setup.table = self.table.as_ref().map(|table| table.get().inner());
        (setup.is_exact, setup.water, setup.spectrum) = (is_exact, water, spectrum);
        (setup.contrast, setup.out_of_range) = (contrast, out_of_range);
        let engine = Engine::new(setup).map_err(exception)?;
        Ok(Points {
            size: self.size,
            is_wavelength: self.is_wavelength,
            wave: Column::new(&self.wave, self.size)?,
            temperature_c: Column::new(&self.temperature_c, self.size)?,
            visibility_km: Column::optional(&self.visibility_km, self.size)?,
            fog: Column::optional(&self.fog, self.size)?,
            lwc_g_m3: Column::optional(&self.lwc_g_m3, self.size)?,
            effective_radius_um: Column::optional(&self.effective_radius_um, self.size)?,
            contrast,
            out_of_range,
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
    fn carrier(&self, place: usize) -> Carrier {
        if self.is_wavelength {
            Carrier::from_um(self.wave.at(place))
        } else {
            Carrier::from_ghz(self.wave.at(place))
        }
    }

    /// `None` for a point with no answer, if NaN was asked for.
    fn answer(&self, place: usize) -> PyResult<Option<Answer>> {
        let at = |column: Option<Column<'_>>| column.map(|column| column.at(place));
        let mut request = Request::new(self.carrier(place));
        request.visibility_km = at(self.visibility_km);
        request.fog = at(self.fog).map(|code| self.fogs[code as usize]);
        request.lwc_g_m3 = at(self.lwc_g_m3);
        request.effective_radius_um = at(self.effective_radius_um);
        request.temperature_c = self.temperature_c.at(place);
        match self.engine.answer(&request) {
            Ok(answer) => Ok(Some(answer)),
            Err(error)
                if self.out_of_range == OutOfRange::Empty && error.query_error().is_some() =>
            {
                Ok(None)
            }
            Err(error) => Err(exception_at(place, self.size, error)),
        }
    }

    /// Answers by the runtime's batch call where it can, and leaves NaN elsewhere.
    fn fill_by_batches(&self, table: Option<&fogtab::Table<'_>>, start: usize, out: &mut [f64]) {
        let [Some(visibility_km), Some(fog), None, None] =
            [self.visibility_km, self.fog, self.lwc_g_m3, self.effective_radius_um]
        else {
            return out.fill(f64::NAN);
        };
        let fogs: Vec<Fog> =
            self.fogs.iter().map(|&place| Fog::named(self.engine.fog_name(place))).collect();
        let (mut points, mut answers) =
            (Vec::with_capacity(PIECE), [Attenuation::default(); PIECE]);
        for (piece, out) in out.chunks_mut(PIECE).enumerate() {
            points.clear();
            points.extend((start + piece * PIECE..start + piece * PIECE + out.len()).map(
                |place| {
                    let visibility =
                        Visibility::from_km(visibility_km.at(place)).reported_at(self.contrast);
                    Point::new(
                        self.carrier(place).wave,
                        visibility,
                        fogs[fog.at(place) as u32 as usize],
                        Temperature::from_celsius(self.temperature_c.at(place)),
                    )
                },
            ));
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
pub fn attenuation<'py>(py: Python<'py>, query: Query<'py>) -> PyResult<Rows<'py>> {
    let (points, table) =
        (query.points(false, None, None)?, query.table.as_ref().map(|table| table.get().inner()));
    fill(py, [1, points.size], 64 * PIECE, |start, mut out| {
        let out = out
            .as_slice_mut()
            .ok_or_else(|| PyValueError::new_err("the result is not contiguous"))?;
        points.fill_by_batches(table, start, out);
        for (place, out) in (start..).zip(out).filter(|(_, out)| out.is_nan()) {
            *out = points
                .answer(place)?
                .and_then(|answer| answer.quantities)
                .map_or(f64::NAN, |found| found.attenuation.db_per_km());
        }
        Ok(())
    })
}

const LEADING_KEYS: [&str; 4] = ["beyond_fog", "visibility_km", "lwc_g_m3", "effective_radius_um"];
const LATER_KEYS: [&str; 3] = ["reflectivity_dbz", "lidar_ratio_sr", "absorption_is_rough"];
/// The last two hold places in the table's fogs.
const RANGE_KEYS: [&str; 4] =
    ["attenuation_low_db_per_km", "attenuation_high_db_per_km", "fog_low", "fog_high"];

/// The keys, a row of values for each, and the fogs' names.
#[pyfunction]
pub fn quantities<'py>(
    py: Python<'py>,
    query: Query<'py>,
    is_exact: bool,
    water: Option<&str>,
    spectrum: Option<SpectrumSource>,
) -> PyResult<(Vec<&'static str>, Rows<'py>, Vec<String>)> {
    let read = |source| match source {
        SpectrumSource::File(path) => Spectrum::from_csv(path),
        SpectrumSource::Bins(radii_um, concentrations_per_cm3) => {
            Spectrum::new(&radii_um, &concentrations_per_cm3)
        }
    };
    let inputs =
        || Ok::<_, Error>((water.map(names::water).transpose()?, spectrum.map(read).transpose()?));
    let (water, spectrum) = inputs().map_err(exception)?;
    let points = query.points(is_exact, water, spectrum)?;
    let names: Vec<String> = points.engine.fog_names().map(Into::into).collect();
    let code = |fog| {
        names.iter().position(|name| name == points.engine.fog_name(fog)).map(|place| place as f64)
    };
    let range_keys = RANGE_KEYS.into_iter().filter(|_| points.fogs.contains(&FogChoice::ANY));
    let keys: Vec<_> = LEADING_KEYS
        .into_iter()
        .chain(Quantity::ALL.map(Quantity::key))
        .chain(LATER_KEYS)
        .chain(range_keys)
        .collect();
    let rows = fill(
        py,
        [keys.len(), points.size],
        if is_exact { 1 } else { 4 * PIECE },
        |start, mut out| {
            for (place, mut cells) in (start..).zip(out.columns_mut()) {
                let answer = points.answer(place)?;
                let (found, range) = (
                    answer.and_then(|answer| answer.quantities),
                    answer.and_then(|answer| answer.range),
                );
                let leading = [
                    answer.map(|answer| answer.visibility.is_beyond_fog().into()),
                    answer.map(|answer| answer.visibility_km),
                    found.map(|found| found.lwc_g_m3),
                    found.map(|found| found.effective_radius_um),
                ];
                let later = [
                    found.and_then(|found| found.reflectivity_dbz(points.carrier(place).wave)),
                    found.and_then(|found| found.lidar_ratio_sr()),
                    found.map(|found| found.absorption_is_rough.into()),
                    range.map(|range| range.low.db_per_km()),
                    range.and(found).map(|found| found.attenuation.db_per_km()),
                    range.and_then(|range| code(range.low_fog)),
                    range.and_then(|range| code(range.high_fog)),
                ];
                let values = leading
                    .into_iter()
                    .chain(Quantity::ALL.map(|quantity| found?.get(quantity)))
                    .chain(later);
                cells
                    .iter_mut()
                    .zip(values)
                    .for_each(|(cell, value)| *cell = value.unwrap_or(f64::NAN));
            }
            Ok(())
        },
    )?;
    Ok((keys, rows, names))
}
