//! The specific attenuation by gases, fog and rain at one frequency, precomputed for any weather.
//!
//! `gas` fits a polynomial to the sum over the absorption lines, and `fog` and `rain` reduce their
//! tables to small `sheets` that stay in the first-level cache. `fit` evaluates the three together,
//! and `link_table` checks them against the models and calls the models wherever they do not apply.

mod chebyshev;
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
