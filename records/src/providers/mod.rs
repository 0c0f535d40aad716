//! The file formats of weather data providers.

mod description;
mod known;

pub(crate) use description::{Fall, Known, MAX_SKY_CELLS, Provider, Sign, Zone};
pub(crate) use known::{PROVIDERS, is_us_code};
