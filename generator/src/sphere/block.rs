//! What the series gives for eight spheres.

use super::vector::LANES;

/// The efficiencies that add up over droplets.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Scattering,
    Absorption,
    Backscatter,
    /// g × Qsca
    Forward,
    Phase,
}

pub(crate) const PARTS: usize = 5;

/// Each [`Part`], for each sphere.
pub(crate) type Block = [[f64; LANES]; PARTS];
