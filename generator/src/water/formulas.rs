//! The complex relative permittivity of liquid water, from published fits.
//!
//! Ellison (2007, J. Phys. Chem. Ref. Data 36, 1) has three Debye relaxations and two far-infrared
//! resonances:
//!
//! ```text
//! ε = εs + Σ Δ iωτ / (1 - iωτ) + Σ iπf Δ τ [1 / (1 - 2πiτ (f + f₀)) + 1 / (1 - 2πiτ (f - f₀))]
//! ```
//!
//! ITU-R P.840 has two Debye relaxations. Both are written here with a positive imaginary part for
//! absorption, to match m = n + ik. The symbols are those of the sources, and t is in °C.

use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Three Debye relaxations, each (a, b, c, d), with Δ = a exp(-b t) and τ = c exp(d / (t + tc)).
pub(super) struct Relaxations {
    terms: [[f64; 4]; 3],
    tc: f64,
}

/// Ellison 2007, J. Phys. Chem. Ref. Data 36, 1.
pub(super) const ELLISON: Relaxations = Relaxations {
    terms: [
        [79.23882, 0.004300598, 1.382264e-13, 652.7648],
        [3.815866, 0.01117295, 3.510354e-16, 1249.533],
        [1.634967, 0.006841548, 6.30035e-15, 405.5169],
    ],
    tc: 133.1383,
};

/// Ellison's model with the first two relaxations refitted to supercooled cloud: Turner, Kneifel
/// and Cadeddu 2016, J. Atmos. Oceanic Technol. 33, 33.
pub(super) const TURNER_KNEIFEL_CADEDDU: Relaxations = Relaxations {
    terms: [
        [81.11, 4.434e-3, 1.302e-13, 662.7],
        [2.025, 1.073e-2, 1.012e-14, 608.9],
        ELLISON.terms[2],
    ],
    tc: 134.2,
};

const STATIC_PERMITTIVITY: [f64; 4] = [87.9144, -0.404399, 9.58726e-4, -1.32802e-6];

/// Ellison's two far-infrared resonances: Δ, f₀ in Hz and τ in s, each as the coefficients of a
/// cubic in t.
const RESONANCES: [[[f64; 4]; 3]; 2] = [
    [
        [0.8379692, -0.006118594, -1.2936798e-5, 0.0],
        [4.235901e12, -1.426088e10, 2.738157e8, -1.246943e6],
        [9.618642e-14, 1.795786e-16, -9.310017e-18, 1.655473e-19],
    ],
    [
        [0.6165532, 0.007238532, -9.523366e-5, 0.0],
        [1.598317e13, -7.441357e10, 4.97448e8, 0.0],
        [2.882476e-14, -3.142118e-16, 3.528051e-18, 0.0],
    ],
];

/// 1 / (1 - i x)
fn lorentz(x: f64) -> Complex64 {
    Complex64::new(1.0, -x).inv()
}

pub(super) fn ellison(relaxations: &Relaxations, hz: f64, t: f64) -> Complex64 {
    let cubic = |c: [f64; 4]| c[0] + t * (c[1] + t * (c[2] + t * c[3]));
    let mut permittivity = Complex64::from(cubic(STATIC_PERMITTIVITY));
    for [a, b, c, d] in relaxations.terms {
        let omega_tau = TAU * hz * c * (d / (t + relaxations.tc)).exp();
        permittivity += Complex64::new(0.0, a * (-b * t).exp() * omega_tau) * lorentz(omega_tau);
    }
    for [delta, centre_hz, tau] in RESONANCES.map(|resonance| resonance.map(cubic)) {
        let wings = lorentz(TAU * tau * (hz + centre_hz)) + lorentz(TAU * tau * (hz - centre_hz));
        permittivity += Complex64::new(0.0, PI * hz * delta * tau) * wings;
    }
    permittivity
}

/// The double Debye model of ITU-R P.840.
pub(super) fn p840(ghz: f64, kelvin: f64) -> Complex64 {
    let u = 300.0 / kelvin - 1.0;
    let static_permittivity = 77.66 + 103.3 * u;
    let middle_permittivity = 0.0671 * static_permittivity;
    let principal_ghz = 20.20 - 146.0 * u + 316.0 * u * u;
    (static_permittivity - middle_permittivity) * lorentz(ghz / principal_ghz)
        + (middle_permittivity - 3.52) * lorentz(ghz / (39.8 * principal_ghz))
        + 3.52
}
