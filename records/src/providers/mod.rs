//! The file formats of weather data providers.

mod description;
pub(crate) mod ghcnh;
mod known;

pub(crate) use description::{ColumnSpec, Detect, MAX_SKY_CELLS, Provider, RainPeriod, Zone};
pub(crate) use known::{PROVIDERS, is_us_code};
