//! Link availability and attenuation statistics from weather station data.
//!
//! Read the data into a [`Record`], from files or from columns in memory, and call
//! [`Record::analyse`]. It evaluates the link for every observation and weights each by the time
//! that it represents. The resulting [`Analysis`] has the availability, the outage hours by cause,
//! the worst month and the attenuation exceeded for p % of the time. [`Record::write_rows`] gives
//! the losses of each observation as CSV.
//!
//! # Example
//!
//! A 300 GHz link over 1 km has a link budget of 152 dB. Dense fog causes an outage in one of four
//! hours.
//!
//! ```
//! use fogtab_scenario::link::{Engine, Input, Request};
//! use fogtab_scenario::weather::{Count, Options, Record, Values};
//!
//! let engine = Engine::default();
//! let mut request = Request::default();
//! request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0).set(Input::Budget, 152.0);
//! request.fog = Some(engine.find_fog("advection")?);
//!
//! let times = ["2025-02-08 05:00", "2025-02-08 06:00", "2025-02-08 07:00", "2025-02-08 08:00"];
//! let columns = [
//!     ("time", Values::Text(&times)),
//!     ("visibility_m", Values::Numbers(&[9000.0, 50.0, 4000.0, 7000.0])),
//! ];
//! let record = Record::from_columns(&columns, &Options::default(), &request, &mut |_| true)?;
//! let analysis = record.analyse(&engine, &mut |_| true)?;
//! assert_eq!(analysis.count(Count::Used), 4);
//!
//! let availability = analysis.availability.expect("the request has a link budget");
//! assert_eq!(availability.percent, 75.0);
//! assert_eq!(availability.hours_lost_to_fog, 1.0);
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
