//! Rain attenuation.

pub(super) mod choice;
pub(super) mod p838;
