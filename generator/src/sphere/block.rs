//! The results of the Mie series for eight spheres.

use super::vector::LANES;

/// The efficiencies that can be summed over droplets.
#[derive(Clone, Copy)]
pub(crate) enum Component {
    Scattering,
    Absorption,
    Backscatter,
    /// g × Qsca
    WeightedAsymmetry,
    Phase,
}

pub(crate) const COMPONENTS: usize = 5;

/// Each [`Component`], for each sphere.
pub(crate) type Block = [[f64; LANES]; COMPONENTS];
