//! From what a gauge says to a rate for each row.

pub(crate) mod spread;
pub(crate) mod totals;
