//! A site's own fog, from its measurements of visibility and of water content or loss.
//!
//! ```
//! use fogtab_input::{Lines, Values};
//! use fogtab_scenario::fit::{Fit, Options};
//!
//! let km: Vec<f64> = (0..40).map(|row| 0.05 + 0.02 * f64::from(row * 7 % 40)).collect();
//! let water: Vec<f64> = km.iter().map(|km| 0.01 * km.powf(-1.2)).collect();
//! let columns = [("visibility_km", Values::Numbers(&km)), ("lwc_g_m3", Values::Numbers(&water))];
//! let fit = Fit::of(Lines::of_columns(&columns)?, &Options::default())?;
//! assert!((fit.lwc_exponent + 1.2).abs() < 1e-9 && fit.spec.contains("[fog.site-high]"));
//! # Ok::<(), fogtab_scenario::Error>(())
//! ```

mod answer;
mod keys;
mod law;
mod measurements;
mod options;
mod spec;

pub use answer::Fit;
pub use law::Spread;
pub use options::Options;
