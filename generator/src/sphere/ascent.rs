//! The series's upward recurrence for χ, and its sums over aₙ and bₙ.

use super::block::Block;
use super::descent::Order;
use super::vector::{Complex, Real};
use fearless_simd::{f64x8, prelude::*};
use num_complex::Complex64;

pub(super) struct Ascent<T: Real, S: Simd> {
    simd: S,
    m: Complex64,
    inverse_m: Complex64,
    inverse_x: f64x8<S>,
    psi_scale: T::Vector<S>,
    /// Of the last term that was added.
    n: T,
    inverse_next: T,
    /// χₙ and χₙ₊₁
    wide_chi: [f64x8<S>; 2],
    /// χₙ₊₁ and ψₙ₊₁
    chi: T::Vector<S>,
    psi: T::Vector<S>,
    a: Complex<T, S>,
    b: Complex<T, S>,
    scattering: T::Vector<S>,
    backward: Complex<T, S>,
    forward: T::Vector<S>,
    /// These two have the wrong sign until the end.
    absorption: T::Vector<S>,
    phase: T::Vector<S>,
}

impl<T: Real, S: Simd> Ascent<T, S> {
    /// `psi` is at the orders -1 and 0, with the factor of `first`.
    #[inline(always)]
    pub fn new(
        simd: S,
        m: Complex64,
        inverse_x: f64x8<S>,
        psi: [f64x8<S>; 2],
        first: &Order<T>,
    ) -> Self {
        // ψ₋₁ = cos x and ψ₀ = sin x fix the factor. Unlike dividing by sin x, this cannot fail.
        let scale = f64x8::splat(simd, 1.0) / psi[0].mul_add(psi[0], psi[1] * psi[1]).sqrt();
        let (cos_x, sin_x) = (psi[0] * scale, psi[1] * scale);
        let wide_chi = [cos_x, cos_x.mul_add(inverse_x, sin_x)];
        let zero = T::Vector::splat(simd, T::of(0.0));
        let nothing = Complex { re: zero, im: zero };
        Self {
            simd,
            m,
            inverse_m: m.inv(),
            inverse_x,
            psi_scale: T::narrow(scale),
            n: T::of(0.0),
            inverse_next: T::of(1.0),
            wide_chi,
            chi: T::narrow(wide_chi[1]),
            psi: T::Vector::load_array_ref(simd, &first.psi) * T::narrow(scale),
            a: nothing,
            b: nothing,
            scattering: zero,
            absorption: zero,
            backward: nothing,
            forward: zero,
            phase: zero,
        }
    }

    /// `above` is the order after the term's. Lanes that are past their `last_term` add nothing.
    #[inline(always)]
    pub fn add_term(&mut self, above: &Order<T>, last_term: Option<f64x8<S>>) {
        let Self { simd, m, inverse_m, inverse_x, .. } = *self;
        let (n, next) = (self.n + T::of(1.0), self.n + T::of(2.0));
        let (weight, one) = (n + next, f64x8::splat(simd, 1.0));
        let [below, chi] = self.wide_chi;
        let (mut next_chi, mut share) = ((inverse_x * weight.into()).mul_sub(chi, below), one);
        if let Some(last_term) = last_term {
            // χ grows without bound, so a lane that has finished holds it still.
            let is_active = last_term.simd_ge(n.into());
            next_chi = is_active.select(next_chi, one);
            share = is_active.select(one, f64x8::splat(simd, 0.0));
        }
        self.wide_chi = [chi, next_chi];
        let chi = [self.chi, T::narrow(next_chi)];
        let psi = [self.psi, T::Vector::load_array_ref(simd, &above.psi) * self.psi_scale];
        let u = Complex::<T, S> {
            re: T::Vector::load_array_ref(simd, &above.u_re),
            im: T::Vector::load_array_ref(simd, &above.u_im),
        };

        let (u_over_m, next_over_x) = (u.times(inverse_m), T::narrow(inverse_x) * next);
        let contrast = inverse_m * inverse_m - 1.0;
        let f_a = Complex::<T, S> {
            re: next_over_x.mul_sub(T::of(contrast.re), u_over_m.re),
            im: next_over_x.mul_sub(T::of(contrast.im), u_over_m.im),
        };
        let f_b = u.times(-m);
        let ((top_a, bottom_a), (top_b, bottom_b)) =
            (fraction(f_a, psi, chi), fraction(f_b, psi, chi));
        let [inverse_a, inverse_b] =
            T::over_each::<S>(T::narrow(share), [bottom_a.dot(bottom_a), bottom_b.dot(bottom_b)]);
        let (a, b) = (top_a.over(bottom_a, inverse_a), top_b.over(bottom_b, inverse_b));

        self.scattering = a.dot_add(a, b.dot(b)).mul_add(weight, self.scattering);
        self.absorption =
            f_a.im.mul_add(inverse_a, f_b.im * inverse_b).mul_add(weight, self.absorption);
        self.phase = (a.im + b.im).mul_add(weight, self.phase);
        self.backward = Complex {
            re: (a.re - b.re).mul_sub(weight, self.backward.re),
            im: (a.im - b.im).mul_sub(weight, self.backward.im),
        };
        let (inverse_n, inverse_next) = (self.inverse_next, T::of(1.0) / next);
        self.forward = a
            .dot_add(self.a, b.dot(self.b))
            .mul_add(n - inverse_n, a.dot(b).mul_add(inverse_n + inverse_next, self.forward));
        (self.n, self.inverse_next, self.a, self.b) = (n, inverse_next, a, b);
        (self.chi, self.psi) = (chi[1], psi[1]);
    }

    #[inline(always)]
    pub fn efficiencies(&self) -> Block {
        let inverse_area = self.inverse_x * self.inverse_x;
        let twice = inverse_area * 2.0;
        [
            (T::widen::<S>(self.scattering) * twice).to_array(),
            (T::widen::<S>(self.absorption) * -twice).to_array(),
            (T::widen::<S>(self.backward.dot(self.backward)) * inverse_area).to_array(),
            (T::widen::<S>(self.forward) * twice * 2.0).to_array(),
            (T::widen::<S>(self.phase) * -twice).to_array(),
        ]
    }
}

/// The numerator and the denominator of aₙ or bₙ.
#[inline(always)]
fn fraction<T: Real, S: Simd>(
    f: Complex<T, S>,
    psi: [T::Vector<S>; 2],
    chi: [T::Vector<S>; 2],
) -> (Complex<T, S>, Complex<T, S>) {
    let numerator = Complex::<T, S> { re: f.re.mul_add(psi[0], psi[1]), im: f.im * psi[0] };
    let denominator = Complex {
        re: f.im.mul_add(chi[0], numerator.re),
        im: numerator.im - f.re.mul_add(chi[0], chi[1]),
    };
    (numerator, denominator)
}
