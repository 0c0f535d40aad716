//! Converts the arguments of `link` to a request for each point.

use crate::arrays::{Array, Column};
use crate::fault::{exception, rejected};
use crate::lines::Lines;
use crate::measured::{MeasuredLosses, Spectrum};
use crate::profile::Profile;
use crate::schema::settings_of;
use crate::states::States;
use crate::table::Table;
use fogtab::link::Cloud;
use fogtab::{Distance, Fog};
use fogtab_scenario::link::{Engine, Input, Request, parse_cloud};
use fogtab_scenario::schema::{Python as Syntax, Setting};
use fogtab_scenario::{Error, ErrorKind};
use pyo3::prelude::*;

/// The base and top of a cloud in km, its liquid water content in g/m³ and its effective radius in µm.
type CloudNumbers = (f64, f64, f64, Option<f64>);

/// Parses a cloud layer in the form that `--cloud` takes.
#[pyfunction]
pub fn cloud_numbers(text: &str) -> PyResult<CloudNumbers> {
    let cloud = parse_cloud(text)
        .map_err(|reason| rejected(ErrorKind::Unreadable, Setting::Cloud, reason))?;
    Ok((cloud.base.km(), cloud.top.km(), cloud.lwc_g_m3, cloud.effective_radius_um))
}

fn clouds_of(list: &Bound<'_, PyAny>) -> PyResult<Vec<Cloud>> {
    let to_cloud = |(base_km, top_km, lwc_g_m3, radius_um): CloudNumbers| {
        Cloud::new(Distance::from_km(base_km), Distance::from_km(top_km), lwc_g_m3, radius_um)
    };
    Ok(list.extract::<Vec<_>>()?.into_iter().map(to_cloud).collect())
}

/// The attributes of the Python class `LinkQuery`.
#[derive(FromPyObject)]
pub struct LinkQuery<'py> {
    pub size: usize,
    /// The array arguments by name. The values of `fog` are indices into `fog_names`.
    arrays: Vec<(String, Array<'py>)>,
    fog_names: Vec<String>,
    /// The arguments that have one value for all points, by name.
    numbers: Vec<(String, f64)>,
    texts: Vec<(String, String)>,
    #[pyo3(from_py_with = clouds_of)]
    clouds: Vec<Cloud>,
    pub table: Option<Bound<'py, Table>>,
    pub rain_table: Option<Bound<'py, Table>>,
    pub lines: Option<Bound<'py, Lines>>,
    pub spectrum: Option<Bound<'py, Spectrum>>,
    pub profile: Option<Bound<'py, Profile>>,
}

/// A [`LinkQuery`] that holds no Python objects, so that it can be evaluated without the GIL.
pub struct Requests<'a> {
    pub engine: Engine<'a>,
    template: Request,
    columns: Vec<(Input, Column<'a>)>,
    fog: Option<Column<'a>>,
    fogs: Vec<Fog>,
    measured: Option<MeasuredLosses<'a>>,
}

impl LinkQuery<'_> {
    /// Whether one point may take a millisecond or more.
    pub fn is_costly(&self) -> bool {
        self.lines.is_some() || self.spectrum.is_some() || self.profile.is_some()
    }

    /// The number of frequencies of a band that can be prepared in well under a second.
    pub fn chunk_size(&self) -> usize {
        match (&self.spectrum, &self.lines) {
            (Some(_), _) => 1 << 4,
            (None, Some(_)) => 1 << 12,
            (None, None) => 1 << 16,
        }
    }

    /// Whether the query has an argument that may have no effect, and so may need a warning.
    pub fn has_options(&self) -> bool {
        let has_gas = self.arrays.iter().any(|array| array.0 == Input::Gas.key());
        let has_tables = self.table.is_some() || self.rain_table.is_some() || self.lines.is_some();
        has_gas || has_tables || !self.numbers.is_empty() || !self.texts.is_empty()
    }

    pub fn requests(&self) -> PyResult<Requests<'_>> {
        let column = |key: &str| Column::named(&self.arrays, key, self.size);
        let given = Input::ALL.iter().filter_map(|&input| {
            Some(column(input.key()).transpose()?.map(|column| (input, column)))
        });
        let (columns, fog) = (given.collect::<PyResult<_>>()?, column("fog")?);
        let measured = MeasuredLosses::find(column)?;
        let settings = settings_of(&self.numbers, &self.texts)?;
        let build = || {
            let [table, rain_table] = [&self.table, &self.rain_table]
                .map(|table| table.as_ref().map(|table| table.get().inner()));
            let engine = Engine::new(
                table,
                rain_table,
                self.lines.as_ref().map(|lines| lines.get().files.list()).transpose()?,
            )?
            .with_clouds(&self.clouds)
            .with_syntax(&Syntax);
            let profile = self.profile.as_ref().map(|profile| &profile.get().0);
            let engine = profile.map_or(engine, |profile| engine.with_profile(profile));
            let engine = match &self.spectrum {
                Some(spectrum) => engine.with_spectrum(&spectrum.get().0)?,
                None => engine,
            };
            let template = settings.request(&engine)?;
            let fogs = self
                .fog_names
                .iter()
                .map(|name| {
                    engine
                        .find_fog(name)
                        .map_err(|reason| Error::from(reason).concerning(Setting::Fog))
                })
                .collect::<Result<_, _>>()?;
            Ok::<_, Error>(Requests { engine, template, columns, fog, fogs, measured })
        };
        build().map_err(exception)
    }
}

impl Requests<'_> {
    pub fn at(&self, index: usize) -> Request {
        *self.move_to(index, &mut { self.template })
    }

    /// Updates the request of another point to the point at `index`, which avoids a copy.
    #[inline]
    pub fn move_to<'r>(&self, index: usize, request: &'r mut Request) -> &'r Request {
        for &(input, column) in &self.columns {
            request.set(input, column.at(index));
        }
        request.fog = self.fog.map(|codes| self.fogs[codes.at(index) as usize]);
        request.measured = self.measured.map(|losses| losses.at(index));
        request
    }

    /// Returns a request with every input that any point has, to decide which keys are reported.
    /// Its values are placeholders, and may be invalid.
    pub fn outline(&self) -> Request {
        let mut request = self.template;
        for &(input, _) in &self.columns {
            request.set(input, 0.0);
        }
        request.fog =
            self.fogs.iter().copied().find(|&fog| fog == Fog::ANY).or(self.fogs.first().copied());
        request
    }

    /// The weather of each point for a link table, if a weather state can hold these arguments.
    pub fn states(&self) -> Option<States<'_>> {
        let column = |input| Some(self.columns.iter().find(|column| column.0 == input)?.1);
        // A masked fog type arrives as a frequency of NaN, which a state does not hold.
        if column(Input::Frequency).or(column(Input::Wavelength))?.has_nan() {
            return None;
        }
        let fog = self.fog.map(|codes| (codes, &self.fogs[..]));
        States::of(column, fog, self.template.contrast.unwrap_or_default())
    }

    /// Whether the points at two indices are equal apart from their frequency or wavelength.
    pub fn differ_only_in_frequency(&self, a: usize, b: usize) -> bool {
        let others = self
            .columns
            .iter()
            .filter(|column| !matches!(column.0, Input::Frequency | Input::Wavelength));
        let measured = self.measured.into_iter().flat_map(|losses| [losses.db_per_km, losses.wave]);
        others
            .map(|column| column.1)
            .chain(self.fog)
            .chain(measured)
            .all(|column| column.at(a) == column.at(b))
    }
}
