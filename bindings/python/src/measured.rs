//! Measurements of fog: a droplet size distribution, or a specific attenuation.

use crate::arrays::Column;
use crate::fault::exception;
use crate::schema::text_options;
use fogtab::{Attenuation, Wave};
use fogtab_scenario::names;
use fogtab_scenario::schema::Setting;
use fogtab_scenario::{Error, MeasuredLoss};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(FromPyObject)]
enum Source {
    File(PathBuf),
    Bins(Vec<f64>, Vec<f64>),
}

#[pyclass(frozen, module = "fogtab._native")]
pub struct Spectrum(pub fogtab_generator::Spectrum);

#[pymethods]
impl Spectrum {
    #[new]
    fn new(source: Source, options: Vec<(String, String)>) -> PyResult<Self> {
        let spectrum = match source {
            Source::File(path) => names::spectrum_with(&path, &text_options(&options)?),
            Source::Bins(radii_um, concentrations_per_cm3) => {
                fogtab_generator::Spectrum::new(&radii_um, &concentrations_per_cm3)
                    .map_err(|error| Error::from(error).concerning(Setting::Spectrum))
            }
        };
        spectrum.map(Self).map_err(exception)
    }
}

/// The refractive index that the argument `water` describes.
#[pyclass(frozen, module = "fogtab._native")]
pub struct Water(pub fogtab_generator::Water);

#[pymethods]
impl Water {
    #[new]
    fn new(text: &str, options: Vec<(String, String)>) -> PyResult<Self> {
        names::water_with(text, &text_options(&options)?).map(Self).map_err(exception)
    }
}

/// The measured specific attenuation at each point, with its frequency or wavelength.
#[derive(Clone, Copy)]
pub struct MeasuredLosses<'a> {
    pub db_per_km: Column<'a>,
    pub wave: Column<'a>,
    to_wave: fn(f64) -> Wave,
}

impl<'a> MeasuredLosses<'a> {
    /// Reads the `measured_*` arguments, if any were given. `column` finds an argument by name.
    pub fn find(column: impl Fn(&str) -> PyResult<Option<Column<'a>>>) -> PyResult<Option<Self>> {
        let waves = (column("measured_frequency_ghz")?, column("measured_wavelength_um")?);
        match (column("measured_db_per_km")?, waves) {
            (None, (None, None)) => Ok(None),
            (Some(db_per_km), (Some(wave), None)) => {
                Ok(Some(Self { db_per_km, wave, to_wave: Wave::from_ghz }))
            }
            (Some(db_per_km), (None, Some(wave))) => {
                Ok(Some(Self { db_per_km, wave, to_wave: Wave::from_um }))
            }
            _ => Err(PyTypeError::new_err(
                "give measured_db_per_km with exactly one of measured_frequency_ghz and measured_wavelength_um",
            )),
        }
    }

    pub fn at(self, index: usize) -> MeasuredLoss {
        let attenuation = Attenuation::from_db_per_km(self.db_per_km.at(index));
        MeasuredLoss::new(attenuation, (self.to_wave)(self.wave.at(index)))
    }
}
