//! A link through a site's weather record: how often it fails, and why.
//!
//! ```
//! use fogtab_scenario::link::{Engine, Input, Request};
//! use fogtab_scenario::weather::{Options, Record, Values};
//!
//! let (engine, mut request) = (Engine::default(), Request::default());
//! request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0).set(Input::Budget, 152.0);
//! request.fog = Some(engine.find_fog("sea")?);
//! let columns = [("visibility_m", Values::Numbers(&[9000.0, 50.0, 4000.0, 7000.0]))];
//! let record = Record::from_columns(&columns, &Options::default(), &request, &mut |_| true)?;
//! let analysis = record.analyse(&engine, &mut |_| true)?;
//! assert_eq!(analysis.availability.map(|found| found.percent), Some(75.0));
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod analysis;
mod counts;
mod keys;
mod losses;
mod notes;
mod record;
mod rows;
mod statistics;

pub use analysis::{Analysis, Level};
pub use counts::Count;
pub use fogtab_input::Values;
pub use fogtab_records::{Options, Progress, Site};
pub use record::Record;
pub use statistics::{Availability, Part};
