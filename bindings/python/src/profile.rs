//! A measured profile of the atmosphere, for the `profile` argument of `link`.

use crate::fault::exception;
use crate::record::Source;
use crate::schema::text_options;
use fogtab_scenario::link::ProfileData;
use pyo3::prelude::*;

#[pyclass(frozen, module = "fogtab._native")]
pub struct Profile(pub ProfileData);

#[pymethods]
impl Profile {
    #[new]
    fn new(source: Source<'_>, options: Vec<(String, String)>) -> PyResult<Self> {
        let lines = source.lines()?.with(&text_options(&options)?).map_err(exception)?;
        ProfileData::read(lines).map(Self).map_err(exception)
    }
}
