//! The specific attenuation by gases, fog and rain at one frequency, precomputed for any weather.
//!
//! `gas` fits a polynomial to the sum over the absorption lines, and `fog` and `rain` reduce their
//! tables to small `sheets` that stay in the first-level cache. `fit` evaluates the three at one
//! point, and `block` at many. `check` compares them with the models, which `link_table` calls
//! wherever the fits do not apply.

mod block;
mod chebyshev;
mod check;
mod conditions;
mod fit;
mod fog;
mod gas;
mod link_table;
mod parts;
mod rain;
mod sheets;
mod state;

pub use link_table::LinkTable;
pub use parts::AttenuationParts;
pub use state::{DropletSize, LiquidWater, WeatherState};
