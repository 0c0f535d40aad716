//! Every input, declared once. The front ends build their flags, arguments and fields from this.
//!
//! ```
//! use fogtab_scenario::schema::Setting;
//!
//! let rain_top = Setting::with_flag("rain-top").ok_or("unknown")?;
//! assert_eq!(rain_top.declaration().key, "rain_top_km");
//! assert_eq!(rain_top.declaration().needs, [Setting::Rain]);
//! # Ok::<(), &str>(())
//! ```

pub(crate) mod inputs;
mod kinds;
mod lookup;
mod python;
pub(crate) mod rules;

pub use inputs::{Declaration, Setting};
pub use kinds::{DefaultValue, Group, Kind, Task};
pub use python::Python;
