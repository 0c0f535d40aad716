//! The Mie integral over fog droplets, and the builder of [`fogtab`]'s tables.
//!
//! ```
//! use fogtab::{Fog, Temperature, Visibility, Wave};
//! use fogtab_generator::{FogModel, Spec, Water, exact, generate};
//!
//! let spec = Spec::from_toml(r#"frequency = { from = "275 GHz", to = "325 GHz" }"#)?;
//! let built = generate(&spec, |_| {})?;
//!
//! let (wave, visibility, temperature) = (Wave::from_ghz(300.0), Visibility::from_m(80.0), Temperature::from_celsius(4.0));
//! let fast = built.table().attenuation(wave, visibility, Fog::ADVECTION, temperature)?;
//! let fog = FogModel::named("advection")?;
//! let slow = exact(&Water::named("ellison-tkc")?, wave, visibility, &fog, temperature)?.attenuation;
//! assert!((fast.db_per_km() / slow.db_per_km() - 1.0).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The modules follow the pipeline: water, sphere, drops, integral, table, file. Work is spread
//! over the current rayon pool, and nothing is printed.
//!
//! With the feature `libhdf5`, HDF5 is written through the system's library.

mod binned;
pub mod comparison;
mod drops;
mod error;
mod exact;
mod file;
mod fog;
mod integral;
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
pub use spec::Spec;
pub use sphere::{Efficiencies, sphere};
pub use table::{
    ErrorMap, Finding, Progress, StoredTable, Verification, error_map, generate, verify,
};
#[doc(hidden)]
pub use timing::Workload;
pub use water::{RefractiveIndex, Water};
