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
//! The modules follow the pipeline: water, sphere, fog, integral, table, file. Work is spread
//! over the current rayon pool, and nothing is printed.

mod comparison;
mod engine;
mod error;
mod exact;
mod file;
mod fog;
#[doc(hidden)]
pub mod input;
mod integral;
mod spec;
mod sphere;
mod table;
mod water;

pub use error::Error;
pub use exact::{exact, exact_droplets, exact_spectrum};
pub use fog::{FogModel, Spectrum};
pub use spec::Spec;
pub use sphere::{Efficiencies, sphere};
pub use table::{Progress, StoredTable, generate};
pub use water::{RefractiveIndex, Water};

/// Shared with fogtab's own crates, which pin this crate's version. Not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::comparison::{kim_attenuation, p840_db_per_km_per_g_m3};
    pub use crate::engine::{Answer, Carrier, Engine, OutOfRange, Request, Setup};
    pub use crate::file::atomic::{check_writable, remove_unfinished, write_whole};
    pub use crate::file::check_table_path;
    pub use crate::file::csv::{push_number, push_text};
    pub use crate::sphere::{LANES, Series};
    pub use crate::table::audit::{ErrorMap, Finding, error_map, verify};
    pub use crate::table::sample::{resample, spheres_of};
}
