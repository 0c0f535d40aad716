//! When a row is, and how long it stands for.

pub(crate) mod clock;
pub(crate) mod timeline;
