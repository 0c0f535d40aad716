//! Rain attenuation.

mod choice;
pub(super) mod p838;
