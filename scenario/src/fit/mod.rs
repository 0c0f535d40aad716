//! Fits a site-specific fog model to measurements, as `fogtab fit` does.
//!
//! The measurements are visibility, and either liquid water content or specific attenuation. An
//! effective radius can replace the visibility beside a liquid water content. The model is a
//! power law between liquid water content and visibility. [`Fit::spec`] is a specification from
//! which a fog attenuation table for the site can be generated.
//!
//! # Examples
//!
//! Recover the power law W = 0.01 g/m³ × V^-1.2 from 40 synthetic measurements:
//!
//! ```
//! use fogtab_input::{Lines, Values};
//! use fogtab_scenario::fit::{Fit, Options};
//!
//! let km: Vec<f64> = (0..40).map(|row| 0.05 + 0.02 * f64::from(row * 7 % 40)).collect();
//! let lwc: Vec<f64> = km.iter().map(|km| 0.01 * km.powf(-1.2)).collect();
//! let columns = [("visibility_km", Values::Numbers(&km)), ("lwc_g_m3", Values::Numbers(&lwc))];
//!
//! let fit = Fit::of(Lines::of_columns(&columns)?, &Options::default())?;
//! assert!((fit.lwc_at_1km_g_m3 - 0.01).abs() < 1e-9);
//! assert!((fit.lwc_exponent + 1.2).abs() < 1e-9);
//! assert!(fit.spec.contains("[fog.site-high]"));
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
