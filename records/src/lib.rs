//! A weather station's files in, one series of observations out. It knows nothing of links.
//!
//! ```
//! use fogtab_records::{Assumed, Cause, Options, Series, unpack};
//!
//! let text = "time,visibility_m,humidity_percent\n2025-02-08 05:00,200,100\n2025-02-08 06:00,200,12\n";
//! let files = unpack("pier.csv".into(), Box::new(text.as_bytes()))?;
//! let air = Assumed::new(10.0, 100.0, 1013.25, false);
//! let (rows, seconds) = Series::read(files, &Options::default(), air, &mut |_| true)?.take_last(2);
//! assert!(rows[0].cause() == Cause::Droplets && rows[1].cause() == Cause::Dry);
//! assert_eq!(seconds, [3600.0; 2]);
//! # Ok::<(), fogtab_input::Error>(())
//! ```
//!
//! Each file is read on its own (`file`), with its `providers`, `columns`, `time`, `rain` and `checks`.
//! The files are then joined, the rows that count are picked (`usable`), and their gaps filled (`gaps`).

mod archive;
mod cell;
mod checks;
mod columns;
mod counts;
mod file;
mod gaps;
mod join;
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
