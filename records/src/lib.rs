//! Reads weather station data into one time series of observations.
//!
//! The crate recognises the formats of several weather services, raw METAR reports and generic
//! delimited text. It converts units, turns rain amounts into rain rates, rejects implausible data
//! and fills gaps. It calculates no attenuation: for link availability, use the `weather` module of
//! `fogtab-scenario`.
//!
//! Start with [`unpack`], which opens a plain, gzip or zip file, and [`Series::read`], which
//! returns the [`Observation`]s.
//!
//! # Example
//!
//! Both rows of this file have low visibility, but the air in the second is too dry for fog.
//!
//! ```
//! use fogtab_records::{Assumed, Cause, Options, Series, unpack};
//!
//! let text = "time,visibility_m,temperature_f,humidity_percent\n\
//!             2025-02-08 05:00,200,41,100\n\
//!             2025-02-08 06:00,400,,12\n";
//! let files = unpack("pier.csv".into(), Box::new(text.as_bytes()))?;
//! let assumed = Assumed::new(10.0, 100.0, 1013.25, false);
//! let series = Series::read(files, &Options::default(), assumed, &mut |_| true)?;
//! assert_eq!(series.step_seconds(), Some(3600));
//!
//! let rows = series.rows();
//! assert_eq!(rows[0].visibility_km(), Some(0.2));
//! assert_eq!([rows[0].cause(), rows[1].cause()], [Cause::Droplets, Cause::Dry]);
//!
//! // The missing temperature is filled with the last reported value: 41 °F is 5 °C.
//! assert_eq!(rows[1].temperature_c(), 5.0);
//! assert_eq!(series.counts.temperature_filled, 1);
//! # Ok::<(), fogtab_input::Error>(())
//! ```

// Each file is read separately (`loader`), using `providers`, `columns`, `time`, `rain` and `checks`.
// The files are then joined (`join`), the usable rows are selected (`usable`) and their gaps are
// filled (`gaps`).

mod archive;
mod cell;
mod checks;
mod columns;
mod counts;
mod file;
mod gaps;
mod join;
mod loader;
mod metar;
mod observation;
mod options;
mod origin;
mod providers;
mod rain;
mod reader;
mod series;
mod site;
mod sky;
mod source;
mod time;
mod usable;
mod values;

pub use archive::unpack;
pub use counts::Counts;
pub use observation::{Cause, Observation};
pub use options::{Assumed, Options, Progress};
pub use origin::{Origin, UsedColumn};
pub use series::Series;
pub use site::{Site, by_day_km};
