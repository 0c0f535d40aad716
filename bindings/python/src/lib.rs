//! The Rust extension module of the Python package, `fogtab._native`.
//!
//! The public API is in `python/fogtab`, which converts and broadcasts the arguments. It passes
//! each one here as a flat array that has either one value for every point or a single value.

#![allow(clippy::doc_lazy_continuation, reason = "the docs of Python classes are NumPy docstrings")]

mod arrays;
mod band;
mod fault;
mod fit;
mod interrupt;
mod kept_engine;
mod keys;
mod lines;
mod link;
mod link_table;
mod measured;
mod names;
mod parts;
mod phase_function;
mod profile;
mod query;
mod record;
mod requests;
mod schema;
mod series;
mod states;
mod table;
mod threads;
mod tones;
mod transfer;
mod weather;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::band::Band;
    #[pymodule_export]
    use crate::fit::fit;
    #[pymodule_export]
    use crate::lines::Lines;
    #[pymodule_export]
    use crate::link::link;
    #[pymodule_export]
    use crate::link_table::LinkTable;
    #[pymodule_export]
    use crate::measured::{Spectrum, Water};
    #[pymodule_export]
    use crate::names::number_strings;
    #[pymodule_export]
    use crate::parts::{fog_loss, free_space_loss, gas_attenuation};
    #[pymodule_export]
    use crate::phase_function::phase_function;
    #[pymodule_export]
    use crate::profile::Profile;
    #[pymodule_export]
    use crate::requests::cloud_numbers;
    #[pymodule_export]
    use crate::schema::{inputs, is_same_unit};
    #[pymodule_export]
    use crate::series::series;
    #[pymodule_export]
    use crate::transfer::transfer;
    #[pymodule_export]
    use crate::weather::availability;
    #[pymodule_export]
    const TEMPERATURE_C: f64 = fogtab_scenario::defaults::TEMPERATURE_C;
    #[pymodule_export]
    const HUMIDITY_PERCENT: f64 = fogtab_scenario::defaults::HUMIDITY_PERCENT;
    #[pymodule_export]
    const PRESSURE_HPA: f64 = fogtab_scenario::defaults::PRESSURE_HPA;
    #[pymodule_export]
    use crate::query::{attenuation, attenuation_scalar, quantities};
    #[pymodule_export]
    use crate::table::{Table, generate, table_from_bytes};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const GHZ_AT_1_UM: f64 = fogtab::Wave::from_um(1.0).ghz();
}
