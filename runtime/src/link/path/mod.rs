//! The losses, added up along a path.

pub(super) mod figures;
pub(super) mod geometry;
pub(super) mod level;
mod noise;
pub(super) mod slant;
