//! The loss to droplets: a fog, the haze that it thins to, or what was measured.

mod choice;
pub(super) mod haze;
pub(super) mod part;
