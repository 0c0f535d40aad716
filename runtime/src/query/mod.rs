//! A table, and the ways to ask it.

#[cfg(feature = "ndarray")]
mod arrays;
pub(crate) mod batch;
pub(crate) mod channel;
mod droplets;
mod quantities;
mod rain;
pub(crate) mod table;
