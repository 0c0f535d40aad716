//! The downward pass of the Mie series: the Riccati-Bessel functions ψₙ(z) inside the sphere, where
//! z = mx, and ψₙ(x) outside it.
//!
//! The symbols follow Bohren and Huffman (1983, section 4.8). The recurrence ψₙ₋₁ = (2n+1) ψₙ / z -
//! ψₙ₊₁ is stable only downward, so it starts from arbitrary values at a high order.

use super::vector::{Complex, LANES, Real};
use fearless_simd::{f64x8, prelude::*};
use num_complex::Complex64;

/// The result of the downward pass at one order: ψₙ(x) up to a scale factor, and uₙ =
/// ψₙ(z)/ψₙ₋₁(z).
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Order<T> {
    pub psi: [T; LANES],
    pub u_re: [T; LANES],
    pub u_im: [T; LANES],
}

/// The state of both recurrences. Each ψ is known only up to a scale factor.
pub(super) struct Descent<S: Simd> {
    simd: S,
    inverse_x: f64x8<S>,
    inverse_z: Complex<f64, S>,
    /// 2n + 1
    weight: f64,
    /// ψₙ(z) and ψₙ₊₁(z). Recurring on them instead of their ratio avoids a division in each step.
    inner: [Complex<f64, S>; 2],
    /// ψₙ(x) and ψₙ₊₁(x)
    pub psi: [f64x8<S>; 2],
    steps_between_scalings: usize,
    steps_left: usize,
}

impl<S: Simd> Descent<S> {
    /// `growth` is the largest factor by which ψ(z) can grow in one step.
    #[inline(always)]
    pub fn new(simd: S, m: Complex64, inverse_x: f64x8<S>, order: usize, growth: f64) -> Self {
        let (zero, one, inverse_m) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0), m.inv());
        // Rescale ψ(z) to 1 before it can exceed 2^400.
        let steps = (400 / ((growth.to_bits() >> 52) as usize - 1022)).max(1);
        Self {
            simd,
            inverse_x,
            inverse_z: Complex { re: inverse_x * inverse_m.re, im: inverse_x * inverse_m.im },
            weight: (2 * order + 1) as f64,
            inner: [Complex { re: one, im: zero }, Complex { re: zero, im: zero }],
            psi: [zero; 2],
            steps_between_scalings: steps,
            steps_left: steps,
        }
    }

    #[inline(always)]
    fn ratio(&self) -> Complex<f64, S> {
        let [inner, above] = self.inner;
        above.divided_by(inner, f64x8::splat(self.simd, 1.0) / inner.dot(inner))
    }

    /// Takes ψ(z) down one order.
    #[inline(always)]
    pub fn step(&mut self) {
        if self.steps_left == 0 {
            let [re, im] = [f64x8::splat(self.simd, 1.0), f64x8::splat(self.simd, 0.0)];
            self.inner = [Complex { re, im }, self.ratio()];
            self.steps_left = self.steps_between_scalings;
        }
        let [inner, above] = self.inner;
        let (re, im) = (self.inverse_z.re * self.weight, self.inverse_z.im * self.weight);
        let below = Complex {
            re: re.mul_sub(inner.re, im.mul_add(inner.im, above.re)),
            im: re.mul_add(inner.im, im.mul_sub(inner.re, above.im)),
        };
        self.inner = [below, inner];
        self.weight -= 2.0;
        self.steps_left -= 1;
    }

    /// Each lane's ψ(x) starts at its own order, or a small sphere's would overflow.
    #[inline(always)]
    pub fn start_lanes(&mut self, last_term: f64x8<S>) {
        let starts = last_term.mul_add(2.0, 3.0).simd_eq(self.weight);
        self.psi[0] = starts.select(f64x8::splat(self.simd, 1.0), self.psi[0]);
    }

    /// Returns the current order, and takes both recurrences down one order.
    #[inline(always)]
    pub fn order<T: Real>(&mut self) -> Order<T> {
        let [psi, above] = self.psi;
        self.psi = [(self.inverse_x * self.weight).mul_sub(psi, above), psi];
        self.step();
        let u = self.ratio();
        Order {
            psi: T::narrow(psi).to_array(),
            u_re: T::narrow(u.re).to_array(),
            u_im: T::narrow(u.im).to_array(),
        }
    }
}
