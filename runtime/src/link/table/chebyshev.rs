//! Polynomial interpolation at Chebyshev nodes on -1 to 1.
//!
//! With n nodes xᵢ = cos θᵢ and θᵢ = π (i + ½) / n, the coefficient of Tₖ is (2/n) Σ f(xᵢ) cos kθᵢ,
//! halved for k = 0. Dropping terms from that series keeps the error nearly as low as it can be.
//! The series is then converted to powers of x, because Horner's rule takes half the operations.

use core::array::from_fn;
use core::f64::consts::PI;

/// The nodes and polynomials for `N` terms.
pub(super) struct Chebyshev<const N: usize> {
    pub nodes: [f64; N],
    /// Row k holds the coefficients of Tₖ, lowest power first.
    polynomials: [[f64; N]; N],
}

impl<const N: usize> Chebyshev<N> {
    pub fn new() -> Self {
        let mut polynomials = [[0.0; N]; N];
        for k in 0..N {
            polynomials[k] = from_fn(|power| match (k, power) {
                (0 | 1, _) => f64::from(u8::from(k == power)),
                (_, 0) => -polynomials[k - 2][0],
                _ => 2.0 * polynomials[k - 1][power - 1] - polynomials[k - 2][power],
            });
        }
        Self { nodes: from_fn(|i| libm::cos(PI * (i as f64 + 0.5) / N as f64)), polynomials }
    }

    /// Converts the values at the nodes to a Chebyshev series.
    pub fn series(&self, values: [f64; N]) -> [f64; N] {
        from_fn(|k| {
            let at = |x: f64| self.polynomials[k].iter().rev().fold(0.0, |sum, c| sum * x + c);
            let sum: f64 = values.iter().zip(self.nodes).map(|(value, x)| value * at(x)).sum();
            sum * if k == 0 { 1.0 } else { 2.0 } / N as f64
        })
    }

    /// Converts a Chebyshev series to the coefficients of the powers of x, lowest first.
    pub fn powers(&self, series: [f64; N]) -> [f64; N] {
        from_fn(|power| series.iter().zip(&self.polynomials).map(|(c, t)| c * t[power]).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_is_recovered_from_its_values() {
        let basis = Chebyshev::<5>::new();
        let series = basis.series(basis.nodes.map(|x| 3.0 - x + 8.0 * x * x * x * x));
        // 8 x⁴ = 3 + 4 T₂ + T₄
        let is_close = |a: [f64; 5], b: [f64; 5]| (0..5).all(|k| (a[k] - b[k]).abs() < 1e-12);
        assert!(is_close(series, [6.0, -1.0, 4.0, 0.0, 1.0]));
        assert!(is_close(basis.powers(series), [3.0, -1.0, 0.0, 0.0, 8.0]));
    }
}
