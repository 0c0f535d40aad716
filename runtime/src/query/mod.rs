//! The table type and its queries.

#[cfg(feature = "ndarray")]
mod arrays;
pub(crate) mod batch;
pub(crate) mod channel;
pub(crate) mod droplet_batch;
mod droplets;
pub(crate) mod point;
mod quantities;
pub(crate) mod rain;
pub(crate) mod table;
