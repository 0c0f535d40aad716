//! Line-by-line gaseous absorption from 1 to 15 THz, from the built-in water vapour lines or from a
//! line list in HITRAN's parameters. `shape` has the equations that both use.

mod completeness;
pub(in crate::link) mod continuum;
pub(in crate::link) mod list;
pub(in crate::link) mod shape;
pub(in crate::link) mod water;
