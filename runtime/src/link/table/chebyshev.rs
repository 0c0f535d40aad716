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
        // Tₖ₊₁ = 2 x Tₖ - Tₖ₋₁, starting from T₀ = 1 and T₋₁ = x.
        let unit = |one: usize| from_fn(|power| f64::from(u8::from(power == one)));
        let (mut previous, mut current): ([f64; N], [f64; N]) = (unit(1), unit(0));
        let polynomials = from_fn(|_| {
            let mut next = previous.map(|c| -c);
            next.iter_mut().skip(1).zip(current).for_each(|(next, c)| *next += 2.0 * c);
            (previous, current) = (current, next);
            previous
        });
        Self { nodes: from_fn(|i| libm::cos(PI * (i as f64 + 0.5) / N as f64)), polynomials }
    }

    /// Converts the values at the nodes to a Chebyshev series.
    pub fn series(&self, values: [f64; N]) -> [f64; N] {
        let mut series = self.polynomials.map(|polynomial| {
            let at = |x: f64| polynomial.iter().rev().fold(0.0, |sum, c| sum * x + c);
            let sum: f64 = values.iter().zip(self.nodes).map(|(value, x)| value * at(x)).sum();
            2.0 * sum / N as f64
        });
        series.iter_mut().take(1).for_each(|first| *first *= 0.5);
        series
    }

    /// Converts a Chebyshev series to the coefficients of the powers of x, lowest first.
    pub fn powers(&self, series: [f64; N]) -> [f64; N] {
        let mut powers = [0.0; N];
        for (weight, polynomial) in series.into_iter().zip(self.polynomials) {
            powers.iter_mut().zip(polynomial).for_each(|(sum, c)| *sum += weight * c);
        }
        powers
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
