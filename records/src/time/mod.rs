//! The timestamp of each row, and the time interval that it represents.

pub(crate) mod clock;
pub(crate) mod timeline;
