//! From 1 to 15 THz: the built-in lines of water, or the caller's own. docs/physics.md has the formulas.

mod census;
pub(in crate::link) mod continuum;
pub(in crate::link) mod list;
pub(in crate::link) mod shape;
pub(in crate::link) mod water;
