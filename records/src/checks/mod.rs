//! Checks that the data are plausible weather from a single site.

pub(crate) mod plausibility;
pub(crate) mod stations;
pub(crate) mod times;
