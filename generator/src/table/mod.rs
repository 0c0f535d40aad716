//! Builds lookup tables, measures their error and holds the result.

mod audit;
mod build;
mod nodes;
mod progress;
mod refine;
pub(crate) mod sample;
mod stored;
mod trim;

pub use audit::{ErrorMap, Finding, Verification, error_map, verify};
pub use build::generate;
pub use progress::Progress;
pub use stored::StoredTable;
