//! Converts rain gauge readings to a rain rate for each row.

pub(crate) mod spread;
pub(crate) mod totals;
