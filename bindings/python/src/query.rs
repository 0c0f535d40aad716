//! Specific attenuation and other properties of fog, from a table or from the Mie integral.

use crate::arrays::{Array, Column};
use crate::fault::{exception, exception_at, rejected, warn};
use crate::keys::Selection;
use crate::measured::{MeasuredLosses, Spectrum, Water};
use crate::schema::out_of_range_named;
use crate::table::Table;
use crate::threads::{Rows, fill};
use fogtab::{
    Attenuation, BatchError, Contrast, DropletPoint, Droplets, Fog, Point, Temperature, Visibility,
    Wave,
};
use fogtab_scenario::point::{Answer, Cell, Engine, FogChoice, Key, OutOfRange, Request, Setup};
use fogtab_scenario::schema::Setting;
use fogtab_scenario::{Carrier, ErrorKind, defaults};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

const CHUNK: usize = 256;
/// A batch by effective radius takes longer to set up, so more points share that cost.
const DROPLET_CHUNK: usize = 4 * CHUNK;

/// The attributes of the Python class `Query`.
#[derive(FromPyObject)]
pub struct Query<'py> {
    size: usize,
    is_wavelength: bool,
    /// The frequency in GHz, or the wavelength in µm if `is_wavelength` is set.
    carrier: Array<'py>,
    /// The array arguments by name. The values of `fog` are indices into `fog_names`.
    arrays: Vec<(String, Array<'py>)>,
    fog_names: Vec<String>,
    contrast_percent: f64,
    out_of_range: String,
    table: Option<Bound<'py, Table>>,
}

/// A query that holds no Python objects, so that it can be evaluated without the GIL.
pub struct Points<'a> {
    size: usize,
    is_wavelength: bool,
    wave: Column<'a>,
    temperature_c: Column<'a>,
    visibility_km: Option<Column<'a>>,
    /// Indices into `fogs`.
    fog: Option<Column<'a>>,
    lwc_g_m3: Option<Column<'a>>,
    effective_radius_um: Option<Column<'a>>,
    droplets_per_cm3: Option<Column<'a>>,
    measured: Option<MeasuredLosses<'a>>,
    fogs: Vec<FogChoice>,
    contrast: Contrast,
    out_of_range: OutOfRange,
    /// The names of the arguments that were given.
    keys: Vec<&'a str>,
    pub engine: Engine<'a>,
}

impl Query<'_> {
    pub fn points(
        &self,
        is_exact: bool,
        water: Option<&Water>,
        spectrum: Option<&Spectrum>,
    ) -> PyResult<Points<'_>> {
        let contrast = defaults::contrast(self.contrast_percent)
            .map_err(|reason| rejected(ErrorKind::OutOfRange, Setting::Contrast, reason))?;
        let out_of_range = out_of_range_named(&self.out_of_range)?;
        let mut setup = Setup::default();
        setup.table = self.table.as_ref().map(|table| table.get().inner());
        (setup.is_exact, setup.spectrum) = (is_exact, spectrum.map(|spectrum| spectrum.0.clone()));
        setup.water = water.map(|water| water.0.clone());
        (setup.contrast, setup.out_of_range) = (contrast, out_of_range);
        let engine = Engine::new(setup).map_err(exception)?;
        let column = |name: &str| Column::named(&self.arrays, name, self.size);
        Ok(Points {
            size: self.size,
            is_wavelength: self.is_wavelength,
            wave: Column::new(&self.carrier, self.size)?,
            temperature_c: column("temperature_c")?
                .ok_or_else(|| PyTypeError::new_err("temperature_c must be a number"))?,
            visibility_km: column("visibility_km")?,
            fog: column("fog")?,
            lwc_g_m3: column("lwc_g_m3")?,
            effective_radius_um: column("effective_radius_um")?,
            droplets_per_cm3: column("droplets_per_cm3")?,
            measured: MeasuredLosses::find(column)?,
            contrast,
            out_of_range,
            fogs: self
                .fog_names
                .iter()
                .map(|name| engine.find_fog(name))
                .collect::<Result<_, _>>()
                .map_err(|reason| rejected(ErrorKind::Unreadable, Setting::Fog, reason))?,
            keys: self.arrays.iter().map(|array| array.0.as_str()).collect(),
            engine,
        })
    }
}

impl Points<'_> {
    fn carrier(&self, index: usize) -> Carrier {
        if self.is_wavelength {
            Carrier::from_um(self.wave.at(index))
        } else {
            Carrier::from_ghz(self.wave.at(index))
        }
    }

    fn has_range(&self) -> bool {
        let others =
            [self.visibility_km, self.fog, self.effective_radius_um, self.droplets_per_cm3];
        self.fogs.contains(&FogChoice::ANY)
            || (self.lwc_g_m3.is_some() && others.iter().all(Option::is_none))
    }

    pub fn request(&self, index: usize) -> Request {
        let at = |column: Option<Column<'_>>| column.map(|column| column.at(index));
        let mut request = Request::new(self.carrier(index));
        request.visibility_km = at(self.visibility_km);
        request.fog = at(self.fog).map(|code| self.fogs[code as usize]);
        request.lwc_g_m3 = at(self.lwc_g_m3);
        request.effective_radius_um = at(self.effective_radius_um);
        request.droplets_per_cm3 = at(self.droplets_per_cm3);
        request.temperature_c = self.temperature_c.at(index);
        request.measured = self.measured.map(|losses| losses.at(index));
        request
    }

    fn answer(&self, index: usize, request: &Request) -> PyResult<Option<Answer>> {
        self.checked(index, self.engine.answer(request))
    }

    /// Raises the error of one point. With `out_of_range="nan"`, a point that is out of range gives
    /// `None`.
    #[inline(always)]
    pub fn checked<T>(
        &self,
        index: usize,
        result: Result<T, fogtab_scenario::Error>,
    ) -> PyResult<Option<T>> {
        match result {
            Ok(answer) => Ok(Some(answer)),
            Err(error)
                if self.out_of_range == OutOfRange::Empty && error.query_error().is_some() =>
            {
                Ok(None)
            }
            Err(error) => {
                let error = error.among(|input| self.keys.contains(&input.declaration().key));
                Err(exception_at(index, self.size, error))
            }
        }
    }

    /// Fills `out` with a fast batch lookup, and leaves NaN at each point that it cannot handle.
    fn fill_by_batches(&self, table: Option<&fogtab::Table<'_>>, start: usize, out: &mut [f64]) {
        let table_at = |wave| table.unwrap_or_else(|| fogtab::Table::built_in_for(wave));
        let temperature = |index| Temperature::from_celsius(self.temperature_c.at(index));
        let by_droplets = |points: &[DropletPoint], out: &mut [Attenuation]| {
            table_at(points[0].wave).droplet_attenuation_batch(points, out)
        };
        let point_of = |index, droplets| {
            DropletPoint::new(self.carrier(index).wave, droplets, temperature(index))
        };
        let Self { visibility_km, fog, lwc_g_m3, effective_radius_um, droplets_per_cm3, .. } =
            *self;
        match [visibility_km, fog, lwc_g_m3, effective_radius_um, droplets_per_cm3] {
            _ if self.measured.is_some() => out.fill(f64::NAN),
            [Some(visibility_km), Some(fog), None, None, None] => {
                let fogs: Vec<Fog> = self
                    .fogs
                    .iter()
                    .map(|&index| Fog::named(self.engine.fog_name(index)))
                    .collect();
                let point = |index| {
                    let visibility =
                        Visibility::from_km(visibility_km.at(index)).reported_at(self.contrast);
                    let fog = fogs[fog.at(index) as u32 as usize];
                    Point::new(self.carrier(index).wave, visibility, fog, temperature(index))
                };
                in_batches::<CHUNK, _>(start, out, point, |points, out| {
                    table_at(points[0].wave).attenuation_batch(points, out)
                });
            }
            [None, None, Some(lwc_g_m3), Some(radius_um), None] => {
                let point =
                    |index| point_of(index, Droplets::new(lwc_g_m3.at(index), radius_um.at(index)));
                in_batches::<DROPLET_CHUNK, _>(start, out, point, by_droplets);
            }
            [None, None, Some(lwc_g_m3), None, Some(per_cm3)] => {
                let point = |index| {
                    point_of(index, Droplets::with_number(lwc_g_m3.at(index), per_cm3.at(index)))
                };
                in_batches::<DROPLET_CHUNK, _>(start, out, point, by_droplets);
            }
            _ => out.fill(f64::NAN),
        }
    }
}

/// Passes the points from `start` to `batch`, `N` at a time.
fn in_batches<const N: usize, P>(
    start: usize,
    out: &mut [f64],
    point: impl Fn(usize) -> P,
    batch: impl Fn(&[P], &mut [Attenuation]) -> Result<(), BatchError>,
) {
    let (mut points, mut answers) = (Vec::with_capacity(N), [Attenuation::default(); N]);
    for (first, out) in (start..).step_by(N).zip(out.chunks_mut(N)) {
        points.clear();
        points.extend((first..first + out.len()).map(&point));
        // A point that fails becomes NaN, and the caller evaluates it again to get the error.
        let _ = batch(&points, &mut answers[..out.len()]);
        out.iter_mut().zip(&answers).for_each(|(out, answer)| *out = answer.db_per_km());
    }
}

/// The fast path for scalar arguments. On `None`, the caller takes the general path, which
/// reports the error.
#[pyfunction]
pub fn attenuation_scalar(
    carrier: f64,
    is_wavelength: bool,
    visibility_km: f64,
    fog: &str,
    temperature_c: f64,
    table: Option<&Bound<'_, Table>>,
) -> Option<f64> {
    let wave = if is_wavelength { Wave::from_um(carrier) } else { Wave::from_ghz(carrier) };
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
    fill(py, [1, points.size], [64 * CHUNK; 2], |start, mut out, _| {
        let out = out
            .as_slice_mut()
            .ok_or_else(|| PyValueError::new_err("the result is not contiguous"))?;
        points.fill_by_batches(table, start, out);
        for (index, out) in (start..).zip(out).filter(|(_, out)| out.is_nan()) {
            *out = points
                .answer(index, &points.request(index))?
                .and_then(|answer| answer.quantities)
                .map_or(f64::NAN, |found| found.attenuation.db_per_km());
        }
        Ok(())
    })
}

/// Describes how a result is encoded as one row of numbers for each key.
#[derive(IntoPyObject)]
pub struct Layout {
    keys: Vec<&'static str>,
    /// The keys whose rows hold 1 for true.
    bool_keys: Vec<&'static str>,
    /// The keys whose rows hold indices into `fogs`.
    text_keys: Vec<&'static str>,
    fogs: Vec<String>,
}

/// Whether Python returns this key. Keys that only repeat an argument are omitted.
#[inline(always)]
pub fn is_returned(key: Key, has_range: bool) -> bool {
    key.is_asked(false, has_range) && !key.is_echo()
}

impl Layout {
    pub fn of(engine: &Engine<'_>, wanted: impl Fn(Key) -> bool + Copy) -> Self {
        let keys = Key::ALL.iter().filter(|&&key| wanted(key));
        let names = |holds: fn(Cell<'_>) -> bool| {
            keys.clone().filter(|key| holds(key.blank())).map(|key| key.name()).collect()
        };
        Self {
            keys: names(|_| true),
            bool_keys: names(|cell| matches!(cell, Cell::Truth(_))),
            text_keys: names(|cell| matches!(cell, Cell::Text(_))),
            fogs: engine.fog_names().map(Into::into).collect(),
        }
    }

    #[inline(always)]
    pub fn number(&self, cell: Cell<'_>) -> f64 {
        let index = |name| self.fogs.iter().position(|fog| fog == name).map(|index| index as f64);
        match cell {
            Cell::Number(number) => number,
            Cell::Truth(truth) => Some(truth.into()),
            Cell::Text(name) => name.and_then(index),
        }
        .unwrap_or(f64::NAN)
    }
}

/// Returns an array with a row for each key and a column for each point, and its layout.
#[pyfunction]
pub fn quantities<'py>(
    py: Python<'py>,
    query: Query<'py>,
    is_exact: bool,
    water: Option<&Bound<'py, Water>>,
    spectrum: Option<&Bound<'py, Spectrum>>,
    keys: Option<Vec<String>>,
) -> PyResult<(Layout, Rows<'py>)> {
    let mut points = query.points(is_exact, water.map(Bound::get), spectrum.map(Bound::get))?;
    let has_range = points.has_range();
    let available = Key::ALL.iter().filter(|&&key| is_returned(key, has_range));
    let selection = Selection::new(keys, available.map(|key| key.name()), |name| {
        Key::ALL.iter().any(|&key| is_returned(key, true) && key.name() == name)
    })?;
    let wanted = |key: Key| is_returned(key, has_range) && selection.has(key.name());
    points.engine.limit_to(wanted);
    let layout = Layout::of(&points.engine, wanted);
    let is_wanted: [bool; Key::ALL.len()] = std::array::from_fn(|index| wanted(Key::ALL[index]));
    let chunk = if is_exact { 1 } else { 4 * CHUNK };
    let rows = fill(py, [layout.keys.len(), points.size], [chunk; 2], |start, mut out, _| {
        for (index, mut cells) in (start..).zip(out.columns_mut()) {
            let request = points.request(index);
            let Some(answer) = points.answer(index, &request)? else {
                cells.fill(f64::NAN);
                continue;
            };
            // `each_cell` asks about the keys in order, and comparing their names would be slow.
            let (position, mut row) = (std::cell::Cell::new(0), 0);
            points.engine.each_cell(
                #[inline(always)]
                |key| {
                    is_wanted[position.replace(position.get() + 1)] && is_returned(key, has_range)
                },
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
    warn(py, points.engine.note())?;
    Ok((layout, rows))
}
