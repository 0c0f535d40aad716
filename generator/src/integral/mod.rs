//! The integral of the spheres' efficiencies over droplet size.
//!
//! Efficiencies depend on the wave and the water, and the weights on the fog, so the two are kept
//! apart. ln r is cut into panels with eight Gauss-Legendre nodes each. The weights are smooth,
//! and are needed only on those nodes. The efficiencies are not: a panel is halved until they
//! converge, and the finer spheres are then folded back onto its own nodes through the
//! interpolating polynomials. Each visibility and fog is thus a short dot product, however many
//! spheres the resonances took.

mod panel;
mod quadrature;

pub(crate) use panel::Precision;
pub(crate) use quadrature::{Quadrature, Spheres, Weights, integrate};
