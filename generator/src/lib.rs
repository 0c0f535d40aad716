//! Calculates fog attenuation from Mie theory, and builds the lookup tables that [`fogtab`]
//! interpolates.
//!
//! - To build a table, parse a [`Spec`], pass it to [`generate`], and call [`StoredTable::save`].
//!   [`verify`] checks an existing table.
//! - To calculate one point without a table, use [`exact`] for a fog type, [`exact_droplets`] for a
//!   liquid water content and effective radius, or [`exact_spectrum`] for a measured droplet size
//!   distribution.
//! - [`phase_function`] gives the angular distribution of the scattered light.
//! - [`sphere`] gives the Mie efficiencies of one sphere, and [`Water`] gives the refractive index
//!   of liquid water.
//!
//! # Examples
//!
//! Build a table for 275 to 325 GHz, and compare its specific attenuation with the direct integral:
//!
//! ```
//! use fogtab::{Fog, Temperature, Visibility, Wave};
//! use fogtab_generator::{FogModel, Spec, exact, generate};
//!
//! let spec = Spec::from_toml(r#"frequency = { from = "275 GHz", to = "325 GHz" }"#)?;
//! let built = generate(&spec, |_| {})?;
//!
//! let wave = Wave::from_ghz(300.0);
//! let visibility = Visibility::from_m(80.0);
//! let temperature = Temperature::from_celsius(4.0);
//! let interpolated = built.table().attenuation(wave, visibility, Fog::ADVECTION, temperature)?;
//! let fog = FogModel::named("advection")?;
//! let integrated = exact(spec.water(), wave, visibility, &fog, temperature)?.attenuation;
//! assert!((interpolated.db_per_km() / integrated.db_per_km() - 1.0).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The source modules follow the calculation: `water`, `sphere`, `drops`, `integral`, `table` and
//! `file`. Tables are built on the current rayon thread pool, and nothing is printed.
//!
//! By default, HDF5 files are written in pure Rust. The feature `libhdf5` uses the system's HDF5
//! library instead.

mod binned;
pub mod comparison;
mod drops;
mod error;
mod exact;
mod file;
mod fog;
mod integral;
mod phase_function;
mod spec;
mod sphere;
mod table;
mod timing;
mod water;

pub use binned::BinOptics;
pub use drops::{BinColumns, Spectrum};
pub use error::Error;
pub use exact::{RADIUS_RANGE_UM, VISIBILITY_RANGE_KM, exact, exact_droplets, exact_spectrum};
pub use file::atomic;
pub use fog::FogModel;
pub use phase_function::{Scatterers, phase_function, sphere_phase_function};
pub use spec::Spec;
pub use sphere::{Efficiencies, sphere};
pub use table::{
    ErrorMap, Finding, Progress, StoredTable, Verification, error_map, generate, verify,
};
#[doc(hidden)]
pub use timing::Workload;
pub use water::{RefractiveIndex, Water};
