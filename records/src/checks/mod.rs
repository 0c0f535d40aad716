//! Whether a record can be one site's weather.

pub(crate) mod plausibility;
pub(crate) mod stations;
