//! Attenuation and all quantities, from a table or the integral.

use crate::arrays::{Array, Column};
use crate::fault::{exception, exception_at, rejected};
use crate::measured::{Losses, Spectrum};
use crate::table::Table;
use crate::threads::{Rows, fill};
use fogtab::{Attenuation, Contrast, Fog, Point, Temperature, Visibility, Wave};
use fogtab_scenario::point::{Answer, Cell, Engine, FogChoice, Key, OutOfRange, Request, Setup};
use fogtab_scenario::schema::Setting;
use fogtab_scenario::{Carrier, ErrorKind, defaults, names};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

const PIECE: usize = 256;

/// The Python half's `Query`.
#[derive(FromPyObject)]
pub struct Query<'py> {
    size: usize,
    is_wavelength: bool,
    wave: Array<'py>,
    /// By name. Those of `fog` are places in `fog_names`.
    arrays: Vec<(String, Array<'py>)>,
    fog_names: Vec<String>,
    contrast_percent: f64,
    out_of_range: String,
    table: Option<Bound<'py, Table>>,
}

/// A query in a form that needs no Python.
pub struct Points<'a> {
    size: usize,
    is_wavelength: bool,
    wave: Column<'a>,
    temperature_c: Column<'a>,
    visibility_km: Option<Column<'a>>,
    /// Places in `fogs`.
    fog: Option<Column<'a>>,
    lwc_g_m3: Option<Column<'a>>,
    effective_radius_um: Option<Column<'a>>,
    measured: Option<Losses<'a>>,
    fogs: Vec<FogChoice>,
    contrast: Contrast,
    out_of_range: OutOfRange,
    /// Of the arguments that were given.
    keys: Vec<&'a str>,
    pub engine: Engine<'a>,
}

impl Query<'_> {
    pub fn points(
        &self,
        is_exact: bool,
        water: Option<&str>,
        spectrum: Option<&Spectrum>,
    ) -> PyResult<Points<'_>> {
        let contrast = defaults::contrast(self.contrast_percent)
            .map_err(|why| rejected(ErrorKind::OutOfRange, Setting::Contrast, why))?;
        let out_of_range = match self.out_of_range.as_str() {
            "error" => OutOfRange::Error,
            "clamp" => OutOfRange::Clamp,
            "nan" => OutOfRange::Empty,
            other => {
                let why = format!("it must be 'error', 'clamp' or 'nan', not '{other}'");
                return Err(rejected(ErrorKind::Unreadable, Setting::OutOfRange, why));
            }
        };
        let mut setup = Setup::default();
        setup.table = self.table.as_ref().map(|table| table.get().inner());
        (setup.is_exact, setup.spectrum) = (is_exact, spectrum.map(|spectrum| spectrum.0.clone()));
        setup.water = water.map(names::water).transpose().map_err(exception)?;
        (setup.contrast, setup.out_of_range) = (contrast, out_of_range);
        let engine = Engine::new(setup).map_err(exception)?;
        let column = |name: &str| Column::named(&self.arrays, name, self.size);
        Ok(Points {
            size: self.size,
            is_wavelength: self.is_wavelength,
            wave: Column::new(&self.wave, self.size)?,
            temperature_c: column("temperature_c")?
                .ok_or_else(|| PyTypeError::new_err("temperature_c must be a number"))?,
            visibility_km: column("visibility_km")?,
            fog: column("fog")?,
            lwc_g_m3: column("lwc_g_m3")?,
            effective_radius_um: column("effective_radius_um")?,
            measured: Losses::find(column)?,
            contrast,
            out_of_range,
            fogs: self
                .fog_names
                .iter()
                .map(|name| engine.find_fog(name))
                .collect::<Result<_, _>>()
                .map_err(|why| rejected(ErrorKind::Unreadable, Setting::Fog, why))?,
            keys: self.arrays.iter().map(|array| array.0.as_str()).collect(),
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

    fn has_range(&self) -> bool {
        let others = [self.visibility_km, self.fog, self.effective_radius_um];
        self.fogs.contains(&FogChoice::ANY)
            || (self.lwc_g_m3.is_some() && others.iter().all(Option::is_none))
    }

    pub fn request(&self, place: usize) -> Request {
        let at = |column: Option<Column<'_>>| column.map(|column| column.at(place));
        let mut request = Request::new(self.carrier(place));
        request.visibility_km = at(self.visibility_km);
        request.fog = at(self.fog).map(|code| self.fogs[code as usize]);
        request.lwc_g_m3 = at(self.lwc_g_m3);
        request.effective_radius_um = at(self.effective_radius_um);
        request.temperature_c = self.temperature_c.at(place);
        request.measured = self.measured.map(|losses| losses.at(place));
        request
    }

    /// `None` for a point with no answer, if NaN was asked for.
    fn answer(&self, place: usize, request: &Request) -> PyResult<Option<Answer>> {
        match self.engine.answer(request) {
            Ok(answer) => Ok(Some(answer)),
            Err(error)
                if self.out_of_range == OutOfRange::Empty && error.query_error().is_some() =>
            {
                Ok(None)
            }
            Err(error) => {
                let error = error.among(|input| self.keys.contains(&input.declaration().key));
                Err(exception_at(place, self.size, error))
            }
        }
    }

    /// Answers by the runtime's batch call where it can, and leaves NaN elsewhere.
    fn fill_by_batches(&self, table: Option<&fogtab::Table<'_>>, start: usize, out: &mut [f64]) {
        let ([Some(visibility_km), Some(fog), None, None], None) = (
            [self.visibility_km, self.fog, self.lwc_g_m3, self.effective_radius_um],
            self.measured,
        ) else {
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
    fill(py, [1, points.size], [64 * PIECE; 2], |start, mut out, _| {
        let out = out
            .as_slice_mut()
            .ok_or_else(|| PyValueError::new_err("the result is not contiguous"))?;
        points.fill_by_batches(table, start, out);
        for (place, out) in (start..).zip(out).filter(|(_, out)| out.is_nan()) {
            *out = points
                .answer(place, &points.request(place))?
                .and_then(|answer| answer.quantities)
                .map_or(f64::NAN, |found| found.attenuation.db_per_km());
        }
        Ok(())
    })
}

/// The keys of an answer, as rows of numbers.
#[derive(IntoPyObject)]
pub struct Layout {
    keys: Vec<&'static str>,
    /// Those whose rows hold 1 for true.
    truths: Vec<&'static str>,
    /// Those whose rows hold places in `fogs`.
    texts: Vec<&'static str>,
    fogs: Vec<String>,
}

/// The caller has the arguments, so what only repeats them is left out.
#[inline(always)]
pub fn is_given(key: Key, has_range: bool) -> bool {
    key.is_asked(false, has_range) && !key.is_echo()
}

impl Layout {
    pub fn of(engine: &Engine<'_>, has_range: bool) -> Self {
        let keys = Key::ALL.iter().filter(|&&key| is_given(key, has_range));
        let names = |holds: fn(Cell<'_>) -> bool| {
            keys.clone().filter(|key| holds(key.blank())).map(|key| key.name()).collect()
        };
        Self {
            keys: names(|_| true),
            truths: names(|cell| matches!(cell, Cell::Truth(_))),
            texts: names(|cell| matches!(cell, Cell::Text(_))),
            fogs: engine.fog_names().map(Into::into).collect(),
        }
    }

    #[inline(always)]
    pub fn number(&self, cell: Cell<'_>) -> f64 {
        let place = |name| self.fogs.iter().position(|fog| fog == name).map(|place| place as f64);
        match cell {
            Cell::Number(number) => number,
            Cell::Truth(truth) => Some(truth.into()),
            Cell::Text(name) => name.and_then(place),
        }
        .unwrap_or(f64::NAN)
    }
}

/// A row of values for each key.
#[pyfunction]
pub fn quantities<'py>(
    py: Python<'py>,
    query: Query<'py>,
    is_exact: bool,
    water: Option<&str>,
    spectrum: Option<&Bound<'py, Spectrum>>,
) -> PyResult<(Layout, Rows<'py>)> {
    let points = query.points(is_exact, water, spectrum.map(Bound::get))?;
    let has_range = points.has_range();
    let layout = Layout::of(&points.engine, has_range);
    let piece = if is_exact { 1 } else { 4 * PIECE };
    let rows = fill(py, [layout.keys.len(), points.size], [piece; 2], |start, mut out, _| {
        for (place, mut cells) in (start..).zip(out.columns_mut()) {
            let request = points.request(place);
            let Some(answer) = points.answer(place, &request)? else {
                cells.fill(f64::NAN);
                continue;
            };
            let mut row = 0;
            points.engine.each_cell(
                |key| is_given(key, has_range),
                &request,
                &answer,
                #[inline(always)]
                |cell| {
                    cells[row] = layout.number(cell);
                    row += 1;
                },
            );
        }
        Ok(())
    })?;
    Ok((layout, rows))
}
