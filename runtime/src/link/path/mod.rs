//! Path loss and noise temperature on horizontal and slant paths.

pub(super) mod figures;
pub(super) mod geometry;
pub(super) mod horizontal;
mod noise;
pub(super) mod slant;
