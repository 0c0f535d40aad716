//! The integral of the Mie efficiencies over droplet size, ∫ Q(r) π r² n(r) dr.
//!
//! The efficiencies Q depend on the wavelength and refractive index, and the weights π r² n(r)
//! depend on the fog, so the two are calculated separately. The range of ln r is divided into
//! panels with eight Gauss-Legendre nodes each (Abramowitz and Stegun, table 25.4).
//!
//! The weights are smooth, and are needed only at those nodes. The efficiencies have resonances, so
//! each panel is bisected until their integral converges. The finer values are then projected back
//! onto the panel's eight nodes with the Lagrange polynomials. Each visibility and fog type
//! therefore costs one short dot product, however many spheres the resonances needed.

mod nodes;
mod panel;
mod quadrature;

pub(crate) use nodes::converged_spheres;
pub(crate) use panel::Precision;
pub(crate) use quadrature::{NodeEfficiencies, Quadrature, Weights, integrate};
