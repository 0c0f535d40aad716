//! The loss to rain.

mod choice;
pub(super) mod p838;
